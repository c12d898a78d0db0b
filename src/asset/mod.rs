//! What is computed from a file's bytes.

pub mod compress;
pub mod data_url;
pub mod font;
pub mod hash;
pub mod image;
pub mod integrity;
pub mod media_type;
pub mod wire;
