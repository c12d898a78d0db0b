//! What holds for every source of a page.

use std::path::PathBuf;

use serde::Deserialize;

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "InlineSourceSettings"))]
#[serde(rename_all = "camelCase")]
pub struct Options {
  /// In lower case. If it is empty, every tag that can be inlined counts.
  pub marker: String,
  /// Tags, types and formats to leave alone.
  pub ignore: Vec<String>,
  /// Where `x` starts from.
  pub rootpath: PathBuf,
  /// Where `/x` starts from.
  pub site_root: PathBuf,
  /// Where `./x` and `../x` start from.
  pub page_folder: PathBuf,
  pub compress: bool,
  pub svg_as_image: bool,
  pub pretty: bool,
  /// The page's encoding lacks some characters, and an entity means nothing in a script or a sheet.
  pub escapes_code: bool,
  pub swallow_errors: bool,
  /// The caller reads the files.
  pub has_own_fs: bool,
  /// Each source is finished before the next is read.
  pub is_sync: bool,
}
