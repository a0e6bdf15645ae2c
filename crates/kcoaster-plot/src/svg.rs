//! A scene as SVG.

use crate::panel::Line;
use crate::scene::{Anchor, Scene, Shape, Text};
use crate::text::escape;

pub fn write(scene: &Scene) -> String {
    let Scene { width, height, title, shapes } = scene;
    let shapes: String = shapes.iter().map(element).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" \
         font-family=\"Helvetica, Arial, 'DejaVu Sans', sans-serif\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
         <title>{}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
         {shapes}</svg>\n",
        escape(title)
    )
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Stroke { line, .. } | Shape::Fill { polygons: line, .. } if line.is_empty() => {
            String::new()
        }
        Shape::Stroke { line, color, width } => format!(
            "<path fill=\"none\" stroke=\"#{color:06x}\" stroke-width=\"{width}\" d=\"{}\"/>\n",
            path(line)
        ),
        Shape::Fill { polygons, color } => {
            format!("<path fill=\"#{color:06x}\" d=\"{}\"/>\n", path(polygons))
        }
        Shape::Text(Text { text, at: (x, y), anchor, size, color, upright }) => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let place = match upright {
                true => format!("transform=\"translate({x:.1} {y:.1}) rotate(-90)\""),
                false => format!("x=\"{x:.1}\" y=\"{y:.1}\""),
            };
            format!(
                "<text {place} text-anchor=\"{anchor}\" font-size=\"{size}\" \
                 fill=\"#{color:06x}\">{}</text>\n",
                escape(text)
            )
        }
    }
}

fn path(line: &Line) -> String {
    let mut data = String::new();
    for piece in line {
        for (i, (x, y)) in piece.iter().enumerate() {
            data += &format!("{}{x:.1},{y:.1}", if i == 0 { 'M' } else { ' ' });
        }
        if piece.len() == 1 {
            data += "h0";
        }
    }
    data
}
