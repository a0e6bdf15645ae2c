//! `kcoaster cycles --live`

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use kcoaster::table::{Cell, Column, TURNS};
use kcoaster::{Extreme, TimeUnit};
use kcoaster_read::{Feed, Value};

use super::cells::{self, Shown};
use super::{Args, csv, json};
use crate::interrupt::Interrupt;
use crate::output::{Format, Out};
use crate::{Status, stderr};

/// The options that need the whole series, or a format that has no lines, by the names of their fields.
pub const REFUSED: [&str; 27] = [
    "plot",
    "zoom",
    "episodes",
    "mean_cycle",
    "rows",
    "summary",
    "magnitude",
    "k",
    "strict",
    "word",
    "order",
    "letters",
    "labels",
    "by",
    "conditions",
    "across",
    "from",
    "to",
    "sort",
    "date_order",
    "clock",
    "sheet",
    "widths",
    "encoding",
    "skip_footer",
    "max_depth",
    "max_decompressed",
];

/// The longest wait for Ctrl-C to be noticed.
const POLL: Duration = Duration::from_millis(50);
/// What follows this many bytes of a line is dropped, so that a feed without line ends takes no memory.
const LONGEST_LINE: usize = 1 << 16;
const LINES_AHEAD: usize = 1024;

pub fn run(args: &Args, out: &mut Out) -> Result<Status> {
    let (path, options, finder) = args.each.feed()?;
    let name = path.map_or("standard input".into(), |path| path.display().to_string());
    let mut feed = Feed::new(&name, &options).map_err(|error| anyhow!("{error}"))?;
    let mut stream = (finder.cycle_stream().rate(args.rate).period(args.period))
        .min_amplitude(args.min_amplitude)
        .invert(args.invert)
        .keep_wild(args.keep_wild);
    stream.extend(&[])?;
    let lines = lines_of(path).with_context(|| format!("cannot open {name}"))?;
    let interrupt = Interrupt::default();
    let (_caught, is_pressed) = (interrupt.catch()?, interrupt.hook());

    if args.each.format() != Format::Json {
        csv::header(out, TURNS)?;
        out.flush()?;
    }
    let mut has_ended = false;
    while !has_ended {
        // Ctrl-C ends the feed after the lines that have come already.
        has_ended = is_pressed();
        let waiting: Vec<_> =
            if has_ended { lines.try_iter().take(LINES_AHEAD).collect() } else { Vec::new() };
        let next =
            if has_ended { Err(RecvTimeoutError::Timeout) } else { lines.recv_timeout(POLL) };
        has_ended |= matches!(next, Err(RecvTimeoutError::Disconnected));
        for line in waiting.into_iter().chain(next) {
            match line {
                Ok(line) => feed.push(&line).map_err(|error| anyhow!("{error}"))?,
                // A port that is unplugged has ended, and its last peaks still count.
                Err(error) if stream.rows() > 0 => stderr::warning(format_args!("{name}: {error}")),
                Err(error) => return Err(error).context(format!("cannot read {name}")),
            }
        }
        if has_ended {
            feed.finish().map_err(|error| anyhow!("{error}"))?;
        }
        feed.take_notes().iter().for_each(|note| stderr::note(format_args!("{name}: {note}")));
        write(args, out, &stream.extend(&feed.take_values())?)?;
    }
    write(args, out, &stream.finish()?)?;
    Ok(Status::Answer)
}

/// The lines of a file or of standard input, from a thread that waits for them. An error is the last.
fn lines_of(path: Option<&Path>) -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    let source: Box<dyn Read + Send> = match path {
        Some(path) => Box::new(File::open(path)?),
        None => Box::new(io::stdin()),
    };
    let mut bytes = BufReader::new(source).bytes();
    // A line ends in CR, in LF or in both. It is passed on at the first, with no wait for a second.
    let mut is_after_cr = false;
    let mut next = move || {
        let mut line = Vec::new();
        for byte in bytes.by_ref() {
            let byte = byte?;
            let was_after_cr = std::mem::replace(&mut is_after_cr, byte == b'\r');
            match byte {
                b'\n' if was_after_cr => {}
                b'\n' | b'\r' => return Ok(Some(line)),
                _ if line.len() < LONGEST_LINE => line.push(byte),
                _ => {}
            }
        }
        io::Result::Ok(Some(line).filter(|line| !line.is_empty()))
    };
    let (sender, receiver) = mpsc::sync_channel(LINES_AHEAD);
    std::thread::Builder::new().spawn(move || {
        while let Some(line) = next().transpose() {
            let has_failed = line.is_err();
            if sender.send(line).is_err() || has_failed {
                break;
            }
        }
    })?;
    Ok(receiver)
}

/// Writes a line for each peak, and flushes them.
fn write(args: &Args, out: &mut Out, peaks: &[Extreme]) -> io::Result<()> {
    for peak in peaks {
        let cell = |column: &Column<Extreme>| match column.cell {
            Cell::Value(_) => Some(Shown::Value(Value::F64(peak.value))),
            Cell::TimeUnit => args.rate.map(|_| Shown::Text(TimeUnit::Seconds.name())),
            ref other => cells::of_row(other, peak),
        };
        match args.each.format() {
            Format::Json => json::flat(out, TURNS.iter().map(|it| (it.name, cell(it))))?,
            Format::Csv | Format::Text => csv::line(out, TURNS.iter().map(cell))?,
        }
    }
    if peaks.is_empty() { Ok(()) } else { out.flush() }
}
