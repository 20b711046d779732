//! Spherical harmonics of the sky, and its angular power spectrum (arXiv:2211.10010, section II E).

use faer::{ColRef, Mat, MatRef};
use serde::{Deserialize, Serialize};

use super::omega::{CONFIDENCE, DETECTION_SIGMAS};
use crate::mapping::{Amplitudes, KeptModes, product, symmetric_eigenpairs};
use crate::random::{Purpose, Random};
use crate::sky::{harmonics_of_degree, real_harmonics};
use crate::{Result, parallel};

const DRAWS: usize = 1000;
/// An estimate lower than this share of noise-only draws is treated as that low. Otherwise a chance dip of the
/// noise would exclude power to which the data are blind.
const LOWEST_CREDITED_SHARE: f64 = 0.16;
/// Where the fit passes less of a multipole than this, its estimate is too low, and holds power from the others.
const LEAST_SHARE_SEEN: f64 = 0.9;

/// The sky in real spherical harmonics, in the map's unit of strain² Hz⁻¹ sr⁻¹.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Multipoles {
    /// One entry for each l from 0.
    pub spectrum: Vec<Multipole>,
    /// P_lm at index l·(l + 1) + m.
    pub p_lm: Vec<f64>,
}

/// The angular power at one l, in the square of the map's unit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Multipole {
    /// The degree.
    pub l: usize,
    /// The unbiased estimate Σ_m P_lm²/(2l + 1) − N_l, which noise can make negative.
    pub c_l: f64,
    /// What noise adds to the mean of P_lm².
    pub n_l: f64,
    /// The 95% upper limit on C_l; none if the kept modes hold nothing of this l.
    pub limit: Option<f64>,
    /// The standard deviation that noise gives to the estimate.
    #[serde(default)]
    pub sigma: f64,
    /// It is 3σ above zero and the kept modes hold nearly all of this l, so its value is shown and not its limit.
    #[serde(default)]
    pub is_detected: bool,
    /// The same numbers as √C_l, in Ω per steradian.
    #[serde(default)]
    pub omega_per_sr: RootPower,
}

/// √C_l as Ω per steradian, at the frequency of the map's Ω. An isotropic sky has √C₀ = Ω/√(4π).
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RootPower {
    /// Zero where the estimate of C_l is negative.
    pub estimate: f64,
    /// How far one standard deviation of C_l raises it.
    pub sigma: f64,
    /// √N_l.
    pub noise: f64,
    /// The 95% upper limit.
    pub limit: Option<f64>,
}

/// The fit of harmonics Y to the clean map, P_lm = (YᵀΓY)⁺·YᵀΓP̂, with Γ cut to its kept modes.
pub(crate) struct HarmonicFit {
    l_max: usize,
    /// vᵀY for each kept mode.
    overlaps: Mat<f64>,
    /// The eigenvalues and eigenvectors of YᵀΓY that pass the map's own threshold.
    values: Vec<f64>,
    vectors: Mat<f64>,
    /// For each l, the covariance of the noise in its P_lm.
    covariances: Vec<Mat<f64>>,
    /// For each l, its draws.
    draws: Vec<Vec<Draw>>,
}

/// With noise n and a sky of √C·s, Σ_m P_lm²/(2l + 1) is `noise` + `cross`·√C + `signal`·C.
struct Draw {
    noise: f64,
    cross: f64,
    signal: f64,
}

impl HarmonicFit {
    pub(crate) fn new(kept: KeptModes, threshold: f64, l_max: usize) -> Result<Self> {
        let nside = kept.modes.nside();
        // Pixels cannot tell higher multipoles apart.
        let l_max = l_max.min(2 * nside.get() as usize);
        let harmonics: Vec<Vec<f64>> = nside.centres().map(|centre| real_harmonics(centre, l_max)).collect();
        let overlaps = kept.amplitudes_of_all((l_max + 1).pow(2), |pixel, index| harmonics[pixel][index]);
        let weighted = Mat::from_fn(kept.count, overlaps.ncols(), |mode, index| {
            kept.values()[mode] * overlaps[(mode, index)]
        });
        let (mut values, vectors) = symmetric_eigenpairs(product(overlaps.transpose(), weighted.as_ref()))?;
        values.truncate(values.partition_point(|&value| value > 0.0 && value >= threshold * values[0]));
        let vectors = vectors.subcols(0, values.len()).to_owned();
        let covariances = parallel::map(0..=l_max, |l| {
            let own = vectors.subrows(l * l, 2 * l + 1);
            let scaled = Mat::from_fn(own.nrows(), values.len(), |row, mode| own[(row, mode)] / values[mode]);
            product(scaled.as_ref(), own.transpose())
        });
        let mut fit = Self { l_max, overlaps, values, vectors, covariances, draws: Vec::new() };
        fit.draws = fit.draw();
        Ok(fit)
    }

    /// P_lm, N_l and Ĉ_l of a dirty map (eqs. 35 to 37 of the paper, with N_l from the inverse of YᵀΓY).
    /// `unit_power` makes Ω = 1.
    pub(crate) fn multipoles(&self, dirty: &Amplitudes, unit_power: f64) -> Multipoles {
        let projected =
            product(self.overlaps.transpose(), ColRef::from_slice(&dirty[..self.overlaps.nrows()]).as_mat());
        let p_lm = self.filter(projected.as_ref(), f64::recip).col_as_slice(0).to_vec();

        let spectrum = parallel::map(0..=self.l_max, |l| {
            let (power, noise) = (mean_over_m(l, |index| p_lm[index].powi(2)), &self.covariances[l]);
            let n_l = mean_over_m(l, |index| noise[(index - l * l, index - l * l)]);
            let (c_l, limit) = (power - n_l, upper_limit(&self.draws[l], power));
            let sigma = spread_of_power(&p_lm[harmonics_of_degree(l)], noise);
            let root = |power: f64| power.max(0.0).sqrt() / unit_power;
            let omega_per_sr = RootPower {
                estimate: root(c_l),
                sigma: root(c_l.max(0.0) + sigma) - root(c_l),
                noise: root(n_l),
                limit: limit.map(root),
            };
            let share_seen = self.vectors.subrows(l * l, 2 * l + 1).squared_norm_l2() / (2 * l + 1) as f64;
            let is_detected = share_seen > LEAST_SHARE_SEEN && c_l >= DETECTION_SIGMAS * sigma;
            Multipole { l, c_l, n_l, limit, sigma, is_detected, omega_per_sr }
        });
        Multipoles { spectrum, p_lm }
    }

    /// gain(YᵀΓY) applied to each column.
    fn filter(&self, columns: MatRef<f64>, gain: fn(f64) -> f64) -> Mat<f64> {
        let mut amplitudes = product(self.vectors.transpose(), columns);
        for (row, &value) in amplitudes.row_iter_mut().zip(&self.values) {
            let gain = gain(value);
            row.iter_mut().for_each(|amplitude| *amplitude *= gain);
        }
        product(self.vectors.as_ref(), amplitudes.as_ref())
    }

    fn draw(&self) -> Vec<Vec<Draw>> {
        let white = |rows: usize, stream: usize| {
            let mut random = Random::new(0, Purpose::MultipoleLimits, stream as u64);
            Mat::from_fn(rows, DRAWS, |_, _| random.normal())
        };
        let noise = self.filter(white(self.vectors.nrows(), 0).as_ref(), |value| value.sqrt().recip());
        parallel::map(0..=self.l_max, |l| {
            let own = harmonics_of_degree(l);
            // The fit passes only the part of a true sky that lies in its eigenvectors.
            let seen = self.vectors.subrows(own.start, own.len());
            let signal = product(product(seen, seen.transpose()).as_ref(), white(own.len(), l + 1).as_ref());
            let draw = |draw: usize| {
                let (noise, signal) =
                    (noise.col_as_slice(draw), |index: usize| signal[(index - own.start, draw)]);
                Draw {
                    noise: mean_over_m(l, |index| noise[index].powi(2)),
                    cross: mean_over_m(l, |index| 2.0 * noise[index] * signal(index)),
                    signal: mean_over_m(l, |index| signal(index).powi(2)),
                }
            };
            (0..DRAWS).map(draw).collect()
        })
    }
}

pub(super) fn mean_over_m(l: usize, term: impl Fn(usize) -> f64) -> f64 {
    harmonics_of_degree(l).map(term).sum::<f64>() / (2 * l + 1) as f64
}

/// The standard deviation of the mean square of `p_lm`, whose noise has the covariance N. Its square is
/// 2·tr N² + 4·PᵀNP over the square of their number, and P̂ᵀNP̂ − tr N² estimates PᵀNP.
fn spread_of_power(p_lm: &[f64], noise: &Mat<f64>) -> f64 {
    // In units of the largest variance, whose square could overflow.
    let (unit, mut of_noise, mut observed) = (noise.norm_max().max(f64::MIN_POSITIVE), 0.0, 0.0);
    for (row, column) in (0..p_lm.len()).flat_map(|row| (0..p_lm.len()).map(move |column| (row, column))) {
        of_noise += (noise[(row, column)] / unit).powi(2);
        observed += p_lm[row] * p_lm[column] / unit * (noise[(row, column)] / unit);
    }
    (2.0 * of_noise + 4.0 * f64::max(observed - of_noise, 0.0)).sqrt() * unit / p_lm.len() as f64
}

fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let rank = (share * values.len() as f64) as usize;
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}

/// The C_l for which a Gaussian sky gives more than the observed power in 95% of draws.
fn upper_limit(draws: &[Draw], observed: f64) -> Option<f64> {
    let observed =
        observed.max(quantile(draws.iter().map(|draw| draw.noise).collect(), LOWEST_CREDITED_SHARE));
    // For each draw, the √C beyond which its power stays above the observed one.
    let crossing = |draw: &Draw| {
        let middle = -0.5 * draw.cross / draw.signal;
        let square = middle * middle + (observed - draw.noise) / draw.signal;
        if square < 0.0 { 0.0 } else { middle + square.sqrt() }
    };
    let seen = draws.iter().any(|draw| draw.signal > 1e-20);
    seen.then(|| quantile(draws.iter().map(crossing).collect(), CONFIDENCE).powi(2))
}
