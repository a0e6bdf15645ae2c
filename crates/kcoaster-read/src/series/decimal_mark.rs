//! Deciding a column's decimal mark while the column is being read.
//!
//! `1,234` and `1.234` are first read as 1.234, and their positions kept. If the column turns out
//! to use that mark for thousands, they are multiplied up at the end.
//!
//! ```text
//! 1.234    in doubt: held as 1.234
//! 999      shows nothing
//! 0,5      the comma marks decimals, so the first value becomes 1234
//! ```

use std::ops::Range;

use crate::cell::number::Evidence;
use crate::error::{Error, Result, quote};
use crate::job::Job;
use crate::options::Decimal;

/// What the rest of the file says about the decimal mark.
#[derive(Clone, Copy, Default)]
pub(crate) struct MarkHints {
    /// The mark of the other columns, if they show one and agree.
    pub elsewhere: Option<Decimal>,
    /// Semicolons separate the cells, as they do where points group thousands.
    pub semicolons: bool,
}

#[derive(Default)]
pub(crate) struct MarkEvidence {
    pub known: Option<Decimal>,
    /// The numbers in doubt that have a point, and those that have a comma.
    doubts: [Doubts; 2],
}

#[derive(Default)]
struct Doubts {
    positions: Vec<Range<usize>>,
    example: String,
}

impl MarkEvidence {
    pub(crate) fn new(job: &Job) -> Self {
        Self { known: job.options.decimal, ..Self::default() }
    }

    /// Takes in what the number `text`, `at` a position, shows.
    #[inline]
    pub(super) fn see(&mut self, sign: Evidence, text: &str, at: usize, job: &Job) -> Result<()> {
        match (sign, self.known) {
            (Evidence::Sure(mark), Some(known)) if mark != known => {
                let (text, known) = (quote(text), known.name());
                return Err(Error::invalid(match job.options.decimal {
                    Some(_) => format!("{text} is not a number with --decimal {known}"),
                    None => format!(
                        "{text} does not fit the decimal {known} of the numbers before it; a column \
                         needs one decimal mark (--decimal)"
                    ),
                }));
            }
            (Evidence::Sure(mark), _) => self.known = Some(mark),
            (Evidence::Doubt(mark), _) => {
                let doubts = &mut self.doubts[mark as usize];
                match doubts.positions.last_mut() {
                    Some(last) if last.end == at => last.end += 1,
                    _ => job.budget.push(&mut doubts.positions, at..at + 1)?,
                }
                if doubts.example.is_empty() {
                    doubts.example = quote(text);
                }
            }
            (Evidence::None, _) => {}
        }
        Ok(())
    }

    /// The position of the first number in doubt, for a message.
    pub(crate) fn first_doubt(&self) -> Option<usize> {
        self.doubts.iter().rev().find_map(|doubts| Some(doubts.positions.first()?.start))
    }

    /// Settles the doubts, and mends `all` the values. Returns whether any had thousands separators.
    pub(super) fn settle(&mut self, all: &mut [f64], hints: MarkHints, job: &Job) -> Result<bool> {
        let [points, commas] = &self.doubts;
        if points.positions.is_empty() && commas.positions.is_empty() {
            return Ok(false);
        }
        let either = |doubts: &Doubts, mark: Decimal| {
            let (example, mark, other) = (&doubts.example, mark.name(), mark.other().name());
            Error::ambiguous(format!(
                "{example} is ambiguous: pass --decimal {mark} if the {mark} marks decimals, or \
                 --decimal {other} if it separates thousands"
            ))
        };
        let mark = match self.known.or(hints.elsewhere) {
            Some(mark) => mark,
            None if !commas.positions.is_empty() => return Err(either(commas, Decimal::Comma)),
            None if !hints.semicolons => Decimal::Point,
            // If every value is like `1.234`, both readings put them in the same order.
            None if points.positions[0] == (0..all.len()) => {
                let remedy = "if that groups thousands, pass --decimal comma";
                job.warn(format!("read {} with a decimal point; {remedy}", points.example));
                Decimal::Point
            }
            None => return Err(either(points, Decimal::Point)),
        };
        self.known = Some(mark);
        let thousands = &self.doubts[mark.other() as usize].positions;
        for position in thousands.iter().cloned().flatten() {
            debug_assert!(all[position].abs() < 1000.0, "one group before the mark");
            all[position] = (all[position] * 1000.0).round();
        }
        Ok(!thousands.is_empty())
    }
}
