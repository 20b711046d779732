//! Segment lists in each of their forms.

use crate::formats::inputs::samples::{corruptions, sample};
use crate::formats::table::*;
use crate::formats::text;

const SEGMENTS: [[f64; 2]; 2] = [[1_126_073_529.0, 1_126_114_861.5], [1_126_121_462.0, 1_126_123_267.0]];
const PAGE: &str = r#"{"results_count": 2, "next": null, "results": [
    {"start": 1126073529, "stop": 1126114861.5}, {"start": 1126121462, "stop": 1126123267}]}"#;

/// The flags `H1:MADE-UP:1` and `L1:MADE-UP:1`, as GWpy 4 writes them.
fn two_flags() -> String {
    text::read(&sample("segments_gwpy.xml.gz")).unwrap()
}

#[test]
fn every_form_gives_the_same_segments() {
    let list = "[[1126073529, 1126114861.5], [1126121462, 1126123267]]";
    let older_xml = r#"<?xml version="1.0"?><LIGO_LW><Table Name="segmentgroup:segment:table">
        <Column Name="segment:start_time" Type="int_4s"/><Column Name="segment:segment_id" Type="ilwd:char"/>
        <Column Name="segment:end_time" Type="int_4s"/><Column Name="segment:end_time_ns" Type="int_4s"/>
        <Stream Name="segment:table" Type="Local" Delimiter=",">
        1126073529,"segment:segment_id:0",1126114861,500000000,
        1126121462,"a, \"b\" &amp; c",1126123267,0,
        </Stream></Table></LIGO_LW>"#;
    for text in [
        list,
        PAGE,
        older_xml,
        &format!(
            r#"{{"dataset": "O1", "id": "H1_DATA", "start": 1126051217, "end": 1137254417, "segments": {list}}}"#
        ),
        &format!(r#"{{"known": [[1126000000, 1127000000]], "active": {list}}}"#),
        "ifo,end,start\nH1,1126114861.5,1126073529\nH1,1126123267,1126121462",
        "# start duration\n1126073529 41332.5\n1126121462 1805",
        "1 1126073529 1126114861.5\n2 1126121462 1126123267",
    ] {
        assert_eq!(
            read_segments(text).map_err(|error| error.to_string()).unwrap().intervals(),
            SEGMENTS,
            "{text}"
        );
        assert_eq!(super::kind_of(text), kind::TableKind::SegmentList, "{text}");
    }
}

#[test]
fn odd_whole_times_are_no_numbers_of_bins() {
    assert_eq!(super::kind_of("1126073529 1126114861"), kind::TableKind::SegmentList);
}

#[test]
fn one_flag_of_several_must_be_chosen() {
    let text = two_flags();
    assert!(read_segments(&text).unwrap_err().to_string().contains("H1:MADE-UP:1 and L1:MADE-UP:1"));
    for flag in ["H1", "h1:made-up", "H1:MADE-UP:1", "1"] {
        assert_eq!(TableReader::new(&text, Some(flag)).segments().unwrap().intervals(), SEGMENTS, "{flag}");
    }
    assert!(TableReader::new(&text, Some("V1")).segments().unwrap_err().to_string().contains("no flag"));
}

#[test]
fn a_list_that_is_not_whole_says_so() {
    let page = PAGE.replace("null", "\"https://example.org/?page=2\"").replace("\": 2,", "\": 50,");
    let mut reader = TableReader::new(&page, None);
    assert!(reader.segments().is_ok() && reader.notes()[0].contains("2 of 50"));
    let xml = two_flags();
    for (text, cause) in [
        (&xml[..xml.rfind("</Stream>").unwrap()], "cut short"),
        (&PAGE[..70], "not a segment list"),
        ("{\"maps\": []}", "no `segments`"),
        ("start;duration\n1,126,073,529;41,332", "two readings"),
        ("[[5, 6]]", "not a GPS time"),
    ] {
        let error = read_segments(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn corrupt_lists_are_errors_or_sound_segments() {
    for whole in [two_flags(), PAGE.to_owned()] {
        let column = whole.starts_with('<').then_some("H1");
        let read =
            |bytes: Vec<u8>| TableReader::new(&String::from_utf8_lossy(&bytes), column).segments().ok();
        let lists: Vec<_> = corruptions(whole.as_bytes(), 2000).filter_map(read).collect();
        assert!((20..1900).contains(&lists.len()), "{}", lists.len());
        assert!(lists.iter().all(|list| list.days().is_finite() && list.intervals().is_sorted()));
    }
}
