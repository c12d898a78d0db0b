//! Rewrites `@font-face` rules. Of a font's formats, only the one that browsers take is embedded or cut.

use std::{ops::Bound::Excluded, sync::Arc};

use super::{
  Graph, Referrer, Sheet,
  fonts::{Fallback, Study},
};
use crate::{
  asset::data_url,
  css::{FontRule, Reference, Supply, unicode_range},
  inline::Embedding,
  source::{Edits, File, Link, Result, Span},
};

/// The stretches of a sheet whose URLs are not treated as others are.
#[derive(Default)]
pub(super) struct Faces {
  /// They have been removed or replaced.
  pub gone: Vec<Span>,
  /// No browser of today fetches them, so they are not embedded unasked.
  pub spare: Vec<Span>,
}

/// The source that browsers take from a rule.
pub(super) struct Choice<'r> {
  rule: &'r FontRule,
  index: usize,
  link: Link,
  pub file: Arc<File>,
  /// No remote or embedded source comes before it.
  is_first: bool,
}

impl Choice<'_> {
  fn others(&self) -> impl Iterator<Item = Span> {
    let others = self.rule.sources.iter().enumerate().filter(|(index, _)| *index != self.index);
    others.map(|(_, source)| source.span).chain(self.rule.overridden.iter().copied())
  }

  /// Each with its semicolon.
  fn descriptors(&self, sheet: &Sheet) -> String {
    self.rule.descriptors.iter().flat_map(|&span| [&sheet.code.text[span], ";"]).collect()
  }

  fn is_used(&self, study: &Study) -> bool {
    !study.demand.icon_names.is_empty() || study.demand.characters.iter().any(|&letter| self.rule.covers(letter))
  }
}

impl Graph<'_> {
  pub(super) fn choice<'r>(&self, sheet: &Sheet, rule: &'r FontRule) -> Option<Choice<'r>> {
    let references = &sheet.outline.references;
    let reference_in = |span: Span| -> Option<&Reference> {
      references
        .get(references.partition_point(|one| one.span.start() < span.start()))
        .filter(|one| span.contains(one.span))
    };
    let mut is_first = true;
    for (index, source) in rule.sources.iter().enumerate() {
      match source.supply {
        Supply::Conditional => return None,
        Supply::Installed | Supply::Obsolete => {}
        Supply::Current => match self.resolver.resolve(&sheet.base, &reference_in(source.span)?.url) {
          None => is_first = false,
          Some(link) => {
            if let Some(file) = link.file().filter(|file| file.size > 0).cloned() {
              return Some(Choice { rule, index, link, file, is_first });
            }
          }
        },
      }
    }
    None
  }

  pub(super) fn rewrite_faces(&self, sheet: &Sheet, referrer: Referrer, edits: &mut Edits) -> Result<Faces> {
    let mut faces = Faces::default();
    let may_change =
      self.settings.optimize.fonts.is_some() || referrer.embeds.is_some_and(|all| all != Embedding::Marked);
    for choice in sheet.outline.font_rules.iter().filter(|_| may_change).filter_map(|rule| self.choice(sheet, rule)) {
      let is_embedded = self.embedded(&choice.link, referrer).is_some();
      if is_embedded && referrer.embeds == Some(Embedding::All) {
        self.embed_face(&choice, edits, &mut faces.gone)?;
        continue;
      }
      faces.spare.extend(choice.others());
      if !is_embedded && self.has_outputs && !referrer.is_in_template {
        self.add_cut_face(sheet, &choice, referrer, edits)?;
      }
    }
    Ok(faces)
  }

  fn embed_face(&self, choice: &Choice, edits: &mut Edits, gone: &mut Vec<Span>) -> Result<()> {
    let (rule, first) = (choice.rule, gone.len());
    let study = self.study(&choice.file, Fallback::Absent)?;
    if study.as_ref().is_some_and(|study| !choice.is_used(study)) {
      gone.push(rule.span);
    } else {
      let (before, rest) = rule.sources.split_at(choice.index);
      let obsolete = before.iter().zip(&rule.sources[1..]).filter(|(source, _)| source.supply == Supply::Obsolete);
      gone.extend(obsolete.map(|(source, next)| Span::new(source.span.start(), next.span.start())));
      gone.extend(rest.last().map(|last| Span::new(rest[0].span.end(), last.span.end())));
      gone.extend(&rule.overridden);
    }
    gone[first..].iter().for_each(|&span| edits.remove(span));
    if let Some(cut) =
      study.as_ref().filter(|study| choice.is_used(study)).and_then(|study| self.cut(&choice.file, study))
    {
      let source = rule.sources[choice.index].span;
      edits.replace(source, &format!("url({})format(\"woff2\")", data_url::base64("font/woff2", cut)));
      gone.push(source);
    }
    Ok(())
  }

  /// The font's study, if this rule is to get a cut face.
  pub(super) fn study_for(&self, choice: &Choice) -> Result<Option<Arc<Study>>> {
    let study = if choice.is_first { self.study(&choice.file, Fallback::Behind)? } else { None };
    // A page that needs all the icons repeats the rule, which it could not do with the conditions round it.
    Ok(study.filter(|study| choice.is_used(study) && (choice.rule.is_outermost || study.font.icon_names().is_empty())))
  }

  /// Of two faces with the same descriptors, browsers try the later first, and fetch the other only if that fails them.
  fn add_cut_face(&self, sheet: &Sheet, choice: &Choice, referrer: Referrer, edits: &mut Edits) -> Result<()> {
    let Some(study) = self.study_for(choice)? else { return Ok(()) };
    let Some(published) = self.publish_cut(&choice.file)? else { return Ok(()) };
    let (rule, text) = (choice.rule, &sheet.code.text);
    let is_public = referrer.is_public || choice.link.anchored;
    let url = self.address(&choice.link, Some(&published), Referrer { is_public, ..referrer });
    let installed = rule.sources[..choice.index].iter().filter(|source| source.supply == Supply::Installed);
    let installed: String = installed.flat_map(|source| [&text[source.span], ","]).collect();
    let descriptors = choice.descriptors(sheet);
    let named = sheet.outline.references.iter().filter(|reference| rule.span.contains(reference.span));
    let links: Vec<_> = named.filter_map(|reference| self.resolver.resolve(&sheet.base, &reference.url)).collect();
    links.iter().filter_map(Link::file).for_each(|file| self.gains.note_spare(&file.path));
    let source = format!("{installed}url({})format(\"woff2\")", crate::js::quoted(&url));
    edits.insert(rule.span.end() - 1, &format!(";unicode-range:{}", self.range_of_whole(rule, &study)));
    edits.insert(rule.span.end(), &format!("@font-face{{{descriptors}src:{source}}}"));
    Ok(())
  }

  /// A character of the site that the font lacks must not make a browser fetch the whole of it to find that out.
  fn range_of_whole(&self, rule: &FontRule, study: &Study) -> String {
    let in_site = self.pins.lexicon.as_ref().map(|lexicon| lexicon.characters());
    let is_unused = |from, to| in_site.is_none_or(|all| all.range((Excluded(from), Excluded(to))).next().is_none());
    let letters = study.font.characters().iter().copied().filter(|&letter| rule.covers(letter));
    unicode_range(letters, |from, to| rule.spans(from, to) && is_unused(from, to))
  }

  /// The rules that put whole fonts back in front, for a page whose icons their cut fonts leave out.
  pub fn whole_faces(&self, sheet: &Sheet, page: &std::path::Path, referrer: Referrer) -> Result<String> {
    let mut rules = String::new();
    for choice in sheet.outline.font_rules.iter().filter_map(|rule| self.choice(sheet, rule)) {
      let is_omitted = |study: &Arc<Study>| {
        !study.font.icon_names().is_empty() && study.demand.omitted.iter().any(|text| text.file.disk == page)
      };
      if self.study_for(&choice)?.as_ref().is_some_and(is_omitted) && self.embedded(&choice.link, referrer).is_none() {
        let url = self.address(&choice.link, Some(&*self.publish_file(&choice.file)?), referrer);
        let descriptors = choice.descriptors(sheet);
        rules += &format!("@font-face{{{descriptors}src:url({})}}", crate::js::quoted(&url));
      }
    }
    Ok(rules)
  }
}
