//! PyStoch's `framesets.ini`: where folded files lie, and what their arrays mean.

use super::ini::{Ini, Section, boolean, number};
use crate::data::{FoldedSettings, FrequencyGrid};
use crate::detector::Pair;
use crate::error::{ensure_data, ensure_setting};
use crate::{Error, Result};

/// The name under which PyStoch looks for the file.
pub const FRAMESETS_FILE: &str = "framesets.ini";
const MAX_SECTIONS: usize = 10_000;
/// The mean square of a Hann window. PyStoch wants the key, but the data have the factor in them already.
const HANN_MEAN_SQUARE: f64 = 0.375;
/// How far the last bin may be from `fhigh`, in bins, if `deltaF` is right.
const ROUNDING_BINS: f64 = 1e-3;

/// The name of the file that PyStoch reads in a section's folder, such as `H1L1_compressed.hdf5`.
pub fn folded_file_name(pair: Pair) -> String {
    format!("{pair}_compressed.hdf5")
}

/// One section of a `framesets.ini`.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Frameset {
    /// The section's name.
    pub name: String,
    /// The folded file or its folder, as written.
    pub path: String,
    /// Whether the section is to be used.
    pub process: bool,
    /// `ifo1` and `ifo2`.
    pub pair: Pair,
    /// `flow`.
    pub low_hz: f64,
    /// `fhigh`.
    pub high_hz: f64,
    /// `deltaF`.
    pub step_hz: f64,
    /// `segDuration`.
    pub stride_s: f64,
    /// `winFactor`.
    pub window_factor: f64,
    /// `bias`.
    pub bias: f64,
    /// `total_frames`.
    pub segments: Option<usize>,
    /// `GPSStart` and `GPSEnd`.
    pub gps_span: Option<[f64; 2]>,
    /// Whether the section says that the data are simulated.
    pub simulated: bool,
}

impl Frameset {
    /// The section for folded data in `folder`, which is relative to the INI file and holds them under
    /// [`folded_file_name`].
    pub fn new(
        name: &str,
        folder: &str,
        settings: &FoldedSettings,
        gps_times: &[f64],
        simulated: bool,
    ) -> Self {
        let times = || gps_times.iter().copied();
        let margin_s = settings.stride_s / 2.0;
        let span = times().reduce(f64::min).zip(times().reduce(f64::max));
        Self {
            name: name.into(),
            path: folder.into(),
            process: true,
            pair: settings.pair,
            low_hz: settings.grid.first_hz,
            high_hz: settings.grid.last_hz(),
            step_hz: settings.grid.step_hz,
            stride_s: settings.stride_s,
            window_factor: settings.window_factor,
            bias: settings.bias,
            segments: Some(gps_times.len()),
            gps_span: span.map(|(first, last)| [(first - margin_s).floor(), (last + margin_s).ceil()]),
            simulated,
        }
    }

    fn read(section: &Section, process: bool) -> Result<Self> {
        let pair = Pair::new(section.required("ifo1", str::parse)?, section.required("ifo2", str::parse)?);
        // These three decide nothing, so a slip in one is no reason to stop.
        let remark = |key| section.optional(key, number).ok().flatten();
        Ok(Self {
            name: section.name.into(),
            path: section.required("path", |path| Ok(path.to_owned()))?,
            process,
            pair: pair.map_err(|error| Error::Data(format!("section [{}]: {error}", section.name)))?,
            low_hz: section.required("flow", number)?,
            high_hz: section.required("fhigh", number)?,
            step_hz: section.required("deltaF", number)?,
            stride_s: section.required("segDuration", number)?,
            window_factor: section.required("winFactor", number)?,
            bias: section.required("bias", number)?,
            segments: remark("total_frames").map(|count| count as usize),
            gps_span: remark("GPSStart").zip(remark("GPSEnd")).map(Into::into),
            simulated: section.optional("simulated", boolean)?.unwrap_or(false),
        })
    }

    /// The settings for arrays of `bins` frequencies, and a warning if `deltaF` had to be corrected.
    pub fn settings(&self, bins: usize) -> Result<(FoldedSettings, Option<String>)> {
        let Self { low_hz, high_hz, mut step_hz, .. } = *self;
        let (span_hz, steps) = (high_hz - low_hz, bins.saturating_sub(1) as f64);
        let mut warning = None;
        if (span_hz - steps * step_hz).abs() > ROUNDING_BINS * step_hz {
            ensure_data!(
                span_hz > 0.0 && bins > 1,
                "{bins} frequencies cannot run from flow = {low_hz} to fhigh = {high_hz} Hz"
            );
            step_hz = span_hz / steps;
            warning = Some(format!(
                "deltaF = {} disagrees with the file's {bins} frequencies from {low_hz} to {high_hz} Hz; using {step_hz} Hz",
                self.step_hz
            ));
        }
        let grid = FrequencyGrid::new(low_hz, step_hz, bins)?;
        let Self { pair, stride_s, window_factor, bias, .. } = *self;
        let settings = FoldedSettings { pair, grid, stride_s, window_factor, bias };
        settings.check()?;
        Ok((settings, warning))
    }

    fn text(&self) -> String {
        let [first, second] = self.pair.detectors();
        let [start, end] = self.gps_span.unwrap_or_default();
        let python = |flag| if flag { "True" } else { "False" };
        let entries: [(&str, &dyn std::fmt::Display); 15] = [
            ("path", &self.path.replace('%', "%%")),
            ("process", &python(self.process)),
            ("simulated", &python(self.simulated)),
            ("ifo1", &first),
            ("ifo2", &second),
            ("flow", &self.low_hz),
            ("fhigh", &self.high_hz),
            ("deltaF", &self.step_hz),
            ("segDuration", &self.stride_s),
            ("winFactor", &self.window_factor),
            ("w1w2bar", &HANN_MEAN_SQUARE),
            ("bias", &self.bias),
            ("total_frames", &self.segments.unwrap_or_default()),
            ("GPSStart", &start),
            ("GPSEnd", &end),
        ];
        format!("[{}]\n{}", self.name, entries.map(|(key, value)| format!("{key}: {value}\n")).concat())
    }
}

/// Reads the text of a `framesets.ini`. A section with `process: False` is returned only if it is complete.
pub fn read_framesets(text: &str) -> Result<Vec<Frameset>> {
    let ini = Ini::parse(text)?;
    let count = ini.sections().count();
    ensure_data!(count > 0, "there is no [section] that describes a data set");
    ensure_data!(count <= MAX_SECTIONS, "{count} sections are past the limit of {MAX_SECTIONS}");
    let mut framesets = Vec::new();
    for section in ini.sections() {
        let process = section.optional("process", boolean)?.unwrap_or(true);
        match Frameset::read(&section, process) {
            Err(_) if !process => {}
            frameset => framesets.push(frameset?),
        }
    }
    Ok(framesets)
}

/// The text of a `framesets.ini` that PyStoch reads too, if each stride is a whole number of seconds.
pub fn write_framesets(framesets: &[Frameset]) -> Result<String> {
    let text = framesets.iter().map(Frameset::text).collect::<Vec<_>>().join("\n");
    let places =
        |sets: &[Frameset]| sets.iter().map(|set| (set.name.clone(), set.path.clone())).collect::<Vec<_>>();
    ensure_setting!(
        read_framesets(&text).is_ok_and(|read| places(&read) == places(framesets)),
        "{FRAMESETS_FILE} cannot hold the names and paths {:?}; each needs a plain name of its own",
        places(framesets)
    );
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::inputs::samples::{corruptions, folded_arrays, sample};
    use crate::formats::text::decode;

    fn frozen() -> String {
        decode(&sample("framesets_v1.ini")).unwrap()
    }

    fn frameset() -> Frameset {
        let data = folded_arrays();
        Frameset::new("HL", "HL", &data.settings, &data.gps_times, true)
    }

    #[test]
    fn what_is_written_is_read_back() {
        let sets = [frameset(), Frameset { name: "O3 b".into(), path: "50%".into(), ..frameset() }];
        assert_eq!(read_framesets(&write_framesets(&sets).unwrap()).unwrap(), sets);
        assert_eq!(read_framesets(&frozen()).unwrap(), [frameset()]);
        assert!(write_framesets(&[Frameset { name: "a]\n[b".into(), ..frameset() }]).is_err());
    }

    #[test]
    fn configparsers_dialect_is_read() {
        let text = frozen()
            .replace("[HL]", "; note\n[DEFAULT]\nroot = H\n[off]\nprocess: no\n\n [HL] # ours\nnote: a\n  b")
            .replace("path: HL", "  PATH = '%(ROOT)sL' ; quoted")
            .replace("ifo1: H1", "IFO1=h1   # Hanford");
        assert_eq!(read_framesets(&text).unwrap(), [frameset()]);
    }

    #[test]
    fn mistakes_are_named_with_their_place() {
        for (right, wrong, expected) in [
            ("deltaF: 0.5", "deltaF: 0,5", "line 9: deltaF: \"0,5\" is not a number; write a decimal point"),
            ("bias:", "bais:", "section [HL] has no bias"),
            ("ifo2: L1", "ifo2: X1", "line 6: ifo2: unknown detector"),
            ("flow: 20", "flow: 20\nFLOW: 21", "line 8: FLOW is given twice"),
            ("flow: 20", "flow 20", "line 7: expected `key: value`"),
            ("[HL]\n", "", "line 1: expected a [section]"),
            ("path: HL", "path: %(path)s", "without end"),
            ("process: True", "process: maybe", "neither True nor False"),
        ] {
            let message = read_framesets(&frozen().replace(right, wrong)).unwrap_err().to_string();
            assert!(message.contains(expected), "{message}");
        }
    }

    #[test]
    fn a_wrong_step_is_taken_from_the_shape() {
        let expected = folded_arrays().settings;
        assert_eq!(frameset().settings(41).unwrap(), (expected, None));
        for step_hz in [0.25, 0.0, -1.0] {
            let (settings, warning) = Frameset { step_hz, ..frameset() }.settings(41).unwrap();
            assert_eq!(settings, expected);
            assert!(warning.unwrap().contains("using 0.5 Hz"));
        }
    }

    #[test]
    fn corrupt_files_give_errors_or_possible_settings() {
        let read = |bytes: Vec<u8>| read_framesets(&decode(&bytes).ok()?).ok()?.first()?.settings(41).ok();
        let survivors: Vec<_> = corruptions(frozen().as_bytes(), 5000).filter_map(read).collect();
        assert!((1..4000).contains(&survivors.len()));
        assert!(survivors.iter().all(|(settings, _)| settings.weight_factor().is_normal()));
    }
}
