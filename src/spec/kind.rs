//! What a job asks for, and which of its parts go together.

use super::Job;
use crate::Result;
use crate::error::ensure_setting;
use crate::spec::Line;
use crate::wording::listed;

/// What a job asks for. Each kind has a method of its own, which refuses the other kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JobKind {
    /// Maps: [`Job::run`].
    Maps,
    /// Ω from published spectra: [`Job::fit_isotropic`].
    Isotropic,
    /// Models of the spectrum: [`Job::run_fit`].
    Fit,
    /// The spectra of some directions: [`Job::run_target`].
    Target,
    /// What a network will see: [`Job::run_forecast`].
    Forecast,
}

impl JobKind {
    /// The command that makes such a job.
    #[doc(hidden)]
    pub fn command(self) -> &'static str {
        self.names().0
    }

    /// Its command, and what messages call it.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Maps => ("map", "maps"),
            Self::Isotropic => ("isotropic", "the isotropic Ω of published spectra"),
            Self::Fit => ("fit", "a fit of the spectrum"),
            Self::Target => ("target", "a search toward targets"),
            Self::Forecast => ("forecast", "a forecast"),
        }
    }
}

impl std::fmt::Display for JobKind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.names().1)
    }
}

impl Job {
    /// What the job asks for.
    pub fn kind(&self) -> JobKind {
        match self {
            Self { fit: Some(_), .. } => JobKind::Fit,
            Self { target: Some(_), .. } => JobKind::Target,
            Self { forecast: Some(_), .. } => JobKind::Forecast,
            _ if !self.spectra.is_empty() || self.by_declination => JobKind::Isotropic,
            _ => JobKind::Maps,
        }
    }

    /// The lines of the job's simulation.
    pub(crate) fn lines(&self) -> &[Line] {
        self.simulation.as_ref().map_or(&[], |simulation| &simulation.lines)
    }

    /// Whether running it makes a Fisher matrix, whose size limits its nside.
    pub(crate) fn has_fisher_matrix(&self) -> bool {
        matches!(self.kind(), JobKind::Maps | JobKind::Forecast) && !self.radiometer_only
    }

    /// A note on the settings that the job's kind has no use for. Every job file spells them out, so they are no error.
    pub(crate) fn note_on_unused(&self) -> Option<String> {
        use JobKind::{Forecast, Isotropic, Maps};
        let (usual, kind) = (Self::default(), self.kind());
        let has_alphas = self.alphas != usual.alphas && !self.alphas.is_empty();
        let settings: [(&str, bool, &[JobKind]); 3] = [
            ("`alphas`", has_alphas, &[Maps, Isotropic, Forecast]),
            ("`threshold`", self.threshold != usual.threshold, &[Maps, Forecast]),
            ("`l_max`", self.l_max != usual.l_max, &[Maps, Forecast]),
        ];
        let unused = settings.iter().filter(|(_, is_set, kinds)| *is_set && !kinds.contains(&kind));
        let names: Vec<&str> = unused.map(|&(name, ..)| name).collect();
        (!names.is_empty())
            .then(|| format!("this job asks for {kind}, and makes no use of its {}", listed(names)))
    }

    /// Refuses any part that the job's kind would ignore.
    pub(super) fn check_all_parts_are_used(&self) -> Result<()> {
        use JobKind::{Fit, Forecast, Isotropic, Maps, Target};
        let parts: [(&str, bool, &[JobKind]); 10] = [
            ("target", self.target.is_some(), &[Target]),
            ("forecast", self.forecast.is_some(), &[Forecast]),
            ("sky_fit", self.sky_fit.is_some(), &[Maps]),
            ("radiometer_only", self.radiometer_only, &[Maps]),
            ("by_declination", self.by_declination, &[Isotropic]),
            ("bands", self.bands.is_some(), &[Maps, Fit]),
            ("bands.alpha", self.bands.as_ref().is_some_and(|bands| bands.alpha.is_some()), &[Maps]),
            ("spectra", !self.spectra.is_empty(), &[Isotropic, Fit]),
            ("data", !self.data.is_empty(), &[Maps, Fit, Target]),
            ("example", self.example.is_some(), &[Maps, Fit]),
        ];
        let kind = self.kind();
        for (name, given, kinds) in parts {
            ensure_setting!(
                !given || kinds.contains(&kind),
                "this job asks for {kind}, and has no use for `{name}`"
            );
        }
        Ok(())
    }

    pub(super) fn check_parts(&self) -> Result<()> {
        Line::check_all(self.lines())?;
        self.fit.iter().try_for_each(|fit| fit.check())?;
        self.target.iter().try_for_each(|target| target.check())?;
        self.forecast.iter().try_for_each(|forecast| forecast.check())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use crate::job::Link;

    const KINDS: [(&str, JobKind); 5] = [
        ("[simulation]", JobKind::Maps),
        ("[[spectra]]\nbuilt_in = 'O3-HL'", JobKind::Isotropic),
        ("[fit]\nalpha = [0, 3]\nalpha_sigma = 3.5\n[[spectra]]\nbuilt_in = 'O1-O3'", JobKind::Fit),
        (
            "[target]\nwindow_bins = 3\n[[simulation.lines]]\nfrequency_hz = 99\nstrain = 1e-25\nra = 1\ndec = 2",
            JobKind::Target,
        ),
        ("[forecast]\nsnr = 5\n[simulation]", JobKind::Forecast),
    ];

    #[test]
    fn every_kind_survives_its_file_and_its_link_and_no_other_method_runs_it() {
        for (text, kind) in KINDS {
            let job = Job::from_toml(text).unwrap();
            assert_eq!(job.kind(), kind);
            assert_eq!(Job::from_toml(&job.to_toml().unwrap()).unwrap(), job);
            assert_eq!(Link::parse(&Link::new(job.clone(), None).to_fragment().unwrap()).unwrap().job, job);
            let methods: &[(JobKind, &dyn Fn() -> Result<()>)] = &[
                (JobKind::Maps, &|| job.run(&[], Progress::NONE).map(drop)),
                (JobKind::Fit, &|| job.run_fit(&[], &[], Progress::NONE).map(drop)),
                #[cfg(feature = "hdf5")]
                (JobKind::Target, &|| job.run_target(&[], Progress::NONE).map(drop)),
                (JobKind::Forecast, &|| job.run_forecast(Progress::NONE).map(drop)),
            ];
            for (_, run) in methods.iter().filter(|(own, _)| *own != kind) {
                assert!(run().unwrap_err().to_string().contains(&format!("asks for {kind}")));
            }
            assert_eq!(job.fit_isotropic(&[]).is_ok(), kind == JobKind::Isotropic);
        }
    }

    #[test]
    fn parts_that_would_be_ignored_and_impossible_settings_are_refused() {
        for (text, cause) in [
            ("[fit]\n[target]", "no use for `target`"),
            ("[forecast]\n[bands]\ncount = 3", "no use for `bands`"),
            ("example = 'gw150914'\n[target]", "no use for `example`"),
            ("[target]\n[[spectra]]\nbuilt_in = 'O3-HL'", "no use for `spectra`"),
            ("by_declination = true\n[fit]", "no use for `by_declination`"),
            ("[[spectra]]\nname = 'mine'", "either `built_in` or a file"),
            ("[fit]\nmodels = []", "one or more models"),
            ("[fit]\nalpha = [3, 0]", "range of α"),
            ("[fit]\nbreak_hz = [nan, 100]", "range of the break"),
            ("[target]\nwindow_bins = 2", "odd"),
            ("[forecast]\nsnr = -1", "SNR"),
        ] {
            let refusal = Job::from_toml(text).unwrap_err().to_string();
            assert!(refusal.contains(cause), "{text}: {refusal}");
        }
        let with_lines = Job { target: None, ..Job::from_toml(KINDS[3].0).unwrap() };
        assert!(with_lines.run(&[], Progress::NONE).unwrap_err().to_string().contains("lines"));
    }

    #[test]
    fn only_a_fisher_matrix_limits_nside_and_unused_settings_are_named() {
        let fine = |part: &str| Job::from_toml(&format!("nside = 64\nalphas = [3]\nthreshold = 0.1\n{part}"));
        for part in ["[target]", "[fit]"] {
            let note = fine(part).unwrap().note_on_unused().unwrap();
            assert!(note.ends_with("no use of its `alphas` and `threshold`"), "{note}");
            assert_eq!(Job::from_toml(part).unwrap().note_on_unused(), None);
        }
        for part in ["", "[forecast]"] {
            assert!(fine(part).unwrap_err().to_string().contains("Fisher matrix"));
        }
    }
}
