//! The times of the rows: which columns have them (`find`), reading them (`builder`, `settle`),
//! keeping a part (`range`), and what their order says about the table (`review`).

mod amount;
pub(crate) mod builder;
pub(crate) mod find;
mod inner;
mod name;
pub(crate) mod part;
pub(crate) mod range;
pub(crate) mod review;
mod settle;
pub(crate) mod times;
