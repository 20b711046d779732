//! Files that are named as the public release's: their check against the published spectra, and their notches.

use std::f64::consts::PI;
use std::sync::Arc;

use num_complex::Complex64;

use super::*;
use crate::data::published::GRID;
use crate::data::{FoldedArrays, FoldedSettings, FrequencyGrid, Tile};
use crate::formats::digest::{read_digest, write_digest};
use crate::formats::hdf5::{FoldedLabels, write_folded};
use crate::formats::inputs::{DataSet, MemoryTree, find_data_sets};
use crate::formats::table::read_isotropic;
use crate::job::{NotchChoice, digest_plan};
use crate::random::{Purpose, Random};
use crate::testing::{random_folded, shared_file};

const O1_GPS: f64 = 1.13e9;

/// The day's mean of Re C and its weight in each bin, from a published spectrum less `others`.
fn published(pair: &str, name: &str, others: &[&str]) -> Vec<(f64, f64)> {
    let read = |name: &&str| {
        let text = std::fs::read_to_string(shared_file(&format!("data/isotropic/C_{name}.dat"))).unwrap();
        read_isotropic(&text).unwrap()
    };
    let (whole, others) = (read(&name), Vec::from_iter(others.iter().map(read)));
    let pair: crate::detector::Pair = pair.parse().unwrap();
    let undivided = |(index, bin): (usize, &crate::data::published::SpectrumBin)| {
        let parts = others.iter().map(|other| other.bins()[index]);
        let weight = bin.weight() - parts.clone().map(|part| part.weight()).sum::<f64>();
        let weighted = bin.weight() * bin.omega - parts.map(|part| part.weight() * part.omega).sum::<f64>();
        let hertz = bin.frequency_hz;
        let unit = pair.isotropic_overlap(hertz) * 3.0 * (67.9 / 3.085_677_58e19_f64).powi(2)
            / (10.0 * PI * PI * hertz.powi(3));
        if weight > 1e-9 * bin.weight() {
            (weighted / weight * unit, weight / (unit * unit))
        } else {
            (0.0, 0.0)
        }
    };
    whole.bins().iter().enumerate().map(undivided).collect()
}

/// Two segments of made-up folded data whose average over the day is `spectrum`.
fn folded_with(spectrum: &[(f64, f64)], pair: &str) -> FoldedArrays {
    let settings = FoldedSettings::release(pair.parse().unwrap());
    let (mut values, mut random) = (Tile::default(), Random::new(1, Purpose::DataNoise, 0));
    let noise = Vec::from_iter(spectrum.iter().map(|_| Complex64::new(random.normal(), random.normal())));
    for side in [-1.0, 1.0] {
        for (&(mean, weight), noise) in spectrum.iter().zip(&noise) {
            values.csd.push(if weight > 0.0 { mean + side * noise / weight.sqrt() } else { Complex64::ZERO });
            values.sigma_sq_inv.push(0.5 * weight / settings.weight_factor());
        }
    }
    FoldedArrays { settings, gps_times: vec![1.24e9, 1.24e9 + 96.0], values }
}

fn open(name: &str, folded: &FoldedArrays, simulated: bool) -> DataSet {
    let (path, mut bytes) = (format!("IGWN-FoldedData-v1-{name}_compressed.hdf5"), Vec::new());
    write_folded(folded, FoldedLabels { simulated, ..FoldedLabels::default() }, &mut bytes, Progress::NONE)
        .unwrap();
    let mut tree = MemoryTree::default();
    tree.insert(&path, Arc::new(bytes));
    find_data_sets(&tree, &[path]).unwrap().remove(0)
}

/// What the digest says once it has been saved and read again.
fn verdict(name: &str, folded: &FoldedArrays) -> String {
    let set = open(name, folded, false);
    let digest = set.digest(&digest_plan(&set, &NotchChoice::Auto).unwrap().0, Progress::NONE).unwrap();
    let mut bytes = Vec::new();
    write_digest(&digest, &mut bytes).unwrap();
    let warnings = read_digest(&bytes).unwrap().warnings().join("\n");
    println!("{warnings}");
    warnings
}

fn changed(folded: &FoldedArrays, change: impl FnOnce(&mut FoldedArrays)) -> FoldedArrays {
    let mut folded = folded.clone();
    change(&mut folded);
    folded
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn data_with_the_published_spectrum_agree_and_each_fault_is_named() {
    let [hl, hv, lv] =
        ["HL", "HV", "LV"].map(|pair| folded_with(&published(pair, &format!("O3_{pair}"), &[]), pair));
    for (name, folded) in [("O3_H1L1", &hl), ("O3_H1V1", &hv), ("O3_L1V1", &lv)] {
        let said = verdict(name, folded);
        assert!(
            said.contains(": it agrees")
                && said.ends_with("σ is 1.00 times the published one, and their estimates correlate at 1.00")
        );
    }
    let with_grid = |first_hz, step_hz| {
        changed(&hl, |folded| folded.settings.grid = FrequencyGrid { first_hz, step_hz, ..GRID })
    };
    let faults = [
        (
            changed(&hl, |folded| folded.values.sigma_sq_inv.iter_mut().for_each(|weight| *weight *= 2.0)),
            "weights are 2.00 times the published ones;",
        ),
        (
            changed(&hl, |folded| folded.settings.stride_s = 48.0),
            "weights are 0.50 times the published ones;",
        ),
        (
            changed(&hl, |folded| folded.values.csd.iter_mut().for_each(|csd| *csd *= 2.0)),
            "Its csd is 2.00 times",
        ),
        (changed(&hl, |folded| folded.values.csd.iter_mut().for_each(|csd| *csd = -*csd)), "wrong sign"),
        (changed(&hl, |folded| folded.values = hv.values.clone()), "holds the data of O3 H1V1"),
        (with_grid(20.03125, 0.03125), "1 bin too high"),
        (
            changed(&hl, |folded| {
                folded.values.csd.rotate_left(1);
                folded.values.sigma_sq_inv.rotate_left(1);
            }),
            "1 bin too low",
        ),
        (with_grid(20.0, 0.0313), "frequency step is wrong"),
        (random_folded(1, hl.settings.pair, GRID, 2), "other data"),
    ];
    for (folded, fault) in faults {
        let said = verdict("O3_H1L1", &folded);
        assert!(said.contains("DOES NOT AGREE") && said.contains(fault), "{fault}");
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn one_of_the_first_two_runs_agrees_as_a_part_of_their_spectrum() {
    let (share, mut random) = (0.25_f64, Random::new(2, Purpose::DataNoise, 0));
    let mut spectrum = published("HL", "O1_O2_O3", &["O3_HL", "O3_HV", "O3_LV"]);
    for (mean, weight) in spectrum.iter_mut().filter(|(_, weight)| *weight > 0.0) {
        *mean += random.normal() * ((share.recip() - 1.0) / *weight).sqrt();
        *weight *= share;
    }
    let part = folded_with(&spectrum, "HL");
    assert!(
        verdict("O1_H1L1", &part)
            .contains("it agrees with the published spectrum of O1+O2 H1L1: its σ is 2.00 times")
    );
    assert!(verdict("O3_H1L1", &part).contains("holds the data of O1+O2 H1L1"));
    let doubled =
        changed(&part, |folded| folded.values.sigma_sq_inv.iter_mut().for_each(|weight| *weight *= 2.0));
    assert!(verdict("O2_H1L1", &doubled).contains("Its estimates scatter 1.4"));
}

fn noise_of_o1() -> FoldedArrays {
    let noise = random_folded(5, "HL".parse().unwrap(), FrequencyGrid { bins: 640, ..GRID }, 24);
    changed(&noise, |folded| folded.gps_times.iter_mut().for_each(|time| *time += O1_GPS - 1.24e9))
}

fn maps_of(set: DataSet, notch: NotchChoice) -> Report {
    let job = Job { alphas: vec![0.0], nside: nside(1), notch, ..Job::default() };
    let loaded = job.load(&[set], Progress::NONE).unwrap();
    let mut report = Analysis::new(0).run(&loaded.job, &loaded.digests, MAPS_ONLY, Progress::NONE).unwrap();
    report.notes.extend(loaded.notes);
    report
}

#[test]
fn a_line_that_o1_notched_does_not_move_omega_unless_the_notches_are_turned_off() {
    let clean = noise_of_o1();
    let spoilt = changed(&clean, |folded| {
        folded.values.csd[160..].iter_mut().step_by(640).for_each(|csd| *csd += 1e-45)
    });
    let omega = |report: &Report| report.maps[0].summary.omega;
    let [without, notched] =
        [&clean, &spoilt].map(|folded| maps_of(open("O1_H1L1", folded, false), NotchChoice::Auto));
    assert_eq!(omega(&notched), omega(&without));
    assert_eq!(notched.job.data[0].notch, Some(NotchChoice::O1O2));
    assert!(
        notched.notes.join("\n").contains("applied the built-in O1 and O2 notch list")
            && notched.lines.intervals().is_empty()
    );

    let whole = maps_of(open("O1_H1L1", &spoilt, false), NotchChoice::None);
    assert!(pull(omega(&whole), omega(&without).estimate).abs() > 6.0);
    assert!(whole.notes.join("\n").contains("a line is coherent through the day, at 25 Hz"));
    assert_eq!(whole.lines.intervals(), [[24.984375, 25.015625]]);
    let own_list = maps_of(open("O1_H1L1", &spoilt, false), NotchChoice::Intervals(whole.lines));
    assert!(own_list.notes.join("\n").contains("give --notch auto as well"));
}

#[test]
fn simulated_data_get_no_notches_and_no_check_whatever_their_name() {
    let report = maps_of(open("O1_H1L1", &noise_of_o1(), true), NotchChoice::Auto);
    assert_eq!((&report.job.data[0].notch, report.notes), (&Some(NotchChoice::None), vec![]));
}
