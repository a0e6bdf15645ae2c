//! Dropping the minor swings of a zigzag, which are lobes of a cycle and not halves of one.
//!
//! A swing goes with both of its points, and only if neither is more extreme than its neighbour of
//! the same kind. So what remains is still a zigzag, and still has every cycle's highest point:
//!
//! ```text
//!     9                     9
//!    / \   6               / \
//!   /   \ / \     ->      /   \
//!  /     4   \           /     \
//! 1           2         1       2
//! ```

use super::trace::Trace;
use super::zigzag::{Point, Zigzag, gaps, heights};

/// A swing is minor if it weighs less than this, where an ordinary one weighs 1.
const MINOR_WEIGHT: f64 = 0.5;

/// How a swing is weighed.
#[derive(Clone, Copy)]
pub(super) enum Minor {
    /// By the length of the two cycles that hold it, against a typical cycle, times the root of its
    /// height against the swings beside it. This drops the dip between two rush hours, and spares
    /// a weak year that takes its full time.
    Crowded,
    /// By its height against a typical tall swing. This drops the waves between two heartbeats.
    Low,
}

/// The zigzag without its minor swings. The least go first, and the rest are then weighed again.
pub(super) fn merge(trace: &Trace, zigzag: &Zigzag, minor: Minor) -> Zigzag {
    let mut merged = zigzag.clone();
    // Five points leave three, which are still one cycle.
    while merged.points.len() >= 5 && drop_minor_swings(trace, &mut merged.points, minor) {}
    if merged.points.len() < zigzag.points.len() {
        merged.settle(trace);
    }
    merged
}

/// Drops minor swings that do not touch each other, and says whether there were any.
fn drop_minor_swings(trace: &Trace, points: &mut Vec<Point>, minor: Minor) -> bool {
    let typical = match minor {
        Minor::Crowded => weighted_median(gaps(points), |gap| gap),
        Minor::Low => weighted_median(heights(trace, points), |height| height * height),
    };
    let with_neighbours = |swing: usize| swing.saturating_sub(1)..points.len().min(swing + 3);
    let mut light = Vec::new();
    for swing in 0..points.len() - 1 {
        let around = &points[with_neighbours(swing)];
        let height = trace.height(points[swing].at, points[swing + 1].at);
        let weight = match minor {
            Minor::Crowded => {
                let sides = (around.len() - 2) as f64;
                let beside = (heights(trace, around).sum::<f64>() - height) / sides;
                gaps(around).sum::<f64>() / sides / typical * (height / beside).sqrt()
            }
            Minor::Low => height / typical,
        };
        let is_outdone = |point: &Point| {
            let rank = |other: &Point| trace.rank(point.kind, other.at);
            around.iter().all(|other| other.kind != point.kind || rank(other) >= rank(point))
        };
        if weight < MINOR_WEIGHT && points[swing..swing + 2].iter().all(is_outdone) {
            light.push((weight, swing));
        }
    }
    light.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut kept = vec![true; points.len()];
    for &(_, swing) in &light {
        if kept[with_neighbours(swing)].iter().all(|&kept| kept) {
            kept[swing..swing + 2].fill(false);
        }
    }
    let mut kept = kept.into_iter();
    points.retain(|_| kept.next() == Some(true));
    !light.is_empty()
}

/// The median of numbers that each count by their weight, so that a crowd of small ones counts
/// little. There must be at least one.
fn weighted_median(numbers: impl Iterator<Item = f64>, weight: fn(f64) -> f64) -> f64 {
    let mut numbers: Vec<f64> = numbers.collect();
    numbers.sort_unstable_by(f64::total_cmp);
    let mut remaining = numbers.iter().copied().map(weight).sum::<f64>() / 2.0;
    let median = numbers.into_iter().find(|&number| {
        remaining -= weight(number);
        remaining <= 0.0
    });
    median.expect("half of a sum is no more than the whole")
}
