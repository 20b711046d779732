//! One sky P and an amplitude a_b for each band, where ⟨X_b⟩ = a_b·Γ_b·P.
//!
//! For given amplitudes the best sky is Γ⁻¹X, with Γ = Σ w_b·a_b²·Γ_b and X = Σ w_b·a_b·X_b. Newton's method finds
//! the amplitudes at which XᵀΓ⁻¹X is greatest. No band's own Γ_b is ever held.
//!
//! A real spectrum is not flat across a band, and in a loud, wide band that misfit is far above the noise. It
//! would bend the sky, and every other amplitude with it. So w_b weighs each band as if the misfit of a slope of 1
//! were noise too. The errors are those that the true noise gives with these weights.

use faer::Mat;

use super::algebra::{Cholesky, column, dot, measured_modes};
use super::subspace::{Blocks, Subspace};
use crate::mapping::{Eigenmodes, FisherMatrix, product};
use crate::random::{Purpose, Random};
use crate::sky::SkyMap;
use crate::{Error, Progress, Result, Stage};

/// The sky must outweigh the noise as a single mode at five σ would.
const DETECTION: f64 = 25.0;
/// A band has a say in which modes are fitted if it sees the first, rough sky this well.
const SEEN_SNR: f64 = 4.0;
const MAX_TRIES: usize = 30;
/// The last step is taken without a check once it errs by less than this many σ.
const LAST_STEP_ERROR: f64 = 0.1;
/// A step that changes no amplitude by this share is the last too, since the sums are no more exact than its square.
const NEGLIGIBLE_STEP: f64 = 3e-5;
/// The Fisher matrix is summed anew for each step, which moves χ² by up to this share.
const ROUNDING: f64 = 1e-6;
/// A trace is a sum over all modes, so that even one random sky gives it to a small share of σ.
const TRACE_SKIES: usize = 2;
/// A quick sum of the Fisher matrix serves if no mode below this share of the largest is fitted.
const SMALLEST_QUICK_MODE: f64 = 1e-5;

/// The bands' Fisher matrices, on one grid.
pub(crate) trait BandFishers {
    /// Σ factor_b·Γ_b; in single precision if that is quicker and it need not be `exact`.
    fn sum(&self, factors: &[f64], exact: bool) -> Result<FisherMatrix>;
    /// Γ_b·P for each band.
    fn applied_to(&self, sky: &SkyMap) -> Result<Vec<SkyMap>>;
}

/// What the data of one band say.
pub(crate) struct BandData {
    pub(crate) dirty: SkyMap,
    /// Γ_pp.
    pub(crate) diagonal: SkyMap,
    /// The spread of its weights in frequency, over their mean.
    pub(crate) width: f64,
}

pub(crate) struct JointSolution {
    /// The band that is best measured. The maps have its power.
    pub(crate) reference: usize,
    pub(crate) sky: SkyMap,
    /// The sky's standard deviation, for the fitted amplitudes.
    pub(crate) sigma: SkyMap,
    pub(crate) modes_kept: usize,
    /// a_b·∫P dΘ.
    pub(crate) powers: Vec<f64>,
    pub(crate) covariance: Mat<f64>,
    /// The sky's own dirty map.
    pub(crate) dirty: SkyMap,
    /// The factor of each band in the sky's own Fisher matrix.
    pub(crate) factors: Vec<f64>,
    pub(crate) converged: bool,
}

struct Problem<'a> {
    fishers: &'a dyn BandFishers,
    exact: bool,
    weights: Vec<f64>,
    space: Subspace,
    /// The coordinates of each band's dirty map.
    dirty: Mat<f64>,
    reference: usize,
}

/// The best sky for some amplitudes.
struct Profile {
    amplitudes: Vec<f64>,
    fisher: Blocks<Cholesky>,
    sky: Vec<f64>,
    /// How far it lowers χ².
    gain: f64,
}

/// How a profile changes with the amplitudes.
struct Slopes {
    /// The coordinates of each Γ_b·P.
    responses: Mat<f64>,
    /// PᵀΓ_b·P.
    strengths: Vec<f64>,
    /// ∂P/∂a_b.
    shifts: Mat<f64>,
    /// The inverse of the curvature of χ²/2, with the reference band held.
    inverse: Mat<f64>,
    /// Newton's step in the amplitudes, and in the sky.
    step: Vec<f64>,
    sky_step: Mat<f64>,
    is_last: bool,
}

impl JointSolution {
    /// Nothing if no sky stands above the noise: sky and spectrum then have no meaning apart.
    pub(crate) fn new(
        bands: &[BandData],
        fishers: &dyn BandFishers,
        progress: Progress,
    ) -> Result<Option<Self>> {
        let (weights, rough) = weights_and_rough_amplitudes(bands, fishers)?;
        let dirty: Vec<SkyMap> = bands.iter().map(|band| band.dirty.clone()).collect();
        let measure = |amplitudes: &[f64], fisher: FisherMatrix| -> Result<_> {
            let modes = Eigenmodes::new(fisher, progress)?;
            let summed = modes.amplitudes(&combined(&dirty, &each(&weights, amplitudes, |w, a| w * a)));
            Ok((modes, summed))
        };
        let sum =
            |amplitudes: &[f64], exact| fishers.sum(&each(&weights, amplitudes, |w, a| w * a * a), exact);

        let (modes, summed) = measure(&rough, sum(&rough, false)?)?;
        let (kept, evidence) = measured_modes(&modes, &summed);
        if evidence < DETECTION {
            return Ok(None);
        }
        let (sky, exact) = (kept.clean_map(&summed), kept.count > modes.above(SMALLEST_QUICK_MODE).count);
        drop(modes);
        let along =
            |maps: &[SkyMap]| maps.iter().map(|map| dot(map.values(), sky.values())).collect::<Vec<_>>();
        let (projections, strengths) = (along(&dirty), along(&fishers.applied_to(&sky)?));
        let snrs = each(&projections, &strengths, |projection, strength| projection / strength.sqrt());
        let share = |band: usize| weights[band] * snrs[band] * snrs[band].abs();
        let reference = (0..bands.len()).max_by(|&a, &b| share(a).total_cmp(&share(b))).unwrap_or(0);
        // A band that hardly sees this sky fits its noise with a huge amplitude, and would then choose the modes.
        let is_seen = |band: usize| band == reference || snrs[band] > SEEN_SNR;
        let amplitude = |band: usize| if is_seen(band) { projections[band] / strengths[band] } else { 0.0 };
        let amplitudes: Vec<f64> = (0..bands.len()).map(amplitude).collect();

        // The modes are chosen once, so that χ² is a smooth function of the amplitudes.
        let fisher = sum(&amplitudes, exact)?;
        let (modes, summed) = measure(&amplitudes, fisher.clone())?;
        let space = Subspace::new(measured_modes(&modes, &summed).0, &summed);
        drop(modes);
        let problem = Problem { fishers, exact, dirty: space.coordinates(&dirty), weights, space, reference };
        let (profile, slopes) = problem.maximise(amplitudes, fisher, progress)?;
        problem.solution(&profile, &slopes, &dirty).map(Some)
    }
}

/// Both come from each band's radiometer, whose mean squared SNR is 1 + a²·|Γe|²/Γ_pp for a white sky of unit
/// variance, with e one lit pixel.
fn weights_and_rough_amplitudes(
    bands: &[BandData],
    fishers: &dyn BandFishers,
) -> Result<(Vec<f64>, Vec<f64>)> {
    let (nside, lit) = (bands[0].dirty.nside(), bands[0].diagonal.peak().0);
    let beams = fishers.applied_to(&SkyMap::from_fn(nside, |pixel| f64::from(pixel == lit)))?;
    let of_band = |(band, beam): (&BandData, &SkyMap)| {
        let snr = band.dirty.over(&SkyMap::from_fn(nside, |pixel| band.diagonal[pixel].sqrt()));
        let (pixels, shape) = (nside.pixels() as f64, beam.scaled(beam[lit].recip()));
        let beam_pixels = dot(shape.values(), shape.values());
        // A band that shows nothing starts at the level that its noise could hide.
        let excess =
            (dot(snr.values(), snr.values()) / pixels - 1.0).max((2.0 * beam_pixels / pixels).sqrt());
        (1.0 / (1.0 + band.width.powi(2) * excess), (excess / (beam_pixels * beam[lit])).sqrt())
    };
    let (weights, amplitudes): (Vec<f64>, _) = bands.iter().zip(&beams).map(of_band).unzip();
    // With the largest weight at 1, a χ² that is small with the weights is small for the true noise too.
    let largest = weights.iter().copied().fold(0.0, f64::max);
    Ok((weights.iter().map(|weight| weight / largest).collect(), amplitudes))
}

impl Problem<'_> {
    fn maximise(
        &self,
        amplitudes: Vec<f64>,
        fisher: FisherMatrix,
        progress: Progress,
    ) -> Result<(Profile, Slopes)> {
        let undecided = || Error::Data("the data do not fix the bands' amplitudes; use fewer bands".into());
        let mut profile = self.profile(amplitudes, fisher).ok_or_else(undecided)?;
        let (mut slopes, mut share) = (self.slopes(&profile)?.ok_or_else(undecided)?, 1.0);
        for tries in 0..MAX_TRIES {
            progress.start(Stage::Fitting, MAX_TRIES)?.advance(tries)?;
            if slopes.is_last {
                break;
            }
            let amplitudes = each(&profile.amplitudes, &slopes.step, |a, step| a + share * step);
            let fisher = self.fishers.sum(&each(&self.weights, &amplitudes, |w, a| w * a * a), self.exact)?;
            match self.profile(amplitudes, fisher) {
                Some(moved) if moved.gain > profile.gain * (1.0 - ROUNDING) => {
                    slopes = self.slopes(&moved)?.ok_or_else(undecided)?;
                    (profile, share) = (moved, 1.0);
                }
                _ => share *= 0.3,
            }
        }
        Ok((profile, slopes))
    }

    fn profile(&self, amplitudes: Vec<f64>, fisher: FisherMatrix) -> Option<Profile> {
        let fisher = self.space.project(fisher).factor()?;
        let factors = column(&each(&self.weights, &amplitudes, |w, a| w * a));
        let dirty = product(self.dirty.as_ref(), factors.as_ref());
        let sky = fisher.solve(dirty.as_ref()).col_as_slice(0).to_vec();
        Some(Profile { gain: dot(&sky, dirty.col_as_slice(0)), amplitudes, fisher, sky })
    }

    fn slopes(&self, Profile { amplitudes: a, fisher, sky, .. }: &Profile) -> Result<Option<Slopes>> {
        let (w, count) = (&self.weights, a.len());
        let responses = self.space.coordinates(&self.fishers.applied_to(&self.space.map(sky))?);
        let along =
            |columns: &Mat<f64>| (0..count).map(|b| dot(columns.col_as_slice(b), sky)).collect::<Vec<_>>();
        let (projections, strengths) = (along(&self.dirty), along(&responses));
        // What the rounding of the summed Fisher matrix has left of the sky's own equation.
        let left = |row: usize, _| {
            (0..count).map(|b| w[b] * a[b] * (self.dirty[(row, b)] - a[b] * responses[(row, b)])).sum()
        };
        let left = Mat::from_fn(sky.len(), 1, left);

        // Far from the best fit the exact curvature may not be positive. Without the residuals it always is.
        let curvature = |of_residuals: f64| {
            let mixed = Mat::from_fn(sky.len(), count, |row, b| {
                let model = a[b] * responses[(row, b)];
                w[b] * (of_residuals * (self.dirty[(row, b)] - model) - model)
            });
            let shifts = fisher.solve(mixed.as_ref());
            let shared = product(mixed.transpose(), shifts.as_ref());
            let is_held = |b: usize, c: usize| b == self.reference || c == self.reference;
            let matrix = Mat::from_fn(count, count, |b, c| {
                f64::from(b == c) * w[b] * strengths[b] - if is_held(b, c) { 0.0 } else { shared[(b, c)] }
            });
            let mut inverse = Cholesky::new(matrix)?.inverse();
            inverse[(self.reference, self.reference)] = 0.0;
            Some((shifts, inverse))
        };
        let Some((shifts, inverse)) = curvature(1.0).or_else(|| curvature(0.0)) else { return Ok(None) };
        let gradient: Vec<f64> = (0..count)
            .map(|b| {
                w[b] * (projections[b] - a[b] * strengths[b])
                    + dot(shifts.col_as_slice(b), left.col_as_slice(0))
            })
            .collect();
        let step: Vec<f64> = (0..count).map(|b| dot(inverse.col_as_slice(b), &gradient)).collect();
        let sky_step = fisher.solve(left.as_ref()) + product(shifts.as_ref(), column(&step).as_ref());
        // Newton's step errs by its own length times the share by which it changes the amplitudes.
        let largest_share =
            each(&step, a, |step, a| (step / a).abs().min(1.0)).into_iter().fold(0.0, f64::max);
        let is_last =
            dot(&step, &gradient).sqrt() * largest_share < LAST_STEP_ERROR || largest_share < NEGLIGIBLE_STEP;
        Ok(Some(Slopes { responses, strengths, shifts, inverse, step, sky_step, is_last }))
    }

    fn solution(&self, profile: &Profile, slopes: &Slopes, dirty: &[SkyMap]) -> Result<JointSolution> {
        let factors = each(&self.weights, &profile.amplitudes, |w, a| (w * a).powi(2));
        let noise = self.space.project(self.fishers.sum(&factors, self.exact)?);
        let (share, excess) = (f64::from(slopes.is_last), self.excess_from_noise(profile, slopes, &noise)?);
        let a = each(
            &profile.amplitudes,
            &each(&slopes.step, &excess, |step, excess| share * step - excess),
            |a, step| a + step,
        );
        let sky_step =
            &slopes.sky_step * faer::Scale(share) - product(slopes.shifts.as_ref(), column(&excess).as_ref());
        let sky = self.space.map(&each(&profile.sky, sky_step.col_as_slice(0), |sky, step| sky + step));
        let unit = a[self.reference];
        let relative: Vec<f64> = a.iter().map(|a| a / unit).collect();
        Ok(JointSolution {
            reference: self.reference,
            sigma: self.space.sigma_map(&profile.fisher, &noise).scaled(unit.abs()),
            modes_kept: self.space.modes_kept,
            powers: a.iter().map(|a| a * sky.integral()).collect(),
            covariance: self.covariance(profile, slopes, &noise, &sky),
            dirty: combined(dirty, &each(&self.weights, &relative, |w, a| w * a)),
            factors: each(&self.weights, &relative, |w, a| w * a * a),
            sky: sky.scaled(unit),
            converged: slopes.is_last,
        })
    }

    /// How far noise raises each amplitude on average.
    ///
    /// With unequal weights the fit gains by handing modes to the bands in which more noise is left. The mean of
    /// that gain's gradient is w_b·a_b·tr Γ_b(w_b·Γ⁻¹ − Γ⁻¹·`noise`·Γ⁻¹), and random skies give the traces.
    fn excess_from_noise(
        &self,
        profile: &Profile,
        slopes: &Slopes,
        noise: &Blocks<Mat<f64>>,
    ) -> Result<Vec<f64>> {
        let (w, a, mut random) = (&self.weights, &profile.amplitudes, Random::new(0, Purpose::Traces, 0));
        let white = [(); TRACE_SKIES].map(|()| SkyMap::from_fn(self.space.nside(), |_| random.normal()));
        let skies = profile.fisher.colour(self.space.coordinates(&white).as_ref());
        let noisy = profile.fisher.solve(noise.applied_to(skies.as_ref()).as_ref());
        let mut gradient = vec![0.0; a.len()];
        for index in 0..TRACE_SKIES {
            let (sky, noisy) = (skies.col_as_slice(index), noisy.col_as_slice(index));
            let responses = self.space.coordinates(&self.fishers.applied_to(&self.space.map(sky))?);
            for (b, sum) in gradient.iter_mut().enumerate() {
                let response = responses.col_as_slice(b);
                *sum += w[b] * a[b] * (w[b] * dot(sky, response) - dot(noisy, response)) / TRACE_SKIES as f64;
            }
        }
        Ok((0..a.len()).map(|b| dot(slopes.inverse.col_as_slice(b), &gradient)).collect())
    }

    /// The covariance of the bands' powers, where `noise` is that of the summed dirty map m = Σ w_b·a_b·n_b.
    ///
    /// To first order the error of each power is Σ α_b·w_b·Pᵀn_b + zᵀm, with n_b the noise in a band's dirty map.
    fn covariance(
        &self,
        profile: &Profile,
        slopes: &Slopes,
        noise: &Blocks<Mat<f64>>,
        sky: &SkyMap,
    ) -> Mat<f64> {
        let (w, a, count) = (&self.weights, &profile.amplitudes, self.weights.len());
        let integral = self.space.coordinates(&[SkyMap::from_fn(sky.nside(), |_| sky.nside().pixel_area())]);
        let (total, total_slopes) = (sky.integral(), product(integral.transpose(), slopes.shifts.as_ref()));
        let by_amplitude =
            Mat::from_fn(count, count, |c, b| f64::from(b == c) * total + a[b] * total_slopes[(0, c)]);
        let alpha = product(slopes.inverse.as_ref(), by_amplitude.as_ref());
        let alpha_times =
            |factor: &dyn Fn(usize) -> f64| Mat::from_fn(count, count, |c, b| factor(c) * alpha[(c, b)]);

        let through_amplitudes = product(slopes.responses.as_ref(), alpha_times(&|c| w[c] * a[c]).as_ref());
        let z = Mat::from_fn(integral.nrows(), count, |row, b| {
            a[b] * integral[(row, 0)] - through_amplitudes[(row, b)]
        });
        let z = profile.fisher.solve(z.as_ref());

        let of_bands =
            product(alpha.transpose(), alpha_times(&|c| w[c] * w[c] * slopes.strengths[c]).as_ref());
        let shared = product(slopes.responses.as_ref(), alpha_times(&|c| w[c] * w[c] * a[c]).as_ref());
        let (shared, of_sky) = (
            product(z.transpose(), shared.as_ref()),
            product(z.transpose(), noise.applied_to(z.as_ref()).as_ref()),
        );
        let element = |at: (usize, usize)| 0.5 * (of_bands[at] + of_sky[at]) + shared[at];
        Mat::from_fn(count, count, |b, c| {
            element((b, c)) + element((c, b)) + a[b] * a[c] * self.space.unseen_variance
        })
    }
}

fn each(first: &[f64], second: &[f64], combine: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    first.iter().zip(second).map(|(&first, &second)| combine(first, second)).collect()
}

/// Σ factor·map.
fn combined(maps: &[SkyMap], factors: &[f64]) -> SkyMap {
    SkyMap::from_fn(maps[0].nside(), |pixel| {
        maps.iter().zip(factors).map(|(map, factor)| factor * map[pixel]).sum()
    })
}
