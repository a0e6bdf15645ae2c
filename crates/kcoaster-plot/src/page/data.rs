//! What the script draws, as JSON of a bounded size. `script/data.js` reads it.
//!
//! A *point* is a row that the page holds. Up to [`MOST_VALUES`] every value is one. Beyond, the
//! points are the lowest and the highest of each bucket of values, every row that a view marks, and
//! every value near the rows at which the page is zoomed in.
//!
//! The room goes first to the view at which the page opens, then to the texts of the points, then
//! to their heights, and last to the other views. What does not fit is thinned, rounded or left out,
//! in that order, and the data says so.

use std::ops::RangeInclusive;

use kcoaster::table::CYCLES;
use serde_json::{Value, json};

use super::numbers::{self, BLOCK, COARSE_TEXT};
use super::pack::{pack, steps};
use super::values::Values;
use super::view::{MOST_MARKS, View};
use super::{MOST_VALUES, Page, Wording, texts};
use crate::text;
use crate::words::Dialect;

/// The characters of the packed data. The script and the rest stay within what is left of 10 MB.
const MOST_TEXT: usize = 9_800_000;
/// The most for one column of texts.
const COLUMN_TEXT: usize = 1_500_000;
/// The most that the heights give up to the other views.
const VIEWS_TEXT: usize = 3_000_000;
/// The buckets of a series that is too long to be shown whole.
const MOST_BUCKETS: usize = 1 << 18;
/// So many marks keep their exact value and their label where other points lose them.
const MOST_PRECIOUS: usize = 50_000;
/// The rows to each side of the middle of a zoom that are all points.
const DETAIL_REACH: usize = 1 << 16;

pub fn json(page: &Page, wording: &Wording) -> String {
    let present = page.rows.present();
    let bucket = if present <= MOST_VALUES { 1 } else { present.div_ceil(MOST_BUCKETS) };
    let mut left_out = page.left_out.clone();
    let mut marks = 0;
    let mut views = fitting(page.views.iter(), &mut left_out, |view| {
        let fits = bucket == 1 || (!view.is_cut && marks + view.rows.len() <= 2 * MOST_MARKS);
        marks += if fits { view.rows.len() } else { 0 };
        fits
    });
    let opening = views[0];

    let positions = positions(page, wording, bucket, &views);
    let rows: Vec<usize> = positions.iter().map(|&at| page.rows.row_of(at)).collect();
    let others: usize = views[1..].iter().map(|view| view.size).sum();
    let mut points = Points {
        precious: precious(&rows, &views, page.zoom),
        room: MOST_TEXT.saturating_sub(opening.size),
        json: json!({ "count": rows.len(), "block": BLOCK, "bucket": bucket }),
    };
    points.add("holes", pack(json!(steps(page.holes.iter().copied())).to_string().as_bytes()));
    points.add_rows(page, wording, &rows);
    points.add_values(wording, &positions, others.min(VIEWS_TEXT));

    let mut room = points.room;
    views = fitting(views.into_iter(), &mut left_out, |view| {
        room.checked_sub(view.size).inspect(|&left| room = left).is_some()
    });
    views.sort_by_key(|view| view.k);
    left_out.sort_unstable();
    let own_commands = json!([wording.command, page.part]);
    let turn_commands = opening.k.map_or(json!(page.turn_commands), |_| own_commands.clone());
    let mut document = json!({
        "remark": text::clean(wording.remark),
        "remarks": { "cycles": page.cycle_remarks, "turns": page.turn_remarks },
        "commands": { "cycles": own_commands, "turns": turn_commands },
        "hints": page.hints,
        "python": page.dialect == Dialect::Python,
        "columns": Vec::from_iter(CYCLES.iter().map(|column| column.name)),
        "rows": page.rows.len(),
        "zoom": page.zoom,
        "detail": detail(page).map(|rows| [*rows.start(), *rows.end()]),
        "present": present,
        "unit": page.time_unit,
        "step": page.time_step,
        "start": views.iter().position(|&view| std::ptr::eq(view, opening)),
        "scales": page.scales,
        "leftOut": left_out,
        "stretches": page.stretches,
    });
    document["points"] = points.json;
    document["views"] = views.iter().map(|view| view.json.clone()).collect();
    document.to_string()
}

/// The first view, and each other that `fits`. The k of the rest is added to `left_out`.
fn fitting<'a>(
    mut views: impl Iterator<Item = &'a View>,
    left_out: &mut Vec<usize>,
    mut fits: impl FnMut(&View) -> bool,
) -> Vec<&'a View> {
    let mut taken: Vec<&View> = views.next().into_iter().collect();
    for view in views {
        if fits(view) { taken.push(view) } else { left_out.extend(view.k) }
    }
    taken
}

/// The position of each point, in order.
fn positions(page: &Page, wording: &Wording, bucket: usize, views: &[&View]) -> Vec<usize> {
    let present = page.rows.present();
    if bucket == 1 {
        return (0..present).collect();
    }
    let mut positions = vec![0, present - 1];
    for start in (0..present).step_by(bucket) {
        let heights = (start..present.min(start + bucket)).map(|at| ((wording.height)(at), at));
        let by_height = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0);
        let ends = [heights.clone().min_by(by_height), heights.max_by(by_height)];
        positions.extend(ends.into_iter().flatten().map(|(_, at)| at));
    }
    let marked = views.iter().flat_map(|view| &view.rows);
    let wanted = marked.copied().chain(detail(page).into_iter().flatten());
    positions.extend(wanted.filter_map(|row| page.rows.position_of(row)));
    positions.sort_unstable();
    positions.dedup();
    positions
}

/// The rows around a zoom that are all points.
fn detail(page: &Page) -> Option<RangeInclusive<usize>> {
    let middle = page.zoom.map(|[first, last]| first.midpoint(last))?;
    Some(middle.saturating_sub(DETAIL_REACH)..=middle + DETAIL_REACH)
}

/// For each point, whether it lies in a narrow zoom, or is marked in one of the first views that
/// have few marks.
fn precious(rows: &[usize], views: &[&View], zoom: Option<[usize; 2]>) -> Vec<bool> {
    let narrow = zoom.filter(|[first, last]| first.abs_diff(*last) < MOST_PRECIOUS);
    let is_zoomed = |row| narrow.is_some_and(|[first, last]| (first..=last).contains(row));
    let mut precious: Vec<bool> = rows.iter().map(is_zoomed).collect();
    let mut room = MOST_PRECIOUS;
    for view in views {
        let Some(left) = room.checked_sub(view.rows.len()) else { continue };
        room = left;
        for point in view.rows.iter().filter_map(|row| rows.binary_search(row).ok()) {
            precious[point] = true;
        }
    }
    precious
}

/// The columns of the points, as they are packed.
struct Points {
    precious: Vec<bool>,
    /// The characters that are left.
    room: usize,
    json: Value,
}

impl Points {
    fn add(&mut self, name: &str, packed: String) {
        self.room = self.room.saturating_sub(packed.len());
        self.json[name] = packed.into();
    }

    /// What a column of texts may take, so that there is room for the others and for the heights.
    fn column_room(&self) -> usize {
        (self.room.saturating_sub(COARSE_TEXT * self.precious.len()) / 2).min(COLUMN_TEXT)
    }

    fn add_texts(&mut self, name: &str, text: &dyn Fn(usize) -> String) {
        let (packed, stride) = texts::pack(&self.precious, text, self.column_room());
        self.add(name, packed);
        self.json["strides"][name] = stride.into();
    }

    fn add_rows(&mut self, page: &Page, wording: &Wording, rows: &[usize]) {
        if rows.len() < page.rows.len() {
            let steps = serde_json::to_vec(&steps(rows.iter().copied())).expect("numbers are JSON");
            self.add("steps", pack(&steps));
        }
        if let Some(label) = wording.label {
            self.add_texts("labels", &|point| label(rows[point]));
        }
        let indices: Vec<usize> = rows.iter().map(|&row| (wording.index)(row)).collect();
        self.json["shuffled"] = (!indices.is_sorted() && !indices.iter().rev().is_sorted()).into();
        let offset = |point: usize| indices[point].checked_sub(rows[point]);
        let first = if rows.is_empty() { Some(0) } else { offset(0) };
        match first.filter(|_| (0..rows.len()).all(|point| offset(point) == first)) {
            Some(first) => self.json["firstIndex"] = first.into(),
            None => self.add_texts("indices", &|point| indices[point].to_string()),
        }
    }

    /// Leaves `spared` characters, if the heights can do without them.
    fn add_values(&mut self, wording: &Wording, positions: &[usize], spared: usize) {
        let Values { heights, origin, are_plain } = Values::read(positions, wording);
        let name = |point: usize| (wording.value)(positions[point]);
        if !are_plain {
            self.add_texts("names", &name);
        }
        let least = COARSE_TEXT * heights.len();
        let (packed, is_rounded) =
            numbers::pack(&heights, self.room.saturating_sub(spared).max(least).min(self.room));
        self.add("heights", packed);
        if are_plain && is_rounded {
            let is_precious = |point: usize| self.precious[point];
            let room = self.room.min(COLUMN_TEXT);
            if let Some(names) = texts::pack_some(heights.len(), is_precious, &name, room) {
                self.add("names", names);
            }
        }
        self.json["origin"] = origin.map(|origin| origin.to_string()).into();
        (self.json["plain"], self.json["rounded"]) = (are_plain.into(), is_rounded.into());
    }
}
