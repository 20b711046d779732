//! Small things derived from the public O1–O3 results.
