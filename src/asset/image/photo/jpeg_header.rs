//! Reads the segments of a JPEG that come before its first scan.

use super::{
  exif,
  header::{Header, Refusal, number},
  icc,
};

pub const SIGNATURE: &[u8] = b"\xFF\xD8";
pub const APP1: u8 = 0xE1;
pub const APP2: u8 = 0xE2;
pub const EXIF: &[u8] = b"Exif\0\0";
pub const ICC: &[u8] = b"ICC_PROFILE\0";
const START_OF_SCAN: u8 = 0xDA;
const COMMENT: u8 = 0xFE;

type Segment<'a> = (u8, &'a [u8]);

pub fn read(bytes: &[u8]) -> Result<Header, Refusal> {
  let segments = segments(bytes).ok_or(Refusal::Damaged)?;
  let is_frame = |marker| matches!(marker, 0xC0..=0xC3 | 0xC5..=0xC7 | 0xC9..=0xCB | 0xCD..=0xCF);
  let Some(&(process, &[precision, h1, h0, w1, w0, components, ..])) = segments.iter().find(|it| is_frame(it.0)) else {
    return Err(Refusal::Damaged);
  };
  let [width, height] = [[w1, w0], [h1, h0]].map(|side| usize::from(u16::from_be_bytes(side)));
  // Past 0xC2 come the lossless, hierarchical and arithmetic processes.
  if process > 0xC2 || precision != 8 || !matches!(components, 1 | 3) || segments.iter().any(tells_of_more_pictures) {
    return Err(Refusal::Unsupported);
  }
  let all = |marker: u8, prefix: &'static [u8]| {
    segments.iter().filter(move |it| it.0 == marker).filter_map(move |it| it.1.strip_prefix(prefix))
  };
  // Browsers skip the sixth byte without looking at it.
  let mut orientations =
    all(APP1, &EXIF[..5]).map(|data| exif::orientation(data.get(1..).unwrap_or_default(), [width, height]));
  let orientation = orientations.next().unwrap_or(Ok(1))?;
  if orientations.any(|other| other != Ok(orientation)) {
    return Err(Refusal::Unsupported);
  }
  let profile = profile(all(APP2, ICC).collect(), components == 1)?;
  let is_spare = |(marker, data): &&Segment| {
    matches!(*marker, APP1..=0xEF | COMMENT) && !data.starts_with(EXIF) && !data.starts_with(ICC)
  };
  let spare_bytes: usize = segments.iter().filter(is_spare).map(|(_, data)| data.len()).sum();
  Ok(Header { width, height, orientation, profile, essential_bytes: bytes.len() - spare_bytes })
}

fn segments(bytes: &[u8]) -> Option<Vec<Segment<'_>>> {
  const MOST_SEGMENTS: usize = 4096;
  let (mut segments, mut rest) = (Vec::new(), bytes.strip_prefix(SIGNATURE)?);
  while segments.len() < MOST_SEGMENTS {
    match rest {
      [0xFF, START_OF_SCAN, ..] => return Some(segments),
      [0xFF, 0xFF, ..] => rest = &rest[1..],
      [0xFF, marker, tail @ ..] => {
        let length = number(tail, 0, 2)?;
        segments.push((*marker, tail.get(2..length)?));
        rest = &tail[length..];
      }
      _ => break,
    }
  }
  None
}

/// Such as the gain map of an HDR photo, which follows the end of the first picture.
fn tells_of_more_pictures(&(marker, data): &Segment) -> bool {
  marker == APP2 && (data.starts_with(b"MPF\0") || data.starts_with(b"urn:iso:std:iso:ts:21496"))
    || marker == APP1 && memchr::memmem::find(data, b"hdr-gain-map").is_some()
}

/// Each part starts with its number and the count of parts.
fn profile(mut parts: Vec<&[u8]>, is_grey: bool) -> Result<Vec<u8>, Refusal> {
  if parts.is_empty() {
    return Ok(Vec::new());
  }
  parts.sort_unstable();
  let mut profile = Vec::new();
  for (index, part) in parts.iter().enumerate() {
    if number(part, 0, 1) != Some(index + 1) || number(part, 1, 1) != Some(parts.len()) {
      return Err(Refusal::Unsupported);
    }
    profile.extend(&part[2..]);
  }
  icc::carried_over(profile, is_grey)
}
