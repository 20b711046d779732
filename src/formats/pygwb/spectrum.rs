//! From pygwb's arrays to Ω(f) as the LVK publish it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::PygwbSettings;
use super::conventions::Conventions;
use super::stored::{Stored, even_frequencies};
use crate::data::published::{HUBBLE, IsotropicSpectrum, SpectrumBin};
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::inputs::{FileTree, hash_file};
use crate::{Error, Progress, Result};

/// How the names of `pygwb_combine`'s two HDF5 files start: the estimate's, and σ's.
const HALVES: [&str; 2] = ["Y_spectrum", "sigma_spectrum"];

/// The file of the estimate, if `path` is named as the file of σ beside it.
pub(crate) fn estimate_beside(tree: &dyn FileTree, path: &Path) -> Option<PathBuf> {
    other_half(path, [HALVES[1], HALVES[0]]).filter(|estimate| tree.canonical(estimate).is_ok())
}

fn other_half(path: &Path, [own, other]: [&str; 2]) -> Option<PathBuf> {
    Some(path.with_file_name(format!("{other}{}", path.file_name()?.to_str()?.strip_prefix(own)?)))
}

/// The spectrum in the file at `path`, with all that it took to read it.
pub(crate) fn read_spectrum(
    tree: &dyn FileTree,
    path: &Path,
    stated: &PygwbSettings,
    notes: &mut Vec<String>,
) -> Result<(IsotropicSpectrum, PygwbSettings)> {
    stated.check()?;
    let mut stored = Stored::read(&tree.open(path)?)?;
    ensure_data!(
        stored.estimate.is_some(),
        "it has no array of numbers for the estimate; give pygwb's Y_spectrum file, with its sigma_spectrum beside it"
    );
    let mut sigma_blake3 = None;
    if stored.sigma.is_none() {
        let (name, source) = sigma_beside(tree, path)?;
        stored.add_sigma(Stored::read(&source).map_err(|error| error.in_file(&name))?)?;
        sigma_blake3 = Some(hash_file(source, Progress::NONE)?);
        ensure_data!(
            stated.sigma_blake3.is_none_or(|wanted| Some(wanted) == sigma_blake3),
            "{name} is not the file of σ that the job names"
        );
        notes.push(format!("σ is from {name}"));
    }
    let conventions = Conventions::settle(&stored, stated, (tree, path), notes)?;
    Ok((spectrum(stored, &conventions, notes)?, PygwbSettings { sigma_blake3, ..conventions.settings() }))
}

fn sigma_beside(tree: &dyn FileTree, path: &Path) -> Result<(String, Arc<dyn ReadAt>)> {
    let found = other_half(path, HALVES).and_then(|other| Some((tree.open(&other).ok()?, other)));
    let (source, other) = found.ok_or_else(|| {
        Error::Data(
            "it has no σ; keep pygwb's sigma_spectrum file beside its Y_spectrum file, under their own names"
                .into(),
        )
    })?;
    Ok((other.file_name().unwrap_or_default().to_string_lossy().into_owned(), source))
}

fn spectrum(stored: Stored, conventions: &Conventions, notes: &mut Vec<String>) -> Result<IsotropicSpectrum> {
    let Stored { estimate, sigma, frequencies, mask, total, .. } = stored;
    let (estimate, sigma) = (estimate.unwrap_or_default(), sigma.unwrap_or_default());
    let count = estimate.len();
    let even = || conventions.frequencies.map(|grid| even_frequencies(grid, count));
    let frequencies = frequencies.or_else(even).unwrap_or_default();
    for (name, length) in [
        ("σ", sigma.len()),
        ("frequencies", frequencies.len()),
        ("the mask", mask.as_ref().map_or(count, Vec::len)),
    ] {
        ensure_data!(length == count, "the estimate has {count} values and {name} has {length}");
    }
    ensure_data!(frequencies.is_sorted_by(|a, b| a < b), "its frequencies do not rise");

    let is_masked = |bin: usize| mask.as_ref().is_some_and(|mask| mask[bin] == 0.0);
    // pygwb_combine too takes a σ of zero for no measurement.
    let is_unmeasured =
        |bin: usize| !(sigma[bin] > 0.0 && estimate[bin].is_finite() && frequencies[bin] > 0.0);
    let [masked, unmeasured] = [
        (0..count).filter(|&bin| is_masked(bin)).count(),
        (0..count).filter(|&bin| !is_masked(bin) && is_unmeasured(bin)).count(),
    ];
    notes.push(match mask {
        Some(_) => format!("its mask leaves out {masked} of {count} frequencies"),
        None => "it has no mask, so only a notch list can leave out the detectors' lines".to_owned(),
    });
    notes.extend(
        (unmeasured > 0).then(|| format!("{unmeasured} of its frequencies have no value, and are left out")),
    );

    let as_stored = |bin: usize| {
        let sigma = if is_masked(bin) || is_unmeasured(bin) { f64::INFINITY } else { sigma[bin] };
        SpectrumBin::new(frequencies[bin], estimate[bin], sigma)
            .map_err(|cause| Error::Data(format!("at {} Hz: {cause}", frequencies[bin])))
    };
    let bins = (0..count).filter(|&bin| frequencies[bin] != 0.0).map(as_stored).collect::<Result<_>>()?;
    let weighted = IsotropicSpectrum::new(bins)?;
    notes.extend(total.and_then(|total| disagreement(total, &weighted)));

    let &Conventions { alpha, f_ref, hubble, .. } = conventions;
    let undone = f_ref
        .filter(|_| alpha != 0.0)
        .map(|f_ref| format!("; its weighting by (f/{f_ref} Hz)^{alpha:.4} is undone"));
    notes.push(format!("it gives Ω at H0 = {hubble:.2}, which is converted{}", undone.unwrap_or_default()));
    let unweighted = |bin: &SpectrumBin| {
        let factor =
            f_ref.map_or(1.0, |f_ref| (bin.frequency_hz / f_ref).powf(alpha)) * (hubble / HUBBLE).powi(2);
        SpectrumBin::new(bin.frequency_hz, factor * bin.omega, factor * bin.sigma)
    };
    IsotropicSpectrum::new(weighted.bins().iter().map(unweighted).collect::<Result<_>>()?)
}

/// pygwb's own Ω is the inverse-variance mean of the weighted spectrum, over the bins that it used.
fn disagreement([omega, sigma]: [f64; 2], weighted: &IsotropicSpectrum) -> Option<String> {
    let mean = SpectrumBin::mean(&weighted.measured());
    ((mean.omega - omega).abs().max((mean.sigma - sigma).abs()) > 1e-3 * sigma).then(|| {
        format!(
            "its own Ω is {omega:.2e} ± {sigma:.2e}, but its spectrum gives {:.2e} ± {:.2e}; pygwb may have applied \
             notches that are not in the file",
            mean.omega, mean.sigma
        )
    })
}
