//! Headers that say what the columns are, and columns that a person chooses.

use crate::Result;
use crate::formats::table::*;

/// The value, and the notes in one text.
fn noted<T>(text: &str, column: Option<&str>, read: fn(&mut TableReader) -> Result<T>) -> (T, String) {
    let mut reader = TableReader::new(text, column);
    let value = read(&mut reader).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    (value, reader.notes().join("\n"))
}

fn estimates(text: &str, column: Option<&str>) -> (Vec<[f64; 2]>, String) {
    let (spectrum, notes) = noted(text, column, |table| table.isotropic());
    (spectrum.measured().iter().map(|bin| [bin.omega, bin.sigma]).collect(), notes)
}

#[test]
fn a_notch_lists_columns_come_in_any_order() {
    for text in [
        "high,low\n61,59\n21,20",
        "# fmax fmin description\n61 59 Mains at 60 Hz\n21 20 Line",
        "reason,high,low\nMains; H and L,61,59\nLine #3,21,20",
        "reason high low\n60 Hz mains 61 59\nLine 21 20",
        "low;reason;high\n59;Mains;61\n20;;21",
        "ifo,Maximum frequency [Hz],comment,Minimum frequency [Hz]\nH1,61,\"a, b\",59\nL1,21,7,20",
        "| reason | f_high | f_low |\n|---|---|---|\n| Mains | 61 | 59 |\n| Line | 21 | 20 |",
        ",reason,high,low\n0,Mains,61,59\n1,Line,21,20",
        "width,centre\n2,60\n1,20.5",
        "frequency half_width reason\n60 1 Mains\n20.5 0.5 Line",
        "# frequency bins\n60 64\n20.5 32\n30 0",
        "1 59 61\n2 20 21",
        ",0,1\n0,59,61\n1,20,21",
        "   0   1\n0  59  61\n1  20  21",
        " low high\n5 59.0 61.0\n8 20.0 21.0",
        "f1,f2,width\n59,61,2\n20,21,1",
        "# Frequency notches, bandwidth\n59 61\n20 21",
        "# Notch list, frequency bins\n59 61\n20 21",
        "frequency,width (bins)\n60,64\n20.5,32",
    ] {
        assert_eq!(
            noted(text, None, |table| table.notches()).0.intervals(),
            [[20.0, 21.0], [59.0, 61.0]],
            "{text}"
        );
        assert_eq!(super::kind_of(text), kind::TableKind::NotchList, "{text}");
    }
    for damaged in ["reason,high,low\nMains,61,x\nLine,21,20", "reason,low,high\nLine,20,21\nMains,59,61,120"]
    {
        assert!(read_notches(damaged).unwrap_err().to_string().contains("is not a row"), "{damaged}");
    }
}

#[test]
fn centres_and_bins_need_no_header_where_they_cannot_be_ranges() {
    let (notches, notes) = noted("25 33\n60 7\n120 1", None, |table| table.notches());
    assert_eq!(notches.intervals()[1], [59.890625, 60.109375]);
    assert!(notes.contains("a number of bins"));
    assert_eq!(super::kind_of("25 33\n60 7\n120 1"), kind::TableKind::NotchList);
}

#[test]
fn the_parameters_of_stochastic_m_are_all_heeded() {
    let read = |settings: &str| {
        noted(&format!("{settings}\nfreqsToRemove 60\nnBinsToRemove 5"), None, |table| table.notches())
    };
    for settings in ["doFreqMask true\ndeltaF 0.25", "deltaF = 1/4; % Hz\ndeltaFactor 9"] {
        let (notches, notes) = read(settings);
        assert_eq!((notches.intervals(), &*notes), (&[[59.375, 60.625]][..], ""));
    }
    assert!(read("").1.contains("1/32 Hz"));
    let (notches, notes) = read("doFreqMask false");
    assert!(notches.intervals().is_empty() && notes.contains("turns its notches off"));
}

#[test]
fn one_curve_of_several_is_named_or_chosen() {
    let text = "# f low_band high_band total\n10 1e-24 2e-22 3e-24\n20 1e-24 2e-23 3e-24";
    let asd = |column| {
        let (curve, notes) = noted(text, column, |table| table.noise_curve());
        (curve.psd().points()[0][1].sqrt(), notes)
    };
    let (first, notes) = asd(None);
    assert!(
        first == 1e-24 && notes.contains(r#"column 2 ("low_band") as the noise; 3 ("high_band") and 4"#),
        "{notes}"
    );
    assert_eq!([Some("4"), Some("total"), Some("TOTAL")].map(|column| asd(column).0), [3e-24; 3]);
    for (column, cause) in
        [("5", r#"4 ("total")"#), ("sum", "no column"), ("f", "holds the frequencies"), ("", "no column")]
    {
        let error = TableReader::new(text, Some(column)).noise_curve().unwrap_err().to_string();
        assert!(error.contains(cause), "{column}: {error}");
    }
}

#[test]
fn a_curve_is_not_taken_for_what_it_is_not() {
    let padded = "0 inf\n10 inf\n20 inf\n30 4e-24\n40 4e-24\n50 inf\n60 inf";
    assert!(noted(padded, None, |table| table.noise_curve()).1.contains("from 30 to 40 Hz"));
    let notes = |text| noted(text, None, |table| table.spectrum()).1;
    assert!(notes("10 1e-23\n100 4e-24").contains("noise curve"));
    assert!(notes("f h^2*Omega\n10 1e-9\n100 4e-9").contains("Ω·h²"));
    assert!(notes("# f Omega_GW [h^2]\n10 1e-9\n100 4e-9").contains("Ω·h²"));
    assert_eq!(notes("# f Omega_BBH2\n10 1e-9\n100 4e-9\n1000 1e-25"), "");
    assert!(notes("f,BBH,df\n10,1e-9,1\n100,4e-9,1").contains("(\"BBH\") as Ω"));
    // A sentence is no header, so its second word does not move the frequencies.
    assert_eq!(read_spectrum("# Model frequency\n10 1e-9\n100 4e-9").unwrap().band_hz(), [10.0, 100.0]);
    for heading in ["log10(f) log10(Omega)", "f Omega[1e-9]", "f(mHz) Omega"] {
        assert!(read_spectrum(&format!("{heading}\n1 0.5\n2 0.5")).is_err(), "{heading}");
    }
}

#[test]
fn a_spectrums_error_is_what_its_header_says() {
    for (header, error) in [
        ("% f (Hz)\tOmega(f)\t2*sigma(f)", 8.0),
        ("# f C sigma^2", 16.0),
        ("f,C,1/sigma^2", 0.0625),
        ("# col1: f\n# col2: C\n# col3: variance", 16.0),
        ("# columns: f Omega 2*sigma", 8.0),
    ] {
        let (found, notes) = estimates(&format!("{header}\n20 -1 {error}"), None);
        assert!(found == [[-1.0, 4.0]] && notes.contains("turned into σ"), "{header}: {found:?}");
    }
    for (header, cause) in
        [("# f (Hz)\tsigma(f)\tPI(f)", "PI(f)"), ("f C PI", "\"PI\""), ("f C error(95%)", "95%")]
    {
        let error = read_isotropic(&format!("{header}\n20 1e-6 1e-7")).unwrap_err().to_string();
        assert!(error.contains(cause), "{header}: {error}");
    }
    let two = "f C_HL sigma_HL C_HV sigma_HV\n20 -1 2 3 4";
    assert_eq!(
        [None, Some("C_HV"), Some("5")].map(|column| estimates(two, column).0[0]),
        [[-1.0, 2.0], [3.0, 4.0], [3.0, 4.0]]
    );
}

#[test]
fn a_mask_leaves_bins_out() {
    for (header, flags) in [
        ("", ["1", "0", "1"]),
        ("f C sigma mask", ["True", "False", "True"]),
        ("f C sigma notched", ["0", "1", "0"]),
    ] {
        let [a, b, c] = flags;
        let (found, notes) = estimates(&format!("{header}\n20 -1 2 {a}\n21 nan 0 {b}\n22 3 4 {c}"), None);
        assert!(found == [[-1.0, 2.0], [3.0, 4.0]] && notes.contains("in 1 of 3 rows"), "{header}: {notes}");
    }
    assert_eq!(estimates("mask,f,C,sigma\n1,20,-1,2\n0,21,9,2\n1,22,3,4", None).0, [[-1.0, 2.0], [3.0, 4.0]]);
    assert!(
        read_isotropic("20 -1 2 0\n21 1 2 1\n22 3 4 0").unwrap_err().to_string().contains("two readings")
    );
}

#[test]
fn a_remark_with_as_many_parts_as_there_are_columns_is_no_header() {
    for remark in [
        "A+ design, frequency-dependent squeezing",
        "Strain noise, frequency in Hz",
        "ASD estimate, frequency resolution 0.125 Hz",
        "PSD, f_low = 10 Hz",
        "ASD, frequency",
        "ASD vs frequency",
        "Omega_gw, f_ref = 25 Hz",
        "Omega(f), f in Hz",
        "Frequency, log spaced",
    ] {
        let (curve, notes) =
            noted(&format!("# {remark}\n10 1e-22\n100 4e-24"), None, |table| table.noise_curve());
        assert_eq!((curve.psd().band_hz(), &*notes), ([10.0, 100.0], ""), "{remark}");
    }
    for (remark, is_noted) in [
        ("H1L1, alpha = 0, variance-weighted mean", true),
        ("O3 HL, Omega estimate, inverse variance weighted", true),
        ("Omega spectrum, f_ref=25, H0=67.9", false),
        ("H1L1, O3, notched", false),
    ] {
        let (found, notes) = estimates(&format!("# {remark}\n20 -1 4"), None);
        assert_eq!((found, notes.contains("as a remark")), (vec![[-1.0, 4.0]], is_noted), "{remark}");
    }
}

#[test]
fn a_further_column_of_a_segment_list_need_not_be_seconds() {
    for heading in ["duration (h)", "quality"] {
        let text = format!("start,end,{heading}\n1238166018,1238173218,2");
        let (segments, notes) = noted(&text, None, |table| table.segments());
        assert!(
            segments.intervals() == [[1238166018.0, 1238173218.0]] && notes.contains("not used"),
            "{notes}"
        );
    }
}
