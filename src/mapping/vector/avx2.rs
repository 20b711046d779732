//! AVX2 vectors. Each holds pulp's proof that the processor has the instructions, which takes no space.

use std::arch::x86_64::{__m128i, __m256, __m256d};
use std::ops::{Add, Mul, Sub};

use bytemuck::{Pod, Zeroable, cast};
use pulp::x86::V3;

use super::arithmetic::{Kernel, Quad, Vector, quads_of_register};

/// Gives the kernel back if the processor lacks AVX2.
pub(super) fn run_double<K: Kernel<f64>>(kernel: K) -> Result<(), K> {
    let Some(proof) = V3::try_new() else { return Err(kernel) };
    proof.vectorize(Call(kernel, F64x4(Zeroable::zeroed(), proof)));
    Ok(())
}

/// Like [`run_double`].
pub(super) fn run_single<K: Kernel<f32>>(kernel: K) -> Result<(), K> {
    let Some(proof) = V3::try_new() else { return Err(kernel) };
    proof.vectorize(Call(kernel, F32x8(Zeroable::zeroed(), proof)));
    Ok(())
}

/// Unlike a closure it is sure to be inlined, and so to be compiled with the wider instructions.
struct Call<K, V>(K, V);

impl<V: Vector, K: Kernel<V::Number>> pulp::NullaryFnOnce for Call<K, V> {
    type Output = ();

    #[inline(always)]
    fn call(self) {
        self.0.run_with(self.1.repeat(Zeroable::zeroed()));
    }
}

macro_rules! vector_type {
    ($name:ident($register:ty): $($operator:ident::$method:ident = $instruction:ident),+) => {
        #[derive(Clone, Copy)]
        struct $name($register, V3);

        $(impl $operator for $name {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.1.avx.$instruction(self.0, other.0), self.1)
            }
        })+
    };
}

vector_type!(F64x4(__m256d): Add::add = _mm256_add_pd, Sub::sub = _mm256_sub_pd, Mul::mul = _mm256_mul_pd);
vector_type!(F32x8(__m256): Add::add = _mm256_add_ps, Sub::sub = _mm256_sub_ps, Mul::mul = _mm256_mul_ps);

impl Vector for F64x4 {
    type Number = f64;

    #[inline(always)]
    fn repeat(self, quad: Quad) -> Self {
        Self(cast(quad), self.1)
    }

    #[inline(always)]
    fn shuffle(self, from: [usize; 4]) -> Self {
        let lanes: Quad = cast(self.0);
        Self(
            self.1.avx._mm256_setr_pd(lanes[from[0]], lanes[from[1]], lanes[from[2]], lanes[from[3]]),
            self.1,
        )
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.1.fma._mm256_fmadd_pd(self.0, factor.0, term.0), self.1)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.1.avx._mm256_andnot_pd(self.1.avx._mm256_set1_pd(-0.0), self.0), self.1)
    }

    quads_of_register!(0);
}

impl Vector for F32x8 {
    type Number = f32;

    #[inline(always)]
    fn repeat(self, quad: Quad<f32>) -> Self {
        Self(self.1.avx._mm256_set_m128(cast(quad), cast(quad)), self.1)
    }

    /// Loads two columns at a time, because loads are scarcer than shuffles. The compiler keeps one of each load.
    #[inline(always)]
    fn column(self, [a, b, ..]: [&[Quad<f32>]; 4], column: usize) -> Self {
        let (a, b) = (load(a, column), load(b, column));
        match column % 2 {
            0 => Self(self.1.avx._mm256_permute2f128_ps::<0x20>(a, b), self.1),
            _ => Self(self.1.avx._mm256_permute2f128_ps::<0x31>(a, b), self.1),
        }
    }

    #[inline(always)]
    fn shuffle(self, from: [usize; 4]) -> Self {
        let from = self.1.avx2._mm256_broadcastsi128_si256(indices(from));
        Self(self.1.avx._mm256_permutevar_ps(self.0, from), self.1)
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.1.fma._mm256_fmadd_ps(self.0, factor.0, term.0), self.1)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.1.avx._mm256_andnot_ps(self.1.avx._mm256_set1_ps(-0.0), self.0), self.1)
    }

    quads_of_register!(0);
}

/// The whole register in `row` that holds `column`.
#[inline(always)]
pub(super) fn load<Register: Pod>(row: &[Quad<f32>], column: usize) -> Register {
    let quads = size_of::<Register>() / size_of::<Quad<f32>>();
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&row[column - column % quads..][..quads]))
}

#[inline(always)]
pub(super) fn indices(from: [usize; 4]) -> __m128i {
    cast([from[0] as i32, from[1] as i32, from[2] as i32, from[3] as i32])
}
