//! Checking a job, which needs none of its data.

use serde::Deserialize;

use super::bands::{BandAlpha, Bands};
use super::input::Input;
use super::kind::JobKind;
use super::sky_fit::{SkyFit, Solver};
use super::spectra::SpectrumSource;
use super::{Job, VERSION};
use crate::Result;
use crate::error::ensure_setting;
use crate::simulate::check_alpha;
use crate::sky::Nside;
use crate::wording::alpha_name;

const MAX_ALPHAS: usize = 64;
const MAX_L: usize = 64;
const MAX_INPUTS: usize = 10_000;
const MAX_COMPONENTS: usize = 4;
/// Every step of a search among components sums three dirty maps for each source.
const MAX_SOURCES_IN_COMPONENTS: usize = 5;
/// The Fisher blocks of three components would take 8 GB on the next grid.
const MAX_NSIDE_OF_MANY_COMPONENTS: u32 = 16;

/// A job that has been checked and can be run. Nothing that takes one checks it again.
#[derive(Clone, Debug)]
pub struct CheckedJob(Job);

impl CheckedJob {
    /// Like [`Job::check`], and refuses lines in a job that cannot see them.
    pub fn new(job: Job) -> Result<Self> {
        job.check()?;
        let kind = job.kind();
        ensure_setting!(
            kind == JobKind::Target || job.lines().is_empty(),
            "only a search toward targets and simulated files can hold lines, and this job asks for {kind}"
        );
        Ok(Self(job))
    }

    /// Refuses a job that asks for something else.
    pub(crate) fn of_kind(job: &Job, wanted: JobKind) -> Result<Self> {
        let kind = job.kind();
        ensure_setting!(kind == wanted, "this job asks for {kind}, not for {wanted}");
        Self::new(job.clone())
    }

    /// The same job with these files.
    pub fn reading(self, data: Vec<Input>, spectra: Vec<SpectrumSource>) -> Result<Self> {
        let job = Job { data, spectra, ..self.0 };
        job.check_sources().map(|()| Self(job))
    }
}

impl std::ops::Deref for CheckedJob {
    type Target = Job;

    fn deref(&self) -> &Job {
        &self.0
    }
}

impl Job {
    /// The finest grid with a Fisher matrix, whose memory grows as nside⁴.
    pub const MAX_FISHER_NSIDE: u32 = crate::mapping::FisherMatrix::MAX_NSIDE;

    /// Checks all that can be checked without the data.
    pub fn check(&self) -> Result<()> {
        Versioned { version: Some(self.version) }.check()?;
        self.check_sources()?;
        self.check_parts()?;
        ensure_setting!(
            !self.has_fisher_matrix() || self.nside.get() <= Self::MAX_FISHER_NSIDE,
            "nside {} is past the limit of {} for maps with a Fisher matrix; radiometer-only maps go to {}",
            self.nside,
            Self::MAX_FISHER_NSIDE,
            Nside::MAX
        );
        let Self { f_ref, hubble, l_max, .. } = *self;
        ensure_setting!(
            (0.1..=1e5).contains(&f_ref),
            "the reference frequency must be from 0.1 to 1e5 Hz, not {f_ref}"
        );
        ensure_setting!((1.0..=1000.0).contains(&hubble), "H0 must be from 1 to 1000 km/s/Mpc, not {hubble}");
        ensure_setting!(l_max <= MAX_L, "l_max {l_max} is past the limit of {MAX_L}");
        self.threshold.check()?;
        self.simulation.iter().try_for_each(|simulation| simulation.check(f_ref))?;
        self.bands.as_ref().map_or_else(|| self.check_alphas(), Bands::check)?;
        ensure_setting!(
            !self.radiometer_only
                || self.bands.as_ref().is_none_or(|bands| bands.alpha != Some(BandAlpha::Fitted)),
            "slopes are fitted to Ω for any sky, which a radiometer alone does not give; give the bands a spectral index"
        );
        self.sky_fit.iter().try_for_each(|fit| fit.check().and_then(|()| self.check_with(fit)))?;
        self.check_frequencies()
    }

    /// The part of [`Self::check`] that naming the data can change.
    pub(crate) fn check_sources(&self) -> Result<()> {
        let sources = [
            !self.data.is_empty(),
            self.example.is_some(),
            self.simulation.is_some(),
            !self.spectra.is_empty(),
        ];
        ensure_setting!(
            sources.into_iter().filter(|&given| given).count() <= 1,
            "a job takes only one of data files, an example, a simulation and published spectra"
        );
        self.check_all_parts_are_used()?;
        ensure_setting!(
            self.data.len() <= MAX_INPUTS,
            "{} inputs are past the limit of {MAX_INPUTS}",
            self.data.len()
        );
        ensure_setting!(
            self.bands.is_none() || self.spectra.is_empty(),
            "published spectra are fitted at their own frequencies, not in bands"
        );
        SpectrumSource::check_all(&self.spectra)
    }

    fn check_frequencies(&self) -> Result<()> {
        for &frequency in self.f_min.iter().chain(&self.f_max).chain(self.edges()) {
            ensure_setting!(
                frequency >= 0.0 && frequency.is_finite(),
                "{frequency} is not a frequency in hertz"
            );
        }
        let [low, high] = self.range_hz();
        ensure_setting!(
            low <= high,
            "the frequency range is empty: it starts at {low} Hz and ends at {high} Hz"
        );
        ensure_setting!(
            self.f_min.is_none_or(|f_min| f_min == low) && self.f_max.is_none_or(|f_max| f_max == high),
            "the band edges run from {low} to {high} Hz, which is not the frequency range given; leave the range out"
        );
        Ok(())
    }

    fn check_alphas(&self) -> Result<()> {
        let count = self.alphas.len();
        ensure_setting!(
            (1..=MAX_ALPHAS).contains(&count),
            "a job takes 1 to {MAX_ALPHAS} spectral indices, not {count}"
        );
        let mut names = std::collections::BTreeSet::new();
        for &alpha in &self.alphas {
            check_alpha(alpha)?;
            ensure_setting!(
                names.insert(alpha_name(alpha)),
                "the spectral index {} is given twice",
                alpha_name(alpha)
            );
        }
        Ok(())
    }

    fn check_with(&self, fit: &SkyFit) -> Result<()> {
        ensure_setting!(
            !self.radiometer_only || !(fit.joint || fit.separate || fit.solver == Solver::Nonnegative),
            "non-negative, joint and separated maps need the Fisher matrix, so they cannot be radiometer-only"
        );
        let bands = self.bands.as_ref().map_or(0, Bands::len);
        ensure_setting!(!fit.joint || bands >= 2, "a joint fit needs two bands or more");
        if fit.separate {
            ensure_setting!(
                self.bands.is_none() && (2..=MAX_COMPONENTS).contains(&self.alphas.len()),
                "separating components takes 2 to {MAX_COMPONENTS} spectral indices, and no bands"
            );
            ensure_setting!(
                self.alphas.len() == 2 || self.nside.get() <= MAX_NSIDE_OF_MANY_COMPONENTS,
                "more than two components are limited to nside {MAX_NSIDE_OF_MANY_COMPONENTS}"
            );
            ensure_setting!(
                fit.sources <= MAX_SOURCES_IN_COMPONENTS,
                "a search among separated components is limited to {MAX_SOURCES_IN_COMPONENTS} sources"
            );
            ensure_setting!(
                self.simulation.as_ref().is_none_or(|simulation| simulation.spectrum.is_some()),
                "to separate components, give the simulated sky a spectrum of its own"
            );
        }
        Ok(())
    }
}

/// The one field that is read first, so that a newer job is called that rather than malformed.
#[derive(Deserialize)]
pub(super) struct Versioned {
    version: Option<u32>,
}

impl Versioned {
    pub(super) fn check(&self) -> Result<()> {
        let version = self.version.unwrap_or(VERSION);
        ensure_setting!(version > 0, "versions of a job start at 1");
        ensure_setting!(
            version <= VERSION,
            "this job has version {version}, and this skyhum reads up to version {VERSION}; update skyhum"
        );
        Ok(())
    }
}
