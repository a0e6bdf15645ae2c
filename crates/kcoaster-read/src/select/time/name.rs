//! What the name of a column says about time. Each list is words with spaces between.

use crate::cell::words::time_unit;
use crate::options::Clock;
use crate::select::survey::Survey;

pub(super) const YEAR: &str = "year years yyyy yy yr jahr année annee año ano anno jaar";
pub(super) const MONTH: &str = "month mm mo mon mn mth monat mois mes mese maand";
pub(super) const QUARTER: &str = "quarter qtr quartal";
pub(super) const WEEK: &str = "week wk woche kw";
pub(super) const DAY_OF_YEAR: &str = "doy yday dayofyear jday julian day";
pub(super) const DAY: &str = "day dd dy tag jour día dia giorno dag";
pub(super) const HOUR: &str = "hour hh hr he stunde heure hora time";
pub(super) const MINUTE: &str = "minute min mi mm mn";
pub(super) const SECOND: &str = "second sec ss";
pub(super) const CLOCK: &str = "time hhmm hhmmss hrmn hour zeit uhrzeit heure hora";
pub(super) const DATE: &str = "date datum datetime";
/// Names that say that numbers are times, however they run.
pub(super) const STAMP: &str = "date datum datetime timestamp stamp unixtime";
/// Names that may also be those of a measurement, such as a runner's time.
pub(super) const TIME: &str = "time t ts dt zeit temps tiempo epoch unix elapsed period step \
    timestep month week day hour minute second sec milli timer jd mjd hjd bjd rjd btjd bkjd";

/// The starts of words for when a value was measured, when that ended, and when it was filed.
pub(super) const MEASURED: &str =
    "start begin measur observ sampl record valid event effective taken";
pub(super) const ENDED: &str = "end stop finish";
pub(super) const FILED: &str = "creat updat upload download modif export import receiv insert ingest \
    publish retriev sync process issue server";
/// Names of numbers that count things, however much they look like times.
pub(super) const CODE: &str = "id no nr num number key code index seq count counter";

/// The words of `name` in lower case: `start`, `time` and `utc` for `startTime(UTC)`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut small_letters = 0;
    for c in name.chars() {
        // One small letter before a capital is part of a unit, as in `mS`.
        spaced.extend((c.is_uppercase() && small_letters > 1).then_some(' '));
        small_letters = if c.is_lowercase() { small_letters + 1 } else { 0 };
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// Whether `list` has `word`, or its singular.
fn lists(list: &str, word: &str) -> bool {
    let singular = word.strip_suffix('s').filter(|stem| stem.len() > 2);
    list.split(' ').any(|listed| listed == word || Some(listed) == singular)
}

impl Survey {
    pub(super) fn words(&self) -> Vec<String> {
        words(self.name.as_deref().unwrap_or_default())
    }

    /// Whether the name is in `list`, but for a path, a unit or a qualifier such as `UTC`.
    pub(super) fn is_called(&self, list: &str) -> bool {
        const QUALIFIERS: &str = "utc gmt local lst ending beginning start num number no name \
            calendar fiscal obs";
        let path = self.name.as_deref().unwrap_or_default().trim_end_matches('.');
        let mut words = words(path.rsplit('.').next().unwrap_or(path));
        words.retain(|word| !lists(QUALIFIERS, word));
        if words.len() == 2 && time_unit(&words[1]).is_some() && lists(TIME, &words[0]) {
            words.pop();
        }
        lists(list, &words.concat())
    }

    pub(super) fn has_word(&self, any: &[&str]) -> bool {
        self.words().iter().any(|word| any.iter().any(|list| lists(list, word)))
    }

    pub(super) fn has_stem(&self, stems: &str) -> bool {
        self.words().iter().any(|word| stems.split(' ').any(|stem| word.starts_with(stem)))
    }

    /// Whether the name alone makes this column worth a look for the time.
    pub(crate) fn hints_at_time(&self) -> bool {
        self.has_word(&[YEAR, MONTH, DAY, HOUR, STAMP, TIME])
    }

    /// The seconds in the shortest unit that the name has.
    pub(super) fn named_unit(&self) -> Option<f64> {
        // Astronomers count Julian days from several starts and places, as in `HJD` and `BJD_TDB`.
        let unit = |word: &String| time_unit(if word.ends_with("jd") { "day" } else { word });
        self.words().iter().filter_map(unit).reduce(f64::min)
    }

    /// Whether a unit of time stands in brackets, as in `x (ms)`.
    pub(super) fn has_bracketed_unit(&self) -> bool {
        let unit = self.name.as_deref().and_then(|name| name.rsplit_once(['(', '[']));
        unit.is_some_and(|(_, unit)| time_unit(unit).is_some())
    }

    /// What a name such as `Time (mm:ss)` says that `04:30` is.
    pub(super) fn named_clock(&self) -> Option<Clock> {
        let hours = self.has_word(&["h hh hr hour hhmm"]).then_some(Clock::HoursMinutes);
        hours.or(self.has_word(&["s ss sec second mmss"]).then_some(Clock::MinutesSeconds))
    }
}
