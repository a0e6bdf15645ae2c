//! A scene as PNG, with text drawn from the outlines of an embedded font.

use std::io;

use tiny_skia::{
    FillRule, IntSize, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform,
};
use ttf_parser::{Face, OutlineBuilder};

use crate::panel::Point;
use crate::scene::{Anchor, Color, Scene, Shape, Text};

/// Image pixels to a pixel of the scene, for sharp text on dense screens.
const SCALE: f32 = 2.0;

pub fn write(scene: &Scene) -> io::Result<Vec<u8>> {
    let font = Face::parse(dejavu::sans::regular(), 0).map_err(io::Error::other)?;
    let mut image = white((scene.width * SCALE) as u32, (scene.height * SCALE) as u32)
        .ok_or_else(|| io::Error::other("the picture is too large for a PNG"))?;
    let scale = Transform::from_scale(SCALE, SCALE);
    for shape in &scene.shapes {
        match shape {
            Shape::Stroke { line, color, width } => {
                let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
                let stroke = Stroke { width: *width, line_cap, line_join, ..Stroke::default() };
                for path in line.iter().filter_map(|piece| trace(piece).finish()) {
                    image.stroke_path(&path, &paint(*color), &stroke, scale, None);
                }
            }
            Shape::Fill { polygons, color } => {
                for polygon in polygons {
                    fill(&mut image, trace(polygon), *color, scale);
                }
            }
            Shape::Text(text) => {
                let (outline, place) = typeset(&font, text);
                fill(&mut image, outline, text.color, scale.pre_concat(place));
            }
        }
    }
    image.encode_png().map_err(io::Error::other)
}

fn white(width: u32, height: u32) -> Option<Pixmap> {
    let bytes = (width as usize).checked_mul(height as usize)?.checked_mul(4)?;
    let mut data = Vec::new();
    data.try_reserve_exact(bytes).ok()?;
    data.resize(bytes, 0xff);
    Pixmap::from_vec(data, IntSize::from_wh(width, height)?)
}

fn paint(color: Color) -> Paint<'static> {
    let [_, red, green, blue] = color.to_be_bytes();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 0xff);
    paint
}

fn fill(image: &mut Pixmap, outline: PathBuilder, color: Color, transform: Transform) {
    if let Some(path) = outline.finish() {
        image.fill_path(&path, &paint(color), FillRule::Winding, transform, None);
    }
}

fn trace(points: &[Point]) -> PathBuilder {
    let mut path = PathBuilder::new();
    if let [(x, y), rest @ ..] = points {
        path.move_to(*x, *y);
        for &(x, y) in if rest.is_empty() { points } else { rest } {
            path.line_to(x, y);
        }
    }
    path
}

/// The outline of a text in font units, and the transform that puts it in its place.
fn typeset(font: &Face, text: &Text) -> (PathBuilder, Transform) {
    let mut pen = Pen { path: PathBuilder::new(), x: 0.0 };
    for character in text.text.chars() {
        let glyph = font.glyph_index(character).unwrap_or_default();
        font.outline_glyph(glyph, &mut pen);
        pen.x += f32::from(font.glyph_hor_advance(glyph).unwrap_or(0));
    }
    let shift = match text.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => pen.x / 2.0,
        Anchor::End => pen.x,
    };
    // DejaVu Sans runs wider than the fonts that an SVG viewer picks, so it is set smaller.
    let unit = text.size * 0.94 / f32::from(font.units_per_em());
    let place = Transform::from_translate(text.at.0, text.at.1)
        .pre_rotate(if text.upright { -90.0 } else { 0.0 })
        .pre_scale(unit, -unit)
        .pre_translate(-shift, 0.0);
    (pen.path, place)
}

/// Collects glyphs, each shifted to the right by `x`.
struct Pen {
    path: PathBuilder,
    x: f32,
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.x + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.x + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.x + x1, y1, self.x + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.x + x1, y1, self.x + x2, y2, self.x + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
