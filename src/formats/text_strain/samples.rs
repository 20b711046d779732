//! From lines to samples.

use std::path::Path;
use std::sync::Arc;

use super::header::{HEADER_LINES, read_header};
use super::lines::Lines;
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::strain::{Decoder, FileStrain, Series, Streamed, Window};
use crate::{Error, Result};

/// What spreadsheets and DOS put around a value.
const PADDING: [char; 6] = [' ', '\t', '"', ',', ';', '\x1a'];
/// A sample that has lost the end of its exponent is at least this large, and no strain is.
const CUT_SAMPLE: f64 = 1e-9;
/// So much of a bad line is shown.
const SHOWN_CHARACTERS: usize = 40;

/// The strain in a text file, from its header alone. `path` tells the detector if that does not.
pub(crate) fn describe_strain(source: Arc<dyn ReadAt>, path: &Path) -> Result<FileStrain> {
    let mut file = Window::new(source)?;
    let start = Lines::new(&mut file)?;
    let (mut lines, mut header) = (start.clone(), Vec::new());
    while header.len() < HEADER_LINES
        && let Some((_, line)) = lines.next(&mut file)?
    {
        header.push(String::from_utf8_lossy(line).into_owned());
    }
    let info = read_header(&header, path)?;
    let decoder = SampleLines { lines: start, position: 0, samples: info.samples };
    let series = Series { samples: Box::new(Streamed::new(decoder, info.samples)), info };
    Ok(FileStrain { taken: vec![series], ..FileStrain::default() })
}

#[derive(Clone)]
struct SampleLines {
    lines: Lines,
    position: u64,
    /// As many as the header says.
    samples: u64,
}

impl SampleLines {
    fn next(&mut self, file: &mut Window) -> Result<Option<f64>> {
        while let Some((number, line)) = self.lines.next(file)? {
            if let Some(sample) = str::from_utf8(line).ok().and_then(|text| text.parse().ok()) {
                return Ok(Some(sample));
            }
            let line = String::from_utf8_lossy(line);
            let text = line.trim_matches(PADDING);
            if text.is_empty() || text.starts_with('#') {
                continue;
            }
            // Fortran writes its exponent with a D.
            return text.replacen(['D', 'd'], "e", 1).parse().map(Some).map_err(|_| {
                let shown: String = text.chars().take(SHOWN_CHARACTERS).collect();
                Error::Data(format!(
                    "line {number} is {shown:?}, but should be one number like -1.5e-19, or nan"
                ))
            });
        }
        Ok(None)
    }
}

impl Decoder for SampleLines {
    /// A lost line moves all later samples in time, and gzip's checksum is at the end.
    const IS_CHECKED_AT_END: bool = true;

    fn position(&self) -> u64 {
        self.position
    }

    fn decode(&mut self, file: &mut Window, count: usize, values: &mut Vec<f64>) -> Result<()> {
        for _ in 0..count {
            values.push(self.next(file)?.ok_or_else(|| {
                Error::Data(format!(
                    "it has {} samples, but its header calls for {}; download or copy it again",
                    self.position, self.samples
                ))
            })?);
            self.position += 1;
        }
        if self.position < self.samples {
            return Ok(());
        }
        ensure_data!(
            !self.lines.lacks_last_end()
                || values.last().is_none_or(|last| last.is_nan() || last.abs() < CUT_SAMPLE),
            "its last line breaks off; download or copy it again"
        );
        ensure_data!(
            self.next(file)?.is_none(),
            "it has more than the {} samples that its header calls for; if several files were joined, give each by itself",
            self.samples
        );
        Ok(())
    }
}
