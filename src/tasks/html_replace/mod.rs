//! `htmlReplace`.
