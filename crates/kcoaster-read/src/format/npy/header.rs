//! The header of a `.npy` file: a Python dictionary with `descr`, `fortran_order` and `shape`.

use super::dtype::Dtype;
use crate::error::{Error, Result};
use crate::foreign::damaged;

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

/// NumPy's own reader stops at 10,000 bytes; a record type with many fields can need more.
const MAX_HEADER: usize = 1 << 20;

pub(super) struct Header {
    /// The name and type of each field of an element; one without a name for a plain array.
    pub fields: Vec<(Option<String>, Dtype)>,
    pub fortran_order: bool,
    pub shape: Vec<usize>,
    /// Where the data starts.
    pub offset: usize,
}

/// The Python literals that a header may hold.
enum Literal<'a> {
    Text(&'a str),
    Word(&'a str),
    /// A list, a tuple, or the keys and values of a dictionary in turn.
    Items(Vec<Literal<'a>>),
}

fn literal<'a>(rest: &mut &'a str, depth: usize) -> Option<Literal<'a>> {
    *rest = rest.trim_start();
    let first = rest.chars().next().filter(|_| depth < 8)?;
    if let Some(bracket) = "([{".find(first) {
        *rest = &rest[1..];
        let mut items = Vec::new();
        loop {
            *rest = rest.trim_start_matches([' ', ',', ':', '\n']);
            if let Some(after) = rest.strip_prefix(&")]}"[bracket..=bracket]) {
                *rest = after;
                return Some(Literal::Items(items));
            }
            items.push(literal(rest, depth + 1)?);
        }
    }
    if first == '\'' || first == '"' {
        let (text, after) = rest[1..].split_once(first)?;
        *rest = after;
        return Some(Literal::Text(text));
    }
    let (word, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric())?);
    *rest = after;
    (!word.is_empty()).then_some(Literal::Word(word))
}

pub(super) fn parse(bytes: &[u8]) -> Result<Header> {
    let cut_short = || Error::invalid("truncated .npy file: it ends inside its header");
    let (start, len, utf8) = match bytes[MAGIC.len()..] {
        [1, _, a, b, ..] => (10, usize::from(u16::from_le_bytes([a, b])), false),
        [major @ (2 | 3), _, a, b, c, d, ..] => {
            (12, u32::from_le_bytes([a, b, c, d]) as usize, major == 3)
        }
        [major @ (0 | 4..), minor, ..] => {
            return Err(Error::unsupported(format!(
                "has .npy format version {major}.{minor}; versions 1 to 3 are known"
            )));
        }
        _ => return Err(cut_short()),
    };
    let malformed = || damaged(".npy", "its header is malformed");
    if len > MAX_HEADER {
        return Err(malformed());
    }
    let raw = bytes.get(start..start + len).ok_or_else(cut_short)?;
    let text =
        if utf8 { String::from_utf8_lossy(raw) } else { encoding_rs::mem::decode_latin1(raw) };
    let Some(Literal::Items(entries)) = literal(&mut &*text, 0) else {
        return Err(malformed());
    };
    let entry = |name: &str| {
        let pair = entries
            .chunks_exact(2)
            .find(|pair| matches!(pair[0], Literal::Text(key) if key == name));
        pair.map(|pair| &pair[1]).ok_or_else(malformed)
    };

    let field = |item: &Literal| match item {
        Literal::Items(parts) => match parts[..] {
            [Literal::Text(name), Literal::Text(descr)] => {
                Ok((Some(name.to_owned()), Dtype::parse(descr)?))
            }
            _ => Err(Error::unsupported(
                "has nested or array-valued fields; save one field as its own array",
            )),
        },
        _ => Err(malformed()),
    };
    let fields = match entry("descr")? {
        Literal::Text(descr) => vec![(None, Dtype::parse(descr)?)],
        Literal::Items(items) => items.iter().map(field).collect::<Result<_>>()?,
        Literal::Word(_) => return Err(malformed()),
    };
    let (Literal::Word(order @ ("True" | "False")), Literal::Items(lengths)) =
        (entry("fortran_order")?, entry("shape")?)
    else {
        return Err(malformed());
    };
    let length = |item: &Literal| match item {
        // Python 2 wrote `3L`.
        Literal::Word(word) => word.trim_end_matches('L').parse().ok(),
        _ => None,
    };
    let shape = lengths.iter().map(length).collect::<Option<_>>().ok_or_else(malformed)?;
    Ok(Header { fields, fortran_order: *order == "True", shape, offset: start + len })
}
