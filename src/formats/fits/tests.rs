use std::io::Write;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::*;
use crate::formats::inputs::samples::sample;
use crate::sky::{Direction, Frame, Nside, SkyMap};

fn ramp(side: u32) -> SkyMap {
    SkyMap::from_fn(Nside::new(side).unwrap(), |pixel| 1e-48 * (pixel + 1) as f64)
}

fn file_of(map: &SkyMap) -> Vec<u8> {
    MapTable::new().column("CLEAN", "Hz-1 sr-1", map).to_bytes().unwrap()
}

/// The file with the card of `keyword` replaced.
fn with_card(mut file: Vec<u8>, keyword: &str, card: &str) -> Vec<u8> {
    let start = format!("{keyword:8}=");
    let old = file[BLOCK..].chunks_mut(80).find(|old| old.starts_with(start.as_bytes())).unwrap();
    old.copy_from_slice(format!("{card:80}").as_bytes());
    file
}

fn gzipped(file: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(file).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn maps_and_any_text_come_back() {
    let job = " name = \"O'Brien & Ω 🌌\"\n\tpath = 'C:\\new' / END ".repeat(40);
    let (first, second) = (ramp(2), SkyMap::from_fn(ramp(2).nside(), |pixel| 1.0 / pixel as f64));
    let table = MapTable::new().column("CLEAN", "sr-1", &first).column("SNR", "", &second);
    let file = table.simulated(true).card("ALPHA", 2.0 / 3.0, "α").job(&job).to_bytes().unwrap();
    for file in [gzipped(&file), file] {
        let read = read_sky_map(&file, None).unwrap();
        assert_eq!((&read.map, read.unit.as_deref(), read.simulated), (&first, Some("sr-1"), true));
        assert_eq!(read.job.unwrap(), job);
        let read = read_sky_map(&file, Some("snr")).unwrap();
        assert_eq!((read.unseen, read.map[0], read.map[4]), (1, 0.0, 0.25));
    }
}

#[test]
fn a_galactic_source_keeps_its_place_and_power() {
    let nside = Nside::new(8).unwrap();
    let lit = nside.pixel_at(Direction::from_degrees(Frame::Equatorial, 40.0, 25.0));
    let file = file_of(&SkyMap::from_fn(nside, |pixel| f64::from(pixel == lit)));
    let map = read_sky_map(&with_card(file, "COORDSYS", "COORDSYS= 'GALACTIC'"), None).unwrap().map;
    let (longitude, latitude) = nside.centre(lit).to_degrees(Frame::Equatorial);
    assert!(map.at(Direction::from_degrees(Frame::Galactic, longitude, latitude)) > 0.2);
    assert!((map.values().iter().sum::<f64>() - 1.0).abs() < 0.03);
}

#[test]
fn other_programs_spellings_mean_the_same() {
    let read = |keyword, card| read_sky_map(&with_card(file_of(&ramp(2)), keyword, card), None).unwrap();
    assert_eq!(read("COORDSYS", "COORDSYS= 'GAL'").frame, Some(Frame::Galactic));
    assert_eq!(read("COORDSYS", "COORDSYS= 'CEL'").frame, Some(Frame::Equatorial));
    assert_eq!(read("COORDSYS", "COORD   = 'G'").frame, Some(Frame::Galactic));
    assert_eq!(read("NSIDE", "NSIDE   = '2'").map, ramp(2));
    // The rows are still implicit, so the first column is no list of pixels.
    assert_eq!(read("OBJECT", "OBJECT  = 'PARTIAL'").map, ramp(2));
}

#[test]
fn an_integer_that_stands_for_no_value_is_unseen_before_it_is_scaled() {
    let stored = SkyMap::from_fn(Nside::new(1).unwrap(), |pixel| f64::from_bits(pixel as u64));
    let table = MapTable::new().column("A", "", &stored).card("TNULL1", 7, "").card("TZERO1", 2, "");
    let read = read_sky_map(&with_card(table.to_bytes().unwrap(), "TFORM1", "TFORM1  = 'K'"), None).unwrap();
    assert_eq!((read.unseen, read.map[5], read.map[7]), (1, 7.0, 0.0));
}

#[test]
fn broken_headers_name_their_cause() {
    for (keyword, card, cause) in [
        ("ORDERING", "", "no ORDERING"),
        ("ORDERING", "ORDERING= 'SPIRAL'", "RING, NESTED or NUNIQ"),
        ("COORDSYS", "COORDSYS= 'SUPERGAL'", "--sky-frame"),
        ("INDXSCHM", "INDXSCHM= 'SPARSE'", "IMPLICIT or EXPLICIT"),
        ("NSIDE", "NSIDE   = 8192", "limit of 4096"),
        ("NSIDE", "NSIDE   = 4", "has 48 values"),
        ("NAXIS2", "NAXIS2  = 9000000000000000000", "past the limit"),
        ("TFORM1", "TFORM1  = '(3)'", "TFORM1"),
        ("TFORM1", "TFORM1  = 'E'", "NAXIS1 says 8"),
    ] {
        let error = read_sky_map(&with_card(file_of(&ramp(2)), keyword, card), None).unwrap_err();
        assert!(error.to_string().contains(cause), "{card}: {error}");
    }
    let cut = read_sky_map(&file_of(&ramp(2))[..2 * BLOCK + 100].to_vec(), None).unwrap_err();
    assert!(cut.to_string().contains("cut short"), "{cut}");
}

#[test]
fn tables_that_cannot_be_written_are_refused() {
    let (coarse, fine) = (ramp(1), ramp(2));
    let table = || MapTable::new().column("A", "", &coarse);
    for table in [
        MapTable::new(),
        table().column("B", "", &fine),
        table().card("NSIDE", 4, ""),
        table().card("é", 4, ""),
    ] {
        assert!(table.to_bytes().is_err());
    }
}

#[test]
fn corrupt_files_are_errors_or_finite_maps() {
    let map = ramp(1);
    let clean = MapTable::new().column("A", "", &map).job(&"long ".repeat(40)).to_bytes().unwrap();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut below = |end: usize| random.next_u32() as usize % end;
    let mut refused = 0;
    for round in 0..4000 {
        let mut file = if round % 8 == 0 { gzipped(&clean) } else { clean.clone() };
        for _ in 0..=below(6) {
            // Mostly in the table's values, where a change is not just a comment.
            let at = if below(4) == 0 {
                below(file.len())
            } else {
                (BLOCK + 80 * below(28) + 8 + below(23)) % file.len()
            };
            file[at] = if below(3) == 0 { below(256) as u8 } else { b"0199-'(&PEX. "[below(13)] };
        }
        if below(10) == 0 {
            file.truncate(below(file.len()));
        }
        match read_sky_map(&file, None) {
            Ok(read) => assert!(read.map.values().iter().all(|value| value.is_finite())),
            Err(_) => refused += 1,
        }
    }
    assert!((1000..3900).contains(&refused), "{refused}");
}

#[test]
fn healpys_nested_galactic_map_comes_back_equatorial() {
    // healpy.write_map of x + 2y + 3z on equatorial axes: nside 16, f32, rows of 1024, to two decimals.
    let read = read_sky_map(&sample("sky_healpy_galactic.fits.gz"), None).unwrap();
    assert_eq!((read.order, read.frame), (PixelOrder::Nested, Some(Frame::Galactic)));
    for (direction, value) in read.map.nside().centres().zip(read.map.values()) {
        // A pixel is 0.064 rad wide and the steepest slope is 3.7; this allows a quarter of their product.
        assert!((value - direction.vector().dot(&nalgebra::Vector3::new(1.0, 2.0, 3.0))).abs() < 0.06);
    }
}

#[test]
fn healpys_partial_map_is_zero_elsewhere_and_says_so() {
    let read = read_sky_map(&sample("sky_healpy_partial.fits.gz"), None).unwrap();
    assert_eq!((read.map[3], read.map[140], read.map.values().iter().sum()), (1.5, 2.5, 4.0));
    assert!(read.warnings()[0].contains("COORDSYS") && read.warnings()[1].starts_with("190 pixels"));
}

#[test]
fn a_stated_frame_fills_a_gap_and_never_overrules_the_header() {
    let read = |card, frame| read_sky_map_in(&with_card(file_of(&ramp(2)), "COORDSYS", card), None, frame);
    let ecliptic = read("COORDSYS= 'E'", None).unwrap().map;
    assert!(ecliptic != ramp(2) && ecliptic == read("", Some(Frame::Ecliptic)).unwrap().map);
    assert!(read("COORDSYS= 'E'", Some(Frame::Galactic)).unwrap_err().to_string().contains("two readings"));
}

#[test]
fn a_column_that_counts_the_rows_is_no_map_whatever_it_is_called() {
    let (values, counter) = (ramp(2), SkyMap::from_fn(ramp(2).nside(), |pixel| pixel as f64));
    let file = MapTable::new().column("N", "", &counter).column("T", "", &values).to_bytes().unwrap();
    let read = read_sky_map(&file, None).unwrap();
    assert!(read.map == values && read.warnings() == ["reading the column T; N numbers the pixels"]);
    assert_eq!(["1", "2"].map(|column| read_sky_map(&file, Some(column)).unwrap().map), [counter, values]);
}

#[test]
fn ligo_skymaps_multi_order_map_keeps_its_densities() {
    // The first base pixel as four of density 2, 4, 6 and 8, and the other eleven whole, of density 1.
    let read = read_sky_map(&sample("sky_multi_order.fits.gz"), None).unwrap();
    let nside = Nside::new(2).unwrap();
    let nested: Vec<f64> = (0..48).map(|pixel| read.map[nside.ring_from_nested(pixel)]).collect();
    assert_eq!((read.map.nside(), read.multi_order, read.warnings().len()), (nside, true, 0));
    assert!(nested[..4] == [2.0, 4.0, 6.0, 8.0] && nested[4..] == [1.0; 44], "{nested:?}");
}

#[test]
fn a_long_text_is_written_as_the_library_would_write_it() {
    use fitsio_pure::header::{Card, serialize_header};

    let map = ramp(1);
    for length in (260..410).chain([5000]) {
        let text: String = ('a'..='z').cycle().take(length).collect();
        let mut card = Card::new("LONG", fitsio_pure::value::Value::String(text.clone())).unwrap();
        card.comment = Some("a comment".into());
        let expected = serialize_header(&[card]).unwrap();
        let file = MapTable::new()
            .column("A", "", &map)
            .card("LONG", text.as_str(), "a comment")
            .to_bytes()
            .unwrap();
        let start = file.chunks(CARD).position(|card| card.starts_with(b"LONG    =")).unwrap();
        assert!(file[CARD * start..].starts_with(expected.trim_ascii_end()), "{length}");
    }
}
