//! The program, run as a user runs it. One test binary, because each costs a link.

mod bands;
mod digest;
mod fetch;
mod fit;
mod fold;
mod forecast;
mod inspect;
mod isotropic;
mod limits;
mod map;
mod release;
mod report;
mod reproduce;
mod run;
mod sandbox;
mod simulate;
mod sky_fits;
mod strain_files;
mod tables;
mod target;
