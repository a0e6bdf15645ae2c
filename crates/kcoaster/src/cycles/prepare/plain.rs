//! The rule for plain waves, which needs no judge.
//!
//! A series has *clear swings* if it rises and falls three times or more by at least half of its
//! range, and nothing else in it is a quarter as tall as the least of those swings. It is a *plain
//! wave* if they also come evenly from end to end: no cycle is over a quarter longer than another.
//! One cycle in four may be longer still, if that is because it is held at its top.
//!
//! ```text
//!      /\      /\      /\           /\          /\  /\
//!     /  \    /  \    /  \         /  \        /  \/  \
//!   ~/    \~~/    \~~/    \~     ~/    \~~~~~~/        \~
//!          a plain wave            neither even nor clear
//! ```

use crate::cycles::math::greatest;

/// A clear swing has this share of the range,
const LEAST_SWING: f64 = 0.5;
/// and any other has less than this share of the least clear one.
const MOST_OTHER: f64 = 0.25;
const LEAST_PEAKS: usize = 3;
/// The longest cycle of a plain wave lasts at most this many times the shortest, and one row.
const MOST_UNEVEN: f64 = 1.25;
/// One cycle in this many may be held at its top.
const HELD_PARTS: usize = 4;

/// The peaks of clear swings.
pub(crate) struct Clear {
    pub peaks: Vec<usize>,
    /// The level halfway between the lowest value and the highest.
    pub middle: f64,
    pub is_plain: bool,
}

impl Clear {
    /// Whether `peaks`, which are in order, are its own, but for one at each end.
    pub fn has_peaks(&self, peaks: &[usize]) -> bool {
        let inner = &self.peaks[1..self.peaks.len() - 1];
        let first = peaks.partition_point(|peak| *peak < inner[0]);
        first <= 2 && peaks[first..].starts_with(inner) && peaks.len() - first - inner.len() <= 2
    }
}

/// The clear swings of some values, if there are such.
pub(crate) fn clear_swings(values: &[f64]) -> Option<Clear> {
    let (low, high) = (-greatest(values.iter().map(|it| -it)), greatest(values.iter().copied()));
    let tall = LEAST_SWING * (high - low);
    if !(tall > 0.0 && tall.is_finite()) {
        return None;
    }
    // An end may cut the first swing short, and the last.
    let least_swing = |points: &[usize]| {
        let inner = points.get(1..points.len().saturating_sub(1))?;
        inner.windows(2).map(|two| (values[two[0]] - values[two[1]]).abs()).reduce(f64::min)
    };
    let points = hysteresis(values, MOST_OTHER * least_swing(&hysteresis(values, tall))?);
    if least_swing(&points)? < tall {
        return None;
    }
    let tops = points.windows(3).filter(|three| values[three[1]] > values[three[0]]);
    let peaks: Vec<usize> = tops.map(|three| three[1]).collect();
    let middle = low.midpoint(high);
    // The highest row wanders on a flat top, so a swing is timed by its rows short of the middle.
    let crossings = |is_rise: bool| -> Vec<usize> {
        let is_short = |at: &usize| (values[*at] < middle) == is_rise;
        let swings = points.windows(2).filter(|two| is_short(&two[0]) && !is_short(&two[1]));
        swings.map(|two| two[0] + (two[0]..two[1]).filter(is_short).count()).collect()
    };
    let is_plain = are_even([crossings(true), crossings(false)], values.len());
    (peaks.len() >= LEAST_PEAKS).then_some(Clear { peaks, middle, is_plain })
}

/// The extremes between which the values rise and fall in turn by at least `height`.
fn hysteresis(values: &[f64], height: f64) -> Vec<usize> {
    let mut points = Vec::new();
    // The extremes since the last point, and which way the values are going.
    let (mut lowest, mut highest) = ((0, values[0]), (0, values[0]));
    let mut is_rising = None;
    for here in values.iter().copied().enumerate().skip(1) {
        lowest = if here.1 < lowest.1 { here } else { lowest };
        highest = if here.1 > highest.1 { here } else { highest };
        if is_rising != Some(true) && here.1 - lowest.1 >= height {
            points.push(lowest.0);
            (highest, is_rising) = (here, Some(true));
        } else if is_rising != Some(false) && highest.1 - here.1 >= height {
            points.push(highest.0);
            (lowest, is_rising) = (here, Some(false));
        }
    }
    points.extend(is_rising.map(|is_rising| if is_rising { highest.0 } else { lowest.0 }));
    points
}

/// Whether the rises and the falls come evenly, with no room for one more at an end.
fn are_even([rises, falls]: [Vec<usize>; 2], len: usize) -> bool {
    let gaps =
        |crossings: &[usize]| Vec::from_iter(crossings.windows(2).map(|two| two[1] - two[0]));
    let shortest = [gaps(&rises), gaps(&falls)].concat().into_iter().min().unwrap_or(0);
    let slack = ((MOST_UNEVEN - 1.0) * shortest as f64) as usize + 1;
    // A hold leaves the times at the low level as they are.
    let next_rise =
        |fall: &usize| Some(rises.get(rises.partition_point(|rise| rise < fall))? - fall);
    let lows = || falls.iter().filter_map(next_rise);
    let may_hold =
        lows().max().zip(lows().min()).is_some_and(|(most, least)| most - least <= slack);
    [&rises, &falls].into_iter().all(|crossings| {
        let long = gaps(crossings).into_iter().filter(|&gap| gap > shortest + slack).count();
        crossings.len() >= LEAST_PEAKS
            && long <= if may_hold { (crossings.len() - 1) / HELD_PARTS } else { 0 }
            && crossings[0].max(len - crossings[crossings.len() - 1]) <= shortest + slack
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(values: &[f64]) -> Option<(Vec<usize>, bool)> {
        clear_swings(values).map(|it| (it.peaks, it.is_plain))
    }

    #[test]
    fn each_bound_of_the_rule_holds() {
        let wave = |bump: f64, top: f64, rest: usize| {
            let cycle = |top| [0.0, 0.0, 0.0, bump, 0.0, 0.0, top, 0.0];
            [&cycle(8.0)[..], &cycle(top), &vec![0.0; rest], &cycle(8.0)].concat()
        };
        assert_eq!(read(&wave(1.9, 8.0, 3)), Some((vec![6, 14, 25], true)));
        assert_eq!(read(&wave(1.9, 8.0, 4)), Some((vec![6, 14, 26], false)));
        assert_eq!(read(&wave(2.0, 8.0, 0)), None);
        assert_eq!(read(&wave(0.0, 4.0, 0)), Some((vec![6, 14, 22], true)));
        assert_eq!(read(&wave(0.0, 3.9, 0)), None);
        assert_eq!(read(&[wave(0.0, 8.0, 0), vec![0.0; 20]].concat()).map(|it| it.1), Some(false));
    }
}
