//! Turns samples under a colour profile into what an sRGB screen shows. A wide gamut magnifies errors on the way.

use std::array;

use super::icc::{self, Curve, SRGB_CURVE};

/// From XYZ, adapted to D50, to linear sRGB.
const TO_SRGB: [[f64; 3]; 3] = [[3.1339, -1.6169, -0.4906], [-0.9788, 1.9161, 0.0335], [0.0719, -0.2290, 1.4052]];
const STEPS: usize = 4095;

pub struct Screen {
  /// The red, green and blue light that each level of each channel gives.
  lights: [Vec<[f32; 3]>; 3],
  /// The sRGB level for each step of light.
  levels: Vec<u8>,
}

impl Screen {
  /// None unless the profile has primaries and curves.
  pub fn new(profile: &[u8]) -> Option<Self> {
    let lights = icc::channels(profile)?.map(|(xyz, curve)| {
      let rgb = TO_SRGB.map(|row| row[0] * xyz[0] + row[1] * xyz[1] + row[2] * xyz[2]);
      (0..=255).map(|level| rgb.map(|share| (share * curve.light(level)) as f32)).collect()
    });
    let srgb: [f64; 255] = array::from_fn(|level| Curve::Formula(SRGB_CURVE).light(level as u8) * STEPS as f64);
    let levels = (0..=STEPS).map(|step| srgb.partition_point(|&light| light < step as f64) as u8).collect();
    Some(Self { lights, levels })
  }

  pub fn show(&self, pixel: &[u8]) -> [u8; 3] {
    let [red, green, blue] = array::from_fn(|channel| self.lights[channel][usize::from(pixel[channel])]);
    array::from_fn(|at| self.levels[(((red[at] + green[at] + blue[at]) * STEPS as f32) as usize).min(STEPS)])
  }
}

#[cfg(test)]
mod tests {
  use super::{super::fixtures::profile, *};

  #[test]
  fn only_another_profile_changes_a_colour() {
    let [same, lighter] = [2.4, 1.2].map(|power| Screen::new(&profile(b"RGB ", power)).unwrap().show(&[200, 90, 30]));
    assert!(same.iter().zip([200, 90, 30]).all(|(shown, level)| shown.abs_diff(level) <= 1), "{same:?}");
    assert!(lighter[1] > 140);
  }
}
