//! A panel as lines of Braille characters, each of which holds two by four dots.

use crate::panel::{Line, Marks, Panel, Place, Point};
use crate::{rows, text};

/// The lines of a chart that stands alone, and of one that has details or is one.
const TALL: usize = 12;
const LOW: usize = 6;
/// The fewest columns in which two charts stand side by side.
const WIDE: usize = 70;

const GREY: &str = "90";
const CYAN: &str = "36";
const RED: &str = "31";
const GREEN: &str = "32";

/// A character and its ANSI colour.
type Cell = (char, &'static str);

pub fn write(panels: &[&Panel], columns: usize, color: bool) -> String {
    let columns = columns.clamp(40, 500);
    // Charts of the same rows must line up.
    let aligned =
        panels.iter().filter(|panel| matches!(panel.place, Place::Overview | Place::Strip));
    let shared = aligned.map(|panel| margin(&y_labels(panel))).max().unwrap_or(0);
    let is_pair = |_: &&Panel, next: &&Panel| next.place == Place::Right && columns >= WIDE;
    let mut out = String::new();
    for row in panels.chunk_by(is_pair) {
        let lines = if let [left, right] = row {
            let width = (columns as f32 * Place::LEFT_SHARE) as usize;
            let rights = chart(right, columns - width - 2, 0, color);
            let join = |(left, right): (String, String)| {
                format!("{left}{}{right}", " ".repeat(width + 2 - visible_columns(&left)))
            };
            chart(left, width, shared, color).into_iter().zip(rights).map(join).collect()
        } else {
            chart(row[0], columns, if row[0].place == Place::Full { 0 } else { shared }, color)
        };
        out.extend(lines.iter().map(|line| format!("{}\n", line.trim_end())));
    }
    out
}

/// The columns of a line, without its colour codes.
fn visible_columns(line: &str) -> usize {
    let mut parts = line.split('\x1b');
    let first = parts.next().map_or(0, text::columns);
    let shown = parts.filter_map(|part| part.split_once('m'));
    first + shown.map(|(_, shown)| text::columns(shown)).sum::<usize>()
}

/// The label of each line of a chart.
fn y_labels(panel: &Panel) -> Vec<String> {
    let height = if panel.place == Place::Full { TALL } else { LOW };
    let mut labels = vec![String::new(); height];
    for tick in rows::spaced(&panel.y.ticks, |_| 1.0 / (height - 1) as f32) {
        labels[dot((0.0, tick.at), (1, height)).1 / 4] = text::cut(&tick.text, 12);
    }
    labels
}

fn margin(labels: &[String]) -> usize {
    labels.iter().map(|label| text::columns(label)).max().unwrap_or(0)
}

/// The lines of one chart. A detail starts with its title.
fn chart(panel: &Panel, columns: usize, least_margin: usize, color: bool) -> Vec<String> {
    let labels = y_labels(panel);
    let margin = margin(&labels).max(least_margin);
    let width = columns - margin - 2;
    let mut cells = vec![(' ', ""); width * labels.len()];
    if color || panel.answer.is_empty() {
        draw(&mut cells, width, &panel.series, GREY);
    }
    if color {
        draw(&mut cells, width, &vec![panel.spread.clone()], GREY);
    }
    draw(&mut cells, width, &panel.answer, CYAN);
    for (dots, color) in [(&panel.dots, CYAN), (&panel.flagged, RED)] {
        draw(&mut cells, width, &dots.iter().map(|&dot| vec![dot]).collect(), color);
    }
    // Marks that touch would hide the line and say nothing.
    if panel.peaks.count.max(panel.valleys.count) <= width / 2 {
        mark(&mut cells, width, &panel.peaks, ('▲', RED), -1);
        mark(&mut cells, width, &panel.valleys, ('▼', GREEN), 1);
    }
    let mut lines = Vec::new();
    if !matches!(panel.place, Place::Full | Place::Overview) {
        lines.push(" ".repeat(margin + 2) + &text::cut(&panel.title, width));
    }
    for (label, line) in labels.iter().zip(cells.chunks(width)) {
        let pad = " ".repeat(margin - text::columns(label));
        let edge = if label.is_empty() { '│' } else { '┤' };
        lines.push(format!("{pad}{label} {edge}{}", paint(line, color)));
    }
    // The strip below an overview has the same axis.
    if panel.place != Place::Overview {
        lines.extend(x_axis(panel, margin, width));
    }
    lines
}

/// The dot of a point, from the top left of so many columns and lines.
fn dot((x, y): Point, (width, height): (usize, usize)) -> (usize, usize) {
    let nearest = |share: f32, dots: usize| (share.clamp(0.0, 1.0) * (dots - 1) as f32).round();
    (nearest(x, width * 2) as usize, nearest(1.0 - y, height * 4) as usize)
}

/// Draws a line. A cell has one colour, so the line replaces whatever was in the cells it enters.
fn draw(cells: &mut [Cell], width: usize, line: &Line, color: &'static str) {
    const BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
    let size = (width, cells.len() / width);
    let mut dots = vec![0u8; cells.len()];
    for piece in line {
        for (i, &to) in piece.iter().enumerate() {
            let from = piece[i.saturating_sub(1)];
            let (a, b) = (dot(from, size), dot(to, size));
            let steps = a.0.abs_diff(b.0).max(a.1.abs_diff(b.1)).max(1);
            for step in 0..=steps {
                let along =
                    |a: usize, b: usize| (a * (steps - step) + b * step + steps / 2) / steps;
                let (x, y) = (along(a.0, b.0), along(a.1, b.1));
                dots[y / 4 * width + x / 2] |= BITS[y % 4][x % 2];
            }
        }
    }
    for (cell, bits) in cells.iter_mut().zip(dots).filter(|(_, bits)| *bits != 0) {
        *cell = (char::from_u32(0x2800 + u32::from(bits)).unwrap_or(' '), color);
    }
}

fn mark(cells: &mut [Cell], width: usize, marks: &Marks, cell: Cell, shift: isize) {
    let height = cells.len() / width;
    for mark in &marks.shown {
        let (x, y) = dot(mark.at, (width, height));
        cells[(y / 4).saturating_add_signed(shift).min(height - 1) * width + x / 2] = cell;
    }
}

fn paint(line: &[Cell], color: bool) -> String {
    let end = line.iter().rposition(|cell| cell.0 != ' ').map_or(0, |last| last + 1);
    let stretch = |cells: &[Cell]| {
        let text: String = cells.iter().map(|cell| cell.0).collect();
        match cells[0].1 {
            code if color && !code.is_empty() => format!("\x1b[{code}m{text}\x1b[0m"),
            _ => text,
        }
    };
    line[..end].chunk_by(|a, b| a.1 == b.1).map(stretch).collect()
}

fn x_axis(panel: &Panel, margin: usize, width: usize) -> [String; 2] {
    let mut rule = vec!['─'; width];
    let mut labels = String::new();
    let share = |label: &str| (text::columns(label) + 3) as f32 / width as f32;
    for tick in rows::spaced(&panel.x_ticks, share) {
        let (x, size) = (dot((tick.at, 0.0), (width, 1)).0 / 2, text::columns(&tick.text));
        let start = (margin + 2 + x)
            .saturating_sub(size / 2)
            .min((margin + 2 + width).saturating_sub(size));
        let used = text::columns(&labels);
        if used == 0 || start > used {
            rule[x] = '┬';
            labels += &format!("{}{}", " ".repeat(start - used), tick.text);
        }
    }
    [format!("{} └{}", " ".repeat(margin), String::from_iter(rule)), labels]
}
