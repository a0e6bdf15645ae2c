//! Saying so when the rows are not one series in the order of time.

use kcoaster::{TimeFlaw, TimeOrder, Timeline};

use super::stacked::Sample;
use super::times::{Times, short};
use crate::cell::shape::Shape;
use crate::error::{Error, Result, count};
use crate::job::Job;
use crate::select::Selection;
use crate::select::categories::Categories;
use crate::select::columns::shell_word;
use crate::select::survey::Survey;

/// The least and the most rows in which the categories of stacked series are looked for.
const PROBED_ROWS: (usize, usize) = (1 << 12, 1 << 21);

/// Reads the selection's suspects in at least the first so many rows that `--where` admits.
pub(crate) type Probe<'p> = &'p dyn Fn(usize) -> Result<Vec<Categories>>;

/// One series of a table: all its rows, or a group.
pub(crate) struct Subject<'s> {
    pub timeline: &'s Timeline,
    /// Which row that was read each of its rows is, unless it has them all in order.
    pub rows: Option<&'s [u32]>,
    pub group: &'s [(String, String)],
}

impl Subject<'_> {
    fn read_row(&self, row: usize) -> usize {
        self.rows.map_or(row, |rows| rows[row] as usize)
    }
}

/// What is said once, however many groups it is true of.
#[derive(Clone, Copy, PartialEq)]
enum Finding {
    Stacked,
    Backward,
    Unordered,
    Sorted,
    Repeats,
    Holes,
}

pub(crate) struct Review<'a> {
    pub job: &'a Job<'a>,
    pub surveys: &'a [Survey],
    pub selection: &'a Selection,
    pub times: &'a Times,
    pub indices: Option<&'a [usize]>,
    pub probe: Probe<'a>,
    pub findings: Findings,
}

#[derive(Default)]
pub(crate) struct Findings {
    /// Each with the message for its first series, and its number of series.
    all: Vec<(Finding, String, usize)>,
    has_probed: bool,
}

impl Review<'_> {
    /// Checks a series as the file has it, and says whether it is to be sorted.
    pub(crate) fn before_sorting(&mut self, subject: &Subject) -> Result<bool> {
        let flaws = subject.timeline.check();
        let is_unordered =
            matches!(flaws.first(), Some(TimeFlaw::Backward | TimeFlaw::Unordered { .. }));
        let sorts = is_unordered
            && (self.job.options.sort || self.job.options.timed && !self.times.is_axis);
        if self.is_stacked(subject, &flaws)? || self.times.is_axis {
            return Ok(sorts);
        }
        match flaws.first() {
            Some(_) if sorts => {
                if !self.job.options.sort {
                    self.add(Finding::Sorted, subject, |_| "sorted the rows by time, as --sort does".into());
                }
                return Ok(true);
            }
            Some(TimeFlaw::Backward) => self.add(Finding::Backward, subject, |review| {
                let timeline = subject.timeline;
                let mut timed = (0..timeline.len()).filter(|&row| timeline.has_time(row));
                let [first, last] = [timed.next(), timed.next_back()].map(|row| review.times.describe(timeline, row.unwrap_or(0)));
                format!("time runs backwards, from {first} to {last}; --sort searches in order of time")
            }),
            Some(&TimeFlaw::Unordered { row }) => self.add(Finding::Unordered, subject, |review| {
                format!(
                    "time is out of order: it {}; --sort searches in order of time, and --by C keeps several series apart",
                    review.step_to("goes back", subject, row)
                )
            }),
            _ => {}
        }
        self.add_unevenness(subject, &flaws);
        Ok(false)
    }

    /// Checks a series that has been sorted.
    pub(crate) fn after_sorting(&mut self, subject: &Subject) {
        if !self.times.is_axis && !self.has(Finding::Stacked) {
            self.add_unevenness(subject, &subject.timeline.check());
        }
        let last = subject.timeline.len().saturating_sub(1);
        if !subject.timeline.has_time(last) && self.selection.grid.is_none() {
            self.job.warn("sorting put the rows that have no time last");
        }
    }

    fn add_unevenness(&mut self, subject: &Subject, flaws: &[TimeFlaw]) {
        let timeline = subject.timeline;
        for flaw in flaws {
            match *flaw {
                TimeFlaw::Repeats { .. } if self.times.is_by_row => {}
                TimeFlaw::Repeats { row, count: rows } => self.add(Finding::Repeats, subject, |review| {
                    format!(
                        "the time repeats in {}, first {} at index {}; if they are several series, --by C keeps them apart",
                        count(rows, "row"),
                        review.times.describe(timeline, row),
                        review.index(subject, row)
                    )
                }),
                TimeFlaw::Holes { longest, count: holes } => self.add(Finding::Holes, subject, |review| {
                    let step = timeline.step().unwrap_or_default();
                    let unit = timeline.unit().map_or("", |unit| unit.name());
                    let unit = if step == 1.0 { unit.trim_end_matches('s') } else { unit };
                    let usual = format!("{} {unit}", short(step));
                    let which = if holes == 1 { "a hole: it".into() } else { format!("{holes} holes: the longest") };
                    let effect = if review.job.options.timed { "no cycle is counted across a hole" } else { "the rows on both sides are searched as neighbours" };
                    format!("time has {which} {}, where the usual step is {}; {effect}", review.step_to("jumps", subject, longest.after), usual.trim_end())
                }),
                _ => {}
            }
        }
    }

    /// Whether `subject` is several series. Only the first one that might be is looked into.
    fn is_stacked(&mut self, subject: &Subject, flaws: &[TimeFlaw]) -> Result<bool> {
        let written = self.times.as_written.as_ref().filter(|_| subject.rows.is_none());
        let timeline = written.unwrap_or(subject.timeline);
        let is_suspect = |flaw: &TimeFlaw| match flaw {
            TimeFlaw::Repeats { .. } => !self.times.is_by_row,
            other => matches!(other, TimeFlaw::Unordered { .. }),
        };
        let could_tell = !self.selection.suspects.is_empty() || self.job.options.timed;
        if !could_tell || written.is_none() && !flaws.iter().any(is_suspect) {
            return Ok(false);
        }
        if std::mem::replace(&mut self.findings.has_probed, true) {
            return Ok(self.has(Finding::Stacked));
        }
        let Some(rows) = telling_rows(timeline) else { return Ok(false) };
        let sample = Sample::new(&timeline.select(0..rows));
        let advice = match self.categories(subject, &sample, rows) {
            Some(columns) => self.advice(&columns),
            // Sorting would shuffle the series into each other, whatever tells them apart.
            None if self.job.options.timed
                && !self.times.is_axis
                && !self.times.is_by_row
                && subject.timeline.order() == TimeOrder::Unordered
                && sample.has_many_repeats() =>
            {
                "pass --by C or --where C=VALUE, with the column that tells them apart".into()
            }
            None => return Ok(false),
        };
        let noun = if self.times.is_axis { "the axis" } else { "time" };
        let verb =
            if timeline.order() == TimeOrder::Unordered { "starts again" } else { "repeats" };
        let message = format!("{noun} {verb}, so these rows are several series; {advice}");
        if self.job.options.timed {
            return Err(Error::ambiguous(in_group(subject, message)));
        }
        self.add(Finding::Stacked, subject, |_| message);
        Ok(true)
    }

    /// The columns that tell apart the series in the first `rows` of `subject`, each with a value.
    fn categories(
        &self,
        subject: &Subject,
        sample: &Sample,
        rows: usize,
    ) -> Option<Vec<(usize, String)>> {
        let suspects = &self.selection.suspects;
        if suspects.is_empty() {
            return None;
        }
        let table_row = |row| subject.read_row(row) / self.selection.width();
        // Nobody asked for these columns, so a fault in one must not end the read.
        let Ok(read) = (self.probe)(table_row(rows - 1) + 1) else { return None };
        let code = |column: &Categories, row| {
            column.codes.get(table_row(row)).copied().unwrap_or_default()
        };
        let columns: Vec<Vec<u32>> =
            read.iter().map(|column| (0..rows).map(|row| code(column, row)).collect()).collect();
        let words = suspects.iter().take_while(|&&column| {
            matches!(self.surveys[column].shape(), Shape::Text | Shape::Broken)
        });
        let example = |i: usize| (suspects[i], read[i].names[columns[i][0] as usize].to_string());
        Some(sample.categories(&columns, words.count())?.into_iter().map(example).collect())
    }

    fn advice(&self, columns: &[(usize, String)]) -> String {
        let mut by = Vec::new();
        let mut conditions = Vec::new();
        for (column, value) in columns {
            let name = self.surveys[*column].title(*column);
            by.push(format!("--by {}", shell_word(&name)));
            conditions.push(format!("--where {}", shell_word(&format!("{name}={value}"))));
        }
        let advice = format!("{} searches each, and {} one", by.join(" "), conditions.join(" "));
        let (&[(column, _)], Some(time)) = (columns, &self.selection.time) else { return advice };
        // A counter that runs up beside each time may divide it, in a way that has no rule here.
        if self.surveys[column].shape() != Shape::Number || !self.surveys[column].restarts() {
            return advice;
        }
        let flags = time
            .columns()
            .chain([column])
            .map(|part| format!(" --label {}", shell_word(&self.surveys[part].title(part))));
        format!("{advice}; if that column is part of the time, pass{}", flags.collect::<String>())
    }

    /// `VERB from A to B at index N`, for the step that ends at `row`.
    fn step_to(&self, verb: &str, subject: &Subject, row: usize) -> String {
        let before = (0..row).rfind(|&before| subject.timeline.has_time(before)).unwrap_or(row);
        let [from, to] = [before, row].map(|row| self.times.describe(subject.timeline, row));
        format!("{verb} from {from} to {to} at index {}", self.index(subject, row))
    }

    fn index(&self, subject: &Subject, row: usize) -> usize {
        let row = subject.read_row(row);
        self.indices.map_or(row, |indices| indices[row])
    }

    fn has(&self, finding: Finding) -> bool {
        self.findings.all.iter().any(|known| known.0 == finding)
    }

    fn add(&mut self, finding: Finding, subject: &Subject, message: impl FnOnce(&Self) -> String) {
        match self.findings.all.iter_mut().find(|known| known.0 == finding) {
            Some((.., series)) => *series += 1,
            None => {
                let message = in_group(subject, message(self));
                self.findings.all.push((finding, message, 1));
            }
        }
    }

    /// Tells the user what was found.
    pub(crate) fn report(self) {
        let options = self.job.options;
        for (finding, message, series) in &self.findings.all {
            let message = match series - 1 {
                0 => message.clone(),
                more => format!("{message} (and likewise in {})", count(more, "more group")),
            };
            match finding {
                Finding::Sorted | Finding::Repeats => self.job.note(message),
                _ => self.job.warn(message),
            }
        }
        let Some(doubt) = &self.times.doubt else { return };
        let is_blamed = [Finding::Backward, Finding::Unordered, Finding::Holes]
            .into_iter()
            .any(|finding| self.has(finding));
        if options.timed || doubt.affects_sort || is_blamed {
            if doubt.is_slight {
                self.job.note(&doubt.message)
            } else {
                self.job.warn(&doubt.message)
            }
        }
    }
}

/// How many of the first rows show whether `timeline` is several series: a few times as many as it
/// takes for time to advance, and to fail to. `None` if that is more than are probed.
fn telling_rows(timeline: &Timeline) -> Option<usize> {
    let rows = timeline.len().min(PROBED_ROWS.1);
    let mut steps = (1..rows).filter_map(|row| Some((row, timeline.compare(row, row - 1)?)));
    let first = steps.next().map(|(_, direction)| direction);
    let turn = steps.find(|&(_, direction)| Some(direction) != first).map(|(row, _)| row);
    // Rows without a time can hide a turn from this scan of neighbours.
    let turn = turn.or((rows == timeline.len()).then_some(rows))?;
    Some((4 * turn).max(PROBED_ROWS.0).min(rows))
}

fn in_group(subject: &Subject, message: String) -> String {
    if subject.group.is_empty() {
        return message;
    }
    let parts: Vec<String> =
        subject.group.iter().map(|(name, value)| format!("{name}={value}")).collect();
    format!("{}: {message}", parts.join(", "))
}
