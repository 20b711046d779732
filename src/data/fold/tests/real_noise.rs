//! Glitches, other people's gates, drifts and unsteady lines.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::data::Notches;
use crate::detector::isotropic_response;
use crate::testing::mean_and_spread;

const RATE_HZ: u32 = 256;

fn seeded_pair(seed: u64, seconds: usize) -> [Series; 2] {
    [Detector::H1, Detector::L1].map(|detector| {
        let values = white(100 + 2 * seed + detector as u64, NOISE_PSD, RATE_HZ, seconds);
        Series::new(detector, START_GPS, RATE_HZ, values)
    })
}

impl Series {
    /// Changes each sample within `reach_s` of a time, given how much later than that time it is.
    fn around(&mut self, at_s: f64, reach_s: f64, change: impl Fn(&mut f64, f64)) {
        let rate_hz = f64::from(self.info.rate_hz);
        let samples = ((at_s - reach_s) * rate_hz) as usize..((at_s + reach_s) * rate_hz) as usize;
        for sample in samples.start..samples.end.min(self.values.len()) {
            change(&mut self.values[sample], sample as f64 / rate_hz - at_s);
        }
    }

    /// Adds a sine-Gaussian of a few cycles, whose matched filter has this SNR.
    fn add_burst(&mut self, at_s: f64, hertz: f64, snr: f64) {
        let width_s = 1.0 / hertz;
        let amplitude = snr * (NOISE_PSD / (width_s * (PI / 2.0).sqrt())).sqrt();
        self.around(at_s, 1.0, |value, t| {
            *value += amplitude * (-(t / width_s).powi(2)).exp() * (TAU * hertz * t).cos()
        });
    }

    /// One in each minute, with SNRs spread evenly in their logarithm. Returns their times from the start.
    fn add_glitches(&mut self, seed: u64, [faintest, loudest]: [f64; 2]) -> Vec<f64> {
        let mut random = Random::new(seed, Purpose::DataNoise, self.info.detector as u64);
        let minutes = self.values.len() / self.info.rate_hz as usize / 60;
        let add = |minute: usize| {
            let at_s = 60.0 * minute as f64 + 2.0 + 56.0 * random.uniform();
            let (hertz, snr) =
                (22.0 + 50.0 * random.uniform(), faintest * (loudest / faintest).powf(random.uniform()));
            self.add_burst(at_s, hertz, snr);
            at_s
        };
        (0..minutes).map(add).collect()
    }

    /// As others do it: zeros, and a taper that is not skyhum's.
    fn gate(&mut self, at_s: f64, half_s: f64, taper_s: f64) {
        self.around(at_s, half_s + taper_s, |value, t| {
            *value *= ((t.abs() - half_s) / taper_s).clamp(0.0, 1.0)
        });
    }
}

/// An isotropic background's power and its σ, as a map would find them in the sums. `spectrum` is its shape.
fn isotropic(fold: &Fold, spectrum: impl Fn(f64) -> f64) -> (f64, f64) {
    let (settings, tile) = (fold.settings(), values(fold));
    let responses =
        Vec::from_iter((0..settings.grid.bins).map(|bin| spectrum(settings.grid.frequency_hz(bin))));
    let (mut data, mut information) = (0.0, 0.0);
    for ((csd, weight), response) in tile.csd.iter().zip(&tile.sigma_sq_inv).zip(responses.iter().cycle()) {
        data += weight * response * csd.re;
        information += weight * response * response;
    }
    (data / information, (settings.weight_factor() * information).powf(-0.5))
}

fn flat_omega(fold: &Fold) -> (f64, f64) {
    isotropic(fold, |hertz| isotropic_response(fold.settings().pair, hertz) * (hertz / REFERENCE_HZ).powi(-3))
}

#[test]
fn a_glitch_a_minute_costs_little_whether_it_is_gated_here_or_before() {
    let clean = seeded_pair(0, 3600);
    let (mut raw, mut gated, mut briefly) = (clean.clone(), clean.clone(), clean.clone());
    for detector in 0..2 {
        for at_s in raw[detector].add_glitches(1, [300.0, 30_000.0]) {
            gated[detector].gate(at_s, 1.0, 0.5);
            briefly[detector].gate(at_s, 0.06, 0.25);
        }
    }
    for segment_s in [192.0, 32.0, 4.0] {
        let [clean, others @ ..] =
            [&clean, &raw, &gated, &briefly].map(|strain| fold(strain, &segments_of(segment_s)));
        assert!(clean.history.gates.iter().all(Vec::is_empty));
        for glitchy in others {
            let ratio = flat_omega(&glitchy).1 / flat_omega(&clean).1;
            println!("{segment_s} s segments: σ is {ratio:.3} of clean noise's; {}", glitchy.usage());
            assert!(
                (1.0..1.12).contains(&ratio) && glitchy.history.gates.iter().all(|gates| gates.len() >= 58)
            );
        }
    }
}

/// The mean and the spread of Ω/σ over seeds, and the spread of single segments'.
fn spread_with_glitches(segment_s: f64, seeds: u64) -> (f64, f64, f64) {
    let of_seed = |seed: u64| {
        let mut strain = seeded_pair(seed, 1500);
        // From those that hide in the noise, through those that escape the gates, to the loudest.
        strain.iter_mut().for_each(|series| _ = series.add_glitches(seed, [5.0, 10_000.0]));
        let fold = fold(&strain, &segments_of(segment_s));
        let (power, sigma) = flat_omega(&fold);
        (power / sigma, Vec::from_iter(fold.history.used().map(|segment| segment.power / segment.sigma)))
    };
    let (whole, segments): (Vec<_>, Vec<_>) = crate::parallel::map(0..seeds, of_seed).into_iter().unzip();
    let ((mean, spread), of_segments) = (mean_and_spread(&whole), mean_and_spread(&segments.concat()).1);
    println!(
        "{segment_s} s segments, {seeds} seeds: Ω/σ = {mean:.3} ± {spread:.3}; single segments ± {of_segments:.3}"
    );
    (mean, spread, of_segments)
}

#[test]
fn with_glitches_the_segments_have_a_spread_of_one() {
    for (segment_s, seeds, allowed) in [(4.0, 4, 0.05), (32.0, 12, 0.07), (192.0, 30, 0.11)] {
        assert!((spread_with_glitches(segment_s, seeds).2 - 1.0).abs() < allowed);
    }
}

#[test]
#[ignore = "slow"]
fn sweep_with_glitches_whole_folds_have_a_spread_of_one() {
    for segment_s in [4.0, 8.0, 16.0, 32.0, 64.0, 192.0] {
        let (mean, spread, _) = spread_with_glitches(segment_s, 400);
        // Three standard errors of 400 draws.
        assert!(mean.abs() < 0.15 && (spread - 1.0).abs() < 0.106);
    }
}

#[test]
fn gates_take_no_power_from_a_background() {
    let (seconds, power) = (4 * 3600, 0.1 * NOISE_PSD);
    let (mut strain, common) = (seeded_pair(1, seconds), white(9, power, RATE_HZ, seconds));
    for series in &mut strain {
        series.values.iter_mut().zip(&common).for_each(|(value, common)| *value += common);
        series.add_glitches(2, [300.0, 30_000.0]);
    }
    for segment_s in [192.0, 16.0, 4.0] {
        let (found, sigma) = isotropic(&fold(&strain, &segments_of(segment_s)), |_| 1.0);
        println!("{segment_s} s segments: {:.3} ± {:.3} of the power", found / power, sigma / power);
        // The gates hold 8% of it.
        assert!(sigma < 0.01 * power && (found - power).abs() < 3.0 * sigma);
    }
}

#[test]
fn gates_lie_around_their_glitches_and_separate_folds_find_the_same() {
    let mut strain = seeded_pair(2, 1500);
    let mut times = strain[0].add_glitches(3, [300.0, 3000.0]);
    // On the border of two stretches of the search, which start 20 s after each minute of this strain.
    strain[1].add_burst(620.0, 40.0, 1000.0);
    strain[1].gate(705.0, 4.0, 0.5);
    // And some that are as likely to be gated as not.
    (0..40).for_each(|glitch| strain[1].add_burst(800.0 + 11.3 * f64::from(glitch), 40.0, 118.0));
    let options = segments_of(8.0);
    let whole = fold(&strain, &options);
    let [first, second] = &whole.history.gates;
    times.retain(|at_s| (4.0..1496.0).contains(at_s));
    assert_eq!(first.len(), times.len());
    for (gate, at_s) in first.iter().chain(second).zip(times.into_iter().chain([620.0])) {
        assert!(
            (gate.start_gps + 1.0 - START_GPS - at_s).abs() < 0.03 && gate.end_gps - gate.start_gps == 2.0
        );
    }
    assert!((7..37).contains(&second.len()), "{}", second.len());

    // Each part sees only its margin beyond its ends.
    let (margin, rate) = (options.margin_s() as usize, RATE_HZ as usize);
    let parts = [0..619, 619..703, 703..704, 704..1000, 1000..1500].map(|Range::<usize> { start, end }| {
        let seen = start.saturating_sub(margin) * rate..(end + margin).min(1500) * rate;
        let [start_gps, end_gps] = [start, end].map(|second| Some(START_GPS + second as f64));
        let options = FoldOptions { start_gps, end_gps, part: true, ..options.clone() };
        earlier(&fold(&strain.each_ref().map(|series| series.part(seen.clone())), &options))
    });
    assert!(parts[2].spans_gps.is_empty());
    assert_same(&try_fold(&[], &parts, &FoldOptions::default()).unwrap()[0], &whole, 1e-10);
}

#[test]
fn a_short_segment_with_an_ungated_glitch_is_cut_and_one_with_a_wave_is_named() {
    let options = |segment_s| FoldOptions { gating: Some(Gating::None), ..segments_of(segment_s) };
    for segment_s in [2.0, 8.0, 32.0] {
        let clean = seeded_pair(3, 900);
        let with_bursts = |later_s: f64| {
            let mut strain = clean.clone();
            strain[0].add_burst(300.0, 30.0, 2000.0);
            strain[0].add_burst(600.0, 30.0, 200.0);
            strain[1].add_burst(600.0 + later_s, 30.0, 100.0);
            fold(&strain, &options(segment_s))
        };
        let (glitches, wave) = (with_bursts(0.4), with_bursts(0.007));
        let ((power, sigma), (clean_power, clean_sigma)) =
            (flat_omega(&glitches), flat_omega(&fold(&clean, &options(segment_s))));
        assert!(
            (3..=6).contains(&dropped(&glitches, Dropped::NonStationary)),
            "{segment_s}: {}",
            glitches.usage()
        );
        assert_eq!(glitches.history.warnings(), Vec::<String>::new());
        assert!((power - clean_power).abs() < sigma && (sigma / clean_sigma - 1.0).abs() < 0.06);
        let named = wave.history.transients_gps();
        assert!(
            !named.is_empty() && named.iter().all(|gps| (gps - START_GPS - 600.0).abs() < segment_s / 2.0)
        );
        assert!(wave.history.warnings()[0].contains("loud at once"));
    }
}

#[test]
fn two_loud_glitches_in_one_segment_are_no_wave() {
    let mut strain = seeded_pair(6, 6000);
    for (glitch, at_s) in (300..5900).step_by(300).map(f64::from).enumerate() {
        strain[0].add_burst(at_s, 40.0, 1e4);
        strain[1].add_burst(at_s + 0.3 + 0.1 * glitch as f64, 40.0, 1e4);
    }
    for segment_s in [8.0, 32.0] {
        let fold = fold(&strain, &FoldOptions { gating: Some(Gating::None), ..segments_of(segment_s) });
        // At the very edge of a window both are mild, and may pass for a wave.
        let from_glitch_s = |gps: &f64| ((gps - START_GPS + 150.0) % 300.0 - 150.0).abs();
        assert!(fold.history.transients_gps().iter().all(|gps| from_glitch_s(gps) > 0.45 * segment_s));
        // Each of the 19 pairs lies in the middle half of some segment.
        assert!(dropped(&fold, Dropped::NonStationary) >= 19);
    }
}

#[test]
fn noise_that_drifts_by_30_percent_in_50_minutes_keeps_its_time() {
    let mut snrs = Vec::new();
    for (seed, seconds) in (0..12).map(|seed| (seed, if seed < 4 { 12_000 } else { 3000 })) {
        let mut strain = seeded_pair(seed, seconds);
        let drift = |value: &mut f64, t: f64| *value *= 1.0 + 0.3 * (TAU * t / 3000.0 + seed as f64).sin();
        strain.iter_mut().for_each(|series| series.around(0.0, seconds as f64, drift));
        let fold = fold(&strain, &FoldOptions::default());
        let (kept, lost) = (fold.usage().segments(), dropped(&fold, Dropped::NonStationary));
        println!("{seconds} s of drifting noise: kept {kept}, lost {lost}");
        assert!(kept >= 19 * lost);
        snrs.extend(fold.history.used().map(|segment| segment.power / segment.sigma));
    }
    assert!((mean_and_spread(&snrs).1 - 1.0).abs() < 0.08);
}

/// Whether the segment around 1000 s is cut if the noise from `low_hz` to `high_hz` is `gain` times as strong in it.
fn is_cut([low_hz, high_hz]: [f64; 2], gain: f64, notches: Vec<[f64; 2]>) -> bool {
    let clock = clock::Clock::new(192);
    let centre_gps = clock.centre_gps(clock.first_from(START_GPS + 1000.0));
    let (mut strain, mut random) = (seeded_pair(4, 2000), Random::new(5, Purpose::DataNoise, 0));
    // Waves an eighth of a hertz apart fill each band of the cut alike.
    let amplitude = (2.0 * (gain - 1.0) * NOISE_PSD / 8.0).sqrt();
    for hertz in (8.0 * low_hz) as u32..(8.0 * high_hz) as u32 {
        let (hertz, phase) = (f64::from(hertz) / 8.0, TAU * random.uniform());
        strain[0].around(centre_gps - START_GPS, 96.0, |value, t| {
            *value += amplitude * (TAU * hertz * t + phase).sin()
        });
    }
    let options = FoldOptions {
        start_gps: Some(centre_gps - 1.0),
        end_gps: Some(centre_gps + 1.0),
        notches: vec![NotchList::new(None, Notches::new(notches).unwrap())],
        part: true,
        ..FoldOptions::default()
    };
    dropped(&fold(&strain, &options), Dropped::NonStationary) == 1
}

#[test]
fn the_cut_sees_the_lowest_and_the_highest_frequencies_but_not_the_notched() {
    // For a power law's weights f^(2α − 6), the first changes σ by 32% at α = −5 and by 15% at α = 0; the second by
    // 27% at α = 3 and by 1% at α = 0. Neither doubles the level.
    for (band_hz, gain) in [([20.0, 23.0], 1.95), ([35.0, 107.0], 1.85)] {
        assert_eq!([gain, 1.2].map(|gain| is_cut(band_hz, gain, Vec::new())), [true, false], "{band_hz:?}");
        assert!(!is_cut(band_hz, gain, vec![band_hz]));
    }
    // A line that flares hardly changes the σ from the segment's own PSD, but does change the true one.
    assert!(is_cut([30.0, 30.25], 3000.0, Vec::new()) && !is_cut([30.0, 30.25], 3000.0, vec![[29.8, 30.4]]));
}
