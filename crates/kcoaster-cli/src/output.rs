//! Standard output, and how values are written to it in each format.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant};

use kcoaster_read::{Kind, Series, Value};
use serde::Serialize;

use crate::escape;
use crate::json::{self, Members, Object, Visitor, object};
use crate::sink::Sink;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
}

/// What stands between the values of a word in text, so that `--word` reads it back.
pub fn separator(series: &Series) -> &'static str {
    match series.kind() {
        Kind::Letters => "",
        Kind::Ordered => ",",
        _ => " ",
    }
}

/// A reader that has seen enough is not a failure.
pub fn allow_closed(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

/// Whether standard output is a pipe whose reader has closed it, where the system can tell.
pub fn reader_has_left() -> bool {
    #[cfg(unix)]
    {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let mut pipe = [PollFd::from_borrowed_fd(rustix::stdio::stdout(), PollFlags::OUT)];
        poll(&mut pipe, Some(&Timespec::default())).is_ok()
            && pipe[0].revents().intersects(PollFlags::ERR | PollFlags::HUP)
    }
    #[cfg(not(unix))]
    false
}

/// The name of each `--by` column, and one group's text in it.
pub type Group = [(String, String)];

/// `region=Beta, sensor=2`
pub fn group_name(group: &Group) -> String {
    let parts: Vec<String> =
        group.iter().map(|(column, value)| format!("{column}={value}")).collect();
    parts.join(", ")
}

const BUFFER_BYTES: usize = 1 << 16;
/// The longest that a result of a stream waits in the buffer while others follow it.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

/// Buffered standard output. Its methods bypass `std::fmt`, which would dominate a long answer.
pub struct Out {
    buffer: BufWriter<Sink>,
    /// The group whose result is being written.
    group: Vec<(String, String)>,
    flushed: Option<Instant>,
}

impl Out {
    pub fn new() -> Out {
        let sink = Sink::Stdout(io::stdout().lock(), None);
        Out {
            buffer: BufWriter::with_capacity(BUFFER_BYTES, sink),
            group: Vec::new(),
            flushed: None,
        }
    }

    /// Holds the result of `group` until its turn comes.
    pub fn in_memory(group: &Group) -> Out {
        Out {
            buffer: BufWriter::new(Sink::Memory(Vec::new())),
            group: group.to_vec(),
            flushed: None,
        }
    }

    /// What was written [in memory](Out::in_memory).
    pub fn into_bytes(self) -> io::Result<Vec<u8>> {
        match self.buffer.into_inner()? {
            Sink::Memory(bytes) => Ok(bytes),
            Sink::Stdout(..) => Ok(Vec::new()),
        }
    }

    /// Marks what follows as the result of `group`: as a member of each line of JSON, as the first
    /// cells of each row of CSV, or with a heading, which `is_one_line` puts on the same line.
    pub fn start_group(
        &mut self,
        group: &Group,
        format: Format,
        is_one_line: bool,
    ) -> io::Result<()> {
        let is_first = self.group.is_empty();
        self.group = group.to_vec();
        let name = || escape::plain(&group_name(group)).into_owned();
        match format {
            Format::Json => Ok(()),
            Format::Text if is_one_line => write!(self, "{}: ", name()),
            Format::Text => writeln!(self, "{}{}:", if is_first { "" } else { "\n" }, name()),
            Format::Csv => {
                self.buffer.flush()?;
                let names = group.iter().map(|(name, _)| escape::csv(name) + ",").collect();
                let cells = group.iter().map(|(_, value)| escape::csv(value) + ",").collect();
                self.buffer.get_mut().start_table(names, cells);
                Ok(())
            }
        }
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        self.buffer.write_all(text.as_bytes())
    }

    #[inline]
    pub fn integer(&mut self, number: impl itoa::Integer) -> io::Result<()> {
        self.text(itoa::Buffer::new().format(number))
    }

    /// Writes `value` as a CSV cell if that is the format, and otherwise as text.
    pub fn value(&mut self, value: Value, format: Format) -> io::Result<()> {
        let escape = if format == Format::Csv { escape::csv } else { escape::plain };
        match value {
            Value::Integer(n) => match i64::try_from(n) {
                Ok(small) => self.integer(small),
                Err(_) => self.integer(n),
            },
            Value::F32(x) if x.is_finite() => json::write_float(&mut self.buffer, x),
            Value::F64(x) if x.is_finite() => json::write_float(&mut self.buffer, x),
            Value::F32(_) | Value::F64(_) => write!(self, "{value}"),
            Value::Letter(letter) => self.text(&escape(letter.encode_utf8(&mut [0; 4]))),
            _ => self.text(&escape(&value.to_string())),
        }
    }

    /// Writes each of `items` with `write`, and `between` them.
    pub fn join<T>(
        &mut self,
        between: &str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Out, T) -> io::Result<()>,
    ) -> io::Result<()> {
        for (i, item) in items.into_iter().enumerate() {
            if i > 0 {
                self.text(between)?;
            }
            write(self, item)?;
        }
        Ok(())
    }

    /// Writes one line of JSON.
    pub fn json(&mut self, members: Object<impl Members>) -> io::Result<()> {
        let group = (!self.group.is_empty()).then(|| json::pairs(&self.group));
        object().with_some("group", group).and(members).write(&mut self.buffer)?;
        self.text("\n")
    }

    /// Writes an object of scalars as JSON or as a CSV table of one row, or else the line `text`.
    pub fn record(
        &mut self,
        format: Format,
        object: Object<impl Members>,
        text: impl Display,
    ) -> io::Result<()> {
        match format {
            Format::Text => writeln!(self, "{text}"),
            Format::Json => self.json(object),
            Format::Csv => {
                let mut row = CsvRow::default();
                object.visit(&mut row)?;
                writeln!(self, "{}\n{}", row.names.join(","), row.cells.join(","))
            }
        }
    }

    /// Writes the CSV cells `index` and `label` of a row, each with a comma after it.
    pub fn row_cells(&mut self, series: &Series, row: usize) -> io::Result<()> {
        self.integer(series.index(row))?;
        self.text(",")?;
        if let Some(label) = series.label(row) {
            self.text(&escape::csv(label))?;
        }
        self.text(",")
    }

    /// Ends one result of a stream. The first is passed on at once, and the others soon.
    pub fn deliver(&mut self) -> io::Result<()> {
        if self.flushed.is_none_or(|time| time.elapsed() > FLUSH_INTERVAL) {
            self.flushed = Some(Instant::now());
            self.flush()?;
        }
        Ok(())
    }
}

impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.buffer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.buffer.flush()
    }
}

/// The members of a flat object, as a header and a row.
#[derive(Default)]
struct CsvRow {
    names: Vec<&'static str>,
    cells: Vec<String>,
}

impl Visitor for CsvRow {
    type Error = serde_json::Error;

    fn member(&mut self, name: &'static str, value: &impl Serialize) -> serde_json::Result<()> {
        self.names.push(name);
        self.cells.push(match serde_json::to_value(value)? {
            serde_json::Value::Null => String::new(),
            serde_json::Value::String(text) => escape::csv(&text).into_owned(),
            scalar => scalar.to_string(),
        });
        Ok(())
    }
}
