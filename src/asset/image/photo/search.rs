//! Finds about the lowest quality that meets a floor, in few trials.

const LOWEST: u8 = 35;
const HIGHEST: u8 = 98;
/// Once one trial has passed, no more than so many are made in all.
const MOST_TRIALS: usize = 4;

pub struct Goal {
  pub floor: f64,
  /// A score this far above the floor is near enough. Each point costs about 4% in bytes.
  pub slack: f64,
}

#[derive(Clone, Copy)]
struct Trial {
  quality: u8,
  score: f64,
}

/// The quality and what `attempt` made at it. None if even the highest will not do, or if `attempt` gives up.
pub fn lowest_quality<T>(goal: &Goal, first: u8, mut attempt: impl FnMut(u8) -> Option<(f64, T)>) -> Option<(u8, T)> {
  let (mut failed, mut passed, mut best) = (None::<Trial>, None::<Trial>, None);
  let mut quality = first;
  for trials in 1.. {
    let Some((score, made)) = attempt(quality) else { break };
    let trial = Trial { quality, score };
    let other = if score >= goal.floor {
      best = Some((quality, made));
      failed.or(passed.replace(trial))
    } else {
      passed.or(failed.replace(trial))
    };
    let least = failed.map_or(LOWEST, |failed| failed.quality + 1);
    let most = passed.map_or(HIGHEST, |passed| passed.quality - 1);
    // One step of quality is not worth a trial.
    let is_near = |passed: Trial| passed.score <= goal.floor + goal.slack || least >= most || trials >= MOST_TRIALS;
    if least > most || passed.is_some_and(is_near) {
      break;
    }
    quality = trial.quality_for(goal.floor + goal.slack / 2.0, other).clamp(least, most);
  }
  best
}

impl Trial {
  /// Takes the loss in score to be a power of the loss in quality, through `other` if there is one.
  fn quality_for(self, score: f64, other: Option<Self>) -> u8 {
    const USUAL_POWER: f64 = 0.55;
    /// Where the loss would come to nothing.
    const PERFECT: f64 = 103.0;
    let loss = |score: f64| (100.0 - score).max(0.01).ln();
    let point = |trial: Self| ((PERFECT - f64::from(trial.quality)).ln(), loss(trial.score));
    let (x, y) = point(self);
    let power = other.map(point).map_or(USUAL_POWER, |(other_x, other_y)| (other_y - y) / (other_x - x));
    (PERFECT - (x + (loss(score) - y) / power.max(0.2)).exp()).round() as u8
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  fn search(floor: f64, curve: fn(f64) -> f64) -> (Option<f64>, usize) {
    let mut trials = 0;
    let found = lowest_quality(&Goal { floor, slack: 2.0 }, 75, |quality| {
      trials += 1;
      Some((curve(quality.into()), curve(quality.into())))
    });
    (found.map(|(_, score)| score), trials)
  }

  #[test]
  fn it_lands_just_above_the_floor() {
    for floor in [60.0, 70.0, 80.0, 88.0] {
      let (score, trials) = search(floor, |quality| 35.0 + quality * 0.55);
      assert!((floor..=floor + 2.0).contains(&score.unwrap()) && trials <= MOST_TRIALS, "{floor}");
    }
  }

  #[test]
  fn a_floor_out_of_reach_is_soon_given_up() {
    for floor in [80.0, 100.0, f64::INFINITY, f64::NAN] {
      let (score, trials) = search(floor, |_| 70.0);
      assert!(score.is_none() && trials <= MOST_TRIALS, "{floor}");
    }
  }
}
