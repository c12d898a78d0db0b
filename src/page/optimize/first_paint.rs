//! `firstPaint`: the rules that a page's markup needs go into the page, and its sheets load without holding it up.
//! This works on the finished page, since its links are final only then.

use std::sync::Arc;

use super::{
  gate::{self, EARLY, Gate, LATE},
  signs_of,
};
use crate::{
  asset::wire,
  css::{Sieve, Sign, Want},
  graph::{EarlySheet, Part, Referrer},
  html::{self, Document, Tag},
  page::{
    modules::goal_of,
    plan::{Linked, Plan},
    policy::Policy,
  },
  pins::Vocabulary,
  source::{Edits, File, Link, Result, Source},
};

/// More CSS than this would take about as long to arrive in the page as in its own file.
const MOST_BYTES: usize = 100_000;
/// A link with any other attribute may be meant for a script, or load in a way of its own.
const PLAIN_ATTRIBUTES: [&str; 8] =
  ["rel", "href", "type", "media", "integrity", "crossorigin", "referrerpolicy", "id"];
/// Browsers add them where they are left out.
const IMPLIED: [&str; 6] = ["html", "head", "body", "tbody", "tr", "colgroup"];

impl Plan<'_> {
  pub(in crate::page) fn note_link(&mut self, link: &Link, address: &str, files: impl Iterator<Item = Arc<File>>) {
    if self.graph.settings.optimize.first_paint && self.graph.resolver.prefix_length(&link.url) == 0 {
      self.linked.push(Linked { address: address.to_owned(), files: files.collect(), is_rooted: link.anchored });
    }
  }

  /// `text` is the finished page. None if it stays as it is.
  pub(in crate::page) fn paint_sooner(&self, text: &str) -> Result<Option<String>> {
    let is_allowed = || ["style", "script"].iter().all(|kind| self.graph.pins.forbids_embedding(kind).is_none());
    let is_due = !self.linked.is_empty() && !self.document.is_xml() && is_allowed();
    let Some(path) = is_due.then(|| self.path_to_optimize()).flatten() else { return Ok(None) };
    let document = Document::scan(Source::of_text(&self.document.source.name, text.to_owned()));
    let (mut policy, late) = (Policy::of(&document), self.late_links(&document)?);
    let Some(gate) = late.first().and_then(|(first, _)| Gate::after(*first)) else { return Ok(None) };
    if !policy.can_allow_inline(&document) || document.tags().any(|tag| tag.attribute("nonce").is_some()) {
      return Ok(None);
    }
    let mut signs = signs_of(document.tags().take_while(|tag| tag.span().start() < gate.at));
    signs.extend(IMPLIED.map(Sign::tag));
    let (inline, loaded) = self.words_of_early_scripts();
    let is_scripted = |name: &str| inline.may_spell(name) || loaded.iter().any(|words| words.may_spell(name));
    let has = |want: &Want| match want {
      Want::Interaction => signs.contains(&Sign::attribute("autofocus")),
      // A theme is often set as `dataset.theme`.
      Want::Attribute(name) if is_scripted(name.trim_start_matches("data-")) => true,
      _ => want.sign().is_some_and(|sign| signs.contains(&sign)) || want.name().is_some_and(is_scripted),
    };
    let (mut edits, mut early) = (Edits::default(), String::new());
    for (link, sheet) in &late {
      for rules in sheet.sifted(&Sieve { has: &has, keeps_animation: &|_, _| false }) {
        policy.allow_inline("style", &rules);
        edits.insert(link.span().start(), &format!("{}{rules}</style>", gate::copy_of(*link, "style")));
        early += &rules;
      }
      put_off(*link, &mut edits);
    }
    let copies: String = gate.sheets.iter().map(|&tag| copy(tag)).collect();
    // Without a declaration, a browser guesses the encoding from the start of the page.
    let keeps_encoding = self.page.charset().declared || (text.is_ascii() && early.is_ascii());
    if early.len() + copies.len() > MOST_BYTES || !keeps_encoding {
      return Ok(None);
    }
    policy.allow_inline("script", gate::SCRIPT);
    edits.insert(gate.at, &format!("{copies}<script {EARLY}>{}</script>", gate::SCRIPT));
    policy.rewrite(&document, &mut edits);
    let before = late.iter().map(|(_, sheet)| sheet.size).sum();
    self.graph.gains.note(Part::FirstPaint, &path, before, wire::size_of("", early.as_bytes()));
    Ok(Some(edits.apply(text)))
  }

  /// The links of the head that hold up the first paint, and need not.
  fn late_links<'d>(&self, document: &'d Document) -> Result<Vec<(Tag<'d>, Arc<EarlySheet>)>> {
    let body = document.start_of_body();
    let head: Vec<_> =
      document.tags().take_while(|tag| tag.span().start() < body).filter(|tag| !tag.token().is_dormant).collect();
    // Rules before the encoding would push it out of a browser's reach, and before a base their URLs would differ.
    let start = head.iter().rposition(|tag| tag.declared_encoding().is_some() || tag.is("base")).unwrap_or(0);
    let is_plain = |tag: &&Tag| {
      let has_plain_attributes = tag.attributes().iter().all(|one| PLAIN_ATTRIBUTES.contains(&&*tag.name_of(one)));
      tag.is("link") && tag.is_plain_sheet() && has_plain_attributes && !tag.value_is("media", "print")
    };
    let mut late = Vec::new();
    for &tag in head[start..].iter().filter(is_plain) {
      let href = tag.value("href").unwrap_or_default();
      let Some(linked) = self.linked.iter().find(|linked| linked.address == href) else { continue };
      if !linked.files.iter().any(|file| self.graph.settings.optimize.spares(&file.path)) {
        let referrer = Referrer { is_rooted: linked.is_rooted, ..self.referrer(true) };
        late.extend(self.graph.early_sheet(&linked.files, referrer, self.charset)?.map(|sheet| (tag, sheet)));
      }
    }
    Ok(late)
  }

  /// Those of the scripts that may run before the first paint, and set a class: inline ones, and those in files.
  fn words_of_early_scripts(&self) -> (Vocabulary, Vec<&Vocabulary>) {
    let (document, body) = (self.document, self.document.start_of_body());
    let is_early = |tag: &Tag| tag.is("script") && (tag.span().start() < body || tag.attribute("async").is_some());
    let is_early =
      |tag: &Tag| is_early(tag) && tag.attribute("defer").is_none() && goal_of(*tag) == Some(crate::js::Goal::Classic);
    let mut inline = Vocabulary::default();
    let texts = document.tags().filter(is_early).filter_map(|tag| tag.content());
    texts.for_each(|(span, _)| inline.add_code(&document.text()[span]));
    let files = self.page.uses.iter().filter(|used| is_early(&document.tag(used.reference.tag)));
    let words = files.filter_map(|used| self.graph.pins.lexicon.as_ref()?.of_file(used.link.as_ref()?.file()?));
    (inline, words.collect())
  }
}

fn put_off(link: Tag, edits: &mut Edits) {
  let own = html::quoted_attribute(&link.value("media").unwrap_or_default(), None);
  match link.attribute("media") {
    Some(media) => edits.replace(media.span(), &format!("media=\"print\" {LATE}{own}")),
    None => edits.insert(link.token().name_span().end(), &format!(" media=print {LATE}")),
  }
}

/// All the sheets are repeated, so that their order holds among the copies too. Without scripts, those stay.
fn copy(tag: Tag) -> String {
  match tag.content().filter(|_| tag.is("style")) {
    Some((span, _)) => format!("{}{}</style>", gate::copy_of(tag, "style"), &tag.document.text()[span]),
    None => gate::copy_of(tag, "link"),
  }
}
