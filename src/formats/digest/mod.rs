//! The `.skyhum` file.
