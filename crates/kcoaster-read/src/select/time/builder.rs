//! Turning the cells of the time columns into a timeline.
//!
//! Each row has one integer. The first part of a time sets it, and every later part adds to it,
//! so the parts may arrive row by row or column by column. Where the first part is a year or a
//! month, the
//! integer is a [`Calendar`] until the end. Otherwise it is in ticks from the start.
//!
//! `01/02/2024` can be read in two ways. From the first such cell on there is a [`Reading`] for
//! each, and a cell such as `13/02/2024` drops those that it does not fit.

use kcoaster::{TimeFlaw, Timeline};

use super::amount::{self, Calendar, MICROS, NANOS, ticks};
use super::part::{Origin, Part, TimeColumns};
use super::times::{Doubt, Style, Times};
use crate::cell::Cell;
use crate::cell::moment::{self, ANY_YEAR, SECONDS_PER_DAY, SameDay, Written};
use crate::error::{Result, count, quote};
use crate::job::Job;
use crate::options::{DateOrder, Options};

const NO_TIME: i64 = Timeline::NO_TIME;
/// The most rows whose times are read when neither they nor the labels are needed. Nearly every
/// table that is out of order shows it by then, and a long one is read as fast as its values allow.
const GLANCE_ROWS: usize = 1 << 20;

/// The times under one order of day and month.
#[derive(Clone)]
struct Reading {
    order: DateOrder,
    ticks: Vec<i64>,
}

pub(crate) struct TimeBuilder<'a> {
    job: &'a Job<'a>,
    first: Part,
    by_day_of_year: bool,
    per_second: i64,
    /// Never empty. For a first part that is a bare number, the ticks are the bits of floats.
    readings: Vec<Reading>,
    /// The first cell whose reading depends on the order.
    first_ambiguous: Option<String>,
    /// Whether a time has a date, and not only a clock; and whether one surely has a year.
    is_dated: bool,
    has_year: bool,
    /// The last date that was scanned, once only one reading is left.
    same_day: SameDay,
    /// The cells that are neither missing nor times, and the first of them.
    unread: usize,
    first_unread: Option<String>,
    /// The most rows to read, and whether there were more, or too many for the memory.
    pub most_rows: usize,
    pub is_cut_short: bool,
}

impl<'a> TimeBuilder<'a> {
    pub(crate) fn new(columns: &TimeColumns, job: &'a Job<'a>) -> Self {
        let per_second = match columns.first() {
            Part::Written if columns.has_nanos => NANOS,
            Part::Elapsed { seconds, origin: Origin::Unknown } if seconds <= 1.0 => NANOS,
            Part::Elapsed { seconds, .. } if seconds < 1e-6 => NANOS,
            _ => MICROS,
        };
        let order = job.options.date_order.unwrap_or(DateOrder::DayFirst);
        Self {
            job,
            first: columns.first(),
            by_day_of_year: columns
                .parts
                .iter()
                .any(|p| matches!(p.0, Part::DayOfYear | Part::Week)),
            per_second,
            readings: vec![Reading { order, ticks: Vec::new() }],
            first_ambiguous: None,
            is_dated: false,
            has_year: false,
            same_day: SameDay::default(),
            unread: 0,
            first_unread: None,
            most_rows: most_rows(job.options),
            is_cut_short: false,
        }
    }

    /// Starts the next row with the first part of its time.
    #[inline(always)]
    pub(crate) fn push_text(&mut self, text: &str) -> Result<()> {
        if self.is_cut_short {
            return Ok(());
        }
        if let [Reading { ticks: all, .. }] = &mut self.readings[..]
            && all.len() < all.capacity()
        {
            let time = match self.first {
                // The scan has seen the first cell, and knows what kind of time this is.
                Part::Written if self.has_year => {
                    self.same_day.moment(text).and_then(|moment| ticks(moment, self.per_second))
                }
                Part::Written if self.is_dated => None,
                Part::Written => moment::iso_clock(text.as_bytes())
                    .and_then(|clock| ticks(clock, self.per_second)),
                part => amount::start(part, Cell::Text(text), self.per_second),
            };
            if let Some(time) = time {
                all.push(time);
                return Ok(());
            }
        }
        self.push(Cell::Text(text))
    }

    /// As [`push_text`](Self::push_text), for a cell of any type.
    pub(crate) fn push(&mut self, cell: Cell) -> Result<()> {
        if !self.make_room()? {
            return Ok(());
        }
        match (self.first, cell) {
            (_, Cell::Instant(_)) => {
                self.is_dated = true;
                self.has_year = true;
            }
            (Part::Written, Cell::Text(text)) => return self.push_written(text.trim()),
            (Part::Written, _) => return self.push_written(&cell.to_string()),
            _ => {}
        }
        let time = amount::start(self.first, cell, self.per_second);
        if time.is_none() {
            self.pass_over(cell);
        }
        for reading in &mut self.readings {
            reading.ticks.push(time.unwrap_or(NO_TIME));
        }
        Ok(())
    }

    /// Adds a later `part` to the time of `row`.
    #[inline(always)]
    pub(crate) fn add(&mut self, row: usize, part: Part, cell: Cell) {
        if self.is_cut_short && row >= self.readings[0].ticks.len() {
            return;
        }
        let offset = self.offset(part, cell);
        if offset.is_none() {
            self.pass_over(cell);
        }
        for reading in &mut self.readings {
            if let Some(time) = reading.ticks.get_mut(row) {
                *time = shifted(*time, offset);
            }
        }
    }

    /// Makes each row as many rows as there are `names`, which are cells of a later `part`.
    pub(crate) fn divide(&mut self, part: Part, names: &[String]) -> Result<()> {
        let offsets: Vec<_> =
            names.iter().map(|name| self.offset(part, Cell::Text(name))).collect();
        self.by_day_of_year |= matches!(part, Part::DayOfYear | Part::Week);
        for reading in &mut self.readings {
            let mut cells = Vec::new();
            self.job.budget.reserve(&mut cells, reading.ticks.len() * offsets.len())?;
            for &time in &reading.ticks {
                cells.extend(offsets.iter().map(|&offset| shifted(time, offset)));
            }
            reading.ticks = cells;
        }
        Ok(())
    }

    #[inline(always)]
    fn offset(&self, part: Part, cell: Cell) -> Option<i64> {
        let offset = amount::offset(part, cell, self.per_second)?;
        // A calendar has no room for a clock that its zone takes outside the day.
        let is_calendar = matches!(self.first, Part::Year | Part::Month);
        let is_outside = part == Part::Clock && !(0..=SECONDS_PER_DAY * MICROS).contains(&offset);
        (!(is_calendar && is_outside)).then_some(offset)
    }

    fn push_written(&mut self, text: &str) -> Result<()> {
        let written = Written::scan(text);
        if !self.has_year
            && let Some(written) = written.filter(|written| written.any_moment().is_some())
        {
            self.is_dated |= !written.is_clock();
            self.has_year = !written.is_clock() && !written.may_lack_year();
        }
        if let Some(written) = written
            && self.first_ambiguous.is_none()
            && self.job.options.date_order.is_none()
            && !written.orders().is_empty()
            && written.any_moment().is_some()
        {
            self.first_ambiguous = Some(text.to_owned());
            let so_far = self.readings.remove(0);
            self.readings =
                written.orders().iter().map(|&order| Reading { order, ..so_far.clone() }).collect();
        }
        let per_second = self.per_second;
        let mut fitting = 0;
        for reading in &mut self.readings {
            let moment = written.as_ref().and_then(|written| written.moment(reading.order));
            reading
                .ticks
                .push(moment.and_then(|moment| ticks(moment, per_second)).unwrap_or(NO_TIME));
            fitting += usize::from(reading.ticks.last() != Some(&NO_TIME));
        }
        if fitting == 0 {
            self.pass_over(Cell::Text(text));
        } else if fitting < self.readings.len() {
            self.readings.retain(|reading| reading.ticks.last() != Some(&NO_TIME));
        } else if let ([reading], Some(written)) = (&self.readings[..], &written) {
            self.same_day.remember(text, written, reading.order);
        }
        Ok(())
    }

    /// Makes room for one more row, and says whether there is.
    #[inline]
    fn make_room(&mut self) -> Result<bool> {
        const FIRST_ROOM: usize = 1024;
        for Reading { ticks, .. } in &mut self.readings {
            if ticks.len() < ticks.capacity() {
                continue;
            } else if self.job.options.wants_times() {
                self.job.budget.reserve(ticks, 1)?;
                continue;
            }
            let more = self.most_rows.saturating_sub(ticks.len()).min(ticks.len().max(FIRST_ROOM));
            self.is_cut_short |= more == 0 || ticks.try_reserve_exact(more).is_err();
        }
        Ok(!self.is_cut_short)
    }

    #[cold]
    fn pass_over(&mut self, cell: Cell) {
        let text = cell.to_string();
        if !self.job.lexicon.is_missing(text.trim()) {
            self.unread += 1;
            self.first_unread.get_or_insert(text);
        }
    }

    /// `None` if most cells were no times.
    pub(crate) fn finish(mut self) -> Option<Times> {
        let rows = self.readings[0].ticks.len();
        if self.is_cut_short {
            self.job.note(format!(
                "checked the order of time in the first {} only; --sort reads it in all",
                count(rows, "row")
            ));
        }
        if 2 * self.unread > rows {
            return None;
        }
        if let Some(example) = self.first_unread.as_ref().filter(|_| self.job.options.wants_times())
        {
            self.job.warn(format!(
                "could not read the time in {}, such as {}",
                count(self.unread, "cell"),
                quote(example)
            ));
        }
        let doubt = self.settle();
        let Reading { order, mut ticks } = self.readings.swap_remove(0);
        if matches!(self.first, Part::Year | Part::Month) {
            Calendar::unpack(&mut ticks, self.by_day_of_year);
        }
        let style = match self.first {
            Part::Years | Part::Number | Part::Axis => Style::Number(1.0),
            Part::Elapsed { seconds, origin: Origin::Unknown } => Style::Number(seconds),
            Part::Written if !self.is_dated => Style::Clock,
            Part::Written if !self.has_year && order != DateOrder::YearFirst => {
                Style::DateWithoutYear
            }
            Part::Month => Style::DateWithoutYear,
            _ => Style::Date,
        };
        let running = match style {
            Style::Clock => run_on(&ticks, 1, self.per_second),
            Style::DateWithoutYear => {
                let days = choose_year(&mut ticks, self.per_second);
                run_on(&ticks, days, self.per_second)
            }
            _ => None,
        };
        let written = match self.first {
            Part::Years => Timeline::from_years(floats(ticks)),
            Part::Number | Part::Axis => Timeline::from_numbers(floats(ticks)),
            _ => Timeline::from_ticks(ticks, self.per_second as u64),
        };
        let (timeline, as_written) = match running {
            Some(running) => (running, Some(written)),
            None => (written, None),
        };
        Some(Times {
            timeline,
            style,
            is_axis: self.first == Part::Axis,
            is_by_row: false,
            as_written,
            doubt,
        })
    }

    /// Puts the reading with the most even steps first, or else the likeliest.
    fn settle(&mut self) -> Option<Doubt> {
        self.readings.dedup_by(|a, b| a.ticks == b.ticks);
        if self.readings.len() == 1 {
            return None;
        }
        self.readings.sort_by_cached_key(|reading| odd_steps(&reading.ticks));
        let (chosen, others) = self.readings.split_first()?;
        let sorted =
            |reading: &Reading| Timeline::from_ticks(reading.ticks.clone(), 1).sorted_rows();
        Some(Doubt {
            message: format!(
                "read dates such as {} as {}, but they could be {}; --date-order {} or {} settles it",
                quote(self.first_ambiguous.as_ref()?),
                chosen.order.words(),
                others[0].order.words(),
                chosen.order.letters(),
                others[0].order.letters(),
            ),
            is_slight: odd_steps(&chosen.ticks) == 0 && odd_steps(&others[0].ticks) > 0,
            affects_sort: self.job.options.sort
                && others.iter().any(|other| sorted(other) != sorted(chosen)),
        })
    }
}

/// Times that serve only for warnings must not cost a read its answer. They stay outside the
/// budget, take a small share of its limit, and stop there.
fn most_rows(options: &Options) -> usize {
    const SHARE: u64 = 8;
    let affordable = options.limits.max_memory / SHARE / size_of::<i64>() as u64;
    let affordable = usize::try_from(affordable).unwrap_or(usize::MAX);
    match (options.wants_times(), options.keep_labels) {
        (true, _) => usize::MAX,
        (false, true) => affordable,
        (false, false) => affordable.min(GLANCE_ROWS),
    }
}

#[inline(always)]
fn shifted(time: i64, offset: Option<i64>) -> i64 {
    offset
        .filter(|_| time != NO_TIME)
        .and_then(|offset| time.checked_add(offset))
        .unwrap_or(NO_TIME)
}

fn floats(bits: Vec<i64>) -> Vec<f64> {
    bits.into_iter()
        .map(|bits| if bits == NO_TIME { f64::NAN } else { f64::from_bits(bits as u64) })
        .collect()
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

/// Moves dates without a year from their leap year to the next, unless one is the leap day, so
/// that this day is no hole. Returns the length of their year in days.
fn choose_year(times: &mut [i64], per_second: i64) -> i64 {
    let day = SECONDS_PER_DAY * per_second;
    let leap_day = moment::civil(ANY_YEAR, 2, 29).map_or(0, moment::midnight) * per_second;
    // An hour 24 of the day before is not on it.
    let has_clocks = times.iter().any(|&time| time != NO_TIME && time % day != 0);
    let on_leap_day = leap_day + i64::from(has_clocks)..leap_day + day;
    if times.iter().any(|time| on_leap_day.contains(time)) {
        return 366;
    }
    for time in times {
        *time = shifted(*time, Some(if *time <= leap_day { 366 * day } else { 365 * day }));
    }
    365
}

/// `times` that go round in so many `days`, with a round added wherever they start again. `None` if
/// they never do, or if that leaves them out of order or with a hole.
fn run_on(times: &[i64], days: i64, per_second: i64) -> Option<Timeline> {
    let round = days * SECONDS_PER_DAY * per_second;
    let mut rounds: i64 = 0;
    let mut previous = NO_TIME;
    let mut ticks = Vec::new();
    ticks.try_reserve_exact(times.len()).ok()?;
    for &time in times {
        if time != NO_TIME {
            rounds += i64::from(previous.saturating_sub(time) > round / 2);
            previous = time;
        }
        ticks.push(shifted(time, rounds.checked_mul(round)));
    }
    let timeline = Timeline::from_ticks(ticks, per_second as u64);
    let is_harmless = |flaw: &TimeFlaw| matches!(flaw, TimeFlaw::Repeats { .. });
    (rounds > 0 && timeline.check().iter().all(is_harmless)).then_some(timeline)
}
