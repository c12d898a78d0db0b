//! Gives rules and tags new values, for the adapters whose originals reprint what they change.

use encoding_rs::UTF_8;
use serde::{Deserialize, Serialize};

use super::{Input, Nothing, WithText, scan::CssReference};
use crate::{
  caller::{Caller, Question},
  css::{self, Outline, Reference, Syntax},
  html::Document,
  source::{Edits, Range, Result, Span, Units, line_end_of},
  tasks::respell::{
    Declaration, DoubtfulSheet, Rule, Soundness, Valueless, references_in, respell_rules, respell_tag, rules_with,
  },
};

jobs! {
  "respellRules" => asking(rules, DoubtfulSheet, RuleValues);
  "respellTags" => plain(tags);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct RespellingRules {
  /// Those whose values may change, in lower case.
  properties: Vec<String>,
  /// What errors call the sheet.
  file: Option<String>,
}

/// The rules that set any of the properties, outer ones first. The answer is new texts for parts of their values.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct RuleValues {
  rules: Vec<OfferedRule>,
  line_end: &'static str,
}

impl Question for RuleValues {
  const KIND: &'static str = "ruleValues";
  type Answer = Vec<(Range, String)>;
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct OfferedRule {
  /// The first word, in lower case.
  name: String,
  /// How many blocks it is in.
  depth: usize,
  declarations: Vec<OfferedDeclaration>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct OfferedDeclaration {
  /// In lower case.
  name: String,
  value: Range,
  /// The comma-separated parts of the value.
  items: Vec<Range>,
  references: Vec<CssReference>,
}

impl OfferedDeclaration {
  fn new(declaration: &Declaration, references: &[Reference], units: &Units) -> Self {
    let references = references_in(references, declaration.value);
    Self {
      name: declaration.name.clone(),
      value: units.range(declaration.value),
      items: declaration.items.iter().map(|&item| units.range(item)).collect(),
      references: references.iter().map(|reference| CssReference::new(reference, units)).collect(),
    }
  }
}

async fn rules(options: RespellingRules, input: Input, caller: Caller) -> Result<WithText<Nothing>> {
  let source = input.source(&options.file.unwrap_or_default(), |bytes| css::decode(bytes, UTF_8))?;
  let (css, syntax) = (source.text.as_str(), Syntax::of_sheet(&source.text));
  Soundness::of(&syntax).require(&source, &caller).await?;
  let is_wanted = |name: &str| options.properties.iter().any(|property| property == name);
  let rules = rules_with(&syntax, |statement| is_wanted(&syntax.name_of(statement)));
  let (references, units) = (Outline::new(&syntax).references, Units::new(css));
  let offer = |rule: &Rule| {
    let wanted = rule.declarations.iter().filter(|declaration| is_wanted(&declaration.name));
    let declarations = wanted.map(|declaration| OfferedDeclaration::new(declaration, &references, &units)).collect();
    OfferedRule { name: rule.name.clone(), depth: rule.depth, declarations }
  };
  let question = RuleValues { rules: rules.iter().map(offer).collect(), line_end: line_end_of(css) };
  let in_bytes = |(Range { start, end }, text)| (Span::new(units.offset(start), units.offset(end)), text);
  let replacements = caller.ask(question).await?.into_iter().map(in_bytes).collect();
  Ok(WithText { text: respell_rules(css, &rules, replacements)?, rest: Nothing {} })
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct RespellingTags {
  tags: Vec<ChangedTag>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct ChangedTag {
  /// Where `scanHtml` found it, in UTF-16 units.
  start: usize,
  /// New values by name. Null removes an attribute.
  changes: Vec<(String, Option<String>)>,
}

fn tags(RespellingTags { tags }: RespellingTags, input: Input) -> Result<WithText<Nothing>> {
  let document = Document::scan(input.text()?);
  let (units, mut edits) = (Units::new(document.text()), Edits::default());
  for ChangedTag { start, changes } in &tags {
    let tag = document.tag(document.index_at(units.offset(*start)));
    let changes: Vec<_> = changes.iter().map(|(name, value)| (name.as_str(), value.as_deref())).collect();
    edits.replace(tag.span(), &respell_tag(tag, &changes, Valueless::EmptyQuotes));
  }
  Ok(WithText { text: edits.apply(document.text()), rest: Nothing {} })
}
