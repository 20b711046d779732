//! What a file's samples are worth, before any folding.

use super::{StrainInfo, StrainReader};
use crate::{Progress, Result, Stage};

const SAMPLES_AT_ONCE: u64 = 1 << 20;
/// Raw strain is near 1e-19 at its low frequencies, and never comes near this.
const GREATEST_STRAIN: f64 = 1e-12;

/// One series, read from end to end.
pub(crate) struct Survey {
    /// The time that folding cannot use: flagged, not finite, or stuck at one value for a second or more.
    pub(crate) bad_s: f64,
    /// The root mean square of the rest; NaN if there is none.
    pub(crate) rms: f64,
}

impl Survey {
    pub(crate) fn new(info: &StrainInfo, read: &StrainReader, progress: Progress) -> Result<Self> {
        let steps = progress.start(Stage::Reading, info.samples.div_ceil(SAMPLES_AT_ONCE) as usize)?;
        let rate_hz = u64::from(info.rate_hz);
        let sample_at =
            |gps: f64| (((gps - info.start_gps) * rate_hz as f64).round() as u64).min(info.samples);
        let (mut good, mut squares, mut values) = (0, 0.0, Vec::new());
        // The latest value, and how often it has come in a row.
        let mut same = (f64::NAN, 0);
        let mut close = |(value, count): (f64, u64)| {
            if value.is_finite() && count < rate_hz {
                (good, squares) = (good + count, squares + count as f64 * value * value);
            }
        };
        for start in (0..info.samples).step_by(SAMPLES_AT_ONCE as usize) {
            let end = info.samples.min(start + SAMPLES_AT_ONCE);
            read(start..end, &mut values)?;
            for veto in &info.vetoes {
                let [from, to] =
                    [veto.gps.start, veto.gps.end].map(|gps| sample_at(gps).clamp(start, end) - start);
                values[from as usize..to.max(from) as usize].fill(f64::NAN);
            }
            for &value in &values {
                if value != same.0 {
                    close(std::mem::replace(&mut same, (value, 0)));
                }
                same.1 += 1;
            }
            steps.advance(1)?;
        }
        close(same);
        Ok(Self { bad_s: (info.samples - good) as f64 / rate_hz as f64, rms: (squares / good as f64).sqrt() })
    }

    /// What stands in the way of folding it.
    pub(crate) fn warning(&self) -> Option<String> {
        if self.rms.is_nan() {
            return Some(
                "none of it can be folded: every sample is flagged, NaN or stuck at one value".into(),
            );
        }
        (self.rms > GREATEST_STRAIN).then(|| {
            format!(
                "its samples are near {:.0e}, far above any strain; it seems whitened or scaled",
                self.rms
            )
        })
    }
}
