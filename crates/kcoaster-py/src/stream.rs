//! A stream whose chunks may differ in type.
//!
//! The library's stream has one type of letter. Here it is one of three, which between them hold
//! every primitive number. A chunk is converted to the stream's type if that is exact. If not, both
//! are converted to another of the three; and if none holds both, the chunk is refused.

use std::sync::{Mutex, MutexGuard, PoisonError};

use kcoaster::Letter;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::sync::MutexExt;

use crate::failure::Failure;
use crate::search::Search;
use crate::watch;

/// `i64`, `u64` or `f64`.
trait Wide: Letter {
    /// The nearest float.
    fn float(self) -> f64;
    /// The value, if it is an integer that a 64-bit type might hold.
    fn integer(self) -> Option<i128>;
    /// The same value in this type, if it has it.
    fn exactly(value: impl Wide) -> Option<Self>;
}

macro_rules! wide_integers {
    ($($type:ty)*) => {$(
        impl Wide for $type {
            fn float(self) -> f64 {
                self as f64
            }

            fn integer(self) -> Option<i128> {
                Some(self.into())
            }

            fn exactly(value: impl Wide) -> Option<Self> {
                value.integer()?.try_into().ok()
            }
        }
    )*};
}

wide_integers!(i64 u64);

impl Wide for f64 {
    fn float(self) -> f64 {
        self
    }

    fn integer(self) -> Option<i128> {
        (self.fract() == 0.0 && self.abs() <= u64::MAX as f64).then_some(self as i128)
    }

    fn exactly(value: impl Wide) -> Option<f64> {
        let float = value.float();
        (float.integer() == value.integer()).then_some(float)
    }
}

enum Typed {
    Signed(kcoaster::Stream<i64>),
    Unsigned(kcoaster::Stream<u64>),
    Float(kcoaster::Stream<f64>),
}

/// Evaluates `$body` with `$stream` bound to the stream inside a [`Typed`].
macro_rules! with_stream {
    ($typed:expr, |$stream:ident| $body:expr) => {
        match $typed {
            Typed::Signed($stream) => $body,
            Typed::Unsigned($stream) => $body,
            Typed::Float($stream) => $body,
        }
    };
}

impl Typed {
    /// Takes the whole chunk, or fails and stays as it was.
    fn extend<C: Wide>(&mut self, chunk: &[C]) -> Result<(), Failure> {
        if with_stream!(self, |stream| extend_exactly(stream, chunk))? {
            return Ok(());
        }
        *self = if let Some(stream) = self.converted_and_extended(chunk)? {
            Typed::Float(stream)
        } else if let Some(stream) = self.converted_and_extended(chunk)? {
            Typed::Signed(stream)
        } else if let Some(stream) = self.converted_and_extended(chunk)? {
            Typed::Unsigned(stream)
        } else {
            return Err(Failure::inexact_chunk());
        };
        Ok(())
    }

    /// A copy with letters of type `T` and the chunk after them, if `T` holds them all.
    fn converted_and_extended<T: Wide, C: Wide>(
        &self,
        chunk: &[C],
    ) -> Result<Option<kcoaster::Stream<T>>, Failure> {
        let Some(mut copy) = with_stream!(self, |stream| stream.try_map(T::exactly))? else {
            return Ok(None);
        };
        Ok(extend_exactly(&mut copy, chunk)?.then_some(copy))
    }
}

/// Extends the stream if its type holds the whole chunk, and tells whether it does.
fn extend_exactly<T: Wide, C: Wide>(
    stream: &mut kcoaster::Stream<T>,
    chunk: &[C],
) -> Result<bool, Failure> {
    let Some(letters) = chunk.iter().map(|&value| T::exactly(value)).collect::<Option<Vec<T>>>()
    else {
        return Ok(false);
    };
    stream.extend(&letters)?;
    Ok(true)
}

#[derive(FromPyObject)]
enum Chunk<'py> {
    Float(PyReadonlyArray1<'py, f64>),
    Signed(PyReadonlyArray1<'py, i64>),
    Unsigned(PyReadonlyArray1<'py, u64>),
}

struct State {
    typed: Typed,
    /// The rows taken, missing values included.
    rows: usize,
}

#[pyclass(frozen, module = "kcoaster._native")]
pub struct Stream {
    search: Search,
    state: Mutex<State>,
}

#[pymethods]
impl Stream {
    #[new]
    fn new(search: Search) -> Stream {
        let typed = Typed::Signed(search.finder().stream());
        Stream { search, state: Mutex::new(State { typed, rows: 0 }) }
    }

    /// Takes the values that are present in a chunk of `rows` rows.
    fn extend(&self, py: Python, chunk: Chunk, rows: usize) -> PyResult<()> {
        match &chunk {
            Chunk::Float(array) => self.take(py, array.as_slice()?, rows),
            Chunk::Signed(array) => self.take(py, array.as_slice()?, rows),
            Chunk::Unsigned(array) => self.take(py, array.as_slice()?, rows),
        }
    }

    /// The number of rows and of values taken, and the length so far.
    fn totals(&self, py: Python) -> (usize, usize, usize) {
        let state = self.lock(py);
        with_stream!(&state.typed, |stream| (state.rows, stream.len(), stream.length()))
    }
}

impl Stream {
    fn take<C: Wide + Sync>(&self, py: Python, chunk: &[C], rows: usize) -> PyResult<()> {
        let mut state = self.lock(py);
        let state = &mut *state;
        let interrupt = &self.search.interrupt;
        interrupt.withdraw();
        let steps = chunk.len().saturating_mul(self.search.finder().k());
        watch::watched(py, interrupt, steps, || {
            state.typed.extend(chunk)?;
            state.rows += rows;
            Ok(())
        })
    }

    fn lock(&self, py: Python) -> MutexGuard<'_, State> {
        self.state.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }
}
