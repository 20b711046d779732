//! What release 0.1.0 does, which every later version must still do. `tests/samples/release/README.md` says how
//! the frozen values are written.

mod commands;
mod flags;
mod frozen;
mod inputs;
mod library;
mod outputs;
