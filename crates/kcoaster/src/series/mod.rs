//! From a user's series to the word that the engines search.

pub(crate) mod alphabet;
pub(crate) mod number;
pub(crate) mod ranks;
pub(crate) mod round;
pub(crate) mod rows;
pub(crate) mod sentinel;
pub(crate) mod word;
