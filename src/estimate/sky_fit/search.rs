//! The search for point sources: add one at the residual's highest peak, fit them all again, and repeat. An
//! isotropic sky is fitted along with them, or they would stand in for it.

use std::f64::consts::{LN_10, PI};

use super::gridded::{add, add_data, csd, model};
use super::results::{FoundSource, Region};
use crate::data::NodeValues;
use crate::estimate::OmegaEstimate;
use crate::estimate::map::Scene;
use crate::estimate::sky_fit::{
    DelaySums, NormalEquations, PointErrors, PointFit, SkyTrials, principal_spreads,
};
use crate::mapping::{dirty_map, fisher_diagonal, isotropic_projection};
use crate::simulate::Pattern;
use crate::sky::{Direction, Frame, Nside, SkyMap};
use crate::{Error, Progress, Result, Stage};

/// Until the last source is in, the fit may fall short of its best by this share of the newest peak's χ².
const SLACK: f64 = 1e-3;
/// A peak below this share of the found sources' SNR is the rounding of digests and sums.
const ROUNDING: f64 = 1e-6;
/// The rise in χ², of two degrees of freedom, that holds 90%: −2·ln(0.1).
const REGION_CHI_SQUARED: f64 = 2.0 * LN_10;
/// Peaks are looked for on pixels no wider than this share of the beam's standard deviation.
const PIXEL_OVER_BEAM: f64 = 0.7;
const SEARCH_NSIDES: [u32; 2] = [8, 256];
/// Above this SNR a side lobe would need over 99% of the main lobe's height to rival it.
const UNRIVALLED_SNR: f64 = 20.0;
/// A longer region bends with the ring that it lies on, so it is no ellipse.
const LONGEST_ELLIPSE_DEG: f64 = 30.0;

/// Other signals, which are fitted along with the sources.
pub(crate) trait Background {
    /// Takes from weighted `data`, which lack the `sources`, the background that fits them best.
    fn remove(&self, data: &mut [NodeValues], sources: &Pattern) -> Result<()>;
    /// The same for the weighted `data` of a `sky` alone.
    fn remove_from_sky(&self, data: &mut [NodeValues], sky: &Pattern) -> Result<()>;

    /// Takes from the Fisher matrix of sources what the background can mimic.
    fn allow_for(&self, equations: &mut NormalEquations, directions: &[Direction]) -> Result<()>;
}

pub(crate) struct Search<'a> {
    weights: Vec<NodeValues>,
    data: Vec<NodeValues>,
    background: Option<&'a dyn Background>,
    /// The data of an isotropic sky with SNR 1, less what the background can mimic.
    isotropic: Vec<NodeValues>,
    /// That sky's power.
    isotropic_sigma: f64,
    /// Its SNR in the data, before any source is fitted.
    isotropic_snr: f64,
    sums: DelaySums,
    trials: SkyTrials,
    /// √Γ_pp on the pixels of the search, less what the isotropic sky can mimic.
    noise: SkyMap,
}

impl<'a> Search<'a> {
    /// From each data set's W·H² and W·C·H.
    pub(crate) fn new(
        weights: Vec<NodeValues>,
        data: Vec<NodeValues>,
        background: Option<&'a dyn Background>,
    ) -> Result<Self> {
        let (mut left, mut isotropic) = (data.clone(), model(&weights, &csd(&weights, &Pattern::Isotropic)));
        if let Some(background) = background {
            background.remove(&mut left, &Pattern::Sources(Vec::new()))?;
            background.remove_from_sky(&mut isotropic, &Pattern::Isotropic)?;
        }
        let isotropic_sigma = isotropic_projection(&isotropic).sqrt().recip();
        let isotropic = Vec::from_iter(isotropic.into_iter().map(|set| set.weighted_by(|_| isotropic_sigma)));
        let isotropic_snr = isotropic_sigma * isotropic_projection(&left);
        add_data(&mut left, -isotropic_snr, &isotropic);
        let sums = DelaySums::new(&weights, &left, &isotropic);
        let trials = SkyTrials::new(&sums)?;
        let wanted = (PI / 3.0).sqrt() * trials.sharpness / PIXEL_OVER_BEAM;
        let nside =
            Nside::new((wanted as u32).clamp(SEARCH_NSIDES[0], SEARCH_NSIDES[1]).next_power_of_two())?;
        let (diagonal, row) =
            (fisher_diagonal(&weights, nside)?, dirty_map(&isotropic, nside, Progress::NONE)?);
        let noise = SkyMap::from_fn(nside, |pixel| (diagonal[pixel] - row[pixel].powi(2)).max(0.0).sqrt());
        Ok(Self { weights, data, background, isotropic, isotropic_sigma, isotropic_snr, sums, trials, noise })
    }

    /// Up to `most` sources, the most significant first, and the Ω of the isotropic sky beside them.
    pub(crate) fn run(&self, most: usize, scene: &Scene) -> Result<(Vec<FoundSource>, OmegaEstimate)> {
        let steps = scene.progress.start(Stage::Fitting, most)?;
        let equations = |directions: &[Direction]| {
            steps.advance(0)?;
            let mut equations = self.sums.normal_equations(directions);
            self.background.map(|background| background.allow_for(&mut equations, directions)).transpose()?;
            Ok(equations)
        };
        let is_significant = |snr: f64| self.trials.p_value(snr) <= FoundSource::SIGNIFICANT;
        let rounding = |fit: &PointFit| ROUNDING * fit.gain.sqrt().hypot(self.isotropic_snr);
        let mut fit = PointFit::empty();
        // A source that stood in for others may drop out again, so there can be more rounds than sources.
        for round in 0..2 * most + 4 {
            steps.advance(usize::from((1..=most).contains(&round)))?;
            let (pixel, height) = self.residual_snr(&fit, None)?.peak();
            if height < rounding(&fit) {
                break;
            }
            let with = |start: Direction| {
                PointFit::near([&fit.directions[..], &[start]].concat(), SLACK * height * height, &equations)
            };
            let gains_enough = |more: &PointFit| is_significant((more.gain - fit.gain).max(0.0).sqrt());
            let mut more = with(self.noise.nside().centre(pixel))?;
            if !gains_enough(&more)
                && let Some(start) = fit.best_companion(self.trials.sharpness.max(1.0).recip(), &equations)?
            {
                more = Some(with(start)?).filter(gains_enough).unwrap_or(more);
            }
            let Some(errors) = more.errors().filter(|_| more.gain > fit.gain) else { break };
            let mut goes_on = gains_enough(&more);
            let needed = more.directions.iter().zip(&errors).filter(|(_, errors)| is_significant(errors.snr));
            let needed: Vec<Direction> = needed.map(|(&direction, _)| direction).collect();
            if goes_on && needed.len() < errors.len() {
                let fewer = PointFit::near(needed, 0.0, &equations)?;
                goes_on = fewer.gain > fit.gain + 1.0;
                more = if goes_on { fewer } else { more };
            }
            fit = more;
            if !goes_on || fit.powers.len() == most {
                break;
            }
        }
        let mut fit = fit.refined(0.0, &equations)?;
        // A source that took up the slack of an earlier fit may be left with only rounding.
        let sources = fit.directions.iter().zip(fit.errors().unwrap_or_default());
        let real = Vec::from_iter(
            sources.filter(|(_, errors)| errors.snr >= rounding(&fit)).map(|(&direction, _)| direction),
        );
        if (1..fit.directions.len()).contains(&real.len()) {
            fit = PointFit::near(real, 0.0, &equations)?;
        }
        let (errors, [taken, variance]) = fit.errors().zip(fit.isotropic_share()).ok_or_else(|| {
            Error::Data("the data cannot tell the point sources apart; look for fewer".into())
        })?;
        let describe = |(index, errors)| self.describe(&fit, index, errors, scene);
        let mut sources = errors.iter().enumerate().map(describe).collect::<Result<Vec<_>>>()?;
        sources.sort_by(|a, b| b.snr.total_cmp(&a.snr));
        let isotropic = [self.isotropic_snr - taken, (1.0 + variance).sqrt()];
        Ok((sources, scene.omega(isotropic.map(|snr| snr * self.isotropic_sigma))))
    }

    /// The radiometer's SNR with the fitted sources taken out, but for one that is `spared`.
    fn residual_snr(&self, fit: &PointFit, spared: Option<usize>) -> Result<SkyMap> {
        let sources = fit.directions.iter().copied().zip(fit.powers.iter().copied()).enumerate();
        let sources = Pattern::Sources(
            sources.filter(|&(index, _)| Some(index) != spared).map(|(_, source)| source).collect(),
        );
        let mut data = self.data.clone();
        add(&mut data, -1.0, &self.weights, &csd(&self.weights, &sources));
        self.background.map(|background| background.remove(&mut data, &sources)).transpose()?;
        let isotropic_snr = self.isotropic_sigma * isotropic_projection(&data);
        add_data(&mut data, -isotropic_snr, &self.isotropic);
        Ok(dirty_map(&data, self.noise.nside(), Progress::NONE)?.over(&self.noise))
    }

    fn describe(
        &self,
        fit: &PointFit,
        index: usize,
        errors: &PointErrors,
        scene: &Scene,
    ) -> Result<FoundSource> {
        let ((ra, dec), power) = (fit.directions[index].to_degrees(Frame::Equatorial), fit.powers[index]);
        let mut source = FoundSource {
            ra,
            dec,
            power,
            power_sigma: errors.power_sigma,
            omega: scene.omega([power, errors.power_sigma]),
            snr: errors.snr,
            p_value: self.trials.p_value(errors.snr),
            region: region(errors),
            ambiguous: false,
        };
        source.ambiguous = source.region.semi_major > LONGEST_ELLIPSE_DEG
            || (source.snr < UNRIVALLED_SNR && has_rival(&source, &self.residual_snr(fit, Some(index))?));
        Ok(source)
    }
}

fn region(PointErrors { position, .. }: &PointErrors) -> Region {
    let [semi_major, semi_minor] =
        principal_spreads(*position).map(|spread| (spread * REGION_CHI_SQUARED.sqrt()).min(PI).to_degrees());
    let (east, north, both) = (position[(0, 0)], position[(1, 1)], position[(0, 1)]);
    Region {
        semi_major,
        semi_minor,
        position_angle: (0.5 * (2.0 * both).atan2(north - east)).to_degrees().rem_euclid(180.0),
        area: (PI * semi_major * semi_minor).min(360.0 * 360.0 / PI),
    }
}

/// Whether some pixel, twice as far out as the region's edge or more, fits as well as that edge does.
fn has_rival(source: &FoundSource, snr: &SkyMap) -> bool {
    let own = snr.at(Direction::from_degrees(Frame::Equatorial, source.ra, source.dec));
    let level = (own.max(0.0).powi(2) - REGION_CHI_SQUARED).max(0.0).sqrt();
    // The source's own pixel and its neighbours are no rivals, however small the region is.
    let margin = 2.0 * snr.nside().pixel_area().sqrt().to_degrees();
    let [semi_major, semi_minor] =
        [source.region.semi_major, source.region.semi_minor].map(|axis| 2.0 * axis + margin);
    let wider = FoundSource { region: Region { semi_major, semi_minor, ..source.region }, ..*source };
    (0..snr.nside().pixels()).filter(|&pixel| snr[pixel] > level).any(|pixel| {
        let (ra, dec) = snr.nside().centre(pixel).to_degrees(Frame::Equatorial);
        !wider.contains(ra, dec)
    })
}
