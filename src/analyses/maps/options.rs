//! What a run computes beyond what its job says.

/// What to compute beyond the maps. None of it changes a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Draw noise for p-values, and fit multipoles.
    pub statistics: bool,
    /// Put each Fisher matrix in the report.
    pub keep_fisher: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { statistics: true, keep_fisher: false }
    }
}
