//! How sensitive a network is.
