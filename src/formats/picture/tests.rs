use tiny_skia::Pixmap;

use super::axis::Scale;
use super::*;
use crate::sky::{Direction, Frame, Nside, SkyMap};

fn colour_at(picture: &Pixmap, [x, y]: [f32; 2]) -> [u8; 3] {
    let pixel = picture.pixel(x as u32, y as u32).unwrap();
    [pixel.red(), pixel.green(), pixel.blue()]
}

fn equatorial(right_ascension: f64, declination: f64) -> Direction {
    Direction::from_degrees(Frame::Equatorial, right_ascension, declination)
}

#[test]
fn projection_matches_snyders_table_with_east_to_the_left() {
    // Table 42 of Map Projections: A Working Manual, for the meridian 90° from the centre.
    for (latitude, x, y) in
        [(0.0, 1.0, 0.0), (30.0, 0.91477, 0.40397), (60.0, 0.64712, 0.76239), (90.0, 0.0, 1.0)]
    {
        let found = mollweide::project(90_f64.to_radians(), f64::to_radians(latitude));
        assert!((found[0] + x / 2.0).abs() < 1e-5 && (found[1] - y).abs() < 1e-5, "{latitude}: {found:?}");
    }
}

#[test]
fn a_source_shows_where_its_direction_falls() {
    let nside = Nside::new(8).unwrap();
    for (right_ascension, declination) in [(70.0, 40.0), (250.0, -20.0), (160.0, -50.0)] {
        let lit = nside.pixel_at(equatorial(right_ascension, declination));
        let map = SkyMap::from_fn(nside, |pixel| f64::from(pixel == lit));
        let picture = Pixmap::decode_png(&SkyPicture::new(&map, "Source").to_png().unwrap()).unwrap();
        let [x, y] = SkyPicture::position(nside.centre(lit));
        let middle = picture.width() as f32 / 2.0;
        assert_eq!(x < middle, right_ascension < 180.0);
        // The two ends of viridis.
        assert!(colour_at(&picture, [x, y])[1] > 220);
        assert!(colour_at(&picture, [2.0 * middle - x, y])[1] < 90);
    }
}

#[test]
fn a_signed_map_is_white_at_zero_and_grey_without_a_value() {
    let nside = Nside::new(1).unwrap();
    let map = SkyMap::from_fn(nside, |pixel| [3e-48, -1e-48, 0.0, f64::NAN][pixel % 4]);
    let picture = Pixmap::decode_png(&SkyPicture::new(&map, "").to_png().unwrap()).unwrap();
    let [positive, negative, zero, none] =
        [55.0, 145.0, 235.0, 325.0].map(|ra| colour_at(&picture, SkyPicture::position(equatorial(ra, 45.0))));
    assert!(positive[0] > 2 * positive[2] && negative[2] > negative[0]);
    assert!(zero.iter().all(|&part| part > 235));
    assert_eq!(none, [150; 3]);
}

#[test]
fn ticks_are_round_and_share_a_power_of_ten() {
    let labels = |scale: Scale| {
        let ticks = scale.ticks(8);
        (ticks.labelled.into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" "), ticks.exponent)
    };
    assert_eq!(labels(Scale::linear(-2.3e-48, 2.3e-48)), ("−2 −1 0 1 2".to_owned(), -48));
    assert_eq!(labels(Scale::linear(0.1, 0.45)).0, "0.10 0.15 0.20 0.25 0.30 0.35 0.40 0.45");
    let log = |low, high| labels(Axis::log("").range(low, high).scale([].into_iter()).unwrap()).0;
    assert_eq!(log(20.0, 1726.0), "20 50 100 200 500 1000");
    assert_eq!(log(1e-9, 1e-6), "10⁻⁹ 10⁻⁸ 10⁻⁷ 10⁻⁶");
    assert_eq!(
        [-1.26e-9, 0.0432, 9.996e5].map(|value| scientific(value, 2)),
        ["−1.3 × 10⁻⁹", "0.043", "1.0 × 10⁶"]
    );
}

#[test]
fn a_plot_puts_a_point_at_its_coordinates() {
    let plot = |point| {
        let axes = (Axis::log("x").range(1.0, 100.0), Axis::linear("y").range(0.0, 4.0));
        let png = Plot::new("", axes.0, axes.1).with(Series::points([point])).to_png().unwrap();
        let picture = Pixmap::decode_png(&png).unwrap();
        let at = picture.pixels().iter().position(|pixel| (pixel.red(), pixel.blue()) == (0, 178)).unwrap();
        [at as u32 % picture.width(), at as u32 / picture.width()].map(f64::from)
    };
    let [a, b, c] = [[2.0, 1.0], [10.0, 2.0], [50.0, 3.0]].map(plot);
    assert!(b[0] - a[0] > 300.0 && a[1] - b[1] > 100.0);
    assert!((0..2).all(|axis| (a[axis] + c[axis] - 2.0 * b[axis]).abs() <= 4.0));
}

#[test]
fn awkward_values_and_text_still_give_a_picture() {
    let text = "\u{0}🌌 very long ".repeat(100);
    for value in [0.0, -1.0, 1e-320, 1e-48, 1e300, f64::NAN, f64::INFINITY] {
        let map = SkyMap::from_fn(Nside::new(1).unwrap(), |_| value);
        let sky =
            SkyPicture::new(&map, &text).unit(&text).mark(equatorial(180.0, 90.0), &text).simulated(true);
        assert!(Pixmap::decode_png(&sky.to_png().unwrap()).is_ok());
        let plot = Plot::new(&text, Axis::log(&text), Axis::linear(""))
            .with(Series::line([[value, value], [1.0, value]]).dashed().label(&text))
            .with(Series::error_bars([[1.0, value, value]]))
            .with(Series::upper_limits([[value, value]]))
            .with(Series::band([[1.0, -value, value], [2.0, value, value]]));
        assert!(Pixmap::decode_png(&plot.to_png().unwrap()).is_ok(), "{value}");
    }
    assert!(Plot::new("", Axis::log("").range(0.0, 1.0), Axis::linear("")).to_png().is_err());
}
