//! A small run of each command gives what it gave in the release, and so do its released job file and link.

use serde_json::{Value, json};

use super::frozen::{self, Program, assert_frozen, assert_keeps, thinned};
use super::inputs;
use super::outputs::{contents, job_file, job_of_link};
use crate::sandbox::{Sandbox, words};

/// A sandbox in which `arguments` have written the folder `out`.
fn after(program: &Program, arguments: &[&str]) -> Sandbox {
    let sandbox = inputs::sandbox();
    // `NAME.toml` is the frozen job file of that name.
    if let Some(job) = arguments.iter().find_map(|argument| argument.strip_suffix(".toml")) {
        sandbox.write(&format!("{job}.toml"), frozen::text(&format!("{job}/job.toml")));
    }
    program.run(&sandbox, &[arguments, &["--out", "out"]].concat());
    sandbox
}

fn link(sandbox: &Sandbox) -> String {
    sandbox.summary("out")["link"].as_str().unwrap().to_owned()
}

/// A job file or link that is frozen already stays, since it is one that people hold.
fn freeze_once(name: &str, text: String) {
    if !frozen::path(name).exists() {
        std::fs::write(frozen::path(name), text).unwrap();
    }
}

fn assert_analysis_is_kept(name: &str, line: &str) {
    let [results, job, fragment] =
        ["results.json", "job.toml", "link.txt"].map(|file| format!("{name}/{file}"));
    if let Some(program) = Program::to_freeze() {
        let sandbox = after(&program, &words(line));
        frozen::write(&results, &contents(&sandbox, "out"));
        freeze_once(&job, job_file(&sandbox, "out"));
        freeze_once(&fragment, link(&sandbox) + "\n");
    }
    let (results, job, fragment) = (frozen::read(&results), frozen::text(&job), frozen::text(&fragment));
    let parsed = |job: &str| toml::from_str::<Value>(job).unwrap();

    // A job does not say whether its Fisher matrices are saved.
    let extra = if line.contains("--save-fisher") { "--save-fisher" } else { "" };
    // The digest has the hash of the folded file beside it, and a link would find either.
    let data = if line.contains("digest.skyhum") { "--data digest.skyhum" } else { "" };
    for (spelling, line) in [
        ("the flags", line.to_owned()),
        ("the job file", format!("run {name}.toml {extra}")),
        ("the link", format!("run {} {extra} {data}", fragment.trim())),
    ] {
        let sandbox = after(&Program::tested(), &words(&line));
        let what = |part| format!("{name}, from {spelling}: {part}");
        assert_keeps(&what("the output"), &results, &thinned(&contents(&sandbox, "out")));
        assert_keeps(&what("the link"), &job_of_link(&fragment), &job_of_link(&link(&sandbox)));
        // A link holds no paths, so the job file that it gives may lack them.
        let expected = if spelling == "the link" { job_of_link(&fragment) } else { parsed(&job) };
        assert_keeps(&what("job.toml"), &without_nulls(expected), &parsed(&job_file(&sandbox, "out")));
    }
}

/// TOML leaves out what JSON calls null.
fn without_nulls(value: Value) -> Value {
    match value {
        Value::Object(fields) => {
            let kept = fields.into_iter().filter(|(_, field)| !field.is_null());
            kept.map(|(key, field)| (key, without_nulls(field))).collect()
        }
        Value::Array(items) => items.into_iter().map(without_nulls).collect(),
        _ => value,
    }
}

/// A test of each command line, whose frozen values are in the folder of its name.
macro_rules! analyses {
    ($($name:ident: $line:literal,)+) => {$(
        #[test]
        fn $name() {
            assert_analysis_is_kept(stringify!($name), $line);
        }
    )+};
}

analyses! {
    map_simulated: "map --simulate O3 --f-max 60 --nside 2 --alpha 2/3 --omega 1e-6 --seed 3",
    map_folded: "map folded.hdf5 --nside 2 --alpha 0 --notch notches.txt --f-min 21 --f-ref 30 --hubble 70",
    map_framesets: "map pystoch/framesets.ini --nside 1 --alpha 3 --threshold paper --save-fisher",
    map_digest: "map digest.skyhum --nside 1 --threshold 1e-3 --l-max 1",
    map_example: "map --example gw150914 --nside 4 --alpha 2/3 --threshold 1e-2",
    map_radiometer: "map --example gw150914 --nside 8 --alpha 3 --radiometer",
    map_without_noise: "map --simulate O1-O3 --f-max 40 --nside 1 --alpha 0 --sky dipole:30,10 --sky-nside 2 \
        --no-noise",
    map_nonnegative: "map --simulate O3 --f-max 80 --nside 2 --alpha 0 --sky points:3 --omega 1e-5 \
        --solver nonnegative",
    map_sources: "map --simulate O3 --f-max 80 --nside 2 --alpha 3 --sky point:45,30 --omega 1e-7 --sources 1",
    map_templates: "map --simulate O3:HL --f-max 50 --nside 2 --alpha 0 --sky plane --omega 1e-5 \
        --template isotropic --template dipole --template plane@2",
    map_separate: "map --simulate O3 --f-max 60 --nside 1 --alpha 0,3 --sky plane --omega 1e-5 \
        --add-sky point:120,-30 3 1e-6 --separate",
    bands_simulated: "bands --simulate O4a --f-max 80 --nside 2 --bands 2 --sky monopole --sky-spectrum cbc \
        --omega 1e-6 --days 100",
    bands_folded: "bands folded.hdf5 --nside 1 --edges 20,28,40 --fixed-nside",
    bands_joint: "bands --simulate O3:HL --f-max 60 --nside 1 --bands 2 --sky points:3 --omega 1e-5 --joint",
    fit_built_in: "fit --built-in O3-HL --f-max 100 --model power-law,cbc",
    fit_simulated: "fit --simulate O5:HL --f-max 100 --sky-spectrum broken:2,60,-1 --omega 1e-8 --model broken \
        --alpha 2 --break 40,90",
    fit_digest: "fit digest.skyhum --model power-law --alpha 2/3",
    fit_table: "fit spectrum.txt --model power-law --alpha-sigma 3.5 --omega-range 1e-10,1e-5",
    target_simulated: "target --simulate O3 --line 150,3e-25,sco-x1 --f-min 149.5 --f-max 150.5 --seed 4",
    target_folded: "target folded.hdf5 --target gc --target Crab=83.6,22 --window 3 --false-alarm 0.2",
    forecast: "forecast --network O5:HL --f-max 100 --nside 2 --alpha 0,3 --days 730 --snr 2",
    isotropic_built_in: "isotropic",
    isotropic_table: "isotropic spectrum.txt --alpha 2/3 --notch notches.txt --hubble 67.9",
}

/// What `inspect --json` says of each file, by its name.
fn inspected(program: &Program, sandbox: &Sandbox, files: &str) -> Value {
    let printed = program.run(sandbox, &words(&format!("inspect --json {files}")));
    let facts = serde_json::Deserializer::from_str(&printed).into_iter::<Value>().map(Result::unwrap);
    words(files).into_iter().zip(facts).collect()
}

/// What `line` writes, and what is in its file `data`: what `inspect` says, and its radiometer map.
///
/// Its hash and size are left out, since they change with the last bit of any number.
fn written_data(program: &Program, line: &str, data: &str) -> Value {
    let (sandbox, data) = (after(program, &words(line)), format!("out/{data}"));
    let mut facts = inspected(program, &sandbox, &data)[&data].take();
    facts.as_object_mut().unwrap().retain(|key, _| !["file", "blake3", "bytes"].contains(&key.as_str()));
    program.run(&sandbox, &words(&format!("map {data} --alpha 0 --nside 2 --radiometer --out map")));
    let mut found = json!({"out": contents(&sandbox, "out"), "data": facts});
    found["map"] = sandbox.summary("map")["maps"][0].take();
    if sandbox.path("out/job.toml").exists() {
        found["job.toml"] = toml::from_str(&job_file(&sandbox, "out")).unwrap();
    }
    found
}

#[test]
fn simulate() {
    let line = "simulate --network O3:HL --f-max 22 --segment 2048 --nside 2 --omega 1e-5 --seed 2";
    assert_frozen("simulate.json", |program| written_data(program, line, "O3_H1L1/H1L1_compressed.hdf5"));
}

#[test]
fn digest() {
    let line = "digest pystoch --notch notches.txt --f-max 38";
    assert_frozen("digest.json", |program| written_data(program, line, "HL.skyhum"));
}

#[test]
fn fold() {
    let line = "fold strain --segment 4 --f-max 30 --simulated";
    assert_frozen("fold.json", |program| written_data(program, line, "H1L1_compressed.hdf5"));
}

#[test]
fn fold_onto_a_released_fold() {
    let line = "fold --add earlier.hdf5 strain";
    assert_frozen("fold_add.json", |program| written_data(program, line, "H1L1_compressed.hdf5"));
}

#[test]
fn inspect() {
    let files = "folded.hdf5 digest.skyhum pystoch/framesets.ini pystoch/HL/H1L1_compressed.hdf5 earlier.hdf5 \
        strain/H1.hdf5 sky.fits.gz notches.txt spectrum.txt job.toml";
    assert_frozen("inspect.json", |program| {
        let sandbox = inputs::sandbox();
        sandbox.write("job.toml", include_str!("../../samples/data_v1.toml"));
        inspected(program, &sandbox, files)
    });
}

#[test]
fn reproduce() {
    assert_frozen("reproduce.json", |program| {
        contents(&after(program, &words("reproduce --nside 2")), "out")
    });
}
