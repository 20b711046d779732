//! What a column's heading says that it holds.

/// What a column holds, going by its heading.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    RowNumber,
    Frequency,
    /// The low end of a notch, or the start of a segment.
    Low,
    High,
    Centre,
    Width,
    HalfWidth,
    /// A notch's width in bins.
    Bins,
    Duration,
    /// An estimate of Ω, or a detector's noise.
    Value,
    /// Nothing if the heading does not say how it is related to σ.
    Error(Option<ErrorScale>),
    /// Something that spectra are published with, but which is neither the estimate nor its error.
    Derived,
    /// Zeros and ones, of which either may mark a bin to use.
    Mask,
    /// 1 marks a bin to use.
    Keep,
    /// 1 marks a bin to leave out.
    Drop,
    Text,
}

/// A column that holds (`factor`·σ)^`power`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ErrorScale {
    factor: f64,
    power: f64,
}

impl ErrorScale {
    pub(super) const SIGMA: Self = Self { factor: 1.0, power: 1.0 };

    pub(super) fn sigma(self, value: f64) -> f64 {
        if self == Self::SIGMA { value } else { value.powf(self.power.recip()) / self.factor }
    }
}

impl std::fmt::Display for ErrorScale {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let base = if self.factor == 1.0 { "σ".to_owned() } else { format!("{}σ", self.factor) };
        let (inverse, square) = (self.power < 0.0, self.power.abs() == 2.0);
        write!(formatter, "{}{base}{}", if inverse { "1/" } else { "" }, if square { "²" } else { "" })
    }
}

/// Roles that a heading has if it is one of these words, once [`FILLERS`] are taken off its ends.
const BY_CORE: [(Role, &[&str]); 9] = [
    (Role::Low, &["low", "lower", "lo", "min", "minimum", "start", "begin", "from", "left"]),
    (Role::High, &["high", "higher", "upper", "hi", "max", "maximum", "end", "stop", "to", "right"]),
    (Role::Centre, &["centre", "center", "central", "fc", "f0"]),
    (Role::Width, &["width", "fullwidth", "df", "delta"]),
    (Role::HalfWidth, &["halfwidth"]),
    (Role::Bins, &["bins", "nbins", "nbin", "numbins", "numberofbins", "nbinstoremove"]),
    (Role::Duration, &["duration", "dur", "length"]),
    (Role::Mask, &["mask", "flag"]),
    (Role::Keep, &["use", "used", "keep", "good", "valid", "include"]),
];
/// As in `f_low`, `GPS start` and `maximum_frequency`. Longer ones come first.
const FILLERS: [&str; 12] =
    ["frequency", "freqs", "freq", "segment", "notch", "gps", "time", "band", "edge", "hz", "f", "t"];
/// Roles that a heading has if its first word is one of these.
const BY_FIRST_WORD: [(Role, &[&str]); 6] = [
    (Role::RowNumber, &["index", "row", "id", "seg", "unnamed"]),
    (Role::Frequency, &["f", "freq", "freqs", "frequency", "frequencies", "hz"]),
    (Role::Value, &["c", "cc", "y", "omega", "ω", "estimate", "point", "re", "real", "asd", "psd", "strain"]),
    (Role::Derived, &["pi", "snr", "limit", "ul", "weight", "gamma", "orf", "im", "imag", "coherence"]),
    (Role::Drop, &["notch", "notched", "veto", "vetoed", "bad", "masked", "exclude", "excluded"]),
    (Role::Text, &["reason", "description", "comment", "comments", "note", "notes", "label", "name", "ifo"]),
];
/// The words that may follow `frequency` in a heading. Any other makes a phrase, as in `frequency resolution`.
const AFTER_FREQUENCY: [&str; 10] = ["in", "hz", "khz", "mhz", "f", "bin", "array", "value", "values", "/"];
const ERRORS: [&str; 10] =
    ["error", "err", "std", "stdev", "stddev", "sd", "sig", "rms", "uncertainty", "unc"];
const VARIANCES: [&str; 3] = ["variance", "var", "ivar"];

/// A column's heading.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Name {
    pub(super) text: String,
    /// In lower case, without TeX's signs and without what stood in brackets.
    plain: String,
    /// What stood in brackets: a unit or an argument.
    bracketed: String,
    pub(super) role: Option<Role>,
}

impl Name {
    pub(super) fn new(text: &str) -> Self {
        let (mut parts, mut depth) = ([String::new(), String::new()], 0_usize);
        for letter in text.to_lowercase().chars().filter(|letter| !"\\${}".contains(*letter)) {
            match letter {
                '(' | '[' => depth += 1,
                ')' | ']' => depth = depth.saturating_sub(1),
                _ => parts[usize::from(depth > 0)].push(letter),
            }
        }
        let [plain, bracketed] = parts.map(|part| part.trim().replace('σ', "sigma"));
        let mut name = Self { text: text.to_owned(), plain, bracketed, role: None };
        name.role = name.error_role().or_else(|| name.role_of_core()).or_else(|| name.role_of_first_word());
        name
    }

    /// Whether `choice` is this heading, with or without its unit and in any case.
    pub(super) fn is_called(&self, choice: &str) -> bool {
        let choice = Self::new(choice);
        !choice.plain.is_empty()
            && choice.plain == self.plain
            && (choice.bracketed.is_empty() || choice.bracketed == self.bracketed)
    }

    /// Whether it names a column of numbers that skyhum knows.
    pub(super) fn is_known_quantity(&self) -> bool {
        !matches!(self.role, None | Some(Role::Text | Role::RowNumber | Role::Drop))
    }

    /// Whether it reads as a part of a sentence rather than as a name.
    pub(super) fn is_phrase(&self) -> bool {
        self.plain.contains('=') || self.plain.split_whitespace().count() > 2
    }

    /// Whether it has no unit, or seconds.
    pub(super) fn may_be_in_seconds(&self) -> bool {
        ["", "s", "sec", "secs", "seconds"].contains(&self.bracketed.as_str())
    }

    /// Whether it is a frequency, or a unit alone, in kHz or mHz.
    pub(super) fn is_in_other_unit(&self) -> bool {
        let without_unit =
            ["khz", "mhz"].iter().fold(self.plain.clone(), |rest, unit| rest.replace(unit, ""));
        let has_unit = without_unit != self.plain || ["khz", "mhz"].contains(&self.bracketed.as_str());
        let role = Self::new(&without_unit).role;
        has_unit
            && without_unit.split_whitespace().count() <= 2
            && (without_unit.is_empty()
                || matches!(
                    role,
                    Some(Role::Frequency | Role::Low | Role::High | Role::Centre | Role::Width)
                ))
    }

    /// Whether its numbers are logarithms, or in units of a power of ten.
    pub(super) fn is_rescaled(&self) -> bool {
        let unit = self.bracketed.trim_start_matches(['x', '×', '*', ' ']);
        (["log", "lg", "ln"].contains(&self.first_word()) && !self.plain.contains("spac"))
            || ["1e", "10^", "10**"].iter().any(|start| unit.starts_with(start))
    }

    /// Whether it is Ω·h², as cosmologists quote it.
    pub(super) fn has_hubble_factor(&self) -> bool {
        let text = format!("{} {}", self.plain, self.bracketed).replace("omega", " ").replace("gw", " ");
        let spaced = text.replace(['^', '*', '0'], "").replace("h_2", "h2").replace('²', "2");
        spaced.split(|letter: char| !letter.is_ascii_alphanumeric()).any(|word| word == "h2")
    }

    fn first_word(&self) -> &str {
        let plain = self.plain.strip_prefix("is_").unwrap_or(&self.plain);
        plain.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default()
    }

    fn role_of_first_word(&self) -> Option<Role> {
        if self.text.is_empty() {
            return Some(Role::RowNumber);
        }
        let &(role, _) = BY_FIRST_WORD.iter().find(|(_, words)| words.contains(&self.first_word()))?;
        let mut later_words = self.plain.split([' ', '-', '=']).skip(1).filter(|word| !word.is_empty());
        (role != Role::Frequency || later_words.all(|word| AFTER_FREQUENCY.contains(&word))).then_some(role)
    }

    fn role_of_core(&self) -> Option<Role> {
        let joined = self.plain.replace(|letter: char| !letter.is_alphanumeric(), "");
        let mut core = joined.as_str();
        loop {
            if let Some(&(role, _)) = BY_CORE.iter().find(|(_, words)| words.contains(&core)) {
                return Some(if role == Role::Width { self.kind_of_width() } else { role });
            }
            core = FILLERS
                .iter()
                .find_map(|word| core.strip_prefix(word).or_else(|| core.strip_suffix(word)))?;
        }
    }

    fn kind_of_width(&self) -> Role {
        match &self.bracketed {
            unit if unit.contains("bin") => Role::Bins,
            unit if ["±", "+/-", "+-", "half"].iter().any(|sign| unit.contains(sign)) => Role::HalfWidth,
            _ => Role::Width,
        }
    }

    /// Reads `sigma`, `2*sigma`, `sigma^2`, `variance`, `1/sigma^2` and their like.
    fn error_role(&self) -> Option<Role> {
        let plain = self.plain.replace("xsigma", "*sigma").replace("twosigma", "2*sigma").replace("**", "^");
        let mut words = plain.split(|letter: char| !letter.is_alphabetic());
        let word = words.find_map(|word| match word {
            _ if word.starts_with("sigma") => Some("sigma"),
            _ => (ERRORS.contains(&word) || VARIANCES.contains(&word)).then_some(word),
        })?;
        let (before, after) = plain.split_once(word)?;
        let before = before.trim_matches([' ', '*', '×', '·', '_', '-', '±', '+']);
        let (mut after, mut power) =
            (after.replace(' ', ""), if VARIANCES.contains(&word) { 2.0 } else { 1.0 });
        for (sign, exponent) in [("^-2", -2.0), ("^2", 2.0), ("²", 2.0), ("sq", 2.0), ("inv", -1.0)] {
            if after.contains(sign) {
                (after, power) = (after.replace(sign, ""), power * exponent);
            }
        }
        let is_label = |text: &str| {
            !text.starts_with(|letter: char| letter.is_ascii_digit())
                && !text.contains(['/', '^', '*', '%'])
                && !["log", "ln", "rel", "frac"].iter().any(|start| text.trim_matches('_').starts_with(start))
        };
        let is_inverse = word == "ivar" || ["1/", "inv", "inverse"].contains(&before);
        let factor = match before.parse::<f64>() {
            Ok(factor) => Some(factor).filter(|factor| factor.is_normal()),
            Err(_) if before == "two" => Some(2.0),
            Err(_) => (is_inverse || is_label(before)).then_some(1.0),
        };
        // As in `error_2sigma`, `sigma_x2` and `sigma_95`. A small number alone may count the columns.
        let suffix = after.trim_matches(['_', '-']);
        let multiple =
            ["sigma", "sig"].iter().find_map(|word| suffix.strip_suffix(word)).or(suffix.strip_prefix('x'));
        let factor = match multiple.and_then(|number| number.trim_matches('_').parse::<u8>().ok()) {
            Some(multiple) => factor.filter(|&factor| factor == 1.0 && multiple > 0).map(|_| multiple.into()),
            None => factor.filter(|_| !suffix.parse::<f64>().is_ok_and(|level| level >= 80.0)),
        };
        // As in `error (95%)` and `error (2 sigma)`.
        let states_a_level = (self.bracketed.contains('%') || self.bracketed.contains("sigma"))
            && !self.bracketed.starts_with("68")
            && self.bracketed.replace([' ', '-'], "") != "1sigma";
        let scale =
            factor.map(|factor| ErrorScale { factor, power: if is_inverse { -power } else { power } });
        Some(Role::Error(scale.filter(|_| is_label(&after) && !states_a_level)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_are_known_however_they_are_spelled() {
        for (role, headings) in [
            (Role::Frequency, &["f", "Frequency [Hz]", "freq_Hz", "$f$ (Hz)", "f/Hz"][..]),
            (Role::Low, &["low", "fLow", "f_min (Hz)", "minimum_frequency", "GPS start", "t_start", "from"]),
            (Role::High, &["fhigh", "High (Hz)", "upper edge", "end_time", "stop", "to"]),
            (Role::Centre, &["centre", "f0", "center_frequency"]),
            (Role::Width, &["width", "bandwidth", "delta_f"]),
            (Role::HalfWidth, &["half_width", "width (+/- Hz)"]),
            (Role::Bins, &["bins", "n_bins", "nBinsToRemove", "width (bins)"]),
            (Role::Drop, &["notched", "is_notched"]),
            (Role::Value, &["C(f)", "Ω(f)", r"\Omega_{GW}", "point_estimate_spectrum"]),
            (Role::Derived, &["PI(f)", "SNR"]),
        ] {
            for heading in headings {
                assert_eq!(Name::new(heading).role, Some(role), "{heading}");
            }
        }
    }

    #[test]
    fn an_error_is_turned_into_sigma_or_is_unclear() {
        let sigma = |heading: &str, value| match Name::new(heading).role {
            Some(Role::Error(scale)) => scale.map(|scale| scale.sigma(value)),
            other => panic!("{heading} is {other:?}"),
        };
        for (headings, value) in [
            (&["sigma", "σ(f)", "sigma_O3", "Omega_err", "1 sigma", "error (1σ)", "sigma_spectrum"][..], 4.0),
            (&["2*sigma(f)", "2σ", "2 sigma", "2xsigma", "two_sigma"], 8.0),
            (&["error_2sigma", "err_2sig", "sigma_x2"], 8.0),
            (&["Y_sd", "C_sig", "Omega_rms", "sigma_2", "err_1sigma"], 4.0),
            (&["sigma^2", "σ²", "sigma**2", "sigma_sq", "variance", "Var(C)", r"$\sigma^{2}(f)$"], 16.0),
            (&["1/sigma^2", "sigma^-2", "ivar", "inverse variance", "sigma_sq_inv"], 0.0625),
        ] {
            headings.iter().for_each(|heading| assert_eq!(sigma(heading, value), Some(4.0), "{heading}"));
        }
        for heading in
            ["sigma2", "sigma_95", "C/sigma", "95% error", "error (95%)", "log sigma", "rel_err", "sigma/C"]
        {
            assert_eq!(sigma(heading, 1.0), None, "{heading}");
        }
    }
}
