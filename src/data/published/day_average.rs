//! A pair's cross-correlation, averaged over the day.
//!
//! An isotropic spectrum is that average over γ_iso·3H₀²/(10π²f³). Multiplied by γ_iso again, it assumes nothing of the sky.

use super::{IsotropicSpectrum, SpectrumBin};
use crate::data::median;
use crate::detector::{Detector, Pair};
use crate::error::ensure_data;
use crate::{Error, Result};

/// Weights beside a zero of the overlap are compared with those of so many bins on each side.
const SURROUNDING_BINS: usize = 24;
/// With the right pair they are about the same, and with another they are ten or more times larger.
const LARGEST_EXCESS: f64 = 3.0;

/// The day's mean of Re C, in units of 3H₀²/(10π²f³) at the published H₀.
#[derive(Clone, Debug)]
pub(crate) struct DayAverage {
    pub(crate) pair: Pair,
    /// Condensed, and none is notched.
    pub(crate) bins: Vec<SpectrumBin>,
}

impl DayAverage {
    /// Of a spectrum at its full resolution, from `low_hz` to `high_hz`. If no `pair` is stated, its σ must show one.
    pub(crate) fn of(
        spectrum: &IsotropicSpectrum,
        pair: Option<Pair>,
        [low_hz, high_hz]: [f64; 2],
    ) -> Result<Self> {
        let pair = pair_of(spectrum, pair)?;
        let mut bins = spectrum.times_overlap(pair)?.measured();
        // A rounded frequency moves a zero a little, which would give the bins beside it far too much weight.
        for (zero, usual) in zeros(&bins, pair) {
            let beside = bins.iter_mut().take(zero + 2).skip(zero.saturating_sub(2));
            beside
                .filter(|bin| bin.weight() > LARGEST_EXCESS * usual)
                .for_each(|bin| bin.sigma = f64::INFINITY);
        }
        bins.retain(|bin| !bin.is_notched() && (low_hz..=high_hz).contains(&bin.frequency_hz));
        let bins = if bins.is_empty() { bins } else { IsotropicSpectrum::new(bins)?.condensed().measured() };
        Ok(Self { pair, bins })
    }
}

/// The σ of one pair's spectrum has a pole wherever that pair's overlap is zero.
fn pair_of(spectrum: &IsotropicSpectrum, stated: Option<Pair>) -> Result<Pair> {
    let later = |first| {
        Detector::ALL
            .iter()
            .filter_map(move |&second| Pair::new(first, second).ok().filter(|_| first < second))
    };
    let shown = Vec::from_iter(
        Detector::ALL
            .iter()
            .copied()
            .flat_map(later)
            .filter(|&pair| has_poles_of(spectrum, pair) == Some(true)),
    );
    let Some(stated) = stated else {
        return <[Pair; 1]>::try_from(shown).map(|[pair]| pair).map_err(|_| {
            Error::Data(
                "the sky by declination needs the spectrum of one pair, and this one's σ does not show which. State the pair \
                 with --pair; or, if it combines several, give each pair's own spectrum, or the built-in O1-O3"
                    .into(),
            )
        });
    };
    let remedy = match shown[..] {
        [pair] => format!("it seems to be {pair}'s"),
        _ => "give the spectrum of one pair, at the resolution at which it was measured".into(),
    };
    ensure_data!(
        has_poles_of(spectrum, stated) != Some(false),
        "this is not the spectrum of {stated} alone, whose σ would rise where its overlap is zero; {remedy}"
    );
    Ok(stated)
}

/// Nothing if the pair's overlap has no zero among the spectrum's frequencies.
fn has_poles_of(spectrum: &IsotropicSpectrum, pair: Pair) -> Option<bool> {
    let bins = spectrum.times_overlap(pair).ok()?.measured();
    let excess = |(zero, usual): (usize, f64)| bins[zero - 1].weight().min(bins[zero].weight()) / usual;
    median(zeros(&bins, pair).into_iter().map(excess)).map(|excess| excess < LARGEST_EXCESS)
}

/// The bin after each zero of the overlap, and the usual weight around it. Zeros inside a wide notch are left out.
fn zeros(bins: &[SpectrumBin], pair: Pair) -> Vec<(usize, f64)> {
    let is_positive = Vec::from_iter(bins.iter().map(|bin| pair.isotropic_overlap(bin.frequency_hz) > 0.0));
    let with_usual_weight = |zero: usize| {
        let around = &bins[zero.saturating_sub(SURROUNDING_BINS)..bins.len().min(zero + SURROUNDING_BINS)];
        let gap = |two: &[SpectrumBin]| two[1].frequency_hz - two[0].frequency_hz;
        let is_resolved = gap(&bins[zero - 1..]) < 1.5 * median(around.windows(2).map(gap))?;
        Some((zero, median(around.iter().map(SpectrumBin::weight))?)).filter(|_| is_resolved)
    };
    (1..bins.len())
        .filter(|&bin| is_positive[bin - 1] != is_positive[bin])
        .filter_map(with_usual_weight)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::table::read_isotropic;
    use crate::testing::{all_pairs, shared_file};

    const ALL: [f64; 2] = [0.0, f64::INFINITY];

    /// A day's average of 2 ± 1 in each bin, whose frequencies are then written to two decimals.
    fn rounded_spectrum(pair: Pair, step_hz: f64, high_hz: f64) -> IsotropicSpectrum {
        let bin = |hertz: f64| {
            let overlap = pair.isotropic_overlap(hertz);
            SpectrumBin::new((hertz * 100.0).round() / 100.0, 2.0 / overlap, overlap.abs().recip()).unwrap()
        };
        let frequencies =
            (0..).map(|bin| 20.0 + step_hz * f64::from(bin)).take_while(|&hertz| hertz < high_hz);
        IsotropicSpectrum::new(frequencies.map(bin).collect()).unwrap()
    }

    #[test]
    fn the_poles_of_sigma_tell_the_pair_and_rounding_adds_no_weight() {
        for (pair, step_hz) in all_pairs().into_iter().flat_map(|pair| [(pair, 1.0 / 32.0), (pair, 0.25)]) {
            let spectrum = rounded_spectrum(pair, step_hz, 300.0);
            let average = DayAverage::of(&spectrum, None, ALL).unwrap();
            assert_eq!(average.pair, pair);
            let mean = SpectrumBin::mean(&average.bins);
            assert!((mean.weight() / spectrum.bins().len() as f64 - 1.0).abs() < 3e-3, "{pair}");
            assert!((mean.omega - 2.0).abs() < 5e-3, "{pair}: {mean:?}");
        }
    }

    #[test]
    fn a_wrong_pair_is_refused_and_one_that_does_not_show_must_be_stated() {
        let [hl, hv] = ["HL", "HV"].map(|name| name.parse().unwrap());
        let refusal = DayAverage::of(&rounded_spectrum(hl, 0.25, 300.0), Some(hv), ALL).unwrap_err();
        assert!(refusal.to_string().ends_with("it seems to be H1L1's"), "{refusal}");
        let below_its_first_zero = rounded_spectrum(hl, 0.25, 60.0);
        assert!(DayAverage::of(&below_its_first_zero, None, ALL).unwrap_err().to_string().contains("--pair"));
        assert_eq!(DayAverage::of(&below_its_first_zero, Some(hl), ALL).unwrap().pair, hl);
    }

    #[test]
    #[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
    fn the_published_spectra_show_their_pairs_and_the_combined_one_is_refused() {
        let average = |name: &str, pair| {
            let text = std::fs::read_to_string(shared_file(&format!("data/isotropic/C_{name}.dat"))).unwrap();
            DayAverage::of(&read_isotropic(&text).unwrap(), pair, ALL)
        };
        for name in ["HL", "HV", "LV"] {
            assert_eq!(average(&format!("O3_{name}"), None).unwrap().pair, name.parse().unwrap());
        }
        assert!(average("O1_O2_O3", None).is_err() && average("O1_O2_O3", "HL".parse().ok()).is_err());
    }
}
