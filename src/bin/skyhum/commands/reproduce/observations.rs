//! The paper's results on O1–O3: Table II and Figures 6 to 9.

use anyhow::Result;
use skyhum::Progress;
use skyhum::data::published::PublishedSpectrum;
use skyhum::estimate::OmegaEstimate;
use skyhum::formats::inputs::DataSet;
use skyhum::job::isotropic::SpectrumInput;
use skyhum::job::text::peak;
use skyhum::job::{CheckedJob, Document, Job, Layer, MapReport, Report, Results, Simulation};
use skyhum::simulate::Sky;

use super::jobs::in_bands;
use super::pictures;
use crate::task::Task;

/// Table II at each of the three spectral indices: the largest SNR, its p-value in percent, and the limit on Ω.
const PAPER_TABLE_II: [(f64, u8, f64); 3] = [(1.9, 6, 7.3e-9), (2.2, 3, 5.1e-9), (2.7, 1, 5.1e-10)];
/// The three of its ten bands that the paper shows, with their places among the ten.
const PAPER_BANDS: [(usize, &str); 3] = [(0, "20–133.1 Hz"), (4, "270.5–324.2 Hz"), (9, "765.8–1726 Hz")];
const LAYERS: [Layer; 3] = [Layer::Clean, Layer::Snr, Layer::Sigma];

pub struct Observed {
    broadband: Report,
    ten_bands: Report,
    twenty_bands: Report,
}

impl Observed {
    /// Maps `sets`, or simulated noise if there are none.
    pub fn new(job: &Job, sets: Vec<DataSet>, progress: Progress) -> Result<Self> {
        let mut job = job.clone();
        if sets.is_empty() {
            job.simulation.insert(Simulation::new("O1-O3")).sky = Sky::None;
        }
        let run =
            |job: Job| match Task::new(CheckedJob::new(job)?, sets.clone(), Vec::new())?.execute(progress)? {
                Results::Maps(report) => Ok(report),
                _ => anyhow::bail!("the paper's jobs are for maps"),
            };
        Ok(Self {
            ten_bands: run(in_bands(&job, 10))?,
            twenty_bands: run(in_bands(&job, 20))?,
            broadband: run(job)?,
        })
    }

    pub fn write(&self, document: &mut Document) -> Result<()> {
        let report = &self.broadband;
        let source = if report.simulated { "simulated data".into() } else { report.source_label() };
        document.heading(&format!("The search for a background ({source})"));
        if report.job.simulation.is_some() {
            document.warning(
                "No folded data were given, so this section shows SIMULATED noise at the sensitivity of O1–O3. It is not \
                 what the detectors saw, and can resemble the paper only in scale. Download the data with `skyhum \
                 fetch`, and give their folder to `skyhum reproduce`. The isotropic limits at the end are real.",
            );
        } else if report.simulated {
            document
                .warning("Some or all of the data given are SIMULATED. They are not what the detectors saw.");
        }
        report.notes.iter().for_each(|note| document.paragraph(&format!("Note: {note}.")));
        self.broadband_results(document, &source)?;
        self.band_results(document)?;
        published_limits(document)
    }

    fn broadband_results(&self, document: &mut Document, source: &str) -> Result<()> {
        let report = &self.broadband;
        let row = |(map, (snr, percent, limit)): (&MapReport, (f64, u8, f64))| {
            let map = &map.summary;
            let (found, omega) = (map.peaks.snr.as_ref().map(peak).unwrap_or_default(), &map.omega);
            let limits =
                [limit, omega.limits.frequentist, omega.limits.flat].map(|limit| format!("{limit:.1e}"));
            [
                vec![map.label(), format!("{snr} (0.0{percent})"), found, omega_with_error(omega)],
                limits.to_vec(),
            ]
            .concat()
        };
        document.table(
            &format!("Table II, {source}"),
            "The largest SNR with its p-value, and the frequentist 95% limit on Ω, which a negative estimate can make \
             misleadingly low. The paper's p-values are those of one \
             pixel; ours are for the whole sky. The paper's limits are 0.5 to 0.7 of those that the published spectra of \
             the same runs give.",
            &["Spectrum", "Max SNR (p): paper", "Max SNR (p): skyhum", "Ω: skyhum", "Limit: paper", "Limit: skyhum", "With a flat prior"],
            report.maps.iter().zip(PAPER_TABLE_II).map(row),
        );
        let maps: Vec<_> = report.maps.iter().map(|map| (report, map)).collect();
        document.figure(6, "Broadband clean, SNR and noise maps.", 3, pictures::grid(&maps, &LAYERS)?);
        let plot = pictures::of_plot("Limits on the angular power spectrum", report.multipole_plot())?;
        document.figure(7, "95% upper limits on the angular power spectrum.", 2, vec![plot]);
        Ok(())
    }

    fn band_results(&self, document: &mut Document) -> Result<()> {
        let plots = [&self.ten_bands, &self.twenty_bands]
            .map(|report| pictures::of_plot("Limits in bands", report.spectrum_plot()));
        document.figure(
            8,
            "95% upper limits on Ω in 10 and in 20 bands.",
            2,
            plots.into_iter().collect::<Result<_>>()?,
        );
        let maps = PAPER_BANDS.map(|(index, _)| (&self.ten_bands, &self.ten_bands.maps[index]));
        document.figure(
            9,
            "Clean, SNR and noise maps of the first, fifth and last of 10 bands.",
            3,
            pictures::grid(&maps, &LAYERS)?,
        );
        let rows = maps.iter().zip(PAPER_BANDS).map(|((_, map), (index, paper))| {
            vec![(index + 1).to_string(), paper.into(), map.summary.label(), map.summary.nside.to_string()]
        });
        document.table("Band edges", "Those three bands.", &["Band", "Paper", "skyhum", "nside"], rows);
        Ok(())
    }
}

fn published_limits(document: &mut Document) -> Result<()> {
    let report = Job::default().fit_isotropic(&[SpectrumInput::built_in(PublishedSpectrum::O1ToO3)])?;
    document.heading("The isotropic limits of O1–O3 (real data)");
    let rows = report.isotropic.iter().zip(PAPER_TABLE_II).map(|(fit, (_, _, paper))| {
        let limits = fit.omega.limits;
        let limits =
            [limits.frequentist, limits.flat, limits.log_uniform, paper].map(|limit| format!("{limit:.2e}"));
        [vec![fit.label(), omega_with_error(&fit.omega)], limits.to_vec()].concat()
    });
    document.table(
        "Published spectra",
        &format!(
            "Ω and its 95% limits, fitted to the published cross-correlation spectrum ({}).",
            PublishedSpectrum::CREDIT
        ),
        &["Spectrum", "Ω", "Frequentist", "Flat prior", "Log-uniform prior", "Paper's Table II"],
        rows,
    );
    Ok(())
}

/// With three digits, as the collaborations publish theirs.
fn omega_with_error(omega: &OmegaEstimate) -> String {
    format!("{:.2e} ± {:.2e}", omega.estimate, omega.sigma)
}
