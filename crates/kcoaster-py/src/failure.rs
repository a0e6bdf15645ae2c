//! The library's errors as Python exceptions that name the option to change.

use kcoaster::Error;
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyTimeoutError, PyValueError};

/// An exception that can be made without the interpreter.
pub struct Failure {
    raise: fn(String) -> PyErr,
    message: String,
}

impl Failure {
    pub fn no_scale() -> Failure {
        let message = "k=\"auto\" found no clear scale; \
            see kcoaster.profile() for the length at each k, and give k a number";
        Failure { raise: PyValueError::new_err, message: message.into() }
    }

    pub fn inexact_chunk() -> Failure {
        let message = "this chunk cannot be compared with the earlier ones without rounding, \
            since no 64-bit type holds both; convert all chunks to one dtype";
        Failure { raise: PyValueError::new_err, message: message.into() }
    }

    /// The engines rely on a word staying as it is, and Python cannot promise that.
    pub fn panic(payload: &(dyn std::any::Any + Send)) -> Failure {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        let message = format!(
            "the search failed: either another thread wrote to the input meanwhile, \
             or this is a bug in kcoaster ({text})"
        );
        Failure { raise: PyRuntimeError::new_err, message }
    }

    /// Says which of several series failed.
    pub fn in_series(self, series: usize) -> Failure {
        Failure { message: format!("series {series}: {}", self.message), ..self }
    }

    fn missing(index: usize) -> Failure {
        let message = format!(
            "the value at index {index} is missing (NaN); \
             pass nan_policy=\"omit\" to leave missing values out"
        );
        Failure { raise: PyValueError::new_err, message }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let (raise, remedy): (fn(String) -> PyErr, _) = match error {
            Error::NaN { index, .. } => return Failure::missing(index),
            Error::MemoryLimit { .. } => (PyMemoryError::new_err, "; max_memory raises it"),
            Error::OutOfMemory { .. } => {
                (PyMemoryError::new_err, "; a lower max_memory or threads may fit")
            }
            Error::TimeLimit { .. } => (PyTimeoutError::new_err, "; time_limit raises it"),
            Error::TooMuchWork { .. } => (PyValueError::new_err, "; max_work raises it"),
            Error::TooManyCells { .. } => (PyValueError::new_err, "; max_cells raises it"),
            Error::PeriodWithoutTimes => {
                (PyValueError::new_err, "; pass rate, or period in rows, as a number")
            }
            Error::ShareOfNoLevel { .. } => {
                (PyValueError::new_err, "; pass min_amplitude in the series' units, as a number")
            }
            _ => (PyValueError::new_err, ""),
        };
        Failure { raise, message: format!("{error}{remedy}") }
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> PyErr {
        (failure.raise)(failure.message)
    }
}
