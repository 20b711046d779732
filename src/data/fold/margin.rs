//! How much strain a part of a fold needs beyond its ends.

use super::FoldOptions;
use super::conditioning::CONTEXT_S;
use super::highpass::HighPass;
use super::recipe::Recipe;
use crate::detector::Detector;

impl FoldOptions {
    /// How many seconds of strain a fold must see beyond its start and its end, to add up with others to the whole.
    /// Zero if the options are impossible.
    pub fn margin_s(&self) -> f64 {
        let Ok(recipe) = Recipe::new(self, None, &[], None, &mut Vec::new()) else { return 0.0 };
        // The furthest neighbour's own half, and a step more, since the reach depends a little on the frequencies.
        let neighbours_s = (recipe.noise.reach + 2) as f64 * recipe.clock.step_s();
        let delay_s =
            Detector::ALL.iter().map(|&detector| recipe.delay_s(detector).abs()).fold(0.0, f64::max);
        (neighbours_s + CONTEXT_S + HighPass::memory_s(recipe.corner_hz()) + delay_s).ceil() + 1.0
    }
}
