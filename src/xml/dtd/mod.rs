//! The DOCTYPE, as a processor that does not validate reads it. Nothing external is ever loaded.

mod attributes;
mod elements;
mod entities;
mod subset;

pub(super) use entities::Expansion;
pub(super) use subset::{Dtd, read};
