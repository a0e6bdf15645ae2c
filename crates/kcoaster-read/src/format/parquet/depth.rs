//! How deep a footer's schema nests, found before the `parquet` crate recurses through it.
//!
//! The footer is a struct in Thrift's compact protocol. Its field 2 lists the schema's elements in
//! pre-order, and field 5 of an element is its number of children.

use super::pages::varint;

/// The deepest schema that is read. Far deeper ones would overflow the stack.
pub(super) const LIMIT: usize = 200;

/// The fields that are looked for: of the footer, and of an element of its schema.
const SCHEMA_FIELD: i64 = 2;
const CHILDREN_FIELD: i64 = 5;
/// How deep the values that are passed over may nest.
const MAX_SKIPPED_DEPTH: usize = 16;

// Thrift's types. A boolean field has its value in its type.
const STOP: u8 = 0;
const TRUE: u8 = 1;
const FALSE: u8 = 2;
const BYTE: u8 = 3;
const I16: u8 = 4;
const I64: u8 = 6;
const DOUBLE: u8 = 7;
const BINARY: u8 = 8;
const LIST: u8 = 9;
const STRUCT: u8 = 12;

/// Whether the schema is deeper than [`LIMIT`], or `None` if the footer is malformed.
pub(super) fn is_excessive(footer: &[u8]) -> Option<bool> {
    let mut thrift = Thrift(footer);
    let mut id = 0;
    loop {
        match (thrift.field(&mut id)?, id) {
            (STOP, _) => return None,
            (LIST, SCHEMA_FIELD) => break,
            (kind, _) => thrift.skip(kind, 0)?,
        }
    }
    // For each open group, the children still to come.
    let mut open: Vec<i64> = Vec::new();
    for _ in 0..thrift.list()?.1 {
        while open.pop_if(|children| *children <= 0).is_some() {}
        if let Some(children) = open.last_mut() {
            *children -= 1;
        }
        let mut id = 0;
        let mut children = 0;
        while let kind @ 1.. = thrift.field(&mut id)? {
            match id {
                CHILDREN_FIELD => children = thrift.signed()?,
                _ => thrift.skip(kind, 0)?,
            }
        }
        open.push(children);
        if open.len() > LIMIT {
            return Some(true);
        }
    }
    Some(false)
}

struct Thrift<'a>(&'a [u8]);

impl Thrift<'_> {
    fn signed(&mut self) -> Option<i64> {
        varint(&mut self.0).map(|zigzag| (zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))
    }

    /// The type of the next field, or 0 at the end of the struct. Moves `id` on to that field.
    fn field(&mut self, id: &mut i64) -> Option<u8> {
        let header = *self.0.split_off_first()?;
        match (header >> 4, header & 15) {
            (_, STOP) => {}
            (0, _) => *id = self.signed()?,
            (step, _) => *id = id.checked_add(step.into())?,
        }
        Some(header & 15)
    }

    /// The type and the number of a list's items.
    fn list(&mut self) -> Option<(u8, u64)> {
        let header = *self.0.split_off_first()?;
        Some((
            header & 15,
            if header >> 4 == 15 { varint(&mut self.0)? } else { (header >> 4).into() },
        ))
    }

    fn skip(&mut self, kind: u8, depth: usize) -> Option<()> {
        let len = match kind {
            _ if depth > MAX_SKIPPED_DEPTH => return None,
            TRUE | FALSE => 0,
            BYTE => 1,
            I16..=I64 => varint(&mut self.0).map(|_| 0)?,
            DOUBLE => 8,
            BINARY => varint(&mut self.0)?.try_into().ok()?,
            LIST => {
                // In a list a boolean takes a byte.
                let (kind, items) = self.list()?;
                return (0..items).try_for_each(|_| self.skip(kind.max(BYTE), depth + 1));
            }
            STRUCT => {
                while let kind @ 1.. = self.field(&mut 0)? {
                    self.skip(kind, depth + 1)?;
                }
                0
            }
            _ => return None,
        };
        self.0.split_off(..len).map(drop)
    }
}
