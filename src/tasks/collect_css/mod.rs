//! `collectCSS`.
