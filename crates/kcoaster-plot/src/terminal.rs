//! A panel as lines of Braille characters, each of which holds two by four dots.

use crate::panel::{Line, Marks, Panel, Point};
use crate::{rows, text};

const HEIGHT: usize = 12;

const GREY: &str = "90";
const CYAN: &str = "36";
const RED: &str = "31";
const GREEN: &str = "32";

/// A character and its ANSI colour.
type Cell = (char, &'static str);

pub fn write(panel: &Panel, columns: usize, color: bool) -> String {
    let columns = columns.clamp(40, 500);
    let mut labels = vec![String::new(); HEIGHT];
    for tick in rows::spaced(&panel.y.ticks, |_| 1.0 / (HEIGHT - 1) as f32) {
        labels[dot((0.0, tick.at), 1).1 / 4] = text::cut(&tick.text, 12);
    }
    let margin = labels.iter().map(|label| text::columns(label)).max().unwrap_or(0);
    let width = columns - margin - 2;
    let mut cells = vec![(' ', ""); width * HEIGHT];
    if color || panel.answer.is_empty() {
        draw(&mut cells, width, &panel.series, GREY);
    }
    draw(&mut cells, width, &panel.answer, CYAN);
    // Marks that touch would hide the line and say nothing.
    if panel.peaks.count <= width / 2 {
        mark(&mut cells, width, &panel.peaks, ('▲', RED), -1);
        mark(&mut cells, width, &panel.valleys, ('▼', GREEN), 1);
    }
    let mut out = String::new();
    for (label, line) in labels.iter().zip(cells.chunks(width)) {
        let pad = " ".repeat(margin - text::columns(label));
        let edge = if label.is_empty() { '│' } else { '┤' };
        out += &format!("{pad}{label} {edge}{}\n", paint(line, color));
    }
    out + &x_axis(panel, margin, width)
}

/// The dot of a point, from the top left.
fn dot((x, y): Point, width: usize) -> (usize, usize) {
    let nearest = |share: f32, dots: usize| (share.clamp(0.0, 1.0) * (dots - 1) as f32).round();
    (nearest(x, width * 2) as usize, nearest(1.0 - y, HEIGHT * 4) as usize)
}

/// Draws a line. A cell has one colour, so the line replaces whatever was in the cells it enters.
fn draw(cells: &mut [Cell], width: usize, line: &Line, color: &'static str) {
    const BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
    let mut dots = vec![0u8; cells.len()];
    for piece in line {
        for (i, &to) in piece.iter().enumerate() {
            let from = piece[i.saturating_sub(1)];
            let (a, b) = (dot(from, width), dot(to, width));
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
    for mark in &marks.shown {
        let (x, y) = dot(mark.at, width);
        cells[(y / 4).saturating_add_signed(shift).min(HEIGHT - 1) * width + x / 2] = cell;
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

fn x_axis(panel: &Panel, margin: usize, width: usize) -> String {
    let mut rule = vec!['─'; width];
    let mut labels = String::new();
    let share = |label: &str| (text::columns(label) + 3) as f32 / width as f32;
    for tick in rows::spaced(&panel.x_ticks, share) {
        let (x, size) = (dot((tick.at, 0.0), width).0 / 2, text::columns(&tick.text));
        let start = (margin + 2 + x).saturating_sub(size / 2).min(margin + 2 + width - size);
        let used = text::columns(&labels);
        if used == 0 || start > used {
            rule[x] = '┬';
            labels += &format!("{}{}", " ".repeat(start - used), tick.text);
        }
    }
    format!("{} └{}\n{labels}\n", " ".repeat(margin), String::from_iter(rule))
}
