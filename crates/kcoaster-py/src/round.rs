//! The option `round`. Numbers that no primitive holds cross as text, in both directions.

use kcoaster::{Number, ParseNumberError};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::array::{Keys, Numbers, Positions};
use crate::watch::{self, Interrupt};

/// The cost of rounding one number, in the steps of a search.
const STEPS_PER_NUMBER: usize = 8;

#[derive(FromPyObject)]
enum Unrounded<'py> {
    Array(Keys<'py>),
    Texts(Vec<String>),
}

impl Unrounded<'_> {
    fn numbers(&self) -> PyResult<Numbers<'_>> {
        match self {
            Unrounded::Array(keys) => keys.numbers(),
            Unrounded::Texts(texts) => {
                let numbers = texts.iter().map(|text| parse(text));
                Ok(Box::new(numbers.collect::<PyResult<Vec<Number>>>()?.into_iter()))
            }
        }
    }
}

fn parse<T: std::str::FromStr<Err = ParseNumberError>>(text: &str) -> PyResult<T> {
    text.parse().map_err(|why| PyValueError::new_err(format!("round: {why}, not {text:.40}")))
}

#[pyclass(frozen, module = "kcoaster._native")]
pub struct Step(kcoaster::Step);

#[pymethods]
impl Step {
    #[new]
    fn new(text: &str) -> PyResult<Step> {
        parse(text).map(Step)
    }

    /// The ranks of each word, and the multiple of the step that each rank stands for.
    fn round_words(
        &self,
        py: Python,
        words: Vec<Unrounded>,
    ) -> PyResult<(Vec<Positions>, Vec<String>)> {
        let words = words.iter().map(Unrounded::numbers).collect::<PyResult<Vec<_>>>()?;
        let count = words.len();
        let steps = words.iter().map(|word| word.len() * STEPS_PER_NUMBER).sum();
        let interrupt = Interrupt::default();
        watch::watched(py, &interrupt, steps, || {
            // After Ctrl-C the words end early, and the watcher discards the result.
            let words = words.into_iter();
            let words = words.map(|word| word.take_while(|_| interrupt.proceed().is_ok()));
            let rounded = self.0.round_words(words)?;
            let ranks = (0..count).map(|word| Positions(rounded.ranks(word).to_vec()));
            Ok((ranks.collect(), rounded.multiples().iter().map(Number::to_string).collect()))
        })
    }
}
