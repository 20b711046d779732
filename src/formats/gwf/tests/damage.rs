//! A damaged file gives an error, and never other numbers.

use super::super::check_whole_file;
use super::*;
use crate::data::fold::StrainInfo;
use crate::formats::inputs::samples::{corruptions, sample};
use crate::formats::strain::testing::{read, read_all};

fn everything(file: &[u8]) -> Result<Vec<(StrainInfo, Vec<f64>)>> {
    describe(file, &[])?
        .taken
        .iter()
        .map(|series| Ok((series.info.clone(), read_all(series, file)?)))
        .collect()
}

/// Two frames, whose vectors are too long to be checked before they are read.
fn long_vectors(writer: Writer) -> Vec<u8> {
    let channel = Channel { compression: 0, ..Channel::new(STRAIN, 520.0, &noise(520)) };
    writer.file(&[(START, vec![channel.clone()]), (START + 1, vec![channel])])
}

#[test]
fn no_changed_byte_changes_a_sample_or_its_time_unseen() {
    for omits_structure_checksums in [false, true] {
        let whole = long_vectors(Writer { omits_structure_checksums, ..Writer::default() });
        let expected = everything(&whole).unwrap();
        for place in 0..whole.len() {
            let mut file = whole.clone();
            file[place] ^= 1 << (place % 8);
            // A wrong time must show even if no sample is read.
            if let Ok(strain) = describe(&file, &[]) {
                assert!(strain.taken.iter().map(|series| &series.info).eq([&expected[0].0]), "byte {place}");
                assert!(everything(&file).ok().is_none_or(|found| found == expected), "byte {place}");
                assert!(check_whole_file(&(Arc::new(file) as Arc<dyn ReadAt>)).is_err(), "byte {place}");
            }
        }
    }
}

#[test]
fn damage_is_found_before_the_first_sample_of_its_vector_is_given_out() {
    let mut file = long_vectors(Writer::default());
    let near_the_end = file.len() - 200;
    file[near_the_end] ^= 1;
    let series = &describe(&file, &[]).unwrap().taken[0];
    assert!(read(series, &file, 0..520).is_ok());
    assert!(read(series, &file, 520..521).unwrap_err().to_string().contains("do not match their checksum"));
}

#[test]
fn a_file_that_is_cut_joined_or_of_another_version_is_refused_as_that() {
    let whole = sample("frames_lalframe.gwf");
    let message = |file: &[u8]| everything(file).unwrap_err().to_string();
    for len in 5..whole.len() {
        assert!(message(&whole[..len]).contains("truncated"), "{len}: {}", message(&whole[..len]));
    }
    assert!(message(&whole.repeat(2)).contains("if several were joined"));
    for version in [4, 6, 9] {
        let other = [&whole[..5], &[version], &whole[6..]].concat();
        assert!(message(&other).contains(&format!("version {version} of the frame format")));
    }
}

#[test]
fn other_programs_files_give_their_strain_or_an_error_when_corrupted() {
    for name in ["frames_lalframe.gwf", "frames_gwframe_suppressed.gwf"] {
        let whole = sample(name);
        let expected = everything(&whole).unwrap();
        assert!(
            corruptions(&whole, 1000)
                .filter_map(|file| everything(&file).ok())
                .all(|found| found == expected)
        );
    }
}

#[test]
fn a_file_without_checksums_gets_a_note_and_never_a_panic() {
    let writer = Writer { omits_structure_checksums: true, omits_file_checksum: true, ..Writer::default() };
    for compression in [0, 1, 10] {
        let whole = writer.file(&[(START, vec![Channel { compression, ..short(STRAIN) }])]);
        assert!(describe(&whole, &[]).unwrap().notes.first().unwrap().contains("no checksums"));
        let refused = corruptions(&whole, 2000).filter(|file| everything(file).is_err()).count();
        assert!((500..2000).contains(&refused), "{refused}");
    }
}
