//! The functions that work on one page, and that drop-ins, gulp plugins and Grunt tasks share.

pub mod collect_css;
pub mod edit_html;
pub mod html_replace;
pub mod inline_source;
pub mod process_html;
pub mod respell;
