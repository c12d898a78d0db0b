//! What a script looks at in its page. A build has to leave that as it was.

use oxc::ast::ast::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub enum Habit {
  /// It looks at its own tag or URL.
  OwnUrl,
  ScriptUrls,
  SheetUrls,
  ImageUrls,
  /// It reads pixels or sound, which another origin would forbid.
  Media,
  /// It reads the rules of sheets, which another origin would forbid.
  Rules,
  /// It reaches into an `object` or a frame.
  Documents,
  Location,
  Comments,
  /// It takes over markup that a server rendered, and expects it to the letter.
  Hydrates,
  /// What it does to the page cannot be read.
  Opaque,
  /// It needs the size or the pixels of an image, which a lazy one does not have yet.
  Pixels,
  /// It may make another URL of an image's, though that is not plain to see.
  ImageNames,
}

impl Habit {
  /// Those that only `optimize` minds.
  pub const OF_OPTIMIZE: [Self; 3] = [Self::Opaque, Self::Pixels, Self::ImageNames];

  /// The one of those that a script with this habit has.
  pub fn for_optimize(self) -> Option<Self> {
    match self {
      Self::Rules | Self::Opaque => Some(Self::Opaque),
      Self::Media | Self::Pixels => Some(Self::Pixels),
      Self::ImageUrls | Self::ImageNames => Some(Self::ImageNames),
      _ => None,
    }
  }

  /// The habit of a script that reads this property, of whatever object.
  pub(super) fn of_property(name: &str) -> Option<Self> {
    Some(match name {
      "currentScript" => Self::OwnUrl,
      "getImageData" | "toDataURL" | "toBlob" | "convertToBlob" | "texImage2D" | "texSubImage2D" => Self::Media,
      "captureStream" | "createMediaElementSource" | "copyExternalImageToTexture" => Self::Media,
      "naturalWidth" | "naturalHeight" | "drawImage" | "createPattern" | "createImageBitmap" => Self::Pixels,
      "cssRules" => Self::Rules,
      "contentDocument" | "getSVGDocument" => Self::Documents,
      "location" | "baseURI" | "documentURI" => Self::Location,
      "SHOW_COMMENT" => Self::Comments,
      _ => return None,
    })
  }

  pub(super) fn of_call(name: &str) -> Option<Self> {
    matches!(name, "hydrate" | "hydrateRoot" | "createSSRApp" | "provideClientHydration").then_some(Self::Hydrates)
  }

  /// Bundlers rename the functions above, but a message stays.
  pub(super) fn of_text(text: &str) -> Option<Self> {
    if text.starts_with("Hydration completed") { Some(Self::Hydrates) } else { None }
  }
}

/// What one function, with those in it, does to the tags of one kind.
#[derive(Clone, Copy, Default)]
pub(super) struct Listing {
  /// Where it lists them.
  pub lists: Option<u32>,
  pub reads_url: bool,
}

/// Whether `callee(selector)` finds `element` tags.
pub(super) fn selects(callee: &str, selector: &str, element: &str) -> bool {
  let is_element = |part: &str| {
    part.split_at_checked(element.len()).is_some_and(|(name, rest)| {
      name.eq_ignore_ascii_case(element) && !rest.starts_with(|letter: char| letter.is_alphanumeric() || letter == '-')
    })
  };
  matches!(callee, "getElementsByTagName" | "querySelector" | "querySelectorAll" | "$" | "$$" | "jQuery")
    && selector.split([' ', ',', '>']).any(is_element)
}

/// The name of the function or method that is called.
pub(super) fn callee_of<'a>(call: &CallExpression<'a>) -> &'a str {
  let mut callee = &call.callee;
  if let Expression::SequenceExpression(sequence) = callee {
    callee = sequence.expressions.last().unwrap_or(callee);
  }
  match callee {
    Expression::Identifier(identifier) => identifier.name.as_str(),
    other => other.as_member_expression().and_then(MemberExpression::static_property_name).unwrap_or_default(),
  }
}

/// `image.src`, and the other places where a script finds the URL of an image.
pub(super) fn is_image_url(expression: &Expression) -> bool {
  let holds_one = |name: &str| matches!(name, "src" | "currentSrc" | "srcset");
  match expression {
    Expression::StaticMemberExpression(member) => {
      holds_one(&member.property.name) || member.property.name == "backgroundImage"
    }
    Expression::CallExpression(call) => {
      matches!(call.arguments.as_slice(), [Argument::StringLiteral(name)] if holds_one(&name.value))
    }
    _ => false,
  }
}

/// `pattern.test(image.src)`.
pub(super) fn tests_src(call: &CallExpression) -> bool {
  matches!(callee_of(call), "test" | "exec")
    && call.arguments.first().and_then(Argument::as_expression).is_some_and(is_image_url)
}

/// The `id` of the tag that `callee(text)` looks for.
pub(super) fn sought_id<'t>(callee: &str, text: &'t str) -> Option<&'t str> {
  let by_selector = || text.rsplit_once('#')?.1.split(['.', '[', ':', ' ']).next();
  (if callee == "getElementById" { Some(text) } else { by_selector() }).filter(|id| !id.is_empty())
}

/// `replace`, and the other methods that take a URL apart.
pub(super) fn dissects(method: &str) -> bool {
  matches!(
    method,
    "replace" | "replaceAll" | "split" | "match" | "search" | "indexOf" | "lastIndexOf" | "includes" | "endsWith"
  ) || matches!(method, "slice" | "substr" | "substring")
}

/// `list[list.length - 1]`: while a classic script runs, the last tag is its own.
pub(super) fn takes_last(member: &ComputedMemberExpression) -> bool {
  matches!(&member.expression, Expression::BinaryExpression(index)
    if index.operator == BinaryOperator::Subtraction
      && index.right.is_number_value(1.0)
      && index.left.as_member_expression().and_then(MemberExpression::static_property_name) == Some("length"))
}
