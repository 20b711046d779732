//! The `skyhum` program.

fn main() {}
