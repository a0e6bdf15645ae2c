//! What a search may spend: memory, time and threads.

pub(crate) mod budget;
pub(crate) mod memory;
