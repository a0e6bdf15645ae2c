//! Turning the cells of one column, from any format, into a series.

use super::decimal_mark::{MarkEvidence, MarkHints};
use super::rounded::Rounded;
use super::spellings::Spellings;
use super::store::Store;
use super::{Kind, Series, instants, screen};
use crate::cell::number::{self, Evidence, Number, Plain, Spelled};
use crate::cell::{Cell, moment, rounding, words};
use crate::error::{Error, Place, Result, choices, quote};
use crate::job::Job;
use crate::options::Decimal;
use crate::select::columns::shell_word;

const IF_NA: &str = "if it marks a missing value, pass it to --na";

/// The narrowest of the three types that holds every value so far.
#[derive(Clone, Copy, PartialEq)]
enum Held {
    I64,
    U64,
    F64,
}

/// A series in the making. A push that fails adds no row.
pub(crate) struct SeriesBuilder<'a> {
    job: &'a Job<'a>,
    /// The bits of each value, as `held` reads them.
    bits: Vec<u64>,
    held: Held,
    gaps: Vec<usize>,
    rounded: Rounded,
    /// Whether the values came as `f32`.
    single: bool,
    /// How many values came as `true` or `false`. If any did, all must.
    booleans: usize,
    accepts_times: bool,
    /// The values that came as dates, for which `bits` has zeros. If any did, all must.
    instants: Vec<i128>,
    marks: MarkEvidence,
    spellings: Spellings,
}

impl<'a> SeriesBuilder<'a> {
    /// Dates are an error, unless it `accepts_times`.
    pub(crate) fn new(job: &'a Job<'a>, accepts_times: bool) -> Self {
        Self {
            job,
            bits: Vec::new(),
            held: Held::I64,
            gaps: Vec::new(),
            rounded: Rounded::default(),
            single: false,
            booleans: 0,
            marks: MarkEvidence::new(job),
            spellings: Spellings::default(),
            accepts_times,
            instants: Vec::new(),
        }
    }

    pub(crate) fn push(&mut self, cell: Cell) -> Result<()> {
        match cell {
            Cell::Missing => Ok(self.job.budget.push(&mut self.gaps, self.bits.len())?),
            Cell::Text(text) => self.push_text(text.trim()),
            // `--order` may list the two as words or as 0 and 1.
            Cell::Boolean(flag) if self.job.lexicon.code("1").is_some() => {
                self.push(Cell::Integer(flag.into()))
            }
            _ if self.job.lexicon.is_ordered() => self.push_text(&cell.to_string()),
            Cell::Integer(n) => self.push_integer(n),
            Cell::F32(x) => {
                self.single = true;
                self.push_float(x.into())
            }
            Cell::F64(x) => self.push_float(x),
            Cell::Decimal(x, text) => self.push_decimal(x, text),
            Cell::Boolean(flag) => self.push_boolean(flag),
            Cell::Instant(nanos) if self.expects_time() => self.push_instant(nanos),
            Cell::Instant(_) | Cell::Clock(_) => self.push_text(&cell.to_string()),
        }
    }

    /// Adds `text` if it is a number as programs write it, and says whether it did.
    #[inline(always)]
    pub(crate) fn push_plain(&mut self, text: &str) -> Result<bool> {
        let mark = self.marks.known.unwrap_or(Decimal::Point);
        match number::plain(text.as_bytes(), mark.byte()) {
            _ if self.job.lexicon.is_ordered() => return Ok(false),
            None => return Ok(false),
            Some(Plain::Integer(n)) if self.held == Held::I64 => self.push_bits(n as u64)?,
            Some(Plain::Integer(n)) => self.push_integer(n.into())?,
            // A sentinel says nothing about the decimal mark of the data.
            Some(_) if self.marks.known.is_none() && self.job.lexicon.is_na(text) => {
                return Ok(false);
            }
            Some(Plain::Float(x, doubt)) => {
                if self.marks.known.is_none() {
                    let evidence = if doubt { Evidence::Doubt } else { Evidence::Sure };
                    self.marks.see(evidence(Decimal::Point), text, self.bits.len(), self.job)?;
                }
                self.push_decimal(x, text)?;
            }
            Some(Plain::Print(x)) => {
                self.marks.known.get_or_insert(Decimal::Point);
                self.push_float(x)?;
            }
        }
        Ok(true)
    }

    /// Adds a trimmed cell of text.
    pub(crate) fn push_text(&mut self, text: &str) -> Result<()> {
        if !self.job.lexicon.is_na(text) && self.push_plain(text)? {
            Ok(())
        } else if self.job.lexicon.is_missing(text) {
            self.push(Cell::Missing)
        } else if self.job.lexicon.is_ordered() {
            let code = self.job.lexicon.code(text).ok_or_else(|| {
                let labels = choices(self.job.options.order.iter().cloned());
                Error::invalid(format!("{} is not in --order ({labels})", quote(text))).hint(IF_NA)
            })?;
            self.push_bits(code.into())
        } else if let Some(flag) = words::boolean(text) {
            self.push_boolean(flag)
        } else if self.expects_time()
            && let Some(nanos) = instants::parse(text, self.job)?
        {
            self.push_instant(nanos)
        } else if let Some(spelled) = number::spelled(text, self.marks.known) {
            self.push_spelled(&spelled, text)
        } else {
            self.push_amount(text)
        }
    }

    /// Adds a number with a unit, if all the values so far have the same.
    fn push_amount(&mut self, text: &str) -> Result<()> {
        let (digits, unit) = number::amount(text).ok_or_else(|| not_a_number(text))?;
        let values = self.bits.len();
        let is_alike = values == 0 || self.spellings.suffix == unit;
        let spelled = number::spelled(digits, self.marks.known).filter(|_| is_alike);
        self.push_spelled(&spelled.ok_or_else(|| not_a_number(text))?, digits)?;
        unit.clone_into(&mut self.spellings.suffix);
        self.spellings.with_suffix += self.bits.len() - values;
        Ok(())
    }

    fn push_boolean(&mut self, flag: bool) -> Result<()> {
        if self.booleans < self.bits.len() {
            return Err(not_a_number(&flag.to_string()));
        }
        self.push_bits(flag.into())?;
        self.booleans += 1;
        Ok(())
    }

    fn expects_time(&self) -> bool {
        self.accepts_times && self.instants.len() == self.bits.len()
    }

    fn push_instant(&mut self, nanos: i128) -> Result<()> {
        self.job.budget.push(&mut self.instants, nanos)?;
        self.push_bits(0)
    }

    /// The data row of the value at `position`.
    fn row_of(&self, position: usize) -> usize {
        position + self.gaps.partition_point(|&gap| gap <= position)
    }

    fn push_spelled(&mut self, spelled: &Spelled, text: &str) -> Result<()> {
        self.spellings.check(spelled, text)?;
        self.marks.see(spelled.evidence, text, self.bits.len(), self.job)?;
        self.spellings.add(spelled, text);
        match spelled.number {
            Number::Integer(n) => self.push_integer(n),
            Number::Float(x) => self.push_decimal(x, text),
        }
    }

    #[inline(always)]
    fn push_bits(&mut self, bits: u64) -> Result<()> {
        Ok(self.job.budget.push(&mut self.bits, bits)?)
    }

    fn push_integer(&mut self, n: i128) -> Result<()> {
        let (signed, unsigned) = (i64::try_from(n).is_ok(), u64::try_from(n).is_ok());
        let has_no_negatives = || self.bits.iter().all(|&bits| bits as i64 >= 0);
        if self.held == Held::I64 && !signed && unsigned && has_no_negatives() {
            self.held = Held::U64;
        }
        if self.held == Held::I64 && signed || self.held == Held::U64 && unsigned {
            return self.push_bits(n as u64);
        }
        // A sentinel such as -1 must not cost a column of large integers its exactness.
        if self.job.lexicon.na_numbers.contains(&Number::Integer(n)) {
            return self.push(Cell::Missing);
        }
        self.make_float()?;
        let x = self.rounded.integer(self.bits.len(), n, self.job)?;
        self.push_bits(x.to_bits())
    }

    /// Adds `x`, the nearest float to `text`.
    #[inline(always)]
    fn push_decimal(&mut self, x: f64, text: &str) -> Result<()> {
        let position = self.bits.len();
        self.push_float(x)?;
        // A value that `--na` lists may not have been added.
        if rounding::may_lose_digits(text, x) && position < self.bits.len() {
            self.rounded.decimal(position, text, x, self.job)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn push_float(&mut self, x: f64) -> Result<()> {
        if self.held != Held::F64 {
            // Nor must NaN or -99.99.
            let is_na = self.job.lexicon.na_numbers.contains(&Number::Float(x));
            if x.is_nan() || is_na && self.marks.first_doubt().is_none() {
                return self.push(Cell::Missing);
            }
            self.make_float()?;
        }
        self.push_bits(x.to_bits())
    }

    fn make_float(&mut self) -> Result<()> {
        if self.held != Held::F64 {
            for position in 0..self.bits.len() {
                let bits = self.bits[position];
                let n = if self.held == Held::I64 { (bits as i64).into() } else { bits.into() };
                self.bits[position] = self.rounded.integer(position, n, self.job)?.to_bits();
            }
            self.held = Held::F64;
        }
        Ok(())
    }

    /// The finished series. `place` finds a data row in the input, for a message.
    pub(crate) fn finish(
        mut self,
        hints: MarkHints,
        place: impl Fn(usize) -> Place,
    ) -> Result<Series> {
        let job = self.job;
        if job.lexicon.is_ordered() {
            let codes = Store::owned(job.collect(self.bits.iter().map(|&code| code as u32))?);
            let order = job.options.order.iter().map(|label| label.trim().to_owned()).collect();
            return Ok(Series { kind: Kind::Ordered, order, ..Series::new(codes, self.gaps) });
        }
        for (others, what) in [(self.booleans, "true or false"), (self.instants.len(), "dates")] {
            if (1..self.bits.len()).contains(&others) {
                let cause = format!("is a number, but the values before it are {what}");
                return Err(Error::invalid(cause).at(place(self.row_of(others))));
            }
        }
        if (1..self.bits.len()).contains(&self.spellings.with_suffix) {
            return Err(odd_suffix("this value", &self.spellings.suffix).at(place(self.row_of(0))));
        }
        if !self.instants.is_empty() {
            return instants::series(&self.instants, self.gaps, job);
        }
        let row = self.row_of(self.marks.first_doubt().unwrap_or(0));
        let settled = self.marks.settle(bytemuck::cast_slice_mut(&mut self.bits), hints, job);
        self.spellings.grouped |= settled.map_err(|error| error.at(place(row)))?;
        self.rounded.check(bytemuck::cast_slice(&self.bits), job)?;

        let (bits, gaps) = (self.bits, self.gaps);
        let series = match self.held {
            Held::I64 => screen::from_vec::<i64>(bytemuck::cast_vec(bits), gaps, job),
            Held::U64 => screen::from_vec(bits, gaps, job),
            Held::F64 if self.single => {
                let values = job.collect(bits.iter().map(|&b| f64::from_bits(b) as f32))?;
                screen::from_vec(values, gaps, job)
            }
            Held::F64 => screen::from_vec::<f64>(bytemuck::cast_vec(bits), gaps, job),
        }?;
        self.spellings.report(series.len(), self.marks.known.unwrap_or(Decimal::Point), job)?;
        Ok(series)
    }
}

fn not_a_number(text: &str) -> Error {
    let cell = quote(text);
    let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let (number, suffix) = number::amount(text).unwrap_or(text.split_at(digits.len()));
    let is_suffix = number::amount(text).is_some() || (1..=2).contains(&suffix.len());
    if is_suffix && number::spelled(number, None).is_some() {
        return odd_suffix(&cell, suffix.trim());
    }
    Error::invalid(if moment::is_date(text) {
        format!("{cell} is a date or time, not a number; -c chooses the column")
    } else if words::is_bound(text) {
        format!("{cell} is not a number; --na-bounds makes such bounds missing")
    } else if text.parse::<f64>().is_ok() {
        format!("{cell} is too large a number; {IF_NA}")
    } else {
        format!("{cell} is not a number; {IF_NA}")
    })
}

fn odd_suffix(cell: &str, suffix: &str) -> Error {
    let (suffix, word) = (quote(suffix), shell_word(suffix));
    Error::invalid(format!("{cell} ends in {suffix}, which is no unit that all the values have"))
        .hint(format!("if it marks a bad value, pass --na-suffix {word}"))
}
