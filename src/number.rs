//! Reading a number from text.
//!
//! Jobs need the JSON parser anyway. The standard library's would add its own table of powers to the page's first download.

/// The finite number that `text` spells, as `str::parse` would read it.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    let (sign, unsigned) = match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_digits = |part: &str| part.bytes().all(|letter| letter.is_ascii_digit());
    if !is_digits(whole)
        || !is_digits(fraction)
        || whole.len() + fraction.len() == 0
        || exponent.ends_with(char::is_whitespace)
    {
        return None;
    }
    // JSON wants a digit on each side of the point, and no zero before another digit.
    let whole = Some(whole.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0");
    let json = format!("{whole}.{}e{exponent}", if fraction.is_empty() { "0" } else { fraction });
    serde_json::from_slice::<f64>(json.as_bytes()).ok().map(|size| sign * size)
}

/// `value` to so many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    parse_number(&format!("{value:.*e}", digits - 1)).unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded_cases;

    proptest! {
        #![proptest_config(seeded_cases(4000))]

        #[test]
        fn any_text_reads_as_in_the_standard_library(
            text in prop_oneof![
                "[-+0019.eE ]{0,7}",
                "[-+]?[0-9]{0,25}[.]?[0-9]{0,25}([eE][-+]?[0-9]{1,3})?",
                any::<f64>().prop_map(|value| value.to_string()),
            ],
        ) {
            let expected = text.parse::<f64>().ok().filter(|value| value.is_finite());
            prop_assert_eq!(parse_number(&text).map(f64::to_bits), expected.map(f64::to_bits));
        }
    }
}
