//! Measured spectra together, as a job's data.

use super::{SpectrumInput, SpectrumSource};
use crate::data::published::{GRID, IsotropicSpectrum, PublishedSpectrum};
use crate::error::{ensure_data, ensure_setting};
use crate::estimate::isotropic::{IsotropicData, share_data};
use crate::job::edges::widest;
use crate::job::{Job, NotchChoice};
use crate::{Error, Result};

/// Each is compared with each other one.
const MAX_SPECTRA: usize = 64;

impl SpectrumInput {
    fn overlaps(&self, other: &Self) -> bool {
        match [self, other].map(|input| input.source.built_in) {
            [Some(one), Some(other)] => one == other || [one, other].contains(&PublishedSpectrum::O1ToO3),
            _ => share_data(&self.spectrum, &other.spectrum),
        }
    }

    fn notched(&self, choice: &NotchChoice) -> Result<IsotropicSpectrum> {
        match choice {
            NotchChoice::Auto | NotchChoice::None => Ok(self.spectrum.clone()),
            NotchChoice::O3 => Err(Error::Setting(
                "the O3 notches go by pair, which a spectrum does not name; the published spectra have them already"
                    .into(),
            )),
            NotchChoice::Intervals(notches) => {
                ensure_setting!(
                    self.source.built_in.is_none(),
                    "the built-in spectra are too coarse for further notches; give the published file"
                );
                self.spectrum.notched(notches).map_err(|error| error.in_file(&self.source.name))
            }
        }
    }
}

impl SpectrumSource {
    pub(in crate::job) fn check_all(sources: &[Self]) -> Result<()> {
        let count = sources.len();
        ensure_setting!(count <= MAX_SPECTRA, "{count} spectra are past the limit of {MAX_SPECTRA}");
        ensure_setting!(
            sources.iter().all(|source| source.built_in.is_some() != (source.blake3.is_some() || source.path.is_some())),
            "each spectrum is either `built_in` or a file, with its `path` or its `blake3`"
        );
        ensure_setting!(
            sources
                .iter()
                .all(|source| source.built_in.is_none() || (&source.column, source.pygwb) == (&None, None)),
            "a built-in spectrum has no use for `column` or `pygwb`"
        );
        sources.iter().filter_map(|source| source.pygwb).try_for_each(|settings| settings.check())
    }

    /// Checks that `found` is the spectrum that this names, and says all that is known of it.
    fn completed(&self, found: &Self) -> Result<Self> {
        ensure_data!(
            self.built_in == found.built_in && self.blake3.is_none_or(|hash| Some(hash) == found.blake3),
            "{} is not the spectrum that the job names",
            found.name
        );
        ensure_data!(
            self.column.as_ref().is_none_or(|column| Some(column) == found.column.as_ref())
                && self.pygwb.is_none_or(|wanted| found.pygwb.is_some_and(|used| wanted.allows(&used))),
            "{} was not read with the job's `column` or `pygwb`",
            found.name
        );
        Ok(Self { path: self.path.clone(), ..found.clone() })
    }
}

impl Job {
    /// Checks that `inputs` can be fitted together, and returns the notes that a fit would have on them.
    #[doc(hidden)]
    pub fn check_spectra(&self, inputs: &[SpectrumInput]) -> Result<Vec<String>> {
        let mut notes = Vec::new();
        self.clone().combine_spectra(inputs, &mut notes).map(|_| notes)
    }

    /// `inputs` together, with the frequencies that they cover. They are the job's spectra in order, or become them
    /// if it lists none; built-in ones that it lists need not be given.
    pub(in crate::job) fn combine_spectra(
        &mut self,
        inputs: &[SpectrumInput],
        notes: &mut Vec<String>,
    ) -> Result<(IsotropicData, [f64; 2])> {
        let built_in =
            || self.spectra.iter().filter_map(|source| source.built_in).map(SpectrumInput::built_in);
        let inputs = if inputs.is_empty() { &Vec::from_iter(built_in()) } else { inputs };
        self.adopt_spectra(inputs)?;
        let spectra = inputs.iter().map(|input| input.notched(&self.notch)).collect::<Result<Vec<_>>>()?;
        let data = IsotropicData::new(&spectra, self.range_hz(), self.hubble)?;

        // The built-in spectra's points stand for cells, which reach further.
        let ([low_hz, high_hz], files) =
            (self.range_hz(), self.spectra.iter().filter(|source| source.built_in.is_none()).count());
        let cells_hz = [low_hz.max(GRID.first_hz), high_hz.min(GRID.last_hz())];
        if files < inputs.len() {
            notes.push(format!("the built-in spectra are from the {}", PublishedSpectrum::CREDIT));
            if cells_hz != [GRID.first_hz, GRID.last_hz()] {
                notes.push("they are binned, so the ends of the range are good to about 1%".to_owned());
            }
        }
        if self.spectra.iter().any(|source| source.built_in.is_none() && source.pygwb.is_none()) {
            let which =
                if self.spectra.iter().any(|source| source.pygwb.is_some()) { "tables" } else { "files" };
            notes.push(format!("{which} are taken to give Ω at H0 = 67.9, as the LVK's do"));
        }
        for input in inputs {
            notes.extend(input.notes.iter().map(|note| format!("{}: {note}", input.source.name)));
        }
        notes.extend(self.notes_on_frequencies_of(inputs));
        let range_hz = widest((files < inputs.len()).then_some(cells_hz).into_iter().chain([data.band_hz()]));
        Ok((data, range_hz))
    }

    /// Like [`Job::frequency_notes`], for spectra, whose frequencies need not be evenly spaced.
    fn notes_on_frequencies_of(&self, inputs: &[SpectrumInput]) -> Vec<String> {
        let ends = |input: &SpectrumInput| match (input.source.built_in, input.spectrum.bins()) {
            (None, bins) => [0, bins.len() - 1].map(|bin| bins[bin].frequency_hz),
            (Some(_), _) => [GRID.first_hz, GRID.last_hz()],
        };
        let covered_hz = widest(inputs.iter().map(ends));
        let mut notes = self.range_notes(covered_hz, GRID.step_hz);
        if let NotchChoice::Intervals(notches) = &self.notch {
            let misses = |notch| inputs.iter().any(|input| input.spectrum.misses(notch));
            notes.extend(notches.idle_notes(self.within(covered_hz), misses));
        }
        notes
    }

    fn adopt_spectra(&mut self, inputs: &[SpectrumInput]) -> Result<()> {
        if self.spectra.is_empty() {
            self.spectra = inputs.iter().map(|input| input.source.clone()).collect();
        }
        let (listed, given) = (self.spectra.len(), inputs.len());
        ensure_setting!(listed == given, "the job has {listed} spectra, but {given} were given");
        self.check()?;
        for (index, input) in inputs.iter().enumerate() {
            self.spectra[index] = self.spectra[index].completed(&input.source)?;
            for earlier in &inputs[..index] {
                ensure_data!(
                    !input.overlaps(earlier),
                    "{} and {} hold the same measurements, which would count twice; leave one out",
                    earlier.source.name,
                    input.source.name
                );
            }
        }
        Ok(())
    }
}
