//! The HTML page of a series.

use std::cell::RefCell;

use kcoaster_plot::{Marks, Page, Subject, Wording};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::cycles::{Input, Series};
use crate::search::Search;
use crate::watch;

/// The attributes of a `kcoaster._page.Plan`.
#[derive(FromPyObject)]
pub struct Plan<'py> {
    extremes: bool,
    also: Vec<usize>,
    keep_wild: bool,
    stretches: Vec<[usize; 3]>,
    title: String,
    remark: String,
    command: [String; 2],
    /// For each position.
    heights: PyReadonlyArray1<'py, f64>,
    /// For each row, its index in the input, if the rows were sorted.
    order: Option<PyReadonlyArray1<'py, isize>>,
    value: Bound<'py, PyAny>,
    label: Option<Bound<'py, PyAny>>,
}

#[pyfunction]
pub fn html(py: Python, series: Input, search: Search, plan: Plan) -> PyResult<String> {
    let Series { word, rows, times } = Series::new(&series)?;
    let subject = Subject { word, rows: &rows, times: times.as_ref(), keep_wild: plan.keep_wild };
    let marks = if plan.extremes { Marks::Extremes } else { Marks::Turns };
    let also = &plan.also;
    let page = watch::watched(py, &search.interrupt, usize::MAX, || {
        Ok(Page::search(&search.finder(), &subject, marks, also)?)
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
    let html = page.profile(plan.stretches).to_html(&Wording {
        title: &plan.title,
        remark: &plan.remark,
        command: plan.command.each_ref().map(String::as_str),
        height: &|position| heights[position],
        value: &|position| ask(&plan.value, position),
        label: label.as_ref().map(|label| label as &dyn Fn(usize) -> String),
        index: &|row| order.map_or(row, |order| order[row] as usize),
    });
    raised.into_inner().map_or(Ok(html), Err)
}
