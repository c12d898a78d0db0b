//! What is computed from a file's bytes.

pub mod hash;
pub mod integrity;
