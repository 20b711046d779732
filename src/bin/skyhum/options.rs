//! Options that several commands share, and how they fill a job.

use std::path::{Path, PathBuf};

use skyhum::data::Notches;
use skyhum::formats::inputs::DataSet;
use skyhum::job::{CheckedJob, Example, Input, Job, NotchChoice, digest_plan, parse_alpha};
use skyhum::mapping::Threshold;
use skyhum::sky::Nside;
use skyhum::{Error, Result};

use crate::files::{Files, FrameOption, data_sets};
use crate::simulation::{SimulationOptions, parse_nside};
use crate::sky_fit::SkyFitOptions;
use crate::task::Task;

#[derive(clap::Args)]
#[command(next_help_heading = "Frequencies")]
pub struct FrequencyOptions {
    /// The lowest frequency [default: the data's]
    #[arg(long, value_name = "HZ")]
    pub f_min: Option<f64>,
    /// The highest frequency, inclusive [default: the data's]
    #[arg(long, value_name = "HZ")]
    pub f_max: Option<f64>,
    /// Frequencies to leave out: a notch list, o3, o1-o2 or none. Repeat it to join lists, or to add one to auto
    /// [default: auto, the run's own list for data of O1 to O3, else none]
    #[arg(long, value_name = "FILE|auto|o3|o1-o2|none")]
    pub notch: Vec<PathBuf>,
}

pub fn named_notches(path: &Path) -> Option<NotchChoice> {
    match path.to_string_lossy().to_ascii_lowercase().as_str() {
        "auto" => Some(NotchChoice::Auto),
        "none" => Some(NotchChoice::None),
        "o3" => Some(NotchChoice::O3),
        "o1-o2" | "o1_o2" => Some(NotchChoice::O1O2),
        _ => None,
    }
}

impl FrequencyOptions {
    /// The job gets the lists if there are any, and else the named choice.
    pub fn fill(&self, job: &mut Job, files: &mut Files) -> Result<()> {
        (job.f_min, job.f_max) = (self.f_min, self.f_max);
        job.notch = self.named()?.unwrap_or(NotchChoice::Auto);
        let mut all = Notches::default();
        for path in self.notch.iter().filter(|path| named_notches(path).is_none()) {
            all = all.and(&files.table(path, |table| table.notches())?);
            job.notch = NotchChoice::Intervals(all.clone());
        }
        Ok(())
    }

    /// Where a named choice is given with lists, each data set gets its own part of that choice besides them.
    pub fn fill_inputs(&self, job: &mut Job, sets: &[DataSet]) -> Result<()> {
        let (Some(named), NotchChoice::Intervals(lists)) = (self.named()?, &job.notch) else { return Ok(()) };
        if job.simulation.is_some()
            || (sets.is_empty() && !matches!(named, NotchChoice::Auto | NotchChoice::None))
        {
            return Err(Error::Setting(
                "a notch list adds to a built-in one only for folded data; give --notch one of them".into(),
            ));
        }
        let input = |set| {
            let mut input = Input::default();
            input.notch = Some(NotchChoice::Intervals(digest_plan(set, &named)?.0.notches.and(lists)));
            Ok(input)
        };
        job.data = sets.iter().map(input).collect::<Result<_>>()?;
        if !sets.is_empty() {
            job.notch = NotchChoice::Auto;
        }
        Ok(())
    }

    fn named(&self) -> Result<Option<NotchChoice>> {
        let mut names = self.notch.iter().filter_map(|path| named_notches(path));
        match (names.next(), names.next()) {
            (named, None) => Ok(named),
            _ => Err(Error::Setting("give --notch only one of auto, o3, o1-o2 and none".into())),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Energy density")]
pub struct OmegaOptions {
    /// The frequency at which power and Ω are quoted
    #[arg(long, value_name = "HZ", default_value_t = Job::default().f_ref)]
    pub f_ref: f64,
    /// The Hubble constant
    #[arg(long, value_name = "KM/S/MPC", default_value_t = Job::default().hubble)]
    pub hubble: f64,
}

impl OmegaOptions {
    pub fn fill(&self, job: &mut Job) {
        (job.f_ref, job.hubble) = (self.f_ref, self.hubble);
    }
}

// What every command has whose data may be simulated.
#[derive(clap::Args)]
pub struct DataOptions {
    #[command(flatten)]
    frequencies: FrequencyOptions,
    #[command(flatten)]
    omega: OmegaOptions,
    #[command(flatten)]
    simulation: SimulationOptions,
    #[command(flatten)]
    frame: FrameOption,
}

impl DataOptions {
    /// Simulates `network` if there is one, and returns the files read so far.
    pub fn fill(&self, job: &mut Job, network: Option<&str>) -> Result<Files> {
        let mut files = Files::new(&self.frame);
        self.frequencies.fill(job, &mut files)?;
        self.omega.fill(job);
        network.map(|network| self.simulation.fill(job, network, &mut files)).transpose()?;
        Ok(files)
    }

    /// Checks a job that these options have filled, and opens its data sets.
    pub fn task(&self, mut job: Job, inputs: &[PathBuf], notes: Vec<String>) -> anyhow::Result<Task> {
        job.check()?;
        let sets = data_sets(inputs)?;
        self.frequencies.fill_inputs(&mut job, &sets)?;
        Task::new(CheckedJob::new(job)?, sets, notes)
    }
}

#[derive(clap::Args)]
pub struct AlphaOptions {
    /// A spectral index of Ω, such as 2/3; repeat it, or use commas, for several [default: 0, 2/3 and 3]
    #[arg(long, value_name = "A", value_parser = parse_alpha, value_delimiter = ',', allow_hyphen_values = true)]
    alpha: Vec<f64>,
}

impl AlphaOptions {
    pub fn fill(&self, job: &mut Job) {
        if !self.alpha.is_empty() {
            job.alphas.clone_from(&self.alpha);
        }
    }
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum ExampleName {
    /// The first detection: two real seconds of Hanford and Livingston
    Gw150914,
}

/// What `map` and `bands` share.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true).args(["inputs", "example", "simulate"]))]
pub struct AnalysisOptions {
    /// Folded files, digests, folders of either, or framesets.ini files; all are combined
    #[arg(value_name = "INPUT", conflicts_with = "SimulationOptions", help_heading = "Data")]
    inputs: Vec<PathBuf>,
    /// Built-in real data
    #[arg(
        long,
        value_name = "NAME",
        ignore_case = true,
        conflicts_with = "SimulationOptions",
        help_heading = "Data"
    )]
    example: Option<ExampleName>,
    /// Simulate a network: O1, O2, O3, O1-O3, O4a, O4 or O5, perhaps with some detectors as in O3:HL; or noise
    /// curves, as in H1=FILE,L1=FILE
    #[arg(long, value_name = "NETWORK", help_heading = "Data")]
    simulate: Option<String>,

    /// The HEALPix resolution, a power of two up to 32; for bands, the finest
    #[arg(long, value_name = "N", default_value_t = Job::default().nside, value_parser = parse_nside, help_heading = "Maps")]
    nside: Nside,
    /// The smallest eigenvalue to keep, as a share of the largest. Use data for real or faint skies: it
    /// keeps the modes that stand above the noise. auto:SNR best recovers a monopole that loud, and auto is for SNR 1e7
    #[arg(long, value_name = "T|data|auto|auto:SNR|paper", default_value = "auto", help_heading = "Maps")]
    threshold: Threshold,
    /// The highest multipole, up to twice nside
    #[arg(long, value_name = "L", default_value_t = Job::default().l_max, help_heading = "Maps")]
    l_max: usize,
    /// Make only dirty and radiometer maps, with no Fisher matrix; nside may then be up to 1024
    #[arg(long, conflicts_with_all = ["save_fisher", "threshold", "l_max"], help_heading = "Maps")]
    radiometer: bool,
    /// Also write each Fisher matrix, as a NumPy file
    #[arg(long, help_heading = "Maps")]
    save_fisher: bool,

    #[command(flatten)]
    sky_fit: SkyFitOptions,
    #[command(flatten)]
    data: DataOptions,
}

impl AnalysisOptions {
    /// Fills and checks `job`, and opens its data sets.
    pub fn task(&self, mut job: Job) -> anyhow::Result<Task> {
        (job.nside, job.threshold, job.l_max) = (self.nside, self.threshold, self.l_max);
        job.radiometer_only = self.radiometer;
        job.example = self.example.map(|ExampleName::Gw150914| Example::Gw150914);
        let mut files = self.data.fill(&mut job, self.simulate.as_deref())?;
        self.sky_fit.fill(&mut job, &mut files)?;
        let notes = files.finish()?;
        let mut task = self.data.task(job, &self.inputs, notes)?;
        task.options.keep_fisher = self.save_fisher;
        Ok(task)
    }
}
