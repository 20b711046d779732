//! The sensitivity presets.

use std::f64::consts::PI;

use skyhum::Result;
use skyhum::data::published::{GRID, HUBBLE};
use skyhum::detector::Detector::{self, H1, K1, L1, V1};
use skyhum::detector::Pair;
use skyhum::detector::sensitivity::{Curve, DutyCycle, NotchList, PairSensitivity, Segments};
use skyhum::formats::table::{read_noise_curve, read_segments};

use crate::{Derived, Sources, published};

const KM_PER_MPC: f64 = 3.085_677_581_491_367e19;
/// What each pair of a projected run is assumed to observe.
const PROJECTED_DAYS: f64 = 365.0;
/// The width in ln f of the cells over which medians are taken.
const MEDIAN_CELL: f64 = 0.01;

pub fn files(sources: &Sources) -> Result<Vec<Derived>> {
    let o4 = ["aligo_O4high", "aligo_O4high", "avirgo_O4high_NEW", "kagra_10Mpc"];
    let o5 = ["AplusDesign", "AplusDesign", "avirgo_O5low_NEW", "kagra_80Mpc"];
    let [o1, o2] = first_two_runs(sources)?;
    let runs = [
        vec![o1],
        vec![o2],
        ["HL", "HV", "LV"].iter().map(|name| o3_pair(sources, name)).collect::<Result<_>>()?,
        vec![ligo_run(sources, "O4a", "aligo_O4high")?],
        projected_run(sources, "O4", o4)?,
        projected_run(sources, "O5", o5)?,
    ];
    let file = |pairs: &Vec<PairSensitivity>| {
        let json = serde_json::to_vec(pairs).map_err(std::io::Error::from)?;
        Ok((format!("src/detector/sensitivity/files/{}.r1.json", pairs[0].run), json))
    };
    runs.iter().map(file).collect()
}

/// Hanford and Livingston with one noise curve, over the times at which both observed.
fn ligo_run(sources: &Sources, run: &str, noise: &str) -> Result<PairSensitivity> {
    let pair = Pair::new(H1, L1)?;
    let times = coincident(sources, &[&run.to_lowercase()], pair)?;
    let mut sensitivity = from_noise(sources, run, pair, [noise; 2], days(&times))?;
    sensitivity.duty = DutyCycle::of_segments(&times)?;
    Ok(sensitivity)
}

/// O1 and O2 together weigh what O3 leaves of the combined spectrum; their noise curves only share that out.
/// Each curve is one detector's, and taken for both it makes O2 seem more sensitive than O3 was.
fn first_two_runs(sources: &Sources) -> Result<[PairSensitivity; 2]> {
    let combined = weights(sources, "O1_O2_O3")?;
    let mut rest = combined.clone();
    for name in ["O3_HL", "O3_HV", "O3_LV"] {
        rest.iter_mut().zip(weights(sources, name)?).for_each(|(rest, o3)| *rest -= o3);
    }
    // Where both runs were notched, only rounding is left.
    rest.iter_mut().zip(combined).filter(|(rest, all)| **rest < 1e-6 * all).for_each(|(rest, _)| *rest = 0.0);

    let mut runs = [ligo_run(sources, "O1", "o1")?, ligo_run(sources, "O2", "o2")?];
    let total =
        |run: &PairSensitivity| (0..GRID.bins).map(|bin| run.weight_density.at(GRID.frequency_hz(bin))).sum();
    let totals: [f64; 2] = runs.each_ref().map(total);
    for (run, own) in runs.iter_mut().zip(totals) {
        let share: Vec<f64> = rest.iter().map(|weight| weight * own / (totals[0] + totals[1])).collect();
        run.weight_density = weight_density(&share, run.pair)?;
    }
    Ok(runs)
}

/// 1/σ² in each bin of a published spectrum.
fn weights(sources: &Sources, name: &str) -> Result<Vec<f64>> {
    Ok(published::spectrum(sources, name)?.bins().iter().map(|bin| bin.sigma.powi(-2)).collect())
}

/// All pairs of H1, L1, V1 and K1, which have these noise curves.
fn projected_run(sources: &Sources, run: &str, noise: [&str; 4]) -> Result<Vec<PairSensitivity>> {
    const DETECTORS: [Detector; 4] = [H1, L1, V1, K1];
    let pairs = (0..4).flat_map(|first| (first + 1..4).map(move |second| (first, second)));
    let sensitivity = |(first, second): (usize, usize)| {
        let pair = Pair::new(DETECTORS[first], DETECTORS[second])?;
        from_noise(sources, run, pair, [noise[first], noise[second]], PROJECTED_DAYS)
    };
    pairs.map(sensitivity).collect()
}

fn from_noise(
    sources: &Sources,
    run: &str,
    pair: Pair,
    noise: [&str; 2],
    days: f64,
) -> Result<PairSensitivity> {
    let [first, second] = noise.map(|name| sources.read(&format!("noise/{name}.txt"), read_noise_curve));
    PairSensitivity::from_cell_means(run, pair, [&first?, &second?], days, [GRID.first_hz, GRID.last_hz()])
}

fn o3_pair(sources: &Sources, name: &str) -> Result<PairSensitivity> {
    let pair: Pair = name.parse()?;
    let density = weight_density(&weights(sources, &format!("O3_{name}"))?, pair)?;
    let times = coincident(sources, &["o3a", "o3b"], pair)?;
    let mut sensitivity = PairSensitivity::new("O3", pair, days(&times), density);
    sensitivity.duty = DutyCycle::of_segments(&times)?;
    sensitivity.notches = Some(NotchList::O3);
    Ok(sensitivity)
}

/// Σ_t W = 1/(σ·γ_iso·3H₀²/(10π²f³))² per hertz. Both σ and 1/γ_iso are singular where γ_iso vanishes,
/// hence medians. The curve runs straight across a notch.
fn weight_density(weights: &[f64], pair: Pair) -> Result<Curve> {
    let strain_per_omega = |f: f64| 3.0 * (HUBBLE / KM_PER_MPC).powi(2) / (10.0 * PI * PI * f.powi(3));
    let response = |f: f64| pair.isotropic_overlap(f) * strain_per_omega(f);
    let measured = (0..).map(|bin| GRID.frequency_hz(bin)).zip(weights).filter(|(_, weight)| **weight > 0.0);
    let samples: Vec<_> =
        measured.map(|(f, weight)| [f, weight / response(f).powi(2) / GRID.step_hz]).collect();
    let cell = |sample: &[f64; 2]| ((sample[0] / GRID.first_hz).ln() / MEDIAN_CELL).floor();
    let cells = samples.chunk_by(|a, b| cell(a) == cell(b));
    let mut points: Vec<_> =
        cells.map(|cell| [(median(cell, 0) * 100.0).round() / 100.0, median(cell, 1)]).collect();
    let last = points.len() - 1;
    (points[0][0], points[last][0]) = (GRID.first_hz, GRID.last_hz());
    Ok(Curve::new(points)?.compact())
}

fn median(samples: &[[f64; 2]], column: usize) -> f64 {
    let mut values: Vec<f64> = samples.iter().map(|sample| sample[column]).collect();
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

fn coincident(sources: &Sources, parts: &[&str], pair: Pair) -> Result<Segments> {
    let [first, second] = pair.detectors().map(|detector| {
        let mut intervals = Vec::new();
        for part in parts {
            intervals.extend(
                sources.read(&format!("segments/{part}_{detector}_times.dat"), read_segments)?.intervals(),
            );
        }
        Segments::new(intervals)
    });
    Ok(first?.coincident(&second?))
}

fn days(times: &Segments) -> f64 {
    (times.days() * 100.0).round() / 100.0
}
