//! What the parsers find, for the adapters in JavaScript.

use serde::{Deserialize, Serialize};

use super::{Input, Nothing};
use crate::{
  css::{self, Outline, Role, Syntax},
  html::{self, Document, Tag},
  js,
  source::{Diagnostic, Range, Result, Span, Units},
};

jobs! {
  "scanHtml" => plain(html);
  "select" => plain(select);
  "scanSrcset" => brief(srcset);
  "scanCss" => plain(css);
  "scanJs" => plain(js);
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct Attribute {
  /// In lower case.
  name: String,
  /// With its entities decoded.
  value: String,
  /// Empty if it has none.
  quote: String,
  range: Range,
  name_range: Range,
  /// Without the quotes. Empty, at the end of the name, when there is no value.
  value_range: Range,
}

/// Where an element is markup to some browsers only.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
enum Within {
  Noscript,
  Conditional,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct Element {
  /// In lower case.
  name: String,
  attributes: Vec<Attribute>,
  /// The start tag. Empty if it is only implied.
  tag: Range,
  inner: Range,
  /// With the end tag, if there is one.
  outer: Range,
  self_closing: bool,
  /// It can have no content, like `img`.
  is_void: bool,
  within: Option<Within>,
}

impl Element {
  fn new(tag: Option<Tag>, name: &str, (inner, outer): (Span, Span), units: &Units) -> Self {
    let attribute = |tag: Tag, attribute: &html::Attribute| Attribute {
      name: tag.name_of(attribute).into(),
      value: tag.value_of(attribute).into(),
      quote: attribute.quote.map(String::from).unwrap_or_default(),
      range: units.range(attribute.span()),
      name_range: units.range(attribute.name),
      value_range: units.range(attribute.value),
    };
    let within = |tag: Tag| if tag.is_in_comment() { Within::Conditional } else { Within::Noscript };
    Self {
      name: name.to_owned(),
      attributes: tag.iter().flat_map(|&tag| tag.attributes().iter().map(move |one| attribute(tag, one))).collect(),
      tag: units.range(tag.map_or(Span::at(outer.start()), |tag| tag.span())),
      inner: units.range(inner),
      outer: units.range(outer),
      self_closing: tag.is_some_and(|tag| tag.token().is_self_closing),
      is_void: html::is_void(name),
      within: tag.filter(|tag| tag.token().is_dormant).map(within),
    }
  }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Wanted {
  /// Only the elements with these names.
  names: Option<Vec<String>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct HtmlScan {
  elements: Vec<Element>,
  comments: Vec<Range>,
}

fn html(Wanted { names }: Wanted, input: Input) -> Result<HtmlScan> {
  let document = Document::scan(input.text()?);
  let units = Units::new(document.text());
  let all =
    html::elements(&document).into_iter().map(|element| (document.tag(element.tag), (element.inner, element.outer)));
  let wanted = all.filter(|(tag, _)| names.as_ref().is_none_or(|names| names.iter().any(|name| tag.is(name))));
  Ok(HtmlScan {
    elements: wanted.map(|(tag, spans)| Element::new(Some(tag), &tag.name(), spans, &units)).collect(),
    comments: document.comment_spans().map(|span| units.range(span)).collect(),
  })
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Selecting {
  selector: String,
}

fn select(Selecting { selector }: Selecting, input: Input) -> Result<Vec<Element>> {
  let document = Document::scan(input.text()?);
  let (found, units) = (html::select(&document, &selector)?, Units::new(document.text()));
  Ok(found.iter().map(|node| Element::new(node.tag, &node.name, (node.inner, node.outer), &units)).collect())
}

fn srcset(_: Nothing, input: Input) -> Result<Vec<Range>> {
  let source = input.text()?;
  let units = Units::new(&source.text);
  Ok(html::srcset_urls(&source.text).into_iter().map(|span| units.range(span)).collect())
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
struct CssWanted {
  /// The text is that of a `style` attribute.
  declarations: bool,
  /// Lists the statements and the comments.
  statements: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct CssReference {
  /// Unescaped.
  url: String,
  /// The URL as written, with any quotes.
  range: Range,
  /// With the `url()` round it, if there is one.
  whole: Range,
}

impl CssReference {
  pub(super) fn new(found: &css::Reference, units: &Units) -> Self {
    Self { url: found.url.clone(), range: units.range(found.span), whole: units.range(found.whole) }
  }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct CssImport {
  range: Range,
  reference: CssReference,
  /// The at-rules, outermost first and without `{`, that mean the same round its rules.
  conditions: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
enum CssRole {
  Open,
  Close,
  Declaration,
  Directive,
  Dangling,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct CssStatement {
  role: CssRole,
  /// The first word in lower case: a property, or an at-rule with its `@`.
  name: String,
  /// How many blocks it is in.
  depth: usize,
  /// With its `{` or `;`.
  range: Range,
  /// The comma-separated parts of its value or prelude.
  items: Vec<Range>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct CssScan {
  /// In declarations: `url()`, and the strings of `image-set()`.
  references: Vec<CssReference>,
  /// Those that a browser follows: none after the first rule.
  imports: Vec<CssImport>,
  statements: Vec<CssStatement>,
  comments: Vec<Range>,
  /// Set when something is never closed.
  problem: Option<Diagnostic>,
}

fn css(wanted: CssWanted, input: Input) -> Result<CssScan> {
  let source = input.text()?;
  let (text, units) = (source.text.as_str(), Units::new(&source.text));
  let syntax = if wanted.declarations { Syntax::of_declarations(text) } else { Syntax::of_sheet(text) };
  let (outline, range) = (Outline::new(&syntax), |span| units.range(span));
  let reference = |found: &css::Reference| CssReference::new(found, &units);
  let import = |import: &css::Import| CssImport {
    range: range(import.span),
    reference: reference(&import.reference),
    conditions: import.conditions.clone(),
  };
  let statement = |statement: &css::Statement| CssStatement {
    role: match statement.role {
      Role::Open => CssRole::Open,
      Role::Close => CssRole::Close,
      Role::Declaration => CssRole::Declaration,
      Role::Directive => CssRole::Directive,
      Role::Dangling => CssRole::Dangling,
    },
    name: syntax.name_of(statement).into(),
    depth: statement.depth,
    range: range(syntax.span_of(statement)),
    items: syntax.items_of(statement).into_iter().map(range).collect(),
  };
  let statements = if wanted.statements { &syntax.statements[..] } else { &[] };
  Ok(CssScan {
    references: outline.references.iter().map(reference).collect(),
    imports: outline.imports.iter().map(import).collect(),
    statements: statements.iter().map(statement).collect(),
    comments: syntax.comments().filter(|_| wanted.statements).map(range).collect(),
    problem: syntax.problem().map(|problem| problem.locate(&source)),
  })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct JsCall {
  range: Range,
  argument: String,
  is_statement: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct JsScan {
  /// Each `__inline("path")`, also as the whole of a string.
  inlines: Vec<JsCall>,
  /// Each `document.write` of constant text.
  writes: Vec<JsCall>,
  comments: Vec<Range>,
  /// Set when the script does not parse.
  problem: Option<Diagnostic>,
}

fn js(_: Nothing, input: Input) -> Result<JsScan> {
  let source = input.text()?;
  let units = Units::new(&source.text);
  let (markers, problem) = match js::markers(&source.text).map_err(|error| error.locate(&source))? {
    Ok(markers) => (markers, None),
    Err(problem) => (js::Markers::default(), Some(problem.locate(&source))),
  };
  let call =
    |call: js::Call| JsCall { range: units.range(call.span), argument: call.argument, is_statement: call.is_statement };
  Ok(JsScan {
    inlines: markers.inlines.into_iter().map(call).collect(),
    writes: markers.writes.into_iter().map(call).collect(),
    comments: markers.comments.into_iter().map(|span| units.range(span)).collect(),
    problem,
  })
}
