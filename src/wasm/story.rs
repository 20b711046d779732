//! The story module. Its values are plain lists, since a JSON library would double its size.

use wasm_bindgen::prelude::*;

use crate::sky::{Direction, Frame, Nside};
use crate::story::bearing::{self, Recording, ligo_at};
use crate::story::chirp::Chirp;
use crate::story::{hum, listening, merger, rings, sound};

const SEED: u64 = 1;

/// A signal at the rate of sound, with its pitch raised.
#[wasm_bindgen]
pub fn sound(signal: &[f32], raise_hz: f64) -> Vec<f32> {
    sound::sound(signal, raise_hz)
}

/// Hanford's signal of GW150914, and then Livingston's.
#[wasm_bindgen(js_name = mergerSignals)]
pub fn merger_signals() -> Vec<f32> {
    merger::signals().concat()
}

/// When it peaks in each, in seconds.
#[wasm_bindgen(js_name = mergerArrivals)]
pub fn merger_arrivals() -> Vec<f64> {
    merger::arrivals_s().into()
}

/// The angle, the separation and the wave of a binary like it, for each time after contact.
#[wasm_bindgen(js_name = mergerOrbit)]
pub fn merger_orbit(times_s: &[f64]) -> Vec<f64> {
    let chirp = Chirp::new(merger::CHIRP_MASS);
    let at = |&time_s: &f64| {
        let orbit = chirp.orbit(time_s);
        [orbit.angle, orbit.separation, chirp.wave(time_s)]
    };
    times_s.iter().flat_map(at).collect()
}

/// The signal of the mergers at a distance, and then the time and the direction of each.
#[wasm_bindgen]
pub fn shell(distance: f64) -> Vec<f32> {
    let shell = hum::shell(distance, SEED);
    [&shell.signal, shell.mergers.as_flattened()].concat()
}

/// Four lists of one length: two detectors' signals, the running mean of their product, and its error.
#[wasm_bindgen]
pub fn listening(has_hum: bool) -> Vec<f32> {
    let signals =
        listening::signals(if has_hum { listening::HUM_POWER } else { 0.0 }, listening::SECONDS, SEED);
    let means = listening::running_mean(&signals);
    let errors = (1..=means.len()).map(listening::error).collect();
    [signals.concat(), means, errors].concat()
}

/// The LIGO detectors' mean product at each lag, for a source at a sidereal time.
#[wasm_bindgen]
pub fn correlation(hours: f64, ra: f64, dec: f64) -> Vec<f32> {
    thread_local!(static RECORDING: Recording = Recording::new(SEED));
    RECORDING.with(|recording| recording.correlation(delay(hours, ra, dec)))
}

/// The lag of a correlation's peak, in seconds.
#[wasm_bindgen(js_name = bestLag)]
pub fn best_lag(correlation: &[f32]) -> f64 {
    sound::best_lag_s(correlation)
}

/// How many seconds after Livingston a source reaches Hanford.
#[wasm_bindgen]
pub fn delay(hours: f64, ra: f64, dec: f64) -> f64 {
    bearing::delay_s(&ligo_at(hours), Direction::from_degrees(Frame::Equatorial, ra, dec))
}

/// The x, y and z of each point on the ring of a delay.
#[wasm_bindgen]
pub fn ring(hours: f64, delay_s: f64) -> Vec<f64> {
    bearing::ring(&ligo_at(hours), delay_s).flat_map(<[f64; 3]>::from).collect()
}

/// A map for each moment of the day, with the rings until then added up.
#[wasm_bindgen(js_name = growingMap)]
pub fn growing_map(ra: f64, dec: f64, nside: u32) -> Result<Vec<f32>, JsError> {
    Ok(rings::growing_map(Direction::from_degrees(Frame::Equatorial, ra, dec), Nside::new(nside)?))
}
