//! The Arrow schema in a file's metadata. It is a FlatBuffer, of which this needs a few slots; the
//! crate that reads it would bring in most of Arrow.

use std::collections::HashMap;

use serde_json::Value;

/// The slots of a field's table.
const NAME: usize = 0;
const TYPE_TAG: usize = 2;
const TYPE: usize = 3;
const CHILDREN: usize = 5;
const METADATA: usize = 6;
/// The tag of the type of durations.
const DURATION: usize = 18;
/// Tables may be shared, so these bounds keep a small schema from describing a vast one.
const LONGEST_TEXT: usize = 1024;
const MOST_METADATA: usize = 16;

/// Tables and lists are known by their offsets in `bytes`.
pub(super) struct Schema<'a> {
    bytes: &'a [u8],
    /// The list of the fields at the top.
    top: usize,
    /// The fields of each list that has been searched, by their names.
    searched: HashMap<usize, HashMap<&'a str, usize>>,
    /// How many more fields may be listed.
    room: usize,
}

impl<'a> Schema<'a> {
    pub(super) fn new(message: &'a [u8]) -> Option<Self> {
        // A marker and a length come first, or in old files only the length.
        let bytes = message.get(if message.starts_with(&[0xff; 4]) { 8 } else { 4 }..)?;
        let schema = Self { bytes, top: 0, searched: HashMap::new(), room: bytes.len() / 4 };
        let top = schema.child(schema.child(schema.follow(0)?, 2)?, 1)?;
        Some(Self { top, ..schema })
    }

    /// The field that `path` leads to, through any structs.
    pub(super) fn field(&mut self, path: &[String]) -> Option<usize> {
        let mut field = None;
        for name in path {
            let list = field.map_or(Some(self.top), |outer| self.child(outer, CHILDREN))?;
            if !self.searched.contains_key(&list) {
                self.room = self.room.checked_sub(self.number(list, 4)?)?;
                let named = self.items(list).filter_map(|it| Some((self.text(it, NAME)?, it)));
                self.searched.insert(list, named.collect());
            }
            field = Some(*self.searched[&list].get(name.as_str())?);
        }
        field
    }

    /// The seconds that `field` counts, if it holds durations.
    pub(super) fn duration(&self, field: usize) -> Option<f64> {
        (self.number(self.slot(field, TYPE_TAG)?, 1)? == DURATION).then_some(())?;
        let unit =
            self.slot(self.child(field, TYPE)?, 0).map_or(Some(1), |at| self.number(at, 2))?;
        [1.0, 1e-3, 1e-6, 1e-9].get(unit).copied()
    }

    /// The frequency of `field`, if it holds pandas' periods.
    pub(super) fn frequency(&self, field: usize) -> Option<String> {
        let entry = |key: &str| {
            let mut pairs = self.items(self.child(field, METADATA)?).take(MOST_METADATA);
            self.text(pairs.find(|&pair| self.text(pair, 0) == Some(key))?, 1)
        };
        (entry("ARROW:extension:name")? == "pandas.period").then_some(())?;
        let metadata: Value = serde_json::from_str(entry("ARROW:extension:metadata")?).ok()?;
        metadata["freq"].as_str().map(str::to_owned)
    }

    fn number(&self, at: usize, size: usize) -> Option<usize> {
        let bytes = self.bytes.get(at..)?.get(..size)?;
        Some(bytes.iter().rfold(0, |n, &byte| n << 8 | usize::from(byte)))
    }

    fn follow(&self, at: usize) -> Option<usize> {
        at.checked_add(self.number(at, 4)?)
    }

    /// A table points to the list of where its slots are. A slot with its default value is absent.
    fn slot(&self, table: usize, id: usize) -> Option<usize> {
        let list = table.checked_add_signed(-(self.number(table, 4)? as i32 as isize))?;
        let entry = Some(4 + 2 * id).filter(|&entry| Some(entry) < self.number(list, 2))?;
        Some(table + self.number(list + entry, 2).filter(|&offset| offset > 0)?)
    }

    fn child(&self, table: usize, id: usize) -> Option<usize> {
        self.follow(self.slot(table, id)?)
    }

    fn items(&self, list: usize) -> impl Iterator<Item = usize> {
        (1..=self.number(list, 4).unwrap_or(0)).map_while(move |i| self.follow(list + 4 * i))
    }

    fn text(&self, table: usize, id: usize) -> Option<&'a str> {
        let at = self.child(table, id)?;
        let len = self.number(at, 4)?.min(LONGEST_TEXT);
        str::from_utf8(self.bytes.get(at + 4..)?.get(..len)?).ok()
    }
}
