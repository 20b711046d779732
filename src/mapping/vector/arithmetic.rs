//! What a hot loop may do with a vector, and the vectors that every processor has.

use std::ops::{Add, Mul, Sub};

use bytemuck::{Pod, cast};

/// One number for each of four quarter turns.
pub(in crate::mapping) type Quad<N = f64> = [N; 4];

/// A loop over [`Vector`]s.
pub(in crate::mapping) trait Kernel<N> {
    /// Must be `#[inline(always)]`, as must all that it calls, or it is compiled without the wider instructions.
    fn run_with<V: Vector<Number = N>>(self, zero: V);
}

/// Single or double precision.
pub(in crate::mapping) trait Number: Pod + Into<f64> + Send + Sync {
    /// Adding it rounds to a whole number and leaves that in the low bits, far more cheaply than a cast.
    const ROUNDER: Self;

    fn nearest(value: f64) -> Self;

    /// The whole number that adding [`Self::ROUNDER`] left. In single precision it must be below 2¹⁶.
    fn low_bits(self) -> usize;
}

impl Number for f64 {
    const ROUNDER: Self = (1_u64 << 52) as Self;

    #[inline(always)]
    fn nearest(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn low_bits(self) -> usize {
        self.to_bits() as u32 as usize
    }
}

impl Number for f32 {
    const ROUNDER: Self = (1_u32 << 23) as Self;

    #[inline(always)]
    fn nearest(value: f64) -> Self {
        value as Self
    }

    #[inline(always)]
    fn low_bits(self) -> usize {
        usize::from(self.to_bits() as u16)
    }
}

/// One, two or four quads, side by side.
///
/// A vector proves that the processor has its instructions, so a new one is always made from another.
pub(in crate::mapping) trait Vector:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    type Number: Number;
    const QUADS: usize = size_of::<Self>() / size_of::<Quad<Self::Number>>();

    /// `quad` in every place.
    fn repeat(self, quad: Quad<Self::Number>) -> Self;

    /// The quad in `column` of each of the first [`Self::QUADS`] `rows`.
    #[inline(always)]
    fn column(self, rows: [&[Quad<Self::Number>]; 4], column: usize) -> Self {
        const { assert!(Self::QUADS == 1) };
        self.repeat(rows[0][column])
    }

    /// In every quad, lane `i` takes what was in lane `from[i]`.
    fn shuffle(self, from: [usize; 4]) -> Self;

    fn mul_add(self, factor: Self, term: Self) -> Self;

    fn abs(self) -> Self;

    /// In every quad, each lane takes what was in the lane `turns` before it.
    #[inline(always)]
    fn turned(self, turns: usize) -> Self {
        self.shuffle([(4 - turns) % 4, (5 - turns) % 4, (6 - turns) % 4, (7 - turns) % 4])
    }

    /// In every quad, all lanes take what was in `lane`.
    #[inline(always)]
    fn spread(self, lane: usize) -> Self {
        // A build for size would make a loop of `[lane; 4]`, and then not see that the shuffle is fixed.
        self.shuffle([lane, lane, lane, lane])
    }

    fn quads(&self) -> &[Quad<Self::Number>];

    fn quads_mut(&mut self) -> &mut [Quad<Self::Number>];

    /// The vector whose quad in each place is `quad(place)`.
    #[inline(always)]
    fn with_quads(mut self, quad: impl Fn(usize) -> Quad<Self::Number>) -> Self {
        for (place, slot) in self.quads_mut().iter_mut().enumerate() {
            *slot = quad(place);
        }
        self
    }
}

/// [`Vector::quads`] and [`Vector::quads_mut`], for a vector that is its register or has it in a field.
macro_rules! quads_of_register {
    ($($field:tt)?) => {
        #[inline(always)]
        fn quads(&self) -> &[Quad<Self::Number>] {
            bytemuck::cast_slice(std::slice::from_ref(&(*self)$(.$field)?))
        }

        #[inline(always)]
        fn quads_mut(&mut self) -> &mut [Quad<Self::Number>] {
            bytemuck::cast_slice_mut(std::slice::from_mut(&mut (*self)$(.$field)?))
        }
    };
}
#[cfg(target_arch = "x86_64")]
pub(super) use quads_of_register;

/// What every processor of the target has: SSE2, NEON or WebAssembly's simd128.
macro_rules! portable_vector {
    ($vector:ty, $number:ty) => {
        impl Vector for $vector {
            type Number = $number;

            #[inline(always)]
            fn repeat(self, quad: Quad<$number>) -> Self {
                cast(quad)
            }

            quads_of_register!();

            #[inline(always)]
            fn shuffle(self, from: [usize; 4]) -> Self {
                let lanes: Quad<$number> = cast(self);
                cast([lanes[from[0]], lanes[from[1]], lanes[from[2]], lanes[from[3]]])
            }

            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                Self::mul_add(self, factor, term)
            }

            #[inline(always)]
            fn abs(self) -> Self {
                Self::abs(self)
            }
        }
    };
}

portable_vector!(wide::f64x4, f64);
portable_vector!(wide::f32x4, f32);
