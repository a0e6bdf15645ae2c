//! The names of months, weekdays and parts of a year.

use crate::cell::words::{is_listed, is_one_of};

/// A part of a year that a word or a letter names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Named {
    Month(u64),
    /// A quarter, a half or a month such as `M01`: its first month, and how many it has.
    Period(u64, u64),
    Week(u64),
}

/// `Q2`, `H1`, `S2`, `M05` or `W18`.
pub(super) fn period(word: &str, number: u64) -> Option<Named> {
    let months = match word {
        _ if is_one_of(word, &["w", "wk", "week", "kw"]) => return Some(Named::Week(number)),
        _ if is_one_of(word, &["m"]) => 1,
        _ if is_one_of(word, &["q", "qtr", "quarter"]) => 3,
        _ if is_one_of(word, &["h", "s"]) => 6,
        _ => return None,
    };
    (1..=12 / months).contains(&number).then(|| Named::Period((number - 1) * months + 1, months))
}

/// The month, from 1, that `word` names or abbreviates. English may be cut anywhere after three
/// letters, and German, French, Spanish, Italian, Portuguese and Dutch where they usually are.
pub(super) fn month_number(word: &str) -> Option<u64> {
    const MONTHS: [&str; 12] = [
        "january jän jänner janv janvier ene enero gen gennaio janeiro januari",
        "february févr fév février febrero febbraio fev fevereiro februari",
        "march mär märz mrz mars marzo março mrt maart",
        "april avr avril abr abril aprile",
        "may mai mayo mag maggio maio mei",
        "june juni juin junio giu giugno junho",
        "july juli juil juillet julio lug luglio julho",
        "august août ago agosto augustus",
        "september septembre septiembre set settembre setembro",
        "october okt oktober octobre octubre ott ottobre out outubro",
        "november novembre noviembre novembro",
        "december dez dezember déc décembre dic diciembre dicembre dezembro",
    ];
    let english = MONTHS.iter().position(|names| abbreviates(word, names));
    let other = || MONTHS.iter().position(|names| is_listed(word, names));
    Some(english.or_else(other)? as u64 + 1)
}

pub(super) fn is_weekday(word: &str) -> bool {
    const DAYS: [&str; 7] =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    DAYS.iter().any(|name| abbreviates(word, name))
}

fn abbreviates(word: &str, name: &str) -> bool {
    word.len() >= 3 && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}
