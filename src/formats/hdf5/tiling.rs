//! The shape in which to read two arrays side by side.

/// Values in a tile: 6 MB of `csd` and `sigma_sq_inv` together.
const TILE_VALUES: usize = 1 << 18;
/// Tiles this many chunks high already share few chunks.
const MAX_CHUNKS_HIGH: usize = 16;

/// The rows and columns of the tile that inflates the fewest chunks twice, given each array's chunk shape.
///
/// h5py chooses chunks by the element's size, so the chunks of the two arrays seldom line up.
pub(super) fn tile_shape(shape: [usize; 2], chunks: [Option<[usize; 2]>; 2]) -> [usize; 2] {
    let [height, width] = shape;
    let chunks: Vec<_> =
        chunks.into_iter().flatten().map(|[rows, columns]| [rows.min(height), columns.min(width)]).collect();
    // A chunk is inflated whole, so a smaller tile would save no memory.
    let budget =
        chunks.iter().map(|[rows, columns]| rows.saturating_mul(*columns)).fold(TILE_VALUES, usize::max);
    let heights = chunks.iter().flat_map(|[rows, _]| (1..=MAX_CHUNKS_HIGH).map(move |count| count * rows));
    let aligned = heights.map(|rows| rows.min(height)).flat_map(|rows| {
        let room = budget / rows;
        chunks.iter().map(move |[_, step]| [rows, if room >= width { width } else { room / step * step }])
    });
    let whole_rows = [(budget / width).clamp(1, height), width.min(budget)];
    let cost = |tile: &[usize; 2]| chunks.iter().map(|chunk| inflations(shape, *chunk, *tile)).sum::<f64>();
    std::iter::once(whole_rows)
        .chain(aligned.filter(|[_, columns]| *columns > 0))
        .min_by(|a, b| cost(a).total_cmp(&cost(b)))
        .unwrap_or(whole_rows)
}

/// How many tiles touch a chunk, on average.
fn inflations(shape: [usize; 2], chunk: [usize; 2], tile: [usize; 2]) -> f64 {
    let along = |axis: usize| {
        let cuts = (tile[axis]..shape[axis]).step_by(tile[axis]).filter(|edge| edge % chunk[axis] != 0);
        1.0 + cuts.count() as f64 / shape[axis].div_ceil(chunk[axis]) as f64
    };
    along(0) * along(1)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const RELEASE: [usize; 2] = [898, 54_593];

    #[test]
    fn contiguous_arrays_are_read_in_whole_rows() {
        assert_eq!(tile_shape(RELEASE, [None, None]), [4, 54_593]);
        assert_eq!(tile_shape([3, 2_000_000], [None, None]), [1, TILE_VALUES]);
    }

    #[test]
    fn chunks_that_do_not_line_up_are_seldom_inflated_twice() {
        let chunks = [[15, 854], [15, 1707]];
        let tile = tile_shape(RELEASE, chunks.map(Some));
        assert!(chunks.iter().all(|&chunk| inflations(RELEASE, chunk, tile) < 1.1), "{tile:?}");
    }

    proptest! {
        #[test]
        fn equal_chunks_are_inflated_once_in_small_tiles(rows in 1..1000_usize, columns in 1..6000_usize) {
            let tile = tile_shape(RELEASE, [Some([rows, columns]); 2]);
            prop_assert!(tile[0].is_multiple_of(rows) || tile[0] == RELEASE[0]);
            prop_assert!(tile[1].is_multiple_of(columns) || tile[1] == RELEASE[1]);
            prop_assert!((1..=TILE_VALUES.max(rows * columns)).contains(&(tile[0] * tile[1])));
        }
    }
}
