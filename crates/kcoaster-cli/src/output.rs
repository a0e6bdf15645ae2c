//! Standard output, and how values are written to it in each format.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::time::{Duration, Instant};

use kcoaster::{Direction, TurnKind};
use kcoaster_read::{Kind, Series, Value};

use crate::escape;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
}

impl Format {
    /// `text` as a string of this format.
    pub fn quote(self, text: &str) -> std::borrow::Cow<'_, str> {
        match self {
            Format::Text => escape::plain(text),
            Format::Json => escape::json(text).into(),
            Format::Csv => escape::csv(text),
        }
    }
}

pub fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Up => "up",
        Direction::Down => "down",
    }
}

pub fn turn_name(kind: TurnKind) -> &'static str {
    match kind {
        TurnKind::Peak => "peak",
        TurnKind::Valley => "valley",
    }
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

/// Buffered standard output. Its methods bypass `std::fmt`, which would dominate a long answer.
pub struct Out {
    buffer: BufWriter<StdoutLock<'static>>,
    flushed: Option<Instant>,
}

impl Out {
    pub fn new() -> Out {
        Out { buffer: BufWriter::with_capacity(1 << 16, io::stdout().lock()), flushed: None }
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        self.buffer.write_all(text.as_bytes())
    }

    #[inline]
    pub fn integer(&mut self, number: impl itoa::Integer) -> io::Result<()> {
        self.text(itoa::Buffer::new().format(number))
    }

    pub fn value(&mut self, value: Value, format: Format) -> io::Result<()> {
        match value {
            Value::Integer(n) => match i64::try_from(n) {
                Ok(small) => self.integer(small),
                Err(_) => self.integer(n),
            },
            Value::F32(x) if x.is_finite() => self.float(x),
            Value::F64(x) if x.is_finite() => self.float(x),
            Value::F32(_) | Value::F64(_) if format != Format::Json => write!(self, "{value}"),
            Value::Letter(letter) => self.text(&format.quote(letter.encode_utf8(&mut [0; 4]))),
            _ => self.text(&format.quote(&value.to_string())),
        }
    }

    fn float(&mut self, number: impl ryu::Float) -> io::Result<()> {
        let mut buffer = ryu::Buffer::new();
        let text = buffer.format_finite(number);
        self.text(text.strip_suffix(".0").unwrap_or(text))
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

    /// Writes `before` and a JSON array.
    pub fn array<T>(
        &mut self,
        before: &str,
        items: impl IntoIterator<Item = T>,
        write: impl FnMut(&mut Out, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.text(before)?;
        self.text("[")?;
        self.join(",", items, write)?;
        self.text("]")
    }

    /// Writes `before` and the rows of `positions` as a JSON array.
    pub fn rows(&mut self, before: &str, series: &Series, positions: &[usize]) -> io::Result<()> {
        self.array(before, positions, |out, &position| out.integer(series.row_of(position)))
    }

    /// Writes the JSON members `indices` and `values`.
    pub fn subsequence(&mut self, series: &Series, positions: &[usize]) -> io::Result<()> {
        self.rows("\"indices\":", series, positions)?;
        self.array(",\"values\":", positions, |out, &at| out.value(series.value(at), Format::Json))
    }

    /// Writes the CSV cells `index` and `label` of a row, each with a comma after it.
    pub fn row_cells(&mut self, series: &Series, row: usize) -> io::Result<()> {
        self.integer(row)?;
        self.text(",")?;
        if let Some(label) = series.label(row) {
            self.text(&escape::csv(label))?;
        }
        self.text(",")
    }

    /// Ends one result of a stream. The first is passed on at once, and the others soon.
    pub fn deliver(&mut self) -> io::Result<()> {
        if self.flushed.is_none_or(|time| time.elapsed() > Duration::from_millis(20)) {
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
