//! The characters that must not reach a screen when an answer quotes the user's text.

/// Whether a terminal or a browser would obey `c` rather than show it: a control code, or a mark
/// that reorders what follows it on the line.
pub fn is_control_code(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
