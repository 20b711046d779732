//! Choosing how exactly to sum the Fisher matrix.
//!
//! An error in Γ matters in proportion to the data's SNR, and to the inverse of the smallest eigenvalue that is
//! kept. In most maps of real data single precision does not show, and it is several times quicker.

use super::tables::{ErrorBudget, FINE_TOLERANCE};

use crate::data::NodeValues;
use crate::sky::Nside;

const SINGLE_TOLERANCE: f64 = 2e-7;
/// Single precision moves the clean map by up to 1e-7 σ for each unit of the whole sky's SNR, which can be ten
/// times that of its loudest part.
const LOUDEST_SNR: f64 = 1e4;
/// With fewer pixels or times than these, double precision costs little beside the eigenmodes.
const SMALLEST_SLOW_NSIDE: u32 = 16;
const FEWEST_SLOW_TIMES: usize = 400;
/// Single precision rounds each delay. That averages out only over many segments, and while delays are not too
/// many cycles of the highest frequency.
const FEWEST_SEGMENTS: usize = 200;
const MOST_CYCLES: f64 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    Single,
    Double,
}

impl Precision {
    /// The one to try first for these weights, and data whose loudest source or monopole has this `snr`.
    pub(crate) fn for_map(weights: &[NodeValues], nside: Nside, snr: f64) -> Self {
        if snr <= LOUDEST_SNR { Self::quickest_for(weights, nside) } else { Self::Double }
    }

    /// Single, if that is worth while and holds Γ itself to its accuracy.
    pub(crate) fn quickest_for(weights: &[NodeValues], nside: Nside) -> Self {
        let segments: usize =
            weights.iter().map(|set| set.harmonics.map_or(set.angles.len(), |_| FEWEST_SEGMENTS)).sum();
        let has_few_cycles = |set: &NodeValues| {
            set.frequencies_hz.iter().all(|frequency| 2.0 * frequency * set.pair.max_delay_s() <= MOST_CYCLES)
        };
        let suits = nside.get() >= SMALLEST_SLOW_NSIDE
            && segments >= FEWEST_SEGMENTS
            && weights.iter().all(has_few_cycles)
            && ErrorBudget::new(weights, FINE_TOLERANCE).time_count(2) >= FEWEST_SLOW_TIMES;
        if suits { Self::Single } else { Self::Double }
    }

    /// The bound on each approximation, as a share of the whole network's summed weight.
    pub(super) fn tolerance(self) -> f64 {
        match self {
            Self::Single => SINGLE_TOLERANCE,
            Self::Double => FINE_TOLERANCE,
        }
    }
}
