//! AVX-512 vectors of single numbers.
//!
//! pulp has these instructions only with its feature `x86-v4`. That would also move faer's loops and the digest's to
//! AVX-512, and so change the rounding of every result on such a processor.
#![expect(unsafe_code, reason = "see above")]

use std::arch::x86_64::*;
use std::ops::{Add, Mul, Sub};

use bytemuck::cast;

use super::arithmetic::{Kernel, Quad, Vector, quads_of_register};
use super::avx2::{indices, load};

/// Gives the kernel back if the processor lacks AVX-512.
pub(super) fn run_single<K: Kernel<f32>>(kernel: K) -> Result<(), K> {
    #[target_feature(enable = "avx2,fma,avx512f")]
    fn run(kernel: impl Kernel<f32>) {
        kernel.run_with(F32x16(_mm512_setzero_ps()));
    }
    if !(is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("avx512f"))
    {
        return Err(kernel);
    }
    // SAFETY: the processor has all three sets of instructions.
    unsafe { run(kernel) };
    Ok(())
}

/// The first is made in [`run_single`], and each other from one that exists. So there is none without AVX-512.
#[derive(Clone, Copy)]
struct F32x16(__m512);

macro_rules! operators {
    ($($operator:ident::$method:ident = $instruction:ident),+) => {$(
        impl $operator for F32x16 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: `self` exists, so the processor has AVX-512.
                Self(unsafe { $instruction(self.0, other.0) })
            }
        }
    )+};
}

operators!(Add::add = _mm512_add_ps, Sub::sub = _mm512_sub_ps, Mul::mul = _mm512_mul_ps);

impl Vector for F32x16 {
    type Number = f32;

    #[inline(always)]
    fn repeat(self, quad: Quad<f32>) -> Self {
        // SAFETY: `self` exists, so the processor has AVX-512.
        Self(unsafe { _mm512_broadcast_f32x4(cast(quad)) })
    }

    /// Loads four columns at a time, and transposes them.
    #[inline(always)]
    fn column(self, [a, b, c, d]: [&[Quad<f32>]; 4], column: usize) -> Self {
        let (a, b, c, d) = (load(a, column), load(b, column), load(c, column), load(d, column));
        // SAFETY: `self` exists, so the processor has AVX-512.
        Self(unsafe {
            let (first, second) = match column % 4 {
                0 | 1 => (_mm512_shuffle_f32x4::<0x44>(a, b), _mm512_shuffle_f32x4::<0x44>(c, d)),
                _ => (_mm512_shuffle_f32x4::<0xee>(a, b), _mm512_shuffle_f32x4::<0xee>(c, d)),
            };
            match column % 2 {
                0 => _mm512_shuffle_f32x4::<0x88>(first, second),
                _ => _mm512_shuffle_f32x4::<0xdd>(first, second),
            }
        })
    }

    #[inline(always)]
    fn shuffle(self, from: [usize; 4]) -> Self {
        // SAFETY: `self` exists, so the processor has AVX-512.
        Self(unsafe { _mm512_permutevar_ps(self.0, _mm512_broadcast_i32x4(indices(from))) })
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        // SAFETY: `self` exists, so the processor has AVX-512.
        Self(unsafe { _mm512_fmadd_ps(self.0, factor.0, term.0) })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        // SAFETY: `self` exists, so the processor has AVX-512.
        Self(unsafe { _mm512_abs_ps(self.0) })
    }

    quads_of_register!(0);
}
