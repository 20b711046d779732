//! How the time of each reader grows with its rows, on made-up files in memory.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../src/formats/gwf/tests/writer.rs"]
mod frame_writer;

use std::hint::black_box;
use std::io::{Cursor, Read, Write};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use hdf5_pure::FileBuilder;
use skyhum::Progress;
use skyhum::formats::fits::{MapTable, read_sky_map};
use skyhum::formats::inputs::{MemoryTree, describe_in_full};
use skyhum::formats::table::{read_isotropic, read_noise_curve, read_notches, read_segments, read_spectrum};
use skyhum::formats::text;
use skyhum::job::isotropic::SpectrumInput;
use skyhum::job::{Job, NotchChoice, Simulation};
use skyhum::sky::{Nside, SkyMap};
use zip::write::{SimpleFileOptions, ZipWriter};

const ROWS: [usize; 2] = [20_000, 200_000];
const ALLOWED_RATIO: f64 = 12.0;
const ROUNDS: usize = 15;
/// Set for a process that times one reading, to the number of its case.
const CASE_VARIABLE: &str = "SKYHUM_READER";
const PYGWB_NAME: &str = "point_estimate_sigma_spectra_alpha_0.0_fref_25_1-2";

/// What is timed: its name, a file of so many rows, and the reading.
type Case = (&'static str, fn(usize) -> Result<Vec<u8>>, fn(&Vec<u8>) -> Result<()>);

const CASES: [Case; 19] = [
    (
        "isotropic spectrum",
        |rows| lines("f C sigma", rows, |f| format!("{f:09.4} -1.5e-6 2.5e-6")),
        |file| table(file, read_isotropic),
    ),
    (
        "noise curve",
        |rows| lines("", rows, |f| format!("{f:09.4}, 1.5e-23")),
        |file| table(file, read_noise_curve),
    ),
    (
        "model spectrum",
        |rows| lines("", rows, |f| format!("{f:09.4};1.5e-9").replace('.', ",")),
        |file| table(file, read_spectrum),
    ),
    ("notch list", notch_list, |file| table(file, read_notches)),
    (
        "notch list, reason first",
        |rows| lines("", rows, |f| format!("Line, {f:09.4}, {:09.4}", f + 1e-3)),
        |file| table(file, read_notches),
    ),
    (
        "notch list, by its header",
        |rows| lines("high,reason,low", rows, |f| format!("{:09.4},Line,{f:09.4}", f + 1e-3)),
        |file| table(file, read_notches),
    ),
    ("notch list of stochastic.m", stochastic_m, |file| table(file, read_notches)),
    ("segment list", |rows| lines("", rows, |f| ends(f, " ")), |file| table(file, read_segments)),
    ("segment list in JSON", json_segments, |file| table(file, read_segments)),
    ("segment list in XML", xml_segments, |file| table(file, read_segments)),
    ("pygwb's .npz", npz, pygwb),
    ("pygwb's HDF5", hdf5, pygwb),
    ("frame file, 16 samples a row", |rows| frames(1, 1, 16 * rows), strain),
    ("frame file, a frame for 10 rows", |rows| frames(rows / 10, 1, 16), strain),
    ("frame file, a channel a row", |rows| frames(1, rows, 16), strain),
    ("strain as text", text_strain, strain),
    ("multi-order FITS map", |rows| listed_map(rows, "NUNIQ"), sky_map),
    ("partial FITS map, nside 4096", |rows| listed_map(rows, "RING"), sky_map),
    ("notch list, to the FITS files of a simulation", notch_list, notched_simulation),
];

fn main() -> Result<()> {
    if let Ok(case) = std::env::var(CASE_VARIABLE) {
        let ((_, _, read), mut file) = (CASES[case.parse::<usize>()?], Vec::new());
        std::io::stdin().read_to_end(&mut file)?;
        let started = Instant::now();
        read(black_box(&file))?;
        print!("{}", 1e3 * started.elapsed().as_secs_f64());
        return Ok(());
    }
    println!("{:46} {:>10} {:>10}  ratio", "", ROWS[0], ROWS[1]);
    let mut worst: f64 = 0.0;
    for (case, (name, write, _)) in CASES.into_iter().enumerate() {
        let files = [write(ROWS[0])?, write(ROWS[1])?];
        // The two of a round follow each other, so that a slow spell of the machine falls on both.
        let round = |_| Ok([milliseconds_to_read(case, &files[0])?, milliseconds_to_read(case, &files[1])?]);
        let mut rounds = (0..ROUNDS).map(round).collect::<Result<Vec<_>>>()?;
        rounds.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
        let [few, many] = rounds[ROUNDS / 2];
        println!("{name:46} {few:7.1} ms {many:7.1} ms  {:5.1}", many / few);
        worst = worst.max(many / few);
    }
    ensure!(worst <= ALLOWED_RATIO, "ten times the rows may take at most {ALLOWED_RATIO} times as long");
    Ok(())
}

/// In a fresh process, as a user's file is read. Within one, the allocator would hand the small file used memory and
/// the large one fresh pages, which take longer.
fn milliseconds_to_read(case: usize, file: &[u8]) -> Result<f64> {
    let mut command = Command::new(std::env::current_exe()?);
    let mut child =
        command.env(CASE_VARIABLE, case.to_string()).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    child.stdin.take().context("the reader has no input")?.write_all(file)?;
    Ok(String::from_utf8(child.wait_with_output()?.stdout)?.parse()?)
}

fn frequencies(rows: usize) -> impl Iterator<Item = f64> {
    (0..rows).map(|row| 20.0 + row as f64 / 128.0)
}

fn lines(header: &str, rows: usize, row: impl Fn(f64) -> String) -> Result<Vec<u8>> {
    Ok(format!("{header}\n{}\n", Vec::from_iter(frequencies(rows).map(row)).join("\n")).into_bytes())
}

fn notch_list(rows: usize) -> Result<Vec<u8>> {
    lines("", rows, |f| format!("{:09.4}, {:09.4}, Line", f + 1e-3, f + 2e-3))
}

fn stochastic_m(rows: usize) -> Result<Vec<u8>> {
    let centres = Vec::from_iter(frequencies(rows).map(|f| format!("{f:09.4}"))).join(",");
    Ok(format!("deltaF 0.001\nfreqsToRemove {centres}\nnBinsToRemove {}", vec!["1"; rows].join(","))
        .into_bytes())
}

/// The ends of a segment that stands for this frequency.
fn ends(frequency_hz: f64, separator: &str) -> String {
    let start = 1.2e9 + 12_800.0 * frequency_hz;
    format!("{start}{separator}{}", start + 50.0)
}

fn json_segments(rows: usize) -> Result<Vec<u8>> {
    let segments =
        Vec::from_iter(frequencies(rows).map(|f| format!("{{\"start\": {}}}", ends(f, ", \"stop\": "))));
    Ok(format!("{{\"results\": [{}]}}", segments.join(",\n")).into_bytes())
}

fn xml_segments(rows: usize) -> Result<Vec<u8>> {
    let head = r#"<LIGO_LW><Table Name="segment:table"><Column Name="start_time"/><Column Name="end_time"/><Stream>"#;
    Ok([lines(head, rows, |f| ends(f, ",") + ",")?, b"</Stream></Table></LIGO_LW>".to_vec()].concat())
}

fn pygwb_arrays(rows: usize) -> [(&'static str, Vec<f64>); 3] {
    [
        ("frequencies", frequencies(rows).collect()),
        ("point_estimate_spectrum", vec![1e-6; rows]),
        ("sigma_spectrum", vec![2e-6; rows]),
    ]
}

fn npz(rows: usize) -> Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows},), }}\n");
    for (name, values) in pygwb_arrays(rows) {
        archive.start_file(format!("{name}.npy"), SimpleFileOptions::default())?;
        archive.write_all(&[b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes()].concat())?;
        archive.write_all(&Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes())))?;
    }
    Ok(archive.finish()?.into_inner())
}

fn hdf5(rows: usize) -> Result<Vec<u8>> {
    let mut file = FileBuilder::new();
    for (name, values) in pygwb_arrays(rows) {
        file.create_dataset(name).with_f64_data(&values);
    }
    Ok(file.finish()?)
}

fn made_up_strain(samples: usize) -> Vec<f64> {
    (0..samples).map(|sample| 1e-21 * (sample as f64).sin()).collect()
}

/// At 16 Hz. The first channel is strain.
fn frames(count: usize, channels: usize, samples: usize) -> Result<Vec<u8>> {
    let channel = |number| {
        let name = if number == 0 { "H1:STRAIN".into() } else { format!("H1:OTHER-{number:06}") };
        let channel = frame_writer::Channel::new(&name, 16.0, &made_up_strain(samples));
        frame_writer::Channel { compression: u16::from(number == 0), ..channel }
    };
    let frame =
        |number| (1_240_000_000 + (number * samples / 16) as u32, (0..channels).map(channel).collect());
    Ok(frame_writer::Writer::default().file(&Vec::from_iter((0..count).map(frame))))
}

fn text_strain(rows: usize) -> Result<Vec<u8>> {
    let header = format!(
        "# strain for SIMULATED for H1\n# 16 samples per second\n# starting GPS 1240000000 duration {}",
        rows / 16
    );
    lines(&header, rows, |f| format!("{:.16e}", 1e-21 * f.sin()))
}

/// A table of pixel numbers and values, whose pixels are those of nside 4096.
fn listed_map(rows: usize, ordering: &str) -> Result<Vec<u8>> {
    let blank = SkyMap::from_fn(Nside::new(1)?, |_| 0.0);
    let mut file =
        MapTable::new().column("PIXEL", "", &blank).column("PROBDENSITY", "", &blank).to_bytes()?;
    for card in [
        format!("NAXIS2  = {rows}"),
        format!("ORDERING= '{ordering}'"),
        "NSIDE   = 4096".into(),
        "INDXSCHM= 'EXPLICIT'".into(),
    ] {
        let old = file.chunks_mut(80).filter(|old| old.starts_with(&card.as_bytes()[..9]));
        old.for_each(|old| old.copy_from_slice(format!("{card:80}").as_bytes()));
    }
    file.truncate(file.len() - 2880);
    let first = if ordering == "NUNIQ" { 4 << 24 } else { 0 };
    file.extend((0..rows).flat_map(|row| [(first + 1000 * row) as f64, 1.0]).flat_map(f64::to_be_bytes));
    Ok(file)
}

fn table<T>(file: &Vec<u8>, read: fn(&str) -> skyhum::Result<T>) -> Result<()> {
    black_box(read(&text::read(file)?)?);
    Ok(())
}

fn pygwb(file: &Vec<u8>) -> Result<()> {
    black_box(SpectrumInput::read(PYGWB_NAME, file)?);
    Ok(())
}

fn strain(file: &Vec<u8>) -> Result<()> {
    let mut tree = MemoryTree::default();
    tree.insert("strain", Arc::new(file.to_owned()));
    let about = describe_in_full(&tree, "strain".as_ref(), Progress::NONE)?;
    ensure!(about.to_string().contains("H1 at 16 Hz"), "{about}");
    Ok(())
}

fn sky_map(file: &Vec<u8>) -> Result<()> {
    black_box(read_sky_map(file, None)?);
    Ok(())
}

/// The list goes into the job, and with it into the link and each FITS header.
fn notched_simulation(file: &Vec<u8>) -> Result<()> {
    let mut job = Job::default();
    (job.simulation, job.alphas, job.nside) = (Some(Simulation::new("O3:HL")), vec![0.0], Nside::new(1)?);
    (job.f_max, job.notch) = (Some(30.0), NotchChoice::Intervals(read_notches(&text::read(file)?)?));
    let report = job.run(&[], Progress::NONE)?;
    black_box((report.summary_json()?, report.fits_files().collect::<skyhum::Result<Vec<_>>>()?));
    Ok(())
}
