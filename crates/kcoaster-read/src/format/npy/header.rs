//! The header of a `.npy` file: a Python dictionary with `descr`, `fortran_order` and `shape`.
//!
//! It is parsed here because a read must pass over the fields that it cannot decode.

use super::dtype::{Class, Dtype, character};
use crate::error::{Error, Result};
use crate::foreign::damaged;

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

/// NumPy's own reader stops at 10,000 bytes; a record type with many fields can need more.
const MAX_HEADER: usize = 1 << 20;
/// How deep the brackets of a header may nest. Each level of records takes two.
const MAX_DEPTH: usize = 32;
/// The characters of a record's name that its fields repeat.
const MAX_NAME: usize = 200;

pub(super) struct Header {
    /// The fields of an element; one without a name for a plain array.
    pub fields: Vec<Field>,
    /// The bytes of an element, padding included.
    pub item_size: usize,
    pub fortran_order: bool,
    pub shape: Vec<usize>,
    /// Where the data starts.
    pub offset: usize,
}

#[derive(Clone)]
pub(super) struct Field {
    /// A field of a nested record is `outer.inner`.
    pub name: Option<String>,
    pub dtype: Dtype,
    /// Where the field starts in an element.
    pub offset: usize,
}

/// The Python literals that a header may hold.
enum Literal<'a> {
    Text(String),
    Word(&'a str),
    /// A list, a tuple, or the keys and values of a dictionary in turn.
    Items(Vec<Literal<'a>>),
}

fn literal<'a>(rest: &mut &'a str, depth: usize) -> Option<Literal<'a>> {
    *rest = rest.trim_start();
    let first = rest.chars().next().filter(|_| depth < MAX_DEPTH)?;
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
        return string(rest, first).map(Literal::Text);
    }
    let (word, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric())?);
    *rest = after;
    (!word.is_empty()).then_some(Literal::Word(word))
}

/// Takes a string in `quote`s off the front of `rest`, and undoes Python's escapes.
fn string(rest: &mut &str, quote: char) -> Option<String> {
    let mut chars = rest[1..].chars();
    let mut text = String::new();
    loop {
        let (letter, digits) = match chars.next()? {
            '\\' => match chars.next()? {
                'n' => ('\n', 0),
                'r' => ('\r', 0),
                't' => ('\t', 0),
                // These have 2, 4 and 8 hexadecimal digits.
                letter => (letter, "xuU".find(letter).map_or(0, |at| 2 << at)),
            },
            end if end == quote => break,
            letter => (letter, 0),
        };
        let code = (0..digits).try_fold(0, |n, _| Some(16 * n + chars.next()?.to_digit(16)?))?;
        text.push(if digits > 0 { character(code) } else { letter });
    }
    *rest = chars.as_str();
    Some(text)
}

fn malformed() -> Error {
    damaged(".npy", "its header is malformed")
}

/// The numbers in a tuple that gives a shape.
fn lengths(shape: &Literal) -> Result<Vec<usize>> {
    let Literal::Items(items) = shape else { return Err(malformed()) };
    let length = |item: &Literal| match item {
        // Python 2 wrote `3L`.
        Literal::Word(word) => word.trim_end_matches('L').parse().ok(),
        _ => None,
    };
    items.iter().map(length).collect::<Option<_>>().ok_or_else(malformed)
}

/// The fields that `descr` describes, and their size in all. Their names start with `name`.
fn fields(descr: &Literal, name: Option<&str>) -> Result<(Vec<Field>, usize)> {
    let members = match descr {
        Literal::Text(descr) => {
            let dtype = Dtype::parse(descr)?;
            let size = dtype.size;
            return Ok((vec![Field { name: name.map(str::to_owned), dtype, offset: 0 }], size));
        }
        Literal::Items(members) => members,
        Literal::Word(_) => return Err(malformed()),
    };
    let mut all = Vec::new();
    let mut offset = 0usize;
    for member in members {
        // A member is `(name, descr)` or `(name, descr, shape)`, and a name may be `(title, name)`.
        let Literal::Items(parts) = member else { return Err(malformed()) };
        let [naming, descr, shape @ ..] = &parts[..] else { return Err(malformed()) };
        let own_name = match naming {
            Literal::Items(titled) => titled.last(),
            plain => Some(plain),
        };
        let Some(Literal::Text(own_name)) = own_name else { return Err(malformed()) };
        let outer = name.map(|outer| String::from_iter(outer.chars().take(MAX_NAME)) + ".");
        let path = outer.unwrap_or_default() + own_name;
        let (mut inner, mut size) = fields(descr, Some(&path))?;
        let lengths = shape.first().map(lengths).transpose()?.unwrap_or_default();
        if lengths.iter().any(|&length| length != 1) {
            size = lengths.iter().fold(size, |size, &length| size.saturating_mul(length));
            let class = Class::Opaque(format!("array {lengths:?}"));
            let dtype = Dtype { class, size, big_endian: false };
            inner = vec![Field { name: Some(path), dtype, offset: 0 }];
        }
        let end = offset.checked_add(size).ok_or_else(malformed)?;
        // A member without a name is padding.
        let inner = inner.into_iter().filter(|_| !own_name.is_empty());
        all.extend(inner.map(|field| Field { offset: offset + field.offset, ..field }));
        offset = end;
    }
    Ok((all, offset))
}

pub(super) fn parse(bytes: &[u8]) -> Result<Header> {
    let cut_short = || Error::invalid("truncated .npy file: it ends inside its header");
    let (start, len, utf8) = match bytes[MAGIC.len()..] {
        [1, _, a, b, ..] => (10, usize::from(u16::from_le_bytes([a, b])), false),
        [major @ (2 | 3), _, a, b, c, d, ..] => {
            (12, u32::from_le_bytes([a, b, c, d]) as usize, major == 3)
        }
        [major @ (0 | 4..), minor, ..] => {
            let error = Error::unsupported(format!("has .npy format version {major}.{minor}"));
            return Err(error.hint("versions 1 to 3 are known"));
        }
        _ => return Err(cut_short()),
    };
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
        let mut pairs = entries.chunks_exact(2);
        let pair = pairs.find(|pair| matches!(&pair[0], Literal::Text(key) if key == name));
        pair.map(|pair| &pair[1]).ok_or_else(malformed)
    };

    let (fields, item_size) = fields(entry("descr")?, None)?;
    let Literal::Word(flag @ ("True" | "False")) = *entry("fortran_order")? else {
        return Err(malformed());
    };
    let shape = lengths(entry("shape")?)?;
    Ok(Header { fields, item_size, fortran_order: flag == "True", shape, offset: start + len })
}
