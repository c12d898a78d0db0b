//! `inlineSource`.
