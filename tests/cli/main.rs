//! The program, run as a user runs it. One test binary, because each costs a link.

mod bands;
mod digest;
mod fetch;
mod fold;
mod inspect;
mod isotropic;
mod map;
mod reproduce;
mod run;
mod sandbox;
mod simulate;
