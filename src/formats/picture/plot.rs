//! A plot with two axes and a legend.

use super::axis::{Axis, Ticks};
use super::canvas::{Align, Canvas, Colour, HEIGHT, Heading, INK, MARGIN, WIDTH, polyline, rectangle};
use super::series::{Frame, Series};
use super::text::{Line, power_of_ten};
use crate::Result;

const GRID: Colour = [228, 230, 234, 255];
const TICK_SIZE: f32 = 22.0;
const LABEL_SIZE: f32 = 25.0;
const RIGHT: f32 = WIDTH as f32 - MARGIN - 10.0;
const BOTTOM: f32 = HEIGHT as f32 - 110.0;
const LEGEND_ROW: f32 = 34.0;
const MAX_LEGEND_ROWS: usize = 8;

/// A plot of any number of [`Series`], drawn in the order in which they are added.
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot {
    heading: Heading,
    axes: [Axis; 2],
    series: Vec<Series>,
    next_colour: usize,
}

impl Plot {
    /// An empty plot.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        let heading = Heading { title: title.into(), ..Heading::default() };
        Self { heading, axes: [x, y], series: Vec::new(), next_colour: 0 }
    }

    /// A line under the title.
    pub fn subtitle(mut self, subtitle: impl Into<String>) -> Self {
        self.heading.subtitle = subtitle.into();
        self
    }

    /// Whether to label the plot as simulated.
    pub fn simulated(mut self, simulated: bool) -> Self {
        self.heading.simulated = simulated;
        self
    }

    /// Adds a series.
    pub fn with(mut self, mut series: Series) -> Self {
        if series.colour.is_none() && !series.is_reference() {
            series.colour = Some(self.next_colour);
        }
        self.next_colour = series.colour.map_or(0, |number| number.saturating_add(1)).max(self.next_colour);
        self.series.push(series);
        self
    }

    /// The PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        let values = |axis| self.series.iter().flat_map(move |series| series.values(axis));
        let (x_scale, mut y_scale) = (self.axes[0].scale(values(0))?, self.axes[1].scale(values(1))?);
        if self.series.iter().any(Series::is_upper_limits) {
            // Arrows hang below their values.
            y_scale = self.axes[1].scale(values(1).chain([y_scale.value(-0.01)]))?;
        }
        let (x_ticks, y_ticks) = (x_scale.ticks(10), y_scale.ticks(10));
        let widest =
            y_ticks.labelled.iter().map(|tick| Line::new(&tick.1, TICK_SIZE).width).fold(0.0, f32::max);
        let left = (MARGIN + 56.0 + widest).round();

        let mut canvas = Canvas::new(&self.heading);
        let top = self.draw_legend(&mut canvas, left);
        let frame = Frame { edges: [left, top, RIGHT, BOTTOM], scales: [x_scale, y_scale] };
        let x_at = |value: f64| frame.place(value, f64::NAN)[0].round();
        let y_at = |value: f64| frame.place(f64::NAN, value)[1].round();
        for (value, label) in &x_ticks.labelled {
            let x = x_at(*value);
            canvas.stroke(polyline([[x, top], [x, BOTTOM]]), GRID, 1.5);
            canvas.text(&Line::new(label, TICK_SIZE), [x, BOTTOM + 26.0], Align::CENTRE, INK);
        }
        for (value, label) in &y_ticks.labelled {
            let y = y_at(*value);
            canvas.stroke(polyline([[left, y], [RIGHT, y]]), GRID, 1.5);
            canvas.text(&Line::new(label, TICK_SIZE), [left - 12.0, y], Align::RIGHT, INK);
        }

        canvas.clip(rectangle([left, top], [RIGHT, BOTTOM]));
        self.series.iter().for_each(|series| series.draw(&mut canvas, &frame));
        canvas.clip(None);

        for (x, length) in marks(&x_ticks).map(|(value, length)| (x_at(value), length)) {
            canvas.stroke(polyline([[x, BOTTOM], [x, BOTTOM - length]]), INK, 1.5);
            canvas.stroke(polyline([[x, top], [x, top + length]]), INK, 1.5);
        }
        for (y, length) in marks(&y_ticks).map(|(value, length)| (y_at(value), length)) {
            canvas.stroke(polyline([[left, y], [left + length, y]]), INK, 1.5);
            canvas.stroke(polyline([[RIGHT, y], [RIGHT - length, y]]), INK, 1.5);
        }
        canvas.stroke(rectangle([left, top], [RIGHT, BOTTOM]), INK, 2.0);
        let x_label = axis_label(&self.axes[0], &x_ticks, RIGHT - left);
        canvas.text(&x_label, [(left + RIGHT) / 2.0, BOTTOM + 70.0], Align::CENTRE, INK);
        let y_label = axis_label(&self.axes[1], &y_ticks, BOTTOM - top);
        canvas.upright_text(&y_label, [MARGIN + 12.0, ((top + BOTTOM) / 2.0).round()], INK);
        canvas.into_png()
    }

    /// Draws the legend above the frame, where it hides no data, and returns where the frame starts.
    fn draw_legend(&self, canvas: &mut Canvas, left: f32) -> f32 {
        let start = if self.heading.subtitle.is_empty() { 92.0 } else { 124.0 };
        let (mut x, mut rows) = (f32::INFINITY, 0);
        for series in self.series.iter().filter(|series| !series.label.is_empty()) {
            let label = Line::fitted(&series.label, 21.0, RIGHT - left - 90.0);
            if x + 50.0 + label.width > RIGHT - 34.0 {
                if rows == MAX_LEGEND_ROWS {
                    let y = start + (rows as f32 - 0.7) * LEGEND_ROW;
                    canvas.text(&Line::new("…", 21.0), [x, y], Align::LEFT, INK);
                    break;
                }
                (x, rows) = (left, rows + 1);
            }
            let y = start + (rows as f32 - 0.7) * LEGEND_ROW;
            series.draw_key(canvas, [x + 20.0, y]);
            canvas.text(&label, [x + 50.0, y], Align::LEFT, INK);
            x += 50.0 + label.width + 34.0;
        }
        start + rows as f32 * LEGEND_ROW
    }
}

/// Each tick's value and length.
fn marks(ticks: &Ticks) -> impl Iterator<Item = (f64, f32)> {
    ticks.labelled.iter().map(|tick| (tick.0, 11.0)).chain(ticks.minor.iter().map(|&value| (value, 6.0)))
}

fn axis_label(axis: &Axis, ticks: &Ticks, room: f32) -> Line {
    let factor = match ticks.exponent {
        0 => String::new(),
        exponent => format!("  [× {}]", power_of_ten(exponent)),
    };
    Line::fitted(&format!("{}{factor}", axis.label), LABEL_SIZE, room)
}
