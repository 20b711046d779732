//! Reading a delay table.

use super::quarters::TurnedPair;
use super::vector::{Number, Quad, Vector};

/// The coefficients of one cell's polynomial, lowest power first.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Cell<N, const TERMS: usize>(pub(super) [Quad<N>; TERMS]);

/// S(τ) for four times a quarter of a day apart, and the pair at the first of them.
pub(super) struct Table<N, const TERMS: usize> {
    pub(super) pair: TurnedPair,
    pub(super) cells: Vec<Cell<N, TERMS>>,
}

/// Where to read a table for each turn of an orbit, once for each side of the sky, and with what amplitude.
#[derive(Clone, Copy)]
pub(super) struct Lookups<V> {
    amplitudes: V,
    /// The low bits are the cell's number.
    cells: [V; 2],
    /// From the cell's centre.
    offsets: [V; 2],
}

impl<V: Vector> Lookups<V> {
    /// `positions` are counted in cells from the centre of the first, and their signs are dropped.
    #[inline(always)]
    pub(super) fn new(amplitudes: V, positions: [V; 2]) -> Self {
        let rounder = amplitudes.repeat(const { [V::Number::ROUNDER; 4] });
        let [near, far] = [positions[0].abs(), positions[1].abs()];
        let cells = [near + rounder, far + rounder];
        Self { amplitudes, cells, offsets: [near - (cells[0] - rounder), far - (cells[1] - rounder)] }
    }
}

impl<N: Number, const TERMS: usize> Table<N, TERMS> {
    /// Adds amplitude·S for each turn to the sums of each side. What the table holds for a later quarter of the
    /// day belongs to the pixel that much further along its orbit.
    #[inline(always)]
    pub(super) fn add<V: Vector<Number = N>>(&self, lookups: &Lookups<V>, sums: &mut [V; 2]) {
        let (cells, amplitudes) = (&self.cells[..], lookups.amplitudes);
        for (side, sum) in sums.iter_mut().enumerate() {
            let (numbers, offsets) = (&lookups.cells[side], lookups.offsets[side]);
            // Finding all cells first keeps their checks out of the arithmetic, which then stays in registers.
            let [a, b, c, d] = [
                find(cells, numbers, 0),
                find(cells, numbers, 1),
                find(cells, numbers, 2),
                find(cells, numbers, 3),
            ];
            // The turns are summed by themselves first, which rounds less than adding each to a long sum.
            let turns = polynomial(a, offsets.spread(0)) * amplitudes.spread(0);
            let turns = polynomial(b, offsets.spread(1)).turned(1).mul_add(amplitudes.spread(1), turns);
            let turns = polynomial(c, offsets.spread(2)).turned(2).mul_add(amplitudes.spread(2), turns);
            *sum = *sum + polynomial(d, offsets.spread(3)).turned(3).mul_add(amplitudes.spread(3), turns);
        }
    }
}

/// The cell that each quad of `numbers` names in `lane`.
#[inline(always)]
fn find<'a, V: Vector, const TERMS: usize>(
    cells: &'a [Cell<V::Number, TERMS>],
    numbers: &V,
    lane: usize,
) -> [&'a Cell<V::Number, TERMS>; 4] {
    let quads = numbers.quads();
    [
        &cells[quads[0][lane].low_bits()],
        &cells[quads[1 % V::QUADS][lane].low_bits()],
        &cells[quads[2 % V::QUADS][lane].low_bits()],
        &cells[quads[3 % V::QUADS][lane].low_bits()],
    ]
}

/// Horner's rule, written out so that a build for size unrolls it too.
#[inline(always)]
fn polynomial<V: Vector, const TERMS: usize>([a, b, c, d]: [&Cell<V::Number, TERMS>; 4], offset: V) -> V {
    let rows = [&a.0[..], &b.0[..], &c.0[..], &d.0[..]];
    let mut sum = offset.column(rows, TERMS - 1);
    macro_rules! step_down_through {
        ($($power:literal)+) => {$(
            if TERMS > $power + 1 {
                sum = sum.mul_add(offset, offset.column(rows, $power));
            }
        )+};
    }
    const { assert!(TERMS <= 10) };
    step_down_through!(8 7 6 5 4 3 2 1 0);
    sum
}
