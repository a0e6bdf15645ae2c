//! Turning the cells of the time columns into one integer for each row.
//!
//! The first part of a time sets the integer, and every later part adds to it, so the parts may
//! arrive row by row or column by column. Where the first part is a year or a month, the integer is
//! a `Calendar` until the end. Otherwise it is in ticks from the start.
//!
//! `01/02/2024` can be read in two ways. From the first such cell on there is a [`Reading`] for
//! each, and a cell such as `13/02/2024` drops those that it does not fit. `settle` chooses among
//! those that are left.

use kcoaster::Timeline;

use super::amount::{self, MICROS, NANOS, ticks};
use super::part::{Part, TimeColumns};
use crate::cell::Cell;
use crate::cell::moment::{self, Moment, SECONDS_PER_DAY, SameDay, Written, midnight};
use crate::error::Result;
use crate::job::Job;
use crate::options::{Clock, DateOrder, Options};

pub(super) const NO_TIME: i64 = Timeline::NO_TIME;
/// The most rows whose times are read when neither they nor the labels are needed. Nearly every
/// table that is out of order shows it by then, and a long one is read as fast as its values allow.
const GLANCE_ROWS: usize = 1 << 20;

/// A number for each row, kept as the rows at which it changes. It is 0 before the first.
#[derive(Default)]
pub(super) struct Runs(pub Vec<(usize, i64)>);

impl Runs {
    #[inline(always)]
    fn set(&mut self, row: usize, number: i64, job: &Job) -> Result<()> {
        if self.0.last().map_or(0, |last| last.1) != number {
            job.budget.push(&mut self.0, (row, number))?;
        }
        Ok(())
    }

    pub(super) fn at(&self, row: usize) -> i64 {
        self.0[..self.0.partition_point(|run| run.0 <= row)].last().map_or(0, |run| run.1)
    }
}

/// One way to read the dates of a column.
pub(super) struct Reading {
    /// `None` takes `2000/01` for a season.
    pub order: Option<DateOrder>,
    /// The seconds that it adds to the time of each row. They change only with the date.
    pub shifts: Runs,
}

pub(crate) struct TimeBuilder<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) first: Part,
    pub(super) by_day_of_year: bool,
    pub(super) per_second: i64,
    pub(super) is_absolute: bool,
    /// For a first part that is a bare number, these are the bits of floats.
    pub(super) ticks: Vec<i64>,
    /// Never empty.
    pub(super) readings: Vec<Reading>,
    /// The seconds that each row's clock is ahead of UTC.
    pub(super) zones: Runs,
    /// 1 for a clock such as `04:30` without a date, and what such clocks are known to be.
    pub(super) short_clocks: Runs,
    pub(super) clock: Option<Clock>,
    /// The first cell that can be read in several ways, and its scan.
    pub(super) ambiguous: Option<(String, Written)>,
    /// Whether a time has a date, and not only a clock; and whether one surely has a year.
    pub(super) is_dated: bool,
    pub(super) has_year: bool,
    pub(super) lacks_century: bool,
    /// The last date that was scanned.
    same_day: SameDay,
    /// The first date that has a typed clock beside it, and the latest such clock while all rise.
    filled_down: Option<(i64, i128)>,
    /// The cells that are neither missing nor times, and the first of them.
    pub(super) unread: usize,
    pub(super) first_unread: Option<String>,
    /// The most rows to read, and whether there were more, or too many for the memory.
    pub most_rows: usize,
    pub is_cut_short: bool,
}

impl<'a> TimeBuilder<'a> {
    pub(crate) fn new(columns: &TimeColumns, job: &'a Job<'a>) -> Self {
        let per_second = match columns.first() {
            Part::Written if columns.has_nanos => NANOS,
            Part::Elapsed(seconds) if seconds <= 1.0 => NANOS,
            Part::Epoch(seconds) if seconds < 1e-6 => NANOS,
            _ => MICROS,
        };
        let order = job.options.date_order.or(Some(DateOrder::DayFirst));
        Self {
            job,
            first: columns.first(),
            by_day_of_year: columns.parts.iter().any(|part| counts_from_new_year(part.0)),
            per_second,
            is_absolute: columns.is_absolute,
            ticks: Vec::new(),
            readings: vec![Reading { order, shifts: Runs::default() }],
            zones: Runs::default(),
            short_clocks: Runs::default(),
            clock: job.options.clock.or(columns.clock),
            ambiguous: None,
            lacks_century: columns.first() == Part::ShortDate,
            is_dated: false,
            has_year: false,
            same_day: SameDay::default(),
            filled_down: None,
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
        let row = self.ticks.len();
        if row < self.ticks.capacity() {
            let time = match self.first {
                // The scan has seen the first cell, and knows what kind of time this is.
                Part::Written if self.has_year => {
                    // An ISO date among others is the same in every reading, so their shifts end.
                    let ends_shifts =
                        self.ambiguous.is_some() && text.as_bytes().get(4) == Some(&b'-');
                    let moment = if ends_shifts { None } else { self.same_day.moment(text) };
                    if let Some(moment) = moment {
                        self.zones.set(row, moment.zone.into(), self.job)?;
                    }
                    moment.and_then(|moment| ticks(moment, self.per_second))
                }
                Part::Written if self.is_dated || row == 0 => None,
                Part::Written => {
                    self.short_clocks.set(row, (text.len() == "hh:mm".len()).into(), self.job)?;
                    moment::iso_clock(text.as_bytes()).and_then(|it| ticks(it, self.per_second))
                }
                part => amount::start(part, Cell::Text(text), self.per_second),
            };
            if let Some(time) = time {
                self.ticks.push(time);
                return Ok(());
            }
        }
        self.push_slowly(Cell::Text(text))
    }

    /// As [`push_text`](Self::push_text), for a cell of any type.
    #[inline(always)]
    pub(crate) fn push(&mut self, cell: Cell) -> Result<()> {
        if let Cell::Text(text) = cell { self.push_text(text) } else { self.push_slowly(cell) }
    }

    fn push_slowly(&mut self, cell: Cell) -> Result<()> {
        if !self.make_room()? {
            return Ok(());
        }
        let time = match (self.first, cell) {
            (Part::Written, Cell::Instant(_) | Cell::Clock(_)) => {
                self.is_dated |= matches!(cell, Cell::Instant(_));
                self.has_year |= self.is_dated;
                if self.ambiguous.is_some() {
                    // A typed cell among text is the same in every reading.
                    let (row, job) = (self.ticks.len(), self.job);
                    self.readings.iter_mut().try_for_each(|it| it.shifts.set(row, 0, job))?;
                    self.short_clocks.set(row, 0, job)?;
                    self.same_day = SameDay::default();
                }
                amount::start(Part::Written, cell, self.per_second)
            }
            (Part::Written, Cell::Text(text)) => self.scan(text.trim())?,
            (Part::Written, _) => self.scan(&cell.to_string())?,
            (part, _) => amount::start(part, cell, self.per_second),
        };
        if time.is_none() {
            self.pass_over(cell);
        }
        self.ticks.push(time.unwrap_or(NO_TIME));
        Ok(())
    }

    /// Adds a later `part` to the time of `row`.
    #[inline(always)]
    pub(crate) fn add(&mut self, row: usize, part: Part, cell: Cell) {
        let Some(&time) = self.ticks.get(row) else { return };
        let cell = match (part, cell) {
            (Part::Clock, Cell::Clock(nanos)) => Cell::Clock(self.time_of_day(time, nanos)),
            _ => cell,
        };
        let offset = self.offset(part, cell);
        if offset.is_none() {
            self.pass_over(cell);
        }
        self.ticks[row] = shifted(time, offset);
    }

    /// The `nanos` of a typed clock beside `date`. A clock that was filled down a sheet only ever
    /// rises, and counts the days since the first row, which the date has counted too.
    fn time_of_day(&mut self, date: i64, nanos: i128) -> i128 {
        if self.first != Part::Written || date == NO_TIME {
            return nanos;
        }
        let (first, latest) = self.filled_down.get_or_insert((date, i128::MIN));
        let passed = (i128::from(date) - i128::from(*first)) * i128::from(NANOS / self.per_second);
        *latest = if nanos > *latest { nanos } else { i128::MAX };
        if *latest == nanos && (0..=nanos).contains(&passed) { nanos - passed } else { nanos }
    }

    /// Makes each row as many rows as there are `names`, which are cells of a later `part`.
    pub(crate) fn divide(&mut self, part: Part, names: &[String]) -> Result<()> {
        let offsets = Vec::from_iter(names.iter().map(|name| self.offset(part, Cell::Text(name))));
        self.by_day_of_year |= counts_from_new_year(part);
        let width = names.len();
        let time = |cell: usize| shifted(self.ticks[cell / width], offsets[cell % width]);
        self.ticks = self.job.collect((0..self.ticks.len() * width).map(time))?;
        let shifts = self.readings.iter_mut().map(|reading| &mut reading.shifts);
        for runs in shifts.chain([&mut self.zones, &mut self.short_clocks]) {
            runs.0.iter_mut().for_each(|run| run.0 *= width);
        }
        Ok(())
    }

    #[inline(always)]
    fn offset(&self, part: Part, cell: Cell) -> Option<i64> {
        let offset = amount::offset(part, cell, self.per_second)?;
        // A calendar has no room for a clock that its zone takes outside the day.
        let is_calendar = matches!(self.first, Part::Year | Part::Month);
        let is_clock = matches!(part, Part::Clock | Part::Elapsed(_));
        (!(is_calendar && is_clock) || (0..=SECONDS_PER_DAY * MICROS).contains(&offset))
            .then_some(offset)
    }

    /// The ticks of the next row, which has `text`, under the first reading that fits it.
    fn scan(&mut self, text: &str) -> Result<Option<i64>> {
        let Some(written) = Written::scan(text) else { return Ok(None) };
        let (row, job) = (self.ticks.len(), self.job);
        self.is_dated |= !written.is_clock();
        self.has_year |= !written.is_clock() && !written.may_lack_year();
        self.lacks_century |= written.lacks_century();
        let is_short = written.is_clock() && written.precision == 60 && !text.ends_with(['m', 'M']);
        self.short_clocks.set(row, is_short.into(), job)?;
        if written.is_clock() && written.precision == 0 && text.matches(':').count() == 1 {
            self.clock.get_or_insert(Clock::MinutesSeconds);
        }
        if self.ambiguous.is_none() {
            let orders = match job.options.date_order {
                _ if written.season().is_some() => vec![None, self.readings[0].order],
                None => written.orders().iter().copied().map(Some).collect(),
                Some(_) => Vec::new(),
            };
            self.ambiguous = (is_short || !orders.is_empty()).then(|| (text.to_owned(), written));
            if !orders.is_empty() {
                let reading = |order| Reading { order, shifts: Runs::default() };
                self.readings = orders.into_iter().map(reading).collect();
            }
        }

        let read = |reading: &Reading| match reading.order {
            Some(order) => written.moment(order),
            None => Some(Moment { seconds: midnight(written.season()?), nanos: 0, zone: 0 }),
        };
        let Some(first) = self.readings.iter().find_map(read) else { return Ok(None) };
        if self.readings.len() > 1 {
            self.readings.retain(|reading| read(reading).is_some());
        }
        for (i, reading) in self.readings.iter_mut().enumerate() {
            let own = if i == 0 { first } else { read(reading).unwrap_or(first) };
            reading.shifts.set(row, own.seconds - first.seconds, job)?;
        }
        self.zones.set(row, first.zone.into(), job)?;
        if let Some(order) = self.readings[0].order {
            self.same_day.remember(text, &written, order);
        }
        Ok(ticks(first, self.per_second))
    }

    /// Makes room for one more row, and says whether there is.
    #[inline]
    fn make_room(&mut self) -> Result<bool> {
        const FIRST_ROOM: usize = 1024;
        let rows = self.ticks.len();
        if self.job.options.wants_times() {
            self.job.budget.reserve(&mut self.ticks, 1)?;
        } else if rows == self.ticks.capacity() {
            let more = self.most_rows.saturating_sub(rows).min(rows.max(FIRST_ROOM));
            self.is_cut_short |= more == 0 || self.ticks.try_reserve_exact(more).is_err();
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
}

fn counts_from_new_year(part: Part) -> bool {
    matches!(part, Part::DayOfYear | Part::Week)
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
pub(super) fn shifted(time: i64, offset: Option<i64>) -> i64 {
    offset.and_then(|it| time.checked_add(it)).filter(|_| time != NO_TIME).unwrap_or(NO_TIME)
}
