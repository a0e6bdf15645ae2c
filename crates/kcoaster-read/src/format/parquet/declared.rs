//! What pandas and Arrow declare in a file's metadata: periods, durations and the index. Parquet
//! itself stores the first two as plain integers.

use std::collections::HashMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use parquet::file::metadata::FileMetaData;
use serde_json::Value;

use crate::format::columnar::Tick;

/// Columns are known by their names.
pub(super) struct Declared {
    pub periods: HashMap<String, Tick>,
    /// The seconds that each column of durations counts.
    pub durations: HashMap<String, f64>,
    pub index: Vec<String>,
    /// An index that is no column: its name, its start and its step. Plain row numbers are left out.
    pub range: Option<(Option<String>, i64, i64)>,
}

impl Declared {
    pub(super) fn of(metadata: &FileMetaData) -> Self {
        let entries = || metadata.key_value_metadata().into_iter().flatten();
        let entry = |key: &str| entries().find(|pair| pair.key == key)?.value.as_deref();
        let pandas: Value =
            entry("pandas").and_then(|it| serde_json::from_str(it).ok()).unwrap_or_default();
        let list = |key: &str| pandas[key].as_array().into_iter().flatten();
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let range =
            |it: &Value| Some((text(&it["name"]), it["start"].as_i64()?, it["step"].as_i64()?));
        let schema = entry("ARROW:schema").and_then(|it| BASE64_STANDARD.decode(it).ok());
        Self {
            periods: list("columns").filter_map(period).collect(),
            durations: schema.and_then(|schema| durations(&schema)).unwrap_or_default(),
            index: list("index_columns").filter_map(text).collect(),
            range: list("index_columns").find_map(range).filter(|range| *range != (None, 0, 1)),
        }
    }
}

/// The top-level durations in an Arrow schema. That is a FlatBuffer, of which this needs five
/// fields; the crate that reads it would bring in most of Arrow.
fn durations(message: &[u8]) -> Option<HashMap<String, f64>> {
    const DURATION: usize = 18;
    const LONGEST_NAME: usize = 1024;
    // A marker and a length come first, or in old files only the length.
    let bytes = message.get(if message.starts_with(&[0xff; 4]) { 8 } else { 4 }..)?;
    let number = |at: usize, size: usize| {
        Some(bytes.get(at..)?.get(..size)?.iter().rfold(0, |n, &byte| n << 8 | usize::from(byte)))
    };
    let follow = |at: usize| at.checked_add(number(at, 4)?);
    // A table points to the list of where its fields are. A field with its default value is absent.
    let field = |table: usize, id: usize| {
        let list = table.checked_add_signed(-(number(table, 4)? as i32 as isize))?;
        let entry = Some(4 + 2 * id).filter(|&entry| Some(entry) < number(list, 2))?;
        Some(table + number(list + entry, 2).filter(|&offset| offset > 0)?)
    };
    let duration = |column: usize| {
        (number(field(column, 2)?, 1)? == DURATION).then_some(())?;
        let unit = field(follow(field(column, 3)?)?, 0).map_or(Some(1), |at| number(at, 2))?;
        let name = follow(field(column, 0)?)?;
        let len = number(name, 4)?.min(LONGEST_NAME);
        let name = str::from_utf8(bytes.get(name + 4..)?.get(..len)?).ok()?;
        Some((name.to_owned(), *[1.0, 1e-3, 1e-6, 1e-9].get(unit)?))
    };
    let schema = follow(field(follow(0)?, 2)?)?;
    let columns = follow(field(schema, 1)?)?;
    let columns = (1..=number(columns, 4)?).map_while(|i| follow(columns + 4 * i));
    Some(columns.filter_map(duration).collect())
}

fn period(column: &Value) -> Option<(String, Tick)> {
    let frequency = column["numpy_type"].as_str()?.strip_prefix("period[")?.strip_suffix(']')?;
    Some((column["field_name"].as_str()?.to_owned(), tick(frequency)?))
}

/// The tick of a frequency such as `M`, `Q-DEC` or `15min`, in the spelling of any version.
fn tick(frequency: &str) -> Option<Tick> {
    const WEEK_ENDS: [&str; 7] = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];
    /// The first day of week 0, counted from 1970-01-01, when weeks end on Sunday.
    const FIRST_MONDAY: i128 = -10;
    // A period of several units still counts single ones.
    let frequency = frequency.trim_start_matches(|c: char| c.is_ascii_digit());
    let (unit, anchor) = frequency.split_once('-').unwrap_or((frequency, "SUN"));
    let unit = match unit {
        "Q" => return Some(Tick::Quarters),
        "B" => return Some(Tick::Weekdays),
        "W" => {
            let end = WEEK_ENDS.iter().position(|&day| day == anchor)?;
            return Some(Tick::Weeks(FIRST_MONDAY + end as i128));
        }
        "A" => "Y",
        "H" => "h",
        "T" | "min" => "m",
        "S" => "s",
        "L" => "ms",
        "U" => "us",
        "N" => "ns",
        same => same,
    };
    Tick::of_unit(unit, 1)
}
