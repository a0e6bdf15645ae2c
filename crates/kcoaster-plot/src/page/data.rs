//! What the script draws, as JSON of a bounded size.
//!
//! A *point* is a row that the page can show: its index, label and value stand once, in columns, and
//! everything else refers to it by number. The points are the rows of the series, or the lowest and
//! the highest of each bucket of rows, and then every row that some view marks.
//!
//! The buckets double until the series fits its share of the bytes. Then the marks of each view are
//! halved until the whole fits.

use std::collections::HashMap;

use kcoaster::Cycle;
use serde_json::{Value, json};

use super::views::{MOST_MARKS, MOST_POINTS, Mark, Sample, View};
use super::{Marks, Page, Wording};
use crate::text;

/// The most bytes of data in a page, and of those for the series without its marks.
const MOST_BYTES: usize = 4_600_000;
const SERIES_BYTES: usize = 2_200_000;
/// The buckets of a series that is thinned: a few for each pixel, even after a tenfold zoom.
const MOST_BUCKETS: usize = 1 << 14;
/// The view at which the slider starts keeps this many times the marks of another.
const START_SHARE: usize = 8;
/// The most columns of a label or a value.
const TEXT_COLUMNS: usize = 48;
/// The bytes by which `<` grows when it is escaped.
const ESCAPE_BYTES: usize = 5;

pub fn json(page: &Page, wording: &Wording) -> String {
    let mut points = Points { page, wording, known: HashMap::new() };
    let present = page.rows.present();
    let mut bucket = if present <= MOST_POINTS { 1 } else { present.div_ceil(MOST_BUCKETS) };
    let mut outline = points.outline(bucket);
    while bytes(&points.columns(&outline).to_string()) > SERIES_BYTES {
        bucket = (2 * bucket).max(4);
        outline = points.outline(bucket);
    }
    let mut most = MOST_MARKS;
    loop {
        let text = points.document(&outline, bucket, most).to_string();
        if bytes(&text) <= MOST_BYTES || most == 1 {
            return text;
        }
        most /= 2;
    }
}

fn bytes(json: &str) -> usize {
    json.len() + ESCAPE_BYTES * json.matches('<').count()
}

struct Points<'a> {
    page: &'a Page,
    wording: &'a Wording<'a>,
    /// The rows that have been asked about, since a front end may be slow to answer.
    known: HashMap<usize, Point>,
}

struct Point {
    height: f64,
    value: String,
    label: Option<String>,
}

/// A view, with no more than some number of marks of each kind.
struct Thinned<'a> {
    view: &'a View,
    peaks: Sample<Mark>,
    valleys: Sample<Mark>,
    cycles: Sample<Cycle>,
}

impl Points<'_> {
    /// The rows of the lowest and the highest value in each bucket of positions, in order.
    fn outline(&self, bucket: usize) -> Vec<usize> {
        let rows = &self.page.rows;
        let mut outline = Vec::new();
        for start in (0..rows.present()).step_by(bucket) {
            let positions = start..rows.present().min(start + bucket);
            let by_height = |&a: &usize, &b: &usize| {
                (self.wording.height)(a).total_cmp(&(self.wording.height)(b))
            };
            outline.extend(positions.clone().min_by(by_height));
            outline.extend(positions.max_by(by_height));
        }
        outline.sort_unstable();
        outline.dedup();
        outline.into_iter().map(|position| rows.row_of(position)).collect()
    }

    /// The columns of the points in `rows`. A column that the script can do without is null.
    fn columns(&mut self, rows: &[usize]) -> Value {
        let Points { page, wording, known } = self;
        let fit = |text: String| text::cut(&text::clean(&text), TEXT_COLUMNS);
        for &row in rows {
            known.entry(row).or_insert_with(|| {
                let position = page.rows.position_of(row).expect("a point has a value");
                Point {
                    height: (wording.height)(position),
                    value: fit((wording.value)(position)),
                    label: wording.label.map(|label| fit(label(row))),
                }
            });
        }
        let points = || rows.iter().map(|row| &known[row]);
        // Infinities are drawn level with the greatest and the least of the other values.
        let finite = || points().map(|point| point.height).filter(|height| height.is_finite());
        let low = finite().reduce(f64::min).unwrap_or(0.0);
        let high = finite().reduce(f64::max).unwrap_or(1.0);
        // A single-precision value prints as a shorter number than its height.
        let is_plain = |Point { height, value, .. }: &Point| {
            height.is_finite() && value.parse().is_ok_and(|read: f64| read as f32 == *height as f32)
        };
        let heights = points().map(|point| point.height.clamp(low, high));
        let indices = rows.iter().map(|&row| (wording.index)(row));
        let steps = rows.iter().zip([0].iter().chain(rows)).map(|(row, before)| row - before);
        json!({
            "steps": Value::from_iter(steps),
            "values": Value::from_iter(points().map(|point| point.value.as_str())),
            "heights": (!points().all(is_plain)).then(|| Value::from_iter(heights)),
            "labels": wording.label.map(|_| Value::from_iter(points().map(|p| p.label.as_deref()))),
            "indices": indices.clone().ne(rows.iter().copied()).then(|| Value::from_iter(indices)),
        })
    }

    fn document(&mut self, outline: &[usize], bucket: usize, most: usize) -> Value {
        let Points { page, wording, .. } = *self;
        let mut rows = outline.to_vec();
        let mut views = Vec::new();
        for view in &page.views {
            let most = if view.k == page.start { most * START_SHARE } else { most };
            let peaks = view.peaks.thinned(most);
            let valleys = view.valleys.thinned(most);
            let cycles = view.cycles.thinned(most);
            rows.extend(peaks.items.iter().chain(&valleys.items).map(|mark| mark.row));
            rows.extend(cycles.items.iter().flat_map(|cycle| [cycle.start, cycle.peak, cycle.end]));
            views.push(Thinned { view, peaks, valleys, cycles });
        }
        rows.sort_unstable();
        rows.dedup();
        let whole = bucket == 1;
        debug_assert!(!whole || rows.len() == page.rows.present());
        json!({
            "remark": text::clean(wording.remark),
            "command": wording.command,
            "turns": page.marks == Marks::Turns,
            "rows": page.rows.len(),
            "present": page.rows.present(),
            "bucket": bucket,
            "unit": page.time_unit,
            "start": page.start,
            "cutShort": page.cut_short,
            "stretches": page.stretches,
            "points": self.columns(&rows),
            "views": Value::from_iter(views.iter().map(|view| view.json(&rows, whole))),
        })
    }
}

impl Thinned<'_> {
    /// `rows` are those of the points. If they are the `whole` series, a point is a position.
    fn json(&self, rows: &[usize], whole: bool) -> Value {
        let Thinned { view, peaks, valleys, cycles } = self;
        let point = |row: usize| rows.binary_search(&row).expect("every marked row is a point");
        let marks = |sample: &Sample<Mark>| {
            let points = sample.items.iter().map(|mark| point(mark.row));
            json!({ "total": sample.total, "stride": sample.stride, "items": Value::from_iter(points) })
        };
        let provisional = peaks.items.iter().chain(&valleys.items).filter(|mark| mark.provisional);
        let cycle = |cycle: &Cycle| {
            let in_rows = json!([cycle.rise, cycle.fall, cycle.duration]);
            let in_time = [cycle.rise_time, cycle.fall_time, cycle.duration_time];
            let in_time = in_time.iter().any(Option::is_some).then_some(in_time);
            let [start, peak, end] = [cycle.start, cycle.peak, cycle.end].map(point);
            json!([start, peak, end, cycle.amplitude, in_rows, in_time])
        };
        json!({
            "k": view.k,
            "length": view.length,
            "kept": whole.then(|| bit_set(&view.kept, rows.len())),
            "peaks": marks(peaks),
            "valleys": marks(valleys),
            "provisional": Value::from_iter(provisional.map(|mark| point(mark.row))),
            "cycles": {
                "total": cycles.total,
                "stride": cycles.stride,
                "items": Value::from_iter(cycles.items.iter().map(cycle)),
            },
            "period": view.period,
            "periodTime": view.period_time,
        })
    }
}

/// Members of `0..len` as text: character i has members 6i to 6i + 5 as its low bits, added to `?`.
fn bit_set(members: &[u32], len: usize) -> String {
    let mut digits = vec![0u8; len.div_ceil(6)];
    for &member in members {
        digits[member as usize / 6] |= 1 << (member % 6);
    }
    digits.into_iter().map(|digit| char::from(b'?' + digit)).collect()
}
