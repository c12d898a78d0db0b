//! Of several `data:` URLs in a `srcset`, Chromium shows the densest on every screen. That is the same picture only if
//! it takes up the same room, so denser ones of another size are dropped.

use crate::{
  html::{Attribute, Tag},
  page::plan::Plan,
  source::{Diagnostic, Edits, Span},
};

struct Candidate<'v> {
  url: &'v str,
  /// With its descriptor and its comma.
  span: Span,
  density: f64,
}

impl Plan<'_> {
  /// Removes the candidates that would change the layout. Returns where they start in `value`.
  pub(in crate::page) fn drop_misfits(
    &self,
    tag: Tag,
    attribute: &Attribute,
    value: &str,
    urls: &[Span],
    edits: &mut Edits,
  ) -> Vec<usize> {
    let ends = urls.iter().skip(1).map(|next| next.start()).chain([value.len()]);
    let candidate = |(url, end): (&Span, usize)| {
      let descriptor = value[url.end()..end].trim_matches(|letter: char| letter.is_ascii_whitespace() || letter == ',');
      let density = if descriptor.is_empty() { 1.0 } else { descriptor.strip_suffix('x')?.parse().ok()? };
      Some(Candidate { url: &value[*url], span: Span::new(url.start(), end), density })
    };
    // With widths in place of densities, `sizes` decides the room.
    let Some(mut candidates) = urls.iter().zip(ends).map(candidate).collect::<Option<Vec<_>>>() else {
      return Vec::new();
    };
    let src = tag.value("src").filter(|_| tag.is("img"));
    candidates.extend(src.as_deref().map(|url| Candidate { url, span: Span::default(), density: 1.0 }));
    let usual = candidates.iter().filter(|one| one.density >= 1.0).min_by(|a, b| a.density.total_cmp(&b.density));
    let Some(usual) = usual else { return Vec::new() };
    let room = |one: &Candidate| {
      let size = imagesize::size(&self.graph.resolver.resolve(&self.page.base, one.url)?.file()?.disk).ok()?;
      Some([size.width, size.height].map(|pixels| pixels as f64 / one.density))
    };
    let fits =
      |one| room(one).zip(room(usual)).is_some_and(|(a, b)| a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1.0));
    let misfits = candidates.iter().filter(|one| one.density > usual.density && !fits(one));
    let drop = |one: &Candidate| {
      let message =
        format!("{} is left out: it would be shown on every screen, and has another size than {}", one.url, usual.url);
      self.warn(Diagnostic::new("not-embedded", message).at(attribute.value.start()));
      edits.remove(one.span);
      one.span.start()
    };
    misfits.map(drop).collect()
  }
}
