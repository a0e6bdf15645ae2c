//! The answer at each k of the slider.

use kcoaster::{Cycle, Error, Extreme, Finder, Signal, Stop, TurnKind};

use super::{Marks, Subject};

/// The most rows that a page can show one by one.
pub const MOST_POINTS: usize = 1 << 17;
/// The most peaks that are kept of one k, and as many valleys and cycles.
pub const MOST_MARKS: usize = 1 << 14;

/// Up to each number of values, one k of the ladder exceeds the last by one part in this many.
const RUNG_PARTS: [(usize, usize); 3] = [(20_000, 24), (200_000, 8), (usize::MAX, 3)];
/// The ladder ends where k times the number of values passes this,
const MOST_WORK: usize = 1 << 28;
/// unless that is below this many times the k at which the slider starts.
const LEAST_REACH: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub row: usize,
    pub provisional: bool,
}

/// Every `stride`th of `total` items.
#[derive(Clone, Debug)]
pub struct Sample<T> {
    pub items: Vec<T>,
    pub stride: usize,
    pub total: usize,
}

impl<T: Copy> Sample<T> {
    fn of(items: &[T]) -> Sample<T> {
        Sample::every(items, 1, items.len(), MOST_MARKS)
    }

    /// At most `most` of the items, evenly spread.
    pub fn thinned(&self, most: usize) -> Sample<T> {
        Sample::every(&self.items, self.stride, self.total, most)
    }

    fn every(items: &[T], stride: usize, total: usize, most: usize) -> Sample<T> {
        let step = items.len().div_ceil(most).max(1);
        Sample {
            items: items.iter().step_by(step).copied().collect(),
            stride: stride * step,
            total,
        }
    }
}

#[derive(Clone, Debug)]
pub struct View {
    pub k: usize,
    /// Of the rollercoaster.
    pub length: usize,
    /// Its positions, unless the series is too long to be shown whole.
    pub kept: Vec<u32>,
    pub peaks: Sample<Mark>,
    pub valleys: Sample<Mark>,
    pub cycles: Sample<Cycle>,
    pub period: Option<f64>,
    pub period_time: Option<f64>,
}

/// The views in the order of k, and whether they stop while there are still turns.
pub fn climb(
    finder: &Finder,
    subject: &Subject,
    marks: Marks,
    also: &[usize],
) -> Result<(Vec<View>, bool), Error> {
    let len = subject.word.len();
    let parts = RUNG_PARTS.iter().find(|&&(most, _)| len <= most).map_or(1, |&(_, parts)| parts);
    let top = (MOST_WORK / len.max(1)).max(finder.k().saturating_mul(LEAST_REACH));
    let rungs = std::iter::successors(Some(3), |&k: &usize| k.checked_add((k / parts).max(1)));
    let mut ks: Vec<usize> = rungs.take_while(|&k| k <= top).chain(also.iter().copied()).collect();
    ks.retain(|&k| k != finder.k());
    ks.sort_unstable();
    ks.dedup();

    let mut views = vec![view(finder, subject, marks)?];
    let mut cut_short = true;
    for k in ks {
        let view = match view(&finder.clone().with_k(k)?, subject, marks) {
            Ok(view) => view,
            Err(Error::TooMuchWork { .. }) => break,
            Err(error) if error.stop() == Some(Stop::MemoryLimit) => break,
            Err(error) => return Err(error),
        };
        // One view without a turn shows where they end. A larger k than the start may still have one.
        let is_last =
            view.length == 0 || (view.peaks.total + view.valleys.total == 0 && k > finder.k());
        views.push(view);
        if is_last {
            cut_short = false;
            break;
        }
    }
    views.sort_by_key(|view| view.k);
    Ok((views, cut_short))
}

fn view(finder: &Finder, subject: &Subject, marks: Marks) -> Result<View, Error> {
    let Subject { word, rows, times, keep_wild } = subject;
    let signal = Signal::new(word).rows(rows).times(*times).keep_wild(*keep_wild);
    let cycles = finder.cycles_at(signal, finder.k())?;
    let longest;
    let (line, [peaks, valleys]) = match marks {
        Marks::Extremes => {
            let mark = |one: &Extreme| Mark { row: one.index, provisional: one.provisional };
            let both = [cycles.peaks(), cycles.valleys()];
            (cycles.rollercoaster(), both.map(|all| all.iter().map(mark).collect::<Vec<_>>()))
        }
        Marks::Turns => {
            longest = finder.longest(word)?;
            let of_kind = |kind| {
                let turns = longest.turns().filter(|turn| turn.kind == kind);
                turns
                    .map(|turn| Mark { row: rows.row_of(turn.start), provisional: false })
                    .collect()
            };
            (&longest, [TurnKind::Peak, TurnKind::Valley].map(of_kind))
        }
    };
    let shown = if word.len() <= MOST_POINTS { line.indices() } else { &[] };
    Ok(View {
        k: finder.k(),
        length: line.len(),
        kept: shown.iter().map(|&position| position as u32).collect(),
        peaks: Sample::of(&peaks),
        valleys: Sample::of(&valleys),
        cycles: Sample::of(cycles.cycles()),
        period: cycles.period(),
        period_time: cycles.period_time(),
    })
}
