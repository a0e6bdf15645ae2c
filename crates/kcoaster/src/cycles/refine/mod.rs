//! From chosen peaks to exact extremes, and the k that has their scale.

pub(crate) mod choose;
pub(crate) mod ends;
pub(crate) mod given;
pub(crate) mod scale;
