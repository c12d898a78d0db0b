//! Letter case as markup and sheets know it.

use std::borrow::Cow;

/// For the names of HTML and CSS, in which only ASCII letters have a case. Most are in lower case already.
#[inline]
pub fn lower_case(text: &str) -> Cow<'_, str> {
  if text.bytes().any(|byte| byte.is_ascii_uppercase()) { text.to_ascii_lowercase().into() } else { text.into() }
}
