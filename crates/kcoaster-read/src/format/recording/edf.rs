//! EDF, EDF+, and BDF, which is EDF with samples of three bytes.
//!
//! The header is text in fields of fixed width: 256 bytes for the file, and as many for each
//! signal. It is read here, by the specification at edfplus.info, since Rust has no reader that is
//! widely used and covers BDF and discontinuous files.

use std::ops::Range;
use std::str::FromStr;

use encoding_rs::WINDOWS_1252;

use super::Channel;
use super::samples::{Calibration, Coding, Frames, Samples};
use crate::error::{Error, Result, count, quote};
use crate::foreign::damaged;
use crate::job::Job;
use crate::series::Series;
use crate::source::content::Content;

const EDF_VERSION: &[u8] = b"0       ";
const BDF_VERSION: &[u8] = b"\xffBIOSEMI";
/// The bytes of the header for the file, and for each signal.
const BLOCK: usize = 256;

/// What a message calls a field, and its bytes.
type Field = (&'static str, Range<usize>);

const HEADER_SIZE: Field = ("the size of the header", 184..192);
const VARIANT: Field = ("the variant", 192..197);
const RECORDS: Field = ("the number of records", 236..244);
const DURATION: Field = ("the duration of a record", 244..252);
const SIGNALS: Field = ("the number of signals", 252..256);

// Each of these comes once for every signal before the next does.
const LABEL: Field = ("the label", 0..16);
const PHYSICAL_MIN: Field = ("the physical minimum", 104..112);
const PHYSICAL_MAX: Field = ("the physical maximum", 112..120);
const DIGITAL_MIN: Field = ("the digital minimum", 120..128);
const DIGITAL_MAX: Field = ("the digital maximum", 128..136);
const SAMPLES: Field = ("the number of samples", 216..224);

/// Whether `head` starts such a file, rather than a table with a padded 0 in its first cell.
pub(crate) fn sniff(head: &[u8]) -> bool {
    // The version and two names come before the start, which is `dd.mm.yyhh.mm.ss`.
    let has_start = [170, 173, 178, 181].map(|at| head.get(at)) == [Some(&b'.'); 4];
    let header = Header { format: "EDF", bytes: head };
    let sizes = header.number::<u32>(HEADER_SIZE).ok().zip(header.number::<u16>(SIGNALS).ok());
    let adds_up = sizes.is_some_and(|(size, signals)| size as usize == size_for(signals.into()));
    let is_one_line = !head.iter().take(HEADER_SIZE.1.start).any(|&byte| byte == b'\n');
    head.starts_with(BDF_VERSION)
        || head.starts_with(EDF_VERSION) && is_one_line && (has_start || adds_up)
}

fn size_for(signals: usize) -> usize {
    BLOCK * (1 + signals)
}

struct Header<'a> {
    format: &'a str,
    bytes: &'a [u8],
}

impl Header<'_> {
    /// The text should be ASCII, and is often UTF-8 or Latin-1.
    fn text(&self, (_, at): &Field) -> String {
        let bytes = self.bytes.get(at.clone()).unwrap_or_default();
        let text = str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode(bytes).0, Into::into);
        text.trim_matches([' ', '\0']).to_owned()
    }

    fn number<T: FromStr>(&self, field: Field) -> Result<T> {
        let text = self.text(&field);
        let (name, at) = field;
        let fault = || format!("{name}, at byte {}, is {}", at.start, quote(&text));
        text.replace(',', ".").parse().map_err(|_| damaged(self.format, fault()))
    }

    /// Where a `field` is for one of the signals.
    fn of(&self, signal: usize, (name, at): Field) -> Field {
        let signals = self.bytes.len() / BLOCK - 1;
        let start = BLOCK + at.start * signals + at.len() * signal;
        (name, start..start + at.len())
    }

    fn calibration(&self, signal: usize, coding: Coding) -> Result<Calibration> {
        let number = |field| self.number::<f64>(self.of(signal, field));
        let (low, least) = (number(PHYSICAL_MIN)?, number(DIGITAL_MIN)?);
        let gain = (number(DIGITAL_MAX)? - least) / (number(PHYSICAL_MAX)? - low);
        if !gain.is_normal() {
            let label = quote(&self.text(&self.of(signal, LABEL)));
            return Err(damaged(self.format, format!("the range of the signal {label} is empty")));
        }
        // The format has no mark for a missing sample. Converters write the least integer.
        let invalid = Some(-coding.full_scale()).filter(|&mark| mark < least);
        Ok(Calibration { baseline: least - low * gain, gain, invalid })
    }
}

pub(crate) fn read(content: Content, job: &Job) -> Result<Vec<Series>> {
    let is_bdf = content.head()?.starts_with(BDF_VERSION);
    let (format, size) = if is_bdf { ("BDF", 3) } else { ("EDF", 2) };
    let coding = Coding::Signed { size, big_endian: false };
    let start = |len: usize| match content.slice(0..len as u64)? {
        bytes if bytes.len() == len => Ok(bytes),
        bytes => Err(Error::invalid(format!(
            "truncated {format} file: its header takes {len} bytes, but there are {}",
            bytes.len()
        ))),
    };
    let signals: usize = Header { format, bytes: &start(BLOCK)? }.number(SIGNALS)?;
    let header = Header { format, bytes: &start(size_for(signals))? };
    if header.number::<usize>(HEADER_SIZE)? != header.bytes.len() {
        let fault = format!("the size of its header is not that for {}", count(signals, "signal"));
        return Err(damaged(format, fault));
    }

    let (mut places, mut width) = (Vec::new(), 0);
    for signal in 0..signals {
        let samples: u64 = header.number(header.of(signal, SAMPLES))?;
        places.push(width..width + samples);
        width += samples;
    }
    if width == 0 {
        return Err(damaged(format, "its records have no samples"));
    }
    // A recorder writes -1 until it has finished.
    let promised = (header.text(&RECORDS) != "-1").then(|| header.number(RECORDS)).transpose()?;
    let (start, what) = (header.bytes.len() as u64, format!("{format} file"));
    let frames = Frames::new(content, start, coding, width, promised, &what)?;
    if frames.surplus() > 0 {
        job.warn(format!("ignored {} bytes after the last record", frames.surplus()));
    }

    let label = |signal: usize| header.text(&header.of(signal, LABEL));
    let (annotations, ordinary): (Vec<usize>, Vec<usize>) =
        (0..signals).partition(|&it| matches!(&*label(it), "EDF Annotations" | "BDF Annotations"));
    let open = |channel: usize| {
        let signal = ordinary[channel];
        let duration: f64 = header.number(DURATION)?;
        let rate = (places[signal].end - places[signal].start) as f64 / duration;
        let onsets = match (header.text(&VARIANT).ends_with("+D"), annotations.first()) {
            (false, _) => Vec::new(),
            (true, Some(&it)) => onsets(&frames, &places[it], duration, rate, format, job)?,
            (true, None) => return Err(damaged(format, "it is discontinuous, and has no times")),
        };
        let (places, calibration) = (places[signal].clone(), header.calibration(signal, coding)?);
        let samples = Samples { frames: frames.clone(), places, skew: 0, calibration };
        Ok(Channel { samples, rate, onsets })
    };
    super::read(format, ordinary.iter().map(|&signal| Some(label(signal))).collect(), open, job)
}

/// The second at which each record starts, which its first annotation gives, as in `+12.5`. Empty if
/// each record follows the one before to within half a sample.
fn onsets(
    frames: &Frames,
    annotations: &Range<u64>,
    duration: f64,
    rate: f64,
    format: &str,
    job: &Job,
) -> Result<Vec<f64>> {
    /// The bytes that end an onset.
    const ENDS: [u8; 2] = [0x14, 0x15];
    let slack = 0.5 / rate;
    let (mut onsets, mut has_holes) = (Vec::<f64>::new(), false);
    for record in 0..frames.count {
        let bytes = frames.bytes(record, annotations)?;
        let text = bytes.split(|byte| ENDS.contains(byte)).next().unwrap_or_default();
        let fault = |what| damaged(format, format!("record {} {what}", record + 1));
        let onset = str::from_utf8(text).ok().and_then(|text| text.parse::<f64>().ok());
        let onset = onset.filter(|it| it.is_finite()).ok_or_else(|| fault("has no time"))?;
        let hole = onsets.last().map_or(0.0, |previous| onset - previous - duration);
        if hole < -slack {
            return Err(fault("starts before the one before it ends"));
        }
        has_holes |= hole > slack;
        job.budget.push(&mut onsets, onset)?;
    }
    Ok(if has_holes { onsets } else { Vec::new() })
}
