//! Digesting folded data as they stream by.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatRef, Par};
use num_complex::Complex64;

use super::tiles::{Reader, overlap};
use super::{
    BinSums, CoherentLine, Digest, DigestPlan, DigestSegment, FoldedData, Origin, Panel, PanelMatrices,
    Scaled, Tile, cut_panels, median,
};
use crate::error::ensure_data;
use crate::{Error, Progress, Result};

/// Far above any real weight (1e100) or weighted power, and low enough that no later sum overflows.
pub(crate) const LARGEST_VALUE: f64 = 1e150;

impl Digest {
    /// Reads `folded` once. `origin` is asked for afterwards, so that the reading can feed its hash.
    pub(crate) fn from_folded(
        folded: &dyn FoldedData,
        plan: &DigestPlan,
        origin: impl FnOnce() -> Result<Origin>,
        progress: Progress,
    ) -> Result<Self> {
        Self::with_bin_sums(folded, plan, origin, progress).map(|(digest, _)| digest)
    }

    /// The same, and what a digest does not keep of each bin.
    pub(crate) fn with_bin_sums(
        folded: &dyn FoldedData,
        plan: &DigestPlan,
        origin: impl FnOnce() -> Result<Origin>,
        progress: Progress,
    ) -> Result<(Self, BinSums)> {
        let tolerance = DigestPlan::check_tolerance(plan.tolerance)?;
        let settings = *folded.settings();
        let reader = Reader::new(folded, plan)?;
        let breaks: Vec<usize> = plan.edges_hz.iter().map(|&edge| settings.grid.bins_below(edge)).collect();
        let panels = cut_panels(&settings.grid, reader.bins.clone(), &breaks, settings.pair, tolerance);
        let digester = Digester { matrices: PanelMatrices::new(&panels), panels: &panels, reader: &reader };

        let mut whole = Part::new(settings.grid.bins);
        reader.for_each_task(
            progress,
            |segments, tile| digester.digest(segments, tile),
            |part| whole.add(part),
        )?;
        ensure_data!(
            !whole.segments.is_empty(),
            "there are no data from {} to {} Hz: every bin has zero weight or is notched",
            settings.grid.frequency_hz(reader.bins.start),
            settings.grid.frequency_hz(reader.bins.end - 1)
        );
        let digest = Self {
            origin: origin()?,
            settings,
            notches: plan.notches.clone(),
            tolerance,
            line_share: line_share(&whole.sums.power, &panels),
            lines: CoherentLine::find_all(&whole.sums),
            release_check: None,
            weight_spectrum: Scaled::new(&whole.sums.weight),
            segments: whole.segments,
            spans_gps: Vec::new(),
            panels,
        };
        Ok((digest, whole.sums))
    }
}

/// The share of all power in bins that stand ten times above the median of their panel.
fn line_share(power_spectrum: &[f64], panels: &[Panel]) -> f64 {
    let in_lines = |panel: &Panel| {
        let powers = power_spectrum[panel.bins.clone()].iter().copied().filter(|&power| power > 0.0);
        let median = median(powers.clone()).unwrap_or(0.0);
        powers.filter(|&power| power > 10.0 * median).sum::<f64>()
    };
    panels.iter().map(in_lines).sum::<f64>() / power_spectrum.iter().sum::<f64>().max(f64::MIN_POSITIVE)
}

/// What a run of segments adds to a digest.
struct Part {
    segments: Vec<DigestSegment>,
    sums: BinSums,
}

impl Part {
    fn new(bins: usize) -> Self {
        Self { segments: Vec::new(), sums: BinSums::new(bins) }
    }

    fn add(&mut self, other: Self) {
        self.segments.extend(other.segments);
        self.sums.add(other.sums);
    }
}

struct Digester<'a> {
    reader: &'a Reader<'a>,
    panels: &'a [Panel],
    matrices: PanelMatrices,
}

impl Digester<'_> {
    fn digest(&self, segments: Range<usize>, tile: &mut Tile) -> Result<Part> {
        let mut part = Part::new(self.reader.factors.len());
        for rows in self.reader.tile_rows(segments) {
            let (weights, data) = self.node_values(rows.clone(), tile, &mut part)?;
            for (row, segment) in rows.enumerate() {
                if weights.col(row).iter().all(|&weight| weight == 0.0) {
                    continue;
                }
                let gps_time = self.reader.folded.gps_times()[segment];
                ensure_data!(
                    gps_time.is_finite(),
                    "segment {segment} has weight, but its GPS time is {gps_time}"
                );
                part.segments.push(DigestSegment {
                    gps_time,
                    weights: Scaled::new(weights.col_as_slice(row)),
                    data: [0, 1].map(|half| Scaled::new(data.col_as_slice(2 * row + half))),
                });
            }
        }
        Ok(part)
    }

    /// W̃, with a column for each of `rows`, and the same of W·C, with a real and an imaginary column for each.
    fn node_values(
        &self,
        rows: Range<usize>,
        tile: &mut Tile,
        part: &mut Part,
    ) -> Result<(Mat<f64>, Mat<f64>)> {
        let mut weights = Mat::zeros(self.panels.iter().map(|panel| panel.weight_nodes).sum(), rows.len());
        let mut data = Mat::zeros(self.panels.iter().map(|panel| panel.data_nodes).sum(), 2 * rows.len());
        let mut weighted = Weighted::default();
        for columns in self.reader.tile_columns() {
            self.reader.folded.read_tile(rows.clone(), columns.clone(), tile)?;
            let (mut weight_node, mut data_node) = (0, 0);
            for panel in self.panels {
                if let Some(bins) = overlap(&panel.bins, &columns) {
                    let place = Place { rows: rows.clone(), columns: columns.clone(), bins };
                    if !weighted.fill(tile, &place, &self.reader.factors, part) {
                        return Err(self.first_fault(tile, &place));
                    }
                    let move_to_nodes = |sums: &mut Mat<f64>, first, nodes, values: &[f64]| {
                        let shares = self.matrices.get(panel, nodes);
                        let shares = shares.subrows(place.bins.start - panel.bins.start, place.bins.len());
                        let values = MatRef::from_column_major_slice(values, place.bins.len(), sums.ncols());
                        matmul(
                            sums.subrows_mut(first, nodes),
                            Accum::Add,
                            shares.transpose(),
                            values,
                            1.0,
                            Par::Seq,
                        );
                    };
                    move_to_nodes(&mut weights, weight_node, panel.weight_nodes, &weighted.weights);
                    move_to_nodes(&mut data, data_node, panel.data_nodes, &weighted.data);
                }
                weight_node += panel.weight_nodes;
                data_node += panel.data_nodes;
            }
        }
        Ok((weights, data))
    }

    fn first_fault(&self, tile: &Tile, place: &Place) -> Error {
        let mut cells =
            place.rows.clone().flat_map(|segment| place.bins.clone().map(move |bin| (segment, bin)));
        let fault = cells.find_map(|(segment, bin)| {
            let index = place.index(segment, bin);
            let (stored, csd) = (tile.sigma_sq_inv[index], tile.csd[index]);
            let cell = Cell::new(stored, csd, self.reader.factors[bin]);
            let frequency = self.reader.folded.settings().grid.frequency_hz(bin);
            let cause = match cell.is_sound() {
                true => return None,
                false if stored < 0.0 => format!("sigma_sq_inv is negative ({stored:e})"),
                false if cell.weight < LARGEST_VALUE => format!("csd is {csd:e} although it has weight"),
                false => format!("sigma_sq_inv is {stored:e}"),
            };
            Some(format!(
                "{cause} in segment {segment} (counting from 0) at {frequency} Hz; notch it or mend the file"
            ))
        });
        Error::Data(fault.unwrap_or_default())
    }
}

/// Where a panel's `bins` lie in a tile of `rows` and `columns`.
struct Place {
    rows: Range<usize>,
    columns: Range<usize>,
    bins: Range<usize>,
}

impl Place {
    fn index(&self, segment: usize, bin: usize) -> usize {
        (segment - self.rows.start) * self.columns.len() + bin - self.columns.start
    }
}

/// One bin of one segment, weighted. What has no weight counts as zero, whatever it holds.
struct Cell {
    weight: f64,
    data: [f64; 2],
    power: f64,
}

impl Cell {
    #[inline(always)]
    fn new(sigma_sq_inv: f64, csd: Complex64, factor: f64) -> Self {
        let weight = if factor == 0.0 { 0.0 } else { factor * sigma_sq_inv };
        let (re, im) = if weight == 0.0 { (0.0, 0.0) } else { (csd.re, csd.im) };
        let data = [weight * re, weight * im];
        Self { weight, data, power: data[0] * re + data[1] * im }
    }

    #[inline(always)]
    fn is_sound(&self) -> bool {
        (self.weight >= 0.0) & (self.weight < LARGEST_VALUE) & (self.power < LARGEST_VALUE)
    }
}

/// W and W·C of one panel, laid out for the matrix product.
#[derive(Default)]
struct Weighted {
    weights: Vec<f64>,
    data: Vec<f64>,
}

impl Weighted {
    /// Also adds to the sums of `part`. Returns whether every value was sound.
    fn fill(&mut self, tile: &Tile, place: &Place, factors: &[f64], part: &mut Part) -> bool {
        let width = place.bins.len();
        self.weights.resize(width * place.rows.len(), 0.0);
        self.data.resize(2 * width * place.rows.len(), 0.0);
        let outputs = self.weights.chunks_exact_mut(width).zip(self.data.chunks_exact_mut(2 * width));
        place.rows.clone().zip(outputs).all(|(segment, (weights, data))| {
            let start = place.index(segment, place.bins.start);
            let (real, imaginary) = data.split_at_mut(width);
            let (bins, cells) = (place.bins.clone(), start..start + width);
            let stored = (&tile.sigma_sq_inv[cells.clone()], &tile.csd[cells], &factors[bins.clone()]);
            let sums = part.sums.all_mut().map(|sums| &mut sums[bins.clone()]);
            pulp::Arch::new().dispatch(WeighRow { stored, weighted: [weights, real, imaginary], sums })
        })
    }
}

/// The loop that touches every value of a file, compiled for each set of vector instructions.
struct WeighRow<'a> {
    /// `sigma_sq_inv`, `csd` and each bin's factor.
    stored: (&'a [f64], &'a [Complex64], &'a [f64]),
    /// W, and the real and the imaginary part of W·C.
    weighted: [&'a mut [f64]; 3],
    /// In the order of [`BinSums`].
    sums: [&'a mut [f64]; 5],
}

impl pulp::WithSimd for WeighRow<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> bool {
        let ((sigma_sq_inv, csd, factors), [weights, real, imaginary]) = (self.stored, self.weighted);
        let [weight_sums, real_sums, imaginary_sums, power_sums, square_sums] = self.sums;
        let inputs = sigma_sq_inv.iter().zip(csd).zip(factors);
        let outputs =
            weights.iter_mut().zip(&mut *real).zip(&mut *imaginary).zip(weight_sums).zip(power_sums);
        // Faults are counted, because an early exit would keep the loop from being vectorised.
        let mut faults = 0_u64;
        for (((&stored, &csd), &factor), ((((weight, re), im), weight_sum), power_sum)) in inputs.zip(outputs)
        {
            let cell = Cell::new(stored, csd, factor);
            faults = faults.wrapping_add(u64::from(!cell.is_sound()));
            (*weight, *re, *im) = (cell.weight, cell.data[0], cell.data[1]);
            *weight_sum += cell.weight;
            *power_sum += cell.power;
        }
        let sums = real_sums.iter_mut().zip(imaginary_sums).zip(square_sums);
        for ((&re, &im), ((real_sum, imaginary_sum), square_sum)) in real.iter().zip(&*imaginary).zip(sums) {
            *real_sum += re;
            *imaginary_sum += im;
            *square_sum += re * re + im * im;
        }
        faults == 0
    }
}
