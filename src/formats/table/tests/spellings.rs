//! Random tables in every spelling, each of which is read rightly or refused as ambiguous.

use proptest::prelude::*;

use crate::Result;
use crate::formats::table::*;
use crate::random::{Purpose, Random};
use crate::testing::seeded_cases;

const SEPARATORS: [&str; 5] = [",", ";", "|", "\t", " "];
const BLANKS: [[&str; 2]; 5] = [["", ""], ["", " "], [" ", ""], [" ", " "], ["", "\t"]];

/// How one kind of table is made up and read.
struct Kind {
    /// A row at about this frequency. Numbers far below 1 are written with an exponent.
    row: fn(f64, &mut Random) -> Vec<f64>,
    read: fn(&str) -> Result<Vec<f64>>,
}

const KINDS: [Kind; 5] = [
    Kind {
        row: |f, random| vec![f, f + 1.0 + random.uniform()],
        read: |text| Ok(read_notches(text)?.intervals().as_flattened().to_vec()),
    },
    Kind {
        row: |f, random| vec![f, 1e-23 * (1.0 + 8.0 * random.uniform())],
        read: |text| {
            Ok(read_noise_curve(text)?.psd().points().iter().flat_map(|&[f, psd]| [f, psd.sqrt()]).collect())
        },
    },
    Kind {
        row: |f, random| vec![f, 1e-9 * (1.0 + 8.0 * random.uniform())],
        read: |text| Ok(read_spectrum(text)?.points().as_flattened().to_vec()),
    },
    Kind {
        row: |f, random| vec![f, 1e-6 * random.normal(), 1e-6 * (1.0 + random.uniform())],
        read: |text| {
            Ok(read_isotropic(text)?
                .bins()
                .iter()
                .flat_map(|bin| [bin.frequency_hz, bin.omega, bin.sigma])
                .collect())
        },
    },
    Kind {
        row: |f, random| vec![1.2e9 + 1e3 * f, 1.2e9 + 1e3 * (f + 0.1 + random.uniform())],
        read: |text| Ok(read_segments(text)?.intervals().as_flattened().to_vec()),
    },
];

proptest! {
    #![proptest_config(seeded_cases(40))]

    #[test]
    fn a_table_reads_back_equal_or_is_refused_as_ambiguous(
        seed: u64,
        rows in 2..6_usize,
        lowest_hz in prop_oneof![2.0..12.0, 20.0..99.0, 100.0..990.0, 1000.0..1700.0],
    ) {
        let mut random = Random::new(seed, Purpose::Sky, 0);
        for Kind { row, read } in KINDS {
            let table: Vec<_> = (0..rows).map(|index| row(lowest_hz + 4.0 * index as f64, &mut random)).collect();
            for decimals in 0..=6 {
                let spell = |value: &f64| {
                    if value.abs() < 0.1 { format!("{value:.decimals$e}") } else { format!("{value:.decimals$}") }
                };
                let cells: Vec<Vec<String>> = table.iter().map(|row| row.iter().map(spell).collect()).collect();
                let written: Vec<f64> = cells.concat().iter().map(|cell| cell.parse().unwrap()).collect();
                for (separator, [before, after]) in SEPARATORS.iter().flat_map(|each| BLANKS.map(|blanks| (each, blanks))) {
                    for mark in [".", ","] {
                        let line = |row: &Vec<String>| row.join(&format!("{before}{separator}{after}")).replace('.', mark);
                        let text = Vec::from_iter(cells.iter().map(line)).join("\n");
                        match read(&text) {
                            Ok(found) => prop_assert_eq!(&found, &written, "{}", text),
                            Err(error) => {
                                prop_assert!(error.to_string().contains("two readings"), "{text}\n{error}");
                                // Only a decimal comma can be in doubt, and not beside another separator unless it
                                // could group thousands.
                                prop_assert!(mark == "," && (*separator == "," || decimals == 3), "{text}\n{error}");
                            }
                        }
                    }
                }
            }
        }
    }
}

#[test]
fn three_decimals_and_a_comma_are_no_thousands() {
    for text in
        ["59.875, 60.125, mains", "[59.875, 60.125] Hz mains", "59.875,\t60.125", "mains, 59.875, 60.125"]
    {
        assert_eq!(read_notches(text).unwrap().intervals(), [[59.875, 60.125]], "{text}");
    }
    let centres = read_notches("freqsToRemove 60.000, 120.000\nnBinsToRemove 8, 8").unwrap();
    assert_eq!(centres.intervals(), [[59.875, 60.125], [119.875, 120.125]]);
}

#[test]
fn a_refusal_names_both_readings() {
    for (text, readings) in [
        ("1,726\t1,800", "1,726 is 1.726 or 1726"),
        ("20,50,30,75", "the numbers 20, 50, 30 and 75, or else 20.5 and 30.75"),
        ("20,50, 30,75", "or else 20.5 and 30.75"),
        ("20 21\n1 726\t1 730", "the numbers 1, 726, 1 and 730, or else 1726 and 1730"),
        ("25 33\n30 65\n60 161", "from 25 to 33 Hz, or one of 33 bins about 25 Hz"),
        ("60 0.25\n120 0.5", "0.25 Hz wide, or 0.25 bins wide"),
    ] {
        let error = read_notches(text).unwrap_err().to_string();
        assert!(error.contains(readings), "{text:?}: {error}");
    }
    let mut reader = TableReader::new("59,875;60,125", None);
    assert_eq!(reader.notches().unwrap().intervals(), [[59.875, 60.125]]);
    assert!(reader.notes()[0].contains("59.875, not 59875"));
}
