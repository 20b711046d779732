//! Looking into each kind of file.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;

use super::data_set::in_file;
use super::framesets::read_sections;
use super::search::open_lone_file;
use super::{DataSet, Description, FileColumn, FileKind, FileTree, file_kind, find_data_sets, hash_file};
use crate::data::{Digest, FrequencyGrid};
use crate::error::ensure_data;
use crate::formats::{ReadAt, table, text};
use crate::{Progress, Result};

/// Says what a file or a folder is and holds. Of HDF5 and frame files it reads only the structure and the times.
///
/// A file that skyhum has no use for is described as such. A broken file of a kind that it knows is an error.
/// `path` may end in `#COLUMN`.
pub fn describe(tree: &dyn FileTree, path: &Path) -> Result<Description> {
    described(tree, path, None)
}

/// Like [`describe`], but also reads the whole of a folded file for its hash, and of strain for its bad samples.
#[doc(hidden)]
pub fn describe_in_full(tree: &dyn FileTree, path: &Path, progress: Progress) -> Result<Description> {
    described(tree, path, Some(progress))
}

/// With a `full_read`, which is told how far it has come.
fn described(tree: &dyn FileTree, path: &Path, full_read: Option<Progress>) -> Result<Description> {
    let file = path.display().to_string();
    if tree.is_folder(path) {
        let mut about = Description::new(file, None);
        list_data_sets(&mut about, &find_data_sets(tree, &[path])?);
        return Ok(about);
    }
    let chosen = FileColumn::find(tree, path);
    let look = || {
        let source = tree.open(&chosen.path)?;
        let (kind, bytes) = (file_kind(&source)?, source.size()?);
        let mut about = Description::new(file, Some(kind));
        about.add("size", format!("{bytes} bytes"), json!({ "bytes": bytes }));
        look_into(&mut about, kind, (tree, &chosen), Arc::clone(&source), full_read)?;
        if let (FileKind::Folded, Some(progress)) = (kind, full_read) {
            about.add_hash(hash_file(source, progress)?);
        }
        Ok(about)
    };
    look().map_err(in_file(&chosen.path))
}

fn look_into(
    about: &mut Description,
    kind: FileKind,
    (tree, FileColumn { path, column }): (&dyn FileTree, &FileColumn),
    source: Arc<dyn ReadAt>,
    #[cfg_attr(not(feature = "hdf5"), expect(unused_variables))] full_read: Option<Progress>,
) -> Result<()> {
    let column = column.as_deref();
    ensure_data!(
        column.is_none() || matches!(kind, FileKind::Text | FileKind::Fits),
        "this is {kind}, which has no columns to choose from"
    );
    match kind {
        FileKind::Digest => data_set(about, &open_lone_file(tree, path)?),
        FileKind::Framesets => framesets(about, tree, path)?,
        FileKind::Text => match table::describe(&text::read(&*source)?, column, &mut about.notes) {
            Ok(summary) => about.add("holds", &summary, &summary),
            Err(error) if column.is_some() => return Err(error),
            Err(error) => about.notes.push(format!("skyhum cannot read it as a table: {error}")),
        },
        FileKind::Parameters => about.notes.push(
            "skyhum takes its settings from flags or a job file; a framesets.ini is what describes folded data".into(),
        ),
        #[cfg(feature = "hdf5")]
        FileKind::Folded => folded(about, tree, path, source)?,
        #[cfg(feature = "hdf5")]
        FileKind::Strain | FileKind::Gwf => super::strain::look_into(about, kind, path, &source, full_read)?,
        #[cfg(feature = "hdf5")]
        FileKind::Pygwb => pygwb(about, tree, path, &source)?,
        #[cfg(feature = "hdf5")]
        FileKind::Hdf5 | FileKind::Npz => {
            let names = crate::formats::pygwb::array_names(&source)?;
            let listed = if names.is_empty() { "none".into() } else { names.join(", ") };
            about.add(if kind == FileKind::Npz { "arrays" } else { "datasets at the root" }, listed, json!({ "datasets": names }));
        }
        #[cfg(feature = "fits")]
        FileKind::Fits => sky_map(about, &*source, column)?,
        _ => {}
    }
    Ok(())
}

fn data_set(about: &mut Description, set: &DataSet) {
    let DataSet { name, settings, simulated, run, description, gps_times, .. } = set;
    about.add("name", name, json!({ "name": name }));
    about.add("simulated", yes_or_no(*simulated), json!({ "simulated": simulated }));
    if set.null_run {
        about.add("null run", "yes, a NULL RUN of time-shifted strain", json!({ "null_run": true }));
    }
    if let Some(description) = description {
        about.add("description", description, json!({ "description": description }));
    }
    about.add("pair", settings.pair, json!({ "pair": settings.pair }));
    segments(about, gps_times);
    if let Some(run) = run.filter(|_| !simulated) {
        about.add("dated in", run, json!({ "run": run }));
    }
    let FrequencyGrid { first_hz, step_hz, bins } = settings.grid;
    let [f_min, f_max] =
        set.stored_digest().map_or([first_hz, settings.grid.last_hz()], |digest| digest.range_hz());
    let bins = set.stored_digest().map_or(bins, |digest| digest.bins().len());
    about.add(
        "frequencies",
        format!("{bins}, from {f_min} to {f_max} Hz in steps of {step_hz} Hz"),
        json!({ "frequencies": bins, "f_min": f_min, "f_max": f_max, "delta_f": step_hz }),
    );
    about.add(
        "settings",
        format!("segDuration {}, winFactor {}, bias {}", settings.stride_s, settings.window_factor, settings.bias),
        json!({ "stride_s": settings.stride_s, "window_factor": settings.window_factor, "bias": settings.bias }),
    );
    if let Some(stored) = set.stored_digest() {
        digest(about, stored);
    }
    about.notes.extend_from_slice(&set.notes);
}

fn segments(about: &mut Description, gps_times: &[f64]) {
    let [first, last] = [f64::min, f64::max].map(|pick| gps_times.iter().copied().fold(f64::NAN, pick));
    about.add(
        "segments",
        format!("{}, from GPS {first:.0} to {last:.0}", gps_times.len()),
        json!({ "segments": gps_times.len(), "gps_first": first, "gps_last": last }),
    );
}

fn digest(about: &mut Description, digest: &Digest) {
    let removed = digest.notches.removed_bins(&digest.settings.grid);
    let notched = removed[digest.bins()].iter().filter(|&&gone| gone).count();
    about.add("notched", format!("{notched} frequencies"), json!({ "notched_frequencies": notched }));
    let (panels, tolerance) = (digest.panels.len(), digest.tolerance);
    about.add(
        "panels",
        format!("{panels}, to a tolerance of {tolerance:e}"),
        json!({ "panels": panels, "tolerance": tolerance }),
    );
    let lines = digest.coherent_lines();
    if !lines.intervals().is_empty() {
        about.add("lines", format!("{} frequencies", digest.lines.len()), json!({ "lines_hz": lines }));
    }
    about.notes.extend(digest.warnings().iter().map(|warning| super::printable(warning)));
    let source = digest.origin.blake3;
    about.add("made from", format!("the folded file with BLAKE3 {source}"), json!({ "blake3": source }));
}

#[cfg(feature = "hdf5")]
fn folded(about: &mut Description, tree: &dyn FileTree, path: &Path, source: Arc<dyn ReadAt>) -> Result<()> {
    let file = crate::formats::hdf5::FoldedFile::open(source)?;
    match open_lone_file(tree, path) {
        Ok(set) => data_set(about, &set),
        // The arrays are sound, so only their settings are wanting.
        Err(error) => {
            segments(about, &file.gps_times);
            about.add("frequencies", file.bins, json!({ "frequencies": file.bins }));
            about.notes.push(error.to_string());
        }
    }
    about.add("stored as", file.storage(), json!({ "storage": file.storage() }));
    Ok(())
}

/// A file that lacks only what a person can add is no error.
#[cfg(feature = "hdf5")]
fn pygwb(about: &mut Description, tree: &dyn FileTree, path: &Path, source: &Arc<dyn ReadAt>) -> Result<()> {
    use crate::formats::pygwb::{PygwbSettings, array_names, estimate_beside, read_spectrum};

    let names = array_names(source)?;
    about.add("arrays", names.join(", "), json!({ "datasets": names }));
    let main = estimate_beside(tree, path).unwrap_or_else(|| path.into());
    match read_spectrum(tree, &main, &PygwbSettings::default(), &mut about.notes) {
        Ok((spectrum, settings)) => {
            let summary = table::TableSummary::of_isotropic(&spectrum);
            about.add("holds", &summary, &summary);
            about.add_values(json!({ "pygwb": settings }));
        }
        Err(error) => about.notes.push(error.to_string()),
    }
    Ok(())
}

fn framesets(about: &mut Description, tree: &dyn FileTree, ini: &Path) -> Result<()> {
    let (mut sets, mut left_out) = (Vec::new(), Vec::new());
    for section in read_sections(tree, ini)? {
        match section.frameset.process.then(|| section.open(tree)) {
            Some(Ok(set)) => sets.push(set),
            Some(Err(error)) => about.notes.push(error.to_string()),
            None => left_out.push(section.frameset.name),
        }
    }
    list_data_sets(about, &sets);
    if !left_out.is_empty() {
        about.add("left out", left_out.join(", "), json!({ "left_out": left_out }));
    }
    Ok(())
}

fn list_data_sets(about: &mut Description, sets: &[DataSet]) {
    let describe_one = |set: &DataSet| {
        let kind = if set.stored_digest().is_some() { FileKind::Digest } else { FileKind::Folded };
        let mut one = Description::new(set.path.display().to_string(), Some(kind));
        data_set(&mut one, set);
        one
    };
    about.add(
        "data sets",
        sets.len(),
        json!({ "data_sets": sets.iter().map(describe_one).collect::<Vec<_>>() }),
    );
    for set in sets {
        let label = if set.simulated { "simulated " } else { "" };
        let label = format!("{label}{}", if set.null_run { "NULL RUN of " } else { "" });
        let (pair, segments, path) = (set.settings.pair, set.gps_times.len(), set.path.display());
        about.add(&set.name, format!("{label}{pair}, {segments} segments, in {path}"), ());
        about.notes.extend(set.notes.iter().map(|note| format!("{}: {note}", set.name)));
    }
}

#[cfg(feature = "fits")]
fn sky_map(about: &mut Description, source: &dyn ReadAt, column: Option<&str>) -> Result<()> {
    let found = crate::formats::fits::read_sky_map(source, column)?;
    let nside = found.file_nside;
    let grid = if found.multi_order {
        format!("multi-order, up to nside {nside}")
    } else {
        format!("nside {nside}, {:?} order", found.order)
    };
    about.add("HEALPix", grid, json!({ "nside": nside }));
    if let Some(frame) = found.frame {
        about.add("frame", format!("{frame:?}"), ());
    }
    about.add("columns", found.columns.join(", "), &found);
    let (pixel, peak) = found.map.peak();
    let unit = found.unit.as_deref().map_or_else(String::new, |unit| format!(" {unit}"));
    about.add(
        "largest",
        format!(
            "{} is {peak:.4e}{unit} in pixel {pixel} (nside {}, RING, equatorial)",
            found.column,
            found.map.nside()
        ),
        (),
    );
    if found.simulated || found.job.is_some() {
        about.add("simulated", yes_or_no(found.simulated), ());
    }
    about.notes.extend(found.warnings());
    Ok(())
}

/// Only skyhum marks simulated data, so a file without the mark may be anything.
fn yes_or_no(simulated: bool) -> &'static str {
    if simulated { "yes" } else { "not marked so" }
}
