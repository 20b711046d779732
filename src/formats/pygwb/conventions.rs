//! How a pygwb spectrum was weighted and scaled, which its arrays mostly do not say.

use std::path::Path;

use super::settings::{PygwbSettings, agree};
use super::stored::Stored;
use crate::data::published::GRID;
use crate::error::ensure_data;
use crate::formats::inputs::FileTree;
use crate::formats::text::{self, read_number};
use crate::{Error, Result};

/// Planck 2018's, which pygwb has used since version 0.2.
const HUBBLE: f64 = 67.66;
/// WMAP9's, which it used up to 0.1.0. Only those versions left the frequencies out of a combined spectrum.
const EARLY_HUBBLE: f64 = 69.32;
const ASK_FOR_WEIGHTING: &str =
    "give pygwb's alpha with --pygwb-alpha, and unless that is 0 its fref with --pygwb-f-ref";

/// What a file's own numbers mean.
pub(super) struct Conventions {
    /// The spectra were divided by (f/`f_ref`)^`alpha`.
    pub(super) alpha: f64,
    /// None only with α = 0.
    pub(super) f_ref: Option<f64>,
    pub(super) hubble: f64,
    /// The first frequency and the step, for a file that has no frequencies.
    pub(super) frequencies: Option<[f64; 2]>,
}

impl Conventions {
    /// Takes each from the file itself, from what is `stated`, from the file's name or its run's parameters, or
    /// else, with a note, from pygwb's defaults. α is never assumed.
    pub(super) fn settle(
        stored: &Stored,
        stated: &PygwbSettings,
        (tree, path): (&dyn FileTree, &Path),
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let [own_alpha, own_f_ref, own_h] = stored.weighting;
        let mut alpha = agreed("α", own_alpha, stated.alpha)?;
        let mut f_ref = agreed("the reference frequency", own_f_ref, stated.f_ref)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if alpha.is_none() || (alpha != Some(0.0) && f_ref.is_none()) {
            let (found, place) = match weighting_in_name(&name) {
                Some([rounded, f_ref]) => {
                    ([alpha.map_or_else(|| unrounded(rounded), Ok)?, f_ref], "its name".into())
                }
                None => weighting_of_run(tree, path, &name)?.ok_or_else(|| {
                    Error::Data(format!(
                        "pygwb divides its spectra by (f/fref)^alpha, and this file does not say by which; \
                         {ASK_FOR_WEIGHTING}"
                    ))
                })?,
            };
            let taken = [
                alpha.is_none().then(|| format!("α = {}", found[0])),
                f_ref.is_none().then(|| format!("f_ref = {} Hz", found[1])),
            ];
            notes
                .push(format!("{place} gives {}", Vec::from_iter(taken.into_iter().flatten()).join(" and ")));
            (alpha, f_ref) = (alpha.or(Some(found[0])), f_ref.or(Some(found[1])));
        }
        let hubble = agreed("H0", own_h.map(|h| 100.0 * h), stated.hubble)?.unwrap_or_else(|| {
            let (hubble, which) = match stored.frequencies {
                Some(_) => (HUBBLE, "pygwb's default"),
                None => (EARLY_HUBBLE, "that of the early pygwb which saved no frequencies"),
            };
            notes.push(format!(
                "it does not say its H0, so that is taken as {hubble}, {which}; --pygwb-hubble gives another"
            ));
            hubble
        });
        let frequencies = frequencies(stored, stated, notes)?;
        let conventions = Self { alpha: alpha.unwrap_or_default(), f_ref, hubble, frequencies };
        conventions.settings().check().map_err(|error| Error::Data(error.to_string()))?;
        Ok(conventions)
    }

    pub(super) fn settings(&self) -> PygwbSettings {
        let &Self { alpha, f_ref, hubble, frequencies } = self;
        PygwbSettings { alpha: Some(alpha), f_ref, hubble: Some(hubble), frequencies, sigma_blake3: None }
    }
}

fn agreed(what: &str, own: Option<f64>, stated: Option<f64>) -> Result<Option<f64>> {
    if let (Some(own), Some(stated)) = (own, stated) {
        ensure_data!(agree(own, stated), "the file says that {what} is {own}, but {stated} was given");
    }
    Ok(own.or(stated))
}

fn frequencies(stored: &Stored, stated: &PygwbSettings, notes: &mut Vec<String>) -> Result<Option<[f64; 2]>> {
    if stored.frequencies.is_some() {
        notes.extend(
            stated.frequencies.map(|_| "it has frequencies of its own, and those are used".to_owned()),
        );
        return Ok(None);
    }
    if stated.frequencies.is_some() {
        return Ok(stated.frequencies);
    }
    let bins = stored.estimate.as_ref().map_or(0, Vec::len);
    ensure_data!(
        bins == GRID.bins,
        "it does not say at which frequencies its {bins} values are; give the first and the step, as in \
         --pygwb-frequencies 20,0.03125"
    );
    notes.push(format!(
        "it holds no frequencies, so its {bins} values are taken to be pygwb's usual 20–1726 Hz at 1/32 Hz; \
         --pygwb-frequencies gives others"
    ));
    Ok(Some([GRID.first_hz, GRID.step_hz]))
}

/// α to one decimal, and f_ref, from `…_alpha_0.7_fref_25_…`.
fn weighting_in_name(name: &str) -> Option<[f64; 2]> {
    let (alpha, rest) = name.split_once("alpha_")?.1.split_once("_fref_")?;
    let f_ref = rest.split(|letter: char| !letter.is_ascii_digit() && letter != '.').next()?;
    Some([alpha.parse().ok()?, f_ref.trim_end_matches('.').parse().ok()?])
}

/// A name's 0.7 stands for 2/3 more often than for itself, so only whole and half values are believed.
fn unrounded(rounded: f64) -> Result<f64> {
    if (2.0 * rounded).fract() == 0.0 {
        return Ok(rounded + 0.0);
    }
    let thirds = (3.0 * rounded).round();
    let other =
        if (thirds / 3.0 - rounded).abs() < 0.05 { format!("{thirds}/3") } else { "near it".to_owned() };
    Err(Error::Data(format!(
        "pygwb rounds α in a file's name, so this one has two readings: α is {rounded} or {other}; say which with \
         --pygwb-alpha"
    )))
}

/// α and f_ref, and where they stand, from the `…_TAG_final.ini` that `pygwb_pipe` writes beside its
/// `point_estimate_sigma_TAG`.
fn weighting_of_run(tree: &dyn FileTree, path: &Path, name: &str) -> Result<Option<([f64; 2], String)>> {
    let tag = name.strip_prefix("point_estimate_sigma_").and_then(|rest| rest.rsplit_once('.'));
    let Some(ending) = tag.map(|(tag, _)| format!("_{tag}_final.ini")) else { return Ok(None) };
    let mut beside = tree.list(path.parent().unwrap_or(Path::new(""))).unwrap_or_default();
    beside.retain(|other| other.to_string_lossy().ends_with(&ending));
    let [ini] = &beside[..] else { return Ok(None) };
    let place = ini.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let read = || -> Result<_> {
        let text = text::read(&*tree.open(ini)?)?;
        Ok(read_number(&text, "postprocessing", "alpha")?.zip(read_number(&text, "postprocessing", "fref")?))
    };
    Ok(read().map_err(|error| error.in_file(&place))?.map(|found| (found.into(), place)))
}
