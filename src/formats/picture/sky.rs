//! A labelled picture of the whole sky.

use std::f64::consts::{PI, TAU};
use std::sync::OnceLock;

use tiny_skia::{PathBuilder, Rect};

use super::axis::Scale;
use super::canvas::{
    Align, Canvas, Colour, Heading, INK, MARGIN, MUTED, Point, WHITE, WIDTH, circle, faded, polyline,
    rectangle,
};
use super::mollweide;
use super::text::{Line, power_of_ten};
use crate::Result;
use crate::error::ensure_setting;
use crate::sky::{Direction, Nside, SkyMap};

/// The ellipse's centre and half axes, in pixels.
const CENTRE: [usize; 2] = [WIDTH as usize / 2, 440];
const RADII: [usize; 2] = [620, 310];
/// The colour bar's left, top, right and bottom.
const BAR: [usize; 4] = [340, 790, 1060, 816];
const NO_VALUE: Colour = [150, 150, 150, 255];

/// A Mollweide picture of a map, with right ascension 0 at the centre and east to the left.
///
/// A map with negative values gets diverging colours centred on zero. Values that are not finite are grey.
#[derive(Clone, Debug)]
#[must_use]
pub struct SkyPicture<'a> {
    map: &'a SkyMap,
    heading: Heading,
    unit: String,
    range: Option<[f64; 2]>,
    marks: Vec<(Direction, String)>,
}

impl<'a> SkyPicture<'a> {
    /// A picture of `map`.
    pub fn new(map: &'a SkyMap, title: impl Into<String>) -> Self {
        let heading = Heading { title: title.into(), ..Heading::default() };
        Self { map, heading, unit: String::new(), range: None, marks: Vec::new() }
    }

    /// A line under the title.
    pub fn subtitle(mut self, subtitle: impl Into<String>) -> Self {
        self.heading.subtitle = subtitle.into();
        self
    }

    /// Whether to label the picture as simulated.
    pub fn simulated(mut self, simulated: bool) -> Self {
        self.heading.simulated = simulated;
        self
    }

    /// What the colour bar measures, such as `strain² Hz⁻¹ sr⁻¹` or `SNR`.
    pub fn unit(mut self, unit: impl Into<String>) -> Self {
        self.unit = unit.into();
        self
    }

    /// Colours the picture as if these were its least and greatest values, so that several can share a scale.
    pub fn range(mut self, low: f64, high: f64) -> Self {
        self.range = Some([low, high]);
        self
    }

    /// Rings a direction. The label may be empty.
    pub fn mark(mut self, direction: Direction, label: impl Into<String>) -> Self {
        self.marks.push((direction, label.into()));
        self
    }

    /// Where a direction falls in any such picture, in pixels from the left and from the top.
    pub fn position(direction: Direction) -> [f32; 2] {
        let (right_ascension, declination) = direction.to_radians();
        place(if right_ascension > PI { right_ascension - TAU } else { right_ascension }, declination)
    }

    /// The PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        if let Some([low, high]) = self.range {
            ensure_setting!(
                low <= high && (high - low).is_finite(),
                "{low} to {high} is not a range of colours"
            );
        }
        let colours = Colours::new(self.range.as_ref().map_or(self.map.values(), |range| range));
        let mut canvas = Canvas::new(&self.heading);
        for (y, (left, pixels)) in (CENTRE[1] - RADII[1]..).zip(rows(self.map.nside())) {
            let row = &mut canvas.row(y)[*left..];
            let mut start = 0;
            for run in pixels.chunk_by(|a, b| a == b) {
                row[start..start + run.len()].fill(colours.of(self.map[run[0] as usize]));
                start += run.len();
            }
        }
        let inks = if colours.diverging { [INK, WHITE] } else { [WHITE, INK] };
        draw_graticule(&mut canvas, inks);
        for (direction, label) in &self.marks {
            draw_mark(&mut canvas, Self::position(*direction), label, inks);
        }
        colours.draw_bar(&mut canvas, &self.unit);
        canvas.into_png()
    }
}

fn place(longitude: f64, latitude: f64) -> Point {
    let [x, y] = mollweide::project(longitude, latitude);
    [(CENTRE[0] as f64 + x * RADII[0] as f64) as f32, (CENTRE[1] as f64 - y * RADII[1] as f64) as f32]
}

/// Where a row of the ellipse starts on the page, and the sky's pixel at each step along it.
type Row = (usize, Vec<u32>);

/// The rows from the top down. They take longer than a picture, so each resolution's are kept.
fn rows(nside: Nside) -> &'static [Row] {
    static ROWS: [OnceLock<Vec<Row>>; 16] = [const { OnceLock::new() }; 16];
    let row = |from_top: usize| {
        let (latitude, half) = mollweide::parallel_at(1.0 - (from_top as f64 + 0.5) / RADII[1] as f64);
        let half = half * RADII[0] as f64;
        let steps = half.round() as usize;
        let pixel_at = |step: usize| {
            let longitude = PI * (steps as f64 - step as f64 - 0.5) / half;
            nside.pixel_at(Direction::from_radians(longitude, latitude)) as u32
        };
        // A pixel meets a parallel in one stretch, so a short one with equal ends needs no more look-ups.
        let mut pixels = vec![pixel_at(0)];
        while pixels.len() < 2 * steps {
            let (start, end) = (pixels.len(), (pixels.len() + 3).min(2 * steps - 1));
            let last = pixel_at(end);
            let same = last == pixels[start - 1];
            pixels.extend((start..end).map(|step| if same { last } else { pixel_at(step) }).chain([last]));
        }
        (CENTRE[0] - steps, pixels)
    };
    ROWS[nside.get().ilog2() as usize].get_or_init(|| (0..2 * RADII[1]).map(row).collect())
}

fn draw_graticule(canvas: &mut Canvas, inks: [Colour; 2]) {
    let ([x, y], [wide, high]) = (CENTRE.map(|at| at as f32), RADII.map(|radius| radius as f32));
    // Opposite meridians make an ellipse together.
    let ellipse =
        |half: f32| PathBuilder::from_oval(Rect::from_xywh(x - half, y - high, 2.0 * half, 2.0 * high)?);
    let faint = faded(inks[0], 80);
    canvas.stroke(polyline([[x, y - high], [x, y + high]]), faint, 1.0);
    for hours in [3.0, 6.0, 9.0] {
        canvas.stroke(ellipse(wide * hours / 12.0), faint, 1.0);
    }
    for (degrees, label) in [(60.0, "+60°"), (30.0, "+30°"), (0.0, "0°"), (-30.0, "−30°"), (-60.0, "−60°")]
    {
        let [east, west] = [PI, -PI].map(|longitude| place(longitude, f64::to_radians(degrees)));
        canvas.stroke(polyline([east, west]), faint, 1.0);
        let at = [east[0] - 10.0, east[1] - degrees as f32 / 6.0];
        canvas.text(&Line::new(label, 19.0), at, Align::RIGHT, INK);
    }
    canvas.stroke(ellipse(wide), INK, 2.0);
    for hours in [-9_i32, -6, -3, 0, 3, 6, 9] {
        let label = Line::new(&format!("{}h", hours.rem_euclid(24)), 18.0);
        canvas.rimmed_text(&label, [x - wide * hours as f32 / 12.0 + 6.0, y + 15.0], Align::LEFT, inks);
    }
    for (line, text) in ["Equatorial,", "east to the left"].into_iter().enumerate() {
        canvas.text(
            &Line::new(text, 17.0),
            [MARGIN, BAR[1] as f32 + 4.0 + 23.0 * line as f32],
            Align::LEFT,
            MUTED,
        );
    }
}

fn draw_mark(canvas: &mut Canvas, [x, y]: Point, label: &str, inks: [Colour; 2]) {
    canvas.stroke(circle([x, y], 15.0), WHITE, 5.0);
    canvas.stroke(circle([x, y], 15.0), INK, 2.0);
    // The label points inward, so it stays on the page.
    let (side, align) = if x > CENTRE[0] as f32 { (-1.0, Align::RIGHT) } else { (1.0, Align::LEFT) };
    canvas.rimmed_text(&Line::fitted(label, 20.0, 500.0), [x + 22.0 * side, y - 12.0], align, inks);
}

struct Colours {
    scale: Scale,
    diverging: bool,
    table: [Colour; 255],
}

impl Colours {
    fn new(values: &[f64]) -> Self {
        let finite = values.iter().copied().filter(|value| value.is_finite());
        let (low, high) =
            (finite.clone().reduce(f64::min).unwrap_or(0.0), finite.reduce(f64::max).unwrap_or(0.0));
        // Rounding leaves specks below zero in a map that is not signed.
        let diverging = low < -1e-9 * high.abs();
        let scale = if diverging {
            Scale::linear(low.min(-high), high.max(-low))
        } else if high - low > 1e-6 * high {
            Scale::linear(low.max(0.0), high)
        } else {
            Scale::linear(0.0, if high > 0.0 { 2.0 * high } else { 1.0 })
        };
        let table = std::array::from_fn(|step| {
            let share = step as f64 / 254.0;
            let colour = if diverging {
                colorous::RED_BLUE.eval_continuous(1.0 - share)
            } else {
                colorous::VIRIDIS.eval_continuous(share)
            };
            [colour.r, colour.g, colour.b, 255]
        });
        Self { scale, diverging, table }
    }

    fn of(&self, value: f64) -> Colour {
        if value.is_finite() { self.at_share(self.scale.share(value)) } else { NO_VALUE }
    }

    fn at_share(&self, share: f64) -> Colour {
        self.table[(share.clamp(0.0, 1.0) * 254.0 + 0.5) as usize]
    }

    fn draw_bar(&self, canvas: &mut Canvas, unit: &str) {
        let [left, top, right, bottom] = BAR;
        let strip: Vec<Colour> = (0..right - left)
            .map(|step| self.at_share((step as f64 + 0.5) / (right - left) as f64))
            .collect();
        (top..bottom).for_each(|y| canvas.row(y)[left..right].copy_from_slice(&strip));
        let [left, top, right, bottom] = BAR.map(|edge| edge as f32);
        canvas.stroke(rectangle([left, top], [right, bottom]), INK, 2.0);
        let ticks = self.scale.ticks(8);
        for (value, label) in &ticks.labelled {
            let x = (left + self.scale.share(*value) as f32 * (right - left)).round();
            canvas.stroke(polyline([[x, bottom], [x, bottom + 8.0]]), INK, 2.0);
            canvas.text(&Line::new(label, 20.0), [x, bottom + 25.0], Align::CENTRE, INK);
        }
        let label = match ticks.exponent {
            0 => unit.to_owned(),
            exponent => format!("× {} {unit}", power_of_ten(exponent)),
        };
        let label = Line::fitted(&label, 22.0, WIDTH as f32 - 2.0 * MARGIN);
        canvas.text(&label, [CENTRE[0] as f32, bottom + 66.0], Align::CENTRE, INK);
    }
}
