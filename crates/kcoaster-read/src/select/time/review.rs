//! Putting into words what the library finds in the times of each series, and sorting its rows.

use std::borrow::Cow;

use kcoaster::{TimeFlaw, TimeReview, Timeline};

use super::times::{Times, short};
use crate::cell::shape::Shape;
use crate::error::{Error, Result, count};
use crate::job::Job;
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

    fn review<'t>(&self, timeline: &'t Timeline) -> TimeReview<'t> {
        timeline.review(|row| self.column.position_of(self.read_row(row)).is_some())
    }
}

/// What is said once, however many groups it is true of.
#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Stacked,
    Backward,
    Unordered,
    Holes,
    Sorted,
    Repeats,
    Clock,
}

pub(crate) struct Review<'a> {
    pub job: &'a Job<'a>,
    pub surveys: &'a [Survey],
    pub selection: &'a Selection,
    pub times: &'a Times,
    pub probe: Probe<'a>,
    pub findings: Findings,
}

#[derive(Default)]
pub(crate) struct Findings {
    /// Each with the message for its first series, and its number of series.
    all: Vec<(Topic, String, usize)>,
    has_probed: bool,
}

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
        let is_quiet = self.is_stacked(subject, &review)? || times.is_axis();
        let is_timed = job.options.timed && !times.is_axis();
        let wants_times = is_timed || (job.options.keep_times && !times.is_axis());
        let keeps_times = wants_times && !times.is_by_row;
        if review.is_sorted() || !(job.options.sort || is_timed) {
            review
                .flaws()
                .iter()
                .filter(|_| !is_quiet)
                .for_each(|flaw| self.tell(flaw, subject, &review));
            job.budget.probe(usize::from(keeps_times) * timeline.len() * size_of::<i64>())?;
            return Ok((None, keeps_times.then(|| review.into_timeline().into_owned())));
        }

        for flaw in review.flaws().iter().filter(|_| !is_quiet) {
            match flaw {
                TimeFlaw::Backward | TimeFlaw::Unordered { .. } if !job.options.sort => {
                    self.add(Topic::Sorted, subject, || {
                        "sorted the rows by time, as --sort does".into()
                    });
                }
                TimeFlaw::ClockChanges { .. } => self.tell(flaw, subject, &review),
                _ => {}
            }
        }
        u32::try_from(timeline.len()).map_err(|_| Error::too_many_rows())?;
        // The order, the sort's own buffer, and the sorted times.
        job.budget.probe(3 * timeline.len() * size_of::<usize>())?;
        let order = review.timeline().sorted_rows();
        let mut sorted = Vec::new();
        job.budget.reserve(&mut sorted, order.len())?;
        sorted.extend(order.iter().map(|&row| subject.read_row(row) as u32));
        let timeline = review.timeline().select(order);
        let subject = Subject { rows: Some(&sorted), ..subject };
        let review = subject.review(&timeline);
        review
            .flaws()
            .iter()
            .filter(|_| !is_quiet)
            .for_each(|flaw| self.tell(flaw, subject, &review));
        if !timeline.has_time(timeline.len() - 1) && self.selection.grid.is_none() {
            job.warn("sorting put the rows that have no time last");
        }
        Ok((Some(sorted), keeps_times.then_some(timeline)))
    }

    fn tell(&mut self, flaw: &TimeFlaw, subject: Subject, review: &TimeReview) {
        let (times, timeline, is_timed) = (self.times, review.timeline(), self.job.options.timed);
        let time = |row: usize| times.describe(subject.read_row(row));
        let index = |row: usize| subject.column.index(subject.read_row(row));
        let step_to = |row: usize| {
            let before = (0..row).rfind(|&before| timeline.has_time(before)).unwrap_or(row);
            format!("from {} to {} at index {}", time(before), time(row), index(row))
        };
        match *flaw {
            TimeFlaw::Backward => self.add(Topic::Backward, subject, || {
                let mut timed = (0..timeline.len()).filter(|&row| timeline.has_time(row));
                let [first, last] =
                    [timed.next(), timed.next_back()].map(|row| time(row.unwrap_or(0)));
                format!(
                    "time runs backwards, from {first} to {last}; --sort searches in order of time"
                )
            }),
            TimeFlaw::Unordered { row } => self.add(Topic::Unordered, subject, || {
                let remedy =
                    "--sort searches in order of time, and --by C keeps several series apart";
                format!("time is out of order: it goes back {}; {remedy}", step_to(row))
            }),
            TimeFlaw::Repeats { .. } if times.is_by_row => {}
            TimeFlaw::Repeats { row, count: rows } => self.add(Topic::Repeats, subject, || {
                let (rows, time, index) = (count(rows, "row"), time(row), index(row));
                let remedy = "if they are several series, --by C keeps them apart";
                format!("the time repeats in {rows}, first {time} at index {index}; {remedy}")
            }),
            TimeFlaw::ClockChanges { row, count: changes } => {
                self.add(Topic::Clock, subject, || {
                    let (steps, first) = (count(changes, "step"), step_to(row));
                    format!("took {steps} for a change of the clock for summer time, first {first}")
                })
            }
            TimeFlaw::Holes { longest, count: holes } => self.add(Topic::Holes, subject, || {
                let step = timeline.step().unwrap_or_default();
                let unit = timeline.unit().map_or("", |unit| unit.name());
                let unit = if step == 1.0 { unit.trim_end_matches('s') } else { unit };
                let usual = format!("{} {unit}", short(step));
                let which =
                    if holes == 1 { "a hole: it" } else { &format!("{holes} holes: the longest") };
                let effect = match is_timed {
                    true => "a hole of half a period or more ends an episode",
                    false => "the rows on both sides are searched as neighbours",
                };
                let (jump, usual) = (step_to(longest.after), usual.trim_end());
                format!("time has {which} jumps {jump}, where the usual step is {usual}; {effect}")
            }),
            _ => {}
        }
    }

    /// Whether `subject` is several series. The columns that might say so are read only once.
    fn is_stacked(&mut self, subject: Subject, review: &TimeReview) -> Result<bool> {
        let (times, is_timed) = (self.times, self.job.options.timed);
        let written = times.as_written.as_ref().map(|written| own_times(&written.0, subject));
        let written = written.as_ref().map(|timeline| subject.review(timeline));
        let as_written = written.as_ref().unwrap_or(review);
        let starts_again = !as_written.is_sorted();
        let advice = match self
            .advice(subject, as_written)
            .filter(|_| starts_again || !times.is_by_row)
        {
            Some(advice) => advice,
            None if is_timed
                && !times.is_axis()
                && !times.is_by_row
                && review.flaws().iter().any(|flaw| matches!(flaw, TimeFlaw::Stacked { .. })) =>
            {
                "pass --by C or --where C=VALUE, with the column that tells them apart".into()
            }
            None => return Ok(self.has(Topic::Stacked) && !review.flaws().is_empty()),
        };
        let noun = if times.is_axis() { "the axis" } else { "time" };
        let verb = if starts_again { "starts again" } else { "repeats" };
        let message = format!("{noun} {verb}, so these rows are several series; {advice}");
        if is_timed {
            return Err(Error::ambiguous(in_group(subject, message)));
        }
        self.add(Topic::Stacked, subject, || message);
        Ok(true)
    }

    /// The flags that keep apart the series in `subject`, if some columns tell them apart.
    fn advice(&mut self, subject: Subject, review: &TimeReview) -> Option<String> {
        let Selection { suspects, time, .. } = self.selection;
        if suspects.is_empty() || self.findings.has_probed {
            return None;
        }
        let table_row = |row| subject.read_row(row) / self.selection.width();
        let mut read = Vec::new();
        let found = review.stacked_by(|rows| {
            self.findings.has_probed = true;
            // Nobody asked for these columns, so a fault in one must not end the read.
            read = (self.probe)(table_row(rows - 1) + 1).unwrap_or_default();
            let codes = |column: &Categories| {
                (0..rows).map_while(|row| column.codes.get(table_row(row)).copied()).collect()
            };
            read.iter().map(codes).collect()
        })?;
        let title = |column: usize| self.surveys[column].title(column);
        let (mut by, mut conditions) = (String::new(), String::new());
        for &i in &found {
            let (name, value) =
                (title(suspects[i]), &read[i].names[read[i].codes[table_row(0)] as usize]);
            by += &format!("--by {} ", shell_word(&name));
            conditions += &format!("--where {} ", shell_word(&format!("{name}={value}")));
        }
        let mut advice = format!("{by}searches each, and {conditions}one");
        // A counter that runs up beside each time may divide it, in a way that has no rule here.
        let survey = &self.surveys[suspects[found[0]]];
        if let (&[i], Some(time), Shape::Number, true) =
            (&found[..], time, survey.shape(), survey.restarts())
        {
            advice += "; if that column is part of the time, pass";
            for part in time.columns().chain([suspects[i]]) {
                advice += &format!(" --label {}", shell_word(&title(part)));
            }
        }
        Some(advice)
    }

    fn has(&self, topic: Topic) -> bool {
        self.findings.all.iter().any(|known| known.0 == topic)
    }

    fn add(&mut self, topic: Topic, subject: Subject, message: impl FnOnce() -> String) {
        match self.findings.all.iter_mut().find(|known| known.0 == topic) {
            Some((.., series)) => *series += 1,
            None => self.findings.all.push((topic, in_group(subject, message()), 1)),
        }
    }

    /// Tells the user what was found.
    pub(crate) fn report(self) {
        let job = self.job;
        for (topic, message, series) in &self.findings.all {
            let message = match series - 1 {
                0 => message.clone(),
                more => format!("{message} (and likewise in {})", count(more, "more group")),
            };
            match topic {
                Topic::Sorted | Topic::Repeats | Topic::Clock => job.note(message),
                _ => job.warn(message),
            }
        }
        let Some(doubt) = &self.times.doubt else { return };
        let is_blamed = [Topic::Backward, Topic::Unordered, Topic::Holes].map(|it| self.has(it));
        if job.options.timed
            || job.options.has_range()
            || doubt.affects_sort
            || is_blamed.contains(&true)
        {
            if doubt.is_slight { job.note(&doubt.message) } else { job.warn(&doubt.message) }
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
