//! Scripts and sheets: minified if that is asked for, and spelled so that they cannot end their element.

use std::borrow::Cow;

use super::{MarkedSource, Options};
use crate::{
  css,
  js::{self, Goal},
  source::{Code, Edits, Escape, Level, Result, Source, Span},
};

/// Without these, a module reads the same as a classic script.
const MODULE_WORDS: [&str; 4] = ["import", "export", "await", "<!--"];
/// Each ES2015 form that the minifier brings in has one of the first three. The last would end a comment.
const UNFIT_FOR_CONDITION: [&str; 4] = ["`", "{", "=>", "-->"];

pub fn script(source: &MarkedSource, mut code: String, options: &Options) -> Result<String> {
  let goal = if source.attributes.is("type", "module") { Goal::Module } else { Goal::Classic };
  if source.compress {
    // Only Internet Explorer 9 and older run what is in a conditional comment.
    let fits = |code: &String| !source.written.is_conditional || !holds_any(code, &UNFIT_FOR_CONDITION);
    code = minified_script(&code, &source.filepath, goal)?.filter(fits).unwrap_or(code);
  }
  let code = without_end_tags(code);
  let code = match js::embeddable_script_or_text(&code, goal) {
    Cow::Borrowed(_) => code,
    Cow::Owned(respelled) => respelled,
  };
  Ok(if options.escapes_code { Escape::Script(|_| Vec::new()).in_ascii(&code) } else { code })
}

pub fn sheet(source: &MarkedSource, mut code: String, options: &Options) -> Result<String> {
  if source.compress {
    code = css::minify_with_short_colours(&Source::of_text(&source.filepath, code))?;
  }
  let code = if memchr::memmem::find(code.as_bytes(), b"</").is_some() { css::embeddable(&code) } else { code };
  Ok(if options.escapes_code { Escape::Css.in_ascii(&code) } else { code })
}

fn holds_any(code: &str, words: &[&str]) -> bool {
  words.iter().any(|word| code.contains(word))
}

/// As with terser's defaults, the top level stays where it can, and `import` and `export` pass whatever the tag says.
/// None if the script is to stay as written.
fn minified_script(code: &str, name: &str, goal: Goal) -> Result<Option<String>> {
  let input = Code::new(code);
  let compile = |goal| {
    let (level, engines) = (Level::Safe, None);
    let options = js::Options { goal, level, compresses: true, engines, drops_logging: false, keeps_parameters: false };
    let compiled = js::compile_without_facts(&input, options)?;
    compiled.facts.map_err(|problem| problem.into_error())?;
    Result::Ok(compiled.code.map(|code| code.text))
  };
  let minified = match goal {
    _ if !holds_any(code, &MODULE_WORDS) => compile(Goal::Classic),
    Goal::Classic => compile(Goal::Classic).or_else(|problem| compile(Goal::Module).or(Err(problem))),
    Goal::Module => compile(Goal::Module),
  };
  minified.map_err(|problem| problem.locate(&Source::of_text(name, input.text)))
}

/// inline-source's spelling of the plain end tag. `js::embeddable` deals with every other way to end the element.
fn without_end_tags(code: String) -> String {
  let mut edits = Edits::default();
  for at in memchr::memmem::find_iter(code.as_bytes(), b"</") {
    let is_end_tag = code[at + 2..].get(..7).is_some_and(|rest| rest.eq_ignore_ascii_case("script>"));
    if is_end_tag && !code[..at].ends_with('\\') {
      edits.replace(Span::new(at, at + 1), "\\x3C");
    }
  }
  if edits.is_empty() { code } else { edits.apply(&code) }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn only_a_plain_end_tag_is_spelled_as_inline_source_does() {
    let code = r#"'</SCRIPT>' '\</script>' '</script ' '</scripé'"#;
    assert_eq!(without_end_tags(code.into()), code.replacen('<', "\\x3C", 1));
  }

  #[test]
  fn a_script_that_is_neither_classic_nor_a_module_fails_as_the_first() {
    assert!(minified_script("export const a = 1", "a.js", Goal::Classic).is_ok());
    let error = minified_script("with (a) b;\nimport =", "a.js", Goal::Classic).unwrap_err();
    assert_eq!((error.code, error.file.as_deref(), error.line), ("syntax", Some("a.js"), Some(2)));
  }
}
