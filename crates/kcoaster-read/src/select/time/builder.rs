//! Turning the cells of the time columns into a timeline.
//!
//! Each row has one integer. The first part of a time sets it, and every later part adds to it,
//! so the parts may arrive row by row or column by column. Where the first part is a year, the
//! integer is a [`Calendar`] until the end. Otherwise it is in ticks from the start.
//!
//! `01/02/2024` can be read in two ways. From the first such cell on there is a [`Reading`] for
//! each, and a cell such as `13/02/2024` drops those that it does not fit.

use kcoaster::{TimeFlaw, Timeline};

use super::part::{Origin, Part, TimeColumns};
use crate::cell::moment::{self, Moment, SECONDS_PER_DAY, Written};
use crate::cell::number::{self, Number, Plain};
use crate::cell::{Cell, dates};
use crate::error::{Result, count, quote};
use crate::job::Job;
use crate::options::DateOrder;

const NO_TIME: i64 = Timeline::NO_TIME;
const MICROS: i64 = 1_000_000;
const NANOS: i64 = 1_000_000_000;

/// The times of the rows of a table.
pub(crate) struct Times {
    pub timeline: Timeline,
    style: Style,
    /// Whether the numbers may be no times at all.
    pub is_axis: bool,
    /// Whether the cells of a grid have only the time of their row.
    pub is_by_row: bool,
    /// The times of day as they are written, if `timeline` lets them run on past midnight.
    pub within_day: Option<Timeline>,
    /// Set if the cells do not settle whether the day or the month comes first.
    pub doubt: Option<Doubt>,
}

/// Dates that can be read in several ways.
pub(crate) struct Doubt {
    /// What was assumed, and the flag that says otherwise.
    pub message: String,
    /// Whether only the chosen reading gives even steps.
    pub is_slight: bool,
    /// Whether another reading sorts the rows differently.
    pub affects_sort: bool,
}

/// How a message writes a time.
#[derive(Clone, Copy)]
enum Style {
    Date,
    Clock,
    /// A number of units of this many seconds.
    Number(f64),
}

impl Times {
    /// These times of rows, repeated for each of the `width` cells of a row.
    pub(crate) fn for_each_of(self, width: usize) -> Self {
        let timeline =
            self.timeline.select((0..self.timeline.len() * width).map(|cell| cell / width));
        Self { timeline, is_by_row: true, within_day: None, ..self }
    }

    /// The time of `row` of `timeline`, which is this one or a selection from it, for a message.
    pub(crate) fn describe(&self, timeline: &Timeline, row: usize) -> String {
        let time = timeline.time(row).unwrap_or(f64::NAN);
        // A float holds today's seconds to about a microsecond.
        let nanos = (time * 1e6).round() as i128 * 1000;
        match self.style {
            Style::Date => dates::timestamp(nanos),
            Style::Clock => dates::clock(nanos),
            Style::Number(unit) => short(time / unit),
        }
    }
}

/// `number` without the digits that only arithmetic gave it.
pub(super) fn short(number: f64) -> String {
    format!("{number:.11e}").parse().unwrap_or(number).to_string()
}

/// A year, a month, a day and a time of day in one integer, so that each can be added on its own.
/// These are the weights; the month and the day count from 0.
struct Calendar;

impl Calendar {
    /// More microseconds than a day has, which leaves room for the hours 24 and 25.
    const DAY: i64 = 100_000 * MICROS;
    const MONTH: i64 = 400 * Self::DAY;
    const YEAR: i64 = 12 * Self::MONTH;

    fn ticks(packed: i64, by_day_of_year: bool) -> Option<i64> {
        let year = u64::try_from(packed).ok()? / Self::YEAR as u64;
        let month = (packed % Self::YEAR / Self::MONTH) as u64 + 1;
        let day = (packed % Self::MONTH / Self::DAY) as u64 + 1;
        let date = if by_day_of_year {
            moment::ordinal(year, day)
        } else {
            moment::civil(year, month, day)
        };
        Some(moment::midnight(date?) * MICROS + packed % Self::DAY)
    }
}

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
    /// Whether a written time has a date, and not only a clock.
    is_dated: bool,
    /// The cells that are neither missing nor times, and the first of them.
    unread: usize,
    first_unread: Option<String>,
    /// Whether rows at the end were left out, for lack of memory.
    is_cut_short: bool,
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
            unread: 0,
            first_unread: None,
            is_cut_short: false,
        }
    }

    /// Starts the next row with the first part of its time.
    #[inline]
    pub(crate) fn push_text(&mut self, text: &str) -> Result<()> {
        if self.first == Part::Written
            && let [reading] = &mut self.readings[..]
            && reading.ticks.len() < reading.ticks.capacity()
            && let Some(moment) = moment::iso(text)
        {
            reading.ticks.push(ticks(moment, self.per_second));
            self.is_dated = true;
            return Ok(());
        }
        self.push(Cell::Text(text))
    }

    /// As [`push_text`](Self::push_text), for a cell of any type.
    pub(crate) fn push(&mut self, cell: Cell) -> Result<()> {
        if !self.make_room()? {
            return Ok(());
        }
        let time = match (self.first, cell) {
            (Part::Written, Cell::Instant(nanos)) => {
                self.is_dated = true;
                if self.per_second == NANOS { nanos.try_into().ok() } else { micros(nanos) }
            }
            (Part::Written, _) => {
                match cell {
                    Cell::Text(text) => self.push_written(text.trim()),
                    other => self.push_written(&other.to_string()),
                }
                return Ok(());
            }
            (Part::Year, _) => whole(cell, 0..=9999).map(|year| full_year(year) * Calendar::YEAR),
            (Part::Elapsed { seconds, .. }, _) => {
                let scale = (seconds * self.per_second as f64).round();
                match self.number(cell) {
                    Some(Number::Integer(n)) => {
                        i64::try_from(n).ok().and_then(|n| n.checked_mul(scale as i64))
                    }
                    Some(Number::Float(x)) => Some((x * scale).round())
                        .filter(|x| x.abs() < i64::MAX as f64)
                        .map(|x| x as i64),
                    None => None,
                }
            }
            // Adding zero takes -0 to 0, whose bits are not those of `NO_TIME`.
            _ => self.float(cell).map(|x| (x + 0.0).to_bits() as i64),
        };
        if time.is_none() {
            self.pass_over(cell);
        }
        for reading in &mut self.readings {
            reading.ticks.push(time.unwrap_or(NO_TIME));
        }
        Ok(())
    }

    /// Adds a later `part` to the time of `row`.
    #[inline]
    pub(crate) fn add(&mut self, row: usize, part: Part, cell: Cell) {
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

    fn offset(&self, part: Part, cell: Cell) -> Option<i64> {
        let seconds = |seconds: i64| seconds * self.per_second;
        match (part, cell) {
            (Part::Month, Cell::Text(name)) if !name.starts_with(|c: char| c.is_ascii_digit()) => {
                Some((moment::first_month(name.trim())? as i64 - 1) * Calendar::MONTH)
            }
            (Part::Month, _) => Some((whole(cell, 1..=12)? - 1) * Calendar::MONTH),
            (Part::Quarter, _) => Some((whole(cell, 1..=4)? - 1) * 3 * Calendar::MONTH),
            // Years differ in the day on which their first week starts, by less than a week.
            (Part::Week, _) => Some((whole(cell, 0..=53)? * 7 - 6).clamp(0, 364) * Calendar::DAY),
            (Part::DayOfYear, _) => Some((whole(cell, 1..=366)? - 1) * Calendar::DAY),
            (Part::Day, _) => Some((whole(cell, 1..=31)? - 1) * Calendar::DAY),
            (Part::Hour, _) => Some(seconds(whole(cell, 0..=25)? * 3600)),
            (Part::Minute, _) => Some(seconds(whole(cell, 0..=59)? * 60)),
            (Part::Second, _) => {
                let second = self.float(cell).filter(|second| (0.0..61.0).contains(second))?;
                Some((second * self.per_second as f64).round() as i64)
            }
            (Part::Clock, Cell::Text(text)) if text.contains(':') || text.ends_with(['m', 'M']) => {
                let clock = moment::clock(text.trim())?;
                // A calendar has no room for a clock that its zone takes outside the day.
                let fits =
                    self.first != Part::Year || (0..=SECONDS_PER_DAY).contains(&clock.seconds);
                fits.then(|| ticks(clock, self.per_second))
            }
            _ => whole(cell, 0..=2400).map(|hhmm| seconds(hhmm / 100 * 3600 + hhmm % 100 * 60)),
        }
    }

    fn push_written(&mut self, text: &str) {
        let written = Written::scan(text);
        self.is_dated |= written.is_some_and(|written| !written.is_clock());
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
            reading.ticks.push(moment.map_or(NO_TIME, |moment| ticks(moment, per_second)));
            fitting += usize::from(reading.ticks.last() != Some(&NO_TIME));
        }
        if fitting == 0 {
            self.pass_over(Cell::Text(text));
        } else if fitting < self.readings.len() {
            self.readings.retain(|reading| reading.ticks.last() != Some(&NO_TIME));
        }
    }

    /// Makes room for one more row, and says whether there is.
    ///
    /// Times that serve only for warnings must not cost a read its answer. They stay outside the
    /// budget, take a small share of its limit, and stop there.
    #[inline]
    fn make_room(&mut self) -> Result<bool> {
        const SHARE: u64 = 8;
        for Reading { ticks, .. } in &mut self.readings {
            if ticks.len() < ticks.capacity() {
                continue;
            } else if self.job.options.wants_times() {
                self.job.budget.reserve(ticks, 1)?;
                continue;
            }
            let most = self.job.options.limits.max_memory / SHARE / size_of::<i64>() as u64;
            let more = most.saturating_sub(ticks.len() as u64).min(ticks.len().max(1024) as u64);
            self.is_cut_short |= more == 0 || ticks.try_reserve_exact(more as usize).is_err();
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

    fn number(&self, cell: Cell) -> Option<Number> {
        match cell {
            Cell::Integer(n) => Some(Number::Integer(n)),
            Cell::F32(x) => Some(Number::Float(x.into())),
            Cell::F64(x) | Cell::Decimal(x, _) => Some(Number::Float(x)),
            Cell::Text(text) => match number::plain(text.as_bytes(), b'.') {
                Some(Plain::Integer(n)) => Some(Number::Integer(n.into())),
                Some(Plain::Float(x, _)) => Some(Number::Float(x)),
                // Times are seldom written in groups of thousands, so a lone comma is the mark.
                None => number::spelled(text.replacen(',', ".", 1).trim(), None).map(|s| s.number),
            },
            _ => None,
        }
    }

    fn float(&self, cell: Cell) -> Option<f64> {
        match self.number(cell)? {
            Number::Integer(n) => Some(n as f64),
            Number::Float(x) => Some(x),
        }
    }

    /// `None` if most cells were no times.
    pub(crate) fn finish(mut self) -> Option<Times> {
        let rows = self.readings[0].ticks.len();
        if self.is_cut_short {
            self.job.note(format!(
                "checked the order of time in the first {} only; --max-memory raises that",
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
        let mut ticks = self.readings.swap_remove(0).ticks;
        let per_second = self.per_second as u64;
        let mut within_day = None;
        let (timeline, style) = match self.first {
            Part::Years => (Timeline::from_years(floats(ticks)), Style::Number(1.0)),
            Part::Number | Part::Axis => {
                (Timeline::from_numbers(floats(ticks)), Style::Number(1.0))
            }
            Part::Elapsed { seconds, origin: Origin::Unknown } => {
                (Timeline::from_ticks(ticks, per_second), Style::Number(seconds))
            }
            Part::Written if !self.is_dated => {
                let running = past_midnight(&ticks, self.per_second);
                let written = Timeline::from_ticks(ticks, per_second);
                match running {
                    Some(running) => {
                        within_day = Some(written);
                        (running, Style::Clock)
                    }
                    None => (written, Style::Clock),
                }
            }
            Part::Year => {
                for time in &mut ticks {
                    *time = Calendar::ticks(*time, self.by_day_of_year).unwrap_or(NO_TIME);
                }
                (Timeline::from_ticks(ticks, per_second), Style::Date)
            }
            _ => (Timeline::from_ticks(ticks, per_second), Style::Date),
        };
        Some(Times {
            timeline,
            style,
            is_axis: self.first == Part::Axis,
            is_by_row: false,
            within_day,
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

#[inline]
fn ticks(moment: Moment, per_second: i64) -> i64 {
    let fraction = if per_second == NANOS { moment.nanos } else { moment.nanos / 1000 };
    let whole = moment.seconds.checked_mul(per_second);
    whole.and_then(|whole| whole.checked_add(fraction.into())).unwrap_or(NO_TIME)
}

fn micros(nanos: i128) -> Option<i64> {
    match i64::try_from(nanos) {
        // Dividing 128 bits is several times slower.
        Ok(nanos) => Some(nanos.div_euclid(1000)),
        Err(_) => nanos.div_euclid(1000).try_into().ok(),
    }
}

fn shifted(time: i64, offset: Option<i64>) -> i64 {
    offset
        .filter(|_| time != NO_TIME)
        .and_then(|offset| time.checked_add(offset))
        .unwrap_or(NO_TIME)
}

/// The whole number in `cell`, if it lies in `range`.
#[inline]
fn whole(cell: Cell, range: std::ops::RangeInclusive<i64>) -> Option<i64> {
    let of_float = |x: f64| (x.fract() == 0.0).then_some(x as i64);
    let number = match cell {
        Cell::Integer(n) => n.try_into().ok(),
        Cell::F32(x) => of_float(x.into()),
        Cell::F64(x) | Cell::Decimal(x, _) => of_float(x),
        Cell::Text(text) => text.parse().ok().or_else(|| of_float(text.trim().parse().ok()?)),
        _ => None,
    };
    number.filter(|number| range.contains(number))
}

fn full_year(year: i64) -> i64 {
    if year < 100 { moment::in_century(year as u64) as i64 } else { year }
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

/// Times of day with a day added at each midnight, if they have one and that leaves them in order
/// and without a hole.
fn past_midnight(clocks: &[i64], per_second: i64) -> Option<Timeline> {
    let day = SECONDS_PER_DAY * per_second;
    let mut days: i64 = 0;
    let mut previous = NO_TIME;
    let mut ticks = Vec::new();
    ticks.try_reserve_exact(clocks.len()).ok()?;
    for &clock in clocks {
        if clock != NO_TIME {
            days += i64::from(previous.saturating_sub(clock) > day / 2);
            previous = clock;
        }
        ticks.push(shifted(clock, days.checked_mul(day)));
    }
    let timeline = Timeline::from_ticks(ticks, per_second as u64);
    let is_repeat = |flaw: &TimeFlaw| matches!(flaw, TimeFlaw::Repeats { .. });
    (days > 0 && timeline.check().iter().all(is_repeat)).then_some(timeline)
}
