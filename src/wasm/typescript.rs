//! Generates the page's TypeScript types and constants, and checks that the committed file is current.
#![cfg(all(feature = "hdf5", feature = "fits"))]

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};
use ts_rs::{Config, TS, TypeVisitor};

use crate::Stage;
use crate::data::published::PublishedSpectrum;
use crate::detector::Detector;
use crate::detector::sensitivity::Network;
use crate::estimate::forecast::Prospects;
use crate::estimate::spectral_fit::SpectralFit;
use crate::job::beam::site_degrees;
use crate::job::forecast::Forecast;
use crate::job::sky_fit::{FoundSource, SkyFit, Template};
use crate::job::target::TargetSearch;
use crate::job::{Job, Layer};
use crate::sky::{Direction, Frame};
use crate::story::{hum, listening, rings, sound};

#[cfg_attr(feature = "wasm", expect(clippy::duplicate_mod, reason = "the tests run without the feature"))]
#[path = "shapes.rs"]
mod shapes;

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/www/src/generated/skyhum.ts");

/// The declarations of the visited types and of all that they use, by name.
struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Only derived types have a path.
        if T::output_path().is_none() || self.1.contains_key(&T::ident(&self.0)) {
            return;
        }
        let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.0));
        self.1.insert(T::ident(&self.0), declaration);
        T::visit_dependencies(self);
    }
}

fn types() -> Vec<String> {
    let mut all = Declarations(Config::new(), BTreeMap::new());
    all.visit::<shapes::Report>();
    all.visit::<shapes::outcomes::Outcome<()>>();
    all.visit::<shapes::outcomes::Search>();
    all.visit::<SpectralFit>();
    all.visit::<Prospects>();
    all.visit::<Layer>();
    all.visit::<shapes::DigestFacts>();
    all.visit::<shapes::files::FileFacts>();
    all.visit::<shapes::files::IsotropicFits>();
    all.visit::<crate::data::fold::FoldOptions>();
    all.visit::<Frame>();
    all.visit::<Detector>();
    all.visit::<PublishedSpectrum>();
    all.visit::<Stage>();
    all.1.into_values().collect()
}

fn constant(name_and_type: &str, value: impl Serialize) -> String {
    format!("export const {name_and_type} = {};\n", json!(value))
}

/// Short of the last digits, in which platforms' mathematics differ.
fn rounded(value: f64) -> f64 {
    (value * 1e9).round() / 1e9
}

fn constants() -> Vec<String> {
    use Layer::*;
    let axis =
        |(l, b)| <[f64; 3]>::from(Direction::from_degrees(Frame::Galactic, l, b).vector().map(rounded));
    let preset = |run: &&str| -> Value {
        let network = Network::preset(run).unwrap();
        json!({ "run": run, "name": network.name(), "detectors": network.detectors() })
    };
    let sites = Detector::ALL.iter().map(|&detector| (detector, site_degrees(detector).map(rounded)));
    let layers =
        [Clean, Sigma, Snr, Dirty, Radiometer, RadiometerSigma, RadiometerSnr, True, Residual, Eigenmode];
    let units = layers.map(|layer| (layer.name().to_lowercase(), layer.unit()));
    vec![
        constant("DEFAULT_FIT: Fit", Job::default().fit.unwrap_or_default()),
        constant("DEFAULT_FORECAST: Forecast", Forecast::default()),
        constant("DEFAULT_JOB: Job", Job::default()),
        constant("DEFAULT_SEARCH: TargetSearch", TargetSearch::default()),
        constant("DEFAULT_SKY_FIT: SkyFit", SkyFit::default()),
        constant("DETECTION_SIGMAS", crate::estimate::DETECTION_SIGMAS),
        constant("EXPECTED_OMEGA", crate::simulate::BINARIES_OMEGA_AT_25_HZ),
        constant("FREE_DIPOLE: Template[]", Template::free_dipole()),
        constant(
            "GALACTIC_AXES: [[number, number, number], [number, number, number], [number, number, number]]",
            [(0.0, 0.0), (90.0, 0.0), (0.0, 90.0)].map(axis),
        ),
        constant(
            "PRESETS: { run: string; name: string; detectors: Detector[] }[]",
            Network::PRESETS.iter().map(preset).collect::<Vec<_>>(),
        ),
        constant("PUBLISHED_CREDIT", PublishedSpectrum::CREDIT),
        constant("SIGNIFICANT_P", FoundSource::SIGNIFICANT),
        constant("SITES: Record<Detector, [number, number]>", sites.collect::<BTreeMap<_, _>>()),
        constant(
            "STORY",
            json!({
                "signalRateHz": sound::SIGNAL_RATE_HZ,
                "soundRateHz": sound::SOUND_RATE_HZ,
                "humSeconds": hum::SECONDS,
                "listeningSeconds": listening::SECONDS,
                "humPower": listening::HUM_POWER,
                "moments": rings::MOMENTS,
            }),
        ),
        constant("UNITS: Record<Layer, string>", BTreeMap::from(units)),
    ]
}

#[test]
fn the_page_has_the_current_types() {
    let heading = "// Generated from the Rust types by `make types`. Do not edit.\n".to_owned();
    let wanted = [vec![heading], types(), constants()].concat().join("\n").replace(" \n", "\n");
    if std::env::var_os("SKYHUM_WRITE_TYPES").is_some() {
        std::fs::write(FILE, &wanted).unwrap();
    }
    let committed = std::fs::read_to_string(FILE).unwrap().replace("\r\n", "\n");
    assert!(committed == wanted, "{FILE} is out of date; run `make types`");
}
