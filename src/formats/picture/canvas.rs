//! The page on which a picture is drawn.

use tiny_skia::{
    Color, FillRule, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, StrokeDash, Transform,
};

use super::text::Line;
use crate::Result;

/// Red, green, blue and opacity.
pub(super) type Colour = [u8; 4];
/// Pixels from the left and from the top.
pub(super) type Point = [f32; 2];

pub(super) const INK: Colour = [26, 28, 33, 255];
pub(super) const MUTED: Colour = [88, 94, 104, 255];
pub(super) const WHITE: Colour = [255; 4];
const WARNING: Colour = [178, 58, 0, 255];

pub(super) const WIDTH: u32 = 1400;
pub(super) const HEIGHT: u32 = 920;
pub(super) const MARGIN: f32 = 40.0;

pub(super) fn faded([red, green, blue, _]: Colour, opacity: u8) -> Colour {
    [red, green, blue, opacity]
}

/// The share of a text's width that lies left of its anchor.
#[derive(Clone, Copy)]
pub(super) struct Align(f32);

impl Align {
    pub(super) const LEFT: Self = Self(0.0);
    pub(super) const CENTRE: Self = Self(0.5);
    pub(super) const RIGHT: Self = Self(1.0);

    /// Puts the middle of the capitals' height at `at`.
    fn place(self, line: &Line, [x, y]: Point) -> Transform {
        Transform::from_translate((x - self.0 * line.width).round(), (y + 0.365 * line.size).round())
    }
}

/// What stands above any picture.
#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    pub(super) title: String,
    pub(super) subtitle: String,
    pub(super) simulated: bool,
}

pub(super) struct Canvas {
    pixmap: Pixmap,
    clip: Option<Mask>,
}

impl Canvas {
    /// A white page under its heading.
    pub(super) fn new(heading: &Heading) -> Self {
        let mut pixmap = Pixmap::new(WIDTH, HEIGHT).expect("the page has a size");
        pixmap.fill(Color::WHITE);
        let mut canvas = Self { pixmap, clip: None };
        let right = WIDTH as f32 - MARGIN;
        let mut title_end = right;
        if heading.simulated {
            let label = Line::new("SIMULATED", 22.0);
            let left = right - label.width - 28.0;
            canvas.fill(rectangle([left, 26.0], [right, 66.0]), WARNING);
            canvas.text(&label, [left + 14.0, 46.0], Align::LEFT, WHITE);
            title_end = left - 20.0;
        }
        canvas.text(
            &Line::fitted(&heading.title, 32.0, title_end - MARGIN),
            [MARGIN, 46.0],
            Align::LEFT,
            INK,
        );
        canvas.text(
            &Line::fitted(&heading.subtitle, 21.0, right - MARGIN),
            [MARGIN, 88.0],
            Align::LEFT,
            MUTED,
        );
        canvas
    }

    /// Keeps later drawing inside `area`; `None` frees it again.
    pub(super) fn clip(&mut self, area: Option<Path>) {
        self.clip = area.and_then(|area| {
            let mut mask = Mask::new(WIDTH, HEIGHT)?;
            mask.fill_path(&area, FillRule::Winding, false, Transform::identity());
            Some(mask)
        });
    }

    /// A row of the page, for opaque colours only.
    pub(super) fn row(&mut self, y: usize) -> &mut [Colour] {
        &mut self.pixmap.data_mut().as_chunks_mut().0[y * WIDTH as usize..][..WIDTH as usize]
    }

    pub(super) fn fill(&mut self, shape: Option<Path>, colour: Colour) {
        self.fill_at(shape.as_ref(), colour, Transform::identity());
    }

    pub(super) fn stroke(&mut self, path: Option<Path>, colour: Colour, width: f32) {
        self.stroke_at(path.as_ref(), colour, &pen(width), Transform::identity());
    }

    pub(super) fn dashes(&mut self, path: Option<Path>, colour: Colour, width: f32) {
        let pen = Stroke { dash: StrokeDash::new(vec![11.0, 7.0], 0.0), ..pen(width) };
        self.stroke_at(path.as_ref(), colour, &pen, Transform::identity());
    }

    pub(super) fn text(&mut self, line: &Line, at: Point, align: Align, colour: Colour) {
        self.fill_at(line.outline.as_ref(), colour, align.place(line, at));
    }

    /// Text with a rim, which can be read on any colour.
    pub(super) fn rimmed_text(&mut self, line: &Line, at: Point, align: Align, [colour, rim]: [Colour; 2]) {
        self.stroke_at(line.outline.as_ref(), faded(rim, 170), &pen(3.5), align.place(line, at));
        self.text(line, at, align, colour);
    }

    /// Text that reads upward, centred on `at`.
    pub(super) fn upright_text(&mut self, line: &Line, at: Point, colour: Colour) {
        let place = Align::CENTRE.place(line, at).post_rotate_at(-90.0, at[0], at[1]);
        self.fill_at(line.outline.as_ref(), colour, place);
    }

    pub(super) fn into_png(self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, WIDTH, HEIGHT);
        // The page is opaque, so its premultiplied colours are the plain ones.
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_filter(png::Filter::Up);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(self.pixmap.data())?;
            writer.finish()
        });
        written.map_err(std::io::Error::other)?;
        Ok(bytes)
    }

    fn fill_at(&mut self, shape: Option<&Path>, colour: Colour, place: Transform) {
        if let Some(shape) = shape {
            self.pixmap.fill_path(shape, &paint(colour), FillRule::Winding, place, self.clip.as_ref());
        }
    }

    fn stroke_at(&mut self, path: Option<&Path>, colour: Colour, pen: &Stroke, place: Transform) {
        if let Some(path) = path {
            self.pixmap.stroke_path(path, &paint(colour), pen, place, self.clip.as_ref());
        }
    }
}

fn paint([red, green, blue, opacity]: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, opacity);
    paint
}

fn pen(width: f32) -> Stroke {
    Stroke { width, line_join: LineJoin::Round, ..Stroke::default() }
}

/// Straight lines through the points, broken where one is not finite.
pub(super) fn polyline(points: impl IntoIterator<Item = Point>) -> Option<Path> {
    let (mut path, mut drawing) = (PathBuilder::new(), false);
    for [x, y] in points {
        let finite = x.is_finite() && y.is_finite();
        match (finite, drawing) {
            (true, true) => path.line_to(x, y),
            (true, false) => path.move_to(x, y),
            (false, _) => {}
        }
        drawing = finite;
    }
    path.finish()
}

pub(super) fn rectangle([left, top]: Point, [right, bottom]: Point) -> Option<Path> {
    Rect::from_ltrb(left, top, right, bottom).map(PathBuilder::from_rect)
}

pub(super) fn circle([x, y]: Point, radius: f32) -> Option<Path> {
    PathBuilder::from_circle(x, y, radius)
}
