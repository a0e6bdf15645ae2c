//! Finding the columns that hold the time of a row, from their names and a sample of their cells.

use super::name::*;
use super::part::{Origin, Part, TimeColumns};
use crate::cell::moment::SECONDS_PER_DAY;
use crate::cell::shape::Shape;
use crate::error::quote;
use crate::evidence::{best, weigh};
use crate::select::columns::shell_word;
use crate::select::survey::{SAMPLE_ROWS, Survey};

/// The years that a column can be taken to hold when its name does not say so.
const LIKELY_YEARS: (f64, f64) = (1500.0, 2200.0);
/// Seconds since 1970 from the years 1979 to 2096, which no stopwatch reaches.
const LIKELY_EPOCH: (f64, f64) = (3e8, 4e9);
/// The least and the most seconds from 1970 at which whole hours are taken for such times.
const EPOCH_REACH: (f64, f64) = (1e7, 9e9);
/// The days that spreadsheets count for the years 1927 to 2091.
const LIKELY_SERIALS: (f64, f64) = (10_000.0, 70_000.0);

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

    /// The likeliest of all the dates, years, clocks and numbers that could be the time.
    pub(crate) fn time(&self) -> Option<TimeColumns> {
        let rules = [Self::date, Self::year, Self::month, Self::clock, Self::number];
        let found = |rule: fn(&Self, usize) -> Option<Parts>| {
            self.columns.iter().filter_map(move |&column| rule(self, column))
        };
        let scored = rules.into_iter().flat_map(found).filter_map(|parts| {
            let points = self.points(&parts)?;
            Some((parts, points))
        });
        let (parts, rival) = best(scored)?;
        let (first, column) = parts[0];
        let survey = &self.surveys[column];
        let title = |column: usize| self.surveys[column].title(column);
        let doubt = match (first, rival.as_deref()) {
            (Part::Written, Some(&[(Part::Written, other), ..])) => {
                let (own, other) = (quote(&title(column)), shell_word(&title(other)));
                Some(format!("took the times from {own}; --label {other} takes them from there"))
            }
            (Part::Elapsed { origin: Origin::Epoch, .. }, _) if !survey.hints_at_time() => {
                Some(format!("took the numbers in column {} for times since 1970", title(column)))
            }
            _ => None,
        };
        let has_nanos = first == Part::Written
            && parts.iter().any(|&(_, column)| self.surveys[column].times.has_nanos);
        Some(TimeColumns { parts, has_nanos, clock: survey.named_clock(), doubt })
    }

    /// What speaks for `parts` being the time. `None` if they are constant.
    fn points(&self, parts: &Parts) -> Option<i32> {
        let (first, survey) = (parts[0].0, &self.surveys[parts[0].1]);
        let any = |test: fn(&Survey) -> bool| parts.iter().any(|part| test(&self.surveys[part.1]));
        let is_clock = survey.is_most(survey.times.clocks);
        let is_number = matches!(first, Part::Elapsed { .. } | Part::Number);
        let is_one_way = survey.times.trend.is_one_way() && survey.numbers.trend.is_one_way();
        let advances = any(|part| !part.dwells()) && !(is_number && survey.restarts());
        let varies = any(|part| !part.is_constant());
        let kind = match first {
            Part::Written if is_clock => 5,
            Part::Written | Part::ShortDate => 8,
            Part::Year | Part::Years | Part::Elapsed { origin: Origin::Epoch, .. } => 7,
            Part::Month => 6,
            Part::Elapsed { .. } => 3,
            _ => -1,
        };
        let signs = [
            (is_one_way, 2),
            // It tells each row from the next, as a date beside a stopwatch does not.
            (is_one_way && advances, 6),
            (survey.declared_index && !is_number, 6),
            (survey.has_stem(MEASURED), 3),
            (survey.has_stem(ENDED), -3),
            (survey.has_stem(FILED), -9),
            (!varies, -50),
        ];
        // A sample of many interleaved series may end before their second date.
        (varies || survey.present() as usize >= SAMPLE_ROWS / 2).then(|| kind + weigh(&signs))
    }

    /// A column of numbers that orders the rows. Only `any_order` lets it be out of order.
    pub(crate) fn axis(&self, any_order: bool) -> Option<TimeColumns> {
        // An axis comes early in the row, after at most a few names.
        const LEADING: usize = 4;
        let numbers = || {
            self.columns.iter().copied().filter(|&column| {
                let survey = &self.surveys[column];
                (column < LEADING || survey.declared_index || survey.is_key)
                    && survey.shape() == Shape::Number
                    && survey.present() > survey.counts.of(Shape::Missing)
                    && !(survey.is_constant() || survey.is_row_number())
            })
        };
        let column = numbers().find(|&column| self.surveys[column].restarts()).or_else(|| {
            numbers().next().filter(|&first| any_order || self.surveys[first].is_axis())
        })?;
        Some(TimeColumns::one(Part::Axis, column))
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
        let is_short = survey.has_word(&["date datum yymmdd"])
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
        let is_named = survey.is_called(YEAR) && survey.shape() == Shape::Number;
        let is_likely = survey.has_numbers(LIKELY_YEARS.0, LIKELY_YEARS.1)
            && survey.is_axis()
            && (survey.is_key
                || survey.declared_index
                || self.lead.is_none_or(|lead| {
                    column <= lead || self.surveys[lead].shape() == Shape::Text
                }));
        let is_whole = survey.has_integers(0.0, 9999.0);
        let is_time = survey.is_unnamed() || survey.has_word(&[YEAR, STAMP, TIME]);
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
        let is_month = survey.is_called(MONTH)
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
        let leads = self.lead.is_none_or(|lead| column <= lead) || survey.has_word(&[CLOCK, STAMP]);
        (leads && survey.is_most(survey.times.clocks)).then(|| vec![(Part::Written, column)])
    }

    /// Numbers whose name or size says that they are times.
    fn number(&self, column: usize) -> Option<Parts> {
        let survey = &self.surveys[column];
        let (low, high) = survey.numbers.range.filter(|_| survey.shape() == Shape::Number)?;
        let leads = self.lead == Some(column) || survey.is_key || survey.declared_index;
        // Whole hours show their unit in any year. Other numbers must be of a likely size.
        let is_hours = |unit: &f64| {
            survey.has_integers(-EPOCH_REACH.1 / unit, EPOCH_REACH.1 / unit)
                && low.abs().max(high) * unit > EPOCH_REACH.0
                && survey.numbers.grain.is_multiple_of((3600.0 / unit).round() as u64)
        };
        let is_likely =
            |unit: &f64| survey.has_numbers(LIKELY_EPOCH.0 / unit, LIKELY_EPOCH.1 / unit);
        let units = [1e-9, 1e-6, 1e-3, 1.0].into_iter();
        let epoch_unit = units.clone().find(is_hours).or_else(|| units.clone().find(is_likely));
        let has_unit = survey.unit.is_some() || survey.has_bracketed_unit();
        let is_bare = survey.is_unnamed() || survey.declared_index || survey.is_regular();
        let is_time = survey.has_word(&[STAMP])
            || survey.has_word(&[TIME])
                && (survey.is_axis() || epoch_unit.is_some() || leads && survey.is_called(TIME))
            || has_unit
                && (survey.declared_index || survey.is_axis() && (leads || survey.is_regular()))
            || epoch_unit.is_some()
                && leads
                && survey.is_axis()
                && is_bare
                && (survey.declared_index || !survey.has_word(&[CODE]));
        let is_serial = survey.has_word(&["date datum datetime"])
            && survey.has_numbers(LIKELY_SERIALS.0, LIKELY_SERIALS.1);
        let part = match (epoch_unit, survey.unit.or(survey.named_unit())) {
            _ if !is_time => return None,
            (Some(seconds), named)
                if survey.unit.is_none() && named.is_none_or(|it| it == seconds) =>
            {
                Part::Elapsed { seconds, origin: Origin::Epoch }
            }
            (_, Some(seconds)) => Part::Elapsed { seconds, origin: Origin::Unknown },
            _ if is_serial => {
                Part::Elapsed { seconds: SECONDS_PER_DAY as f64, origin: Origin::Unknown }
            }
            _ => Part::Number,
        };
        let mut parts = vec![(part, column)];
        if survey.is_called(DAY) && survey.dwells() {
            self.add_clock(&mut parts);
        }
        Some(parts)
    }

    /// Adds the time of day to `parts`, which end with a day.
    fn add_clock(&self, parts: &mut Parts) {
        let day = parts[parts.len() - 1].1;
        let dwells = self.surveys[day].dwells();
        let is_written = |column: usize, survey: &Survey| {
            let is_named = survey.is_called(CLOCK);
            let belongs = survey.is_unnamed() || survey.has_word(&[CLOCK]) || dwells;
            survey.is_most(survey.times.clocks)
                && (is_named
                    || column.abs_diff(day) == 1 && belongs
                    || dwells && survey.has_word(&[CLOCK]))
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
                |_, survey: &Survey| survey.is_called(SECOND) && survey.has_numbers(0.0, 61.0);
            parts.extend(self.unused(parts, is_second).map(|column| (Part::Second, column)));
        }
    }

    /// Adds the column of whole numbers in `range` that has one of `names`, and says whether there
    /// is one. Without names, it is the next column if the last part needs dividing.
    fn add(
        &self,
        parts: &mut Parts,
        part: Part,
        names: &str,
        range: std::ops::RangeInclusive<u32>,
    ) -> bool {
        let last = parts[parts.len() - 1].1;
        let may_be_unnamed =
            self.surveys[last].dwells() && !matches!(part, Part::Week | Part::Quarter);
        let column = self.unused(parts, |column, survey| {
            survey.has_integers(f64::from(*range.start()), f64::from(*range.end()))
                && (survey.is_called(names)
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
    if survey.has_word(&["period interval slot"]) {
        // The days on which summer time starts and ends have an hour less and an hour more.
        let fills_day =
            |minutes: &i64| (23.0..=25.0).contains(&(greatest * *minutes as f64 / 60.0));
        return [60, 30, 15, 10, 5]
            .into_iter()
            .find(fills_day)
            .map(|minutes| Part::Slot { minutes });
    }
    let is_clock = survey.is_called(CLOCK) && greatest >= 100.0 && !survey.numbers.beyond_clock;
    is_clock.then_some(if greatest <= 2400.0 { Part::Hhmm } else { Part::Hhmmss })
}
