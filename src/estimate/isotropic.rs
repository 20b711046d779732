//! Fitting Ω to published cross-correlation spectra.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{OmegaEstimate, power_per_omega};
use crate::Result;
use crate::data::FoldedSettings;
use crate::data::published::{GRID, HUBBLE, IsotropicSpectrum, SpectrumBin};
use crate::detector::Pair;
use crate::detector::isotropic_response;
use crate::error::ensure_setting;

/// Independent noise passes this many standard deviations three times in ten million.
const SHARED_NOISE_SIGMAS: f64 = 5.0;
/// Fewer differences than this are too far from Gaussian to judge by.
const FEWEST_DIFFERENCES: usize = 50;

/// Independent estimates of Ω(f), from any number of spectra, at one Hubble constant.
#[derive(Clone, Debug)]
pub struct IsotropicData(Vec<SpectrumBin>);

impl IsotropicData {
    /// The bins of `spectra` within `band_hz`, ends included, scaled to `hubble` in km/s/Mpc.
    pub fn new(spectra: &[IsotropicSpectrum], band_hz: [f64; 2], hubble: f64) -> Result<Self> {
        let [low_hz, high_hz] = band_hz;
        let scale = (HUBBLE / hubble).powi(2);
        let mut bins: Vec<SpectrumBin> = spectra.iter().flat_map(IsotropicSpectrum::measured).collect();
        bins.sort_by(|a, b| a.frequency_hz.total_cmp(&b.frequency_hz));
        let covered = Self(bins);
        ensure_setting!(!covered.0.is_empty(), "there is no spectrum to fit");
        let within = covered.0.iter().filter(|bin| (low_hz..=high_hz).contains(&bin.frequency_hz));
        let scaled =
            within.map(|bin| SpectrumBin::new(bin.frequency_hz, bin.omega * scale, bin.sigma * scale));
        let bins = scaled.collect::<Result<Vec<_>>>()?;
        let [first_hz, last_hz] = covered.band_hz();
        ensure_setting!(
            !bins.is_empty(),
            "no frequency from {low_hz} to {high_hz} Hz is measured; the spectra cover {first_hz:.2} to \
             {last_hz:.2} Hz, less their notches"
        );
        Ok(Self(bins))
    }

    /// A few estimates that give the same fit for any smooth model.
    pub(crate) fn quadrature(&self) -> Vec<SpectrumBin> {
        SpectrumBin::quadrature(&self.0)
    }

    /// The lowest and the highest frequency.
    pub fn band_hz(&self) -> [f64; 2] {
        [self.0[0].frequency_hz, self.0[self.0.len() - 1].frequency_hz]
    }

    /// The inverse-variance fit of Ω·`shape`(f).
    pub fn fit(&self, shape: impl Fn(f64) -> f64) -> Result<OmegaEstimate> {
        let (mut projection, mut information) = (0.0, 0.0);
        for bin in &self.0 {
            let shape = shape(bin.frequency_hz);
            projection += bin.weight() * shape * bin.omega;
            information += bin.weight() * shape * shape;
        }
        ensure_setting!(
            information.is_normal() && projection.is_finite(),
            "the model spectrum is zero or too steep over these frequencies"
        );
        Ok(OmegaEstimate::new(projection / information, information.powf(-0.5)))
    }

    /// The fit of Ω·(f/f_ref)^α.
    pub fn fit_power_law(&self, alpha: f64, reference_hz: f64) -> Result<OmegaEstimate> {
        self.fit(|frequency_hz| (frequency_hz / reference_hz).powf(alpha))
    }

    /// The inverse-variance means over up to `count` bands of equal width in ln f.
    pub fn banded(&self, count: usize) -> Vec<SpectrumBin> {
        let [low_hz, high_hz] = self.band_hz();
        let share = |bin: &SpectrumBin| (bin.frequency_hz / low_hz).ln() / (high_hz / low_hz).ln();
        let band = |bin: &SpectrumBin| ((share(bin) * count as f64) as usize).min(count.saturating_sub(1));
        self.0.chunk_by(|a, b| band(a) == band(b)).map(SpectrumBin::mean).collect()
    }
}

/// ⟨C⟩ from an isotropic sky with Ω = 1.
pub(crate) fn response_to_omega(pair: Pair, frequency_hz: f64, hubble: f64) -> f64 {
    isotropic_response(pair, frequency_hz) * power_per_omega(frequency_hz, hubble)
}

/// Ω = 0 with the error that it has in each of `bins`, given each one's Σ_t W. Bins of no weight are left out.
pub(crate) fn omega_errors(
    settings: &FoldedSettings,
    bins: Range<usize>,
    weight: impl Fn(usize) -> f64,
    hubble: f64,
) -> impl Iterator<Item = SpectrumBin> {
    bins.filter_map(move |bin| {
        let frequency_hz = settings.grid.frequency_hz(bin);
        let sigma =
            (weight(bin).sqrt() * response_to_omega(settings.pair, frequency_hz, hubble).abs()).recip();
        SpectrumBin::new(frequency_hz, 0.0, sigma).ok().filter(|bin| !bin.is_notched())
    })
}

/// Whether two spectra hold the same measurements, so that combining them would count those twice: one is a
/// copy of the other, however it was saved, or their noise is correlated, as when one includes the other.
pub(crate) fn share_data(first: &IsotropicSpectrum, second: &IsotropicSpectrum) -> bool {
    let spectra = [first.measured(), second.measured()];
    let fine = common_cells(&spectra, |bin| (bin.frequency_hz / GRID.step_hz).round());
    // A condensed spectrum can be compared only in its own cells.
    let coarse = common_cells(&spectra, SpectrumBin::cell_hz);
    let agree = |a: f64, b: f64| (a - b).abs() <= 1e-3 * a.abs();
    let copied =
        !fine.is_empty() && fine.iter().all(|[a, b]| agree(a.omega, b.omega) && agree(a.sigma, b.sigma));
    copied || noise_is_correlated(&fine) || noise_is_correlated(&coarse)
}

/// The mean of each spectrum in each cell in which both have bins.
fn common_cells(spectra: &[Vec<SpectrumBin>; 2], cell: fn(&SpectrumBin) -> f64) -> Vec<[SpectrumBin; 2]> {
    let [first, second] = spectra.each_ref().map(|bins| {
        // The bits of positive numbers sort as the numbers do.
        let cells = bins.chunk_by(|a, b| cell(a) == cell(b));
        cells.map(|bins| (cell(&bins[0]).to_bits(), SpectrumBin::mean(bins))).collect::<BTreeMap<_, _>>()
    });
    first.into_iter().filter_map(|(cell, mean)| Some([mean, *second.get(&cell)?])).collect()
}

/// Compares differences of neighbouring cells, in which a signal that both spectra see cancels.
fn noise_is_correlated(cells: &[[SpectrumBin; 2]]) -> bool {
    let difference = |a: SpectrumBin, b: SpectrumBin| (a.omega - b.omega) / a.sigma.hypot(b.sigma);
    let products = cells.as_chunks().0.iter().map(|[a, b]| difference(a[0], b[0]) * difference(a[1], b[1]));
    let count = products.len();
    let (sum, squares) =
        products.fold((0.0, 0.0), |(sum, squares), product| (sum + product, squares + product * product));
    // The measured spread guards against outliers and against a σ that is too small.
    count >= FEWEST_DIFFERENCES && sum > SHARED_NOISE_SIGMAS * f64::max(squares, count as f64).sqrt()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::data::published::PublishedSpectrum;
    use crate::formats::table::read_isotropic;
    use crate::testing::shared_file;

    const ALL: [f64; 2] = [0.0, f64::INFINITY];

    /// Ω = `omega`·(f/25)^(2/3) from 20 to 100 Hz, with seeded noise.
    fn simulated(omega: f64, seed: u64) -> IsotropicSpectrum {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut uniform = || (f64::from(random.next_u32()) + 0.5) / 2_f64.powi(32);
        let bin = |f: f64| {
            let (sigma, normal) =
                (1e-7 * (f / 25.0).powi(2), (-2.0 * uniform().ln()).sqrt() * (TAU * uniform()).cos());
            SpectrumBin::new(f, omega * (f / 25.0).powf(2.0 / 3.0) + sigma * normal, sigma).unwrap()
        };
        IsotropicSpectrum::new((0..2560).map(|bin| GRID.frequency_hz(bin)).map(bin).collect()).unwrap()
    }

    fn fit(spectrum: &IsotropicSpectrum, alpha: f64) -> OmegaEstimate {
        IsotropicData::new(std::slice::from_ref(spectrum), ALL, HUBBLE)
            .unwrap()
            .fit_power_law(alpha, 25.0)
            .unwrap()
    }

    fn published() -> Vec<IsotropicSpectrum> {
        let text =
            |name| std::fs::read_to_string(shared_file(&format!("data/isotropic/C_{name}.dat"))).unwrap();
        ["O1_O2_O3", "O3_HL", "O3_HV", "O3_LV"].map(|name| read_isotropic(&text(name)).unwrap()).into()
    }

    #[test]
    fn an_injected_power_law_comes_back_with_its_stated_spread() {
        let pulls = (0..300)
            .map(|seed| fit(&simulated(3e-8, seed), 2.0 / 3.0))
            .map(|fit| (fit.estimate - 3e-8) / fit.sigma);
        let (sum, squares) =
            pulls.fold((0.0, 0.0), |(sum, squares), pull| (sum + pull, squares + pull * pull));
        assert!(
            f64::abs(sum / 300.0) < 0.2 && (f64::sqrt(squares / 300.0) - 1.0).abs() < 0.12,
            "{sum} {squares}"
        );
    }

    #[test]
    fn a_loud_common_signal_is_not_shared_data_but_a_copy_is() {
        for seed in 0..20 {
            let (first, second) = (simulated(1e-6, seed), simulated(1e-6, seed + 100));
            assert!(!share_data(&first, &second));
            assert!(share_data(&first, &first) && share_data(&first.condensed(), &first.condensed()));
        }
    }

    #[test]
    #[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
    fn built_in_spectra_give_the_full_spectras_fit_for_any_alpha() {
        for (built_in, full) in PublishedSpectrum::ALL.iter().zip(published()) {
            for alpha in (-16..=16).map(|half| f64::from(half) / 2.0) {
                let (found, expected) = (fit(&built_in.spectrum(), alpha), fit(&full, alpha));
                assert!(
                    (found.estimate - expected.estimate).abs() < 1e-3 * expected.sigma,
                    "{built_in:?} {alpha}"
                );
                assert!((found.sigma / expected.sigma - 1.0).abs() < 1e-5, "{built_in:?} {alpha}");
            }
        }
    }

    #[test]
    #[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
    fn the_combined_spectrum_shares_data_with_each_pair_and_the_pairs_share_none() {
        let full = published();
        for (one, first) in full.iter().enumerate() {
            for (other, second) in full.iter().enumerate() {
                assert_eq!(share_data(first, second), one == other || one * other == 0, "{one} {other}");
            }
            assert!(share_data(first, &PublishedSpectrum::ALL[one].spectrum()));
        }
        assert!(!share_data(&full[1], &PublishedSpectrum::O3Hv.spectrum()));
    }
}
