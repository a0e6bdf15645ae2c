//! Answering for each group of `--by`.
//!
//! Groups are searched a batch at a time, across threads, each writing to memory. Their results
//! and messages are then printed in order, so neither depends on the number of threads.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, Write};

use anyhow::Result;
use kcoaster::{Finder, Progress};

use crate::output::{Format, Group, Out, group_name};
use crate::stderr::{self, Bar};
use crate::{Status, summary};

/// A batch ends once it has this many values and this many groups for each core. The first bounds
/// the results that wait in memory, and the second keeps the threads busy.
const BATCH_VALUES: usize = 1 << 20;
const BATCH_GROUPS_PER_CORE: usize = 4;
/// The most groups whose notes are shown.
const NOTED_GROUPS: usize = 10;

/// How the groups take their turns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Parallel,
    /// One after another, each printing as it goes, for results that may have no end.
    Streaming,
}

/// Where the notes, warnings and progress of one search go.
#[derive(Clone)]
pub struct Voice<'a> {
    pub bar: Bar,
    /// A group's messages wait here for its turn.
    held: Option<&'a RefCell<Vec<Message>>>,
}

enum Message {
    Note(String),
    Warning(String),
}

impl Voice<'_> {
    /// Straight to standard error.
    pub fn direct(bar: Bar) -> Self {
        Voice { bar, held: None }
    }

    pub fn note(&self, text: impl Display) {
        match self.held {
            Some(held) => held.borrow_mut().push(Message::Note(text.to_string())),
            None => stderr::note(text),
        }
    }

    pub fn warn(&self, text: impl Display) {
        match self.held {
            Some(held) => held.borrow_mut().push(Message::Warning(text.to_string())),
            None => stderr::warning(text),
        }
    }
}

/// Something to search that belongs to a group.
pub trait Grouped: Sync {
    /// Empty without `--by`.
    fn group(&self) -> &Group;

    /// About how many values its search looks at.
    fn size(&self) -> usize;
}

/// What the searches of all groups share.
pub struct Driver<'a, T> {
    /// It reports its progress to `bar`.
    pub finder: Finder,
    pub bar: Bar,
    pub format: Format,
    pub pace: Pace,
    pub answer: &'a Answer<'a, T>,
    pub excuse: Option<&'a Excuse<'a>>,
}

/// Writes a line for a group that has this error in place of a result.
pub type Excuse<'a> = dyn Fn(&str, &mut Out) -> io::Result<()> + Sync + 'a;

/// Searches one item and writes its result as if there were no others.
type Answer<'a, T> = dyn Fn(&T, Finder, Voice, &mut Out) -> Result<Status> + Sync + 'a;

struct Outcome {
    result: Result<Status>,
    messages: Vec<Message>,
}

#[derive(Default)]
struct Tally {
    statuses: Vec<Status>,
    noted: usize,
}

impl<T: Grouped> Driver<'_, T> {
    /// Answers for each of `items`. A group that fails is reported, and the others go on.
    pub fn run(&self, items: &[T], out: &mut Out) -> Result<Status> {
        if let [only] = items
            && only.group().is_empty()
        {
            return (self.answer)(only, self.finder.clone(), Voice::direct(self.bar.clone()), out);
        }
        let mut tally = Tally::default();
        let widest = items.iter().map(T::group).max_by_key(|it| it.len()).unwrap_or_default();
        while let rest @ [next, ..] = &items[tally.statuses.len()..] {
            if self.pace == Pace::Streaming {
                tally.add(next.group(), self.alone(next, out)?);
                continue;
            }
            let batch = &rest[..batch_len(rest)];
            let outcomes = self.together(batch, tally.statuses.len(), items.len())?;
            for (item, (mut outcome, bytes)) in batch.iter().zip(outcomes) {
                match &outcome.result {
                    Ok(_) => {
                        let is_one_line = !bytes.trim_ascii_end().contains(&b'\n');
                        out.start_group(item.group(), self.format, is_one_line)?;
                        out.write_all(&bytes)?;
                    }
                    // It had only a share of the memory.
                    Err(error) if lacks_memory(error) => outcome = self.alone(item, out)?,
                    Err(_) => {}
                }
                if let (Err(error), Some(excuse)) = (&outcome.result, self.excuse) {
                    // A file that could not be read has no groups, and its row still needs their cells.
                    let rest = widest.iter().skip(item.group().len());
                    let rest = rest.map(|(name, _)| (name.clone(), String::new()));
                    let group = Vec::from_iter(item.group().iter().cloned().chain(rest));
                    out.start_group(&group, self.format, true)?;
                    excuse(&stderr::explain(error), out)?;
                }
                tally.add(item.group(), outcome);
            }
        }
        Ok(tally.conclude())
    }

    /// Searches `item` with every thread, and prints as it goes.
    fn alone(&self, item: &T, out: &mut Out) -> Result<Outcome> {
        out.start_group(item.group(), self.format, false)?;
        match self.search(item, self.finder.clone(), self.bar.clone(), out) {
            // Only standard output fails with a bare error of this type.
            Outcome { result: Err(error), .. } if error.is::<io::Error>() => Err(error),
            outcome => Ok(outcome),
        }
    }

    /// Searches `batch`, which comes after `done` of `total` groups, and keeps what each prints.
    fn together(&self, batch: &[T], done: usize, total: usize) -> Result<Vec<(Outcome, Vec<u8>)>> {
        let bar = self.bar.clone();
        let finder = self.finder.clone().progress(move |progress| {
            if let Progress::Work { done: in_batch, .. } = progress {
                bar.advance((done + in_batch) as u64, total as u64);
            }
        });
        let steps =
            batch.iter().map(T::size).fold(0, usize::saturating_add).saturating_mul(finder.k());
        let silent = Bar::silent();
        self.bar.during("searching groups", || {
            finder.map(batch.iter(), steps, |share, item| {
                let mut out = Out::in_memory(item.group());
                let outcome = self.search(item, share.clone(), silent.clone(), &mut out);
                anyhow::Ok((outcome, out.into_bytes()?))
            })
        })
    }

    fn search(&self, item: &T, finder: Finder, bar: Bar, out: &mut Out) -> Outcome {
        let messages = RefCell::default();
        let result = (self.answer)(item, finder, Voice { bar, held: Some(&messages) }, out);
        Outcome { result, messages: messages.into_inner() }
    }
}

impl Tally {
    /// Prints what a group has to say on standard error.
    fn add(&mut self, group: &Group, outcome: Outcome) {
        self.noted += usize::from(!outcome.messages.is_empty());
        for message in outcome.messages {
            match message {
                Message::Note(_) if self.noted > NOTED_GROUPS => {}
                Message::Note(text) => stderr::note(format_args!("{}: {text}", group_name(group))),
                Message::Warning(text) => {
                    stderr::warning(format_args!("{}: {text}", group_name(group)))
                }
            }
        }
        self.statuses.push(outcome.result.unwrap_or_else(|error| {
            stderr::error(format_args!("{}: {}", group_name(group), stderr::explain(&error)));
            Status::Failed
        }));
    }

    /// The gravest status of any group.
    fn conclude(self) -> Status {
        if self.noted > NOTED_GROUPS {
            let more = summary::counted(self.noted - NOTED_GROUPS, "more group");
            stderr::note(format_args!("left out the notes of {more}"));
        }
        let failed = self.statuses.iter().filter(|&&status| status == Status::Failed).count();
        if failed > 0 {
            let all = summary::counted(self.statuses.len(), "group");
            stderr::error(format_args!("no answer for {failed} of {all}"));
        }
        let gravest_first = [Status::Failed, Status::Stopped, Status::No];
        gravest_first
            .into_iter()
            .find(|status| self.statuses.contains(status))
            .unwrap_or(Status::Answer)
    }
}

fn batch_len(items: &[impl Grouped]) -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut values = 0;
    let mut len = 0;
    while len < items.len() && (values < BATCH_VALUES || len < cores * BATCH_GROUPS_PER_CORE) {
        values = items[len].size().saturating_add(values);
        len += 1;
    }
    len
}

fn lacks_memory(error: &anyhow::Error) -> bool {
    matches!(
        error.downcast_ref(),
        Some(kcoaster::Error::MemoryLimit { .. } | kcoaster::Error::OutOfMemory { .. })
    )
}
