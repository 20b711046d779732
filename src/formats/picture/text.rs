//! Text as outlines, and numbers as a journal prints them.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, OutlineCurve, Point};
use tiny_skia::{Path, PathBuilder};

const PLAIN: &str = "0123456789−+";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
/// The size of an exponent and the height of its baseline, in ems.
const EXPONENT: (f32, f32) = (0.72, 0.38);

static FONT: LazyLock<FontRef<'static>> =
    LazyLock::new(|| FontRef::try_from_slice(dejavu::sans::regular()).expect("the built-in font is valid"));

/// `value` to `digits` significant digits, such as `−1.2 × 10⁻⁹`, or `0.043` where that is short.
pub fn scientific(value: f64, digits: usize) -> String {
    let decimals = digits.saturating_sub(1);
    let spelled = format!("{value:.decimals$e}");
    let Some((mantissa, Ok(exponent))) = spelled.split_once('e').map(|(m, e)| (m, e.parse::<i32>())) else {
        return with_minus(&spelled);
    };
    if (-2..4).contains(&exponent) {
        with_minus(&format!("{value:.*}", (decimals as i32 - exponent).max(0) as usize))
    } else {
        format!("{} × {}", with_minus(mantissa), power_of_ten(exponent))
    }
}

pub(super) fn power_of_ten(exponent: i32) -> String {
    let raised = with_minus(&exponent.to_string());
    "10".chars().chain(raised.chars().filter_map(|letter| translate(letter, PLAIN, RAISED))).collect()
}

pub(super) fn with_minus(number: &str) -> String {
    number.replace('-', "−")
}

fn translate(letter: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find(|pair| pair.0 == letter).map(|pair| pair.1)
}

/// One line of text, with the start of its baseline at the origin.
pub(super) struct Line {
    pub(super) outline: Option<Path>,
    pub(super) width: f32,
    pub(super) size: f32,
}

impl Line {
    /// Sets `text` with an em of `size` pixels.
    pub(super) fn new(text: &str, size: f32) -> Self {
        let unit = size / FONT.units_per_em().unwrap_or(2048.0);
        let (mut path, mut pen, mut previous) = (PathBuilder::new(), 0.0, None);
        for letter in text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }) {
            let (letter, scale, rise) = match translate(letter, RAISED, PLAIN) {
                Some(plain) => (plain, unit * EXPONENT.0, size * EXPONENT.1),
                None => (letter, unit, 0.0),
            };
            let glyph = FONT.glyph_id(letter);
            pen += previous.map_or(0.0, |previous| scale * FONT.kern_unscaled(previous, glyph));
            if let Some(outline) = FONT.outline(glyph) {
                trace(&outline.curves, |point| (pen + scale * point.x, -rise - scale * point.y), &mut path);
            }
            pen += scale * FONT.h_advance_unscaled(glyph);
            previous = Some(glyph);
        }
        Self { outline: path.finish(), width: pen, size }
    }

    /// Sets `text` in at most `room` pixels: a little smaller if that is enough, else cut short too.
    pub(super) fn fitted(text: &str, size: f32, room: f32) -> Self {
        const SMALLEST: f32 = 0.75;
        let mut letters: Vec<char> = text.chars().take(400).collect();
        loop {
            let text = String::from_iter(&letters);
            let line = Self::new(&text, size);
            let shrink = room / line.width;
            if shrink >= 1.0 || letters.len() < 3 {
                return line;
            } else if shrink >= SMALLEST {
                return Self::new(&text, size * shrink);
            }
            letters.truncate(((letters.len() as f32 * shrink / SMALLEST) as usize).min(letters.len() - 2));
            letters.push('…');
        }
    }
}

fn trace(curves: &[OutlineCurve], place: impl Fn(Point) -> (f32, f32), path: &mut PathBuilder) {
    let mut pen = None;
    for curve in curves {
        let (OutlineCurve::Line(from, to)
        | OutlineCurve::Quad(from, _, to)
        | OutlineCurve::Cubic(from, _, _, to)) = *curve;
        if pen != Some(from) {
            path.move_to(place(from).0, place(from).1);
        }
        let (x, y) = place(to);
        match *curve {
            OutlineCurve::Line(..) => path.line_to(x, y),
            OutlineCurve::Quad(_, a, _) => path.quad_to(place(a).0, place(a).1, x, y),
            OutlineCurve::Cubic(_, a, b, _) => {
                path.cubic_to(place(a).0, place(a).1, place(b).0, place(b).1, x, y)
            }
        }
        pen = Some(to);
    }
}
