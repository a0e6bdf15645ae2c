//! Lines of text, which may end in LF, CRLF or CR.

use memchr::memchr2;

/// The end of the line that includes `at`, and the start of the next.
#[inline]
pub(crate) fn line_end(text: &str, at: usize) -> (usize, usize) {
    let bytes = text.as_bytes();
    let end = memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |i| at + i);
    (end, after_line_end(bytes, end))
}

/// Where the line starts that follows the line end at `end`.
#[inline(always)]
pub(crate) fn after_line_end(bytes: &[u8], end: usize) -> usize {
    end + match bytes[end..] {
        [] => 0,
        [b'\r', b'\n', ..] => 2,
        // What Python's csv module writes on Windows when the file is opened as text.
        [b'\r', b'\r', b'\n', ..] => 3,
        _ => 1,
    }
}

/// The number, from 1, of the line that includes `at`.
pub(crate) fn line_number(text: &str, at: usize) -> usize {
    1 + line_breaks(text.as_bytes(), at)
}

/// How many lines end before `end`. The bytes after it show whether a CR ends a line by itself.
pub(crate) fn line_breaks(bytes: &[u8], end: usize) -> usize {
    let is_lone = |&i: &usize| after_line_end(bytes, i) == i + 1;
    let feeds = memchr::memchr_iter(b'\n', &bytes[..end]).count();
    feeds + memchr::memchr_iter(b'\r', &bytes[..end]).filter(is_lone).count()
}
