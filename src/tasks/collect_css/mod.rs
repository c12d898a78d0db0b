//! `collectCSS`: merges the sheets of a page into as few as keep its cascade.
//!
//! The sheets are selected and read, scanned side by side, cut into pieces, merged, and then placed in the page.
//! All that gives a [`Plan`], and changes no file.

mod encoding;
mod flatten;
mod merge;
mod pieces;
mod place;
mod plan;
mod scan;
mod select;
mod settings;
mod sources;
mod urls;

pub use encoding::Page;
pub use flatten::{Flattened, flatten};
pub use pieces::SheetUrls;
pub use place::SheetClaim;
pub use plan::{MissingSheet, Naming, Plan, plan};
pub use settings::MergeSettings;
pub use sources::SheetSources;
