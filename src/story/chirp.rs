//! Two black holes that spiral together, at Newtonian order (Maggiore, Gravitational Waves, vol. 1, §4.1).

use std::f64::consts::{PI, TAU};

/// G·M☉/c³.
const SUN_S: f64 = 4.925_490_9e-6;
/// The wave's frequency when the holes touch, times the chirp mass in seconds: 150 Hz for GW150914.
const CONTACT: f64 = 0.022;
/// The merged hole rings down by a factor e in so many cycles.
const RINGING_CYCLES: f64 = 0.8;

pub(crate) struct Chirp {
    mass_s: f64,
}

/// A binary at one moment.
pub(crate) struct Orbit {
    /// The direction from one hole to the other, in radians.
    pub(crate) angle: f64,
    /// Their distance over that at which they touch. Below 1 they are merging.
    pub(crate) separation: f64,
}

impl Chirp {
    /// For a chirp mass in solar masses, as it is seen from here.
    pub(crate) fn new(chirp_mass: f64) -> Self {
        Self { mass_s: chirp_mass * SUN_S }
    }

    /// How long before contact the wave has this frequency.
    pub(crate) fn seconds_from(&self, frequency_hz: f64) -> f64 {
        self.life_s(frequency_hz) - self.life_s(self.contact_hz())
    }

    /// At `time_s` after contact.
    pub(crate) fn orbit(&self, time_s: f64) -> Orbit {
        let at_contact = self.life_s(self.contact_hz());
        let (life_s, ringing_s) = (at_contact - time_s.min(0.0), time_s.max(0.0));
        let inspiral = -(life_s / (5.0 * self.mass_s)).powf(0.625);
        let decay = (-ringing_s * self.contact_hz() / RINGING_CYCLES).exp();
        Orbit {
            angle: inspiral + 0.5 * TAU * self.contact_hz() * ringing_s,
            separation: (life_s / at_contact).powf(0.25) * decay,
        }
    }

    /// The strain over its height at contact. It goes as one over the separation, at twice the orbit's frequency.
    pub(crate) fn wave(&self, time_s: f64) -> f64 {
        let Orbit { angle, separation } = self.orbit(time_s);
        separation.min(separation.recip()) * (2.0 * angle).cos()
    }

    fn contact_hz(&self) -> f64 {
        CONTACT / self.mass_s
    }

    /// The time in which point masses would meet, from this frequency.
    fn life_s(&self, frequency_hz: f64) -> f64 {
        5.0 / 256.0 * self.mass_s * (PI * self.mass_s * frequency_hz).powf(-8.0 / 3.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wave_has_each_frequency_when_it_should() {
        // Maggiore's eq. 4.21: two neutron stars of 1.4 M☉ have 2.18 s left at 100 Hz.
        assert!((Chirp::new(1.21).seconds_from(100.0) / 2.18 - 1.0).abs() < 0.003);
        let chirp = Chirp::new(30.0);
        for hertz in [35.0, 70.0, 140.0] {
            let angle = |shift: f64| chirp.orbit(shift - chirp.seconds_from(hertz)).angle;
            assert!(((angle(1e-6) - angle(-1e-6)) / 2e-6 / PI / hertz - 1.0).abs() < 1e-6);
        }
    }
}
