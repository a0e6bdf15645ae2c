//! The length of a series that arrives in chunks.
//!
//! It sweeps from the left, since a rollercoaster read backwards is one too. It cannot go back, so its
//! cells are always wide. The steps that a chunk can change are saved first, so a failure can be undone.

use std::marker::PhantomData;

use super::staircase::{Heading, Layout, Precision, Staircases, Sweeper, bounds};
use super::task::Task;
use super::whole::proved_length;
use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::settings::Settings;
use crate::{Letter, Word};

/// The exact length of the longest rollercoaster in a growing series, from [`Finder::stream`](crate::Finder::stream).
///
/// It keeps only the letters that can still matter. On ordinary data those are a few times k, however
/// long the series grows. A series that keeps setting records, such as a steady trend, keeps a row
/// for each record.
///
/// ```
/// let mut stream = kcoaster::Finder::new(3)?.stream();
/// stream.extend(&[5.0, 3.0, 6.0, 7.0])?;
/// assert_eq!(stream.length(), 3);
/// assert!(stream.extend(&[1.0, f64::NAN]).is_err());
/// stream.extend(&[1.0, 6.0, 4.0, 1.0])?;
/// assert_eq!((stream.length(), stream.len()), (6, 8));
/// # Ok::<(), kcoaster::Error>(())
/// ```
pub struct Stream<T> {
    settings: Settings,
    meter: Meter,
    /// Wide, since a stream cannot go back over its letters if rounding turns out to matter. There
    /// are none before the first letter.
    stairs: Option<Staircases>,
    sweeper: Sweeper,
    len: usize,
    letters: PhantomData<fn(T)>,
}

impl<T: Letter> Stream<T> {
    pub(crate) fn new(settings: &Settings) -> Stream<T> {
        let meter = Meter::new(&settings.budget);
        let sweeper = Sweeper::new(&meter, Layout::new(settings.rule, Precision::Wide));
        Stream {
            settings: settings.clone(),
            meter,
            stairs: None,
            sweeper,
            len: 0,
            letters: PhantomData,
        }
    }

    /// Appends a chunk. Chunks of a few hundred values or more cost about as much for each value as
    /// [`Finder::length`](crate::Finder::length) does on one thread, or twice that for a large k.
    ///
    /// On any error the stream is as it was. The index of a NaN counts from the start of the chunk,
    /// and [`Finder::max_work`](crate::Finder::max_work) applies to each chunk alone. A stream holds at most
    /// [`Word::MAX_LEN`] values.
    pub fn extend(&mut self, chunk: &[T]) -> Result<(), Error> {
        let word = Word::from(chunk).checked()?;
        let len = self.len + word.len();
        if len > Word::MAX_LEN {
            return Err(Error::TooLong { len, limit: Word::MAX_LEN });
        }
        if word.is_empty() {
            return Ok(());
        }
        let swept = sweep(&self.settings, &self.meter, &mut self.sweeper, &mut self.stairs, &word);
        match swept {
            Ok(()) => self.len = len,
            Err(_) => self.shrink(),
        }
        swept
    }

    /// Gives back the room that a failed chunk took, which would count against the next one.
    fn shrink(&mut self) {
        let mut compact = Stream { len: self.len, ..Stream::new(&self.settings) };
        if let Ok(stairs) =
            self.stairs.as_ref().map(|stairs| stairs.copy(&compact.meter)).transpose()
        {
            compact.stairs = stairs;
            *self = compact;
        }
    }

    /// What [`Finder::length`](crate::Finder::length) gives for all the values so far. It takes constant time.
    pub fn length(&self) -> usize {
        let best = self.stairs.as_ref().map(Staircases::best_start);
        best.and_then(proved_length).unwrap_or(0)
    }

    /// The number of values so far.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no values yet.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The same stream over another type, for when the chunks change theirs.
    ///
    /// `convert` must keep the order of the values. It is asked only about those that can still
    /// matter, and the result is `None` if it refuses one, or merges or reorders two.
    ///
    /// ```
    /// let mut whole = kcoaster::Finder::new(3)?.stream();
    /// whole.extend(&[1, 2])?;
    /// let mut real = whole.try_map(|x: i32| Some(f64::from(x)))?.expect("the same order");
    /// real.extend(&[2.5])?;
    /// assert_eq!(real.length(), 3);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn try_map<U: Letter>(
        &self,
        mut convert: impl FnMut(T) -> Option<U>,
    ) -> Result<Option<Stream<U>>, Error> {
        let mut mapped = Stream { len: self.len, ..Stream::new(&self.settings) };
        let Some(stairs) = &self.stairs else { return Ok(Some(mapped)) };
        mapped.stairs = stairs.rekeyed(&mapped.meter, &mut |key| {
            let letter = [convert(T::from_key(key))?];
            Word::from(&letter).checked().ok().map(|word| word.key(0))
        })?;
        Ok(mapped.stairs.is_some().then_some(mapped))
    }
}

/// Takes in all of a chunk, or none of it.
fn sweep(
    settings: &Settings,
    meter: &Meter,
    sweeper: &mut Sweeper,
    stairs: &mut Option<Staircases>,
    chunk: &Word,
) -> Result<()> {
    let task = Task::new(chunk, settings.rule, &settings.budget, settings.tuning)?.on_meter(meter);
    let stairs = match stairs {
        Some(stairs) => stairs,
        None => {
            stairs.insert(Staircases::at_end(meter, Layout::new(settings.rule, Precision::Wide))?)
        }
    };
    let (least, greatest) = bounds((0..chunk.len()).map(|position| chunk.key(position)));
    let saved = stairs.save(meter, least, greatest)?;
    let swept = sweeper.sweep(&task, stairs, 0..chunk.len(), Heading::Rightwards);
    if swept.is_err() {
        stairs.restore(&saved);
    }
    swept
}

impl<T> std::fmt::Debug for Stream<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stream")
            .field("settings", &self.settings)
            .field("len", &self.len)
            .finish_non_exhaustive()
    }
}
