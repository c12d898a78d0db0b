//! What the parsers find, for the adapters in JavaScript. `lib/core/scan.js` documents the shapes.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{
  css::{self, Outline, Role, Syntax},
  html::{self, Document, Kind, Tag},
  js,
  source::{Result, Source, Span, Units},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Options {
  names: Option<Vec<String>>,
  selector: String,
  /// Besides `names`, the elements with this attribute.
  having: Option<String>,
  declarations: bool,
  statements: bool,
}

fn ranger(text: &str) -> impl Fn(Span) -> Value + use<> {
  let units = Units::new(text);
  move |span| json!({ "start": units.of(span.start()), "end": units.of(span.end()) })
}

fn describe(tag: Option<Tag>, name: &str, (inner, outer): (Span, Span), range: &impl Fn(Span) -> Value) -> Value {
  let attribute = |tag: Tag, attribute: &html::Attribute| {
    json!({
    "name": tag.name_of(attribute),
    "value": tag.value_of(attribute),
    "quote": attribute.quote.map(String::from).unwrap_or_default(),
    "range": range(attribute.span()),
    "nameRange": range(attribute.name),
    "valueRange": range(attribute.value),
    })
  };
  json!({
  "name": name,
  "attributes": tag.iter().flat_map(|&tag| tag.attributes().iter().map(move |one| attribute(tag, one))).collect::<Value>(),
  "tag": range(tag.map_or(Span::at(outer.start()), |tag| tag.span())),
  "inner": range(inner),
  "outer": range(outer),
  "selfClosing": tag.is_some_and(|tag| tag.token().is_self_closing),
  "isVoid": html::is_void(name),
  "within": tag.filter(|tag| tag.token().is_dormant).map(|tag| if tag.is_in_comment() { "conditional" } else { "noscript" }),
  })
}

pub fn html(source: Arc<Source>, options: &Options) -> Result<Value> {
  let document = Document::scan(source)?;
  let (text, range) = (document.text(), ranger(document.text()));
  let all =
    html::elements(&document).into_iter().map(|element| (document.tag(element.tag), (element.inner, element.outer)));
  let wanted = all.filter(|(tag, _)| {
    options.names.as_ref().is_none_or(|names| names.iter().any(|name| tag.is(name)))
      || options.having.as_ref().is_some_and(|name| tag.attribute(name).is_some())
  });

  let comments = document.tokens.iter().filter(|token| matches!(token.kind, Kind::Comment | Kind::Other));
  let comments = comments.filter(|token| text[token.span].starts_with("<!--") || text[token.span].ends_with("-->"));
  Ok(json!({
  "elements": wanted.map(|(tag, spans)| describe(Some(tag), &tag.name(), spans, &range)).collect::<Value>(),
  "comments": comments.map(|token| range(token.span)).collect::<Value>(),
  }))
}

pub fn select(source: Arc<Source>, options: &Options) -> Result<Value> {
  let document = Document::scan(source)?;
  let (found, range) = (html::select(&document, &options.selector)?, ranger(document.text()));
  Ok(found.iter().map(|node| describe(node.tag, &node.name, (node.inner, node.outer), &range)).collect())
}

pub fn srcset(source: &Source) -> Value {
  html::srcset_urls(&source.text).into_iter().map(ranger(&source.text)).collect()
}

pub fn css(source: &Source, options: &Options) -> Value {
  let (text, range) = (source.text.as_str(), ranger(&source.text));
  let syntax = if options.declarations { Syntax::of_declarations(text) } else { Syntax::of_sheet(text) };
  let outline = Outline::new(&syntax);
  let reference = |reference: &css::Reference| json!({ "url": reference.url, "range": range(reference.span), "whole": range(reference.whole) });
  let import = |import: &css::Import| json!({ "range": range(import.span), "reference": reference(&import.reference), "conditions": import.conditions });
  let statement = |statement: &css::Statement| {
    let role = match statement.role {
      Role::Open => "open",
      Role::Close => "close",
      Role::Declaration => "declaration",
      Role::Directive => "directive",
      Role::Dangling => "dangling",
    };
    json!({
      "role": role,
      "name": syntax.name_of(statement),
      "depth": statement.depth,
      "range": range(syntax.span_of(statement)),
      "items": syntax.items_of(statement).into_iter().map(&range).collect::<Value>(),
    })
  };
  let statements = if options.statements { &syntax.statements[..] } else { &[] };
  json!({
    "references": outline.references.iter().map(reference).collect::<Value>(),
    "imports": outline.imports.iter().map(import).collect::<Value>(),
    "statements": statements.iter().map(statement).collect::<Value>(),
    "comments": syntax.comments().filter(|_| options.statements).map(&range).collect::<Value>(),
    "problem": syntax.problem().map(|problem| problem.locate(source)),
  })
}

pub fn js(source: &Source) -> Result<Value> {
  let range = ranger(&source.text);
  let (markers, problem) = match js::markers(&source.text).map_err(|error| error.locate(source))? {
    Ok(markers) => (markers, None),
    Err(problem) => (js::Markers::default(), Some(problem.locate(source))),
  };
  let call =
    |call: &js::Call| json!({ "range": range(call.span), "argument": call.argument, "isStatement": call.is_statement });
  Ok(json!({
    "inlines": markers.inlines.iter().map(call).collect::<Value>(),
    "writes": markers.writes.iter().map(call).collect::<Value>(),
    "comments": markers.comments.iter().copied().map(&range).collect::<Value>(),
    "problem": problem,
  }))
}
