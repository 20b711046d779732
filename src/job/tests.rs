//! Jobs from start to end.
