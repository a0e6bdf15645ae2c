//! The samples of one channel, among those of the others.
//!
//! Every format of recordings stores a run of *frames*, in which each channel has the same places:
//!
//! ```text
//! A B C  A B C  A B C          WAV, and WFDB with one sample to a frame
//! A A A B  A A A B             EDF's records, and WFDB with several
//! ```

use std::ops::Range;

use crate::error::{Error, Result};
use crate::job::{Job, PROGRESS_STEP};
use crate::source::content::Content;

/// The samples that are read from the file at a time. It is even, as [`Coding::Packed12`] needs.
const WINDOW: u64 = 1 << 14;

/// How a sample is stored. An integer has a size of 1 to 4 bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coding {
    /// Two's complement.
    Signed {
        size: usize,
        big_endian: bool,
    },
    /// Unsigned and little-endian, with 0 in the middle of its range.
    Offset {
        size: usize,
    },
    /// Two samples of 12 bits in three bytes, the middle one of which has the top bits of both.
    Packed12,
    F32 {
        big_endian: bool,
    },
    F64 {
        big_endian: bool,
    },
}

impl Coding {
    pub(super) fn bits(self) -> u64 {
        match self {
            Self::Signed { size, .. } | Self::Offset { size } => 8 * size as u64,
            Self::Packed12 => 12,
            Self::F32 { .. } => 32,
            Self::F64 { .. } => 64,
        }
    }

    /// The magnitude of the least integer.
    pub(super) fn full_scale(self) -> f64 {
        (1u64 << (self.bits() - 1)) as f64
    }

    /// The bytes that so many `samples` take.
    fn bytes(self, samples: u64) -> u128 {
        (u128::from(samples) * u128::from(self.bits())).div_ceil(8)
    }

    /// Sample number `index` of `bytes`.
    #[inline(always)]
    fn decode(self, bytes: &[u8], index: usize) -> f64 {
        let unsigned = |size: usize, big_endian: bool| {
            let own = bytes[index * size..][..size].iter();
            let shift_in = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
            if big_endian { own.fold(0, shift_in) } else { own.rfold(0, shift_in) }
        };
        let spare = 64 - self.bits();
        let signed = |bits: u64| ((bits << spare) as i64 >> spare) as f64;
        match self {
            Self::Signed { size, big_endian } => signed(unsigned(size, big_endian)),
            Self::Offset { size } => unsigned(size, false) as f64 - self.full_scale(),
            Self::Packed12 => {
                let (pair, second) = (&bytes[index / 2 * 3..], index % 2);
                signed(u64::from(pair[1] >> (4 * second)) << 8 | u64::from(pair[2 * second]))
            }
            Self::F32 { big_endian } => f32::from_bits(unsigned(4, big_endian) as u32).into(),
            Self::F64 { big_endian } => f64::from_bits(unsigned(8, big_endian)),
        }
    }
}

/// The frames of one file, which are known to be all there.
#[derive(Clone)]
pub(super) struct Frames {
    content: Content,
    start: u64,
    pub coding: Coding,
    /// The samples of all the channels in one frame. Never 0.
    width: u64,
    pub count: u64,
}

impl Frames {
    /// The frames from the byte `start` on: as many as the header has `promised`, or else all.
    /// `what` names the file in a message.
    pub(super) fn new(
        content: Content,
        start: u64,
        coding: Coding,
        width: u64,
        promised: Option<u64>,
        what: &str,
    ) -> Result<Self> {
        debug_assert!(width > 0);
        let present = content.len().saturating_sub(start);
        let whole = (8 * u128::from(present) / u128::from(coding.bits())) as u64 / width;
        let count = promised.unwrap_or(whole);
        if count > whole {
            let needed = coding.bytes(count.saturating_mul(width));
            return Err(Error::invalid(format!(
                "truncated {what}: the header promises {needed} bytes of samples, but {present} follow"
            )));
        } else if count == 0 {
            return Err(Error::invalid(format!("the {what} has no samples")));
        }
        Ok(Self { content, start, coding, width, count })
    }

    /// The bytes of the file after the last frame.
    pub(super) fn surplus(&self) -> u64 {
        self.content.len() - self.offset(self.count * self.width)
    }

    /// The bytes of the samples with these `places` in `frame`.
    pub(super) fn bytes(&self, frame: u64, places: &Range<u64>) -> Result<bytes::Bytes> {
        let first = frame * self.width;
        self.content.slice(self.offset(first + places.start)..self.offset(first + places.end))
    }

    fn offset(&self, sample: u64) -> u64 {
        self.start + self.coding.bytes(sample) as u64
    }
}

/// From a stored number to a physical one.
#[derive(Clone, Copy)]
pub(super) struct Calibration {
    /// The stored number that stands for 0, and the stored steps in one physical unit.
    pub baseline: f64,
    pub gain: f64,
    /// The stored number that marks a missing sample.
    pub invalid: Option<f64>,
}

/// Where the samples of a channel are, and what they mean.
pub(super) struct Samples {
    pub frames: Frames,
    /// Its places in each frame.
    pub places: Range<u64>,
    /// So many frames at the start are not its own, and as many at the end are missing.
    pub skew: u64,
    pub calibration: Calibration,
}

impl Samples {
    /// The physical values, each as `narrow` makes it. NaN stands for a missing one.
    pub(super) fn read<T: Clone>(&self, narrow: impl Fn(f64) -> T, job: &Job) -> Result<Vec<T>> {
        let Self { frames, places, skew, calibration: Calibration { baseline, gain, invalid } } =
            self;
        let rows = frames.count * (places.end - places.start);
        let rows = usize::try_from(rows).unwrap_or(usize::MAX);
        let mut values = Vec::new();
        job.budget.reserve(&mut values, rows)?;
        let (mut buffer, mut window) = (Vec::new(), 0..0);
        for frame in *skew..frames.count {
            for sample in places.clone().map(|place| frame * frames.width + place) {
                if sample >= window.end {
                    let first = sample - sample % 2;
                    window = first..(first + WINDOW).min(frames.count * frames.width);
                    buffer.resize(frames.coding.bytes(window.end - first) as usize, 0);
                    frames.content.read_at(frames.offset(first), &mut buffer)?;
                }
                let stored = frames.coding.decode(&buffer, (sample - window.start) as usize);
                let is_valid = Some(stored) != *invalid;
                values.push(narrow(if is_valid { (stored - baseline) / gain } else { f64::NAN }));
                if values.len() % PROGRESS_STEP == 0 {
                    job.progress(values.len(), rows);
                }
            }
        }
        values.resize(rows, narrow(f64::NAN));
        Ok(values)
    }
}
