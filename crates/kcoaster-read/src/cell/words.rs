//! Words with a fixed meaning in tables: missing values, units and totals.

/// Whether `text` is one of the built-in spellings of a missing value.
pub(crate) fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 15] = [
        "na", "n/a", "n.a.", "nan", "-nan", "+nan", "nat", "null", "none", "<na>", "#n/a", "#na",
        "#nv", "\\n", "?",
    ];
    let only = |marks: &[char]| text.chars().all(|c| marks.contains(&c));
    only(&['-', '–', '—', '−']) || only(&['.', '…']) || only(&['*']) || is_one_of(text, &WORDS)
}

pub(crate) fn boolean(text: &str) -> Option<bool> {
    if text.eq_ignore_ascii_case("true") {
        Some(true)
    } else {
        text.eq_ignore_ascii_case("false").then_some(false)
    }
}

pub(crate) fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether `text` is a unit of measurement, as in the row under a header.
pub(crate) fn is_unit(text: &str) -> bool {
    const UNITS: [&str; 36] = [
        "mm", "cm", "m", "km", "in", "ft", "mg", "g", "kg", "t", "ml", "l", "ms", "s", "min", "h",
        "hours", "days", "mv", "v", "ma", "w", "kw", "kwh", "hz", "pa", "hpa", "bar", "k", "degc",
        "degf", "ppm", "bpm", "usd", "eur", "gbp",
    ];
    let is_ratio = || text.split_once('/').is_some_and(|(top, _)| is_one_of(top, &UNITS));
    text.starts_with(['(', '[', '°', '%', 'µ', '€', '$', '£'])
        && !text.ends_with(|c: char| c.is_ascii_digit())
        || is_one_of(text, &UNITS)
        || is_ratio()
}

/// Whether `text` labels a row of totals or averages.
pub(crate) fn is_summary(text: &str) -> bool {
    const WORDS: [&str; 17] = [
        "total",
        "totals",
        "subtotal",
        "grand total",
        "sum",
        "average",
        "avg",
        "mean",
        "median",
        "summe",
        "gesamt",
        "insgesamt",
        "mittelwert",
        "totale",
        "totaal",
        "Итого",
        "合計",
    ];
    is_one_of(text.strip_suffix(':').unwrap_or(text), &WORDS)
}
