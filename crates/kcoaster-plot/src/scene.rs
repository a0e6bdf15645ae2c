//! What SVG and PNG both draw: shapes in pixels, with y downwards.

use crate::panel::{Line, Point};

/// Red, green and blue as `0xRRGGBB`.
pub type Color = u32;

pub struct Scene {
    pub width: f32,
    pub height: f32,
    /// What a screen reader says.
    pub title: String,
    pub shapes: Vec<Shape>,
}

pub enum Shape {
    /// A line with round ends and joins.
    Stroke {
        line: Line,
        color: Color,
        width: f32,
    },
    /// Filled polygons.
    Fill {
        polygons: Line,
        color: Color,
    },
    Text(Text),
}

pub struct Text {
    pub text: String,
    /// A point on the baseline.
    pub at: Point,
    pub anchor: Anchor,
    pub size: f32,
    pub color: Color,
    /// Whether it reads from the bottom to the top.
    pub upright: bool,
}

/// The part of a text that stands at its point.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}
