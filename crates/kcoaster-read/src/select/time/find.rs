//! Finding the columns that hold the time of a row, from their names and a sample of their cells.

use super::part::{Origin, Part, TimeColumns};
use crate::cell::moment::SECONDS_PER_DAY;
use crate::cell::shape::Shape;
use crate::select::survey::{SAMPLE_ROWS, Survey};

/// The years that a column can be taken to hold when its name does not say so.
const LIKELY_YEARS: (f64, f64) = (1500.0, 2200.0);
/// Seconds since 1970 from the years 1979 to 2096, which no stopwatch reaches.
const LIKELY_EPOCH: (f64, f64) = (3e8, 4e9);
/// The days that spreadsheets count for the years 1927 to 2091.
const LIKELY_SERIALS: (f64, f64) = (10_000.0, 70_000.0);

const YEAR: &[&str] =
    &["year", "years", "yyyy", "yy", "yr", "jahr", "année", "annee", "año", "ano", "anno", "jaar"];
const MONTH: &[&str] =
    &["month", "mm", "mo", "mon", "mn", "mth", "monat", "mois", "mes", "mese", "maand"];
const QUARTER: &[&str] = &["quarter", "qtr", "quartal"];
const WEEK: &[&str] = &["week", "wk", "woche", "kw"];
const DAY_OF_YEAR: &[&str] = &["doy", "yday", "dayofyear", "jday", "julian", "day"];
const DAY: &[&str] = &["day", "dd", "dy", "tag", "jour", "día", "dia", "giorno", "dag"];
const HOUR: &[&str] = &["hour", "hh", "hr", "he", "stunde", "heure", "hora", "time"];
const MINUTE: &[&str] = &["minute", "min", "mi", "mm", "mn"];
const SECOND: &[&str] = &["second", "sec", "ss"];
const CLOCK: &[&str] =
    &["time", "hhmm", "hhmmss", "hrmn", "hour", "zeit", "uhrzeit", "heure", "hora"];
/// Names that say that numbers are times, however they run.
const STAMP: &[&str] = &["date", "datum", "datetime", "timestamp", "unixtime"];
/// Names that may also be those of a measurement, such as a runner's time.
const TIME: &[&str] = &[
    "time", "t", "ts", "zeit", "epoch", "elapsed", "period", "step", "timestep", "month", "week",
    "day", "days", "hour", "hours", "minute", "minutes", "second", "seconds", "millis",
];

/// As [`TimeColumns::parts`].
type Parts = Vec<(Part, usize)>;

/// The columns of a table that may hold the time.
pub(crate) struct Candidates<'a> {
    surveys: &'a [Survey],
    /// From left to right.
    columns: Vec<usize>,
    /// The first column that is neither empty, constant nor a row index, if it is a candidate.
    lead: Option<usize>,
}

impl<'a> Candidates<'a> {
    pub(crate) fn new(surveys: &'a [Survey], mut columns: Vec<usize>, lead: Option<usize>) -> Self {
        columns.sort_unstable();
        let lead = lead.filter(|lead| columns.contains(lead));
        Self { surveys, columns, lead }
    }

    /// The first of these that is not constant: a date, a year, a clock, a number named as a time.
    pub(crate) fn time(&self) -> Option<TimeColumns> {
        let found = |rule: fn(&Self, usize) -> Option<Parts>| {
            self.columns.iter().filter_map(move |&column| rule(self, column))
        };
        let all = || {
            [Self::date, Self::year, Self::month, Self::clock, Self::number]
                .into_iter()
                .flat_map(found)
        };
        let varies =
            |parts: &Parts| parts.iter().any(|&(_, column)| !self.surveys[column].is_constant());
        // A sample of many interleaved series may end before their second date.
        let may_vary =
            |parts: &Parts| self.surveys[parts[0].1].present() as usize >= SAMPLE_ROWS / 2;
        all().find(varies).or_else(|| all().find(may_vary)).map(|parts| self.with_parts(parts))
    }

    /// A column of numbers that orders the rows. Only `any_order` lets it be out of order.
    pub(crate) fn axis(&self, any_order: bool) -> Option<TimeColumns> {
        // An axis comes early in the row, after at most a few names.
        const LEADING: usize = 4;
        let numbers = || {
            let leading = self.columns.iter().copied().take_while(|&column| column < LEADING);
            leading.filter(|&column| {
                let survey = &self.surveys[column];
                survey.shape() == Shape::Number && !survey.is_constant() && !survey.is_index()
            })
        };
        let column = numbers().find(|&column| self.surveys[column].restarts()).or_else(|| {
            numbers().next().filter(|&first| any_order || self.surveys[first].is_axis())
        })?;
        Some(TimeColumns::one(Part::Axis, column))
    }

    fn with_parts(&self, parts: Parts) -> TimeColumns {
        let has_nanos = parts[0].0 == Part::Written
            && parts.iter().any(|&(_, column)| self.surveys[column].times.has_nanos);
        TimeColumns { parts, has_nanos, clock: None }
    }

    /// A date, with the clock or the hour that stands beside it.
    fn date(&self, column: usize) -> Option<Parts> {
        let survey = &self.surveys[column];
        let is_date = match survey.shape() {
            // One in a few hundred identifiers reads as a compact date.
            Shape::Number => survey.times.dates == survey.present() && survey.present() > 0,
            Shape::Date => !survey.is_most(survey.times.clocks),
            _ => survey.is_most(survey.times.dates),
        };
        let is_short = has_word(survey, &[&STAMP[..2], &["yymmdd"]])
            && survey.has_integers(0.0, 999_999.0)
            && !survey.numbers.beyond_short_date;
        let mut parts = match (is_date, is_short) {
            (true, _) => vec![(Part::Written, column)],
            (false, true) => vec![(Part::ShortDate, column)],
            (false, false) => return None,
        };
        if !survey.times.within_day {
            self.add_clock(&mut parts);
        }
        Some(parts)
    }

    /// A year, with the columns that divide it.
    fn year(&self, column: usize) -> Option<Parts> {
        let survey = &self.surveys[column];
        let is_named = is_called(survey, YEAR) && survey.shape() == Shape::Number;
        let is_likely = survey.has_numbers(LIKELY_YEARS.0, LIKELY_YEARS.1)
            && survey.is_axis()
            && (survey.is_key
                || self.lead.is_none_or(|lead| {
                    column <= lead || self.surveys[lead].shape() == Shape::Text
                }));
        let is_whole = survey.has_integers(0.0, 9999.0);
        let is_time = survey.is_unnamed() || has_word(survey, &[YEAR, STAMP, TIME]);
        if !is_named && !(is_likely && (is_time || is_whole && column == 0)) {
            return None;
        }
        let mut parts = vec![(Part::Year, column)];
        if is_whole {
            let has_day = if self.add(&mut parts, Part::Month, MONTH, 1..=12)
                || self.add_period(&mut parts)
            {
                self.add(&mut parts, Part::Day, DAY, 1..=31)
            } else {
                self.add(&mut parts, Part::DayOfYear, DAY_OF_YEAR, 1..=366)
            };
            if has_day {
                self.add_clock(&mut parts);
            } else if parts.len() == 1 && !self.add(&mut parts, Part::Week, WEEK, 0..=53) {
                self.add(&mut parts, Part::Quarter, QUARTER, 1..=4);
            }
        }
        if parts.len() == 1 {
            parts[0].0 = Part::Years;
        }
        Some(parts)
    }

    /// A month and a day without a year.
    fn month(&self, column: usize) -> Option<Parts> {
        let survey = &self.surveys[column];
        let is_month = is_called(survey, MONTH)
            && (survey.has_integers(1.0, 12.0) || survey.is_most(survey.times.periods));
        let mut parts = vec![(Part::Month, column)];
        if !(is_month && self.add(&mut parts, Part::Day, DAY, 1..=31)) {
            return None;
        }
        self.add_clock(&mut parts);
        Some(parts)
    }

    fn clock(&self, column: usize) -> Option<Parts> {
        let survey = &self.surveys[column];
        // Further along the row, it may be a duration or the time of sunrise.
        let leads =
            self.lead.is_none_or(|lead| column <= lead) || has_word(survey, &[CLOCK, STAMP]);
        (leads && survey.is_most(survey.times.clocks)).then(|| vec![(Part::Written, column)])
    }

    /// Numbers whose name or size says that they are times.
    fn number(&self, column: usize) -> Option<Parts> {
        let survey = &self.surveys[column];
        let leads = self.lead == Some(column) || survey.is_key;
        let epoch_unit = [1.0, 1e-3, 1e-6, 1e-9]
            .into_iter()
            .find(|unit| survey.has_numbers(LIKELY_EPOCH.0 / unit, LIKELY_EPOCH.1 / unit));
        let is_time = if has_word(survey, &[TIME]) {
            let is_bare = without_unit(survey).is_some_and(|word| TIME.contains(&word.as_str()));
            survey.is_axis() || epoch_unit.is_some() || leads && is_bare
        } else {
            let labels_rows = survey.declared_index || survey.is_unnamed() && leads;
            has_word(survey, &[STAMP]) || labels_rows && survey.is_axis() && epoch_unit.is_some()
        };
        if !is_time || survey.shape() != Shape::Number {
            return None;
        }
        let is_serial = has_word(survey, &[&STAMP[..3]])
            && survey.has_numbers(LIKELY_SERIALS.0, LIKELY_SERIALS.1);
        let named_unit = survey.name_words().iter().rev().find_map(|word| unit_seconds(word));
        let part = match (epoch_unit, named_unit) {
            (Some(seconds), named) if named.is_none_or(|named| named == seconds) => {
                Part::Elapsed { seconds, origin: Origin::Epoch }
            }
            (_, Some(seconds)) => Part::Elapsed { seconds, origin: Origin::Unknown },
            _ if is_serial => {
                Part::Elapsed { seconds: SECONDS_PER_DAY as f64, origin: Origin::Unknown }
            }
            _ => Part::Number,
        };
        let mut parts = vec![(part, column)];
        if is_called(survey, DAY) && survey.dwells() {
            self.add_clock(&mut parts);
        }
        Some(parts)
    }

    /// Adds the time of day to `parts`, which end with a day.
    fn add_clock(&self, parts: &mut Parts) {
        let day = parts[parts.len() - 1].1;
        let dwells = self.surveys[day].dwells();
        let is_written = |column: usize, survey: &Survey| {
            let is_named = is_called(survey, CLOCK);
            let belongs = survey.is_unnamed() || has_word(survey, &[CLOCK]) || dwells;
            survey.is_most(survey.times.clocks)
                && (is_named || column.abs_diff(day) == 1 && belongs)
                || survey.is_most(survey.times.dotted_clocks) && is_named
        };
        if let Some(column) = self.unused(parts, is_written) {
            return parts.push((Part::Clock, column));
        }
        // Beside days that each have one row, an hour is when something happened in the day.
        if !dwells {
            return;
        }
        let counted = self.unused(parts, |_, survey| counted_clock(survey).is_some());
        if let Some(column) = counted {
            parts.extend(counted_clock(&self.surveys[column]).map(|part| (part, column)));
        } else if self.add(parts, Part::Hour, HOUR, 0..=25)
            && self.add(parts, Part::Minute, MINUTE, 0..=59)
        {
            let is_second =
                |_, survey: &Survey| is_called(survey, SECOND) && survey.has_numbers(0.0, 61.0);
            parts.extend(self.unused(parts, is_second).map(|column| (Part::Second, column)));
        }
    }

    /// Adds the column of whole numbers in `range` that has one of `names`, and says whether there
    /// is one. Without names, it is the next column if the last part needs dividing.
    fn add(
        &self,
        parts: &mut Parts,
        part: Part,
        names: &[&str],
        range: std::ops::RangeInclusive<u32>,
    ) -> bool {
        let last = parts[parts.len() - 1].1;
        let may_be_unnamed =
            self.surveys[last].dwells() && !matches!(part, Part::Week | Part::Quarter);
        let column = self.unused(parts, |column, survey| {
            survey.has_integers(f64::from(*range.start()), f64::from(*range.end()))
                && (is_called(survey, names)
                    || may_be_unnamed && survey.is_unnamed() && column == last + 1)
        });
        parts.extend(column.map(|column| (part, column)));
        column.is_some()
    }

    /// Adds a column of names such as `May` or `Q2`, and says whether there is one.
    fn add_period(&self, parts: &mut Parts) -> bool {
        let column = self.unused(parts, |_, survey| survey.is_most(survey.times.periods));
        parts.extend(column.map(|column| (Part::Month, column)));
        column.is_some()
    }

    fn unused(
        &self,
        parts: &[(Part, usize)],
        test: impl Fn(usize, &Survey) -> bool,
    ) -> Option<usize> {
        // The parts of a time stand close together, and a wide table must not take quadratic time.
        const REACH: usize = 32;
        let first = self.columns.binary_search(&parts[0].1).ok()?;
        let near =
            &self.columns[first.saturating_sub(REACH)..self.columns.len().min(first + REACH)];
        let is_free = |column: usize| parts.iter().all(|&(_, used)| used != column);
        near.iter().copied().find(|&column| is_free(column) && test(column, &self.surveys[column]))
    }
}

/// How a column of whole numbers tells the time of day, if it does and is not the hour.
fn counted_clock(survey: &Survey) -> Option<Part> {
    let (_, greatest) = survey.numbers.range.filter(|_| survey.has_integers(0.0, 240_000.0))?;
    if has_word(survey, &[&["period", "interval", "slot"]]) {
        // The days on which summer time starts and ends have an hour less and an hour more.
        let fills_day =
            |minutes: &i64| (23.0..=25.0).contains(&(greatest * *minutes as f64 / 60.0));
        return [60, 30, 15, 10, 5]
            .into_iter()
            .find(fills_day)
            .map(|minutes| Part::Slot { minutes });
    }
    let is_clock = is_called(survey, CLOCK) && greatest >= 100.0 && !survey.numbers.beyond_clock;
    is_clock.then_some(if greatest <= 2400.0 { Part::Hhmm } else { Part::Hhmmss })
}

/// Whether the name is one of `names`, but for a path before it or a qualifier such as `UTC`.
fn is_called(survey: &Survey, names: &[&str]) -> bool {
    without_unit(survey).is_some_and(|word| names.contains(&word.as_str()))
}

/// The name as one word, without its path, its unit and its qualifiers.
fn without_unit(survey: &Survey) -> Option<String> {
    const QUALIFIERS: [&str; 14] = [
        "utc",
        "gmt",
        "local",
        "lst",
        "ending",
        "beginning",
        "start",
        "num",
        "number",
        "no",
        "name",
        "calendar",
        "fiscal",
        "obs",
    ];
    let leaf = survey.name.as_deref()?.trim_end_matches('.').rsplit('.').next()?;
    let mut words = Survey::new(Some(leaf.to_owned()), None).name_words();
    words.retain(|word| !QUALIFIERS.contains(&word.as_str()));
    if words.len() == 2 && unit_seconds(&words[1]).is_some() && TIME.contains(&words[0].as_str()) {
        words.pop();
    }
    Some(words.concat())
}

fn has_word(survey: &Survey, lists: &[&[&str]]) -> bool {
    let words = survey.name_words();
    lists.iter().any(|list| words.iter().any(|word| list.contains(&word.as_str())))
}

/// The length in seconds of the unit that `word` names.
pub(crate) fn unit_seconds(word: &str) -> Option<f64> {
    Some(match word {
        "ns" => 1e-9,
        "us" | "µs" | "μs" => 1e-6,
        "ms" | "msec" | "millis" | "milliseconds" => 1e-3,
        "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
        "min" | "minute" | "minutes" => 60.0,
        "h" | "hr" | "hour" | "hours" => 3600.0,
        "d" | "day" | "days" => SECONDS_PER_DAY as f64,
        "week" | "weeks" => 7.0 * SECONDS_PER_DAY as f64,
        _ => return None,
    })
}
