//! Words with a fixed meaning in tables: missing values, units and totals.

use kcoaster::{TimeUnit, seconds_in};

/// What home automation writes for a sensor that did not answer.
pub(crate) const UNKNOWN: &[&str] = &["unavailable", "unknown"];

/// Whether `text` is one of the built-in spellings of a missing value.
pub(crate) fn is_missing(text: &str) -> bool {
    const WORDS: &[&str] = &[
        "na", "n/a", "n.a.", "nan", "-nan", "+nan", "nat", "null", "none", "<na>", "#n/a", "#na",
        "#nv", "\\n", "?", ":", "[x]", "[z]", "[c]",
    ];
    let only = |marks: &[char]| text.chars().all(|c| marks.contains(&c));
    // Eurostat gives the reason after the colon, as in `: c`.
    let has_reason = text.strip_prefix(':').is_some_and(|flags| is_letter_flag(flags.trim_start()));
    only(&['-', '–', '—', '−'])
        || only(&['.', '…'])
        || only(&['*'])
        || is_one_of(text, WORDS)
        || is_one_of(text, UNKNOWN)
        || has_reason
}

/// Whether `text` is a bound in place of a value, as `<8.4`, `>= 100` and `<LOD` are.
pub(crate) fn is_bound(text: &str) -> bool {
    text.starts_with(['<', '>', '≤', '≥'])
}

/// Whether `text` is a flag that statistical offices put after a value and a space: Eurostat's
/// letters, such as `p` for provisional or `be` for an estimate after a break, or `E`, `P` or `R`.
pub(crate) fn is_letter_flag(text: &str) -> bool {
    const LETTERS: &[u8] = b"bcdefinprsuz";
    const UNITS: &[&str] = &["bn", "bp", "fs", "in", "ns", "ps", "bps", "cps", "fps", "dps"];
    // Several flags stand in alphabetical order, which few words and units do.
    let is_eurostat = (1..=4).contains(&text.len())
        && text.bytes().all(|letter| LETTERS.contains(&letter))
        && text.as_bytes().is_sorted_by(|a, b| a < b);
    is_eurostat && !UNITS.contains(&text) || matches!(text, "E" | "P" | "R")
}

pub(crate) fn boolean(text: &str) -> Option<bool> {
    is_one_of(text, &["true", "false"]).then_some(text.len() == "true".len())
}

#[inline(always)]
pub(crate) fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// As [`is_one_of`], for a `list` of words with spaces between. It is slower.
pub(crate) fn is_listed(text: &str, list: &str) -> bool {
    list.split(' ').any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether `text` describes a column rather than names it: a unit, a type, or a width such as `14n`.
pub(crate) fn is_unit(text: &str) -> bool {
    const UNITS: &str = "nm um mm cm m km in ft feet meter meters metre metres mg g kg t lb lbf n kn \
        ml l ns us ms s sec second seconds min minutes h hours days mv v volt volts ma amp amps \
        ampere w kw mw kwh hz khz mhz db dbm pa kpa mpa hpa mbar bar psi k degc degf deg celsius ppm \
        ppb bpm rpm lx lux wh mah ohm mmhg kcal percent usd eur gbp unit units utc int integer float \
        double string";
    let is_marked = text.starts_with(['(', '[', '°', '℃', '℉', '‰', '%', 'µ', '€', '$', '£'])
        && !text.ends_with(|c: char| c.is_ascii_digit());
    let is_width = text
        .strip_suffix(['s', 'n', 'd'])
        .is_some_and(|width| width.len() <= 2 && width.parse::<u8>().is_ok());
    let numerator = text.split_once('/').map_or(text, |(top, _)| top);
    is_marked || is_width || is_listed(numerator, UNITS)
}

/// The seconds in the unit of time that `text` starts with, as `[ms]` or `days since 1900` do.
pub(crate) fn time_unit(text: &str) -> Option<f64> {
    let word = text.trim_start_matches(['(', '[']).split([' ', ')', ']']).next()?.to_lowercase();
    let seconds = match word.as_str() {
        "jd" | "mjd" => TimeUnit::Days.seconds(),
        // In a heading these are watts.
        "w" => return None,
        word => seconds_in(word)?,
    };
    // Months and years differ in length, and are read as parts of a date.
    (seconds < TimeUnit::Months.seconds()).then_some(seconds)
}

/// Whether `text` is a usual name for a table's first column, and so hardly a label in it.
pub(crate) fn is_usual_heading(text: &str) -> bool {
    const HEADINGS: &str = "date time timestamp datetime year yr yyyy month day datum zeit jahr id \
        name index country region station site sample wavelength depth x x-axis";
    // A unit may follow in brackets.
    is_listed(text.split(['(', '[']).next().unwrap_or(text).trim_end(), HEADINGS)
}

/// Whether `text` labels a row of totals or averages.
pub(crate) fn is_summary(text: &str) -> bool {
    const ENGLISH: &[&str] =
        &["total", "totals", "subtotal", "grand total", "sum", "average", "avg", "mean", "median"];
    const OTHERS: &[&str] =
        &["summe", "gesamt", "insgesamt", "mittelwert", "totale", "totaal", "Итого", "合計"];
    let word = text.strip_suffix(':').unwrap_or(text);
    is_one_of(word, ENGLISH) || is_one_of(word, OTHERS)
}

/// `a == b`, without a call of `memcmp`, which costs more than comparing a short cell.
#[inline(always)]
pub(crate) fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    fn ends_match<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    a.len() == b.len()
        && match a.len() {
            0..4 => a.iter().zip(b).all(|(a, b)| a == b),
            4..8 => ends_match::<4>(a, b),
            8..=16 => ends_match::<8>(a, b),
            _ => a == b,
        }
}
