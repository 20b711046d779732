//! The CSV files of a fold's quality.

use super::{as_omega, gates_of};
use crate::data::fold::{Fold, Gate, SegmentEstimate, Verdict};
use crate::detector::Detector;
use crate::formats::table::CsvColumn;
use crate::output::labelled_csv;

/// A segment, and the running estimate after it.
type Row<'a> = (&'a SegmentEstimate, Option<[f64; 3]>);

/// Each segment that came as far as the Δσ cut, and for those that were used the running Ω.
pub(super) fn segments_csv(fold: &Fold, kind: &str) -> String {
    let mut running = fold.history.running();
    let rows = fold
        .history
        .segments
        .iter()
        .map(|segment| (segment, (segment.verdict != Verdict::Cut).then(|| running.next()).flatten()));
    let verdict = |segment: &SegmentEstimate| match segment.verdict {
        Verdict::Cut => "cut",
        Verdict::Used => "used",
        Verdict::Transient => "transient",
    };
    let columns: [CsvColumn<Row>; _] = [
        ("centre_gps", &|(segment, _)| segment.centre_gps.into()),
        ("omega", &|(segment, _)| as_omega(segment.power).into()),
        ("sigma", &|(segment, _)| as_omega(segment.sigma).into()),
        ("snr", &|(segment, _)| (segment.power / segment.sigma).into()),
        ("verdict", &|(segment, _)| verdict(segment).into()),
        ("running_omega", &|(_, running)| running.map(|[_, power, _]| as_omega(power)).into()),
        ("running_sigma", &|(_, running)| running.map(|[.., sigma]| as_omega(sigma)).into()),
    ];
    labelled_csv(kind, rows, &columns)
}

/// One detector's gates in all its pairs, as a list that `--gate` reads.
pub(super) fn gates_csv(folds: &[Fold], detector: Detector, kind: &str) -> String {
    let own = folds.iter().flat_map(gates_of).filter(|&(of, _)| of == detector);
    let columns: [CsvColumn<Gate>; _] = [
        ("start", &|gate| gate.start_gps.into()),
        ("end", &|gate| gate.end_gps.into()),
        ("peak", &|gate| gate.peak.into()),
    ];
    labelled_csv(kind, Gate::join(own.flat_map(|(_, gates)| gates).copied().collect()), &columns)
}
