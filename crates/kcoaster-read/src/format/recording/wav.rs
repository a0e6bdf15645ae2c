//! WAV files of integers or floats: RIFF, big-endian RIFX, and RF64 for those over 4 GiB.
//!
//! The `hound` crate writes this module's test files, but does not read for it. Version 3.5 refuses
//! 64-bit floats, which SciPy writes by default, and RF64. It loses its place after a chunk of odd
//! length, and takes the wrong three bytes of a 24-bit sample that is stored in four.

use super::Channel;
use super::samples::{Calibration, Coding, Frames, Samples};
use crate::error::{Error, Result};
use crate::foreign::damaged;
use crate::format::refuse;
use crate::job::Job;
use crate::series::Series;
use crate::source::content::Content;

const FORMAT: &str = "WAV";
/// The bytes before the first chunk, and those of a chunk's name and size.
const FILE_HEADER: u64 = 12;
const CHUNK_HEADER: u64 = 8;
/// The bytes of the longest chunk of format that is read.
const EXTENSIBLE_FORMAT: u64 = 40;
/// The size that RF64 gives elsewhere, or that a program writing to a pipe did not know.
const UNKNOWN_SIZE: u64 = u32::MAX as u64;

/// The tags of formats. The last says that the true one follows.
const PCM: u64 = 1;
const FLOAT: u64 = 3;
const EXTENSIBLE: u64 = 0xfffe;

pub(crate) fn sniff(head: &[u8]) -> bool {
    matches!(head.get(..4), Some(b"RIFF" | b"RIFX" | b"RF64" | b"BW64"))
        && head.get(8..12) == Some(b"WAVE")
}

pub(crate) fn read(content: Content, job: &Job) -> Result<Vec<Series>> {
    let head = content.head()?;
    let big_endian = head.starts_with(b"RIFX");
    let number = |bytes: &[u8], at: usize, size: usize| {
        let own = bytes.get(at..at + size).ok_or_else(truncated)?.iter();
        let shift_in = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        Ok::<_, Error>(if big_endian { own.fold(0, shift_in) } else { own.rfold(0, shift_in) })
    };

    let (mut at, mut format, mut long_size) = (FILE_HEADER, None, None);
    let size = loop {
        let chunk = content.slice(at..at + CHUNK_HEADER + EXTENSIBLE_FORMAT)?;
        let size = number(&chunk, 4, 4)?;
        at += CHUNK_HEADER;
        let body = chunk.slice(CHUNK_HEADER as usize..);
        match &chunk[..4] {
            b"data" => break size,
            b"fmt " => format = Some(body.slice(..body.len().min(size as usize))),
            b"ds64" => long_size = Some(number(&body, 8, 8)?),
            name if name.iter().all(|byte| (b' '..=b'~').contains(byte)) => {}
            _ => {
                return Err(damaged(
                    FORMAT,
                    format!("no chunk starts at byte {}", at - CHUNK_HEADER),
                ));
            }
        }
        at += size.next_multiple_of(2);
    };
    let size = match size {
        UNKNOWN_SIZE if number(&head, 4, 4)? == UNKNOWN_SIZE => long_size,
        size => Some(size),
    };

    let format = format.ok_or_else(|| damaged(FORMAT, "no format comes before its samples"))?;
    let field = |at, size| number(&format, at, size);
    let (channels, rate, frame_size) = (field(2, 2)?, field(4, 4)?, field(12, 2)?);
    let tag = if field(0, 2)? == EXTENSIBLE { field(24, 4)? } else { field(0, 2)? };
    // A sample with fewer bits than its bytes have stands in the top ones, so its scale is theirs.
    let sample_size = frame_size.checked_div(channels).filter(|size| size * channels == frame_size);
    let is_whole = field(14, 2)? <= 8 * sample_size.unwrap_or(0);
    let coding = match (tag, sample_size.filter(|_| is_whole)) {
        (PCM, Some(1)) => Coding::Offset { size: 1 },
        (PCM, Some(size @ 2..=4)) => Coding::Signed { size: size as usize, big_endian },
        (FLOAT, Some(4)) => Coding::F32 { big_endian },
        (FLOAT, Some(8)) => Coding::F64 { big_endian },
        (PCM | FLOAT, _) => {
            let sizes = format!("{channels} channels of {} bits", field(14, 2)?);
            return Err(damaged(FORMAT, format!("it has {sizes} in frames of {frame_size} bytes")));
        }
        (other, _) => {
            let name = match other {
                2 | 0x11 => "ADPCM".into(),
                6 => "A-law".into(),
                7 => "mu-law".into(),
                0x55 => "MP3".into(),
                _ => format!("the codec {other:#x}"),
            };
            return Err(refuse::sound(&format!("a WAV file compressed with {name}")));
        }
    };

    let promised = size.map(|size| size / frame_size);
    let frames = Frames::new(content, at, coding, channels, promised, "WAV file")?;
    let gain = if tag == PCM { coding.full_scale() } else { 1.0 };
    let calibration = Calibration { baseline: 0.0, gain, invalid: None };
    let open = |channel: usize| {
        let places = channel as u64..channel as u64 + 1;
        let samples = Samples { frames: frames.clone(), places, skew: 0, calibration };
        Ok(Channel { samples, rate: rate as f64, onsets: Vec::new() })
    };
    super::read(FORMAT, vec![None; channels as usize], open, job)
}

fn truncated() -> Error {
    Error::invalid("truncated WAV file: its header ends before its samples start")
}
