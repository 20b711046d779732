//! Numbers and lists as messages spell them.

use std::fmt::Display;

use crate::number::parse_number;

/// Longer than any number that a person would write out.
const LONGEST_NUMBER: usize = 21;
const MOST_LISTED: usize = 6;

/// Respells each number that Rust has written out in full: `{}` gives 1e300 its 301 digits.
pub(crate) fn with_short_numbers(message: &str) -> String {
    let shorten = |piece: &str| {
        let number = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        // A hash or a file's name may be all digits too, but is not what its value prints as.
        match parse_number(number) {
            Some(value) if number.len() > LONGEST_NUMBER && value.to_string() == number => {
                format!("{value:e}{}", &piece[number.len()..])
            }
            _ => piece.to_owned(),
        }
    };
    message.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '.').map(shorten).collect()
}

/// Such as `a`, `a and b`, or `a, b, c, d, e and 12 more`.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST_LISTED).map(|item| item.to_string()).collect();
    let last = match (shown.pop(), items.count()) {
        (last, 0) => last.unwrap_or_default(),
        (_, further) => format!("{} more", further + 1),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// A spectral index to four decimals, as in file names.
pub(crate) fn alpha_name(alpha: f64) -> String {
    // Adding zero turns −0 into 0.
    ((alpha * 1e4).round() / 1e4 + 0.0).to_string()
}

/// Such as `20–1726 Hz`.
pub(crate) fn range_label(range_hz: [f64; 2]) -> String {
    let [low, high] = range_hz.map(|hertz| if hertz < 1.0 { hertz } else { (hertz * 10.0).round() / 10.0 });
    with_short_numbers(&format!("{low}–{high} Hz"))
}

/// Such as `α = 2/3` or `α = 0.5`.
pub(crate) fn alpha_label(alpha: f64) -> String {
    format!("α = {}", if (alpha - 2.0 / 3.0).abs() < 1e-9 { "2/3".into() } else { alpha_name(alpha) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_numbers_that_were_written_out_are_shortened() {
        let long = format!("from {} to {}, or ({}).", -1e300, 2.5e-200, 1e30);
        assert_eq!(with_short_numbers(&long), "from -1e300 to 2.5e-200, or (1e30).");
        let kept = "0.30000000000000004 at GPS 1126259462.42 in 123456789012345678901234567890.txt, \
                    hash 123456789012345678901234567890";
        assert_eq!(with_short_numbers(kept), kept);
    }

    #[test]
    fn a_list_never_ends_in_no_more_or_one_more() {
        let lists = [1, 2, 6, 7].map(|count| listed(1..=count));
        assert_eq!(lists, ["1", "1 and 2", "1, 2, 3, 4, 5 and 6", "1, 2, 3, 4, 5 and 2 more"]);
    }
}
