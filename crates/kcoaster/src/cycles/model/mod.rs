//! The judge: named features of each link, and the network that turns them into logits.

pub(crate) mod features;
pub(crate) mod judged;
pub(crate) mod network;
pub(crate) mod outline;
pub(crate) mod usual;
pub(crate) mod weights;
