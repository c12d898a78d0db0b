//! `processHtml`.
