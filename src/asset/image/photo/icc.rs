//! Reads a colour profile, and decides what becomes of it.

use super::header::{Refusal, number};

/// The red, green and blue of sRGB in XYZ, adapted to D50.
pub const SRGB_PRIMARIES: [[f64; 3]; 3] =
  [[0.4361, 0.2225, 0.0139], [0.3851, 0.7169, 0.0971], [0.1431, 0.0606, 0.7141]];
pub const SRGB_CURVE: [f64; 5] = [2.4, 1.0 / 1.055, 0.055 / 1.055, 1.0 / 12.92, 0.04045];
const TOLERANCE: f64 = 0.001;

pub enum Curve<'a> {
  /// In the order of a `para` tag.
  Formula([f64; 5]),
  Table(&'a [[u8; 2]]),
}

/// The profile for the new file, which is RGB. Empty if it says only what browsers assume.
pub fn carried_over(profile: Vec<u8>, is_grey: bool) -> Result<Vec<u8>, Refusal> {
  let is_rgb = profile.get(16..20) == Some(b"RGB ") && profile.get(36..40) == Some(b"acsp");
  // A `cicp` tag is how a profile declares HDR.
  if !is_rgb || tag(&profile, b"cicp").is_some() {
    Err(Refusal::Unsupported)
  } else if is_srgb(&profile) {
    Ok(Vec::new())
  } else if is_grey {
    Err(Refusal::Unsupported)
  } else {
    Ok(profile)
  }
}

/// By its numbers, since a name can say anything.
fn is_srgb(profile: &[u8]) -> bool {
  let is_near = |one: f64, other: f64| (one - other).abs() < TOLERANCE;
  let matches = |((xyz, curve), primary): (&([f64; 3], Curve), [f64; 3])| {
    (0..3).all(|axis| is_near(xyz[axis], primary[axis]))
      && (0..=255).all(|level| is_near(curve.light(level), Curve::Formula(SRGB_CURVE).light(level)))
  };
  tag(profile, b"A2B0").is_none() && channels(profile).is_some_and(|all| all.iter().zip(SRGB_PRIMARIES).all(matches))
}

/// The primary and the curve of red, green and blue.
pub fn channels(profile: &[u8]) -> Option<[([f64; 3], Curve<'_>); 3]> {
  let channel = |primary, curve| Some((fixed(tag(profile, primary)?, 8)?, Curve::read(tag(profile, curve)?)?));
  Some([channel(b"rXYZ", b"rTRC")?, channel(b"gXYZ", b"gTRC")?, channel(b"bXYZ", b"bTRC")?])
}

fn tag<'a>(profile: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
  let entry = profile.get(132..)?.chunks_exact(12).take(number(profile, 128, 4)?).find(|it| it.starts_with(name))?;
  profile.get(number(entry, 4, 4)?..)?.get(..number(entry, 8, 4)?)
}

fn fixed<const N: usize>(data: &[u8], at: usize) -> Option<[f64; N]> {
  let numbers = data.get(at..)?.as_chunks().0.first_chunk()?;
  Some(numbers.map(|bytes| f64::from(i32::from_be_bytes(bytes)) / 65536.0))
}

impl<'a> Curve<'a> {
  fn read(data: &'a [u8]) -> Option<Self> {
    let power = |power| Self::Formula([power, 1.0, 0.0, 0.0, 0.0]);
    match (data.first_chunk()?, number(data, 8, 2)?, number(data, 8, 4)?) {
      (b"para", 0, _) => fixed(data, 12).map(|[exponent]| power(exponent)),
      (b"para", 3, _) => fixed(data, 12).map(Self::Formula),
      (b"curv", _, 0) => Some(power(1.0)),
      (b"curv", _, 1) => Some(power(number(data, 12, 2)? as f64 / 256.0)),
      (b"curv", _, count) => data[12..].as_chunks().0.get(..count).map(Self::Table),
      _ => None,
    }
  }

  /// From 0 to 1.
  pub fn light(&self, level: u8) -> f64 {
    let level = f64::from(level) / 255.0;
    match *self {
      Self::Formula([_, _, _, slope, knee]) if level < knee => level * slope,
      Self::Formula([power, scale, offset, ..]) => (level * scale + offset).powf(power),
      Self::Table(entries) => {
        let at = level * (entries.len() - 1) as f64;
        let [low, high] = [at.floor(), at.ceil()].map(|at| f64::from(u16::from_be_bytes(entries[at as usize])));
        (low + (high - low) * at.fract()) / 65535.0
      }
    }
  }
}
