//! Samples come back as they were written, from any place and without being read over and over.

use proptest::prelude::*;

use super::*;
use crate::formats::inputs::samples::sample;
use crate::formats::strain::RecentFiles;
use crate::formats::strain::testing::{Counted, assert_ranges_are, read_all};
use crate::testing::seeded_cases;

/// What `write_samples` in tests/strain/frame_files.py gave the libraries.
fn sample_values(scale: f64) -> Vec<f64> {
    (0..128)
        .map(|index| scale * f64::from(if index / 32 == 1 { 7 } else { index * index % 41 - 20 }))
        .collect()
}

#[test]
fn the_frames_of_lalsuite_and_of_gwframe_read_back_equal() {
    for name in ["frames_lalframe.gwf", "frames_gwframe_suppressed.gwf", "frames_gwframe_differences.gwf"] {
        let file = sample(name);
        for (channel, scale) in
            [(STRAIN, 1e-21), ("H1:float32", 0.25), ("H1:int16", 1.0), ("H1:int32", 1.0), ("H1:int64", 1.0)]
        {
            let strain = describe(&file, &[channel]).unwrap();
            let [series] = &strain.taken[..] else { panic!("{name} has a hole") };
            assert_eq!((series.info.start_gps, series.info.rate_hz), (START.into(), 64));
            assert_eq!(read_all(series, &file).unwrap(), sample_values(scale), "{channel} of {name}");
            assert_eq!(strain.simulated, name.contains("suppressed"));
        }
    }
}

/// The code and the size of a type, and the value of its bits.
type Type = (u16, usize, fn(u64) -> f64);

const TYPES: [Type; 10] = [
    (0, 1, |bits| (bits as i8).into()),
    (1, 2, |bits| (bits as i16).into()),
    (2, 8, f64::from_bits),
    (3, 4, |bits| f32::from_bits(bits as u32).into()),
    (4, 4, |bits| (bits as i32).into()),
    (5, 8, |bits| bits as i64 as f64),
    (9, 2, |bits| (bits as u16).into()),
    (10, 4, |bits| (bits as u32).into()),
    (11, 8, |bits| bits as f64),
    (12, 1, |bits| (bits as u8).into()),
];

proptest! {
    #![proptest_config(seeded_cases(400))]

    #[test]
    fn any_range_is_right_for_each_type_compression_byte_order_and_kind_of_channel(
        (code, size, value) in prop::sample::select(&TYPES[..]),
        (scheme, is_big_endian) in (0..4_usize, any::<bool>()),
        class in prop::sample::select(&["FrProcData", "FrAdcData", "FrSimData"][..]),
        // Runs of steps of one size, which zero suppression packs into blocks of every width.
        runs in prop::collection::vec((any::<i64>(), 0..=64_u32, 1..30_usize), 1..40),
        frame_s in 1..12_usize,
        shares in prop::collection::vec([0.0..=1.0, 0.0..=1.0], 12),
    ) {
        let suppression = [(2, 5), (4, 8), (8, 10)].iter().find(|each| each.0 == size).map_or(0, |each| each.1);
        let compression = [0, 1, if matches!(code, 2 | 3) { 1 } else { 3 }, suppression][scheme];
        let steps = runs.iter().flat_map(|&(step, shift, count)| vec![step.checked_shr(shift).unwrap_or(0); count]);
        let words: Vec<u64> = steps
            .scan(0_u64, |sum, step| Some(std::mem::replace(sum, sum.wrapping_add_signed(step))))
            .cycle()
            .take(3 * 16 * frame_s)
            .collect();
        let frame = |(number, words): (usize, &[u64])| {
            let channel = Channel { class, number: (code, size), words: words.into(), compression, ..short(STRAIN) };
            (START + (number * frame_s) as u32, vec![channel])
        };
        let frames: Vec<_> = words.chunks(16 * frame_s).enumerate().map(frame).collect();
        let file = Writer { is_big_endian, ..Writer::default() }.file(&frames);
        let expected: Vec<f64> = words.into_iter().map(value).collect();
        assert_ranges_are(&expected, &describe(&file, &[]).unwrap().taken[0], &file, &shares);
    }
}

#[test]
fn a_folds_reads_go_through_a_long_stream_once_and_can_return_to_any_place() {
    let (values, step, margin) = (noise(1 << 21), 1 << 15, 1 << 11);
    let file = Counted::new(file_of(&[(START, vec![Channel::new(STRAIN, 4096.0, &values)])]));
    let strain = describe_strain(&(file.clone() as Arc<dyn ReadAt>), Path::new("file"), &[]).unwrap();
    assert!(file.passes() < 0.01);

    let (recent, mut found) = (RecentFiles::default(), Vec::new());
    let open = || strain.taken[0].samples.open(file.clone(), &recent).unwrap();
    let mut check = |read: &crate::data::fold::StrainReader, start: usize| {
        let range = start.saturating_sub(margin)..values.len().min(start + step + margin);
        read(range.start as u64..range.end as u64, &mut found).unwrap();
        assert!(found == values[range]);
    };
    let first = open();
    (0..values.len()).step_by(step).for_each(|start| check(&*first, start));
    // Once for the checksum, and once for the samples.
    assert!((2.0..2.01).contains(&file.passes()));

    // Each return costs one read of a megabyte, or at most two, of the 16.
    check(&*first, values.len() / 2);
    assert!(file.passes() < 0.13);
    drop(first);
    for start in [values.len() - 2 * step, 0] {
        check(&*open(), start);
        assert!(file.passes() < 0.13);
    }
}
