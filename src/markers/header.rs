use crate::html;

/// The opening marker of useref and usemin: `build:TYPE(ALT) OUT ATTRS`.
pub struct Header<'t> {
  pub kind: &'t str,
  pub search: Option<&'t str>,
  pub output: Option<&'t str>,
  pub attributes: Option<&'t str>,
}

impl<'t> Header<'t> {
  /// `rest` is what follows `build:`.
  pub fn parse(rest: &'t str) -> Option<Self> {
    let (kind, mut rest) =
      rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len()));
    let mut search = None;
    if let Some((inside, after)) = rest.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
      (search, rest) = (Some(inside), after);
    }
    if kind.is_empty() || !(rest.is_empty() || rest.starts_with(char::is_whitespace)) {
      return None;
    }
    let rest = rest.trim_start();
    // A server tag in the name may hold spaces.
    let (output, attributes) =
      rest.split_at(html::mask_server_tags(rest).find(char::is_whitespace).unwrap_or(rest.len()));
    let present = |part: &'t str| Some(part.trim()).filter(|part| !part.is_empty());
    Some(Self { kind, search, output: present(output), attributes: present(attributes) })
  }

  /// `(a)`, `(a,b)` or `({a,b})`.
  pub fn search_paths(&self) -> Vec<String> {
    let list = self.search.unwrap_or_default().trim_matches(['{', '}']);
    list.split(',').map(str::trim).filter(|path| !path.is_empty()).map(String::from).collect()
  }
}
