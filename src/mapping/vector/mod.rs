//! The vector arithmetic of the hot loops, which are written once and compiled for each kind of processor.

mod arithmetic;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;

pub(super) use arithmetic::{Kernel, Number, Quad, Vector};

/// A precision, with the widest vectors that this processor has for it. They are chosen at run time, so that one
/// program runs on every processor.
pub(super) trait Widest: Number {
    fn run(kernel: impl Kernel<Self>);
}

impl Widest for f64 {
    fn run(kernel: impl Kernel<Self>) {
        #[cfg(target_arch = "x86_64")]
        let Err(kernel) = avx2::run_double(kernel) else { return };
        kernel.run_with(wide::f64x4::ZERO);
    }
}

impl Widest for f32 {
    fn run(kernel: impl Kernel<Self>) {
        #[cfg(target_arch = "x86_64")]
        let Err(kernel) = avx512::run_single(kernel).or_else(avx2::run_single) else { return };
        kernel.run_with(wide::f32x4::ZERO);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each operation against the same on single numbers. Small whole numbers make every result exact.
    struct CheckOperations;

    impl<N: Number> Kernel<N> for CheckOperations {
        #[inline(always)]
        fn run_with<V: Vector<Number = N>>(self, zero: V) {
            let value = |row: usize, column: usize, lane: usize| (16 * row + 4 * column + lane) as f64 - 20.0;
            let quad = |row, column| [0, 1, 2, 3].map(|lane| N::nearest(value(row, column, lane)));
            let rows = [0, 1, 2, 3].map(|row| [0, 1, 2, 3].map(|column| quad(row, column)));
            let [a, b, c, d] =
                [0, 1, 2, 3].map(|column| zero.column(rows.each_ref().map(|row| &row[..]), column));
            for (row, lane) in (0..V::QUADS).flat_map(|row| (0..4).map(move |lane| (row, lane))) {
                let at = |vector: V| -> f64 { vector.quads()[row][lane].into() };
                let [x, y, z, w] = [0, 1, 2, 3].map(|column| value(row, column, lane));
                assert_eq!(
                    [a + b, b - d, c * d, a.mul_add(b, c), a.abs()].map(at),
                    [x + y, y - w, z * w, x * y + z, x.abs()]
                );
                assert_eq!(at(zero.repeat(quad(3, 1))), value(3, 1, lane));
                assert_eq!(at(zero.with_quads(|place| quad(place, 2))), z);
                for turns in 0..4 {
                    assert_eq!(at(a.turned(turns)), value(row, 0, (lane + 4 - turns) % 4));
                    assert_eq!(at(a.spread(turns)), value(row, 0, turns));
                }
            }
        }
    }

    #[test]
    fn each_vector_that_this_processor_has_does_what_single_numbers_do() {
        CheckOperations.run_with(wide::f64x4::ZERO);
        CheckOperations.run_with(wide::f32x4::ZERO);
        f64::run(CheckOperations);
        f32::run(CheckOperations);
        #[cfg(target_arch = "x86_64")]
        let _ = avx2::run_single(CheckOperations);
    }
}
