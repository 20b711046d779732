//! The flags that decide how strain is folded. All parts of a split fold share them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use skyhum::Error;
use skyhum::data::fold::{FoldOptions, Gating, NotchList, TimeList};
use skyhum::detector::sensitivity::Segments;
use skyhum::detector::{Detector, Pair};
use skyhum::formats::inputs::{Disk, FileColumn};
use skyhum::formats::table::TableReader;
use skyhum::job::NotchChoice;
use skyhum::job::fold::{FoldInputs, SharedTree};

use crate::files::Files;
use crate::options::named_notches;
use crate::terminal::Terminal;

/// The pairs that the built-in notch lists may cover.
const NOTCHED_PAIRS: [&str; 3] = ["H1L1", "H1V1", "L1V1"];

#[derive(clap::Args, Clone)]
pub(super) struct Settings {
    /// The length of a segment, a whole number [default: 192]
    #[arg(long, value_name = "SECONDS")]
    segment: Option<f64>,
    /// The lowest frequency [default: 20]
    #[arg(long, value_name = "HZ")]
    f_min: Option<f64>,
    /// The highest frequency, inclusive [default: 1726, or less for strain below 4096 Hz]
    #[arg(long, value_name = "HZ")]
    f_max: Option<f64>,
    /// A series to take from frame files or GWpy's; repeatable [default: those named like strain, or else all]
    #[arg(long, value_name = "NAME")]
    channel: Vec<String>,
    /// Label the result as simulated
    #[arg(long)]
    simulated: bool,
    /// Gate glitches that reach this in whitened strain, or at the listed times; repeatable [default: auto, which is
    /// 50, for each detector that has no list]
    #[arg(
        long,
        value_name = "auto|none|THRESHOLD|[H1=]FILE",
        allow_negative_numbers = true,
        help_heading = "Data quality"
    )]
    gate: Vec<PathBuf>,
    /// Use only these times, of all detectors or of one; repeat it for other detectors
    #[arg(long, value_name = "[H1=]FILE", help_heading = "Data quality")]
    segments: Vec<PathBuf>,
    /// Leave out these times, of all detectors or of one; repeatable
    #[arg(long, value_name = "[H1=]FILE", help_heading = "Data quality")]
    veto: Vec<PathBuf>,
    /// Frequencies that the Δσ cut and the quality report ignore; repeatable. The folded files keep them [default: none]
    #[arg(long, value_name = "FILE|o3|o1-o2|none", help_heading = "Data quality")]
    notch: Vec<PathBuf>,
    /// Make a null run, which holds no wave: delay L1 by this, V1 by twice this, and K1 by three times this
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, help_heading = "Data quality")]
    time_shift: Option<f64>,
}

/// `FILE`, or `H1=FILE`. A file whose own name is like that is taken whole.
fn detector_and_file(given: &Path) -> (Option<Detector>, &Path) {
    let parts = given.to_str().filter(|_| !given.exists()).and_then(|text| text.split_once('='));
    let split = parts.and_then(|(name, file)| Some((Some(name.parse().ok()?), Path::new(file))));
    split.unwrap_or((None, given))
}

fn named_gating(given: &Path) -> Option<Gating> {
    match given.to_str()?.to_ascii_lowercase().as_str() {
        "auto" => Some(Gating::Auto),
        "none" => Some(Gating::None),
        number => number.parse().ok().map(Gating::Threshold),
    }
}

fn time_list(given: &Path, files: &mut Files) -> skyhum::Result<TimeList> {
    let (detector, file) = detector_and_file(given);
    // A quiet day has no gates and no vetoes.
    let read =
        |table: &mut TableReader| if table.is_empty() { Segments::new(Vec::new()) } else { table.segments() };
    let segments = files.table(file, read)?;
    if segments.intervals().is_empty() {
        files.notes.push(format!("{}: it lists no time", file.display()));
    }
    Ok(TimeList::new(detector, &segments))
}

fn time_lists<'a>(
    given: impl IntoIterator<Item = &'a PathBuf>,
    files: &mut Files,
) -> skyhum::Result<Vec<TimeList>> {
    given.into_iter().map(|each| time_list(each, files)).collect()
}

impl Settings {
    /// Reads the files that the flags name, and prints what was assumed of them.
    pub(super) fn options(&self, terminal: &Terminal) -> Result<FoldOptions> {
        let (mut options, mut files) = (FoldOptions::default(), Files::default());
        (options.segment_s, options.f_min, options.f_max) = (self.segment, self.f_min, self.f_max);
        (options.gating, options.time_shift_s) = (self.gating()?, self.time_shift);
        options.gates =
            time_lists(self.gate.iter().filter(|given| named_gating(given).is_none()), &mut files)?;
        options.segments = self.segment_lists(&mut files)?;
        options.vetoes = time_lists(&self.veto, &mut files)?;
        options.notches = self.notch_lists(&mut files)?;
        terminal.notes(&files.finish()?);
        Ok(options)
    }

    fn gating(&self) -> skyhum::Result<Option<Gating>> {
        match Vec::from_iter(self.gate.iter().filter_map(|given| named_gating(given)))[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            _ => Err(Error::Setting("give --gate only one of auto, none and a threshold".into())),
        }
    }

    /// Two lists for one detector could mean the times in either, or those in both.
    fn segment_lists(&self, files: &mut Files) -> skyhum::Result<Vec<TimeList>> {
        let lists = time_lists(&self.segments, files)?;
        if (0..lists.len()).any(|at| lists[..at].iter().any(|other| other.detector == lists[at].detector)) {
            return Err(Error::Setting(
                "--segments takes one list for all detectors and one for each; name the detector as in H1=FILE, or join \
                 the lists in one file"
                    .into(),
            ));
        }
        Ok(lists)
    }

    fn notch_lists(&self, files: &mut Files) -> skyhum::Result<Vec<NotchList>> {
        let mut lists = Vec::new();
        for given in &self.notch {
            match named_notches(given) {
                None => lists.push(NotchList::new(None, files.table(given, |table| table.notches())?)),
                Some(NotchChoice::None) => {}
                Some(NotchChoice::Auto) => {
                    return Err(Error::Setting(
                        "a fold cannot choose its notches; give a file, o3 or o1-o2".into(),
                    ));
                }
                Some(built_in) => {
                    let pairs = NOTCHED_PAIRS.iter().filter_map(|name| name.parse::<Pair>().ok());
                    let list = |pair| Some(NotchList::new(Some(pair), built_in.for_pair(pair).ok()??));
                    lists.extend(pairs.filter_map(list));
                }
            }
        }
        Ok(lists)
    }

    pub(super) fn inputs(&self, paths: &[PathBuf]) -> Result<FoldInputs> {
        let mut inputs = FoldInputs::find(&(Arc::new(Disk) as SharedTree), paths, &self.channel)?;
        inputs.simulated |= self.simulated;
        Ok(inputs)
    }

    /// The flags again, for another process, with the path of each file changed by `place`.
    pub(super) fn flags(&self, place: &dyn Fn(&Path) -> PathBuf) -> Vec<OsString> {
        let numbers = [
            ("segment", self.segment),
            ("f-min", self.f_min),
            ("f-max", self.f_max),
            ("time-shift", self.time_shift),
        ];
        let numbers = numbers.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
        let channels = self.channel.iter().map(|name| format!("--channel={name}"));
        let plain = numbers.chain(channels).chain(self.simulated.then(|| "--simulated".into()));
        let spelled = self.words_and_files().map(|(name, given, file)| {
            let mut flag = OsString::from(format!("--{name}="));
            let Some((detector, FileColumn { path, column, .. })) = file else {
                flag.push(given);
                return flag;
            };
            flag.extend(detector.map(|detector| OsString::from(format!("{detector}="))));
            flag.push(place(&path));
            flag.extend(column.map(|column| OsString::from(format!("#{column}"))));
            flag
        });
        plain.map(OsString::from).chain(spelled).collect()
    }

    /// The files that the flags name.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        self.words_and_files().filter_map(|(_, _, file)| Some(file?.1.path)).collect()
    }

    /// The name and value of each flag that may be a file, and the file if it is one.
    fn words_and_files(&self) -> impl Iterator<Item = (&str, &Path, Option<(Option<Detector>, FileColumn)>)> {
        let flags = [
            ("gate", &self.gate),
            ("segments", &self.segments),
            ("veto", &self.veto),
            ("notch", &self.notch),
        ];
        flags
            .into_iter()
            .flat_map(|(name, values)| values.iter().map(move |given| (name, given.as_path())))
            .map(|(name, given)| {
                let file = match name {
                    "gate" if named_gating(given).is_some() => None,
                    "notch" => named_notches(given).is_none().then_some((None, given)),
                    _ => Some(detector_and_file(given)),
                };
                (name, given, file.map(|(detector, file)| (detector, FileColumn::find(&Disk, file))))
            })
    }
}
