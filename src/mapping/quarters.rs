//! The symmetry that the fast sums rest on.
//!
//! A quarter turn about the poles maps HEALPix onto itself, and turning the sky is the same as turning the
//! Earth. So four times a quarter of a day apart share all their geometry and differ only in their weights:
//! they fill the four lanes of one vector. Opposite directions have the same amplitude and opposite delays,
//! which leaves an eighth of the pixels to visit.

use std::f64::consts::FRAC_PI_2;

use crate::detector::{Baseline, Pair, SiderealAngle};
use crate::sky::{Direction, Nside};

/// One number for each of four quarter turns.
pub(super) type Quad = [f64; 4];

/// A pixel and where quarter turns eastward take it.
pub(super) type Orbit = [usize; 4];

/// The orbits that cover the northern sky and the whole equator.
pub(super) fn northern_orbits(nside: Nside) -> Vec<Orbit> {
    let orbits_of_ring = |ring| {
        let pixels = nside.ring_pixels(ring);
        let quarter = pixels.len() / 4;
        pixels.take(quarter).map(move |pixel| std::array::from_fn(|turns| pixel + turns * quarter))
    };
    (1..=2 * nside.get() as usize).flat_map(orbits_of_ring).collect()
}

/// How a pair responds to the four pixels of an orbit.
#[derive(Clone, Copy)]
pub(super) struct OrbitResponse {
    pub(super) amplitudes: Quad,
    /// In cells of the delay table.
    pub(super) delays: Quad,
}

/// A pair at one time, ready to look at orbits.
pub(super) struct TurnedPair {
    baselines: [Baseline; 4],
    cells_per_s: f64,
}

impl TurnedPair {
    pub(super) fn new(pair: Pair, angle: SiderealAngle, cells_per_s: f64) -> Self {
        let baselines =
            std::array::from_fn(|turns| pair.at(SiderealAngle(angle.0 - turns as f64 * FRAC_PI_2)));
        Self { baselines, cells_per_s }
    }

    /// The response to the orbit whose first pixel is toward `direction`.
    #[inline(always)]
    pub(super) fn response(&self, direction: Direction) -> OrbitResponse {
        let responses: [_; 4] = std::array::from_fn(|turns| self.baselines[turns].response(direction));
        OrbitResponse {
            amplitudes: std::array::from_fn(|turns| responses[turns].amplitude),
            delays: std::array::from_fn(|turns| responses[turns].delay_s * self.cells_per_s),
        }
    }
}

/// A loop over the turns that is sure to be unrolled, which makes each rotation of the lanes one instruction.
#[inline(always)]
pub(super) fn each_turn(mut step: impl FnMut(usize)) {
    step(0);
    step(1);
    step(2);
    step(3);
}

/// Arithmetic on four lanes at once.
pub(super) trait Lanes: Copy {
    /// a·b + c.
    fn mul_add(self, a: Quad, b: f64, c: Quad) -> Quad;

    /// Adds `amplitude`·`values` to `sums`, for a pixel that is `turns` along its orbit: what the table holds for
    /// a later quarter of the day belongs to the pixel that much further on.
    #[inline(always)]
    fn add_turned(self, sums: Quad, values: Quad, amplitude: f64, turns: usize) -> Quad {
        let lane = |lane: usize| values[(lane + 4 - turns) % 4];
        self.mul_add([lane(0), lane(1), lane(2), lane(3)], amplitude, sums)
    }
}

/// What every processor of the target has: SSE2, NEON or WebAssembly's simd128.
#[derive(Clone, Copy)]
struct Portable;

impl Lanes for Portable {
    #[cfg(not(target_feature = "simd128"))]
    #[inline(always)]
    fn mul_add(self, a: Quad, b: f64, c: Quad) -> Quad {
        [a[0] * b + c[0], a[1] * b + c[1], a[2] * b + c[2], a[3] * b + c[3]]
    }

    /// Spelled out, because the page's build is optimised for size and vectorises nothing by itself.
    #[cfg(target_feature = "simd128")]
    #[inline(always)]
    fn mul_add(self, a: Quad, b: f64, c: Quad) -> Quad {
        use std::arch::wasm32::{f64x2, f64x2_add, f64x2_extract_lane as lane, f64x2_mul, f64x2_splat};
        let low = f64x2_add(f64x2_mul(f64x2(a[0], a[1]), f64x2_splat(b)), f64x2(c[0], c[1]));
        let high = f64x2_add(f64x2_mul(f64x2(a[2], a[3]), f64x2_splat(b)), f64x2(c[2], c[3]));
        [lane::<0>(low), lane::<1>(low), lane::<0>(high), lane::<1>(high)]
    }
}

#[cfg(target_arch = "x86_64")]
impl Lanes for pulp::x86::V3 {
    #[inline(always)]
    fn mul_add(self, a: Quad, b: f64, c: Quad) -> Quad {
        pulp::cast(self.mul_add_f64x4(pulp::cast(a), self.splat_f64x4(b), pulp::cast(c)))
    }
}

/// A loop that is compiled once for each kind of [`Lanes`].
pub(super) trait Kernel: Sized {
    /// Must be `#[inline(always)]`, or it is compiled without the wider instructions.
    fn run_with(self, lanes: impl Lanes);

    /// Runs with the best instructions that this processor has.
    fn run(self) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = pulp::x86::V3::try_new() {
            return avx2.vectorize(
                #[inline(always)]
                || self.run_with(avx2),
            );
        }
        self.run_with(Portable);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_along_an_orbit_is_a_turn_of_the_earth() {
        let (nside, pair) = (Nside::new(4).unwrap(), "HV".parse().unwrap());
        let turned = TurnedPair::new(pair, SiderealAngle(1.0), 1.0);
        for orbit in northern_orbits(nside) {
            let found = turned.response(nside.centre(orbit[0]));
            for (turns, pixel) in orbit.into_iter().enumerate() {
                let expected = pair.at(SiderealAngle(1.0)).response(nside.centre(pixel));
                assert!((found.amplitudes[turns] - expected.amplitude).abs() < 1e-14);
                assert!((found.delays[turns] - expected.delay_s).abs() < 1e-15);
            }
        }
    }

    #[test]
    fn portable_lanes_add_each_value_to_the_pixel_further_on() {
        let sums = Portable.add_turned([0.5; 4], [1.0, 2.0, 3.0, 4.0], 10.0, 1);
        assert_eq!(sums, [40.5, 10.5, 20.5, 30.5]);
    }
}
