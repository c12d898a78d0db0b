//! Shortens the `d` of an SVG path. <https://svgwg.org/svg2-draft/paths.html#PathDataBNF>

use crate::css::number_length;

struct Command {
  /// In upper case. Its coordinates are absolute.
  letter: u8,
  numbers: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Axis {
  X,
  Y,
  /// A radius or an angle.
  None,
  Flag,
}

fn axes(letter: u8) -> Option<&'static [Axis]> {
  use Axis::{Flag, X, Y};
  Some(match letter {
    b'Z' => &[],
    b'H' => &[X],
    b'V' => &[Y],
    b'M' | b'L' | b'T' => &[X, Y],
    b'S' | b'Q' => &[X, Y, X, Y],
    b'C' => &[X, Y, X, Y, X, Y],
    b'A' => &[Axis::None, Axis::None, Axis::None, Flag, Flag, X, Y],
    _ => return None,
  })
}

/// The present point, and the start of its subpath.
#[derive(Default)]
struct Pen {
  at: [f64; 2],
  start: [f64; 2],
}

impl Pen {
  fn origin(&self, axis: Axis) -> f64 {
    match axis {
      Axis::X => self.at[0],
      Axis::Y => self.at[1],
      _ => 0.0,
    }
  }

  fn follow(&mut self, command: &Command) {
    self.at = match (command.letter, &command.numbers[..]) {
      (b'H', &[x]) => [x, self.at[1]],
      (b'V', &[y]) => [self.at[0], y],
      (_, &[.., x, y]) => [x, y],
      _ => self.start,
    };
    if command.letter == b'M' {
      self.start = self.at;
    }
  }
}

fn parse(mut rest: &str) -> Option<Vec<Command>> {
  let skip = |text| str::trim_start_matches(text, |letter: char| letter.is_ascii_whitespace() || letter == ',');
  let (mut commands, mut pen, mut written) = (Vec::new(), Pen::default(), 0_u8);
  rest = skip(rest);
  while let Some(&first) = rest.as_bytes().first() {
    if first.is_ascii_alphabetic() {
      (written, rest) = (first, skip(&rest[1..]));
    } else if written.eq_ignore_ascii_case(&b'z') {
      return None;
    }
    let mut command = Command { letter: written.to_ascii_uppercase(), numbers: Vec::new() };
    for &axis in axes(command.letter)? {
      let length = if axis == Axis::Flag { 1 } else { number_length(rest.as_bytes()) };
      let number = rest.get(..length)?.parse::<f64>().ok().filter(|number| number.abs() < 1e12)?;
      command.numbers.push(number + if written.is_ascii_lowercase() { pen.origin(axis) } else { 0.0 });
      rest = skip(&rest[length..]);
    }
    // Further pairs after a move are lines.
    written -= u8::from(command.letter == b'M');
    pen.follow(&command);
    commands.push(command);
  }
  Some(commands)
}

/// With no more than `places` decimals, and no needless zeros.
fn spell(number: f64, places: usize) -> String {
  let text = format!("{number:.places$}");
  match text.trim_end_matches('0').trim_end_matches('.') {
    "-0" | "0" | "" => "0".to_owned(),
    short => short.strip_prefix("0.").map_or_else(|| short.replacen("-0.", "-.", 1), |fraction| format!(".{fraction}")),
  }
}

/// None if `data` is not valid. Coordinates are rounded as absolute ones, so that errors do not add up along a path.
pub fn shorten(data: &str) -> Option<String> {
  let mut commands = parse(data)?;
  let largest = commands.iter().flat_map(|command| &command.numbers).fold(0.0, |largest: f64, n| largest.max(n.abs()));
  // A small drawing is meant to be scaled up.
  let places = if largest >= 10.0 { 3 } else { (4.0 - largest.max(1e-6).log10().floor()) as usize };
  let scale = 10_f64.powi(places as i32);
  let (mut result, mut pen, mut implied, mut last) = (String::new(), Pen::default(), 0, String::new());
  for command in &mut commands {
    // An arc that nearly closes on itself changes completely with its last digits.
    let places = if command.letter == b'A' { places + 3 } else { places };
    let scale = if command.letter == b'A' { scale * 1e3 } else { scale };
    command.numbers.iter_mut().for_each(|number| *number = (*number * scale).round() / scale);
    match (command.letter, &command.numbers[..]) {
      (b'L', &[x, y]) if y == pen.at[1] => *command = Command { letter: b'H', numbers: vec![x] },
      (b'L', &[x, y]) if x == pen.at[0] => *command = Command { letter: b'V', numbers: vec![y] },
      _ => {}
    }
    let axes = axes(command.letter)?;
    let candidate = |letter: u8| {
      let (mut text, mut last) =
        if letter == implied { (String::new(), last.clone()) } else { (char::from(letter).into(), String::new()) };
      for (number, &axis) in command.numbers.iter().zip(axes) {
        let word = spell(number - if letter.is_ascii_lowercase() { pen.origin(axis) } else { 0.0 }, places);
        let is_apart = last.is_empty() || word.starts_with('-') || (word.starts_with('.') && last.contains('.'));
        text += if is_apart { "" } else { " " };
        text += &word;
        last = word;
      }
      (text, last, letter)
    };
    let (absolute, relative) = (candidate(command.letter), candidate(command.letter.to_ascii_lowercase()));
    let (text, final_word, letter) =
      if result.is_empty() || absolute.0.len() < relative.0.len() { absolute } else { relative };
    result += &text;
    last = final_word;
    implied = match command.letter {
      b'Z' => 0,
      b'M' => letter - 1,
      _ => letter,
    };
    pen.follow(command);
  }
  Some(result)
}
