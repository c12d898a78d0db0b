//! Encoding photos and drawings, on pictures that are made here.

use ::png::{BitDepth, ColorType};
use memchr::memmem::find;

use super::{
  fixtures::*,
  jpeg_header::{APP1, APP2, EXIF, ICC},
  judge::Judge,
  *,
};

const FORMATS: [Format; 2] = [Format::Webp, Format::Own];

fn smaller(bytes: &[u8], format: Format) -> Vec<u8> {
  let smaller = encode(bytes, format, DEFAULT_FLOOR).unwrap().unwrap();
  assert!(smaller.len() < bytes.len());
  smaller
}

fn pixels(bytes: &[u8], like: &Picture) -> Picture {
  let size = imagesize::blob_size(bytes).unwrap();
  assert_eq!((size.width, size.height), (like.width, like.height));
  if bytes.starts_with(b"RIFF") { webp::decode(bytes, like) } else { jpeg::decode(bytes, like.width, like.height) }
    .unwrap()
}

/// Without the colours under wholly transparent pixels.
fn shown(mut picture: Picture) -> Picture {
  picture.samples.chunks_mut(picture.channels).filter(|pixel| pixel.get(3) == Some(&0)).for_each(|pixel| pixel.fill(0));
  picture
}

fn score(source: &Picture, bytes: &[u8]) -> f64 {
  Judge::new(source).unwrap().score(&pixels(bytes, source)).unwrap()
}

fn with_profile(profile: &[u8]) -> Vec<u8> {
  let (first, second) = profile.split_at(100);
  jpeg_file(&photo(80, 64), &[(APP2, &[ICC, &[2, 2], second].concat()), (APP2, &[ICC, &[1, 2], first].concat())])
}

#[test]
fn a_photo_shrinks_and_a_higher_floor_takes_more_bytes() {
  let file = jpeg_file(&photo(97, 71), &[]);
  let source = jpeg::decode(&file, 97, 71).unwrap();
  for (format, start) in [(Format::Webp, b"RIFF".as_slice()), (Format::Own, jpeg_header::SIGNATURE)] {
    let [low, high] = [70.0, 84.0].map(|floor| encode(&file, format, floor).unwrap().unwrap());
    assert!(low.starts_with(start) && low.len() < high.len() && high.len() < file.len());
    assert!(score(&source, &low) >= 70.0 && score(&source, &high) >= 84.0);
    assert_eq!(encode(&file, format, 70.0), Ok(Some(low)));
    assert_eq!(encode(&file, format, 100.0), Ok(None));
  }
}

#[test]
fn a_photo_judged_by_its_mosaic_meets_the_floor_as_a_whole() {
  let source = photo(400, 260);
  assert!(mosaic::Mosaic::new(&source).cut(&source).area() < source.area());
  let score = score(&source, &smaller(&png_file(&source, &[]), Format::Webp));
  assert!((DEFAULT_FLOOR..DEFAULT_FLOOR + 8.0).contains(&score), "{score}");
}

#[test]
fn a_small_gain_is_not_worth_a_loss() {
  let file = jpeg::encode(&photo(96, 80), 20, lossy::Chroma::Plain).unwrap();
  assert_eq!(encode(&file, Format::Own, 85.0), Ok(None));
}

#[test]
fn a_drawing_keeps_every_pixel() {
  for source in [drawing(), fading(&drawing()), photo(40, 40)] {
    let file = png_file(&source, &[]);
    assert!(shown(pixels(&smaller(&file, Format::Webp), &source)) == shown(source));
    assert_eq!(encode(&file, Format::Own, DEFAULT_FLOOR), Ok(None));
  }
}

#[test]
fn grey_with_a_transparent_level_is_expanded() {
  let samples: Vec<_> = (0..32 * 32).map(|index| (index % 32) as u8).collect();
  let file = png_with_info(png_info(32, ColorType::Grayscale, BitDepth::Eight), &samples, &[(b"tRNS", &[0, 5])]);
  let expected = paint(32, 32, |x, _| [x as u8, x as u8, x as u8, if x == 5 { 0 } else { 255 }]);
  assert!(shown(pixels(&smaller(&file, Format::Webp), &expected)) == shown(expected));
}

#[test]
fn a_photo_keeps_its_alpha_exactly() {
  let source = fading(&photo(96, 80));
  let bytes = smaller(&png_file(&source, &[]), Format::Webp);
  assert!((DEFAULT_FLOOR..99.0).contains(&score(&source, &bytes)));
  assert!(pixels(&bytes, &source).pixels().zip(source.pixels()).all(|(one, other)| one[3] == other[3]));
}

#[test]
fn thin_lines_of_strong_colour_do_not_bleed() {
  let ground = photo(96, 80);
  let lined = paint(96, 80, |x, y| match x % 16 {
    0 => [255, 0, 0],
    1 => [0, 255, 255],
    _ => ground.run(x, y, 1).try_into().unwrap(),
  });
  let file = jpeg_file(&lined, &[]);
  assert_eq!(encode(&file, Format::Webp, 0.0), Ok(None));
  let copy = pixels(&encode(&file, Format::Own, 0.0).unwrap().unwrap(), &lined);
  assert!(guard::excess(&pixels(&file, &lined), &copy, None) <= 1.0);
}

#[test]
fn every_orientation_is_kept() {
  let (stored, right, bottom) = (photo(48, 32), 47, 31);
  for orientation in 1..=8 {
    let (width, height) = if orientation < 5 { (48, 32) } else { (32, 48) };
    let shown = paint::<3>(width, height, |x, y| {
      let flipped = [(x, y), (right - x, y), (right - x, bottom - y.min(bottom)), (x, bottom - y.min(bottom))];
      let turned = [(y, x), (y, bottom - x.min(bottom)), (right - y, bottom - x.min(bottom)), (right - y, x)];
      let (x, y) = [flipped, turned].concat()[usize::from(orientation) - 1];
      stored.run(x, y, 1).try_into().unwrap()
    });
    let tiff = exif::with_orientation(orientation);
    assert!(pixels(&smaller(&png_file(&stored, &[(b"eXIf", &tiff)]), Format::Webp), &shown) == shown);
    let file = jpeg_file(&stored, &[(APP1, &[EXIF, &tiff].concat())]);
    assert!(score(&shown, &smaller(&file, Format::Webp)) > 60.0);
    let own = smaller(&file, Format::Own);
    assert!(jpeg_header::read(&own).unwrap().orientation == orientation && score(&stored, &own) > 60.0);
  }
}

#[test]
fn a_profile_is_carried_over_unless_it_is_srgb() {
  let (other, srgb) = (profile(b"RGB ", 1.8), profile(b"RGB ", 2.4));
  for format in FORMATS {
    let bytes = smaller(&with_profile(&other), format);
    assert!(find(&bytes, &other).is_some() && score(&photo(80, 64), &bytes) > 60.0);
    assert_eq!(find(&smaller(&with_profile(&srgb), format), b"acsp"), None);
    assert_eq!(encode(&with_profile(&profile(b"GRAY", 1.8)), format, DEFAULT_FLOOR), Ok(None));
  }
  for source in [fading(&photo(80, 80)), paint(80, 80, |x, _| [0, 9, 9, x as u8])] {
    let mut info = png_info(80, ColorType::Rgba, BitDepth::Eight);
    info.icc_profile = Some(other.clone().into());
    let bytes = smaller(&png_with_info(info, &source.samples, &[]), Format::Webp);
    assert!(find(&bytes, &other).is_some() && score(&source, &bytes) >= DEFAULT_FLOOR);
  }
}

#[test]
fn what_cannot_be_reproduced_is_left_alone() {
  let with_frame = |at: usize, values: &[u8]| {
    let mut file = jpeg_file(&photo(32, 32), &[]);
    let start = find(&file, b"\xFF\xC2").unwrap() + at;
    file[start..][..values.len()].copy_from_slice(values);
    file
  };
  let mut huge_png = png_file(&drawing(), &[]);
  huge_png[16..24].fill(0x7F);
  let files = [
    ("GIF", b"GIF89a\x01\0\x01\0".to_vec()),
    ("WebP", webp::lossless(&drawing()).unwrap()),
    ("animated", png_file(&drawing(), &[(b"acTL", &[0, 0, 0, 2, 0, 0, 0, 0])])),
    ("HDR", png_file(&drawing(), &[(b"cICP", &[9, 16, 0, 1])])),
    ("gamma", png_file(&drawing(), &[(b"gAMA", &100_000_u32.to_be_bytes())])),
    ("primaries", png_file(&drawing(), &[(b"cHRM", &[0; 32])])),
    ("16 bits", png_with_info(png_info(32, ColorType::Grayscale, BitDepth::Sixteen), &[7; 2048], &[])),
    ("too wide", png_file(&Picture::blank(header::LONGEST_SIDE + 1, 1, 3), &[])),
    ("huge PNG", huge_png),
    ("gain map", jpeg_file(&photo(32, 32), &[(APP2, b"MPF\0")])),
    ("arithmetic", with_frame(1, &[0xCA])),
    ("12 bits", with_frame(4, &[12])),
    ("huge JPEG", with_frame(5, &[0x30, 0, 0x30, 0])),
    ("CMYK", with_frame(9, &[4])),
  ];
  for (name, file) in files {
    assert_eq!(encode(&file, Format::Webp, DEFAULT_FLOOR), Ok(None), "{name}");
  }
}

#[test]
fn a_file_that_is_cut_short_is_damaged() {
  for file in [jpeg_file(&photo(32, 32), &[]), png_file(&photo(32, 32), &[])] {
    for length in [0, 1, 2, 8, 30, file.len() / 2, file.len() - 1] {
      assert_eq!(FORMATS.map(|format| encode(&file[..length], format, 70.0)), [Err(Damaged), Err(Damaged)], "{length}");
    }
  }
}

#[test]
fn odd_shapes_keep_their_size() {
  for (width, height) in [(1, 1), (1, 700), (700, 1), (3, 333), (33, 35)] {
    let mut random = Random(3);
    let source = paint(width, height, |_, _| [100 + random.below(60) as u8, 100, 100]);
    for (format, file) in FORMATS.map(|format| (format, jpeg_file(&source, &[]))) {
      let bytes = encode(&file, format, 30.0).unwrap().unwrap_or(file);
      assert_eq!(pixels(&bytes, &source).area(), width * height);
    }
  }
}

#[test]
fn mutated_files_never_panic_or_grow() {
  let (tiff, profile) = (exif::with_orientation(6), profile(b"RGB ", 2.4));
  let segments = [(APP1, &*[EXIF, &tiff].concat()), (APP2, &*[ICC, &[1, 1], &profile].concat())];
  let files = [jpeg_file(&photo(17, 16), &segments), png_file(&fading(&photo(6, 5)), &[(b"eXIf", &tiff)])];
  let (mut random, mut damaged) = (Random(7), 0);
  for round in 0..400 {
    let mut file = files[round % 2].clone();
    for _ in 0..=random.below(3) {
      let at = random.below(file.len());
      file[at] = [0, 255, random.below(256) as u8][random.below(3)];
    }
    match encode(&file, FORMATS[round / 2 % 2], DEFAULT_FLOOR) {
      Ok(bytes) => assert!(bytes.is_none_or(|bytes| bytes.len() < file.len())),
      Err(Damaged) => damaged += 1,
    }
  }
  assert!((100..400).contains(&damaged));
}
