//! Digests, written and read back, whole and damaged.

use super::*;
use crate::Progress;
use crate::data::{CoherentLine, ContentHash, Digest, DigestPlan, Notches, Origin};
use crate::formats::inputs::samples::{corruptions, folded_arrays, sample};

fn made_up_digest() -> Digest {
    let plan = DigestPlan {
        notches: Notches::new(vec![[30.0, 30.5]]).unwrap(),
        tolerance: 1e-2,
        ..Default::default()
    };
    let blake3 = ContentHash::of(&sample("folded_v1.hdf5"));
    let origin = || Ok(Origin { name: "HL".into(), blake3, simulated: true, null_run: false });
    Digest::from_folded(&folded_arrays(), &plan, origin, Progress::NONE).unwrap()
}

fn bytes_of(digest: &Digest) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_digest(digest, &mut bytes).unwrap();
    bytes
}

#[test]
fn a_digest_is_read_back_exactly() {
    let digest = Digest {
        spans_gps: vec![[1.24e9, 1_240_000_095.95]],
        lines: vec![CoherentLine { bin: 3, sigmas: 7.5 }],
        release_check: Some("it agrees".into()),
        ..made_up_digest()
    };
    assert_eq!(read_digest(&bytes_of(&digest)).unwrap(), digest);
}

#[test]
fn the_frozen_sample_still_means_the_same() {
    let (digest, data) = (read_digest(&sample("digest_v1.skyhum")).unwrap(), folded_arrays());
    assert_eq!((digest.origin(), digest.settings()), (made_up_digest().origin(), &data.settings));
    assert_eq!(digest.notches().intervals(), [[30.0, 30.5]]);
    assert!(digest.panels.iter().any(|panel| panel.data_nodes < panel.bins.len()));
    // Interpolation is exact for a polynomial, so sums of f·W and f·W·C over nodes equal those over bins.
    let panels = 0..digest.panels.len();
    let (weights, products) = (digest.weights(panels.clone()), digest.data(panels));
    for (segment, &gps_time) in data.gps_times.iter().enumerate() {
        assert_eq!(digest.segments[segment].gps_time, gps_time);
        let over_bins = |part: &dyn Fn(usize) -> f64| -> f64 {
            let term = |bin| {
                let index = 41 * segment + bin;
                data.settings.grid.frequency_hz(bin) * data.values.sigma_sq_inv[index] * part(index)
            };
            data.settings.weight_factor() * (0..20).chain(22..41).map(term).sum::<f64>()
        };
        for (values, nodes_hz, expected) in [
            (&weights.real, &weights.frequencies_hz, over_bins(&|_| 1.0)),
            (&products.real, &products.frequencies_hz, over_bins(&|index| data.values.csd[index].re)),
            (
                products.imaginary.as_ref().unwrap(),
                &products.frequencies_hz,
                over_bins(&|index| data.values.csd[index].im),
            ),
        ] {
            let found: f64 = values.row(segment).iter().zip(nodes_hz).map(|(value, f)| value * f).sum();
            assert!((found / expected - 1.0).abs() < 1e-6, "{found:e} for {expected:e}");
        }
    }
}

#[test]
fn a_newer_version_is_refused_as_such() {
    let mut bytes = sample("digest_v1.skyhum");
    bytes[8] = 2;
    assert!(
        read_digest(&bytes).unwrap_err().to_string().contains("version 2, and this skyhum reads up to 1")
    );
}

#[test]
fn a_digest_cut_anywhere_is_called_truncated() {
    let whole = sample("digest_v1.skyhum");
    for len in MAGIC.len()..whole.len() {
        assert!(read_digest(&whole[..len].to_vec()).unwrap_err().to_string().contains("truncated"), "{len}");
    }
}

#[test]
fn every_corruption_is_noticed() {
    let whole = sample("digest_v1.skyhum");
    assert!(corruptions(&whole, 5000).all(|bytes| bytes == whole || read_digest(&bytes).is_err()));
}

#[test]
fn a_forged_checksum_lets_only_usable_digests_through() {
    let forge = |mut bytes: Vec<u8>| {
        let (content, checksum) = bytes.split_last_chunk_mut::<CHECKSUM_BYTES>().unwrap();
        *checksum = blake3::hash(content).into();
        read_digest(&bytes).ok()
    };
    let survivors: Vec<_> = corruptions(&sample("digest_v1.skyhum"), 5000).filter_map(forge).collect();
    assert!(survivors.len() > 100);
    for digest in survivors {
        let panels = 0..digest.panels.len();
        for moments in [digest.weights(panels.clone()), digest.data(panels)] {
            assert!(moments.real.is_all_finite() && moments.frequencies_hz.iter().all(|&f| f > 0.0));
        }
    }
}
