//! Every documented item of the released crate, by its released path and with its released type.
//!
//! Most of this is checked by compiling. A function is coerced to a pointer of its signature, and an enum that
//! users may match in full is matched in full. `calls.rs` runs the main ones.
#![expect(clippy::type_complexity, reason = "each signature is spelled out as it was released")]

use std::fmt::Debug;

/// The struct has these public fields, of exactly these types.
macro_rules! fields {
    ($name:ty { $($field:ident: $kind:ty),+ $(,)? }) => {
        const _: fn(&$name) = |value| {
            $(let _: *const $kind = &raw const value.$field;)+
        };
    };
}

/// The enum has these variants, which hold nothing.
macro_rules! variants {
    ($name:ident { $($variant:ident),+ $(,)? }) => {
        const _: &[$name] = &[$($name::$variant),+];
    };
}

/// The type has these traits.
macro_rules! implements {
    ($name:ty: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            check::<$name>();
        };
    };
}

/// The traits that nearly every type has.
trait Plain: Clone + Debug + PartialEq + Send + Sync {}

impl<T: Clone + Debug + PartialEq + Send + Sync> Plain for T {}

mod calls;
mod data;
mod detector;
mod estimate;
mod formats;
mod generic;
mod job;
mod job_parts;
mod mapping;
mod root;
mod simulate;
mod sky;
