//! `processHtml`: runs the blocks of a page in order, and those of the files that it includes.

mod attribute;
mod draft;
mod files;
mod folder_url;
mod found;
mod page;
mod questions;
mod run;
mod settings;
mod sources;

pub use page::describe_blocks;
pub use questions::{EnterPage, ProcessHtmlBlock, RenderBlock, RunBlockHook};
pub use run::{process, process_if_plain};
pub use settings::ProcessorSettings;
