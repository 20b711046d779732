//! The pictures of the paper's report.

use anyhow::{Context, Result};
use rayon::prelude::*;
use skyhum::formats::picture::Plot;
use skyhum::job::{Image, Layer, MapReport, Report};

pub fn of_sky(report: &Report, map: &MapReport, layer: Layer) -> Result<Image> {
    let png = report.sky_picture(map, layer).context("a map of the report is missing")?.to_png()?;
    Ok(Image::new(&format!("{}, {}", layer.title(), map.summary.label()), &packed(&png)?))
}

pub fn of_plot(description: &str, plot: Option<Plot>) -> Result<Image> {
    Ok(Image::new(description, &packed(&plot.context("a plot of the report is missing")?.to_png()?)?))
}

/// A row for each layer and a column for each map.
pub fn grid(maps: &[(&Report, &MapReport)], layers: &[Layer]) -> Result<Vec<Image>> {
    let cells: Vec<_> = layers.iter().flat_map(|&layer| maps.iter().map(move |&map| (map, layer))).collect();
    cells.into_par_iter().map(|((report, map), layer)| of_sky(report, map, layer)).collect()
}

/// Pictures are compressed for speed. Dozens in one file are worth packing well.
fn packed(png: &[u8]) -> Result<Vec<u8>> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info()?;
    let mut pixels = vec![0; reader.output_buffer_size().context("a picture is too large")?];
    let frame = reader.next_frame(&mut pixels)?;
    let mut packed = Vec::new();
    let mut encoder = png::Encoder::new(&mut packed, frame.width, frame.height);
    encoder.set_color(frame.color_type);
    encoder.set_filter(png::Filter::NoFilter);
    encoder.write_header()?.write_image_data(&pixels)?;
    Ok(packed)
}
