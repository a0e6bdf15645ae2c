//! Putting into words what the library finds in the times of each series, and sorting its rows.

use std::borrow::Cow;
use std::mem::{Discriminant, discriminant};

use kcoaster::{TimeFlaw, TimeReview, Timeline};

use super::times::Times;
use crate::error::{Error, Result, count, row_number};
use crate::job::Job;
use crate::note::Note;
use crate::select::Selection;
use crate::select::categories::Categories;
use crate::select::columns::shell_word;
use crate::select::survey::Survey;
use crate::series::Series;

/// Reads the selection's suspects in at least the first so many rows that `--where` admits.
pub(crate) type Probe<'p> = &'p dyn Fn(usize) -> Result<Vec<Categories>>;

/// One series of a table: all its rows, or a group.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'s> {
    /// The column, with all the rows that were read.
    pub column: &'s Series,
    /// Which of those each of its rows is, unless it has them all in order.
    pub rows: Option<&'s [u32]>,
    pub group: &'s [(String, String)],
}

impl Subject<'_> {
    fn read_row(&self, row: usize) -> usize {
        self.rows.map_or(row, |rows| rows[row] as usize)
    }

    fn has_value(&self, row: usize) -> bool {
        self.column.position_of(self.read_row(row)).is_some()
    }

    fn review<'t>(&self, timeline: &'t Timeline) -> TimeReview<'t> {
        timeline.review(|row| self.has_value(row))
    }
}

/// What is said once, however many groups it is true of.
pub(crate) struct Finding {
    kind: Discriminant<TimeFlaw>,
    is_warning: bool,
    /// The message for its first series, and the number of others.
    message: String,
    others: usize,
}

pub(crate) struct Review<'a> {
    pub job: &'a Job<'a>,
    pub surveys: &'a [Survey],
    pub selection: &'a Selection,
    pub times: &'a Times,
    /// `None` once it has been used.
    pub probe: Option<Probe<'a>>,
    pub findings: Vec<Finding>,
}

const STACKED: TimeFlaw = TimeFlaw::Stacked { row: 0 };

impl Review<'_> {
    /// Checks `subject`. Gives its rows in the order of time if it had to be sorted, and its times
    /// if they are wanted.
    pub(crate) fn put_in_order(
        &mut self,
        subject: Subject,
    ) -> Result<(Option<Vec<u32>>, Option<Timeline>)> {
        let (job, times) = (self.job, self.times);
        let timeline = own_times(&times.timeline, subject);
        let review = subject.review(&timeline);
        let is_timed = job.options.timed && !times.is_axis();
        let has_own = !times.is_axis() && !times.is_by_row;
        let keeps_times = has_own && (is_timed || job.options.keep_times);
        let is_told = !self.is_stacked(subject, &review, has_own && is_timed)? && !times.is_axis();
        let will_sort = !review.is_sorted() && (job.options.sort || is_timed);
        if is_told {
            self.tell(subject, &review, will_sort);
        }
        if !will_sort {
            job.budget.probe(usize::from(keeps_times) * timeline.len() * size_of::<i64>())?;
            let timeline = keeps_times.then(|| review.into_timeline().into_owned());
            return Ok((None, timeline.map(|timeline| self.spread(timeline, subject))));
        }

        // The order, the sort's own buffer, and the sorted times.
        job.budget.probe(3 * row_number(timeline.len())? as usize * size_of::<usize>())?;
        let order = review.timeline().sorted_rows();
        let sorted = job.collect(order.iter().map(|&row| subject.read_row(row) as u32))?;
        let timeline = review.timeline().select(order);
        let subject = Subject { rows: Some(&sorted), ..subject };
        // Stacked series were looked for above. A change of the clock may show only now.
        let review = subject.review(&timeline);
        if is_told {
            self.tell(subject, &review, false);
        }
        if !timeline.has_time(timeline.len() - 1) && self.selection.grid.is_none() {
            job.warn("sorting put the rows that have no time last");
        }
        let timeline =
            keeps_times.then(|| self.spread(review.into_timeline().into_owned(), subject));
        Ok((Some(sorted), timeline))
    }

    /// `timeline`, with times of their own for the rows that share a coarse stamp, if those are
    /// measured in time.
    fn spread(&self, timeline: Timeline, subject: Subject) -> Timeline {
        let Some(spread) =
            self.job.options.timed.then(|| timeline.spread(|row| subject.has_value(row))).flatten()
        else {
            return timeline;
        };
        self.job.note("spread the rows that share a time evenly up to the next");
        spread
    }

    /// Words the flaws in `review`. If the rows `will_sort`, most are told of afterwards.
    fn tell(&mut self, subject: Subject, review: &TimeReview, will_sort: bool) {
        const SORT: &str = "--sort searches in order of time";
        const BY: &str = "--by C keeps several series apart";
        let (times, timeline, options) = (self.times, review.timeline(), self.job.options);
        let time = |row: usize| times.describe(subject.read_row(row));
        let at =
            |row| format!("{} at index {}", time(row), subject.column.index(subject.read_row(row)));
        for flaw in review.flaws() {
            let fault = flaw.describe(timeline, &time, &at);
            let (is_warning, message) = match *flaw {
                TimeFlaw::ClockChanges { .. } => (false, fault),
                TimeFlaw::Backward | TimeFlaw::Unordered { .. } if will_sort && !options.sort => {
                    (false, "sorted the rows by time, as --sort does".into())
                }
                _ if will_sort => continue,
                TimeFlaw::Backward => (true, format!("{fault}; {SORT}")),
                TimeFlaw::Unordered { .. } => (true, format!("{fault}; {SORT}, and {BY}")),
                TimeFlaw::Repeats { .. } if !times.is_by_row => {
                    (false, fault + "; if they are several series, --by C keeps them apart")
                }
                TimeFlaw::Holes { .. } if options.timed => {
                    (true, fault + "; a hole of half a period or more ends an episode")
                }
                TimeFlaw::Holes { .. } => {
                    (true, fault + "; the rows on both sides are searched as neighbours")
                }
                _ => continue,
            };
            self.add(flaw, is_warning, in_group(subject, message));
        }
    }

    /// Whether `subject` is several series. If it `is_strict`, the times alone can show that.
    fn is_stacked(
        &mut self,
        subject: Subject,
        review: &TimeReview,
        is_strict: bool,
    ) -> Result<bool> {
        let times = self.times;
        let written = times.as_written.as_ref().map(|written| own_times(&written.0, subject));
        let written = written.as_ref().map(|timeline| subject.review(timeline));
        let as_written = written.as_ref().unwrap_or(review);
        let starts_again = !as_written.is_sorted();
        let advice = self.advice(subject, as_written).filter(|_| starts_again || !times.is_by_row);
        let shows = review.flaws().iter().any(|flaw| matches!(flaw, TimeFlaw::Stacked { .. }));
        let any = "pass --by C or --where C=VALUE, with the column that tells them apart";
        let Some(advice) = advice.as_deref().or((is_strict && shows).then_some(any)) else {
            let is_known = self.findings.iter().any(|it| it.kind == discriminant(&STACKED));
            return Ok(is_known && !review.flaws().is_empty());
        };
        let noun = if times.is_axis() { "the axis" } else { "time" };
        let verb = if starts_again { "starts again" } else { "repeats" };
        let message = format!("{noun} {verb}, so these rows are several series; {advice}");
        if self.job.options.timed {
            return Err(Error::ambiguous(in_group(subject, message)));
        }
        self.add(&STACKED, true, in_group(subject, message));
        Ok(true)
    }

    /// The flags that keep apart the series in `subject`, if some columns tell them apart.
    fn advice(&mut self, subject: Subject, review: &TimeReview) -> Option<String> {
        let Selection { suspects, time, .. } = self.selection;
        let probe = self.probe.filter(|_| !suspects.is_empty())?;
        let table_row = |row| subject.read_row(row) / self.selection.width();
        let mut read = Vec::new();
        let found = review.stacked_by(|rows| {
            self.probe = None;
            // Nobody asked for these columns, so a fault in one must not end the read.
            read = probe(table_row(rows - 1) + 1).unwrap_or_default();
            let codes = |column: &Categories| {
                (0..rows).map_while(|row| column.codes.get(table_row(row)).copied()).collect()
            };
            read.iter().map(codes).collect()
        })?;
        let title = |column: usize| self.surveys[column].title(column);
        let (mut by, mut conditions) = (String::new(), String::new());
        for &i in &found {
            let name = title(suspects[i]);
            let value = &read[i].names[read[i].codes[table_row(0)] as usize];
            by += &format!("--by {} ", shell_word(&name));
            conditions += &format!("--where {} ", shell_word(&format!("{name}={value}")));
        }
        let mut advice = format!("{by}searches each, and {conditions}one");
        // A counter that runs up beside each time may divide it, in a way that has no rule here.
        let survey = &self.surveys[suspects[found[0]]];
        if let (&[i], Some(time)) = (&found[..], time.as_ref().filter(|_| survey.restarts())) {
            advice += "; if that column is part of the time, pass";
            for part in time.columns().chain([suspects[i]]) {
                advice += &format!(" --label {}", shell_word(&title(part)));
            }
        }
        Some(advice)
    }

    fn add(&mut self, flaw: &TimeFlaw, is_warning: bool, message: String) {
        let kind = discriminant(flaw);
        match self.findings.iter_mut().find(|known| known.kind == kind) {
            Some(known) => known.others += 1,
            None => self.findings.push(Finding { kind, is_warning, message, others: 0 }),
        }
    }

    /// Tells the user what was found, and of a doubtful reading if that matters or may be the cause.
    pub(crate) fn report(self) {
        let job = self.job;
        let mut matters = job.options.timed || job.options.has_range();
        for Finding { kind, is_warning, mut message, others } in self.findings {
            if others > 0 {
                message += &format!(" (and likewise in {})", count(others, "more group"));
            }
            job.add(Note::new(&message, is_warning));
            matters |= is_warning && kind != discriminant(&STACKED);
        }
        if let Some(doubt) = self.times.doubt.as_ref().filter(|it| matters || it.affects_sort) {
            job.add(doubt.note.clone());
        }
    }
}

/// The times of the rows of `subject`. They may have been read for the first rows only.
fn own_times<'t>(all: &'t Timeline, subject: Subject) -> Cow<'t, Timeline> {
    let Some(rows) = subject.rows else { return Cow::Borrowed(all) };
    Cow::Owned(all.select(rows.iter().map(|&row| row as usize).take_while(|&row| row < all.len())))
}

fn in_group(subject: Subject, message: String) -> String {
    let parts = Vec::from_iter(subject.group.iter().map(|(name, value)| format!("{name}={value}")));
    if parts.is_empty() { message } else { format!("{}: {message}", parts.join(", ")) }
}
