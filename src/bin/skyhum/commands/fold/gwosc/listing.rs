//! A run's files, and what folding them will take.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use skyhum::Error;
use skyhum::data::fold::FoldOptions;
use skyhum::detector::Detector;
use skyhum::job::fold::{FoldInputs, FoldOutlook, Stretch};

use super::super::coincidence::Coincidence;
use super::api::Api;
use super::archive::{Archive, listed};
use crate::terminal::Terminal;

/// While parts are joined, there are the sum so far, as much again in new parts, the scratch file and the new sum.
const COPIES_OF_SUMS: u64 = 4;
/// Beside its samples a file has its masks and its structure.
const FILE_OVERHEAD_BYTES: u64 = 1 << 18;

pub struct Listing {
    /// As the server spells it.
    pub run: String,
    pub coincidence: Coincidence,
    pub outlook: Vec<FoldOutlook>,
    pub warnings: Vec<String>,
    detectors: Vec<Detector>,
    rate_hz: u32,
    /// By the name that skyhum gives a file. No name from the server becomes a path.
    urls: HashMap<PathBuf, String>,
}

impl Listing {
    /// Lists the files, and checks that they can be folded with `options`.
    pub fn new(archive: &Archive, run: &str, options: &FoldOptions, terminal: &Terminal) -> Result<Self> {
        let (detectors, rate_hz) = (archive.detectors()?, archive.rate_hz());
        check_settings(options, &detectors, rate_hz)?;
        let announce = &|text: &str| terminal.say(format_args!("note: {text}"));
        let api = Api { client: &archive.client(), server: &archive.url, announce };
        let run = api.run(run)?;
        if let Some(stranger) = detectors.iter().find(|each| !run.detectors.contains(&each.to_string())) {
            let (name, known) = (&run.name, listed(&run.detectors, ", "));
            return Err(Error::Data(format!("{name} has no strain of {stranger}, only of {known}")).into());
        }
        let margin_s = options.margin_s();
        let wanted = options.start_gps.unwrap_or(run.gps_start) - margin_s
            ..options.end_gps.unwrap_or(run.gps_end) + margin_s;
        let lasts = format!("{} lasts from GPS {} to {}", run.name, run.gps_start, run.gps_end);
        ensure!(wanted.start < wanted.end, "{lasts}; choose a --start and an --end inside it");

        let (mut files, mut urls) = (Vec::new(), HashMap::new());
        for &detector in &detectors {
            for file in api.files(&run, detector, archive.rate, &wanted)? {
                let name = PathBuf::from(format!("{detector}-{}.hdf5", file.gps.start));
                let stretch = Stretch::new(name.clone(), detector, file.gps, rate_hz);
                files.push(stretch.with_context(|| format!("the server's entry for {:?}", file.url))?);
                urls.insert(name, file.url);
            }
        }
        let coincidence = Coincidence::new(files, options);
        let lacking = lacking(&detectors, coincidence.files());
        let is_bounded = options.start_gps.is_some() && options.end_gps.is_some();
        ensure!(
            lacking.len() + 2 <= detectors.len() || (options.part && is_bounded),
            "the server lists no {} kHz files of {} for this time; {lasts}",
            archive.rate,
            listed(lacking, " or ")
        );
        let (outlook, warnings) = Default::default();
        let mut listing = Self { run: run.name, coincidence, outlook, warnings, detectors, rate_hz, urls };
        let mut all = listing.coincidence.files().to_vec();
        all.extend(listing.placeholders(&all, &listing.coincidence.span)?);
        let nothing_at_hand = FoldInputs::default();
        let plan = nothing_at_hand.plan_with(&all, options)?;
        (listing.outlook, listing.warnings) = (plan.outlook(), plan.warnings().to_vec());
        Ok(listing)
    }

    pub(super) fn url(&self, file: &Stretch) -> &str {
        &self.urls[file.path()]
    }

    /// A second of strain, out of the sight of `part`, for each detector that `files` lack. With it the part
    /// accounts for the time in which the other detector of a pair was alone.
    pub(super) fn placeholders(&self, files: &[Stretch], part: &Range<f64>) -> Result<Vec<Stretch>> {
        let start = part.end + self.coincidence.margin_s;
        lacking(&self.detectors, files)
            .into_iter()
            .map(|each| one_second(each, start, self.rate_hz))
            .collect()
    }

    /// The pieces in which `part` is folded. Each ends a margin before a file does, so that it needs no later file.
    pub(super) fn steps(&self, part: &Range<f64>) -> Vec<Range<f64>> {
        let margin_s = self.coincidence.margin_s;
        let mut ends: Vec<_> = self.downloads(part).map(|file| (file.gps().end - margin_s).floor()).collect();
        ends.sort_by(f64::total_cmp);
        // The last files need no step of their own for their last margin.
        let last = ends.last().copied().unwrap_or(part.end).min(part.end);
        ends.retain(|&end| end < last);
        Coincidence::cut(part, ends)
    }

    /// The files to download for `part`.
    pub fn downloads(&self, part: &Range<f64>) -> impl Iterator<Item = &Stretch> {
        self.coincidence.seen_by(part).filter_map(|(file, has_partner)| has_partner.then_some(file))
    }

    /// The most disk that folding `part` takes, if its folded files take `folded_bytes`.
    pub fn disk_bytes(&self, part: &Range<f64>, folded_bytes: u64) -> u64 {
        let steps = self.steps(part);
        // While one step is folded, the files of the next are downloaded.
        let at_once = |(index, step): (usize, &Range<f64>)| {
            self.downloads(&(step.start..steps.get(index + 1).unwrap_or(step).end)).map(file_bytes).sum()
        };
        steps.iter().enumerate().map(at_once).max().unwrap_or(0) + COPIES_OF_SUMS * folded_bytes
    }
}

/// The list gives no sizes. Noise hardly compresses, so a file without gaps comes within 4% of this.
pub fn file_bytes(file: &Stretch) -> u64 {
    let samples = (file.gps().end - file.gps().start) * f64::from(file.rate_hz());
    size_of::<f64>() as u64 * samples as u64 + FILE_OVERHEAD_BYTES
}

fn lacking(detectors: &[Detector], files: &[Stretch]) -> Vec<Detector> {
    detectors.iter().copied().filter(|&each| files.iter().all(|file| file.detector() != each)).collect()
}

fn one_second(detector: Detector, start_gps: f64, rate_hz: u32) -> Result<Stretch> {
    Ok(Stretch::new(detector.to_string().into(), detector, start_gps..start_gps + 1.0, rate_hz)?)
}

/// A wrong setting needs no server to show, and would make nonsense of the request.
fn check_settings(options: &FoldOptions, detectors: &[Detector], rate_hz: u32) -> Result<()> {
    let files: Vec<_> =
        detectors.iter().map(|&each| one_second(each, 1e9, rate_hz)).collect::<Result<_>>()?;
    match FoldInputs::default().plan_with(&files, options) {
        Err(error @ Error::Setting(_)) => Err(error.into()),
        _ => Ok(()),
    }
}
