//! The features of each link, and the network that judges it.

pub(crate) mod features;
pub(crate) mod judged;
mod link;
pub(crate) mod network;
pub(crate) mod outline;
pub(crate) mod sections;
mod usual;
