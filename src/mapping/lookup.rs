//! Reading a delay table.

use super::quarters::{Lanes, Quad, TurnedPair, each_turn};

/// The coefficients of one cell's polynomial, lowest power first.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Cell<const TERMS: usize>(pub(super) [Quad; TERMS]);

/// S(τ) for four times a quarter of a day apart, and the pair at the first of them.
pub(super) struct Table<const TERMS: usize> {
    pub(super) pair: TurnedPair,
    pub(super) cells: Vec<Cell<TERMS>>,
}

/// Where to read a table for each turn of an orbit, once for each side of the sky, and with what amplitude.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Lookups {
    amplitudes: Quad,
    /// The low 32 bits are the cell's number.
    cells: [[u64; 4]; 2],
    /// From the cell's centre.
    offsets: [Quad; 2],
}

impl Lookups {
    /// `positions` are counted in cells from the centre of the first, and their signs are dropped.
    #[inline(always)]
    pub(super) fn set(&mut self, turns: usize, amplitude: f64, positions: [f64; 2]) {
        // Adding 2⁵² rounds to a whole number and leaves it in the low bits, far more cheaply than a cast.
        const ROUNDER: f64 = (1u64 << 52) as f64;
        let [near, far] = [positions[0].abs(), positions[1].abs()];
        self.amplitudes[turns] = amplitude;
        self.cells[0][turns] = (near + ROUNDER).to_bits();
        self.cells[1][turns] = (far + ROUNDER).to_bits();
        self.offsets[0][turns] = near - ((near + ROUNDER) - ROUNDER);
        self.offsets[1][turns] = far - ((far + ROUNDER) - ROUNDER);
    }
}

impl<const TERMS: usize> Table<TERMS> {
    /// Adds amplitude·S for each turn to the sums of each side.
    #[inline(always)]
    pub(super) fn add(&self, lanes: impl Lanes, lookups: &Lookups, sums: &mut [Quad; 2]) {
        let [mut near, mut far] = *sums;
        each_turn(
            #[inline(always)]
            |turns| {
                let amplitude = lookups.amplitudes[turns];
                near = lanes.add_turned(near, self.at(lanes, lookups, 0, turns), amplitude, turns);
                far = lanes.add_turned(far, self.at(lanes, lookups, 1, turns), amplitude, turns);
            },
        );
        *sums = [near, far];
    }

    #[inline(always)]
    fn at(&self, lanes: impl Lanes, lookups: &Lookups, side: usize, turns: usize) -> Quad {
        let Cell(terms) = &self.cells[lookups.cells[side][turns] as u32 as usize];
        let mut sum = terms[TERMS - 1];
        // Horner's rule, written out so that a build for size unrolls it too.
        macro_rules! step_down_through {
            ($($power:literal)+) => {$(
                if let Some(&term) = terms[..TERMS - 1].get($power) {
                    sum = lanes.mul_add(sum, lookups.offsets[side][turns], term);
                }
            )+};
        }
        const { assert!(TERMS <= 10) };
        step_down_through!(8 7 6 5 4 3 2 1 0);
        sum
    }
}
