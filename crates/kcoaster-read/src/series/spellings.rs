//! The tally of the unusual ways in which a column's numbers are written, for the notes.

use crate::cell::number::Spelled;
use crate::error::{Error, Result, count, quote};
use crate::job::Job;
use crate::options::Decimal;

#[derive(Default)]
pub(super) struct Spellings {
    /// Whether any number has thousands separators.
    pub grouped: bool,
    flagged: usize,
    /// The first number with a flag, quoted.
    first_flagged: Option<String>,
    bracketed: usize,
    /// The currency or per cent sign, and how many numbers have it.
    unit: Option<char>,
    with_unit: usize,
    /// The unit after the first number, such as `kg`, and how many numbers have it. All must.
    pub suffix: String,
    pub with_suffix: usize,
}

impl Spellings {
    /// Fails if `spelled`, which is `text`, is in another unit than the numbers before it.
    pub(super) fn check(&self, spelled: &Spelled, text: &str) -> Result<()> {
        match (spelled.unit, self.unit) {
            (Some(unit), Some(earlier)) if unit != earlier => Err(Error::invalid(format!(
                "{} is in {unit}, but earlier values are in {earlier}",
                quote(text)
            ))),
            _ => Ok(()),
        }
    }

    pub(super) fn add(&mut self, spelled: &Spelled, text: &str) {
        self.unit = self.unit.or(spelled.unit);
        self.with_unit += usize::from(spelled.unit.is_some());
        self.bracketed += usize::from(spelled.bracketed);
        self.grouped |= spelled.grouped;
        if spelled.flagged {
            self.flagged += 1;
            self.first_flagged.get_or_insert_with(|| quote(text));
        }
    }

    /// Notes what was met among so many `values`, whose decimal mark is `mark`.
    pub(super) fn report(&self, values: usize, mark: Decimal, job: &Job) -> Result<()> {
        if self.unit == Some('%') && self.with_unit < values {
            let cause = "only some of the values have a % sign, so their scale is unclear";
            return Err(Error::ambiguous(cause));
        }
        if job.options.decimal.is_none() && (mark == Decimal::Comma || self.grouped) {
            let and = if self.grouped { " and thousands separators" } else { "" };
            job.note(format!("read numbers with a decimal {}{and}", mark.name()));
        }
        if let Some(example) = &self.first_flagged {
            let values = count(self.flagged, "value");
            job.note(format!("kept {values} with a flag, such as {example}"));
        }
        if self.bracketed > 0 {
            job.note(format!("read {} in brackets as negative", count(self.bracketed, "value")));
        }
        if self.with_suffix > 0 {
            job.note(format!("dropped the unit {} from each value", quote(&self.suffix)));
        }
        if let Some(unit) = self.unit {
            job.note(format!("dropped the {unit} sign from {}", count(self.with_unit, "value")));
        }
        Ok(())
    }
}
