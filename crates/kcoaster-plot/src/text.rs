//! Making the user's text fit to be shown.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// More characters than any place in a picture has room for.
const LONGEST: usize = 500;

/// `text` without the characters that XML forbids or that a terminal would obey.
pub fn clean(text: &str) -> String {
    let replace = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ if kcoaster::is_control_code(c) => '\u{fffd}',
        _ => c,
    };
    text.trim().chars().take(LONGEST).map(replace).collect()
}

/// As [`clean`], without a copy of text that is plain already.
pub fn cleaned(text: String) -> String {
    let is_plain = text.len() <= LONGEST && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    if is_plain && text.trim().len() == text.len() { text } else { clean(&text) }
}

/// The width of `text` in terminal columns.
pub fn columns(text: &str) -> usize {
    text.width()
}

/// `text` cut to at most `limit` columns, with an ellipsis where it was cut.
pub fn cut(text: &str, limit: usize) -> String {
    if columns(text) <= limit {
        return text.to_owned();
    }
    let mut used = 0;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used < limit
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// `text` in lines of at most `limit` columns, broken at spaces where it has any.
pub fn wrap(text: &str, limit: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive(' ') {
        let mut needed = columns(word.trim_end());
        for c in word.chars() {
            let line = lines.last().map_or("", String::as_str);
            if !line.is_empty() && c != ' ' && columns(line) + needed.max(1) > limit {
                lines.push(String::new());
            }
            lines.last_mut().into_iter().for_each(|line| line.push(c));
            needed = 0;
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

/// `text` as the content of an XML or HTML element; the user's text never stands in an attribute.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
