//! The paper's simulations: Table I and Figures 1 to 5.

use anyhow::{Context, Result};
use skyhum::Progress;
use skyhum::estimate::OmegaEstimate;
use skyhum::formats::picture::{Axis, Plot, Series};
use skyhum::job::{Analysis, Document, Job, Layer, MapSummary, Options, Report, Simulation};
use skyhum::mapping::Threshold;
use skyhum::simulate::{Sky, Spectrum};

use super::jobs::in_bands;
use super::pictures;

/// The paper's strain powers of about 1e-45 and 1e-40 per steradian, as Ω at 25 Hz.
const BROADBAND_OMEGA: f64 = 3e-4;
const BANDS_OMEGA: f64 = 30.0;
/// Table I: the percentage of modes kept at each of the three spectral indices.
const PAPER_PERCENT_KEPT: [f64; 3] = [27.51, 48.93, 100.0];
/// The eigenmodes of all thirty bands, which the three skies share.
const MEMORY_BYTES: usize = 800 << 20;

fn skies() -> [(&'static str, Sky); 3] {
    [
        ("Monopole", Sky::Monopole),
        ("Gaussian field", Sky::Field { l_max: 8 }),
        ("30 points", Sky::Points { count: 30 }),
    ]
}

struct Simulator<'a> {
    analysis: Analysis,
    progress: Progress<'a>,
}

impl Simulator<'_> {
    fn run(&mut self, job: &Job, sky: Sky) -> Result<Report> {
        let (mut job, mut simulation, mut options) = (job.clone(), Simulation::new("O3"), Options::default());
        if job.bands.is_some() {
            (simulation.omega, simulation.spectrum) = (Some(BANDS_OMEGA), Some(Spectrum::CompactBinaries));
        } else {
            // As in the paper, even the monopole lies on the analysis's own pixels.
            (simulation.omega, simulation.sky_nside) = (Some(BROADBAND_OMEGA), Some(job.nside));
        }
        (simulation.sky, options.statistics) = (sky, false);
        job.simulation = Some(simulation);
        Ok(self.analysis.run(&job, &[], options, self.progress)?)
    }
}

pub fn write(document: &mut Document, job: &Job, progress: Progress) -> Result<()> {
    let simulator = || Simulator { analysis: Analysis::new(MEMORY_BYTES), progress };
    power_laws(document, job, &mut simulator())?;
    bands(document, &in_bands(job, 30), &mut simulator())
}

fn power_laws(document: &mut Document, job: &Job, simulator: &mut Simulator) -> Result<()> {
    let reports = skies().into_iter().map(|(_, sky)| simulator.run(job, sky)).collect::<Result<Vec<_>>>()?;
    let mut with_auto = job.clone();
    with_auto.threshold = Threshold::default();
    let auto = simulator.run(&with_auto, Sky::None)?;

    document.heading("Choosing the threshold (simulated)");
    let exponent =
        |map: &MapSummary| map.threshold.map_or(String::new(), |share| format!("10^{:.1}", share.log10()));
    let percent = |map: &MapSummary| {
        format!("{:.2}%", 100.0 * map.modes_kept.unwrap_or(0) as f64 / map.modes_total as f64)
    };
    let rows = reports[0].maps.iter().zip(&auto.maps).zip(PAPER_PERCENT_KEPT).map(|((map, auto), paper)| {
        let (map, auto) = (&map.summary, &auto.summary);
        vec![map.label(), exponent(map), format!("{paper:.2}%"), percent(map), exponent(auto), percent(auto)]
    });
    document.table(
        "Table I, simulated O3 network",
        "The modes kept at the paper's thresholds, and the thresholds of least residual that skyhum finds. The \
         network's weights come from the published O3 spectra.",
        &["Spectrum", "Paper's threshold", "Kept: paper", "Kept: skyhum", "skyhum's threshold", "Kept there"],
        rows,
    );
    let plots = vec![
        pictures::of_plot("Residual against threshold", reports[0].threshold_plot())?,
        pictures::of_plot("Eigenvalues", reports[0].eigenvalue_plot())?,
    ];
    let caption = "The expected residual of a loud monopole, and the Fisher matrices' eigenvalues, with the paper's thresholds.";
    document.figure(1, caption, 2, plots);

    document.heading("Recovering injected skies (simulated)");
    let cases: Vec<_> =
        reports.iter().enumerate().map(|(index, report)| (report, &report.maps[index])).collect();
    let caption = "A monopole at α = 0, a Gaussian field at α = 2/3 and 30 points at α = 3. The residual is the clean map \
                   less the injected sky's part in the kept modes, over σ.";
    document.figure(
        2,
        caption,
        3,
        pictures::grid(&cases, &[Layer::True, Layer::Clean, Layer::Snr, Layer::Residual])?,
    );
    let row = |(&(_, map), (name, _)): (&(_, &skyhum::job::MapReport), (&str, Sky))| {
        let injected = map.summary.injected.context("a simulation has no truth")?;
        Ok(vec![
            name.into(),
            map.summary.label(),
            format!("{:.1e}", injected.snr),
            "1".into(),
            format!("{:.3}", injected.residual_spread),
        ])
    };
    let rows = cases.iter().zip(skies()).map(row).collect::<Result<Vec<_>>>()?;
    let titles = ["Sky", "Spectrum", "Its SNR", "Spread: paper", "Spread: skyhum"];
    document.table("Residuals", "The spread of each normalised residual map.", &titles, rows.into_iter());
    let caption = "The same 30 points at α = 0. The dropped modes leave each of them smeared.";
    document.figure(
        3,
        caption,
        3,
        pictures::grid(&[(&reports[2], &reports[2].maps[0])], &[Layer::True, Layer::Clean, Layer::Snr])?,
    );
    Ok(())
}

fn bands(document: &mut Document, job: &Job, simulator: &mut Simulator) -> Result<()> {
    let reports = skies().into_iter().map(|(_, sky)| simulator.run(job, sky)).collect::<Result<Vec<_>>>()?;
    document.heading("Recovering a spectrum in 30 bands (simulated)");
    document.paragraph(
        "The skies have the spectrum of compact binaries, and are as loud as the paper's: far louder than any real \
         background. The error bars are those of the noise alone. The isotropic fit is exact for the monopole. For the \
         other skies, and for a map whose pixels are wider than the fringes, what is left over is bias.",
    );
    let isotropic = |map: &MapSummary| Some(map.omega);
    let plots = [
        ("Strain power from the isotropic fit", spectrum_plot(&reports, isotropic, -3)),
        ("Ω from the isotropic fit", spectrum_plot(&reports, isotropic, 0)),
        ("Strain power from the map's monopole", spectrum_plot(&reports, |map| map.map_monopole, -3)),
        ("Ω from the map's monopole", spectrum_plot(&reports, |map| map.map_monopole, 0)),
    ];
    let plots = plots
        .into_iter()
        .map(|(title, plot)| pictures::of_plot(title, plot(title)))
        .collect::<Result<_>>()?;
    let caption = "H(f) and Ω(f), from the fit of an isotropic sky (top) and from each band's map, as in the paper (bottom). \
                   Negative estimates are not drawn; the table has them all.";
    document.figure(4, caption, 2, plots);

    let row = |band: usize| {
        let first = &reports[0].maps[band].summary;
        let injected = first.injected.map_or(f64::NAN, |injected| injected.omega);
        let share = |omega: OmegaEstimate| {
            format!("{:.4} ± {:.0e}", omega.estimate / injected, omega.sigma / injected)
        };
        let maps = || reports.iter().map(|report| &report.maps[band].summary);
        let start = [
            first.label(),
            first.nside.to_string(),
            format!("{:+.2}", (first.omega.estimate - injected) / first.omega.sigma),
        ];
        start
            .into_iter()
            .chain(maps().map(|map| share(map.omega)))
            .chain(maps().filter_map(|map| map.map_monopole.map(share)))
            .chain(maps().filter_map(|map| map.map_sum.map(share)))
            .collect()
    };
    document.table(
        "Bands",
        "The isotropic fit, the map's noise-weighted monopole and its plain sum, each over the injected \
         spectrum's weighted mean in the band. The paper's first band ends at 93.5 Hz and its last starts \
         at 1092.7 Hz.",
        &[
            "Band",
            "nside",
            "Monopole's error in σ",
            "Fit: monopole",
            "Fit: field",
            "Fit: points",
            "Map: monopole",
            "Map: field",
            "Map: points",
            "Sum: monopole",
            "Sum: field",
            "Sum: points",
        ],
        (0..reports[0].maps.len()).map(row),
    );
    let points = &reports[2];
    let (lowest, highest) = (&points.maps[0], &points.maps[points.maps.len() - 1]);
    let mut pictures = vec![pictures::of_sky(points, highest, Layer::True)?];
    pictures.extend(pictures::grid(&[(points, lowest), (points, highest)], &[Layer::Clean])?);
    document.figure(
        5,
        "The 30 points, and their clean maps in the lowest and the highest band.",
        3,
        pictures,
    );
    Ok(())
}

/// Ω(f)·(f/f_ref)^`power`, over the injected Ω at the reference frequency if `power` is not zero.
fn spectrum_plot(
    reports: &[Report],
    estimate: fn(&MapSummary) -> Option<OmegaEstimate>,
    power: i32,
) -> impl Fn(&str) -> Option<Plot> {
    move |title| {
        let job = &reports[0].job;
        let scale = |f: f64| (f / job.f_ref).powi(power) / if power == 0 { 1.0 } else { BANDS_OMEGA };
        let (low, high) = (job.f_min?, job.f_max?);
        let frequencies = (0..=200).map(|step| low * (high / low).powf(f64::from(step) / 200.0));
        let injected = frequencies
            .map(|f| [f, scale(f) * BANDS_OMEGA * Spectrum::CompactBinaries.relative(f, job.f_ref)]);
        let plot = Plot::new(
            title,
            Axis::log("Frequency (Hz)"),
            Axis::log(if power == 0 { "Ω(f)" } else { "H(f)" }),
        );
        let plot = plot
            .subtitle(reports[0].source_label())
            .simulated(true)
            .with(Series::line(injected).label("Injected").colour(6));
        Some(reports.iter().zip(skies()).enumerate().fold(plot, |plot, (colour, (report, (name, _)))| {
            let point = |map: &MapSummary| {
                let (omega, scale) = (estimate(map)?, scale(map.f_mean));
                Some([map.f_mean, scale * omega.estimate, scale * omega.sigma])
            };
            plot.with(
                Series::error_bars(report.maps.iter().filter_map(|map| point(&map.summary)))
                    .label(name)
                    .colour(colour),
            )
        }))
    }
}
