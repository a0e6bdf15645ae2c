//! From a user's series to the word that the engines search.

pub(crate) mod timeline;
pub(crate) mod word;
