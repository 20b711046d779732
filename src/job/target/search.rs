//! Running a search toward targets.

use crate::data::{DigestPlan, FoldedSettings, FrequencyGrid};
use crate::error::{ensure_data, ensure_setting};
use crate::estimate::narrowband::{Narrowband, NarrowbandBin, Radiometer, TargetSpectrum, Trials};
use crate::formats::inputs::{DataSet, check_overlaps};
use crate::formats::table::{Cell, Csv};
use crate::job::edges::widest;
use crate::job::load::notches_for;
use crate::job::{Job, JobKind, Outcome, SimulatedFiles};
use crate::sky::{Direction, Frame};
use crate::{Error, Progress, Result};

/// Bins of two data sets coincide if they are within this share of a bin.
const ALIGNMENT: f64 = 1e-3;

impl Job {
    /// Searches the directions of the job's `target`, at every frequency. `sets` are folded files, each of which is
    /// read once and never held in memory; a simulation needs none.
    pub fn run_target(&self, sets: &[DataSet], progress: Progress) -> Result<Outcome<Narrowband>> {
        self.check_as(JobKind::Target)?;
        let (mut job, mut notes) = (self.clone(), Vec::new());
        let radiometer = if job.simulation.is_some() {
            ensure_setting!(sets.is_empty(), "a simulation takes no data files");
            job.sum_simulation(&mut notes, progress)?
        } else {
            job.sum_files(sets, &mut notes, progress)?
        };
        let search = job.target.clone().unwrap_or_default();
        let spectra = radiometer.spectra(search.window_bins);
        let trials = spectra.iter().map(Vec::len).sum::<usize>();
        let (window_hz, step_hz) = (search.window_bins as f64 * radiometer.step_hz(), radiometer.step_hz());
        let test = Trials::new(trials.max(1), search.false_alarm);
        let searched = search.directions.iter().zip(spectra).map(|(target, bins)| {
            test.search((&target.name, target.ra, target.dec), bins, window_hz - 0.5 * step_hz)
        });
        let targets = searched.collect::<Option<Vec<_>>>().ok_or_else(|| {
            Error::Data(match search.window_bins {
                1 => "there are no data to search: every bin has zero weight or is notched".into(),
                window => {
                    format!("no {window} bins in a row have data; choose a narrower window or a wider range")
                }
            })
        })?;
        if job.simulation.as_ref().is_none_or(|simulation| simulation.noise) {
            notes.extend(targets.iter().filter_map(|target| spread_warning(target, search.window_bins)));
        }
        Outcome::new(job, notes, Narrowband { window_hz, trials, snr_threshold: test.threshold, targets })
    }

    /// Checks, without reading any data, that a search can use `sets` or the job's simulation.
    #[doc(hidden)]
    pub fn check_target_data(&self, sets: &[DataSet]) -> Result<()> {
        if self.simulation.is_some() {
            return SimulatedFiles::new(self).map(drop);
        }
        ensure_setting!(!sets.is_empty(), "there are no data: give folded files or a simulation");
        if let Some(digest) = sets.iter().find(|set| set.stored_digest().is_some()) {
            let cause = "a search toward targets needs every frequency bin, which a digest no longer has; give the \
                         folded file";
            return Err(Error::Data(cause.into()).in_file(digest.path.display().to_string()));
        }
        self.check_data(sets)?;
        self.common_grid(&Vec::from_iter(sets.iter().map(|set| set.settings))).map(drop)
    }

    /// The data are those that `skyhum simulate` would write, noise and all.
    fn sum_simulation(&mut self, notes: &mut Vec<String>, progress: Progress) -> Result<Radiometer> {
        let files = SimulatedFiles::new(self)?;
        *self = files.job().clone();
        let settings = files.settings();
        notes.extend(files.notes());
        let mut radiometer = self.radiometer(&settings)?;
        for index in 0..settings.len() {
            radiometer.add(&files.data(index), &self.plan(None), progress)?;
        }
        Ok(radiometer)
    }

    fn sum_files(
        &mut self,
        sets: &[DataSet],
        notes: &mut Vec<String>,
        progress: Progress,
    ) -> Result<Radiometer> {
        self.check_target_data(sets)?;
        self.expect_inputs(sets.len())?;
        notes.extend(check_overlaps(sets)?);
        notes.extend(self.frequency_notes(sets.iter().map(|set| &set.settings.grid)));
        let mut radiometer = self.radiometer(&Vec::from_iter(sets.iter().map(|set| set.settings)))?;
        for (index, set) in sets.iter().enumerate() {
            let input = &self.data[index];
            let (notches, note) = notches_for(set, input.notch.as_ref().unwrap_or(&self.notch))?;
            notes.extend(set.notes.iter().map(|note| format!("{}: {note}", set.name)).chain(note));
            let plan = DigestPlan { notches, ..self.plan(input.range_hz) };
            let ((), hash) = set.read_folded(|folded| radiometer.add(folded, &plan, progress))?;
            notes.extend(
                set.folded_data()?.scale_warning()?.map(|warning| format!("{}: {warning}", set.name)),
            );
            self.data[index] =
                input.read_from(set, hash, &plan.notches).map_err(|error| error.in_file(&set.name))?;
        }
        self.check_given_once()?;
        Ok(radiometer)
    }

    /// An empty radiometer for data with these settings. Spells out the job's range.
    fn radiometer(&mut self, settings: &[FoldedSettings]) -> Result<Radiometer> {
        let grid = self.common_grid(settings)?;
        self.set_edges(&self.edges_with(&[], [grid.first_hz, grid.last_hz()])?);
        let targets = self.target.iter().flat_map(|search| &search.directions);
        let directions =
            targets.map(|target| Direction::from_degrees(Frame::Equatorial, target.ra, target.dec));
        Ok(Radiometer::new(grid, directions.collect()))
    }

    /// The bins in the job's range of all the data sets, of which there is at least one.
    fn common_grid(&self, settings: &[FoldedSettings]) -> Result<FrequencyGrid> {
        let first = settings[0].grid;
        let range_of = |settings: &FoldedSettings| {
            let (grid, bins) = (settings.grid, self.plan(None).bins(settings)?);
            let offset = (grid.first_hz - first.first_hz) / first.step_hz;
            let drift = grid.bins as f64 * (grid.step_hz / first.step_hz - 1.0);
            ensure_data!(
                (offset - offset.round()).abs() + drift.abs() < ALIGNMENT,
                "the data sets' bins do not coincide: they are every {} Hz from {} Hz, and every {} Hz from {} Hz; \
                 search them one at a time",
                first.step_hz,
                first.first_hz,
                grid.step_hz,
                grid.first_hz
            );
            Ok([bins.start, bins.end - 1].map(|bin| grid.frequency_hz(bin)))
        };
        let [low, high] = widest(settings.iter().map(range_of).collect::<Result<Vec<_>>>()?);
        FrequencyGrid::new(low, first.step_hz, ((high - low) / first.step_hz).round() as usize + 1)
    }
}

fn spread_warning(target: &TargetSpectrum, window_bins: usize) -> Option<String> {
    // The median absolute value of N normals has the relative error 1.17/√N.
    let error = 1.17 * (window_bins as f64 / target.bins.len() as f64).sqrt();
    let TargetSpectrum { name, snr_spread, .. } = target;
    ((snr_spread - 1.0).abs() > f64::max(0.05, 5.0 * error)).then(|| {
        format!(
            "{name}: the SNR spreads by {snr_spread:.2}, not by 1 as the stated noise would, so its p-values and \
             limits are off"
        )
    })
}

impl Outcome<Narrowband> {
    /// CSV files, with their names: every frequency of every target, and the outliers.
    pub fn tables(&self) -> Vec<(&'static str, String)> {
        let mut spectra = Csv::new(["target", "frequency", "power", "sigma", "snr", "strain_limit", "data"]);
        let mut outliers = Csv::new(["target", "frequency", "power", "sigma", "snr", "p_value", "data"]);
        for target in &self.results.targets {
            let row = |bin: &NarrowbandBin, last: f64| {
                let [frequency, power, sigma, snr, last] =
                    [bin.frequency_hz, bin.power, bin.sigma, bin.snr(), last].map(Cell::from);
                [target.name.as_str().into(), frequency, power, sigma, snr, last, self.kind_of_data().into()]
            };
            target.bins.iter().for_each(|bin| spectra.row(row(bin, bin.strain_limit)));
            target.outliers.iter().for_each(|outlier| outliers.row(row(&outlier.bin, outlier.p_value)));
        }
        vec![("targets.csv", spectra.to_string()), ("outliers.csv", outliers.to_string())]
    }
}
