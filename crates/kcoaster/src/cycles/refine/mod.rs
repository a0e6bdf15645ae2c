//! From chosen peaks to exact extremes, and the k that has their scale.

pub(crate) mod ends;
pub(crate) mod extremes;
pub(crate) mod given;
pub(crate) mod scale;
