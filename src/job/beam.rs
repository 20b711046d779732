//! What the Beam view shows.
