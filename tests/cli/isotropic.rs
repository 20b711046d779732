//! `skyhum isotropic`.
