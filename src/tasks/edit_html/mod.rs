//! `editHtml`.
