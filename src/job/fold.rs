//! From strain files to folded files.
