//! Placing panels on a page: frames, ticks, lines, marks and the legend.

use crate::panel::{Band, Line, Marks, Panel, Place, Point};
use crate::scene::{Anchor, Color, Scene, Shape, Text};
use crate::{rows, text};

const WIDTH: f32 = 1000.0;
const EDGE: f32 = 24.0;
const SMALL: f32 = 12.0;
const MEDIUM: f32 = 13.0;
const LARGE: f32 = 16.0;
/// The most columns of a label on the vertical axis.
const Y_LABEL: usize = 22;

// The three strong colours stay apart under the common kinds of colour blindness.
const ANSWER: Color = 0x1f66b3;
const PEAK: Color = 0xd55e00;
const VALLEY: Color = 0x009e73;
const SERIES: Color = 0xb9bec5;
const INK: Color = 0x1f2328;
const FAINT: Color = 0x59636e;
const GRID: Color = 0xe9ebee;
const BAND: Color = 0xfdf0d9;
const SPREAD: Color = 0xcfe0f3;

/// A generous estimate, since the viewer of an SVG chooses the font.
fn width_of(text: &str, size: f32) -> f32 {
    text::columns(text) as f32 * size * 0.62
}

fn fit(text: &str, size: f32, room: f32) -> String {
    text::cut(text, (room / width_of("0", size)) as usize)
}

pub fn arrange(panels: &[&Panel]) -> Scene {
    let name = if panels.iter().all(|panel| panel.y_name.is_empty()) { 0.0 } else { 22.0 };
    let left = EDGE + name + panels.iter().map(|panel| margin(panel)).fold(0.0, f32::max);
    let (right, middle) = (WIDTH - EDGE, WIDTH * Place::LEFT_SHARE);
    let mut page = Page { shapes: Vec::new(), left, right, top: 10.0, height: 0.0 };
    let mut last_top = page.top;
    for panel in panels {
        (page.left, page.right, page.height) = match panel.place {
            Place::Full => (left, right, if panels.len() == 1 { 330.0 } else { 190.0 }),
            Place::Overview => (left, right, 170.0),
            Place::Strip => (left, right, 120.0),
            Place::Left => (left, middle, 170.0),
            Place::Right => (middle + 1.5 * EDGE + margin(panel), right, 170.0),
        };
        if panel.place == Place::Right {
            page.top = last_top;
        }
        last_top = page.top;
        page.panel(panel);
    }
    let title = panels.first().map(|panel| panel.title.clone()).unwrap_or_default();
    Scene { width: WIDTH, height: page.top + 4.0, title, shapes: page.shapes }
}

/// The width of the labels on the vertical axis.
fn margin(panel: &Panel) -> f32 {
    let widths = panel.y.ticks.iter().map(|tick| width_of(&text::cut(&tick.text, Y_LABEL), SMALL));
    widths.fold(0.0, f32::max)
}

/// The shapes so far, and the frame of the panel being drawn.
struct Page {
    shapes: Vec<Shape>,
    left: f32,
    right: f32,
    top: f32,
    height: f32,
}

impl Page {
    fn panel(&mut self, panel: &Panel) {
        self.heading(panel);
        for Band { from, to, caption } in &panel.bands {
            let corners = vec![(*from, 0.0), (*to, 0.0), (*to, 1.0), (*from, 1.0)];
            self.shapes.push(Shape::Fill { polygons: self.scaled(&[corners]), color: BAND });
            let x = self.point((from.midpoint(*to), 0.0)).0;
            self.centred(caption, (x, self.top + 13.0), PEAK);
        }
        if !panel.spread.is_empty() {
            let polygons = self.scaled(std::slice::from_ref(&panel.spread));
            self.shapes.push(Shape::Fill { polygons, color: SPREAD });
        }
        self.axes(panel);
        let (width, size) = match panel.peaks.count {
            _ if panel.place == Place::Overview => (0.7, 2.6),
            _ if panel.place == Place::Left => (1.1, 4.0),
            ..=24 => (1.8, 6.0),
            25..=120 => (1.3, 4.0),
            _ => (0.9, 2.6),
        };
        self.data(panel, &panel.series, SERIES, 1.0);
        self.data(panel, &panel.answer, ANSWER, width);
        self.dots(&panel.dots, ANSWER);
        self.dots(&panel.flagged, PEAK);
        self.marks(&panel.peaks, PEAK, -size);
        self.marks(&panel.valleys, VALLEY, size);
        self.top += self.height + if panel.x_name.is_empty() { 32.0 } else { 48.0 };
    }

    /// The title and the legend. A title that does not fit beside the legend goes above it, in as
    /// many lines as it needs.
    fn heading(&mut self, panel: &Panel) {
        let is_detail = matches!(panel.place, Place::Strip | Place::Left | Place::Right);
        let size = if is_detail { MEDIUM } else { LARGE };
        let has_legend = panel.rows > 0 && panel.place != Place::Left;
        let drawn = self.shapes.len();
        let legend = if has_legend { self.legend(panel) } else { 0.0 };
        let columns = |room: f32| (room / width_of("0", size * 0.9)) as usize;
        let write = |page: &mut Page, line: &str| {
            let text = label(line, (page.left, page.top + 20.0), Anchor::Start);
            page.write(Text { size, color: INK, ..text });
        };
        if text::columns(&panel.title) <= columns(self.right - self.left - legend) {
            write(self, &panel.title);
        } else {
            self.shapes.truncate(drawn);
            for line in text::wrap(&panel.title, columns(self.right - self.left)) {
                write(self, &line);
                self.top += size + 6.0;
            }
            if has_legend {
                self.legend(panel);
            } else {
                self.top -= size + 6.0;
            }
        }
        if has_legend || !panel.title.is_empty() {
            self.top += 32.0;
        }
    }

    /// The pixel of a point of the panel. The data keeps clear of the two sides.
    fn point(&self, (x, y): Point) -> Point {
        let width = self.right - self.left - 16.0;
        (self.left + 8.0 + x * width, self.top + (1.0 - y) * self.height)
    }

    fn scaled(&self, line: &[Vec<Point>]) -> Line {
        line.iter().map(|piece| piece.iter().map(|&point| self.point(point)).collect()).collect()
    }

    fn stroke(&mut self, line: Line, color: Color, width: f32) {
        self.shapes.push(Shape::Stroke { line, color, width });
    }

    fn write(&mut self, text: Text) {
        if !text.text.is_empty() {
            self.shapes.push(Shape::Text(text));
        }
    }

    /// Writes `text` around `x`, or as near as the page allows, and returns where it ends.
    fn centred(&mut self, text: &str, (x, y): Point, color: Color) -> f32 {
        let half = width_of(text, SMALL) / 2.0;
        let x = x.max(half + 2.0).min(WIDTH - half - 2.0);
        self.write(Text { color, ..label(text, (x, y), Anchor::Middle) });
        x + half
    }

    fn axes(&mut self, panel: &Panel) {
        let (left, right, height) = (self.left, self.right, self.height);
        let bottom = self.top + height;
        let mut grid = Line::new();
        for tick in rows::spaced(&panel.y.ticks, |_| SMALL / height) {
            let y = self.point((0.0, tick.at)).1;
            grid.push(vec![(left, y), (right, y)]);
            self.write(label(&text::cut(&tick.text, Y_LABEL), (left - 7.0, y + 4.0), Anchor::End));
        }
        self.stroke(grid, GRID, 1.0);
        let mut axis = vec![vec![(left, bottom), (right, bottom)]];
        let share = |text: &str| (width_of(text, SMALL) + 16.0) / (right - left);
        for tick in rows::spaced(&panel.x_ticks, share) {
            let x = self.point((tick.at, 0.0)).0;
            axis.push(vec![(x, bottom), (x, bottom + 4.0)]);
            self.centred(&tick.text, (x, bottom + 19.0), FAINT);
        }
        self.stroke(axis, FAINT, 1.0);
        let x_name = fit(&panel.x_name, SMALL, right - left);
        self.centred(&x_name, (left.midpoint(right), bottom + 38.0), FAINT);
        let middle = (EDGE - 2.0, self.top + height / 2.0);
        let y_name = label(&fit(&panel.y_name, SMALL, height), middle, Anchor::Middle);
        self.write(Text { upright: true, ..y_name });
    }

    fn data(&mut self, panel: &Panel, line: &Line, color: Color, width: f32) {
        let line = self.scaled(line);
        let dots = panel.has_dots().then(|| line.concat().iter().map(|&dot| vec![dot]).collect());
        self.stroke(line, color, width);
        self.stroke(dots.unwrap_or_default(), color, if panel.rows <= 50 { 6.5 } else { 4.0 });
    }

    fn dots(&mut self, dots: &[Point], color: Color) {
        self.stroke(dots.iter().map(|&dot| vec![self.point(dot)]).collect(), color, 3.5);
    }

    /// Triangles beside the turns, with their labels where these fit. `size` is negative to stand
    /// above and point up.
    fn marks(&mut self, marks: &Marks, color: Color, size: f32) {
        let mut polygons = Line::new();
        let mut taken = f32::NEG_INFINITY;
        for mark in &marks.shown {
            let (x, y) = self.point(mark.at);
            polygons.push(triangle((x, y + size * 1.5), size));
            if x - width_of(&mark.text, SMALL) / 2.0 > taken + 6.0 && !mark.text.is_empty() {
                let baseline = y + size * 3.7 + 4.5;
                if (self.top + 4.0..self.top + self.height - 2.0).contains(&baseline) {
                    taken = self.centred(&mark.text, (x, baseline), INK);
                }
            }
        }
        self.shapes.push(Shape::Fill { polygons, color });
    }

    /// Draws the key at the top right, from right to left, and returns its width.
    fn legend(&mut self, panel: &Panel) -> f32 {
        let (mut x, y) = (WIDTH - EDGE + 14.0, self.top + 16.0);
        let mut entry = |page: &mut Page, text: &str| {
            x -= width_of(text, SMALL) * 0.9 + 34.0;
            page.write(label(text, (x + 20.0, y + 4.0), Anchor::Start));
            x
        };
        let turns = [(&panel.valleys, "valley", VALLEY, 5.0), (&panel.peaks, "peak", PEAK, -5.0)];
        for (Marks { count, .. }, name, color, size) in turns {
            if *count > 0 {
                let x =
                    entry(self, &format!("{count} {name}{}", if *count > 1 { "s" } else { "" }));
                self.shapes
                    .push(Shape::Fill { polygons: vec![triangle((x + 10.0, y), size)], color });
            }
        }
        for (line, name, color) in
            [(&panel.answer, panel.answer_name, ANSWER), (&panel.series, "all", SERIES)]
        {
            if !line.is_empty() {
                let x = entry(self, name);
                self.stroke(vec![vec![(x, y), (x + 14.0, y)]], color, 2.0);
            }
        }
        if !panel.flagged.is_empty() {
            let x = entry(self, "flagged");
            self.stroke(vec![vec![(x + 10.0, y)]], PEAK, 5.0);
        }
        WIDTH - x
    }
}

fn label(text: &str, at: Point, anchor: Anchor) -> Text {
    Text { text: text.into(), at, anchor, size: SMALL, color: FAINT, upright: false }
}

fn triangle((x, y): Point, size: f32) -> Vec<Point> {
    vec![(x - size, y - size * 0.8), (x + size, y - size * 0.8), (x, y + size * 0.9)]
}
