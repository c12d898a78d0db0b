//! Holds `lib/native/jobs.d.ts` to the Rust types of every job. `npm run typings` writes it anew.

mod typescript;

use std::{
  collections::BTreeMap,
  fmt::Write,
  fs,
  path::{Path, PathBuf},
};

use schemars::{JsonSchema, SchemaGenerator, generate::SchemaSettings};
use serde_json::Value;

use super::{ALL, Input};
use crate::{
  caller::{Caller, Question},
  source::Result,
};

const HEADING: &str = "// Made from the types in src/jobs by `npm run typings`. Do not edit it.\n";

pub struct Typings {
  /// Fields with defaults are optional on the way in, and always there on the way out.
  inward: SchemaGenerator,
  outward: SchemaGenerator,
  jobs: BTreeMap<&'static str, String>,
  questions: BTreeMap<&'static str, String>,
}

pub struct Described<'t> {
  typings: &'t mut Typings,
  name: &'static str,
  members: String,
  kinds: Vec<String>,
}

fn member<T: JsonSchema>(name: &str, generator: &mut SchemaGenerator) -> String {
  format!("    {name}: {};\n", typescript::type_of(T::json_schema(generator).as_value(), 2))
}

impl Typings {
  pub fn plain<O: JsonSchema, R: JsonSchema>(
    &mut self,
    name: &'static str,
    _: fn(O, Input) -> Result<R>,
  ) -> Described<'_> {
    self.job::<O, R>(name)
  }

  pub fn brief<O: JsonSchema, R: JsonSchema>(
    &mut self,
    name: &'static str,
    _: fn(O, Input) -> Result<R>,
  ) -> Described<'_> {
    self.job::<O, R>(name)
  }

  pub fn asking<O: JsonSchema, R: JsonSchema, F: Future<Output = Result<R>>>(
    &mut self,
    name: &'static str,
    _: fn(O, Input, Caller) -> F,
  ) -> Described<'_> {
    self.job::<O, R>(name)
  }

  fn job<O: JsonSchema, R: JsonSchema>(&mut self, name: &'static str) -> Described<'_> {
    let members = member::<O>("options", &mut self.inward) + &member::<R>("result", &mut self.outward);
    Described { typings: self, name, members, kinds: Vec::new() }
  }

  fn named_types(&self) -> BTreeMap<&str, String> {
    let mut named = BTreeMap::new();
    for definitions in [self.inward.definitions(), self.outward.definitions()] {
      for (name, schema) in definitions {
        let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
        assert!(stem == name || !definitions.contains_key(stem), "two types that cross are called {stem}");
        let declaration = declaration(name, schema);
        let earlier = named.insert(name.as_str(), declaration.clone());
        assert!(earlier.is_none_or(|earlier| earlier == declaration), "{name} differs on the way in and out");
      }
    }
    named
  }

  fn text(&self) -> String {
    let mut text = HEADING.to_owned();
    for (name, entries) in [("Jobs", &self.jobs), ("Questions", &self.questions)] {
      _ = write!(text, "\nexport interface {name} {{\n");
      entries.iter().for_each(|(name, members)| _ = write!(text, "  {name}: {{\n{members}  }};\n"));
      text += "}\n";
    }
    text.extend(self.named_types().into_values());
    text
  }
}

fn declaration(name: &str, schema: &Value) -> String {
  format!("\n{}export type {name} = {};\n", typescript::comment(schema, 0), typescript::type_of(schema, 0))
}

impl Described<'_> {
  pub fn asks<Q: Question<Answer: JsonSchema> + JsonSchema>(mut self) -> Self {
    let Typings { inward, outward, questions, .. } = &mut *self.typings;
    let members = member::<Q>("question", outward) + &member::<Q::Answer>("answer", inward);
    let earlier = questions.insert(Q::KIND, members.clone());
    assert!(earlier.is_none_or(|earlier| earlier == members), "two questions are called {}", Q::KIND);
    self.kinds.push(format!("'{}'", Q::KIND));
    self
  }

  pub fn finish(self) {
    let asks = if self.kinds.is_empty() { "never".to_owned() } else { self.kinds.join(" | ") };
    let earlier = self.typings.jobs.insert(self.name, format!("{}    asks: {asks};\n", self.members));
    assert!(earlier.is_none(), "two jobs are called {}", self.name);
  }
}

fn file_and_text() -> (PathBuf, String) {
  let mut typings = Typings {
    inward: SchemaSettings::default().for_deserialize().into_generator(),
    outward: SchemaSettings::default().for_serialize().into_generator(),
    jobs: BTreeMap::new(),
    questions: BTreeMap::new(),
  };
  ALL.iter().copied().flatten().for_each(|job| (job.describe)(&mut typings));
  (Path::new(env!("CARGO_MANIFEST_DIR")).join("lib/native/jobs.d.ts"), typings.text())
}

#[test]
fn the_typings_are_those_of_the_jobs() {
  let (file, text) = file_and_text();
  if std::env::var_os("WRITE_TYPINGS").is_some() {
    fs::write(&file, &text).unwrap();
  }
  let written = fs::read_to_string(&file).unwrap().replace("\r\n", "\n");
  assert!(written == text, "lib/native/jobs.d.ts is out of date. Run \"npm run typings\".");
}
