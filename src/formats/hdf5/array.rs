//! Numeric HDF5 datasets of up to two dimensions, read a rectangle at a time.

use std::ops::Range;
use std::sync::Arc;

use hdf5_reader::{Dataset, SliceInfo, SliceInfoElem};
use num_complex::Complex64;

use super::element::{Element, Stored, Value};
use super::library::{Attributes, damaged, guarded};
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::{Error, Result};

/// Twice what gzip can achieve. A dataset that claims more has next to nothing stored.
const MAX_COMPRESSION: u64 = 2048;

/// A dataset of real or complex numbers. One of fewer than two dimensions counts as a single row.
pub(crate) struct Array {
    name: String,
    dataset: Dataset,
    shape: Vec<usize>,
    element: Element,
    source: Arc<dyn ReadAt>,
    /// Where the elements start in the file, if they lie there in one piece.
    address: Option<u64>,
}

impl Array {
    pub(super) fn new(
        name: &str,
        dataset: Dataset,
        source: Arc<dyn ReadAt>,
        extent: Option<Range<u64>>,
    ) -> Result<Self> {
        let element = Element::new(dataset.dtype()).ok_or_else(|| {
            Error::Data(format!("{name} holds neither integers, f32, f64 nor complex numbers {{r, i}}"))
        })?;
        let claimed = dataset.shape();
        ensure_data!(
            claimed.len() <= 2,
            "{name} has {} dimensions, but should have at most 2",
            claimed.len()
        );
        let bytes = claimed.iter().fold(element.bytes() as u64, |bytes, &len| bytes.saturating_mul(len));
        let size = source.size()?;
        let fits = match &extent {
            Some(extent) => extent.end <= size && bytes <= extent.end - extent.start,
            None => bytes / MAX_COMPRESSION <= size,
        };
        let shape = claimed.iter().map(|&len| usize::try_from(len).ok()).collect::<Option<Vec<_>>>();
        let Some(shape) = shape.filter(|_| fits) else {
            return Err(damaged(format!("{name} claims the shape {claimed:?}, which the file cannot hold")));
        };
        if dataset.chunks().is_some_and(|chunk| chunk.len() != shape.len() || chunk.contains(&0)) {
            return Err(damaged(format!("{name} has impossible chunks")));
        }
        let address = extent.map(|extent| extent.start);
        Ok(Self { name: name.into(), dataset, shape, element, source, address })
    }

    pub(crate) fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The rows and columns of a chunk, if the dataset has chunks. A read inflates all that it touches.
    pub(crate) fn chunk_shape(&self) -> Option<[usize; 2]> {
        let chunk: Vec<_> = self.dataset.chunks()?.iter().map(|&len| len as usize).collect();
        Some(as_matrix(&chunk))
    }

    pub(crate) fn is_complex(&self) -> bool {
        self.element.is_complex()
    }

    pub(crate) fn is_single_precision(&self) -> bool {
        self.element.is_single_precision()
    }

    pub(crate) fn attributes(&self) -> Result<Attributes> {
        guarded(|| Ok(Attributes(self.dataset.attributes())))
    }

    /// All of a real dataset, unless it has more than `limit` values.
    pub(crate) fn read_all(&self, limit: usize) -> Result<Vec<f64>> {
        let ([rows, columns], mut values) = (self.whole(limit)?, Vec::new());
        // An empty dataset has no address.
        if !columns.is_empty() {
            self.read_real(rows, columns, &mut values)?;
        }
        Ok(values)
    }

    /// Like [`Self::read_all`], for a dataset that may be complex.
    pub(crate) fn read_real_part(&self, limit: usize) -> Result<Vec<f64>> {
        let ([rows, columns], mut values) = (self.whole(limit)?, Vec::new());
        self.read_complex(rows, columns, &mut values)?;
        Ok(values.iter().map(|value| value.re).collect())
    }

    fn whole(&self, limit: usize) -> Result<[Range<usize>; 2]> {
        let [rows, columns] = as_matrix(&self.shape);
        let len = rows.saturating_mul(columns);
        ensure_data!(len <= limit, "{} has {len} values, past the limit of {limit}", self.name);
        Ok([0..rows, 0..columns])
    }

    /// Replaces the contents of `values` by a rectangle, row after row. In one dimension `rows` is `0..1`.
    pub(crate) fn read_real(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        values: &mut Vec<f64>,
    ) -> Result<()> {
        ensure_data!(!self.is_complex(), "{} is complex, but should be real", self.name);
        self.read(rows, columns, values)
    }

    /// Like [`Self::read_real`].
    pub(crate) fn read_complex(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        values: &mut Vec<Complex64>,
    ) -> Result<()> {
        self.read(rows, columns, values)
    }

    fn read<T: Value>(&self, rows: Range<usize>, columns: Range<usize>, values: &mut Vec<T>) -> Result<()> {
        let [height, width] = as_matrix(&self.shape);
        ensure_data!(rows.end <= height && columns.end <= width, "{} is shorter than expected", self.name);
        // Old values stay until they are overwritten, so a buffer that is reused is not zeroed again.
        values.resize(rows.len() * columns.len(), T::default());
        if values.is_empty() {
            return Ok(());
        }
        match (self.address, self.element.bytes()) {
            (Some(address), _) => self.read_contiguous(address, rows, columns, values),
            (None, 16) => self.read_by_library::<16, T>(rows, columns, values),
            (None, 8) => self.read_by_library::<8, T>(rows, columns, values),
            (None, 4) => self.read_by_library::<4, T>(rows, columns, values),
            (None, 2) => self.read_by_library::<2, T>(rows, columns, values),
            (None, _) => self.read_by_library::<1, T>(rows, columns, values),
        }
    }

    fn read_contiguous<T: Value>(
        &self,
        address: u64,
        rows: Range<usize>,
        columns: Range<usize>,
        values: &mut [T],
    ) -> Result<()> {
        let [_, width] = as_matrix(&self.shape);
        let element_bytes = self.element.bytes();
        let values_in_one_piece = if columns.len() == width { values.len() } else { columns.len() };
        let mut stored = Vec::new();
        for (row, piece) in rows.zip(values.chunks_exact_mut(values_in_one_piece)) {
            let offset = address + (row as u64 * width as u64 + columns.start as u64) * element_bytes as u64;
            if self.element.is_native::<T>() {
                self.source.read_exact_at(offset, bytemuck::cast_slice_mut(piece))?;
            } else {
                stored.resize(piece.len() * element_bytes, 0);
                self.source.read_exact_at(offset, &mut stored)?;
                self.convert(stored.chunks_exact(element_bytes), piece);
            }
        }
        Ok(())
    }

    fn read_by_library<const BYTES: usize, T: Value>(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        values: &mut [T],
    ) -> Result<()> {
        let slice = |range: Range<usize>| SliceInfoElem::Slice {
            start: range.start as u64,
            end: range.end as u64,
            step: 1,
        };
        let selections = [rows, columns].into_iter().skip(2 - self.shape.len()).map(slice).collect();
        let array = guarded(|| self.dataset.read_slice::<Stored<BYTES>>(&SliceInfo { selections }))?;
        let stored = array.as_slice().filter(|stored| stored.len() == values.len());
        let stored = stored.ok_or_else(|| damaged(format!("{} is incomplete", self.name)))?;
        self.convert(stored.iter().map(|element| element.0.as_slice()), values);
        Ok(())
    }

    fn convert<'a, T: Value>(&self, stored: impl Iterator<Item = &'a [u8]>, values: &mut [T]) {
        let pairs = values.iter_mut().zip(stored);
        if self.element.is_native::<T>() {
            pairs.for_each(|(value, bytes)| *value = bytemuck::pod_read_unaligned(bytes));
        } else {
            pairs.for_each(|(value, bytes)| *value = T::read(self.element, bytes));
        }
    }
}

fn as_matrix(shape: &[usize]) -> [usize; 2] {
    match *shape {
        [rows, columns] => [rows, columns],
        [columns] => [1, columns],
        _ => [1, 1],
    }
}
