//! The rate of the rows, where a file states it in place of their times.

use kcoaster::Timeline;

use super::time::times::Times;
use crate::job::Job;

#[derive(Clone)]
pub(crate) struct StatedRate {
    /// Rows a second.
    rate: f64,
    /// The text that it was taken from, unless the format has a field for it.
    source: Option<String>,
}

impl StatedRate {
    /// `None` if `rate` cannot be one.
    pub(crate) fn new(rate: f64, source: Option<String>) -> Option<Self> {
        Timeline::from_rate(0, rate).map(|_| Self { rate, source })
    }
}

/// The rows in a second: by `--rate`, or else as `stated`, unless the rows' own `times` say more.
pub(super) fn settle(stated: Option<&StatedRate>, times: Option<&Times>, job: &Job) -> Option<f64> {
    let options = job.options;
    let says_more =
        |Times { timeline, .. }: &Times| timeline.unit().is_some() || !timeline.check().is_empty();
    let times = times.filter(|times| !times.is_axis());
    let stated = stated.filter(|_| options.rate.is_none() && !times.is_some_and(says_more));
    if let Some(StatedRate { rate, source: Some(source) }) = stated.filter(|_| options.timed) {
        let rate = super::time::times::short(*rate);
        job.note(format!("took a rate of {rate} Hz from {source}; --rate gives another"));
    }
    options.rate.or(stated.map(|stated| stated.rate))
}
