//! Folded data and strain in HDF5 files.
