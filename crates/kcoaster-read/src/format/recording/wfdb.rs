//! PhysioNet's WFDB records: a header of text, and the files of samples that it names.
//!
//! ```text
//! 100 2 360 650000                              record, signals, frames a second, frames
//! 100.dat 212 200(1024)/mV 11 1024 0 0 0 MLII   file, format, gain(baseline), bits, zero, ..., name
//! 100.dat 212x2:3+512 200 11 1024 0 0 0 V5      2 samples a frame, a skew of 3, 512 bytes skipped
//! ```
//!
//! It is read here, by the manual pages header(5) and signal(5), since Rust has no reader that is
//! widely used, and the C library is under the LGPL and opens any path or URL that a header names.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::Channel;
use super::samples::{Calibration, Coding, Frames, Samples};
use crate::error::{Error, Place, Result, count, quote};
use crate::foreign::damaged;
use crate::format::refuse;
use crate::job::Job;
use crate::series::Series;
use crate::source::content::Content;

const FORMAT: &str = "WFDB";
const EXTENSION: &str = "hea";
/// No header is nearly as long as this many bytes.
const LONGEST_HEADER: u64 = 1 << 20;
/// What holds if the header does not say.
const DEFAULT_RATE: f64 = 250.0;
const DEFAULT_GAIN: f64 = 200.0;
/// The fields of a signal's line before its name.
const FIELDS: usize = 8;

/// The header of a record.
pub(crate) struct Header {
    path: PathBuf,
    text: String,
}

/// A line of the header that is no comment.
#[derive(Clone)]
struct Line<'a> {
    place: Place,
    fields: Vec<&'a str>,
}

/// How a signal is stored, from a field such as `212x2:3+512`.
struct Storage {
    format: u16,
    samples: u32,
    skew: u64,
    offset: u64,
}

impl Header {
    /// The header at `path`, or the one beside it that names it as a file of samples.
    pub(crate) fn of(path: &Path, job: &Job) -> Result<Option<Self>> {
        let is_own = path.extension().is_some_and(|it| it.eq_ignore_ascii_case(EXTENSION));
        let beside = if is_own { path.to_owned() } else { path.with_extension(EXTENSION) };
        if !beside.is_file() {
            return Ok(None);
        }
        let bytes = match Content::open(&beside, job).and_then(|it| it.slice(0..LONGEST_HEADER)) {
            Err(_) if !is_own => return Ok(None),
            bytes => bytes?,
        };
        let header = Self { path: beside, text: String::from_utf8_lossy(&bytes).into_owned() };
        let names_it = |line: Line| path.file_name() == Some(OsStr::new(line.fields[0]));
        let is_its = is_own || header.lines().skip(1).any(names_it);
        Ok(is_its.then_some(header))
    }

    fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let lines = self.text.trim_start_matches('\u{feff}').lines().flat_map(|it| it.split('\r'));
        let line = |(text, number)| Line {
            place: Place::Line(number),
            fields: str::split_whitespace(text).collect(),
        };
        let has_fields = |line: &Line| line.fields.first().is_some_and(|it| !it.starts_with('#'));
        lines.zip(1..).map(line).filter(has_fields)
    }

    pub(crate) fn read(&self, job: &Job) -> Result<Vec<Series>> {
        let mut lines = self.lines();
        let record = lines.next().ok_or_else(|| damaged(FORMAT, "its header is empty"))?;
        if record.fields[0].contains('/') {
            return Err(refuse::wfdb("a WFDB record of several segments"));
        }
        let promised: usize = record.number("the number of signals", record.field(1))?;
        // The rate of a counter may follow that of the frames.
        let rate = record.field(2).split(['/', '(']).next().unwrap_or_default();
        let rate = record.optional("the rate", rate)?.unwrap_or(DEFAULT_RATE);
        let length = record.optional("the length", record.field(3))?.filter(|&frames| frames > 0);
        let signals = Vec::from_iter(lines.take(promised));
        if signals.len() < promised {
            let (promised, present) = (count(promised, "signal"), signals.len());
            let cause = format!("it promises {promised}, and describes {present}");
            return Err(Error::invalid(format!("truncated WFDB header: {cause}")));
        }
        let open = |signal: usize| {
            let samples = self.samples(&signals, signal, length, job)?;
            let rate = rate * (samples.places.end - samples.places.start) as f64;
            Ok(Channel { samples, rate, onsets: Vec::new() })
        };
        let name = |line: &Line| Some(line.fields.get(FIELDS..)?.join(" "));
        super::read(FORMAT, signals.iter().map(name).collect(), open, job)
    }

    /// The samples of one of the `signals`, which share their frames with the others in its file.
    fn samples(
        &self,
        signals: &[Line],
        signal: usize,
        length: Option<u64>,
        job: &Job,
    ) -> Result<Samples> {
        let line = &signals[signal];
        let (file, own) = (line.fields[0], line.storage()?);
        let (mut first, mut width, mut start) = (0, 0, 0);
        for (number, other) in signals.iter().enumerate().filter(|it| it.1.fields[0] == file) {
            let storage = other.storage()?;
            if storage.format != own.format {
                return Err(other.fault("the signals of one file differ in their format"));
            }
            first = if number == signal { width } else { first };
            width += u64::from(storage.samples);
            start = storage.offset.max(start);
        }
        let coding = coding(own.format)?;
        let what = format!("WFDB file {}", quote(file));
        let frames = Frames::new(self.open(line, job)?, start, coding, width, length, &what)?;
        let places = first..first + u64::from(own.samples);
        Ok(Samples { frames, places, skew: own.skew, calibration: line.calibration(coding)? })
    }

    /// The file that `line` names. A header is a stranger's text, so it may name no other folder.
    fn open(&self, line: &Line, job: &Job) -> Result<Content> {
        let file = line.fields[0];
        if file.contains(['/', '\\', ':']) || matches!(file, "." | "..") {
            return Err(line.fault(&format!("{} is not a file beside the header", quote(file))));
        }
        let path = self.path.with_file_name(file);
        if !path.is_file() {
            let what = format!("cannot open {}, which the WFDB header names", quote(file));
            let error = Error::io(&what, std::io::ErrorKind::NotFound.into());
            return Err(error.hint("put it beside the header"));
        }
        Content::open(&path, job)
    }
}

fn coding(format: u16) -> Result<Coding> {
    Ok(match format {
        16 | 24 | 32 => Coding::Signed { size: usize::from(format / 8), big_endian: false },
        61 => Coding::Signed { size: 2, big_endian: true },
        80 | 160 => Coding::Offset { size: usize::from(format / 80) },
        212 => Coding::Packed12,
        508 | 516 | 524 => return Err(refuse::wfdb("a WFDB record compressed with FLAC")),
        _ => return Err(refuse::wfdb(&format!("a WFDB record in format {format}"))),
    })
}

impl Line<'_> {
    /// Empty if the line ends before it.
    fn field(&self, index: usize) -> &str {
        self.fields.get(index).copied().unwrap_or_default()
    }

    fn fault(&self, what: &str) -> Error {
        damaged(FORMAT, format!("in {} of the header, {what}", self.place))
    }

    fn number<T: FromStr>(&self, name: &str, text: &str) -> Result<T> {
        text.parse().map_err(|_| self.fault(&format!("{name} is {}", quote(text))))
    }

    fn optional<T: FromStr>(&self, name: &str, text: &str) -> Result<Option<T>> {
        (!text.is_empty()).then(|| self.number(name, text)).transpose()
    }

    fn storage(&self) -> Result<Storage> {
        let (rest, offset) = split(self.field(1), '+');
        let (rest, skew) = split(rest, ':');
        let (format, samples) = split(rest, 'x');
        Ok(Storage {
            format: self.number("the format", format)?,
            samples: self.optional("the number of samples", samples)?.unwrap_or(1).max(1),
            skew: self.optional("the skew", skew)?.unwrap_or(0),
            offset: self.optional("the byte offset", offset)?.unwrap_or(0),
        })
    }

    fn calibration(&self, coding: Coding) -> Result<Calibration> {
        let (gain, baseline) = split(split(self.field(2), '/').0, '(');
        // A gain of 0 says that the signal is not calibrated.
        let gain = self.optional::<f64>("the gain", gain)?.filter(|&gain| gain != 0.0);
        if gain.is_some_and(|gain| !gain.is_normal()) {
            return Err(self.fault("the gain is impossible"));
        }
        let zero = if baseline.is_empty() { self.field(4) } else { baseline.trim_end_matches(')') };
        let baseline = self.optional::<i64>("the baseline", zero)?.unwrap_or(0) as f64;
        let invalid = Some(-coding.full_scale());
        Ok(Calibration { baseline, gain: gain.unwrap_or(DEFAULT_GAIN), invalid })
    }
}

/// What stands before `mark`, and after it if it is there.
fn split(text: &str, mark: char) -> (&str, &str) {
    text.split_once(mark).unwrap_or((text, ""))
}
