//! Cutting fonts, on small ones that are made here.

use skrifa::GlyphId;
use skrifa::raw::tables::glyf::Glyph;
use skrifa::raw::tables::gsub::{LigatureSubst, MultipleSubst, SubstitutionSubtables};

use super::*;
use super::{sample::Sample, words::words};

const KERNING: [u16; 15] = [0, 1, 0, 26, 1, 2, 12, 1, 0, 1, 2, 10, 1, 4, 20];

fn text() -> Sample {
  Sample::new("Aaþ†")
}

fn icons() -> Sample {
  let names = [("home_work", '\u{e001}'), ("home", '\u{e000}'), ("more", '\u{e002}'), ("room", '\u{e003}')];
  Sample::new("_ehkmorw\u{e000}\u{e001}\u{e002}\u{e003}").with_ligatures(&names)
}

fn read(bytes: &[u8]) -> Font {
  Font::read(bytes).unwrap().unwrap()
}

fn cut(sample: &Sample, characters: &str, names: &[&str]) -> Option<Font> {
  let cut =
    read(&sample.ttf()).cut(&characters.chars().collect(), &names.iter().map(|name| name.to_string()).collect())?;
  Some(read(&cut))
}

fn characters(font: &Font) -> String {
  font.characters().iter().collect()
}

fn table<'a>(font: &'a Font, tag: &[u8; 4]) -> Option<&'a [u8]> {
  Some(FontRef::new(&font.sfnt).unwrap().data_for_tag(Tag::new(tag))?.as_bytes())
}

#[test]
fn reads_each_container() {
  for bytes in [text().ttf(), text().woff(), woff2::pack(&text().ttf()).unwrap()] {
    assert_eq!(characters(&read(&bytes)), "Aaþ†");
    assert!(Font::read(&bytes[..bytes.len() - 8]).is_err());
  }
}

#[test]
fn tells_other_kinds_from_damage() {
  let eot = [&[36][..], &[0; 33], b"LP"].concat();
  for bytes in [&eot[..], b"ttcf\0\x01\0\0", b"wOF2ttcf", b"\n<svg><defs><font/></defs></svg>"] {
    assert!(matches!(Font::read(bytes), Ok(None)));
  }
  for bytes in [&b""[..], b"wOF2", b"<!doctype html>Not found"] {
    assert!(Font::read(bytes).is_err());
  }
}

#[test]
fn refuses_a_table_of_gigabytes() {
  let mut woff = text().woff();
  woff[44 + 12] = 0xff;
  assert!(Font::read(&woff).is_err());
}

#[test]
fn cuts_glyphs_and_keeps_metrics_and_hints() {
  let sample = text().with(b"prep", [0xb001]).with(b"FFTM", [1]);
  let (whole, cut) = (read(&sample.ttf()), cut(&sample, "†猫", &[]).unwrap());
  assert_eq!(characters(&cut), "Aa†");
  assert_eq!(table(&cut, b"hmtx").unwrap(), words([500, 0, 501, 0, 502, 0, 504, 0]));
  assert_eq!(table(&cut, b"hhea").unwrap()[..34], table(&whole, b"hhea").unwrap()[..34]);
  assert_eq!(table(&cut, b"head").unwrap()[36..44], table(&whole, b"head").unwrap()[36..44]);
  assert_eq!((table(&cut, b"prep"), table(&cut, b"FFTM")), (table(&whole, b"prep"), None));
  let font = FontRef::new(&cut.sfnt).unwrap();
  let glyph = font.loca(None).unwrap().get(GlyphId::new(1), &font.glyf().unwrap()).unwrap().into_glyph();
  assert!(matches!(glyph, Some(Glyph::Simple(glyph)) if glyph.instructions() == [0xb0, 0]));
}

#[test]
fn outlines_of_every_size_come_back_and_the_bytes_repeat() {
  let ascii: String = ('!'..='@').collect();
  let bytes = || read(&Sample::new(&ascii).ttf()).cut(&BTreeSet::new(), &BTreeSet::new()).unwrap();
  assert_eq!(characters(&read(&bytes())), ascii);
  assert_eq!(bytes(), bytes());
}

#[test]
fn keeps_what_an_autohinter_measures() {
  assert_eq!(characters(&cut(&Sample::new("жоя"), "ж", &[]).unwrap()), "жо");
}

#[test]
fn a_text_font_keeps_its_ligatures_with_their_characters() {
  let sample = Sample::new("fiþ\u{e000}").with_ligatures(&[("ffi", '\u{e000}')]);
  assert!(read(&sample.ttf()).icon_names().is_empty());
  assert_eq!(characters(&cut(&sample, "", &[]).unwrap()), "fi\u{e000}");
}

#[test]
fn renumbers_old_kerning() {
  let cut = cut(&text().with(b"kern", KERNING), "†", &[]).unwrap();
  assert_eq!(table(&cut, b"kern").unwrap(), words([0, 1, 0, 26, 1, 2, 12, 1, 0, 1, 2, 10, 1, 3, 20]));
}

#[test]
fn keeps_icons_by_name_and_by_character() {
  assert_eq!(read(&icons().ttf()).icon_names(), ["home", "home_work", "more", "room"]);
  assert_eq!(characters(&cut(&icons(), "\u{e003}", &["more"]).unwrap()), "_ehkmorw\u{e002}\u{e003}");
  assert_eq!(characters(&cut(&icons(), "home", &[]).unwrap()), "_ehkmorw");
}

#[test]
fn unforeseen_names_lead_to_glyph_0() {
  let cut = cut(&icons(), "", &["home"]).unwrap();
  let font = FontRef::new(&cut.sfnt).unwrap();
  let lookups = font.gsub().unwrap().lookup_list().unwrap().lookups();
  let subtables = |index| lookups.get(index).unwrap().subtables().unwrap();
  let (SubstitutionSubtables::Ligature(names), SubstitutionSubtables::Multiple(letters)) = (subtables(0), subtables(1))
  else {
    panic!("other lookups")
  };
  let picture = |subtable| {
    let Ok(LigatureSubst::Format1(subtable)) = subtable else { panic!("another format") };
    subtable.ligature_sets().get(0).unwrap().ligatures().get(0).unwrap().ligature_glyph().into()
  };
  assert_eq!(names.iter().map(picture).collect::<Vec<GlyphId>>(), [GlyphId::NOTDEF, cut.glyphs[&'\u{e000}']]);
  let Ok(MultipleSubst::Format1(letters)) = letters.get(0) else { panic!("another format") };
  let sequence = letters.sequences().get(0).unwrap().substitute_glyph_ids();
  assert_eq!(sequence.iter().map(|glyph| glyph.get().to_u16()).collect::<Vec<_>>(), [1, 0]);
  assert_eq!(font.hmtx().unwrap().advance(GlyphId::NOTDEF), Some(0));
}

#[test]
fn leaves_whole_what_it_cannot_cut() {
  let refused = [
    text().with(b"morx", [2, 0]),
    text().with(b"SVG ", [0, 0]),
    text().with(b"kern", [1, 0, 0, 1]),
    text().with(b"GPOS", [1]),
    text().with_word(b"OS/2", 8, 0x100),
    text().with_word(b"cmap", 6, 0),
    Sample::new("†"),
  ];
  for (index, sample) in refused.iter().enumerate() {
    assert!(cut(sample, "a", &[]).is_none(), "{index}");
  }
}

#[test]
fn no_damage_makes_it_panic() {
  let sample = icons().with(b"kern", KERNING);
  let files = [sample.ttf(), sample.woff(), woff2::pack(&sample.ttf()).unwrap()];
  let mut state = 1u64;
  let mut random = |below: usize| {
    state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
    (state >> 33) as usize % below
  };
  let (mut damaged, mut sound) = (0, 0);
  for round in 0..240 {
    let mut bytes = files[round % 3].clone();
    for _ in 0..=random(6) {
      let at = random(bytes.len());
      bytes[at] = [0, 0xff, random(256) as u8][random(3)];
    }
    match Font::read(&bytes).map(|font| font?.cut(&BTreeSet::new(), &["home".into()].into())) {
      Err(Damaged) => damaged += 1,
      Ok(Some(cut)) => {
        assert!(!read(&cut).characters().is_empty());
        sound += 1;
      }
      Ok(None) => {}
    }
  }
  assert!(damaged > 0 && sound > 0);
}
