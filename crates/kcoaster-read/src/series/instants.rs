//! A series whose values are points in time.

use super::store::Store;
use super::{Kind, Series};
use crate::cell::moment::{Moment, Written};
use crate::error::{Error, Result, quote};
use crate::job::Job;
use crate::options::DateOrder;

/// The nanoseconds in the ticks that are tried. The first spans the years 1678 to 2261.
const TICKS: [i64; 3] = [1, 1000, 1_000_000_000];

/// The nanoseconds from 1970 to the date in `text`, if it is one.
pub(super) fn parse(text: &str, job: &Job) -> Result<Option<i128>> {
    let Some(written) = Written::scan(text).filter(|written| !written.is_clock()) else {
        return Ok(None);
    };
    let is_settled = written.orders().is_empty() || written.is_surely_day_first();
    let Some(order) = job.options.date_order.or(is_settled.then_some(DateOrder::DayFirst)) else {
        let error = Error::ambiguous(format!("{} can be read as several dates", quote(text)));
        return Err(error.hint("say which with --date-order"));
    };
    Ok(written.moment(order).map(Moment::to_nanos))
}

/// The series of `instants`, counted in the finest tick that holds them all exactly.
pub(super) fn series(instants: &[i128], gaps: Vec<usize>, job: &Job) -> Result<Series> {
    let holds_all = |&tick: &i64| {
        let tick = i128::from(tick);
        instants.iter().all(|nanos| nanos % tick == 0 && i64::try_from(nanos / tick).is_ok())
    };
    let tick = TICKS.into_iter().find(holds_all).ok_or_else(|| {
        Error::unsupported("the times span too long a range to be told apart at their precision")
    })?;
    let ticks = job.collect(instants.iter().map(|nanos| (nanos / i128::from(tick)) as i64))?;
    Ok(Series { kind: Kind::Times, tick, ..Series::new(Store::owned(ticks), gaps) })
}
