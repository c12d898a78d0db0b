//! What a Content Security Policy allows, read from any text that may state one: a tag, or a server's file.

use crate::source::url;

pub fn is_stated_in(text: &str) -> bool {
  ["default-src", "script-src", "style-src", "img-src", "font-src"].iter().any(|name| text.contains(name))
}

/// Whether every directive in `text` that governs `kind`, such as `script`, has sources that `accept` takes.
fn allows(text: &str, kind: &str, accept: impl Fn(&[&str]) -> bool) -> bool {
  let text = text.to_ascii_lowercase().replace("&apos;", "'").replace("&#39;", "'").replace("\\'", "'");
  text.split("content-security-policy").all(|policy| {
    let own = format!("{kind}-src");
    let name = if policy.contains(&own) { &own } else { "default-src" };
    policy.split(name).skip(1).all(|rest| {
      let sources = rest.trim_start().split([';', '"', '\n']).next().unwrap_or_default();
      accept(&sources.split_whitespace().collect::<Vec<_>>())
    })
  })
}

/// Whether a file of `kind` may come from the remote URL `address`.
pub fn allows_host(text: &str, kind: &str, address: &str) -> bool {
  let host = url::host(address).to_ascii_lowercase();
  let scheme = format!("{}:", url::scheme(address).unwrap_or("https"));
  let fits = |source: &&str| {
    let named = source.split_once("://").map_or(*source, |(_, rest)| rest).split('/').next().unwrap_or_default();
    *source == scheme || named == host || named.strip_prefix('*').is_some_and(|ending| host.ends_with(ending))
  };
  allows(text, kind, |sources| sources.iter().any(fits))
}

pub fn allows_inline(text: &str, kind: &str) -> bool {
  let overrides = |source: &&str| ["'sha", "'nonce-", "'strict-dynamic'"].iter().any(|start| source.starts_with(start));
  allows(text, kind, |sources| sources.contains(&"'unsafe-inline'") && !sources.iter().any(overrides))
}

pub fn allows_data(text: &str, kind: &str) -> bool {
  allows(text, kind, |sources| sources.contains(&"data:"))
}

/// The first word of the directive that governs a file of this media type.
pub fn kind_of(media_type: &str) -> &'static str {
  match media_type.split('/').next() {
    _ if media_type == "text/css" => "style",
    _ if media_type.ends_with("javascript") => "script",
    _ if media_type.contains("font") => "font",
    Some("audio" | "video") => "media",
    _ => "img",
  }
}
