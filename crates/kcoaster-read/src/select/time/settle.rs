//! From the integers that were read to a timeline, under the reading that the column bears out.
//!
//! No cell says what `01/02/2024`, `2000/01` or `04:30` is. So each reading of the whole column is
//! a candidate, and the one with the fewest odd steps wins, or else the likeliest.

use std::iter::repeat;
use std::mem::{replace, take};

use kcoaster::{TimeFlaw, TimeOrder, Timeline};

use super::amount::Calendar;
use super::builder::{NO_TIME, Runs, TimeBuilder, shifted};
use super::part::Part;
use super::times::{Doubt, Style, Times};
use crate::cell::moment::{self, ANY_YEAR, SECONDS_PER_DAY};
use crate::error::{count, quote};
use crate::note::Note;
use crate::options::{Clock, DateOrder};

/// The seconds after which a clock without a date may start again, and a year of two digits.
const CLOCK_ROUNDS: [i64; 3] = [3600, SECONDS_PER_DAY / 2, SECONDS_PER_DAY];
const CENTURY: i64 = 36_525 * SECONDS_PER_DAY;

/// The times of a column under one reading.
struct Candidate {
    /// `None` for seasons.
    order: Option<DateOrder>,
    clock: Clock,
    ticks: Vec<i64>,
}

impl TimeBuilder<'_> {
    /// `None` if most cells were no times.
    pub(crate) fn finish(mut self) -> Option<Times> {
        let (rows, job, per_second) = (self.ticks.len(), self.job, self.per_second);
        if self.is_cut_short {
            let checked = format!("checked the order of time in the first {}", count(rows, "row"));
            job.note(checked + " only; --sort reads it in all");
        }
        if let Some(example) = self.first_unread.as_ref().filter(|_| job.options.wants_times()) {
            let (cells, example) = (count(self.unread, "cell"), quote(example));
            job.warn(format!("could not read the time in {cells}, such as {example}"));
        }
        if 2 * self.unread > rows {
            return None;
        }
        if matches!(self.first, Part::Year | Part::Month) {
            self.lacks_century = Calendar::add_century(&mut self.ticks);
            Calendar::unpack(&mut self.ticks, self.by_day_of_year);
        }

        let mut candidates = self.candidates();
        candidates.sort_by_cached_key(|candidate| odd_steps(&candidate.ticks));
        let mut doubt = self.doubt(&candidates);
        let Candidate { order, clock, mut ticks } = candidates.swap_remove(0);
        let order = order.unwrap_or(DateOrder::DayFirst);
        let lacks_year = self.first == Part::Month
            || self.is_dated && !self.has_year && order != DateOrder::YearFirst;
        let style = match self.first {
            Part::Years | Part::Number | Part::Axis => Style::Number(1.0),
            Part::Elapsed(seconds) => Style::Number(seconds),
            Part::Written | Part::Clock if !self.is_dated => Style::Clock(clock),
            _ if lacks_year => Style::Yearless(choose_year(&mut ticks, per_second)),
            _ => Style::Date,
        };
        let rounds = match style {
            Style::Clock(_) => CLOCK_ROUNDS.to_vec(),
            Style::Yearless(is_leap) => vec![(365 + i64::from(is_leap)) * SECONDS_PER_DAY],
            Style::Date if self.lacks_century => vec![CENTURY],
            _ => Vec::new(),
        };
        let running =
            rounds.into_iter().find_map(|round| Some((run_on(&ticks, round, per_second)?, round)));
        let float = |bits| if bits == NO_TIME { f64::NAN } else { f64::from_bits(bits as u64) };
        let floats = |bits: Vec<i64>| bits.into_iter().map(float).collect();
        let written = match self.first {
            Part::Years => Timeline::from_years(across_century(floats(ticks))),
            Part::Number | Part::Axis => Timeline::from_numbers(floats(ticks)),
            _ => Timeline::from_ticks(ticks, per_second as u64),
        };
        let written = written.absolute(self.is_absolute);
        let (timeline, as_written) = match running {
            Some((running, round)) => (running.absolute(self.is_absolute), Some((written, round))),
            None => (written, None),
        };
        // Only hours go round at noon or at midnight.
        doubt.take_if(|_| !self.is_dated && as_written.as_ref().is_some_and(|it| it.1 > 3600));
        let (first, zones) = (self.first, self.zones);
        Some(Times { timeline, style, first, order, zones, is_by_row: false, as_written, doubt })
    }

    /// Every reading that fits all the cells and differs from the others, the likeliest first.
    fn candidates(&mut self) -> Vec<Candidate> {
        let per_second = self.per_second;
        let add = |time, seconds: i64| shifted(time, seconds.checked_mul(per_second));
        if self.has_spans() {
            self.is_absolute = false;
            self.ticks = apply(take(&mut self.ticks), &take(&mut self.zones), add);
        }
        let mut clocks = vec![Clock::HoursMinutes, Clock::MinutesSeconds];
        if let Some(known) = self.clock.filter(|_| !self.is_dated) {
            clocks = vec![known];
        } else if self.is_dated || self.short_clocks.0.is_empty() {
            clocks.pop();
        } else if self.ticks.iter().any(|&time| time / per_second > 2 * SECONDS_PER_DAY) {
            clocks.reverse();
        }
        let mut candidates = Vec::new();
        for (reading, &clock) in self.readings.iter().flat_map(|it| repeat(it).zip(&clocks)) {
            let is_last = candidates.len() + 1 == self.readings.len() * clocks.len();
            let ticks = if is_last { take(&mut self.ticks) } else { self.ticks.clone() };
            let mut ticks = apply(ticks, &reading.shifts, add);
            if clock == Clock::MinutesSeconds {
                ticks = apply(ticks, &self.short_clocks, |time, _| time / 60);
            }
            candidates.push(Candidate { order: reading.order, clock, ticks });
        }
        candidates.dedup_by(|a, b| a.ticks == b.ticks);
        candidates
    }

    /// Whether the zones are the ends of spans, as in `2024-05-01 00:15-00:30`, where the next starts.
    fn has_spans(&self) -> bool {
        let meets_next = self.zones.0.windows(2).filter(|pair| {
            let [(_, end), (next, zone)] = [pair[0], pair[1]];
            (self.ticks[next] / self.per_second + zone + end) % SECONDS_PER_DAY == 0
        });
        self.zones.0.len() > 2 && 2 * meets_next.count() >= self.zones.0.len()
    }

    /// What to say of the first of `candidates`, if a flag can ask for the second.
    fn doubt(&self, candidates: &[Candidate]) -> Option<Doubt> {
        let ([chosen, second, ..], Some((cell, written))) = (candidates, &self.ambiguous) else {
            return None;
        };
        let (noun, flag, [(words, value), (other_words, other_value)]) = match self.is_dated {
            true => ("dates", "--date-order", [chosen.order?.wording(), second.order?.wording()]),
            false => ("clocks", "--clock", [chosen.clock.wording(), second.clock.wording()]),
        };
        let [odd, other_odd] = [chosen, second].map(|candidate| odd_steps(&candidate.ticks));
        let is_custom = match self.is_dated {
            true => written.is_surely_day_first() && chosen.order == Some(DateOrder::DayFirst),
            false => chosen.clock == Clock::HoursMinutes,
        };
        let sorted = |it: &Candidate| Timeline::from_ticks(it.ticks.clone(), 1).sorted_rows();
        let differs = |other: &Candidate| sorted(other) != sorted(chosen);
        let message = format!(
            "read {noun} such as {} as {words}, but they could be {other_words}; {flag} {value} or \
             {other_value} settles it",
            quote(cell)
        );
        (!is_custom || odd == other_odd).then(|| Doubt {
            note: Note::new(&message, !(is_custom || odd == 0 && other_odd > 0)),
            affects_sort: self.job.options.sort && candidates[1..].iter().any(differs),
        })
    }
}

/// `times`, with `change` made to each whose number in `runs` is not 0.
fn apply(mut times: Vec<i64>, runs: &Runs, change: impl Fn(i64, i64) -> i64) -> Vec<i64> {
    let mut end = times.len();
    for &(start, number) in runs.0.iter().rev() {
        let rows = start..replace(&mut end, start);
        for time in times[rows].iter_mut().filter(|time| number != 0 && **time != NO_TIME) {
            *time = change(*time, number);
        }
    }
    times
}

/// `years`, with their centuries if they have two digits and pass from 99 to 00. Those of a model
/// that runs from 0 to 99 have no gap between the two centuries, and stay as they are.
fn across_century(mut years: Vec<f64>) -> Vec<f64> {
    let mut seen = [false; 100];
    for &year in years.iter().filter(|year| !year.is_nan()) {
        match seen.get_mut(year as usize).filter(|_| year >= 0.0) {
            Some(seen) => *seen = true,
            None => return years,
        }
    }
    let passes = years.windows(2).any(|pair| (pair[1].floor() - pair[0].floor()).abs() == 99.0);
    if let Some(gap) = seen.iter().position(|seen| !seen).filter(|_| passes) {
        years.iter_mut().for_each(|it| *it += if *it < gap as f64 { 2000.0 } else { 1900.0 });
    }
    years
}

/// How many steps go against the others, or are far longer than the shortest.
fn odd_steps(ticks: &[i64]) -> usize {
    const FAR: u64 = 10;
    let times = || ticks.iter().copied().filter(|&time| time != NO_TIME);
    let steps = || times().zip(times().skip(1)).filter(|(from, to)| from != to);
    let sizes = || steps().map(|(from, to)| from.abs_diff(to));
    let shortest = sizes().min().unwrap_or(0);
    let falls = steps().filter(|(from, to)| to < from).count();
    falls.min(steps().count() - falls) + sizes().filter(|&size| size / FAR > shortest).count()
}

/// Whether one of `times`, which have no year, is on the leap day. If none is, they move to a
/// common year, so that this day is no hole.
fn choose_year(times: &mut [i64], per_second: i64) -> bool {
    let day = SECONDS_PER_DAY * per_second;
    // An hour 24 of the day before is not on it.
    let has_clocks = times.iter().any(|&time| time != NO_TIME && time % day != 0);
    let leap_day = leap_day() * per_second;
    let on_leap_day = leap_day + i64::from(has_clocks)..leap_day + day;
    let is_leap = times.iter().any(|time| on_leap_day.contains(time));
    for time in times.iter_mut().filter(|_| !is_leap) {
        *time = shifted(*time, Some(to_common_year(*time / per_second) * per_second));
    }
    is_leap
}

fn leap_day() -> i64 {
    moment::civil(ANY_YEAR, 2, 29).map_or(0, moment::midnight)
}

/// The seconds from a time in the leap year of dates that have none to that date in the next year.
pub(super) fn to_common_year(seconds: i64) -> i64 {
    (365 + i64::from(seconds <= leap_day())) * SECONDS_PER_DAY
}

/// `times` that go round in so many `seconds`, with a round added wherever they start again. `None`
/// if they never do, or if that leaves them out of order or with a hole.
fn run_on(times: &[i64], seconds: i64, per_second: i64) -> Option<Timeline> {
    let round = seconds.checked_mul(per_second)?;
    let known = || times.iter().copied().filter(|&time| time != NO_TIME);
    let range = known().max()?.abs_diff(known().min()?);
    if known().is_sorted() || !(round / 2..=round).contains(&i64::try_from(range).ok()?) {
        return None;
    }
    let mut rounds: i64 = 0;
    let mut previous = known().next()?;
    let mut ticks = Vec::new();
    ticks.try_reserve_exact(times.len()).ok()?;
    for &time in times {
        if time != NO_TIME {
            rounds -= (time - previous) / (round / 2 + 1);
            previous = time;
        }
        ticks.push(shifted(time, rounds.checked_mul(round)));
    }
    let timeline = Timeline::from_ticks(ticks, per_second as u64);
    let is_harmless = |flaw: &TimeFlaw| {
        matches!(flaw, TimeFlaw::Repeats { .. } | TimeFlaw::Backward)
            || seconds == CENTURY && timeline.order() != TimeOrder::Unordered
    };
    (rounds != 0 && timeline.check().iter().all(is_harmless)).then_some(timeline)
}
