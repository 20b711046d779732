//! The rules by which inputs become data sets.

use std::path::Path;
use std::sync::Arc;

use super::*;
use crate::data::{ContentHash, DigestPlan, Notches};
use crate::formats::ReadAt;
use crate::formats::inputs::samples::{folded_arrays, sample};
use crate::{Progress, Result};

fn tree(files: &[(&str, Vec<u8>)]) -> MemoryTree {
    let mut tree = MemoryTree::default();
    for (path, bytes) in files {
        tree.insert(path, Arc::new(bytes.clone()));
    }
    tree
}

/// A file with no attributes, like those of the release.
fn bare() -> Vec<u8> {
    sample("folded_h5py.hdf5")
}

fn ini(edits: &[(&str, &str)]) -> Vec<u8> {
    let text = String::from_utf8(sample("framesets_v1.ini")).unwrap();
    edits.iter().fold(text, |text, (from, to)| text.replace(from, to)).into()
}

fn find(files: &[(&str, Vec<u8>)], inputs: &[&str]) -> Result<Vec<DataSet>> {
    find_data_sets(&tree(files), inputs)
}

fn only(files: &[(&str, Vec<u8>)], inputs: &[&str]) -> DataSet {
    let [set] = find(files, inputs).unwrap().try_into().unwrap();
    set
}

#[test]
fn a_folder_its_ini_and_its_file_are_one_data_set() {
    let files = [("run/framesets.ini", ini(&[])), ("run/HL/H1L1_compressed.hdf5", bare())];
    for inputs in [&["run"][..], &[files[0].0], &[files[1].0], &["run/HL"], &[files[1].0, files[0].0]] {
        let set = only(&files, inputs);
        assert_eq!((set.name.as_str(), set.settings, set.simulated), ("HL", folded_arrays().settings, true));
        assert_eq!((set.path.to_str().unwrap(), set.run), (files[1].0, Some(ObservingRun::O3)));
        assert!(set.notes.is_empty(), "{:?}", set.notes);
    }
}

#[test]
fn a_stale_path_is_followed_from_its_longest_end() {
    for (stale, actual) in [
        ("HL", "H1L1_compressed.hdf5"),
        ("/home/ann/O3/HL/", "O3/HL/H1L1_compressed.hdf5"),
        ("C:\\data\\mine.hdf5", "mine.hdf5"),
    ] {
        let ini = ini(&[("path: HL", &format!("path: {stale}"))]);
        let set = only(&[("framesets.ini", ini), ("H1L1_compressed.hdf5", bare()), (actual, bare())], &[""]);
        assert_eq!(set.path, Path::new(actual));
        assert!(set.notes[0].contains("stale"));
    }
    let files = [("framesets.ini", ini(&[("path: HL", "path: O1.hdf5")])), ("H1L1_compressed.hdf5", bare())];
    assert!(find(&files, &[""]).unwrap_err().to_string().contains("no file \"O1.hdf5\""));
}

#[test]
fn a_section_that_is_switched_off_keeps_its_dropped_file_out() {
    let off = ini(&[("[HL]", "[HV]"), ("HL", "HV"), ("L1", "V1"), ("process: True", "process: False")]);
    let files = [
        ("framesets.ini", [ini(&[]), off].concat()),
        ("H1L1_compressed.hdf5", bare()),
        ("H1V1_compressed.hdf5", bare()),
    ];
    assert_eq!(only(&files, &files.each_ref().map(|file| file.0)).name, "HL");
}

#[test]
fn a_folder_without_an_ini_gives_its_data_files_under_unique_names() {
    let files = [
        ("HL.hdf5", sample("folded_v1.hdf5")),
        ("z.dat", sample("digest_v1.skyhum")),
        ("notes.txt", b"hello".to_vec()),
        ("._HL.hdf5", vec![0; 9]),
    ];
    let sets = find(&files, &["."]).unwrap();
    assert_eq!(sets.iter().map(|set| set.name.as_str()).collect::<Vec<_>>(), ["HL", "HL_2"]);
    assert!(sets.iter().all(|set| set.simulated));
    // The digest was made from that very file.
    let hashes = [ContentHash::of(&files[0].1), sets[1].stored_digest().unwrap().origin.blake3];
    let hashed = sets.iter().zip(hashes);
    assert!(check_distinct(hashed).unwrap_err().to_string().contains("count twice"));
}

#[test]
fn each_mistake_is_named() {
    let files = [
        ("bare.hdf5", bare()),
        ("IGWN-FoldedData-v1-O3_H1V1_compressed.hdf5", bare()),
        ("own.hdf5", sample("folded_v1.hdf5")),
        ("a.skyhum", sample("digest_v1.skyhum")),
        ("b.skyhum", sample("digest_v1.skyhum")),
        ("x.gwf", b"IGWD\0\x08".to_vec()),
        ("pair.ini", ini(&[("path: HL", "path: own.hdf5"), ("L1", "V1")])),
        ("off.ini", ini(&[("process: True", "process: 0")])),
        ("empty/readme.txt", b"1".to_vec()),
        ("failed/O3.hdf5", b"<html>".to_vec()),
    ];
    for (inputs, expected) in [
        (&["bare.hdf5"][..], "bare.hdf5: it does not say which detectors"),
        (&[files[1].0], "41 frequencies and not 54593"),
        (&["own.hdf5", "./own.hdf5"], "count twice"),
        (&["a.skyhum", "b.skyhum"], "count twice"),
        (&["x.gwf"], "fold it first"),
        (&["pair.ini"], "pair.ini: section [HL]: the pair is H1V1, but own.hdf5 holds H1L1"),
        (&["off.ini"], "every section has `process: False`"),
        (&["empty"], "empty: this folder has no framesets.ini"),
        (&["failed"], "O3.hdf5: expected folded data or a digest, but this is text"),
        (&["missing"], "missing: there is no such file"),
    ] {
        let message = find(&files, inputs).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn digesting_hashes_the_file_and_a_digest_keeps_its_notches() {
    let files = tree(&[("bare", bare()), ("digest", sample("digest_v1.skyhum"))]);
    let open = |path| DataSet::open(&files, Path::new(path), "HL", folded_arrays().settings).unwrap();
    let plan =
        DigestPlan { notches: Notches::new(vec![[30.0, 30.5]]).unwrap(), f_max: 35.0, ..Default::default() };
    assert_eq!(open("bare").digest(&plan, Progress::NONE).unwrap().origin.blake3, ContentHash::of(&bare()));

    let spectrum = |path| open(path).weight_spectrum(&plan, Progress::NONE).unwrap();
    assert!(crate::testing::relative_error(&spectrum("digest"), &spectrum("bare")) < 1e-7);
    let error = open("digest").digest(&DigestPlan::default(), Progress::NONE).unwrap_err();
    assert!(error.to_string().contains("other notches"));
}

#[test]
fn kinds_come_from_the_content() {
    let mut compressed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut compressed, b"SIMPLE  =    T").unwrap();
    for (bytes, expected) in [
        (bare(), FileKind::Folded),
        (sample("digest_v1.skyhum"), FileKind::Digest),
        (ini(&[]), FileKind::Framesets),
        (compressed.finish().unwrap(), FileKind::Fits),
        (b"[20, 21]\n".to_vec(), FileKind::Text),
        (Vec::new(), FileKind::Empty),
        (b"\x89PNG\r\n\x1a\n\0".to_vec(), FileKind::Other),
    ] {
        assert_eq!(file_kind(&(Arc::new(bytes) as Arc<dyn ReadAt>)).unwrap(), expected);
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn real_files_on_the_disk_are_recognised() {
    use crate::testing::shared_file;

    let sets = find_data_sets(&Disk, &[shared_file("reference/network")]).unwrap();
    let found: Vec<_> =
        sets.iter().map(|set| (set.name.as_str(), set.gps_times.len(), set.settings.grid.bins)).collect();
    assert_eq!(found, [("HL", 80, 427), ("HV", 80, 427), ("LV", 80, 427)]);
    let strain = Disk.open(&shared_file("data/strain/H-H1_LOSC_4_V2-1126259446-32.hdf5")).unwrap();
    assert_eq!(file_kind(&strain).unwrap(), FileKind::Strain);
}
