//! Folded files, written and read back, whole and damaged.

use std::sync::Arc;

use super::*;
use crate::data::{FoldedData, Tile};
use crate::formats::inputs::samples::{corruptions, folded_arrays, folded_file, sample};
use crate::{Progress, Result};

fn read_whole(bytes: Vec<u8>) -> Result<Tile> {
    let file = FoldedFile::open(Arc::new(bytes))?;
    let (segments, bins) = (file.gps_times.len(), file.bins);
    let settings = file.stored_settings.unwrap_or(folded_arrays().settings);
    let mut tile = Tile::default();
    file.with_settings(settings)?.read_tile(0..segments, 0..bins, &mut tile)?;
    Ok(tile)
}

#[test]
fn a_written_file_gives_back_its_values_settings_and_labels() {
    let data = folded_arrays();
    let labels = FoldedLabels {
        simulated: true,
        time_shift_s: 0.0,
        description: "Ω = 0",
        extra_arrays: &[("spans", &[1.0, 2.5])],
    };
    let mut bytes = Vec::new();
    write_folded(&data, labels, &mut bytes, Progress::NONE).unwrap();

    let file = FoldedFile::open(Arc::new(bytes)).unwrap();
    assert_eq!(file.stored_settings, Some(data.settings));
    assert_eq!((file.simulated, file.description.as_deref()), (true, Some("Ω = 0")));
    assert_eq!(file.gps_times, data.gps_times);
    assert_eq!(file.file.array("spans").unwrap().read_all(2).unwrap(), [1.0, 2.5]);
    let reader = file.with_settings(data.settings).unwrap();
    let (mut found, mut expected) = (Tile::default(), Tile::default());
    for (segments, bins) in [(0..5, 0..41), (1..4, 7..30), (2..5, 0..41)] {
        reader.read_tile(segments.clone(), bins.clone(), &mut found).unwrap();
        data.read_tile(segments, bins, &mut expected).unwrap();
        assert_eq!(found, expected);
    }
}

#[test]
fn the_frozen_samples_still_open() {
    for name in ["folded_v1.hdf5", "folded_h5py.hdf5"] {
        assert_eq!(read_whole(sample(name)).unwrap(), folded_arrays().values, "{name}");
    }
    let file = FoldedFile::open(Arc::new(sample("folded_v1.hdf5"))).unwrap();
    assert_eq!((file.stored_settings, file.simulated), (Some(folded_arrays().settings), true));
}

#[test]
fn a_file_cut_anywhere_is_called_truncated() {
    for whole in [folded_file(&folded_arrays()), sample("folded_h5py.hdf5")] {
        for len in (9..whole.len()).step_by(37) {
            let message = read_whole(whole[..len].to_vec()).unwrap_err().to_string();
            assert!(message.contains("truncated"), "{len} bytes: {message}");
        }
    }
}

#[test]
fn only_a_segment_without_weight_may_lack_a_time() {
    let mut data = folded_arrays();
    data.gps_times[2] = f64::NAN;
    let message = read_whole(folded_file(&data)).unwrap_err().to_string();
    assert!(message.contains("NaN at segment 2"), "{message}");

    data.values.sigma_sq_inv[2 * 41..3 * 41].fill(0.0);
    let file = FoldedFile::open(Arc::new(folded_file(&data))).unwrap();
    assert!(file.gps_times.iter().all(|time| time.is_finite()));
}

/// WebAssembly cannot catch a panic, so the library must not even start one.
#[test]
fn corrupt_files_give_errors_and_no_panic() {
    for whole in [folded_file(&folded_arrays()), sample("folded_h5py.hdf5")] {
        let errors: Vec<_> = corruptions(&whole, 3000).filter_map(|bytes| read_whole(bytes).err()).collect();
        assert!(errors.len() > 300);
        assert!(errors.iter().all(|error| !error.to_string().contains("makes no sense")));
    }
}
