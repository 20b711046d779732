//! Measured spectra together, as a job's data.

use super::notes::range_notes;
use super::resolved::Resolved;
use super::spectrum_input::SpectrumInput;
use crate::data::published::{DayAverage, GRID, IsotropicSpectrum, PublishedSpectrum};
use crate::data::widest;
use crate::error::{ensure_data, ensure_setting};
use crate::estimate::isotropic::{IsotropicData, share_data};
use crate::spec::{Job, NotchChoice, SpectrumSource};
use crate::{Error, Result};

const WHAT_A_DAY_HIDES: &str = "these spectra are averages over the day, so they cannot tell a source's right ascension or its \
    hemisphere, and are several times less sensitive to it than folded data; all hours are taken as equally observed";

pub(crate) struct Combined {
    pub(crate) data: IsotropicData,
    /// The frequencies that they cover.
    pub(crate) range_hz: [f64; 2],
    /// What each pair measured, if the job is `by_declination`.
    pub(crate) day_averages: Vec<DayAverage>,
}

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
            NotchChoice::O3 | NotchChoice::O1O2 => Err(Error::Setting( "the built-in notches go by pair, which a spectrum does not name; the published spectra have them already"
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

/// Checks that `found` is the spectrum that `named` means, and says all that is known of it.
fn completed(named: &SpectrumSource, found: &SpectrumSource) -> Result<SpectrumSource> {
    ensure_data!(
        named.built_in == found.built_in && named.blake3.is_none_or(|hash| Some(hash) == found.blake3),
        "{} is not the spectrum that the job names",
        found.name
    );
    ensure_data!(
        named.column.as_ref().is_none_or(|column| Some(column) == found.column.as_ref())
            && named.pygwb.is_none_or(|wanted| found.pygwb.is_some_and(|used| wanted.allows(&used))),
        "{} was not read with the job's `column` or `pygwb`",
        found.name
    );
    Ok(SpectrumSource { path: named.path.clone(), pair: named.pair.or(found.pair), ..found.clone() })
}

/// `inputs` together. They are the job's spectra in order, or become them if it lists none; built-in ones that it
/// lists need not be given.
pub(crate) fn combine_spectra(job: &Job, inputs: &[SpectrumInput]) -> Result<Resolved<Combined>> {
    let (mut recorded, mut notes) = (job.clone(), Vec::new());
    let built_in = || job.spectra.iter().filter_map(|source| source.built_in).map(SpectrumInput::built_in);
    let inputs = if inputs.is_empty() { &Vec::from_iter(built_in()) } else { inputs };
    adopt_spectra(&mut recorded, inputs)?;
    let spectra = inputs.iter().map(|input| input.notched(&job.notch)).collect::<Result<Vec<_>>>()?;
    let data = IsotropicData::new(&spectra, job.range_hz(), job.hubble)?;
    let day_averages =
        if job.by_declination { day_averages(&mut recorded, &spectra, &mut notes)? } else { Vec::new() };
    let job = &recorded;

    // The built-in spectra's points stand for cells, which reach further.
    let ([low_hz, high_hz], files) =
        (job.range_hz(), job.spectra.iter().filter(|source| source.built_in.is_none()).count());
    let cells_hz = [low_hz.max(GRID.first_hz), high_hz.min(GRID.last_hz())];
    if files < inputs.len() {
        notes.push(format!("the built-in spectra are from the {}", PublishedSpectrum::CREDIT));
        if cells_hz != [GRID.first_hz, GRID.last_hz()] {
            notes.push("they are binned, so the ends of the range are good to about 1%".to_owned());
        }
    }
    if job.spectra.iter().any(|source| source.built_in.is_none() && source.pygwb.is_none()) {
        let which = if job.spectra.iter().any(|source| source.pygwb.is_some()) { "tables" } else { "files" };
        notes.push(format!("{which} are taken to give Ω at H0 = 67.9, as the LVK's do"));
    }
    for input in inputs {
        notes.extend(input.notes.iter().map(|note| format!("{}: {note}", input.source.name)));
    }
    notes.extend(notes_on_frequencies_of(job, inputs));
    let range_hz = widest((files < inputs.len()).then_some(cells_hz).into_iter().chain([data.band_hz()]));
    Ok(Resolved { job: recorded, notes, data: Combined { data, range_hz, day_averages } })
}

/// Records each file's pair in the job.
fn day_averages(
    job: &mut Job,
    spectra: &[IsotropicSpectrum],
    notes: &mut Vec<String>,
) -> Result<Vec<DayAverage>> {
    let (range_hz @ [low_hz, high_hz], mut averages) = (job.range_hz(), Vec::new());
    for (source, spectrum) in job.spectra.iter_mut().zip(spectra) {
        if let Some(published) = source.built_in {
            averages.extend(published.day_averages());
            continue;
        }
        let average =
            DayAverage::of(spectrum, source.pair, range_hz).map_err(|error| error.in_file(&source.name))?;
        if source.pair.replace(average.pair).is_none() {
            notes.push(format!(
                "{}: taken as the spectrum of {}, at the zeros of whose overlap its σ rises",
                source.name, average.pair
            ));
        }
        averages.push(average);
    }
    averages
        .iter_mut()
        .for_each(|average| average.bins.retain(|bin| (low_hz..=high_hz).contains(&bin.frequency_hz)));
    notes.push(WHAT_A_DAY_HIDES.to_owned());
    Ok(averages)
}

/// Like [`super::notes::frequency_notes`], for spectra, whose frequencies need not be evenly spaced.
fn notes_on_frequencies_of(job: &Job, inputs: &[SpectrumInput]) -> Vec<String> {
    let ends = |input: &SpectrumInput| match (input.source.built_in, input.spectrum.bins()) {
        (None, bins) => [0, bins.len() - 1].map(|bin| bins[bin].frequency_hz),
        (Some(_), _) => [GRID.first_hz, GRID.last_hz()],
    };
    let covered_hz = widest(inputs.iter().map(ends));
    let mut notes = range_notes(job, covered_hz, GRID.step_hz);
    if let NotchChoice::Intervals(notches) = &job.notch {
        let misses = |notch| inputs.iter().any(|input| input.spectrum.misses(notch));
        notes.extend(notches.idle_notes(job.within(covered_hz), misses));
    }
    notes
}

fn adopt_spectra(job: &mut Job, inputs: &[SpectrumInput]) -> Result<()> {
    if job.spectra.is_empty() {
        job.spectra = inputs.iter().map(|input| input.source.clone()).collect();
    }
    let (listed, given) = (job.spectra.len(), inputs.len());
    ensure_setting!(listed == given, "the job has {listed} spectra, but {given} were given");
    job.check_sources()?;
    for (index, input) in inputs.iter().enumerate() {
        job.spectra[index] = completed(&job.spectra[index], &input.source)?;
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
