//! Which channels are taken, when their samples are, and which of them are vetoed.

use super::*;
use crate::data::fold::Dropped::{self, DataQuality, Gap};
use crate::formats::strain::testing::read_all;

fn taken(names: &[&str], asked: &[&str]) -> Result<Vec<String>> {
    let rate = |name: &str| if name.contains("STATE") { 1.0 } else { 16.0 };
    let channels = names.iter().map(|name| Channel { rate_hz: rate(name), ..short(name) }).collect();
    let strain = describe(&file_of(&[(START, channels)]), asked)?;
    Ok(strain.taken.into_iter().map(|series| series.info.channel).collect())
}

fn fault(channel: Channel) -> String {
    describe(&file_of(&[(START, vec![channel])]), &[STRAIN]).err().unwrap().to_string()
}

fn mask(ending: &str, unit: &'static str, words: &[u64]) -> Channel {
    let name = STRAIN.replace("STRAIN", ending);
    Channel { number: (4, 4), words: words.into(), unit, ..Channel::new(&name, 1.0, &[]) }
}

/// Counted in seconds from the start.
fn vetoes(frames: &[Frame]) -> Result<Vec<(f64, f64, Dropped)>> {
    let strain = describe(&file_of(frames), &[])?;
    assert_eq!((strain.taken.len(), &strain.left_out[..]), (1, &[][..]));
    let (vetoes, start) = (&strain.taken[0].info.vetoes, f64::from(START));
    Ok(vetoes.iter().map(|veto| (veto.gps.start - start, veto.gps.end - start, veto.reason)).collect())
}

#[test]
fn strain_is_found_by_its_name_among_thousands_of_channels() {
    let others: Vec<String> = (0..3000).map(|number| format!("H1:PEM-{number}")).collect();
    let among = |names: &[&str], asked: &[&str]| {
        taken(&Vec::from_iter(others.iter().map(String::as_str).chain(names.iter().copied())), asked)
    };
    let (ligo, clean, virgo) = ("H1:GDS-CALIB_STRAIN", "H1:GDS-CALIB_STRAIN_CLEAN", "V1:Hrec_hoft_16384Hz");
    assert_eq!(among(&[ligo, "H1:STRAIN_STATE", virgo], &[]).unwrap(), [ligo, virgo]);
    assert_eq!(among(&[virgo, "H2:LDAS-STRAIN"], &[]).unwrap(), [virgo]);
    assert_eq!(among(&[ligo, clean], &[clean]).unwrap(), [clean]);
    assert!(among(&[ligo, clean], &[]).unwrap_err().to_string().contains("could be the strain of H1"));
    let message = among(&[], &[]).unwrap_err().to_string();
    assert!(message.contains("2995 more; choose with --channel") && message.len() < 250, "{message}");
    assert_eq!(taken(&["H1:NOISE", "H1:STATE", "L1:NOISE"], &[]).unwrap(), ["H1:NOISE", "L1:NOISE"]);
}

#[test]
fn what_cannot_be_strain_is_refused_by_its_cause() {
    for (channel, cause) in [
        (Channel { number: (6, 8), ..short(STRAIN) }, "one row of real numbers"),
        (Channel { shift_hz: 100.0, ..short(STRAIN) }, "heterodyned at 100 Hz"),
        (Channel { rate_hz: 1.0, ..short(STRAIN) }, "its rate must be"),
        (Channel { compression: 7, ..short(STRAIN) }, "compression 263"),
        (Channel { compression: 3, ..short(STRAIN) }, "only for integers"),
        (Channel { words: Vec::new(), ..short(STRAIN) }, "is empty"),
        (Channel { offsets_s: [f64::NAN, 0.0], ..short(STRAIN) }, "not GPS times"),
    ] {
        let message = fault(channel);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_hole_or_a_change_of_rate_starts_another_stretch() {
    let late = Channel { offsets_s: [0.5, 0.25], ..short(STRAIN) };
    let fast = Channel { rate_hz: 32.0, ..short(STRAIN) };
    let frames = [
        (0, short(STRAIN)),
        (4, short(STRAIN)),
        (9, short(STRAIN)),
        (13, fast),
        (15, short("H1:X")),
        (19, late),
    ];
    let strain =
        describe(&file_of(&frames.map(|(start, channel)| (START + start, vec![channel]))), &[]).unwrap();
    let spans = strain.taken.iter().map(|series| [series.info.start_gps, series.info.end_gps()]);
    let spans: Vec<_> = spans.map(|span| span.map(|gps| gps - f64::from(START))).collect();
    assert_eq!(spans, [[0.0, 8.0], [9.0, 13.0], [13.0, 15.0], [19.75, 23.75]]);
}

#[test]
fn the_masks_veto_by_the_names_of_their_bits() {
    let frame = |start, quality: &[u64], injections: &[u64]| {
        let quality = mask("DQMASK", "0:DATA 1:CBC_CAT1 2:CBC_CAT2 7:STOCH_CAT1 ", quality);
        (
            START + start,
            vec![short(STRAIN), quality, mask("INJMASK", "0:NO_CBC_HW_INJ 4:NO_STOCH_HW_INJ", injections)],
        )
    };
    let (good, sign) = (0b1000_0011, 1 << 31);
    let mut frames = [
        frame(0, &[good, 0b1000_0001, good | sign, 0], &[16, 17, 17, 0]),
        frame(4, &[0, 0b111, good, good], &[0, 17, 17, 1]),
    ];
    let expected =
        [(1.0, 2.0, DataQuality), (3.0, 5.0, Gap), (5.0, 6.0, DataQuality), (7.0, 8.0, DataQuality)];
    assert_eq!(vetoes(&frames).unwrap(), expected);

    frames[1].1[1].words.pop();
    assert!(vetoes(&frames).unwrap_err().to_string().contains("DQMASK covers GPS 1240000004 to 1240000007"));
    frames[1].1.remove(1);
    assert!(vetoes(&frames).unwrap_err().to_string().contains("DQMASK is missing at GPS 1240000004"));
}

#[test]
fn a_converters_counts_are_scaled_and_its_invalid_frames_vetoed() {
    let frame = |start, validity| {
        let (number, words, converter) = ((1, 2), (0..64).collect(), ([3.0, 0.5], validity));
        (START + start, vec![Channel { class: "FrAdcData", number, words, converter, ..short(STRAIN) }])
    };
    let frames = [frame(0, 0), frame(4, 0xbad)];
    assert_eq!(vetoes(&frames).unwrap(), [(4.0, 8.0, DataQuality)]);
    let file = file_of(&frames);
    let strain = describe(&file, &[]).unwrap();
    assert_eq!(read_all(&strain.taken[0], &file).unwrap()[..3], [3.0, 3.5, 4.0]);
    assert!(strain.notes.first().unwrap().contains("scaled by the slope"));
}
