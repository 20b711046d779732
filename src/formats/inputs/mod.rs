//! From the files that a person names to data sets.
