//! One HTML file that needs no other. All text given to it stays plain text.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::text::Table;

/// It lets the file load nothing and run nothing.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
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
th, td { padding: .2rem .8rem; text-align: left; border-bottom: 1px solid #e4e7eb }
pre { background: #f4f5f7; padding: .8rem 1rem; white-space: pre-wrap; max-height: 32rem; overflow-y: auto }
h1, p, pre, figcaption { overflow-wrap: anywhere }
.lead { font-size: 1.25rem }
.gallery { display: grid; gap: 0 1.5rem; grid-template-columns: repeat(auto-fill, minmax(min(100%, 24rem), 1fr)) }
.gallery figure { margin: 1rem 0 }
.warning { border-left: 4px solid #b23a00; background: #fdf1ea; padding: .6rem 1rem }
";

/// A PNG and what it shows, as HTML.
pub struct Image(String);

impl Image {
    /// `description` is for those who cannot see it.
    pub fn new(description: &str, png: &[u8]) -> Self {
        Self(format!(
            "<img alt=\"{}\" src=\"data:image/png;base64,{}\">",
            escape(description),
            STANDARD.encode(png)
        ))
    }
}

/// A report, written from top to bottom.
#[derive(Default)]
pub struct Document {
    body: Vec<String>,
    /// Its tables, for a terminal.
    pub tables: Vec<Table>,
}

impl Document {
    /// Starts a section.
    pub fn heading(&mut self, text: &str) {
        self.element("h2", "", text);
    }

    /// Adds plain text.
    pub fn paragraph(&mut self, text: &str) {
        self.element("p", "", text);
    }

    /// Adds text that stands out in a box.
    pub fn warning(&mut self, text: &str) {
        self.element("p", " class=\"warning\"", text);
    }

    pub(crate) fn lead(&mut self, text: &str) {
        self.element("p", " class=\"lead\"", text);
    }

    pub(super) fn code(&mut self, text: &str) {
        self.element("pre", " tabindex=\"0\"", text);
    }

    /// Adds a table under its `name` and its `caption`.
    pub fn table(
        &mut self,
        name: &str,
        caption: &str,
        headings: &[&str],
        rows: impl Iterator<Item = Vec<String>>,
    ) {
        let rows = std::iter::once(headings.iter().map(ToString::to_string).collect()).chain(rows).collect();
        self.add_table(Table { title: name.to_owned(), caption: caption.to_owned(), rows });
    }

    pub(super) fn add_table(&mut self, table: Table) {
        let row = |(index, cells): (usize, &Vec<String>)| {
            let tag = if index == 0 { "th" } else { "td" };
            let cells = cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)));
            format!("<tr>{}</tr>\n", String::from_iter(cells))
        };
        let rows = String::from_iter(table.rows.iter().enumerate().map(row));
        self.body.push(captioned(&table.title, &table.caption, &format!("<table>{rows}</table>")));
        self.tables.push(table);
    }

    /// Adds a grid of images under one caption.
    pub fn figure(&mut self, number: usize, caption: &str, columns: usize, images: Vec<Image>) {
        let images = String::from_iter(images.into_iter().map(|Image(html)| html));
        let grid = format!("<div class=\"pictures\" style=\"--columns: {columns}\">{images}</div>");
        self.body.push(captioned(&format!("Figure {number}"), caption, &grid));
    }

    /// Adds images side by side, each with a name and a caption.
    pub(crate) fn gallery<'a>(&mut self, figures: impl Iterator<Item = (&'a str, &'a str, Image)>) {
        let figures = figures.map(|(name, caption, Image(html))| {
            format!(
                "<figure>{html}<figcaption>{} <code>{}</code></figcaption></figure>",
                escape(caption),
                escape(name)
            )
        });
        self.body.push(format!("<div class=\"gallery\">{}</div>", String::from_iter(figures)));
    }

    /// The file.
    pub fn to_html(&self, title: &str) -> String {
        let (title, body) = (escape(title), self.body.join("\n"));
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <title>{title}</title>\n<style>{STYLE}</style>\n<main>\n<h1>{title}</h1>\n{body}\n</main>\n</html>\n"
        )
    }

    fn element(&mut self, tag: &str, attributes: &str, text: &str) {
        self.body.push(format!("<{tag}{attributes}>{}</{tag}>", escape(text)));
    }
}

fn captioned(name: &str, caption: &str, content: &str) -> String {
    let [name, caption] = [name, caption].map(escape);
    format!("<figure><figcaption><b>{name}.</b> {caption}</figcaption>{content}</figure>")
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
