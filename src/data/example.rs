//! The built-in example: the two seconds of LIGO data around GW150914, folded.
//!
//! `example/gw150914.hdf5` is the file `H1L1_compressed.hdf5` that this writes from GWOSC's 32 s files:
//!
//! ```sh
//! skyhum fold H-H1_LOSC_4_V2-1126259446-32.hdf5 L-L1_LOSC_4_V2-1126259446-32.hdf5 \
//!     --segment 2 --start 1126259461.42 --end 1126259463.42 --f-min 32 --f-max 300 --out gw150914
//! ```

use num_complex::Complex64;

use crate::data::{
    ContentHash, Digest, DigestPlan, FoldedArrays, FoldedSettings, FrequencyGrid, Origin, Tile,
};
use crate::detector::{Detector, Pair};
use crate::{Progress, Result};

/// To be shown wherever the example is.
pub(crate) const GW150914_CREDIT: &str = "Strain by the LIGO Scientific and Virgo collaborations, from the Gravitational \
                                   Wave Open Science Center (gwosc.org), CC BY 4.0; folded by skyhum";

const FILE: &[u8] = include_bytes!("example/gw150914.hdf5");
/// The arrays lie one after another from here on, so a build without the HDF5 reader can take them too.
const HEADER_BYTES: usize = 4096;
const SEGMENTS: usize = 2;

/// The digest of GW150914's folded data.
pub(crate) fn gw150914(plan: &DigestPlan) -> Result<Digest> {
    let origin = || {
        Ok(Origin {
            name: "GW150914".into(),
            blake3: ContentHash::of(FILE),
            simulated: false,
            null_run: false,
        })
    };
    Digest::from_folded(&folded()?, plan, origin, Progress::NONE)
}

fn folded() -> Result<FoldedArrays> {
    let settings = FoldedSettings {
        pair: Pair::new(Detector::H1, Detector::L1)?,
        grid: FrequencyGrid::new(32.0, 0.5, 537)?,
        stride_s: 1.0,
        window_factor: 9.0 / 19.0,
        bias: 1.105_583_756_345_177_8,
    };
    let numbers: Vec<f64> =
        FILE[HEADER_BYTES..].as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
    let cells = SEGMENTS * settings.grid.bins;
    let (csd, rest) = numbers.split_at(2 * cells);
    let (sigma_sq_inv, rest) = rest.split_at(cells);
    let csd = csd.as_chunks().0.iter().map(|&[re, im]| Complex64::new(re, im)).collect();
    let values = Tile { csd, sigma_sq_inv: sigma_sq_inv.into() };
    Ok(FoldedArrays { settings, gps_times: rest[..SEGMENTS].into(), values })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::detector::SiderealAngle;
    use crate::mapping::{PowerLaw, dirty_map, fisher_diagonal};
    use crate::sky::{Nside, SkyMap};

    #[test]
    fn the_radiometer_peaks_on_the_ring_of_the_events_delay() {
        let digest = gw150914(&DigestPlan::default()).unwrap();
        let (all, nside) = (0..digest.panels.len(), Nside::new(16).unwrap());
        let shape = |f| PowerLaw::new(2.0 / 3.0, 25.0).shape(f);
        let dirty = dirty_map(&[digest.data(all.clone()).weighted_by(shape)], nside, Progress::NONE).unwrap();
        let fisher =
            fisher_diagonal(&[digest.weights(all).weighted_by(|f| shape(f).powi(2))], nside).unwrap();
        let (pixel, snr) = SkyMap::from_fn(nside, |pixel| dirty[pixel] / fisher[pixel].sqrt()).peak();
        let baseline = digest.settings.pair.at(SiderealAngle::at_gps(1_126_259_462.42));
        let delay_ms = 1e3 * baseline.response(nside.centre(pixel)).delay_s;
        println!("SNR {snr:.2} in pixel {pixel}, at {delay_ms:+.2} ms");
        assert!(snr > 5.0 && (delay_ms - 7.4).abs() < 1.0);
    }

    #[cfg(feature = "hdf5")]
    mod with_hdf5 {
        use std::sync::Arc;

        use super::*;
        use crate::data::FoldedData;
        use crate::data::fold::FoldOptions;
        use crate::formats::inputs::{Disk, MemoryTree};
        use crate::job::fold::{FoldInputs, Folds, SharedTree};
        use crate::testing::{relative_error, shared_file};

        fn fold(tree: SharedTree, path: &std::path::Path, options: &FoldOptions) -> Folds {
            let inputs = FoldInputs::find(&tree, &[path], &[]).unwrap();
            inputs.plan(options).unwrap().run_in_memory(Progress::NONE).unwrap()
        }

        fn assert_is_the_example(folds: &Folds, tolerance: f64) {
            let (found, expected, mut tile) = (&folds.pairs[0], folded().unwrap(), Tile::default());
            assert_eq!((found.settings(), found.gps_times()), (&expected.settings, &expected.gps_times[..]));
            found.read_tile(0..SEGMENTS, 0..expected.settings.grid.bins, &mut tile).unwrap();
            assert!(relative_error(&tile.sigma_sq_inv, &expected.values.sigma_sq_inv) < tolerance);
            let [found, expected] = [&tile, &expected.values].map(|tile| bytemuck::cast_slice(&tile.csd));
            assert!(relative_error(found, expected) < tolerance);
        }

        /// The file is also the frozen sample of a fold's record of its times.
        #[test]
        fn the_file_holds_what_is_read_without_hdf5_and_can_be_added() {
            let mut tree = MemoryTree::default();
            tree.insert("example.hdf5", Arc::new(FILE.to_vec()));
            let folds = fold(Arc::new(tree), "example.hdf5".as_ref(), &FoldOptions::default());
            assert_is_the_example(&folds, 1e-15);
            assert_eq!(folds.pairs[0].usage().segments(), 2);
        }

        #[test]
        #[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
        fn folding_the_strain_remakes_the_example() {
            let options = FoldOptions {
                segment_s: Some(2.0),
                f_min: Some(32.0),
                f_max: Some(300.0),
                start_gps: Some(1_126_259_461.42),
                end_gps: Some(1_126_259_463.42),
                ..FoldOptions::default()
            };
            assert_is_the_example(&fold(Arc::new(Disk), &shared_file("data/strain"), &options), 1e-9);
        }
    }
}
