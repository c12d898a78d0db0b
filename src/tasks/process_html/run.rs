//! Takes a page through its blocks, and sees to those that need the disk or JavaScript.

use std::{path::Path, pin::Pin, sync::Arc};

use super::{
  draft::Draft,
  files,
  found::Found,
  page::{Need, Page},
  questions::{EnterPage, RenderBlock, RunBlockHook},
  settings::ProcessorSettings,
  sources::named_in,
};
use crate::{
  caller::Caller,
  markers::{Language, words},
  source::{Diagnostic, Expansion, Result, Source, is_js_space, paths},
};

/// For a processor that nobody watches. None if a block needs the disk or JavaScript.
pub fn process_if_plain(source: Arc<Source>, settings: &ProcessorSettings) -> Result<Option<String>> {
  let page = Page::new(source, settings);
  let mut draft = Draft::of(&page.source.text);
  for found in page.blocks(settings)? {
    if page.run_alone(&found, settings, &mut draft)?.is_some() {
      return Ok(None);
    }
  }
  Ok(Some(draft.finish()))
}

pub async fn process(source: Arc<Source>, settings: ProcessorSettings, caller: Caller) -> Result<String> {
  Run { settings, caller, expansion: Expansion::default(), outermost: None }.page(source).await
}

struct Run {
  settings: ProcessorSettings,
  caller: Caller,
  expansion: Expansion,
  /// Within an included file: the one that the page itself includes.
  outermost: Option<String>,
}

impl Run {
  /// Boxed, since an include leads back here.
  fn page(&mut self, source: Arc<Source>) -> Pin<Box<dyn Future<Output = Result<String>> + Send + '_>> {
    Box::pin(async move {
      let page = Page::new(source, &self.settings);
      let blocks = page.blocks(&self.settings)?;
      if self.settings.is_watched {
        self.announce(&page, &blocks).await?;
      }
      let mut draft = Draft::of(&page.source.text);
      for found in &blocks {
        let replacement = match page.run_alone(found, &self.settings, &mut draft)? {
          None => continue,
          Some(Need::Hook) => {
            draft = Draft::of(self.hook(&page, found, draft.finish()).await?);
            continue;
          }
          Some(Need::Template) => indented(&self.caller.ask(RenderBlock { body: found.body() }).await?, found.indent),
          Some(Need::Include(url)) => self.include(&page, found, url).await?,
          Some(Need::Embed(language, url)) => self.embed(&page, found, language, url)?,
        };
        draft.replace_next(found.text, &replacement);
      }
      Ok(draft.finish())
    })
  }

  fn included_file(&self, page: &Page) -> Option<String> {
    self.outermost.is_some().then(|| page.source.name.clone())
  }

  async fn announce(&mut self, page: &Page, blocks: &[Found<'_>]) -> Result<()> {
    let mut listed = Vec::new();
    for found in blocks.iter().filter(|_| self.settings.lists) {
      listed.extend(named_in(found.body()).into_iter().filter(|named| named.is_listed).map(|named| named.url));
    }
    let (file, content) = (self.included_file(page), page.source.text.clone());
    self.caller.ask(EnterPage { file, content, linefeed: page.linefeed, listed }).await
  }

  async fn hook(&mut self, page: &Page, found: &Found<'_>, document: String) -> Result<String> {
    let question =
      RunBlockHook { file: self.included_file(page), document, linefeed: page.linefeed, block: found.into() };
    let outcome = self.caller.ask(question).await?;
    self.settings = outcome.settings;
    outcome.document.ok_or_else(|| {
      let message = format!("the hook for \"{}\" must return the whole new document", found.kind());
      page.placed(found, Diagnostic::new("invalid-option", message))
    })
  }

  async fn include(&mut self, page: &Page, found: &Found<'_>, url: &str) -> Result<String> {
    let file = self.file_for(page, found, url)?;
    if !Path::new(&file).is_file() {
      return Ok(found.text.to_owned());
    }
    let mut text = self.counted(files::read_page(&file)?)?;
    if self.settings.recursive {
      let name = paths::absolute(file.as_ref()).to_string_lossy().into_owned();
      self.expansion.descend(name.clone()).map_err(|error| page.placed(found, error))?;
      let outer = self.outermost.clone();
      self.outermost.get_or_insert(name);
      text = self.page(Source::of_text(file, text)).await?;
      self.outermost = outer;
      self.expansion.ascend();
    }
    Ok([found.indent, words::without_last_line_end(&text)].concat())
  }

  fn embed(&self, page: &Page, found: &Found, language: Language, url: Option<&str>) -> Result<String> {
    let urls = match url {
      Some(url) => vec![url.to_owned()],
      None => {
        named_in(found.body()).into_iter().filter(|named| named.language == language).map(|named| named.url).collect()
      }
    };
    let read = |url: &String| self.counted(files::read_code(&self.file_for(page, found, url)?, language)?);
    let code = urls.iter().map(read).collect::<Result<Vec<_>>>()?.join(page.linefeed);
    let (name, attributes) = match language {
      Language::Js => ("script", ""),
      Language::Css => ("style", if found.header.is_scoped { " scoped" } else { "" }),
    };
    Ok(format!("{0}<{name}{attributes}>{1}{code}{0}</{name}>", found.indent, page.linefeed))
  }

  /// A drop-in goes on with a file that is missing, as its original does.
  fn file_for(&self, page: &Page, found: &Found, url: &str) -> Result<String> {
    let own = Path::new(&page.source.name);
    let base = Some(Path::new(&self.settings.include_base)).filter(|base| *base != "");
    let mut places = files::places(base.or(own.parent()).unwrap_or(own), url);
    match places.iter().position(|place| Path::new(place).is_file()) {
      Some(index) => Ok(places.swap_remove(index)),
      None if self.settings.is_drop_in => Ok(places.swap_remove(0)),
      None => Err(
        page.placed(found, Diagnostic::new("missing-file", format!("cannot find {url}: tried {}", places.join(", ")))),
      ),
    }
  }

  fn counted(&self, text: String) -> Result<String> {
    self.expansion.grow(text.len()).map_err(|error| error.in_file(self.outermost.as_deref().unwrap_or_default()))?;
    Ok(text)
  }
}

/// Each line gets `indent` in place of its own, and blank ones go.
fn indented(text: &str, indent: &str) -> String {
  let lines = words::trim(text).split('\n').map(|line| line.trim_start_matches(is_js_space));
  indent.to_owned() + &lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(&format!("\n{indent}"))
}

#[cfg(test)]
mod tests {
  use super::*;

  fn plain(text: &str, environment: &str, strip: bool) -> Result<Option<String>> {
    let settings = ProcessorSettings {
      environment: environment.to_owned(),
      include_base: String::new(),
      comment_marker: "b".to_owned(),
      strip,
      recursive: false,
      lists: false,
      hooked: [].into(),
      is_watched: false,
      is_drop_in: false,
      has_replace: true,
    };
    process_if_plain(Source::of_text("", text.to_owned()), &settings)
  }

  #[test]
  fn the_environment_and_strip_decide_what_becomes_of_a_block() {
    let block = "<!--b:replace:dev 'new'-->old<!--/b-->";
    for (environment, strip, expected) in
      [("", false, "new"), ("", true, "old"), ("dev", true, "new"), ("x", false, block)]
    {
      assert_eq!(plain(block, environment, strip).unwrap().as_deref(), Some(expected));
    }
  }

  #[test]
  fn a_page_is_plain_unless_a_block_that_runs_has_a_need() {
    let block = "<!--b:include:dev a.html--><!--/b-->";
    assert_eq!(["dev", "x"].map(|environment| plain(block, environment, false).unwrap().is_some()), [false, true]);
  }

  #[test]
  fn a_rendered_template_is_indented_anew() {
    assert_eq!(indented("\n  a \r\n\r\n\tb\n", " "), " a \r\n b");
  }
}
