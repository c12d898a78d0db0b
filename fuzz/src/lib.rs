//! What must hold for any input to the parsers.

use groundup_native::parsers::{
  css, html, inline, markers,
  source::{Base, Edits, Level, Resolver, Source, clamped},
  template, url,
};

/// The first byte chooses the parser.
pub fn exercise(bytes: &[u8]) {
  let Some((choice, rest)) = bytes.split_first() else { return };
  let text = String::from_utf8_lossy(rest);
  match choice % 6 {
    0 => page(rest),
    1 => blocks(&text),
    2 => sheet(&text),
    3 => urls(&text),
    4 => _ = template::parse(&Source::of_text("", text.into_owned())),
    _ => svg(&text),
  }
}

fn page(bytes: &[u8]) {
  let document = html::Document::scan(Source::new("", html::decode(bytes.to_vec())));
  let covered: String = document.tokens.iter().map(|token| &document.text()[token.span]).collect();
  assert_eq!(covered, document.text(), "the tokens cover the text");
  html::references(&document);
  _ = html::Excerpt::of(&document.source).map(|excerpt| excerpt.source());
  _ = html::select(&document, "p:contains(a), tr > *");
  for level in [Level::Safe, Level::Max] {
    let mut edits = Edits::default();
    html::minify(&document, html::Latitude::of(&document, level), &[], &mut edits);
    edits.apply(document.text());
  }
}

fn blocks(text: &str) {
  let source = Source::of_text("", text.to_owned());
  _ = markers::useref(&source, &Default::default());
  let document = html::Document::scan(source);
  let choices = markers::Choices { environment: Some("a".to_owned()), ..Default::default() };
  for block in markers::blocks(&document, &choices, &|warning| _ = warning.locate(&document.source)).unwrap_or_default()
  {
    assert!(text.get(block.body().range()).is_some(), "a block's body is part of the text");
  }
}

fn sheet(text: &str) {
  let syntax = css::Syntax::of_sheet(text);
  assert_eq!(
    syntax.tokens.iter().map(|token| &text[token.span]).collect::<String>(),
    text,
    "the tokens cover the text"
  );
  _ = (syntax.fault(), syntax.selector_names(), css::minify_declarations(text), css::Outline::of_declarations(text));
  let urls =
    |text: &str| css::Outline::of_sheet(text).references.into_iter().map(|found| found.url).collect::<Vec<_>>();
  if syntax.fault().is_none() {
    assert_eq!(urls(&css::minify_sheet(text)), urls(text), "minifying keeps the URLs");
  }
}

fn urls(text: &str) {
  for span in html::srcset_urls(text) {
    assert!(!text[span].contains(' '), "a candidate's URL has no space");
  }
  let url::Parts { path, query, fragment } = url::split(text);
  assert_eq!([path, query, fragment].concat(), text);
  _ = (url::after_host(text), url::with_file_name(text, "a"));
  let base = Base { folder: Some("a/b".to_owned()), ..Base::default() };
  if let Some((path, _)) = Resolver::without_files().locate(&base, &url::clean(text)) {
    assert!(clamped(&path).split('/').all(|part| part != ".."), "a place stays in the target");
    assert_eq!(url::decode_path(&url::encode_path(&path)), path, "a place survives being spelled");
  }
}

fn svg(text: &str) {
  let document = html::Document::scan(Source::of_text("", text.to_owned()));
  inline::minify_svg(&document);
  inline::Sprite::new(document).extract(&["a".to_owned()].into(), "p");
}
