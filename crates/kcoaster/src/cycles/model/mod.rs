//! The features of each link, and the network that judges it.

pub(crate) mod features;
pub(crate) mod judged;
mod measure;
pub(crate) mod network;
pub(crate) mod sections;
mod shape;
mod usual;
