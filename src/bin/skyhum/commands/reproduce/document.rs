//! A report as one HTML file that needs no other.

use anyhow::{Context, Result};
use base64::Engine;
use rayon::prelude::*;
use skyhum::formats::picture::Plot;
use skyhum::job::{Layer, MapReport, Report, text};

const STYLE: &str = "
body { font: 16px/1.55 system-ui, sans-serif; color: #1b1e23; background: #fff; max-width: 78rem; margin: 2rem auto; padding: 0 1rem }
p, figcaption { max-width: 50rem }
h2 { margin-top: 3rem; border-bottom: 1px solid #d5d9df }
figure { margin: 2.2rem 0; overflow-x: auto }
figcaption { margin-bottom: .6rem }
.pictures { display: grid; gap: .5rem; grid-template-columns: repeat(var(--columns), 1fr) }
@media (max-width: 50rem) { .pictures { grid-template-columns: 1fr } }
img { width: 100% }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: .2rem .8rem; text-align: right; border-bottom: 1px solid #e4e7eb }
.warning { border-left: 4px solid #b23a00; background: #fdf1ea; padding: .6rem 1rem }
";

/// A PNG and what it shows, as HTML.
pub struct Picture(String);

impl Picture {
    pub fn of_sky(report: &Report, map: &MapReport, layer: Layer) -> Result<Self> {
        let png = report.sky_picture(map, layer).context("a map of the report is missing")?.to_png()?;
        Self::new(&format!("{}, {}", layer.title(), map.summary.label()), &png)
    }

    pub fn of_plot(description: &str, plot: Option<Plot>) -> Result<Self> {
        Self::new(description, &plot.context("a plot of the report is missing")?.to_png()?)
    }

    /// A row for each layer and a column for each map.
    pub fn grid(maps: &[(&Report, &MapReport)], layers: &[Layer]) -> Result<Vec<Self>> {
        let cells: Vec<_> =
            layers.iter().flat_map(|&layer| maps.iter().map(move |&map| (map, layer))).collect();
        cells.into_par_iter().map(|((report, map), layer)| Self::of_sky(report, map, layer)).collect()
    }

    /// Pictures are compressed for speed. Dozens in one file are worth packing well.
    fn new(description: &str, png: &[u8]) -> Result<Self> {
        let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info()?;
        let mut pixels = vec![0; reader.output_buffer_size().context("a picture is too large")?];
        let frame = reader.next_frame(&mut pixels)?;
        let mut packed = Vec::new();
        let mut encoder = png::Encoder::new(&mut packed, frame.width, frame.height);
        encoder.set_color(frame.color_type);
        encoder.set_filter(png::Filter::NoFilter);
        encoder.write_header()?.write_image_data(&pixels)?;
        let data = base64::engine::general_purpose::STANDARD.encode(packed);
        Ok(Self(format!("<img alt=\"{}\" src=\"data:image/png;base64,{data}\">", escape(description))))
    }
}

/// All text given to it is plain text.
#[derive(Default)]
pub struct Document {
    body: Vec<String>,
    /// The paper's own tables, for the terminal.
    pub tables: Vec<String>,
}

impl Document {
    pub fn heading(&mut self, text: &str) {
        self.body.push(format!("<h2>{}</h2>", escape(text)));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.body.push(format!("<p>{}</p>", escape(text)));
    }

    pub fn warning(&mut self, text: &str) {
        self.body.push(format!("<p class=\"warning\">{}</p>", escape(text)));
    }

    pub fn table(
        &mut self,
        name: &str,
        caption: &str,
        titles: &[&str],
        rows: impl Iterator<Item = Vec<String>>,
    ) {
        let rows: Vec<_> =
            std::iter::once(titles.iter().map(ToString::to_string).collect()).chain(rows).collect();
        self.tables.extend(name.starts_with("Table").then(|| format!("{name}\n{}\n", text::aligned(&rows))));
        let row = |(index, cells): (usize, &Vec<String>)| {
            let tag = if index == 0 { "th" } else { "td" };
            let cells = cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)));
            format!("<tr>{}</tr>\n", String::from_iter(cells))
        };
        self.captioned(
            name,
            caption,
            format!("<table>{}</table>", String::from_iter(rows.iter().enumerate().map(row))),
        );
    }

    pub fn figure(&mut self, number: usize, caption: &str, columns: usize, pictures: Vec<Picture>) {
        let images = String::from_iter(pictures.into_iter().map(|Picture(html)| html));
        let grid = format!("<div class=\"pictures\" style=\"--columns: {columns}\">{images}</div>");
        self.captioned(&format!("Figure {number}"), caption, grid);
    }

    fn captioned(&mut self, name: &str, caption: &str, content: String) {
        let [name, caption] = [name, caption].map(escape);
        self.body
            .push(format!("<figure><figcaption><b>{name}.</b> {caption}</figcaption>{content}</figure>"));
    }

    pub fn to_html(&self, title: &str) -> String {
        let (title, body) = (escape(title), self.body.join("\n"));
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>{STYLE}</style>\n<main>\n<h1>{title}</h1>\n{body}\n</main>\n</html>\n"
        )
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
