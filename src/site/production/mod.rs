//! The files that are made from the list of a build's outputs.

mod headers;
mod host_rules;
mod offline;
mod own_rules;
mod twins;

pub use headers::write_server_rules;
pub use offline::write_service_worker;
pub use twins::{is_old_twin, stale_twins, write_twins};
