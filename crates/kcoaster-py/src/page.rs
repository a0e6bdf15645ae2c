//! The HTML page of a series.

use std::cell::RefCell;

use kcoaster_plot::{Dialect, Marks, Page, Subject, Wording};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::cycles::{Hints, Input, Series};
use crate::search::Search;
use crate::watch;

/// The attributes of a `kcoaster._page.Plan`.
#[derive(FromPyObject)]
pub struct Plan<'py> {
    /// The options of `cycles`, unless the page is that of `longest`.
    hints: Option<Hints>,
    stretches: Vec<[usize; 3]>,
    zoom: Option<[usize; 2]>,
    title: String,
    remark: String,
    /// The pieces of the call for an answer, and of that for the page of a part.
    calls: ([String; 2], [String; 4]),
    turn_calls: ([String; 2], [String; 4]),
    /// The period and the least amplitude, as arguments.
    spelled_hints: (String, String),
    /// For each position.
    heights: PyReadonlyArray1<'py, f64>,
    /// For each row, its index in the input, if the rows were sorted.
    order: Option<PyReadonlyArray1<'py, isize>>,
    /// `None` where the heights are the values, which are of single precision if `is_single`.
    value: Option<Bound<'py, PyAny>>,
    is_single: bool,
    label: Option<Bound<'py, PyAny>>,
}

#[pyfunction]
pub fn html(py: Python, series: Input, search: Search, plan: Plan) -> PyResult<String> {
    let series = Series::new(&series)?;
    let (word, times) = (series.word.clone(), series.times.as_ref());
    // For cycles it is the signal that says whether to keep wild values.
    let subject = Subject { word, rows: &series.rows, times, keep_wild: false };
    let hints = plan.hints;
    let page = watch::watched(py, &search.interrupt, usize::MAX, || {
        let finder = &search.finder();
        let Some(hints) = hints else {
            return Ok(Page::search(finder, &subject, Marks::Turns, &[])?);
        };
        let k = (!search.is_auto()).then(|| finder.k());
        Ok(Page::of_cycles(finder, &subject, &series.signal(hints), k, Dialect::Python)?.0)
    })?;

    // The page's callbacks cannot fail, so the first exception waits here until they are done.
    let raised = RefCell::new(None);
    let ask = |function: &Bound<PyAny>, number: usize| -> String {
        if raised.borrow().is_some() {
            return String::new();
        }
        function.call1((number,)).and_then(|text| text.extract()).unwrap_or_else(|error| {
            raised.replace(Some(error));
            String::new()
        })
    };
    let heights = plan.heights.as_slice()?;
    let order = plan.order.as_ref().map(|order| order.as_slice()).transpose()?;
    let label = plan.label.as_ref().map(|label| |row| ask(label, row));
    let value = |position: usize| match &plan.value {
        Some(value) => ask(value, position),
        None if plan.is_single => format!("{:?}", heights[position] as f32),
        None => format!("{:?}", heights[position]),
    };
    let (period, min_amplitude) = plan.spelled_hints;
    let page = page
        .zoom(plan.zoom)
        .hints(period, min_amplitude)
        .turn_commands(plan.turn_calls.0, plan.turn_calls.1);
    let html = page.profile(plan.stretches).part(Dialect::Python, plan.calls.1).to_html(&Wording {
        title: &plan.title,
        remark: &plan.remark,
        command: plan.calls.0.each_ref().map(String::as_str),
        height: &|position| heights[position],
        value: &value,
        label: label.as_ref().map(|label| label as &dyn Fn(usize) -> String),
        index: &|row| order.map_or(row, |order| order[row] as usize),
    });
    raised.into_inner().map_or(Ok(html), Err)
}
