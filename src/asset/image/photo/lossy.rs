//! Encodes a photo at about the lowest quality that meets the floor and passes the guard.

use super::{
  guard,
  judge::Judge,
  mosaic::Mosaic,
  picture::Picture,
  screen::Screen,
  search::{Goal, lowest_quality},
};

const USUAL_QUALITY: u8 = 62;
/// From this size on it pays to find the first quality by encoding only the mosaic.
const LARGE: usize = 800_000;
/// So many times the wrong pixels allowed come from the chroma, which more quality does not mend.
const BLEEDING: f64 = 4.0;
const HIGHEST_RAISED: u8 = 95;

#[derive(Clone, Copy, PartialEq)]
pub enum Chroma {
  /// Good enough for most photos.
  Plain,
  /// The best the format can do at edges between colours, for more time or bytes.
  Sharp,
}

pub trait Codec<'a>: Sized {
  /// Whether `Chroma::Sharp` removes gross errors that `Chroma::Plain` leaves.
  const SHARP_MENDS_EDGES: bool;

  fn new(picture: &'a Picture, chroma: Chroma) -> Option<Self>;
  fn encode(&mut self, quality: u8) -> Option<Vec<u8>>;
  /// Of what `encode` gave.
  fn decode(&self, bytes: &[u8]) -> Option<Picture>;
}

/// A photo with what it takes to score its copies.
pub struct Photo<'a> {
  picture: &'a Picture,
  mosaic: Mosaic,
  sample: Picture,
  judge: Judge,
  screen: Option<Screen>,
}

struct Candidate {
  bytes: Vec<u8>,
  /// See `guard::excess`.
  excess: f64,
}

impl<'a> Photo<'a> {
  pub fn new(picture: &'a Picture, profile: &[u8]) -> Option<Self> {
    let mosaic = Mosaic::new(picture);
    let sample = mosaic.cut(picture);
    Some(Self { picture, mosaic, judge: Judge::new(&sample)?, sample, screen: Screen::new(profile) })
  }

  /// None if it cannot be done in `most_bytes`.
  pub fn encode<'b, C: Codec<'b>>(&'b self, floor: f64, most_bytes: usize) -> Option<Vec<u8>> {
    let mut is_hopeless = false;
    for chroma in [Chroma::Plain, Chroma::Sharp] {
      let (goal, first) = self.plan::<C>(floor, chroma);
      let mut codec = C::new(self.picture, chroma)?;
      let found = lowest_quality(&goal, first, |quality| {
        let (score, candidate) = self.attempt(&mut codec, quality)?;
        is_hopeless = score < floor && candidate.bytes.len() > most_bytes;
        (!is_hopeless).then_some((score, candidate))
      });
      match found {
        Some((_, candidate)) if candidate.bytes.len() > most_bytes => break,
        Some((_, candidate)) if candidate.excess > BLEEDING && chroma == Chroma::Plain && C::SHARP_MENDS_EDGES => {}
        Some((quality, candidate)) => {
          let bytes = self.raise(&mut codec, quality, candidate, floor, most_bytes);
          if bytes.is_some() || !C::SHARP_MENDS_EDGES {
            return bytes;
          }
        }
        None if is_hopeless => break,
        None => {}
      }
    }
    None
  }

  /// The goal of the search, and the quality to start it at.
  fn plan<'b, C: Codec<'b>>(&'b self, floor: f64, chroma: Chroma) -> (Goal, u8) {
    if self.picture.area() < LARGE {
      return (Goal { floor, slack: 2.0 }, USUAL_QUALITY);
    }
    // It aims a little high, so that the whole is most often encoded only once.
    let first = C::new(&self.sample, chroma).and_then(|mut codec| {
      lowest_quality(&Goal { floor: floor + 0.5, slack: 1.5 }, USUAL_QUALITY, |quality| {
        let bytes = codec.encode(quality)?;
        Some((self.score(&codec.decode(&bytes)?)?, ()))
      })
    });
    (Goal { floor, slack: 6.0 }, first.map_or(USUAL_QUALITY, |(quality, ())| quality))
  }

  fn score(&self, copy_of_sample: &Picture) -> Option<f64> {
    self.judge.score(copy_of_sample).map(|score| self.mosaic.score_of_whole(score))
  }

  fn attempt<'b>(&self, codec: &mut impl Codec<'b>, quality: u8) -> Option<(f64, Candidate)> {
    let bytes = codec.encode(quality)?;
    let copy = codec.decode(&bytes)?;
    let score = self.score(&self.mosaic.cut(&copy))?;
    let excess = guard::excess(self.picture, &copy, self.screen.as_ref());
    Some((score, Candidate { bytes, excess }))
  }

  /// Goes up in quality until the guard passes, for as long as that helps.
  fn raise<'b>(
    &self,
    codec: &mut impl Codec<'b>,
    mut quality: u8,
    mut candidate: Candidate,
    floor: f64,
    most_bytes: usize,
  ) -> Option<Vec<u8>> {
    let mut meets_floor = true;
    while candidate.excess > 1.0 || !meets_floor {
      quality += (100 - quality).div_ceil(if candidate.excess > 2.0 { 3 } else { 5 });
      let (score, next) = self.attempt(codec, quality)?;
      let is_stuck = next.excess > (candidate.excess * 0.9).max(1.5);
      if is_stuck || next.bytes.len() > most_bytes || quality > HIGHEST_RAISED {
        return None;
      }
      (candidate, meets_floor) = (next, score >= floor);
    }
    Some(candidate.bytes)
  }
}
