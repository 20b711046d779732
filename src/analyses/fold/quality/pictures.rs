//! The plots of a pair's quality.

use super::{as_omega, gates_of};
use crate::data::fold::{Fold, SegmentEstimate, Verdict};
use crate::formats::picture::{Axis, Plot, Series};

/// The name of each picture, and how to read it.
pub(super) const PICTURES: [(&str, &str); 6] = [
    (
        "sigma",
        "The error of Ω from each segment alone. It rises where the detectors are noisy, or are gated.",
    ),
    ("snr", "Each segment's Ω over its error. Noise stays within ±3 in all but 3 of 1,000 segments."),
    ("distribution", "The same for the used segments, less their mean. Gaussian noise follows the curve."),
    ("running", "Ω from all used segments so far. Noise narrows toward zero; a step is a time to look into."),
    (
        "coherence",
        "How alike the two detectors are at each frequency. Lines that both share stand out, and want notches.",
    ),
    (
        "gates",
        "The glitches that were gated, by their height in whitened strain, where noise has a spread of 1.",
    ),
];
/// A plot has no room for more points than this, so neighbours are shown by their extremes.
const MOST_GROUPS: usize = 1500;
/// The bars of the histogram are this wide, and end at this many σ. The last ones take all that lie beyond.
const BAR: f64 = 0.5;
const WIDEST: f64 = 6.0;

/// The time axis: seconds, minutes, hours or days from the first segment.
struct Clock {
    start_gps: f64,
    unit: (f64, &'static str),
}

impl Clock {
    fn new(segments: &[SegmentEstimate]) -> Self {
        let [start_gps, end_gps] = [segments.first(), segments.last()]
            .map(|segment| segment.map_or(0.0, |segment| segment.centre_gps.floor()));
        let larger = [(86_400.0, "Days"), (3600.0, "Hours"), (60.0, "Minutes")];
        let unit = larger.into_iter().find(|(seconds, _)| end_gps - start_gps >= 3.0 * seconds);
        Self { start_gps, unit: unit.unwrap_or((1.0, "Seconds")) }
    }

    fn axis(&self) -> Axis {
        Axis::linear(format!("{} from GPS {}", self.unit.1, self.start_gps))
    }

    fn at(&self, gps: f64) -> f64 {
        (gps - self.start_gps) / self.unit.0
    }
}

/// In the order of [`PICTURES`].
pub(super) fn plots(fold: &Fold) -> [Plot; PICTURES.len()] {
    let clock = &Clock::new(&fold.history.segments);
    let sigma = Plot::new("σ of each segment", clock.axis(), Axis::log("σ of Ω (α = 0)"));
    let snr = Plot::new("Ω/σ of each segment", clock.axis(), Axis::linear("Ω/σ"));
    [
        with_segments(sigma, fold, clock, |segment| as_omega(segment.sigma)),
        with_segments(snr, fold, clock, |segment| segment.power / segment.sigma),
        distribution(&fold.history.deviations()),
        running(fold, clock),
        coherence(fold),
        gates(fold, clock),
    ]
}

fn with_segments(mut plot: Plot, fold: &Fold, clock: &Clock, value: fn(&SegmentEstimate) -> f64) -> Plot {
    let kinds =
        [(Verdict::Used, "Used"), (Verdict::Cut, "Cut"), (Verdict::Transient, "Used, with a transient")];
    for (colour, (verdict, label)) in kinds.into_iter().enumerate() {
        let segments = fold.history.segments.iter().filter(|segment| segment.verdict == verdict);
        let points =
            extremes(segments.map(|segment| [clock.at(segment.centre_gps), value(segment)]).collect());
        if !points.is_empty() {
            plot = plot.with(Series::points(points).label(label).colour(colour));
        }
    }
    plot
}

fn extremes(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    if points.len() <= 2 * MOST_GROUPS {
        return points;
    }
    let height = |a: &&[f64; 2], b: &&[f64; 2]| a[1].total_cmp(&b[1]);
    let groups = points.chunks(points.len().div_ceil(MOST_GROUPS));
    groups
        .flat_map(|group| [group.iter().min_by(height), group.iter().max_by(height)])
        .flatten()
        .copied()
        .collect()
}

fn distribution(deviations: &[f64]) -> Plot {
    let mut counts = [0.0; (2.0 * WIDEST / BAR) as usize];
    for deviation in deviations {
        counts[(((deviation + WIDEST) / BAR) as usize).min(counts.len() - 1)] += 1.0;
    }
    let left = |bar: usize| bar as f64 * BAR - WIDEST;
    let outline =
        counts.iter().enumerate().flat_map(|(bar, &count)| [[left(bar), count], [left(bar + 1), count]]);
    let height = deviations.len() as f64 * BAR / std::f64::consts::TAU.sqrt();
    let normal =
        (-120..=120).map(|step| f64::from(step) * WIDEST / 120.0).map(|x| [x, height * (-0.5 * x * x).exp()]);
    Plot::new("The distribution of Ω/σ", Axis::linear("(Ω − mean)/σ"), Axis::linear("Segments"))
        .with(Series::line(outline).label("Used segments").colour(0))
        .with(Series::line(normal).dashed().label("Gaussian noise").colour(1))
}

fn running(fold: &Fold, clock: &Clock) -> Plot {
    let all = Vec::from_iter(
        fold.history.running().map(|[gps, power, sigma]| [clock.at(gps), as_omega(power), as_omega(sigma)]),
    );
    // The first few errors are so large that they would hide the rest.
    let later = &all[all.len() / 50..];
    let shown =
        Vec::from_iter(later.chunks(later.len().div_ceil(MOST_GROUPS).max(1)).filter_map(<[_]>::last));
    let plot =
        Plot::new("The running Ω", clock.axis(), Axis::linear("Ω (α = 0)")).with(Series::horizontal(0.0));
    if let [&only] = shown[..] {
        return plot.with(Series::error_bars([only]));
    }
    plot.with(
        Series::band(shown.iter().map(|&&[x, omega, sigma]| [x, omega - sigma, omega + sigma])).colour(0),
    )
    .with(Series::line(shown.iter().map(|&&[x, omega, _]| [x, omega])).label("Ω ± σ").colour(0))
}

fn coherence(fold: &Fold) -> Plot {
    let (coherence, grid) = (&fold.coherence, fold.settings().grid);
    let point = |bin: usize| [grid.frequency_hz(bin), coherence.values[bin]];
    let all = Vec::from_iter((0..coherence.values.len()).map(point));
    let group = |[hertz, _]: &[f64; 2]| (MOST_GROUPS as f64 / 4.0 * hertz.ln()) as u32;
    let groups = all.chunk_by(|a, b| group(a) == group(b));
    let highest = groups.filter_map(|group| group.iter().copied().max_by(|a, b| a[1].total_cmp(&b[1])));
    let mut plot = Plot::new("Coherence", Axis::log("Frequency (Hz)"), Axis::log("|C|²/(P₁P₂)"))
        .with(Series::points(highest).label("The highest of neighbouring bins").colour(0));
    if !coherence.lines.is_empty() {
        plot = plot.with(
            Series::points(coherence.lines.iter().map(|line| point(line.bin))).label("Lines").colour(1),
        );
    }
    let once = coherence.of_noise * (grid.bins as f64).ln().max(1.0);
    plot.with(Series::horizontal(once).dashed().label("Noise passes this in about one bin"))
}

fn gates(fold: &Fold, clock: &Clock) -> Plot {
    let mut plot = Plot::new("Gates", clock.axis(), Axis::log("Peak of the whitened strain"));
    for (colour, (detector, gates)) in gates_of(fold).enumerate() {
        // A gate that was not found here has no peak, and lies at the level of the noise.
        let points =
            gates.iter().map(|gate| [clock.at(0.5 * (gate.start_gps + gate.end_gps)), gate.peak.max(1.0)]);
        let label = format!("{detector}: {}", gates.len());
        plot = plot.with(Series::points(extremes(points.collect())).label(label).colour(colour));
    }
    plot.with(Series::horizontal(1.0).dashed().label("Noise, and gates that were given"))
}
