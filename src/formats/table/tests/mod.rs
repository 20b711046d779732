mod headers;
mod segments;
mod spellings;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::kind::TableKind;
use super::*;
use crate::data::FrequencyGrid;
use crate::testing::shared_file;

const SPECTRUM: &str =
    "# Frequency [Hz]\t\tC(f)\t\t\tsigma(f)\n20.5\t-1.5e-6\t4e-6\n21\t0\tinf\n1726.25\t0.5\t7.25\n";
const NOTCHES: [&str; 3] = [
    "59.890625 , 60.109375 , 60 Hz mains; H, L\n20.984375,21.015625,7\n",
    "Band\tDescription\n[59.890625, 60.109375] Hz \tMains\n[20.984375, 21.015625] Hz\n",
    "freqsToRemove 60.0,21,30\nnBinsToRemove 7.0,1,0",
];

fn kind_of(text: &str) -> TableKind {
    describe(text, None, &mut Vec::new()).unwrap().table
}

fn shared_text(path: &str) -> String {
    std::fs::read_to_string(shared_file(path)).unwrap()
}

#[test]
fn a_spectrum_is_the_same_however_it_is_saved() {
    let clean = read_isotropic(SPECTRUM).unwrap();
    let rows: Vec<_> = clean.bins().iter().map(|bin| [bin.frequency_hz, bin.omega, bin.sigma]).collect();
    assert_eq!(rows, [[20.5, -1.5e-6, 4e-6], [21.0, 0.0, f64::INFINITY], [1726.25, 0.5, 7.25]]);
    for saved in [
        "O3 results, 2021\n\nf,C,sigma\n20.5,-1.5e-6,4e-6\n,,\n21,0,Inf\n1726.25,.5,7.25,\n",
        "sep=;\nf;C;σ\n20,5;-1,5E-06;4E-06\n21;0;inf\n1.726,25;0,5;7,25",
        "20,5\t−1,5e-6\t4e-6\n21\t0\t∞\n1\u{a0}726,25\t0,5\t7,25",
        "\"20,5\",\"-1,5e-6\",\"4e-6\"\n\"21\",\"0\",\"inf\"\n\"1726,25\",\"0,5\",\"7,25\"",
        "% reversed\n  1726.25   5.0D-01  7.25 # last\n21 0 inf\n2.05d+01 -1.5D-6 4D-6",
        ",f,C,sigma\n0,20.5,-1.5e-6,4e-6\n1,21,0,inf\n2,1726.25,0.5,7.25",
        "sigma,f,C\n4e-6,20.5,-1.5e-6\ninf,21,nan\n7.25,1726.25,0.5",
        "f C s\n20.5 -1.5e-6 4e-6\nf C s\n21 0 inf\n1726.25 0.5 7.25",
        "| f | C | s |\n|---|---|---|\n| 20.5 | -1.5e-6 | 4e-6 |\n| 21 | 0 | inf |\n| 1726.25 | 0.5 | 7.25 |",
    ] {
        assert_eq!(read_isotropic(saved).map_err(|error| error.to_string()), Ok(clean.clone()), "{saved}");
    }
}

#[test]
fn a_broken_table_is_refused_with_its_line_and_cause() {
    for (text, cause) in [
        ("", "no rows"),
        ("20 -1 2\n21 x 2\n", "line 2 is not a row of numbers"),
        ("2O.5 -1 2\n21 1 2\n", "line 1 is not a row of numbers"),
        ("20.5,,2\n21,1,2\n", "line 1 is not a row of numbers"),
        ("f,C,sigma\nn/a,-1,2\n21,1,2\n", "line 2 is not a row of numbers"),
        ("20,-1,2\n#DIV/0!,1,2\n", "line 2 is not a row of numbers"),
        ("20 -1 2\n21 1\n", "line 2 has 2 numbers"),
        ("20 -1 2\n20 1 2\n", "lines 1 and 2 both have"),
        ("20 -1 2\n21 1 0\n", "line 2: σ"),
        ("20 -1 2\n21 nan 1\n", "line 2: C"),
        ("20.5;-1;2\n1,726;1;2\n", "line 1 has a decimal point and line 2 a decimal comma"),
        ("f (kHz),C,sigma\n0.02,-1,2\n", "must be in Hz"),
        ("20 0 inf\n", "every frequency is notched"),
        ("20 1e-23 1e-24\n", "looks like a noise curve"),
        ("1126073529 1126114861 41332\n", "looks like a segment list"),
    ] {
        let error = read_isotropic(text).unwrap_err().to_string();
        assert!(
            cause.starts_with("looks like") || describe(text, None, &mut Vec::new()).is_err(),
            "{text:?}"
        );
        assert!(error.contains(cause), "{text:?}: {error}");
    }
    assert!(
        read_isotropic(&"1 1\n".repeat(2_000_001)).unwrap_err().to_string().contains("limit of 2000000 rows")
    );
}

#[test]
fn magnitude_tells_an_asd_from_a_psd() {
    for text in ["10 2e-22\n1000 2e-24 \n", "0 0\n5 0\n10 4e-44\n1000 4e-48\n2000 inf"] {
        let curve = read_noise_curve(text).unwrap();
        assert_eq!(curve.psd().band_hz(), [10.0, 1000.0]);
        assert!((curve.psd().at(100.0) / 4e-46 - 1.0).abs() < 1e-12);
    }
    assert!(read_noise_curve("10 2e-22\n1000 2.1").unwrap_err().to_string().contains("line 2: 2.1e0 is not"));
}

#[test]
fn the_three_spellings_of_a_notch_list_agree() {
    for text in NOTCHES {
        assert_eq!(read_notches(text).unwrap().intervals(), [[20.984375, 21.015625], [59.890625, 60.109375]]);
    }
    for (text, cause) in [
        ("20 21\n31 30\n40 41", "line 2: a notch cannot"),
        ("low,high,reason\n,12.5,Pulsar\n59,61,Mains", "line 2 is not a row"),
        ("freqsToRemove 60,120\nnBinsToRemove 7", "has 2 values"),
        ("freqsToRemove 60,x\nnBinsToRemove 7,7", "line 1"),
        ("freqsToRemove 60", "no line nBinsToRemove"),
    ] {
        let error = read_notches(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn a_notchs_reason_may_come_first() {
    for text in [
        "reason,low,high\n\"60 Hz mains; H, L\",59.5,61\nPulsar 3,20,21\n",
        "Mains, 59.5, 61\n# calibration\nLine, 20, 21,\n",
        "O3 notches, 2021\nMains;59,5;61\nLine;20;21",
        "60 Hz mains   59.5  61\nLine\t20\t21",
        "Mains 59,5 61\nLine 20 21",
        "Line #1,59.5,61\nLine,20,21 # old",
    ] {
        assert_eq!(read_notches(text).unwrap().intervals(), [[20.0, 21.0], [59.5, 61.0]], "{text}");
        assert_eq!(kind_of(text), TableKind::NotchList);
    }
    // Above rows that start with numbers, the same shape is a title.
    assert_eq!(read_notches("Run 2019 2020 notches\n20,21").unwrap().intervals(), [[20.0, 21.0]]);
    for (text, cause) in [
        ("Mains,59,x\nLine,20,21", "line 1 is not a row"),
        ("Mains,#N/A,61\nLine,20,21", "line 1 is not a row"),
        ("\"Two\nlines\",59,61\nLine,20,21", "line 2 is not a row"),
        ("Mains,59,61\nLine,20,21\nTotal,79,82", "line 3 is not a row"),
        ("Mains,,61\nLine,20,21", "line 1 is not a row"),
        ("Line,20,21\nMains,59,61,120", "line 2 is not a row"),
        ("reason,low (kHz),high (kHz)\nMains,0.059,0.061", "must be in Hz"),
        ("low (kHz),high (kHz),reason\n0.059,0.061,Mains", "must be in Hz"),
    ] {
        let error = read_notches(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn segments_are_read_with_or_without_numbers_and_durations() {
    for text in
        ["1126073529 1126114861", "0 1126073529 1126114861 41332", "1,126,073,529;1,126,114,861;41332"]
    {
        assert_eq!(read_segments(text).unwrap().intervals(), [[1_126_073_529.0, 1_126_114_861.0]]);
    }
    assert!(read_segments("1.13E+09,1.13E+09,41332").unwrap_err().to_string().contains("all their digits"));
}

#[test]
fn csv_keeps_text_as_text_and_numbers_exact() {
    let columns: [CsvColumn<f64>; _] =
        [("f", &|&f| f.into()), ("omega", &|_| 1.5e-48.into()), ("name", &|_| "=cmd(\"a\",\nb)".into())];
    assert_eq!(
        csv([0.1 + 0.2], &columns),
        "f,omega,name\n0.30000000000000004,1.5e-48,\"'=cmd(\"\"a\"\",\nb)\"\n"
    );
}

#[test]
fn corrupt_tables_are_errors_or_sound_values() {
    let samples =
        [SPECTRUM, NOTCHES[0], NOTCHES[1], NOTCHES[2], "10,2e-22\n99,2e-24\n", "1126073529 1126114861 41332"];
    let letters: Vec<char> = "0123456789.,;|\t \n\"'[]#eEdD-+infa−∞σ\u{a0}".chars().collect();
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let mut below = |end: usize| random.next_u32() as usize % end;
    let mut read = 0;
    for _ in 0..10_000 {
        let mut text: Vec<char> = samples[below(samples.len())].chars().collect();
        for _ in 0..=below(4) {
            let at = below(text.len());
            text.splice(at..at + below(2), (0..below(3)).map(|_| letters[below(letters.len())]));
        }
        let text = String::from_iter(text);
        read += usize::from(describe(&text, None, &mut Vec::new()).is_ok());
        for bin in read_isotropic(&text).iter().flat_map(|spectrum| spectrum.bins()) {
            assert!(bin.frequency_hz > 0.0 && bin.omega.is_finite() && bin.sigma > 0.0, "{text}");
        }
        let curves = [read_spectrum(&text), read_noise_curve(&text).map(|noise| noise.psd().clone())];
        assert!(curves.iter().flatten().all(|curve| curve.at(50.0).is_finite()), "{text}");
        assert!(read_segments(&text).iter().all(|segments| segments.days().is_finite()), "{text}");
        assert!(read_notches(&text).iter().all(|notches| notches.intervals().is_sorted()), "{text}");
    }
    assert!((1000..9000).contains(&read), "{read}");
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn each_published_notch_list_removes_the_same_7219_bins() {
    let grid = FrequencyGrid::new(20.0, 1.0 / 32.0, 54_593).unwrap();
    let lists = [
        "Official_O3_HL_notchlist",
        "notchlist_HL_0.03125_O3B_v10",
        "notchlist_HL_0.03125_O3B_v10_HumanReadable",
    ];
    let removed = lists.map(|name| {
        read_notches(&shared_text(&format!("data/notch/{name}.txt"))).unwrap().removed_bins(&grid)
    });
    assert_eq!(removed[0].iter().filter(|&&removed| removed).count(), 7219);
    assert!(removed.iter().all(|other| *other == removed[0]));
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn the_kind_of_each_published_table_is_told() {
    for (folder, kind) in [
        ("isotropic", TableKind::IsotropicSpectrum),
        ("noise", TableKind::NoiseCurve),
        ("notch", TableKind::NotchList),
        ("segments", TableKind::SegmentList),
    ] {
        for file in shared_file("data").join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let expected = if file.ends_with("ORF_HL.dat") { TableKind::Other } else { kind };
            assert_eq!(kind_of(&std::fs::read_to_string(&file).unwrap()), expected, "{file:?}");
        }
    }
}
