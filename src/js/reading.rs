//! What a script says of its site: the texts in its code, and its habits. Comments say nothing.

use std::collections::BTreeSet;

use oxc::{
  allocator::Allocator,
  ast::ast::*,
  ast_visit::{Visit, walk},
  parser::{ParseOptions, Parser},
  semantic::ScopeFlags,
  span::{GetSpan, SourceType},
};
use serde::{Deserialize, Serialize};

use super::{
  habits::{self, Habit, Listing},
  nesting,
  shapes::{is_document, is_own_url, text_of},
};

/// Stands in a text for a part that is computed.
pub const HOLE: char = '\u{1}';

#[derive(Default, Deserialize, Serialize)]
pub struct Reading {
  /// Every text, end to end.
  joined: String,
  /// Where each ends in `joined`, and where it starts in the script.
  texts: Vec<(u32, u32)>,
  pub imports: Vec<(String, u32)>,
  /// The places of the arguments that may be the URL of a request.
  requests: BTreeSet<u32>,
  /// Each with its first place.
  pub habits: Vec<(Habit, u32)>,
  /// The ids by which it looks for tags, if it also reads a tag's URL.
  pub ids: Vec<(String, u32)>,
  /// A quoted string holds `${`, which a server may be going to fill in.
  pub has_placeholder: bool,
}

impl Reading {
  /// For a script, a module or an event handler. None if it does not parse.
  pub fn of_text(text: &str) -> Option<Self> {
    read_any(text, Self::of)
  }

  pub(super) fn of(program: &Program) -> Self {
    let mut reader = Reader::default();
    reader.within_function(|reader| reader.visit_program(program));
    if let Some(at) = reader.lists_scripts.filter(|_| reader.function.scripts.reads_url) {
      reader.note(Habit::OwnUrl, at);
      // The scripts that it writes may look for the later tags as it looks for its own.
      if reader.writes {
        reader.note(Habit::ScriptUrls, at);
      }
    }
    if !reader.function.scripts.reads_url && !reader.function.sheets.reads_url {
      reader.reading.ids.clear();
    }
    reader.reading
  }

  /// Whether the text at this place is given to `fetch` or its like.
  pub fn is_requested(&self, at: u32) -> bool {
    self.requests.contains(&at)
  }

  /// Strings, templates, patterns and sums of those, each with its place.
  pub fn texts(&self) -> impl Iterator<Item = (&str, u32)> {
    let starts = std::iter::once(0).chain(self.texts.iter().map(|(end, _)| *end));
    starts.zip(&self.texts).filter_map(|(start, &(end, at))| Some((self.joined.get(start as usize..end as usize)?, at)))
  }
}

/// Parses `text` as whatever it can be.
pub(super) fn read_any<R>(text: &str, read: impl Fn(&Program) -> R) -> Option<R> {
  nesting::check(text).ok()?;
  let allocator = Allocator::default();
  let options = ParseOptions { allow_return_outside_function: true, preserve_parens: false, ..Default::default() };
  [SourceType::script(), SourceType::mjs()].into_iter().find_map(|kind| {
    let parsed = Parser::new(&allocator, text, kind).with_options(options).parse();
    parsed.diagnostics.errors().next().is_none().then(|| read(&parsed.program))
  })
}

#[derive(Clone, Copy, Default)]
struct InFunction {
  scripts: Listing,
  sheets: Listing,
  takes_last: bool,
  switches: bool,
}

#[derive(Default)]
struct Reader<'a> {
  reading: Reading,
  function: InFunction,
  lists_scripts: Option<u32>,
  writes: bool,
  /// The names of the variables that hold the document. A script that is only read has no scopes.
  documents: Vec<&'a str>,
  /// Those of this function and the outer ones that hold the URL of an image.
  image_urls: Vec<&'a str>,
}

impl<'a> Reader<'a> {
  fn note(&mut self, habit: Habit, at: u32) {
    if self.reading.habits.iter().all(|(known, _)| *known != habit) {
      self.reading.habits.push((habit, at));
    }
  }

  fn add(&mut self, text: &str, at: u32) {
    Habit::of_text(text).into_iter().for_each(|habit| self.note(habit, at));
    // A script writes such a tag in order to find the one before it: its own.
    if text.starts_with("<script id") {
      self.lists_scripts.get_or_insert(at);
    }
    self.reading.joined.push_str(text);
    self.reading.texts.push((self.reading.joined.len() as u32, at));
  }

  fn import(&mut self, specifier: &str, at: u32) {
    self.reading.imports.push((specifier.to_owned(), at));
  }

  /// A function that lists tags and reads a URL, itself or in a callback, reads the URLs of those tags.
  fn within_function(&mut self, walk: impl FnOnce(&mut Self)) {
    let (outer, held) = (std::mem::take(&mut self.function), self.image_urls.len());
    walk(self);
    self.image_urls.truncate(held);
    let InFunction { scripts, sheets, takes_last, switches } = std::mem::replace(&mut self.function, outer);
    if let Some(at) = scripts.lists.filter(|_| scripts.reads_url) {
      self.note(if takes_last { Habit::OwnUrl } else { Habit::ScriptUrls }, at);
    }
    if let Some(at) = sheets.lists.filter(|_| sheets.reads_url || switches) {
      self.note(Habit::SheetUrls, at);
    }
    self.lists_scripts = self.lists_scripts.or(scripts.lists);
    self.function.scripts.reads_url |= scripts.reads_url;
    self.function.sheets.reads_url |= sheets.reads_url;
  }

  fn is_document(&self, expression: &Expression) -> bool {
    is_document(expression, |identifier| self.documents.contains(&identifier.name.as_str()))
  }

  fn reads(&mut self, name: &str) {
    self.function.scripts.reads_url |= name == "src";
    self.function.sheets.reads_url |= name == "href";
  }

  /// Adds the text of `part` to `sum`, with a hole for all else. Returns whether there was any text.
  fn spell(&mut self, part: &Expression<'a>, sum: &mut String) -> bool {
    match part {
      Expression::StringLiteral(literal) => {
        self.reading.has_placeholder |= literal.value.contains("${");
        sum.push_str(&literal.value);
        true
      }
      Expression::TemplateLiteral(template) => self.spell_template(template, sum),
      Expression::BinaryExpression(binary) if binary.operator == BinaryOperator::Addition => {
        self.spell(&binary.left, sum) | self.spell(&binary.right, sum)
      }
      _ => {
        self.visit_expression(part);
        sum.extend((!sum.ends_with(HOLE)).then_some(HOLE));
        false
      }
    }
  }

  fn spell_template(&mut self, template: &TemplateLiteral<'a>, sum: &mut String) -> bool {
    for (index, quasi) in template.quasis.iter().enumerate() {
      sum.push_str(quasi.value.cooked.as_ref().unwrap_or(&quasi.value.raw));
      template.expressions.get(index).into_iter().for_each(|part| _ = self.spell(part, sum));
    }
    true
  }

  fn add_sum(&mut self, at: u32, spell: impl FnOnce(&mut Self, &mut String) -> bool) {
    let mut sum = String::new();
    if spell(self, &mut sum) {
      self.add(&sum, at);
    }
  }
}

impl<'a> Visit<'a> for Reader<'a> {
  fn visit_function(&mut self, function: &Function<'a>, flags: ScopeFlags) {
    self.within_function(|reader| walk::walk_function(reader, function, flags));
  }

  fn visit_arrow_function_expression(&mut self, function: &ArrowFunctionExpression<'a>) {
    self.within_function(|reader| walk::walk_arrow_function_expression(reader, function));
  }

  fn visit_string_literal(&mut self, literal: &StringLiteral<'a>) {
    self.reading.has_placeholder |= literal.value.contains("${");
    self.add(&literal.value, literal.span.start);
  }

  fn visit_reg_exp_literal(&mut self, literal: &RegExpLiteral<'a>) {
    self.add(&literal.regex.pattern.text, literal.span.start);
  }

  fn visit_template_literal(&mut self, template: &TemplateLiteral<'a>) {
    self.add_sum(template.span.start, |reader, sum| reader.spell_template(template, sum));
  }

  fn visit_binary_expression(&mut self, binary: &BinaryExpression<'a>) {
    if binary.operator != BinaryOperator::Addition {
      return walk::walk_binary_expression(self, binary);
    }
    self.add_sum(binary.span.start, |reader, sum| reader.spell(&binary.left, sum) | reader.spell(&binary.right, sum));
  }

  fn visit_identifier_reference(&mut self, identifier: &IdentifierReference<'a>) {
    if identifier.name == "location" {
      self.note(Habit::Location, identifier.span.start);
    }
  }

  fn visit_variable_declarator(&mut self, declarator: &VariableDeclarator<'a>) {
    if declarator.init.as_ref().is_some_and(|value| self.is_document(value)) && self.documents.len() < 64 {
      self.documents.extend(declarator.id.get_identifier_name().map(|name| name.as_str()));
    }
    if declarator.init.as_ref().is_some_and(habits::is_image_url) && self.image_urls.len() < 64 {
      self.image_urls.extend(declarator.id.get_identifier_name().map(|name| name.as_str()));
    }
    walk::walk_variable_declarator(self, declarator);
  }

  fn visit_binding_property(&mut self, property: &BindingProperty<'a>) {
    if let PropertyKey::StaticIdentifier(key) = &property.key {
      self.reads(&key.name);
      Habit::of_property(&key.name).into_iter().for_each(|habit| self.note(habit, key.span.start));
    }
    walk::walk_binding_property(self, property);
  }

  fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
    match &assignment.left {
      // Loaders set the URL of a new tag, which says nothing of the others.
      AssignmentTarget::StaticMemberExpression(member) => {
        // But to swap or switch off one sheet, it has to have a tag of its own.
        self.function.switches |= matches!(member.property.name.as_str(), "href" | "disabled");
        self.visit_expression(&member.object);
        self.visit_expression(&assignment.right);
      }
      AssignmentTarget::AssignmentTargetIdentifier(variable) if habits::is_image_url(&assignment.right) => {
        self.image_urls.extend((self.image_urls.len() < 64).then(|| variable.name.as_str()));
        self.visit_expression(&assignment.right);
      }
      _ => walk::walk_assignment_expression(self, assignment),
    }
  }

  fn visit_static_member_expression(&mut self, member: &StaticMemberExpression<'a>) {
    let (name, at) = (member.property.name.as_str(), member.span.start);
    if name == "length" {
      // To count tags is not to look at them.
      let lists = (self.function.scripts.lists, self.function.sheets.lists);
      self.visit_expression(&member.object);
      return (self.function.scripts.lists, self.function.sheets.lists) = lists;
    }
    match name {
      "url" if matches!(member.object, Expression::ImportMeta(_)) => self.note(Habit::OwnUrl, at),
      "scripts" if self.is_document(&member.object) => self.function.scripts.lists = Some(at),
      "styleSheets" => self.function.sheets.lists = Some(at),
      "write" | "writeln" => self.writes |= self.is_document(&member.object),
      "URL" if self.is_document(&member.object) => self.note(Habit::Location, at),
      "href" if member.object.is_specific_id("location") => {}
      "src" | "href" => self.reads(name),
      _ if habits::dissects(name) && habits::is_image_url(&member.object) => self.note(Habit::ImageUrls, at),
      _ if habits::dissects(name) && self.image_urls.iter().any(|held| member.object.is_specific_id(held)) => {
        self.note(Habit::ImageNames, at)
      }
      _ => Habit::of_property(name).into_iter().for_each(|habit| self.note(habit, at)),
    }
    walk::walk_static_member_expression(self, member);
  }

  fn visit_computed_member_expression(&mut self, member: &ComputedMemberExpression<'a>) {
    self.function.takes_last |= habits::takes_last(member);
    if let Some(name) = member.static_property_name() {
      self.reads(&name);
      Habit::of_property(&name).into_iter().for_each(|habit| self.note(habit, member.span.start));
    }
    walk::walk_computed_member_expression(self, member);
  }

  fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
    let (callee, at) = (habits::callee_of(call), call.span.start);
    Habit::of_call(callee).into_iter().for_each(|habit| self.note(habit, at));
    if matches!(callee, "fetch" | "open" | "get" | "getJSON" | "ajax" | "axios" | "load" | "json" | "text") {
      self.reading.requests.extend(call.arguments.iter().take(2).map(|argument| argument.span().start));
    }
    if habits::tests_src(call) {
      self.note(Habit::ImageUrls, at);
    }
    let mut arguments = call.arguments.iter().filter_map(Argument::as_expression);
    if matches!(call.callee, Expression::Identifier(_)) && arguments.any(habits::is_image_url) {
      self.note(Habit::ImageNames, at);
    }
    if let [argument] = call.arguments.as_slice()
      && let Some(text) = argument.as_expression().and_then(text_of)
    {
      self.reads(text);
      self.reading.ids.extend(habits::sought_id(callee, text).map(|id| (id.to_owned(), at)));
      for (element, listing) in [("script", &mut self.function.scripts), ("link", &mut self.function.sheets)] {
        listing.lists = listing.lists.or(habits::selects(callee, text, element).then_some(at));
      }
    }
    walk::walk_call_expression(self, call);
  }

  fn visit_new_expression(&mut self, new: &NewExpression<'a>) {
    match new.arguments.as_slice() {
      // As a base, its own URL gives no more than its folder.
      [url, base] if new.callee.is_specific_id("URL") && base.as_expression().is_some_and(is_own_url) => {
        self.visit_argument(url)
      }
      _ => walk::walk_new_expression(self, new),
    }
  }

  fn visit_import_expression(&mut self, import: &ImportExpression<'a>) {
    match text_of(&import.source) {
      Some(specifier) => self.import(specifier, import.source.span().start),
      None => walk::walk_import_expression(self, import),
    }
  }

  fn visit_import_declaration(&mut self, import: &ImportDeclaration<'a>) {
    for specifier in import.specifiers.iter().flatten() {
      if let ImportDeclarationSpecifier::ImportSpecifier(one) = specifier {
        Habit::of_call(&one.imported.name()).into_iter().for_each(|habit| self.note(habit, one.span.start));
      }
    }
    self.import(&import.source.value, import.source.span.start);
  }

  fn visit_export_from_declaration(&mut self, export: &ExportFromDeclaration<'a>) {
    self.import(&export.source.value, export.source.span.start);
  }

  fn visit_export_all_declaration(&mut self, export: &ExportAllDeclaration<'a>) {
    self.import(&export.source.value, export.source.span.start);
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_sum_is_one_text_with_a_hole_for_what_is_computed() {
    let reading = Reading::of_text("// 'no'\na('img/' + b + c + '.png', `x${f('y')}z`, /p.q/, d + e)").unwrap();
    let texts: Vec<_> = reading.texts().map(|(text, _)| text.replace(HOLE, "*")).collect();
    assert_eq!(texts, ["img/*.png", "y", "x*z", "p.q"]);
  }

  #[test]
  fn habits_are_told_from_what_a_script_reads() {
    for (text, expected) in [
      ("document.currentScript", &[Habit::OwnUrl][..]),
      ("var d = document, all = d.scripts; all[all.length - 1].src", &[Habit::OwnUrl]),
      ("function f() { $('script').each((_, tag) => tag.src) }", &[Habit::ScriptUrls, Habit::OwnUrl]),
      ("document.querySelector('link').disabled = true", &[Habit::SheetUrls]),
      ("image.src.replace('a', 'b')", &[Habit::ImageUrls]),
      ("return location.href", &[Habit::Location]),
      ("import { hydrateRoot as a } from 'b'", &[Habit::Hydrates]),
      ("tag.src = a; document.getElementsByTagName('script')[0].before(tag)", &[]),
      ("new URL('a.png', import.meta.url)", &[]),
    ] {
      let habits: Vec<_> = Reading::of_text(text).unwrap().habits.into_iter().map(|(habit, _)| habit).collect();
      assert_eq!(habits, expected, "{text}");
    }
  }
}
