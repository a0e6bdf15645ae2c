//! The user's text, made harmless in each output format.

use std::borrow::Cow;

use kcoaster::is_control_code;

/// `text` for a terminal, with control codes spelled out as `\n` or `\u{1b}`.
pub fn plain(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control_code) {
        return text.into();
    }
    let spell =
        |c: char| if is_control_code(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(spell).collect()
}

/// `text` as [`plain`] has it, cut to `limit` characters.
pub fn brief(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", plain(&text[..end])),
        None => plain(text).into(),
    }
}

/// `text` as a CSV cell. What a spreadsheet would run as a formula gets an apostrophe before it.
pub fn csv(text: &str) -> Cow<'_, str> {
    let mut cell = plain(text);
    let formula = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if formula && !cell.trim().parse().is_ok_and(f64::is_finite) {
        cell = format!("'{cell}").into();
    }
    if cell.bytes().any(|byte| matches!(byte, b',' | b';' | b'"')) {
        cell = format!("\"{}\"", cell.replace('"', "\"\"")).into();
    }
    cell
}

/// `text` for the inside of a quoted DOT label, where Graphviz also expands HTML entities.
pub fn dot(text: &str) -> String {
    plain(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_defused_and_numbers_are_not() {
        assert_eq!(csv("=1+1"), "'=1+1");
        assert_eq!(csv(" @SUM(A1,\"x\")"), "\"' @SUM(A1,\"\"x\"\")\"");
        assert_eq!(csv("\t=1"), "\\t=1");
        assert_eq!(csv("-2+3"), "'-2+3");
        assert_eq!(csv("-2.5"), "-2.5");
    }

    #[test]
    fn a_dot_label_cannot_be_closed() {
        assert_eq!(dot("\\\"]&lt;"), "\\\\\\\"]&amp;lt;");
    }
}
