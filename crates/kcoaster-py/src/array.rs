//! NumPy arrays in and out, without a copy.

use kcoaster::{Number, Rollercoaster, Word};
use numpy::prelude::*;
use numpy::{PyArray1, PyReadonlyArray1, PyUntypedArray};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use twox_hash::XxHash3_64;

pub type Numbers<'a> = Box<dyn ExactSizeIterator<Item = Number> + Send + 'a>;

macro_rules! keys {
    ($($variant:ident($type:ty): $kind:literal, $number:expr;)*) => {
        /// A borrowed array of one of the types that the engines read in place.
        pub enum Keys<'py> {
            $($variant(PyReadonlyArray1<'py, $type>),)*
        }

        impl<'py> FromPyObject<'_, 'py> for Keys<'py> {
            type Error = PyErr;

            fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
                let dtype = array.cast::<PyUntypedArray>()?.dtype();
                $(if (dtype.kind(), dtype.itemsize()) == ($kind, size_of::<$type>()) {
                    return Ok(Keys::$variant(array.cast::<PyArray1<$type>>()?.try_readonly()?));
                })*
                Err(PyTypeError::new_err(format!("{dtype} is not a type of keys")))
            }
        }

        impl Keys<'_> {
            /// Fails unless the array is contiguous and aligned.
            pub fn word(&self) -> PyResult<Word<'_>> {
                Ok(match self {
                    $(Keys::$variant(array) => array.as_slice()?.into(),)*
                })
            }

            /// The elements as exact numbers. The iterator panics at a NaN.
            pub fn numbers(&self) -> PyResult<Numbers<'_>> {
                Ok(match self {
                    $(Keys::$variant(array) => {
                        Box::new(array.as_slice()?.iter().copied().map($number))
                    })*
                })
            }
        }
    };
}

keys! {
    F64(f64): b'f', |x| Number::from_f64(x).expect("NaN was left out");
    F32(f32): b'f', |x| Number::from_f32(x).expect("NaN was left out");
    I64(i64): b'i', Number::from;
    I32(i32): b'i', Number::from;
    I16(i16): b'i', Number::from;
    I8(i8): b'i', Number::from;
    U64(u64): b'u', Number::from;
    U32(u32): b'u', Number::from;
    U16(u16): b'u', Number::from;
    U8(u8): b'u', Number::from;
}

pub fn words<'a>(keys: &'a [Keys]) -> PyResult<Vec<Word<'a>>> {
    keys.iter().map(Keys::word).collect()
}

/// Positions in a word, which reach Python as an array of `intp` that takes over their memory.
pub struct Positions(pub Vec<usize>);

impl From<Rollercoaster> for Positions {
    fn from(found: Rollercoaster) -> Positions {
        Positions(found.into_indices())
    }
}

impl<'py> IntoPyObject<'py> for Positions {
    type Target = PyArray1<isize>;
    type Output = Bound<'py, Self::Target>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> Result<Self::Output, Self::Error> {
        Ok(PyArray1::from_vec(py, bytemuck::cast_vec(self.0)))
    }
}

/// A hash that tells whether an array has been written to.
#[pyfunction]
pub fn checksum(py: Python, data: PyReadonlyArray1<u8>) -> PyResult<u64> {
    let bytes = data.as_slice()?;
    Ok(py.detach(|| hash(bytes)))
}

pub fn hash(bytes: &[u8]) -> u64 {
    XxHash3_64::oneshot(bytes)
}
