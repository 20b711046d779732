//! GWOSC's strain as text, plain or compressed with gzip: three lines of header, and then a sample on each line.

mod bytes;
mod header;
mod lines;
mod samples;
#[cfg(test)]
mod tests;

pub(super) use header::has_header;
pub(super) use samples::describe_strain;
