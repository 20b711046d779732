//! Sky maps and plots as PNG pictures.
