//! The sky by declination, from published spectra and from simulated folded data.

use std::fmt::Write;

use super::*;
use crate::data::published::{HUBBLE, PublishedSpectrum};
use crate::data::{Digest, DigestPlan, Origin};
use crate::estimate::isotropic::response_to_omega;
use crate::estimate::{SkyByDeclination, power_per_omega};
use crate::job::SimulatedFiles;
use crate::job::isotropic::SpectrumInput;
use crate::simulate::Spectrum;
use crate::testing::shared_file;

fn by_declination(inputs: &[SpectrumInput], alphas: &[f64]) -> Vec<SkyByDeclination> {
    Job { by_declination: true, alphas: alphas.to_vec(), ..Job::default() }
        .fit_isotropic(inputs)
        .unwrap()
        .declination
}

/// The figures are another program's, from the published spectra at their full resolution.
#[test]
fn the_real_sky_has_the_figures_of_the_plain_sum() {
    let snrs = [[-0.68, 0.05, 1.25, -1.65], [-0.75, -0.84, 1.47, 1.30]];
    let sigmas = [[8.30e-8, 6.84e-8, 5.38e-8, 2.94e-8], [0.355e-8, 0.277e-8, 0.114e-8, 0.027e-8]];
    let skies = by_declination(&[SpectrumInput::built_in(PublishedSpectrum::O1ToO3)], &[0.0, 3.0]);
    for ((sky, snrs), sigmas) in skies.iter().zip(snrs).zip(sigmas) {
        for ((degrees, snr), sigma) in [0, 29, 60, 90].into_iter().zip(snrs).zip(sigmas) {
            for row in [90 + degrees, 90 - degrees] {
                println!(
                    "α = {}, {}°: SNR {:.3}, σ {:.4e}",
                    sky.alpha, sky.dec[row], sky.snr[row], sky.flux_sigma[row]
                );
                assert_eq!(sky.dec[row].abs(), degrees as f64);
                assert!(
                    (sky.snr[row] - snr).abs() < 0.05 && (sky.flux_sigma[row] / sigma - 1.0).abs() < 0.02
                );
            }
        }
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn each_published_file_gives_the_sky_of_its_built_in_spectrum() {
    for (name, published) in ["HL", "HV", "LV"].into_iter().zip(&PublishedSpectrum::ALL[1..]) {
        let file = std::fs::File::open(shared_file(&format!("data/isotropic/C_O3_{name}.dat"))).unwrap();
        let inputs = [SpectrumInput::read("a file", &file).unwrap(), SpectrumInput::built_in(*published)];
        let [read, built_in] = inputs.map(|input| by_declination(&[input], &[3.0]).remove(0));
        for row in 0..read.dec.len() {
            assert!((read.snr[row] - built_in.snr[row]).abs() < 0.01, "{name}");
            assert!((read.sigma[row] / built_in.sigma[row] - 1.0).abs() < 1e-3, "{name}");
        }
    }
}

/// Each pair's folded data, averaged over the day and saved as a published spectrum is.
fn spectra_of(job: &Job) -> Vec<SpectrumInput> {
    let files = SimulatedFiles::new(job).unwrap();
    let spectrum = |(index, name): (usize, &String)| {
        let origin = || {
            Ok(Origin {
                name: name.clone(),
                blake3: crate::data::ContentHash::of(&[]),
                simulated: true,
                null_run: false,
            })
        };
        let (digest, sums) =
            Digest::with_bin_sums(&files.data(index), &DigestPlan::default(), origin, Progress::NONE)
                .unwrap();
        let mut table = String::from("f,C,sigma\n");
        for (bin, weight) in sums.weight.iter().enumerate().filter(|&(_, &weight)| weight > 0.0) {
            let hertz = digest.settings.grid.frequency_hz(bin);
            let response = response_to_omega(digest.settings.pair, hertz, HUBBLE);
            writeln!(
                table,
                "{hertz},{:e},{:e}",
                sums.mean(bin).re / response,
                (weight.sqrt() * response.abs()).recip()
            )
            .unwrap();
        }
        SpectrumInput::read(name, &table.into_bytes()).unwrap()
    };
    files.paths().iter().enumerate().map(spectrum).collect()
}

#[test]
fn a_source_in_folded_data_comes_back_at_its_declination_with_its_power() {
    let omega = 2e-5;
    // O4's duty cycle is even through the day, and O3's is as it was measured.
    for (network, ra, dec, alpha, allowed) in [
        ("O4:HL", 40.0, -35.0, 3.0, 1e-3),
        ("O4:HL", 200.0, 62.0, 0.0, 1e-3),
        ("O3:HL", 0.0, 20.0, 2.0 / 3.0, 0.1),
        ("O3:HL", 90.0, 50.0, 2.0 / 3.0, 0.1),
    ] {
        let job = simulated(point(ra, dec), alpha, 4).seen_by(network).up_to(200.0).loud(omega).with(
            |simulation| {
                (simulation.spectrum, simulation.segment_s) =
                    (Some(Spectrum::PowerLaw { alpha }), Some(1920.0));
            },
        );
        let sky = by_declination(&spectra_of(&job), &[alpha]).remove(0);
        let ratio = sky.power[(dec + 90.0) as usize] / (omega * power_per_omega(job.f_ref, job.hubble));
        println!(
            "{network} at {dec}°: found at ±{}° with SNR {:.0} and {ratio:.4} of its power",
            sky.peak.dec, sky.peak.snr
        );
        assert!((ratio - 1.0).abs() < allowed && (sky.peak.dec - dec.abs()).abs() <= 20.0 * allowed);
        assert!(sky.peak.p_value_is_upper_limit);
    }
}
