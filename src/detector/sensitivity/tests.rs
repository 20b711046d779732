use std::f64::consts::{PI, TAU};

use super::*;
use crate::data::published::{GRID, o3_notches};
use crate::detector::Detector::{H1, L1, V1};
use crate::detector::{SIDEREAL_DAY_S, SiderealAngle};

/// 67.9 km/s/Mpc.
const HUBBLE_PER_S: f64 = 67.9 / 3.085_677_581e19;

/// The frequency and the weight Σ_t W of each bin that is not notched.
fn weights(each: &PairSensitivity) -> Vec<(f64, f64)> {
    let notches = each.notches.and_then(|NotchList::O3| o3_notches(each.pair)).unwrap_or_default();
    let kept = notches.removed_bins(&GRID).into_iter().enumerate().filter(|(_, removed)| !removed);
    kept.map(|(bin, _)| GRID.frequency_hz(bin))
        .map(|f| (f, each.weight_density.at(f) * GRID.step_hz))
        .collect()
}

fn sigma_of_omega(network: &Network, alpha: f64) -> f64 {
    let information = network.pairs().iter().flat_map(|each| {
        weights(each).into_iter().map(move |(f, weight)| {
            let response =
                each.pair.isotropic_overlap(f) * 3.0 * HUBBLE_PER_S.powi(2) / (10.0 * PI * PI * f.powi(3));
            weight * (response * (f / 25.0).powf(alpha)).powi(2)
        })
    });
    information.sum::<f64>().powf(-0.5)
}

fn assert_within(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() < share, "{found:e} is not {expected:e}");
}

fn flat_noise(psd: f64) -> NoiseCurve {
    NoiseCurve::from_psd(Curve::new(vec![[10.0, psd], [2000.0, psd]]).unwrap())
}

#[test]
fn presets_give_the_sigma_of_the_published_spectra() {
    for (name, sigmas) in [("O3", [8.10e-9, 6.02e-9, 8.77e-10]), ("O1-O3", [7.512e-9, 5.596e-9, 8.286e-10])] {
        for (alpha, sigma) in [0.0, 2.0 / 3.0, 3.0].into_iter().zip(sigmas) {
            assert_within(sigma_of_omega(&Network::preset(name).unwrap(), alpha), sigma, 0.05);
        }
    }
}

#[test]
fn o3_gives_the_papers_band_edges() {
    let weights = weights(&Network::preset("O3:HL").unwrap().pairs()[0]);
    let total: f64 = weights.iter().map(|bin| bin.1).sum();
    for (share, edge_hz) in [
        (0.1, 133.125),
        (0.4, 270.5),
        (0.5, 324.219),
        (0.9, 765.813),
        (1.0 / 30.0, 93.469),
        (29.0 / 30.0, 1092.719),
    ] {
        let mut sum = 0.0;
        let edge = weights.iter().find(|(_, weight)| {
            sum += weight;
            sum >= share * total
        });
        assert_within(edge.unwrap().0, edge_hz, 0.05);
    }
}

#[test]
fn runs_last_their_published_coincident_days() {
    for (name, days) in [("O1", 49.0), ("O2", 118.0), ("O4a", 127.0)] {
        assert_eq!(Network::preset(name).unwrap().days().round(), days, "{name}");
    }
}

#[test]
fn released_revisions_never_change() {
    let hash = |name: &&str| {
        let network = Network::preset(&format!("{name}.r1")).unwrap();
        blake3::hash(&serde_json::to_vec(network.pairs()).unwrap()).to_hex()[..8].to_owned()
    };
    let hashes: Vec<String> = ["O1", "O2", "O3", "O1-O3", "O4a", "O4", "O5"].iter().map(hash).collect();
    assert_eq!(hashes.join(" "), "80325919 a723aa1b 02f10b0f 5c8fbda5 b287f075 7bc74cf6 19eb591e");
}

#[test]
fn a_presets_name_and_its_json_both_give_it_back() {
    for name in Network::PRESETS.iter().chain(&["o3:h1, v1", "O1-O3:LV", "O5:KLH"]) {
        let network = Network::preset(name).unwrap();
        assert_eq!(Network::preset(network.name()).unwrap(), network);
        assert_eq!(
            serde_json::from_str::<Network>(&serde_json::to_string(&network).unwrap()).unwrap(),
            network
        );
    }
    assert_eq!(Network::preset("o3:v1,h1").unwrap().name(), "O3.r1:HV");
    for (name, cause) in
        [("O9", "there are O1"), ("O3.r9", "newer"), ("O1:HV", "has no V1"), ("O3:H", "two detectors")]
    {
        assert!(Network::preset(name).unwrap_err().to_string().contains(cause), "{name}");
    }
}

#[test]
fn four_times_the_days_halve_sigma() {
    let network = Network::preset("O1-O3:HL").unwrap();
    let longer = network.clone().with_days(4.0 * network.days()).unwrap();
    assert_within(sigma_of_omega(&longer, 0.0), sigma_of_omega(&network, 0.0) / 2.0, 1e-12);
    assert!(network.with_days(f64::NAN).is_err());
}

#[test]
fn noise_curves_give_twice_the_time_over_their_product() {
    let noise = [(V1, flat_noise(4e-46)), (H1, flat_noise(1e-46)), (L1, flat_noise(2e-46))];
    let network = Network::from_noise_curves(&noise, 10.0).unwrap();
    for (each, product) in network.pairs().iter().zip([2e-92, 4e-92, 8e-92]) {
        assert_within(each.weight_density.at(100.0), 2.0 * 864_000.0 / product, 1e-3);
        assert_eq!((each.weight_density.points().len(), each.weight_density.at(9.9)), (2, 0.0));
    }
    assert_eq!(network.pairs().len(), 3);
    assert!(Network::from_noise_curves(&[noise[0].clone(), noise[0].clone()], 10.0).is_err());
}

#[test]
fn a_noise_curve_full_of_lines_keeps_its_weight() {
    // Of each hertz five eighths are quiet, and two eighths are slopes to a line 100 times as loud.
    let psd = |row: u32| if row % 8 < 2 { 1e-42 } else { 1e-46 };
    let noise = NoiseCurve::from_psd(
        Curve::new((160..=1600).map(|row| [f64::from(row) / 8.0, psd(row)]).collect()).unwrap(),
    );
    let network = Network::from_noise_curves(&[(H1, noise.clone()), (L1, noise)], 1.0).unwrap();
    let density = &network.pairs()[0].weight_density;
    let integral: f64 = (0..180_000).map(|step| 1e-3 * density.at(20.0005 + 1e-3 * f64::from(step))).sum();
    assert_within(integral, 2.0 * 86_400.0 / 1e-92 * 180.0 * (5.0 + 2.0 / 1e8_f64.ln()) / 8.0, 1e-3);
}

#[test]
fn a_compact_curve_stays_within_a_hundredth() {
    let bumpy = |f: f64| f.powi(-3) * (2.0 + (5.0 * f.ln()).sin());
    let curve =
        Curve::new((200..5000).map(|step| f64::from(step) / 10.0).map(|f| [f, bumpy(f)]).collect()).unwrap();
    let compact = curve.compact();
    assert!(compact.points().len() < 100);
    assert!(curve.points().iter().all(|&[f, value]| (compact.at(f) / value - 1.0).abs() < 0.011));
}

#[test]
fn duty_cycle_is_the_fourier_series_of_the_time_observed() {
    // Ten whole turns and a half turn more: a square wave, whose first harmonic is 2/π of its step.
    let start = 1.2e9;
    let segments = Segments::new(vec![[start, start + 10.5 * SIDEREAL_DAY_S]]).unwrap();
    let duty = DutyCycle::of_segments(&segments).unwrap();
    let middle = SiderealAngle(SiderealAngle::at_gps(start).0 + TAU / 4.0);
    assert_within(duty.at(middle) - 1.0, 2.0 / PI * (1.0 - 1.0 / 3.0) / 10.5, 1e-3);
    assert!(DutyCycle::of_segments(&Segments::new(vec![[start, start + 3600.0]]).unwrap()).is_err());
}

#[test]
fn coincident_time_is_in_both_lists() {
    let first = Segments::new(vec![[30.0, 50.0], [0.0, 10.0], [5.0, 20.0]]).unwrap();
    let second = Segments::new(vec![[15.0, 35.0], [40.0, 45.0], [50.0, 60.0]]).unwrap();
    assert_eq!(first.coincident(&second).intervals(), [[15.0, 20.0], [30.0, 35.0], [40.0, 45.0]]);
    assert_eq!(second.coincident(&first), first.coincident(&second));
}
