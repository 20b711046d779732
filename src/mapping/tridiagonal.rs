//! Householder reduction of a symmetric matrix to tridiagonal form, in panels (Dongarra, Hammarling and Sorensen,
//! J. Comput. Appl. Math. 27, 215).
//!
//! faer's own rewrites the whole matrix for each column, and is slow in WebAssembly. This one only reads it.

use bytemuck::{cast_slice, cast_slice_mut};
use faer::linalg::householder::make_householder_in_place;
use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::{Accum, ColMut, Mat, Par};

use super::vector::{Kernel, Quad, Vector, Widest};

const PANEL: usize = 24;

/// Reduces the lower triangle of `matrix` in place, with reflections I − v·vᵀ/τ, and returns each τ. Each v starts
/// with a 1 at the subdiagonal, and the rest of it is left below that: the form that faer applies.
pub(super) fn reduce(matrix: &mut Mat<f64>) -> Vec<f64> {
    let size = matrix.nrows();
    // Rows of zeros change nothing, and make each column a whole number of quads.
    let padded = size.next_multiple_of(4);
    matrix.resize_with(padded, padded, |_, _| 0.0);
    let mut taus = Vec::new();
    for first in (0..padded).step_by(PANEL) {
        let width = PANEL.min(padded - first);
        let (mut v, mut w) = (Mat::zeros(padded, width), Mat::zeros(padded, width));
        f64::run(ReducePanel { matrix, first, v: &mut v, w: &mut w, taus: &mut taus });
        let (next, left) = (first + width, padded - first - width);
        let side_by_side =
            |a: &Mat<f64>, b: &Mat<f64>| faer::concat![[a.subrows(next, left), b.subrows(next, left)]];
        matmul(
            matrix.submatrix_mut(next, next, left, left),
            BlockStructure::TriangularLower,
            Accum::Add,
            side_by_side(&v, &w),
            BlockStructure::Rectangular,
            side_by_side(&w, &v).transpose(),
            BlockStructure::Rectangular,
            -1.0,
            Par::Seq,
        );
    }
    matrix.truncate(size, size);
    taus.truncate(size.saturating_sub(1));
    taus
}

/// Finds the reflections of one panel's columns. They turn the rest of the matrix A into A − V·Wᵀ − W·Vᵀ.
struct ReducePanel<'a> {
    matrix: &'a mut Mat<f64>,
    first: usize,
    v: &'a mut Mat<f64>,
    w: &'a mut Mat<f64>,
    taus: &'a mut Vec<f64>,
}

impl Kernel<f64> for ReducePanel<'_> {
    #[inline(always)]
    fn run_with<V: Vector<Number = f64>>(self, zero: V) {
        let Self { matrix, first, v, w, taus } = self;
        for done in 0..v.ncols() {
            // Work starts at a whole quad. What that spoils lies above the diagonal, and is never read.
            let (column, start) = (first + done, (first + done) / 4 * 4);
            let values = matrix.col_as_slice_mut(column);
            for earlier in 0..done {
                add_multiple(
                    zero,
                    &mut values[start..],
                    -w[(column, earlier)],
                    &v.col_as_slice(earlier)[start..],
                );
                add_multiple(
                    zero,
                    &mut values[start..],
                    -v[(column, earlier)],
                    &w.col_as_slice(earlier)[start..],
                );
            }
            let Some((head, tail)) = values[column + 1..].split_first_mut() else { return };
            let tau = make_householder_in_place(head, ColMut::from_slice_mut(tail)).tau;
            taus.push(tau);
            v[(column + 1, done)] = 1.0;
            v.col_as_slice_mut(done)[column + 2..].copy_from_slice(tail);

            let reflection = &v.col_as_slice(done)[start..];
            let mut image = symmetric_product(zero, matrix, reflection);
            for earlier in 0..done {
                let (v, w) = (&v.col_as_slice(earlier)[start..], &w.col_as_slice(earlier)[start..]);
                add_multiple(zero, &mut image, -dot(zero, w, reflection), v);
                add_multiple(zero, &mut image, -dot(zero, v, reflection), w);
            }
            image[..=column - start].fill(0.0);
            let own_part = 0.5 * dot(zero, &image, reflection) / tau;
            add_multiple(zero, &mut image, -own_part, reflection);
            add_multiple(zero, &mut w.col_as_slice_mut(done)[start..], tau.recip(), &image);
        }
    }
}

/// The lower right corner of a symmetric matrix times `vector`, reading each element of its lower triangle once.
#[inline(always)]
fn symmetric_product<V: Vector<Number = f64>>(zero: V, matrix: &Mat<f64>, vector: &[f64]) -> Vec<f64> {
    let start = matrix.nrows() - vector.len();
    let mut product = vec![0.0; vector.len()];
    for first in (0..vector.len()).step_by(4) {
        let columns: [&[Quad]; 4] = std::array::from_fn(|index| {
            cast_slice(&matrix.col_as_slice(start + first + index)[start + first..])
        });
        let (factors, sums): (&[Quad], &mut [Quad]) =
            (cast_slice(&vector[first..]), cast_slice_mut(&mut product[first..]));
        let own = zero.repeat(factors[0]);
        let (mut dots, own) = ([zero; 4], [own.spread(0), own.spread(1), own.spread(2), own.spread(3)]);
        let rows = sums.len();
        let (factors, [a, b, c, d]) = (&factors[..rows], columns);
        let (a, b, c, d) = (&a[..rows], &b[..rows], &c[..rows], &d[..rows]);
        for row in 1..rows {
            let (factor, mut sum) = (zero.repeat(factors[row]), zero.repeat(sums[row]));
            macro_rules! add_columns {
                ($($index:literal: $column:ident),+) => {$(
                    dots[$index] = zero.repeat($column[row]).mul_add(factor, dots[$index]);
                    sum = zero.repeat($column[row]).mul_add(own[$index], sum);
                )+};
            }
            add_columns!(0: a, 1: b, 2: c, 3: d);
            sums[row] = sum.quads()[0];
        }
        let dots = [total(dots[0]), total(dots[1]), total(dots[2]), total(dots[3])];
        for (row, sum) in sums[0].iter_mut().enumerate() {
            let on_diagonal =
                |column: usize| columns[row.min(column)][0][row.max(column)] * factors[0][column];
            *sum += dots[row] + on_diagonal(0) + on_diagonal(1) + on_diagonal(2) + on_diagonal(3);
        }
    }
    product
}

#[inline(always)]
fn add_multiple<V: Vector<Number = f64>>(zero: V, sums: &mut [f64], factor: f64, values: &[f64]) {
    let factor = zero.repeat([factor, factor, factor, factor]);
    for (sum, &value) in sums.as_chunks_mut().0.iter_mut().zip(values.as_chunks().0) {
        *sum = zero.repeat(value).mul_add(factor, zero.repeat(*sum)).quads()[0];
    }
}

#[inline(always)]
fn dot<V: Vector<Number = f64>>(zero: V, a: &[f64], b: &[f64]) -> f64 {
    // Two sums take turns, so that neither waits for its last addition.
    let (mut sum, mut other) = (zero, zero);
    for (&a, &b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        (sum, other) = (other, zero.repeat(a).mul_add(zero.repeat(b), sum));
    }
    total(sum + other)
}

#[inline(always)]
fn total<V: Vector<Number = f64>>(vector: V) -> f64 {
    let [a, b, c, d] = vector.quads()[0];
    (a + b) + (c + d)
}
