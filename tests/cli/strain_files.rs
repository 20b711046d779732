//! Frame files and text in `skyhum fold` and `skyhum inspect`. Other programs' frames are in `tests/strain`.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, shared, words};

const SIMULATED_FRAMES: &[u8] = include_bytes!("../samples/frames_gwframe_suppressed.gwf");

fn inspected(sandbox: &Sandbox, file: &str) -> Value {
    serde_json::from_str(&sandbox.succeeds(&["inspect", "--json", file])).unwrap()
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn gwoscs_frames_fold_to_the_same_bits_as_its_hdf5_files() {
    let sandbox = Sandbox::new();
    let [frames, hdf5] = ["frames", "strain"].map(|form| {
        let printed =
            sandbox.succeeds(&["fold", &shared(&format!("data/{form}")), "--segment", "2", "--out", form]);
        assert!(!printed.contains("left out") && !printed.contains("SIMULATED"), "{printed}");
        sandbox.read(&format!("{form}/H1L1_compressed.hdf5"))
    });
    assert!(frames == hdf5);

    let mut bytes = std::fs::read(shared("data/frames/H-H1_LOSC_4_V2-1126259446-32.gwf")).unwrap();
    let livingston = shared("data/strain/L-L1_LOSC_4_V2-1126259446-32.hdf5");
    sandbox.write("cut.gwf", &bytes[..500_000]);
    sandbox.fails(&["fold", &livingston, "cut.gwf"], 1, "cut.gwf: the frame file is truncated");
    // The damage is in the last second, which this fold does not read.
    bytes[1_020_000] ^= 1;
    sandbox.write("damaged.gwf", bytes);
    let early = words("damaged.gwf --segment 1 --end 1126259455");
    sandbox.fails(
        &[&["fold", &livingston], &early[..]].concat(),
        1,
        "damaged.gwf: the frame file is damaged",
    );
}

#[test]
fn a_frame_file_is_described_with_its_masks_and_its_other_channels() {
    let sandbox = Sandbox::new();
    sandbox.write("frames", SIMULATED_FRAMES);
    let about = inspected(&sandbox, "frames");
    let series = json!({
        "channel": "H1:SIMULATED_STRAIN", "detector": "H1", "start_gps": 1.24e9, "rate_hz": 64, "samples": 128, "bad_s": 1.0
    });
    assert_eq!(
        (&about["kind"], &about["series"], &about["simulated"]),
        (&json!("gwf"), &json!([series]), &json!(true))
    );
    assert_eq!(about["other_channels"], json!(["H1:float32", "H1:int16", "H1:int32", "H1:int64"]));
    sandbox.fails(
        &words("fold frames --channel H1:int16 --channel H1:int32"),
        1,
        "could be the strain of H1",
    );
    sandbox.fails(&words("fold frames --channel H1:int8"), 1, "none of the channels");
    sandbox.fails(&words("map frames"), 1, "fold it first");
}

#[test]
fn a_folder_of_text_is_folded_without_the_tables_in_it() {
    let sandbox = Sandbox::new();
    for (detector, seed) in [("H1", 1), ("L1", 2)] {
        let mut text = format!(
            "# Gravitational wave strain for SIMULATED for {detector}\n# This file has 256 samples per second\n\
             # starting GPS 1240000000 duration 64\n"
        );
        let mut noise = blake3::Hasher::new().update(&[seed]).finalize_xof();
        for _ in 0..256 * 64 {
            let mut sample = [0; 2];
            noise.fill(&mut sample);
            text += &format!("{}e-25\n", i16::from_le_bytes(sample));
        }
        sandbox.write(&format!("strain/{detector}.txt"), text);
    }
    sandbox.write("strain/segments.csv", "# strain of H1 and L1\ngps,sigma\n1240000000,1e-3\n");
    sandbox.write("strain/lines.txt", "59.9, 60.1\n");
    sandbox.write("strain/H1_bare.txt", "1e-21\n2e-21\n");
    let printed = sandbox.succeeds(&words("fold strain --segment 2 --simulated --out folded"));
    assert!(printed.contains("H1L1"), "{printed}");
    assert_eq!(inspected(&sandbox, "strain/L1.txt")["series"][0]["samples"], 256 * 64);
    sandbox.fails(&words("fold strain/H1_bare.txt strain/L1.txt"), 1, "without GWOSC's header");
    sandbox.write("strain/H-H1_GWOSC_4KHZ_R1-1240000064-32.txt.gz", "");
    sandbox.fails(&words("fold strain"), 1, "this is an empty file");
}
