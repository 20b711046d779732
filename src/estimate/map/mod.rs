//! One map: its equations, and what a simulated sky gives in them.

mod equations;
mod injection;
mod isotropy;
mod scene;

pub(crate) use equations::{Dirty, MapEquations, MapRequest, MapScope, Projection};
pub(crate) use injection::{Expected, Signal, SimulatedMap, nodes_hz, noise_in_data};
pub(crate) use isotropy::Isotropy;
pub(crate) use scene::{NoiseStream, Scene};
