//! Finding the columns that hold the time of a row, from their names and a sample of their cells.

use std::ops::RangeInclusive;

use super::inner;
use super::name::*;
use super::part::{Part, TimeColumns};
use crate::cell::shape::Shape;
use crate::error::quote;
use crate::evidence::{best, weigh};
use crate::select::columns::shell_word;
use crate::select::survey::{Numbers, SAMPLE_ROWS, Survey, TimeCells};

const DAY_SECONDS: f64 = 86_400.0;
/// The years that a column can be taken to hold when its name does not say so.
const LIKELY_YEARS: (f64, f64) = (1500.0, 2200.0);
/// Seconds since 1970 from the years 1979 to 2096, which no stopwatch reaches.
const EPOCHS: (f64, f64) = (3e8, 4e9);
/// Those from 2001 to 2033, which are taken for such times without a word.
const RECENT: (f64, f64) = (1e9, 2e9);
/// The least and the most seconds from 1970 at which round numbers are taken for such times.
const EPOCH_REACH: (f64, f64) = (1e7, 9e9);
/// The days that spreadsheets count for the years 1927 to 2091.
const SERIALS: (f64, f64) = (10_000.0, 70_000.0);
/// Those for 1990 to 2050.
const RECENT_SERIALS: (f64, f64) = (32_874.0, 55_153.0);

const EPOCH_UNITS: [(f64, &str); 4] =
    [(1e-9, "nanoseconds"), (1e-6, "microseconds"), (1e-3, "milliseconds"), (1.0, "seconds")];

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

    fn columns(&self) -> impl Iterator<Item = (usize, &Survey)> + Clone {
        self.columns.iter().map(|&column| (column, &self.surveys[column]))
    }

    fn leads(&self, column: usize) -> bool {
        self.lead == Some(column) || self.surveys[column].labels_rows()
    }

    /// The likeliest of all the dates, years, clocks and numbers that could be the time.
    pub(crate) fn time(&self) -> Option<TimeColumns> {
        let rules = [Self::date, Self::year, Self::month, Self::clock, Self::number];
        let found = rules.into_iter().flat_map(|rule| self.columns().map(move |it| (rule, it)));
        let found = found.filter_map(|(rule, (column, survey))| rule(self, column, survey));
        let scored = |mut parts: Parts| {
            self.add_inner(&mut parts);
            self.points(&parts).map(|points| (parts, points))
        };
        let (parts, rival) = best(found.filter_map(scored))?;
        let (first, column) = parts[0];
        let survey = &self.surveys[column];
        let title = |column: usize| self.surveys[column].title(column);
        let own = quote(&title(column));
        let is_plain = |unit| {
            survey.named_unit().is_some()
                || survey.hints_at_time() && survey.has_numbers(RECENT.0 / unit, RECENT.1 / unit)
        };
        let doubt = match (first, rival.as_deref()) {
            _ if parts.last()?.0 == Part::Counter => Some(self.doubt_of_counter(&parts)),
            (Part::Epoch(unit), _) if !is_plain(unit) => {
                let unit = EPOCH_UNITS.iter().find(|known| known.0 == unit)?.1;
                let remedy = "a unit after its name, such as (ms), says otherwise";
                Some(format!("took column {own} for {unit} since 1970, by its size; {remedy}"))
            }
            (Part::Elapsed(_), _) if survey.is_serial_by_size() => Some(format!(
                "took column {own} for a spreadsheet's days, by its size; a unit after its name, \
                 such as (s), says otherwise"
            )),
            (_, Some(&[(part, other), ..])) if part == first => {
                let is_namesake = title(other) == title(column);
                let other =
                    if is_namesake { (other + 1).to_string() } else { shell_word(&title(other)) };
                Some(format!("took the times from {own}; --label {other} takes them from there"))
            }
            _ => None,
        };
        let has_nanos = first == Part::Written
            && parts.iter().any(|&(_, column)| self.surveys[column].times.has_nanos);
        let is_absolute = match first {
            Part::Epoch(_) => true,
            // A spreadsheet's count of days is a local date.
            Part::Elapsed(_) if !survey.has_serial_dates() => !survey.is_called(DAY),
            _ => parts.iter().any(|&(_, column)| self.surveys[column].is_in_zone()),
        };
        Some(TimeColumns { parts, has_nanos, is_absolute, clock: survey.named_clock(), doubt })
    }

    /// What speaks for `parts` being the time. `None` if they are constant.
    fn points(&self, parts: &Parts) -> Option<i32> {
        let (first, survey) = (parts[0].0, &self.surveys[parts[0].1]);
        let any = |test: fn(&Survey) -> bool| parts.iter().any(|part| test(&self.surveys[part.1]));
        let is_number = matches!(first, Part::Epoch(_) | Part::Elapsed(_) | Part::Number);
        let is_epoch = matches!(first, Part::Epoch(_));
        let is_one_way = survey.times.trend.is_one_way() && survey.numbers.trend.is_one_way();
        let advances = any(|part| !part.dwells()) && !(is_number && survey.restarts());
        let varies = any(|part| !part.is_constant());
        let kind = match first {
            Part::Clock => 5,
            Part::Written if survey.is_most(survey.times.clocks) => 5,
            Part::Written | Part::ShortDate => 8,
            Part::Year | Part::Years | Part::Epoch(_) => 7,
            Part::Month => 6,
            Part::Elapsed(_) => 3,
            _ => -1,
        };
        let signs = [
            (is_one_way, 2),
            // It tells each row from the next, as a date beside a stopwatch does not.
            (is_one_way && advances, 6),
            (survey.declared_index && !is_number, 6),
            // Nothing but its size makes it a time.
            (is_epoch && !self.leads(parts[0].1) && !survey.hints_at_time(), -8),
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
        let mut numbers = self.columns().filter(|&(column, survey)| {
            (column < LEADING || survey.labels_rows())
                && survey.shape() == Shape::Number
                && survey.present() > survey.counts.of(Shape::Missing)
                && !(survey.is_constant() || survey.is_row_number())
        });
        let first = numbers.clone().next().filter(|first| any_order || first.1.is_axis());
        if let Some(parts) = numbers.clone().find_map(|(outer, _)| self.counted_axis(outer)) {
            let doubt = Some(self.doubt_of_counter(&parts));
            return Some(TimeColumns { parts, doubt, ..TimeColumns::one(Part::Axis, 0) });
        }
        let (column, _) = numbers.find(|it| it.1.restarts()).or(first)?;
        Some(TimeColumns::one(Part::Axis, column))
    }

    /// The counter in the column `outer` with the one that divides it, if there is such.
    fn counted_axis(&self, outer: usize) -> Option<Parts> {
        let mut parts = vec![(Part::Axis, outer)];
        (self.surveys[outer].is_axis() && self.add_inner(&mut parts)).then_some(parts)
    }

    fn doubt_of_counter(&self, parts: &Parts) -> String {
        let [outer, inner] =
            [0, parts.len() - 1].map(|i| self.surveys[parts[i].1].title(parts[i].1));
        let (outer, inner) = (quote(&outer), quote(&inner));
        format!("took {outer} and {inner} for one axis; --by C keeps several series apart")
    }

    /// Adds the column that divides the last of `parts`, and says whether there is one.
    fn add_inner(&self, parts: &mut Parts) -> bool {
        let (last, outer) = parts[parts.len() - 1];
        let outer = &self.surveys[outer];
        outer.dwells() && self.add_if(parts, |_, inner| inner::part(last, outer, inner))
    }

    /// A date, with the clock or the hour that stands beside it.
    fn date(&self, column: usize, survey: &Survey) -> Option<Parts> {
        let is_date = match survey.shape() {
            // One in a few hundred identifiers reads as a compact date.
            Shape::Number => survey.times.dates == survey.present() && survey.present() > 0,
            Shape::Date => !survey.is_most(survey.times.clocks) && !has_loose_clocks(survey),
            _ => survey.is_most(survey.times.dates) && !has_loose_clocks(survey),
        };
        let is_short = survey.has_word(&["date datum yymmdd"])
            && survey.has_integers(0.0, 999_999.0)
            && !survey.numbers.beyond_short_date;
        let part = is_date.then_some(Part::Written).or(is_short.then_some(Part::ShortDate))?;
        let mut parts = vec![(part, column)];
        if !survey.times.within_day {
            self.add_clock(&mut parts);
        }
        Some(parts)
    }

    /// A year, with the columns that divide it.
    fn year(&self, column: usize, survey: &Survey) -> Option<Parts> {
        let is_named = survey.is_called(YEAR) && survey.shape() == Shape::Number;
        let is_early = |lead: usize| column <= lead || self.surveys[lead].shape() == Shape::Text;
        let is_likely = survey.has_numbers(LIKELY_YEARS.0, LIKELY_YEARS.1)
            && survey.is_axis()
            && (survey.labels_rows() || self.lead.is_none_or(is_early));
        let is_whole = survey.has_integers(0.0, 9999.0);
        let is_time = survey.is_unnamed() || survey.has_word(&[YEAR, STAMP, TIME]);
        let is_short = survey.is_unnamed() && column == 0 && is_whole && survey.passes_century();
        if !is_named && !is_short && !(is_likely && (is_time || is_whole && column == 0)) {
            return None;
        }
        let mut parts = vec![(Part::Year, column)];
        if is_whole {
            let named = |_, it: &Survey| it.is_most(it.times.periods).then_some(Part::Month);
            let has_month =
                self.add(&mut parts, Part::Month, MONTH, 1..=12) || self.add_if(&mut parts, named);
            let has_day = match has_month {
                true => self.add(&mut parts, Part::Day, DAY, 1..=31),
                false => self.add(&mut parts, Part::DayOfYear, DAY_OF_YEAR, 1..=366),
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
        // Without its months, it may be any counter of two digits.
        (!is_short || parts.len() > 1).then_some(parts)
    }

    /// A month and a day without a year.
    fn month(&self, column: usize, survey: &Survey) -> Option<Parts> {
        let is_month = survey.is_called(MONTH)
            && (survey.has_integers(1.0, 12.0) || survey.is_most(survey.times.periods));
        let mut parts = vec![(Part::Month, column)];
        if !(is_month && self.add(&mut parts, Part::Day, DAY, 1..=31)) {
            return None;
        }
        self.add_clock(&mut parts);
        Some(parts)
    }

    fn clock(&self, column: usize, survey: &Survey) -> Option<Parts> {
        // Further along the row, it may be a duration or the time of sunrise.
        let leads = self.lead.is_none_or(|lead| column <= lead) || survey.has_word(&[CLOCK, STAMP]);
        let written = (leads && survey.is_most(survey.times.clocks)).then_some(Part::Written);
        Some(vec![(written.or(has_loose_clocks(survey).then_some(Part::Clock))?, column)])
    }

    /// Numbers whose name or size says that they are times.
    fn number(&self, column: usize, survey: &Survey) -> Option<Parts> {
        let (low, high) = survey.numbers.range.filter(|_| survey.shape() == Shape::Number)?;
        let (leads, is_axis, is_even) = (self.leads(column), survey.is_axis(), survey.is_regular());
        // Whole hours, or minutes in a fine unit, show the unit in any year. A stopwatch starts at 0.
        let is_round = |unit: &f64| {
            survey.has_integers(-EPOCH_REACH.1 / unit, EPOCH_REACH.1 / unit)
                && low.abs().max(high) * unit > EPOCH_REACH.0
                && (low != 0.0 || survey.labels_rows() || survey.has_word(&[DATE]))
                && survey.numbers.grain.is_multiple_of((60.0 / unit).round().max(3600.0) as u64)
        };
        let is_likely = |unit: &f64| survey.has_numbers(EPOCHS.0 / unit, EPOCHS.1 / unit);
        let mut units = EPOCH_UNITS.into_iter().map(|unit| unit.0);
        let epoch = units.clone().find(is_round).or_else(|| units.find(is_likely));
        let is_time = survey.has_word(&[STAMP])
            || survey.has_word(&[TIME])
                && (is_axis || epoch.is_some() || leads && survey.is_called(TIME))
            || (survey.unit.is_some() || survey.has_bracketed_unit())
                && (survey.declared_index || is_axis && (leads || is_even))
            || epoch.is_some()
                && is_axis
                && (survey.declared_index
                    || (is_even || leads && survey.is_unnamed()) && !survey.has_word(&[CODE]));
        let divides_counter = || {
            let parts = self.lead.and_then(|lead| self.counted_axis(lead));
            parts.is_some_and(|parts| parts[1].1 == column) && survey.is_called("step")
        };
        let part = match (epoch, survey.unit, survey.named_unit()) {
            _ if !is_time || divides_counter() => return None,
            (Some(unit), None, named) if named.is_none_or(|it| it == unit) => Part::Epoch(unit),
            (_, Some(unit), _) | (.., Some(unit)) => Part::Elapsed(unit),
            _ if survey.has_serial_dates() => Part::Elapsed(DAY_SECONDS),
            _ => Part::Number,
        };
        let mut parts = vec![(part, column)];
        let is_day = survey.is_called(DAY)
            || part == Part::Elapsed(DAY_SECONDS) && survey.has_serial_dates();
        if is_day && survey.dwells() {
            self.add_clock(&mut parts);
        }
        Some(parts)
    }

    /// Adds the time of day to `parts`, which end with a day.
    fn add_clock(&self, parts: &mut Parts) {
        let day = parts[parts.len() - 1].1;
        let dwells = self.surveys[day].dwells();
        let written = |column: usize, survey: &Survey| {
            let (is_named, has_word) = (survey.is_called(CLOCK), survey.has_word(&[CLOCK]));
            let is_next = column.abs_diff(day) == 1 && (survey.is_unnamed() || has_word || dwells);
            (survey.is_most(survey.times.clocks) && (is_named || is_next || dwells && has_word)
                || survey.is_most(survey.times.loose_clocks) && is_named)
                .then_some(Part::Clock)
        };
        let second = |_, survey: &Survey| {
            (survey.is_called(SECOND) && survey.has_numbers(0.0, 61.0)).then_some(Part::Second)
        };
        // Beside days that each have one row, an hour is when something happened in the day.
        if !self.add_if(parts, written)
            && dwells
            && !self.add_if(parts, |_, survey| counted_clock(survey))
            && self.add(parts, Part::Hour, HOUR, 0..=25)
            && self.add(parts, Part::Minute, MINUTE, 0..=59)
        {
            self.add_if(parts, second);
        }
    }

    /// Adds the column of whole numbers in `range` that has one of `names`, and says whether there
    /// is one. Without names, it is the next column if the last part needs dividing.
    fn add(&self, parts: &mut Parts, part: Part, names: &str, range: RangeInclusive<u32>) -> bool {
        let last = parts[parts.len() - 1].1;
        let is_due = self.surveys[last].dwells() && !matches!(part, Part::Week | Part::Quarter);
        self.add_if(parts, |column, survey| {
            let fits = survey.has_integers(f64::from(*range.start()), f64::from(*range.end()));
            let is_next = is_due && survey.is_unnamed() && column == last + 1;
            (fits && (is_next || survey.is_called(names))).then_some(part)
        })
    }

    /// Adds the first free column in which `part` finds one, and says whether there is such.
    fn add_if(&self, parts: &mut Parts, part: impl Fn(usize, &Survey) -> Option<Part>) -> bool {
        // The parts of a time stand close together, and a wide table must not take quadratic time.
        const REACH: usize = 32;
        let first = self.columns.partition_point(|&column| column < parts[0].1);
        let near = self.columns[first.saturating_sub(REACH)..].iter().take(2 * REACH);
        let mut free = near.filter(|&&column| parts.iter().all(|used| used.1 != column));
        let found = free.find_map(|&column| Some((part(column, &self.surveys[column])?, column)));
        parts.extend(found);
        found.is_some()
    }
}

impl Survey {
    /// Whether these are the days that spreadsheets count. Under a name such as `timestamp` they
    /// may also be a logger's seconds, so they must be recent, and fall as a clock's times do.
    fn has_serial_dates(&self) -> bool {
        /// The seconds in the steps at which loggers are set, other than those that a round number
        /// of days has too.
        const STEPS: [u32; 17] =
            [1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600, 900, 1200, 1800, 3600, 7200, 86_400];
        const TOLERANCE: f64 = 0.02;
        let Numbers { trend, is_fine, is_off_second, .. } = self.numbers;
        let seconds = trend.shortest * DAY_SECONDS;
        let is_step = |step: &u32| (seconds / f64::from(*step) - 1.0).abs() < TOLERANCE;
        let is_clocklike =
            STEPS.iter().any(is_step) || is_fine && !is_off_second && !self.is_regular();
        let is_stamp = self.has_word(&[STAMP]) || self.is_called(CLOCK) && trend.shortest < 1.0;
        self.has_word(&[DATE]) && self.has_numbers(SERIALS.0, SERIALS.1)
            || is_stamp && self.has_numbers(RECENT_SERIALS.0, RECENT_SERIALS.1) && is_clocklike
    }

    fn is_serial_by_size(&self) -> bool {
        let has_unit = self.unit.or(self.named_unit()).is_some() || self.has_word(&[DATE]);
        !has_unit && self.has_serial_dates()
    }

    /// Whether the format, the cells or the name give the times a zone.
    fn is_in_zone(&self) -> bool {
        self.declared_utc || self.times.has_zone || self.has_word(&["utc gmt"])
    }
}

/// Whether the cells are clocks such as `13.05.09`, which not all read as dates.
fn has_loose_clocks(survey: &Survey) -> bool {
    let TimeCells { dates, loose_clocks, .. } = survey.times;
    loose_clocks > dates && loose_clocks == survey.present() && survey.is_called(CLOCK)
}

/// How a column of numbers tells the time of day, if it does and is not the hour.
fn counted_clock(survey: &Survey) -> Option<Part> {
    if let Some(unit) = survey.unit.filter(|_| survey.is_called(CLOCK)) {
        return survey.has_numbers(0.0, DAY_SECONDS / unit).then_some(Part::Elapsed(unit));
    }
    let (_, greatest) = survey.numbers.range.filter(|_| survey.has_integers(0.0, 240_000.0))?;
    if survey.has_word(&["period interval slot"]) {
        // The days on which summer time starts and ends have an hour less and an hour more.
        let fills_day = |size: &i64| (23.0..=25.0).contains(&(greatest * *size as f64 / 3600.0));
        return [3600, 1800, 900, 600, 300].into_iter().find(fills_day).map(Part::Slot);
    }
    let is_clock = survey.is_called(CLOCK) && greatest >= 100.0 && !survey.numbers.beyond_clock;
    is_clock.then_some(if greatest <= 2400.0 { Part::Hhmm } else { Part::Hhmmss })
}
