//! What the program writes, as JSON that can be frozen.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::read::ZlibDecoder;
use serde_json::{Map, Value, json};

use super::frozen::spread;
use crate::sandbox::Sandbox;

/// How many rows of each table are kept. The summary has most of their numbers too.
const ROWS: usize = 3;
const FITS_CARD: usize = 80;

/// The files in `folder`, and what the summaries, tables and maps among them hold.
pub fn contents(sandbox: &Sandbox, folder: &str) -> Value {
    let paths = sandbox.files().into_iter().filter(|path| sandbox.path(path).is_file());
    let files: Vec<String> =
        paths.filter_map(|path| Some(path.strip_prefix(folder).ok()?.to_str()?.replace('\\', "/"))).collect();
    let mut found = json!({"files": files});
    for name in &files {
        let path = format!("{folder}/{name}");
        let bytes = sandbox.read(&path);
        let text = String::from_utf8_lossy(&bytes);
        found[name] = match name.rsplit('.').next().unwrap() {
            "json" => summary(&text),
            "csv" => table(&text),
            "fits" => maps(sandbox, &path),
            "npy" => matrix(&bytes),
            "ini" => framesets(&text),
            "html" => report_tables(&text),
            _ => continue,
        };
    }
    found
}

/// Without its link, which is compared by the job that it holds.
pub fn summary(text: &str) -> Value {
    let mut fields: Map<_, _> = serde_json::from_str(text).unwrap();
    fields.remove("link");
    fields.into()
}

/// The job of a link. It is decoded here, so that the crate's own defaults cannot fill in what the link lacks.
pub fn job_of_link(link: &str) -> Value {
    let deflated = URL_SAFE_NO_PAD.decode(link.trim().strip_prefix("#v1.").unwrap()).unwrap();
    let mut json = String::new();
    ZlibDecoder::new(&deflated[..]).read_to_string(&mut json).unwrap();
    serde_json::from_str::<Value>(&json).unwrap()["job"].take()
}

/// The `job.toml` in `folder`, with its paths made relative to the sandbox.
pub fn job_file(sandbox: &Sandbox, folder: &str) -> String {
    let root = sandbox.path("");
    let root = format!("{}/", root.file_name().unwrap().to_str().unwrap());
    let portable = |line: &str| {
        if !line.starts_with("path = ") {
            return format!("{line}\n");
        }
        let path = toml::from_str::<Value>(line).unwrap()["path"].as_str().unwrap().replace('\\', "/");
        format!("path = {:?}\n", path.rsplit(&root).next().unwrap())
    };
    String::from_utf8(sandbox.read(&format!("{folder}/job.toml"))).unwrap().lines().map(portable).collect()
}

fn cell(text: &str) -> Value {
    text.parse::<f64>().ok().filter(|number| number.is_finite()).map_or_else(|| text.into(), Value::from)
}

fn cells(line: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let is_separator = |character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    };
    line.split(is_separator).collect()
}

fn table(text: &str) -> Value {
    let lines: Vec<Vec<&str>> = text.lines().map(cells).collect();
    let (columns, rows) = lines.split_first().unwrap();
    let column = |(index, name): (usize, &&str)| {
        (name.to_string(), spread(rows, ROWS).map(|row| cell(row[index])).collect())
    };
    let values: Map<_, _> = columns.iter().enumerate().map(column).collect();
    json!({"columns": columns, "rows": rows.len(), "values": values})
}

/// Of each column, the root mean square and then some pixels.
fn maps(sandbox: &Sandbox, path: &str) -> Value {
    let bytes = sandbox.read(path);
    let keyword = |card: &[u8]| String::from_utf8_lossy(&card[..8]).trim().to_owned();
    let cards = bytes.chunks(FITS_CARD).map(keyword).skip_while(|keyword| keyword != "XTENSION");
    let is_own = |keyword: &String| {
        !["TTYPE", "TFORM", "TUNIT", "CONTINUE", "COMMENT"].iter().any(|start| keyword.starts_with(start))
    };
    let keywords: Vec<String> = cards.take_while(|keyword| keyword != "END").filter(is_own).collect();
    let columns = skyhum::formats::fits::read_sky_map(&bytes, None).unwrap().columns;
    let column = |name: &String| (name.clone(), some_numbers(sandbox.sky_map(path, name).values()));
    let values: Map<_, _> = columns.iter().map(column).collect();
    json!({"columns": columns, "keywords": keywords, "values": values})
}

fn matrix(bytes: &[u8]) -> Value {
    let (header, data) = bytes[10..].split_at(u16::from_le_bytes([bytes[8], bytes[9]]).into());
    let values: Vec<f64> =
        data.chunks(8).map(|value| f64::from_le_bytes(value.try_into().unwrap())).collect();
    json!({"header": String::from_utf8_lossy(header).trim(), "values": some_numbers(&values)})
}

/// The root mean square, which every value moves, and then a few of them.
fn some_numbers(values: &[f64]) -> Value {
    let mean_square = values.iter().map(|value| value * value).sum::<f64>() / values.len() as f64;
    [mean_square.sqrt()].into_iter().chain(spread(values, ROWS).copied()).collect()
}

fn framesets(text: &str) -> Value {
    let section = |text: &str| {
        let (name, lines) = text.split_once(']').unwrap();
        let fields = lines.lines().filter_map(|line| line.split_once(": "));
        (
            name.to_owned(),
            fields.map(|(key, value)| (key.to_owned(), cell(value))).collect::<Map<_, _>>().into(),
        )
    };
    text.split('[').skip(1).map(section).collect::<Map<_, _>>().into()
}

/// Some rows of each table by its title, as printed, less the p-values in brackets.
fn report_tables(html: &str) -> Value {
    let row = |row: &str| {
        let cells = row.split("<td>").skip(1).map(|cell| cell.split(['<', '(']).next().unwrap().trim());
        cells.collect::<Vec<_>>().join(" | ")
    };
    let table = |figure: &str| {
        let title = figure.split_once("<b>")?.1.split_once("</b>")?.0;
        let rows: Vec<&str> = figure.split_once("<table>")?.1.split("<tr>").skip(2).collect();
        Some((title.to_owned(), spread(&rows, 2 * ROWS).copied().map(row).collect()))
    };
    html.split("<figure>").filter_map(table).collect::<Map<_, _>>().into()
}
