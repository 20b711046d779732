//! The three structures that name a channel: `FrProcData`, `FrAdcData` and `FrSimData`.

use super::structure::Fields;
use crate::Result;

/// The types of `FrProcData` that may be strain: unknown, and a time series.
const TIME_SERIES_TYPES: [u16; 2] = [0, 1];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChannelKind {
    Processed,
    /// From an analogue-to-digital converter.
    Raw,
    Simulated,
}

/// From a converter's counts to its unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Calibration {
    pub(super) slope: f64,
    pub(super) bias: f64,
}

/// What one frame says of a channel.
#[derive(Clone, Debug)]
pub(super) struct Channel {
    pub(super) kind: ChannelKind,
    pub(super) is_time_series: bool,
    /// From the start of the frame.
    pub(super) offset_s: f64,
    /// What was taken from every frequency by heterodyning.
    pub(super) shift_hz: f64,
    /// None if it would change nothing.
    pub(super) calibration: Option<Calibration>,
    pub(super) is_valid: bool,
    /// The instance of the first vector of its samples, and of the first that goes with them.
    pub(super) data: Option<u32>,
    pub(super) auxiliary: Option<u32>,
}

impl Channel {
    /// Reads the fields after the name.
    pub(super) fn read(kind: ChannelKind, fields: &mut Fields) -> Result<Self> {
        let (mut is_time_series, mut calibration, mut is_valid) = (true, None, true);
        fields.skip_text()?; // comment
        let (offset_s, shift_hz);
        match kind {
            ChannelKind::Processed => {
                is_time_series = TIME_SERIES_TYPES.contains(&fields.u16()?);
                fields.skip(2)?; // subType
                offset_s = fields.f64()?;
                fields.skip(8)?; // tRange
                shift_hz = fields.f64()?;
                fields.skip(4 + 8 + 8)?; // phase, fRange, BW
                let parameters = fields.u16()?;
                fields.skip(8 * u64::from(parameters))?;
                (0..parameters).try_for_each(|_| fields.skip_text())?;
            }
            ChannelKind::Raw => {
                fields.skip(3 * 4)?; // channelGroup, channelNumber, nBits
                let (bias, slope) = (f64::from(fields.f32()?), f64::from(fields.f32()?));
                // Some writers leave both at zero.
                let changes = bias != 0.0 || (slope != 0.0 && slope != 1.0);
                calibration = changes.then_some(Calibration { slope, bias });
                fields.skip_text()?; // units
                fields.skip(8)?; // sampleRate
                (offset_s, shift_hz) = (fields.f64()?, fields.f64()?);
                fields.skip(4)?; // phase
                is_valid = fields.u16()? == 0;
            }
            ChannelKind::Simulated => {
                fields.skip(8)?; // sampleRate
                (offset_s, shift_hz) = (fields.f64()?, fields.f64()?);
                fields.skip(4)?; // phase
            }
        }
        let data = fields.pointer()?;
        let auxiliary = if kind == ChannelKind::Raw { fields.pointer()? } else { None };
        Ok(Self { kind, is_time_series, offset_s, shift_hz, calibration, is_valid, data, auxiliary })
    }
}
