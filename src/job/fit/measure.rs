//! The isotropic Ω in each band of folded data, digests or a simulation. It needs no map.

use std::sync::Arc;

use crate::data::published::SpectrumBin;
use crate::data::{Digest, FoldedSettings};
use crate::error::{ensure_data, ensure_setting};
use crate::estimate::isotropic::{omega_errors, response_to_omega};
use crate::estimate::spectral_fit::MeasuredBand;
use crate::estimate::{MAX_BANDS, isotropic_response, log_steps, power_per_omega};
use crate::formats::inputs::DataSet;
use crate::job::edges::{Band, widest};
use crate::job::example::GW150914_CREDIT;
use crate::job::input::NO_DATA;
use crate::job::observations::Observations;
use crate::job::simulation::DrawnSky;
use crate::job::{Bands, Job, Simulation};
use crate::random::{Purpose, Random};
use crate::simulate::{Pattern, SimulatedPair};
use crate::{Progress, Result, Stage, parallel};

/// The default width of a band in ln f. Over it a power law with α = 3 loses 0.1% of its SNR.
const BAND_WIDTH: f64 = 0.05;
/// A narrow range is still cut into this many bands.
const FEWEST_BANDS: usize = 8;

impl Job {
    /// At least one band. Spells out in the job what the data and the bands are.
    pub(super) fn measure_bands(
        &mut self,
        sets: &[DataSet],
        notes: &mut Vec<String>,
        progress: Progress,
    ) -> Result<Vec<MeasuredBand>> {
        let observations = self.observe_in_bands(sets, notes, progress)?;
        let (edges, moved) = observations.edges(self)?;
        self.set_edges(&edges);
        notes.extend(self.frequency_notes(observations.grids()).into_iter().chain(moved));
        let skies =
            self.simulation.iter().map(|simulation| simulation.skies(self, &[])).next().transpose()?;
        let skies = skies.unwrap_or_default();
        let steps = progress.start(Stage::Fitting, edges.len() - 1)?;
        let measured = parallel::try_map(Band::between(&edges).zip(0..), |(band, index)| {
            steps.advance(1)?;
            Ok(match &observations {
                Observations::Digests(digests) => self.band_of_digests(band, digests),
                Observations::Simulated(pairs) => self.simulated_band(band, index, pairs, &skies),
            })
        })?;
        let bands: Vec<_> = measured.into_iter().flatten().collect();
        ensure_data!(!bands.is_empty(), "there are no data to fit: every bin has zero weight or is notched");
        Ok(bands)
    }

    /// Reads the data. The bands are chosen first, so that a folded file gives their edges exactly.
    fn observe_in_bands(
        &mut self,
        sets: &[DataSet],
        notes: &mut Vec<String>,
        progress: Progress,
    ) -> Result<Observations> {
        let has_own_data = self.simulation.is_some() || self.example.is_some();
        ensure_setting!(sets.is_empty() || !has_own_data, "a simulation or an example takes no data files");
        if let Some(simulation) = &self.simulation {
            let pairs = simulation.pairs(self)?;
            let spectrum = Some(simulation.spectrum(0.0));
            self.simulation = Some(Simulation { spectrum, ..simulation.settled(self.f_ref)? });
            self.choose_bands(&[pairs[0].settings], None)?;
            return Ok(Observations::Simulated(pairs.into()));
        }
        if let Some(example) = self.example {
            let whole = self.example_digest(example)?;
            self.choose_bands(&[whole.settings], None)?;
            notes.push(format!("data: {GW150914_CREDIT}"));
            return Ok(Observations::Digests(vec![Arc::new(self.example_digest(example)?)]));
        }
        ensure_setting!(!sets.is_empty(), "{NO_DATA}");
        let finest = sets.iter().filter_map(DataSet::stored_digest).max_by_key(|digest| digest.panels.len());
        self.choose_bands(&Vec::from_iter(sets.iter().map(|set| set.settings)), finest.map(Arc::as_ref))?;
        let loaded = self.load(sets, progress)?;
        *self = loaded.job;
        self.adopt(&loaded.digests)?;
        notes.extend(loaded.notes.into_iter().chain(self.warnings(&loaded.digests)));
        Ok(Observations::Digests(loaded.digests))
    }

    /// Gives a job with no bands narrow ones: the panels of a `digest`, which has no finer, or even steps of ln f.
    fn choose_bands(&mut self, settings: &[FoldedSettings], digest: Option<&Digest>) -> Result<()> {
        if self.bands.is_some() {
            return Ok(());
        }
        let plan = self.plan(None);
        let range_of = |settings: &FoldedSettings| {
            let bins = plan.bins(settings)?;
            Ok([bins.start, bins.end - 1].map(|bin| settings.grid.frequency_hz(bin)))
        };
        let [low, high] = widest(settings.iter().map(range_of).collect::<Result<Vec<_>>>()?);
        let mut inner: Vec<f64> = match digest {
            Some(digest) => {
                let panels = &digest.panels[digest.panels_nearest(plan.bins(&digest.settings)?)];
                let kept = panels.iter().step_by(panels.len().div_ceil(MAX_BANDS).max(1)).skip(1);
                kept.map(|panel| digest.settings.grid.frequency_hz(panel.bins.start)).collect()
            }
            None => {
                let count = (((high / low).ln() / BAND_WIDTH).ceil() as usize).clamp(FEWEST_BANDS, MAX_BANDS);
                // Three digits keep the link short.
                let rounded = |hertz: f64| format!("{hertz:.2e}").parse().unwrap_or(hertz);
                log_steps([low, high], count).take(count).skip(1).map(rounded).collect()
            }
        };
        inner.retain(|&edge| low < edge && edge < high);
        inner.dedup();
        let edges = self.edges_with(&inner, [low, high])?;
        self.bands = Some(Bands::default());
        self.set_edges(&edges);
        Ok(())
    }

    fn band_of_digests(&self, band: Band, digests: &[Arc<Digest>]) -> Option<MeasuredBand> {
        let (mut errors, mut projection) = (Vec::new(), 0.0);
        for digest in digests {
            let settings = &digest.settings;
            let panels = digest.panels_nearest(band.bins(&settings.grid));
            let weight = |bin| digest.weight_spectrum.get(bin);
            errors.extend(omega_errors(settings, digest.bins_of(panels.clone()), weight, self.hubble));
            projection +=
                digest.data(panels).sum_against(|f| response_to_omega(settings.pair, f, self.hubble));
        }
        let mut measured = MeasuredBand::new(errors)?;
        measured.mean.omega = projection / measured.mean.weight();
        Some(measured)
    }

    /// Bands have independent noise, so each is given a `noise_stream` of its own.
    fn simulated_band(
        &self,
        band: Band,
        noise_stream: u64,
        pairs: &[SimulatedPair],
        skies: &[DrawnSky],
    ) -> Option<MeasuredBand> {
        let (mut errors, mut projection) = (Vec::<SpectrumBin>::new(), 0.0);
        for pair in pairs {
            let (bins, first) = (band.bins(&pair.settings.grid), errors.len());
            errors.extend(omega_errors(
                &pair.settings,
                bins.clone(),
                |bin| pair.weight_spectrum[bin],
                self.hubble,
            ));
            for sky in skies {
                let spectrum = sky.spectrum(0.0);
                let omega = |f: f64| sky.omega * spectrum.relative(f, self.f_ref);
                let if_isotropic: f64 =
                    errors[first..].iter().map(|bin| bin.weight() * omega(bin.frequency_hz)).sum();
                projection += if sky.pattern == Pattern::Isotropic || if_isotropic == 0.0 {
                    if_isotropic
                } else {
                    let factor = |f: f64| omega(f) * power_per_omega(f, self.hubble).powi(2);
                    let data = pair.observe(bins.clone(), factor, &sky.pattern);
                    data.sum_against(|f| isotropic_response(pair.settings.pair, f))
                };
            }
        }
        let mut measured = MeasuredBand::new(errors)?;
        let noisy = self.simulation.as_ref().filter(|simulation| simulation.noise);
        let noise =
            noisy.map(|simulation| Random::new(simulation.seed, Purpose::BandNoise, noise_stream).normal());
        measured.mean.omega =
            projection / measured.mean.weight() + measured.mean.sigma * noise.unwrap_or(0.0);
        Some(measured)
    }
}
