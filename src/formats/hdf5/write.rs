//! Writing folded data as a stream.

use std::io::Write;
use std::ops::Range;

use super::folded::{CSD, FORMAT, GPS_TIMES, SIGMA_SQ_INV, TIME_SHIFT};
use super::header::{ArrayPlan, Attribute, header};
use crate::data::FoldedData;
use crate::progress::Steps;
use crate::{Progress, Result, Stage, parallel};

/// Values that one thread fetches at a time, unless a single segment has more.
const BLOCK_VALUES: usize = 1 << 19;

/// What a folded file says of itself besides its settings.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FoldedLabels<'a> {
    pub(crate) simulated: bool,
    /// Zero unless it is a null run.
    pub(crate) time_shift_s: f64,
    /// Where the data came from, in one line.
    pub(crate) description: &'a str,
    /// Further one-dimensional datasets, by their short ASCII names.
    pub(crate) extra_arrays: &'a [(&'a str, &'a [f64])],
}

/// Writes a file that h5py and PyStoch open. Each value of `data` is fetched once: first all of `csd`,
/// then all of `sigma_sq_inv`.
pub(crate) fn write_folded(
    data: &dyn FoldedData,
    labels: FoldedLabels,
    output: &mut dyn Write,
    progress: Progress,
) -> Result<()> {
    data.settings().check()?;
    let (segments, bins) = (data.gps_times().len(), data.settings().grid.bins);
    let plan = |name, shape: &[usize]| ArrayPlan { name, shape: shape.to_vec(), complex: name == CSD };
    let mut arrays = vec![
        plan(CSD, &[segments, bins]),
        plan(SIGMA_SQ_INV, &[segments, bins]),
        plan(GPS_TIMES, &[segments, 1]),
    ];
    arrays.extend(labels.extra_arrays.iter().map(|&(name, values)| plan(name, &[values.len()])));

    let steps = progress.start(Stage::Writing, 2 * segments)?;
    output.write_all(&header_of(data, labels, &arrays))?;
    stream(data, output, &steps, |rows, values| data.read_csd(rows, 0..bins, values))?;
    stream(data, output, &steps, |rows, values| data.read_sigma_sq_inv(rows, 0..bins, values))?;
    write_numbers(data.gps_times(), output)?;
    labels.extra_arrays.iter().try_for_each(|(_, values)| write_numbers(values, output))?;
    Ok(output.flush()?)
}

fn header_of(data: &dyn FoldedData, labels: FoldedLabels, arrays: &[ArrayPlan]) -> Vec<u8> {
    use Attribute::{Number, Text};
    let settings = data.settings();
    let [first, second] = settings.pair.detectors().map(|detector| detector.to_string());
    let mut attributes = vec![
        (FORMAT.0, Number(FORMAT.1)),
        ("ifo1", Text(&first)),
        ("ifo2", Text(&second)),
        ("flow", Number(settings.grid.first_hz)),
        ("fhigh", Number(settings.grid.last_hz())),
        ("deltaF", Number(settings.grid.step_hz)),
        ("segDuration", Number(settings.stride_s)),
        ("winFactor", Number(settings.window_factor)),
        ("bias", Number(settings.bias)),
        ("simulated", Number(u8::from(labels.simulated).into())),
        ("description", Text(labels.description)),
    ];
    attributes.extend((labels.time_shift_s != 0.0).then_some((TIME_SHIFT, Number(labels.time_shift_s))));
    header(&attributes, arrays)
}

/// Fetches blocks of whole segments on all threads, and writes them in order.
fn stream<T: bytemuck::Pod + Send>(
    data: &dyn FoldedData,
    output: &mut dyn Write,
    steps: &Steps,
    fetch: impl Fn(Range<usize>, &mut Vec<T>) -> Result<()> + Sync,
) -> Result<()> {
    let rows = data.tile_shape().0.min(BLOCK_VALUES / data.settings().grid.bins).max(1);
    let blocks: Vec<_> = parallel::blocks(data.gps_times().len(), rows).collect();
    let mut buffers = vec![Vec::new(); parallel::threads()];
    for batch in blocks.chunks(buffers.len()) {
        parallel::try_map(batch.iter().zip(&mut buffers), |(block, buffer)| fetch(block.clone(), buffer))?;
        for (block, buffer) in batch.iter().zip(&buffers) {
            write_numbers(bytemuck::cast_slice(buffer), output)?;
            steps.advance(block.len())?;
        }
    }
    Ok(())
}

fn write_numbers(numbers: &[f64], output: &mut dyn Write) -> std::io::Result<()> {
    if cfg!(target_endian = "little") {
        return output.write_all(bytemuck::cast_slice(numbers));
    }
    output.write_all(&numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>())
}
