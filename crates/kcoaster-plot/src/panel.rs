//! One chart, reduced to what can be seen, in coordinates from 0 to 1 with y upwards.

use kcoaster::{Turn, TurnKind};

use crate::axis::{Axis, Tick};
use crate::rows::{self, Labels};
use crate::text;

pub type Point = (f32, f32);

/// A line in one or more pieces. A piece of one point is a dot.
pub type Line = Vec<Vec<Point>>;

/// The columns that a line is thinned to: more than the pixels of the chart's width.
const COLUMNS: f32 = 1000.0;
/// The most peaks, and the most valleys, that are marked.
const MARKS: f32 = 250.0;
/// Up to this many rows, each is drawn as a dot.
const FEW_ROWS: usize = 150;
/// Up to this many turns, each is labelled.
const FEW_TURNS: usize = 16;

#[derive(Clone, Debug)]
pub struct Mark {
    pub at: Point,
    pub row: usize,
    pub text: String,
}

/// The peaks or the valleys.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub count: usize,
    /// The most extreme of each stretch of the width.
    pub shown: Vec<Mark>,
}

/// A stretch of the width to shade.
#[derive(Clone, Debug)]
pub struct Band {
    pub from: f32,
    pub to: f32,
    pub caption: String,
}

impl Band {
    /// Bands over `spans`, which are in order. Those with no column between them are joined.
    pub fn visible(spans: &[[f32; 2]]) -> Vec<Band> {
        let groups = spans.chunk_by(|a, b| b[0] - a[1] < 1.0 / COLUMNS);
        let band = |group: &[[f32; 2]]| Band {
            from: group[0][0].min(1.0),
            to: group[group.len() - 1][1].min(1.0),
            caption: String::new(),
        };
        groups.map(band).collect()
    }
}

/// How much of the page a panel takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Full,
    /// The whole width, above its details.
    Overview,
    /// A detail of the whole width.
    Strip,
    /// Two details that stand side by side.
    Left,
    Right,
}

impl Place {
    /// The share of the width that is [`Place::Left`].
    pub const LEFT_SHARE: f32 = 0.6;
}

#[derive(Clone, Debug)]
pub struct Panel {
    pub place: Place,
    pub title: String,
    pub x_name: String,
    pub y_name: String,
    pub x_ticks: Vec<Tick>,
    pub y: Axis,
    /// The rows of a series; 0 for any other chart.
    pub rows: usize,
    /// The row of the whole series that is the first of these.
    pub first_row: usize,
    pub series: Line,
    pub answer: Line,
    /// What the legend calls the answer.
    pub answer_name: &'static str,
    /// The outline of an area around the answer.
    pub spread: Vec<Point>,
    /// Single measurements, and those of them that are doubtful.
    pub dots: Vec<Point>,
    pub flagged: Vec<Point>,
    pub peaks: Marks,
    pub valleys: Marks,
    pub bands: Vec<Band>,
    /// Further charts of the same series, which go below it.
    pub details: Vec<Panel>,
}

impl Panel {
    pub fn blank(x_name: &str, x_ticks: Vec<Tick>, y: Axis) -> Panel {
        Panel {
            place: Place::Full,
            title: String::new(),
            x_name: x_name.into(),
            y_name: String::new(),
            x_ticks,
            y,
            rows: 0,
            first_row: 0,
            series: Line::new(),
            answer: Line::new(),
            answer_name: "kept",
            spread: Vec::new(),
            dots: Vec::new(),
            flagged: Vec::new(),
            peaks: Marks::default(),
            valleys: Marks::default(),
            bands: Vec::new(),
            details: Vec::new(),
        }
    }

    pub fn series(
        rows: usize,
        value: impl Fn(usize) -> f64,
        kept: impl IntoIterator<Item = usize>,
        turns: impl IntoIterator<Item = Turn>,
    ) -> Panel {
        let y = Axis::holding((0..rows).map(&value));
        let point = |row: usize| {
            let value = (row < rows).then(|| value(row)).filter(|value| !value.is_nan())?;
            Some((rows::place(row as f64, rows), y.place(value)))
        };
        // A hole too narrow to see is bridged, or every weekend would cut a daily series.
        let hole = (1.5 / rows.saturating_sub(1).max(1) as f32).max(5.0 / COLUMNS);
        let series = thin((0..rows).filter_map(point), hole);
        let answer = thin(kept.into_iter().filter_map(point), f32::INFINITY);
        let (mut peaks, mut valleys) = (Marks::default(), Marks::default());
        for Turn { kind, start, end, .. } in turns {
            if let (Some(first), Some(last)) = (point(start), point(end)) {
                let at = (first.0.midpoint(last.0), first.1);
                match kind {
                    TurnKind::Peak => peaks.add(at, start, 1.0),
                    TurnKind::Valley => valleys.add(at, start, -1.0),
                }
            }
        }
        let ticks = rows::index_ticks(0, rows);
        Panel { rows, series, answer, peaks, valleys, ..Panel::blank("index", ticks, y) }
    }

    /// Applies `change` to this panel and to those of its details that have rows along them.
    pub fn along_rows(&mut self, change: impl Fn(&mut Panel)) {
        change(self);
        self.details.iter_mut().filter(|detail| detail.rows > 0).for_each(change);
    }

    /// Names the horizontal axis, unless a detail right below does that.
    pub fn name_x(&mut self, name: &str) {
        if self.place != Place::Overview {
            self.x_name = name.into();
        }
    }

    pub fn label_rows(&mut self, label: Labels) {
        if self.rows == 0 {
            return;
        }
        let first_row = self.first_row;
        let label: Labels = &|row| label(first_row + row);
        self.x_ticks = rows::calendar_ticks(self.rows, label)
            .unwrap_or_else(|| rows::even_ticks(self.rows, label));
        if self.place == Place::Full && self.peaks.count + self.valleys.count <= FEW_TURNS {
            for mark in self.peaks.shown.iter_mut().chain(&mut self.valleys.shown) {
                mark.text = text::cut(&label(mark.row), 24);
            }
        }
    }

    pub fn has_dots(&self) -> bool {
        self.place == Place::Full && (1..=FEW_ROWS).contains(&self.rows)
    }
}

impl Marks {
    /// Adds the next turn. `outward` is 1 for peaks and -1 for valleys.
    fn add(&mut self, at: Point, row: usize, outward: f32) {
        self.count += 1;
        let mark = Mark { at, row, text: String::new() };
        match self.shown.last_mut() {
            Some(last) if (last.at.0 * MARKS) as u32 == (at.0 * MARKS) as u32 => {
                if at.1 * outward > last.at.1 * outward {
                    *last = mark;
                }
            }
            _ => self.shown.push(mark),
        }
    }
}

/// Keeps the lowest and highest point of each column, in their order, and starts a new piece after
/// each step wider than `hole`.
fn thin(points: impl Iterator<Item = Point>, hole: f32) -> Line {
    let column = |point: Point| (point.0 * COLUMNS) as u32;
    let mut points = points.peekable();
    let mut line = Line::new();
    let mut end = f32::NEG_INFINITY;
    while let Some(first) = points.next() {
        if line.is_empty() || first.0 - end > hole {
            line.push(Vec::new());
        }
        let (mut low, mut high) = (first, first);
        end = first.0;
        while let Some(point) = points.next_if(|&point| column(point) == column(first)) {
            if point.1 < low.1 {
                low = point;
            } else if point.1 >= high.1 {
                high = point;
            }
            end = point.0;
        }
        if let Some(piece) = line.last_mut() {
            piece.extend(if low.0 <= high.0 { [low, high] } else { [high, low] });
            if low == high {
                piece.pop();
            }
        }
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_lone_spikes() {
        let value = |row| match row {
            123_457 => 50.0,
            123_458 => -50.0,
            _ => (row % 7) as f64,
        };
        let panel = Panel::series(1_000_000, value, [], []);
        let heights: Vec<f32> = panel.series.concat().iter().map(|point| point.1).collect();
        assert!(heights.len() <= 2002);
        assert!(heights.contains(&panel.y.place(50.0)) && heights.contains(&panel.y.place(-50.0)));
    }

    #[test]
    fn only_a_visible_hole_cuts_the_series() {
        let pieces = |rows, hole: std::ops::Range<usize>| {
            let value = |row| if hole.contains(&row) { f64::NAN } else { row as f64 };
            Panel::series(rows, value, [], []).series.len()
        };
        assert_eq!(pieces(3, 0..0), 1);
        assert_eq!(pieces(10, 4..5), 2);
        assert_eq!(pieces(10_000, 40..42), 1);
        assert_eq!(pieces(10_000, 400..900), 2);
    }
}
