//! What pandas and Arrow declare in a file's metadata: periods, durations and the index. Parquet
//! itself stores the first two as plain integers.

use std::collections::HashMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use parquet::basic::Type;
use parquet::file::metadata::FileMetaData;
use parquet::schema::types::ColumnDescPtr;
use serde_json::Value;

use super::arrow::Schema;
use crate::format::columnar::Tick;

/// Columns are known by their names.
pub(super) struct Declared {
    pub periods: HashMap<String, Tick>,
    /// The seconds that each column of durations counts.
    pub durations: HashMap<String, f64>,
    pub index: Vec<String>,
    /// Plain row numbers are left out.
    pub range: Option<RangeIndex>,
}

/// An index that is no column.
pub(super) struct RangeIndex {
    pub name: Option<String>,
    pub start: i64,
    pub step: i64,
    pub len: u64,
}

impl Declared {
    pub(super) fn of(metadata: &FileMetaData) -> Self {
        let entries = || metadata.key_value_metadata().into_iter().flatten();
        let entry = |key: &str| entries().find(|pair| pair.key == key)?.value.as_deref();
        let pandas: Value =
            entry("pandas").and_then(|it| serde_json::from_str(it).ok()).unwrap_or_default();
        let list = |key: &str| pandas[key].as_array().into_iter().flatten();
        let mut declared = Self {
            periods: list("columns").filter_map(period).collect(),
            durations: HashMap::new(),
            index: list("index_columns").filter_map(text).collect(),
            range: list("index_columns").find_map(range),
        };
        if let Some(schema) = entry("ARROW:schema").and_then(|it| BASE64_STANDARD.decode(it).ok()) {
            declared.add_arrow(&schema, metadata.schema_descr().columns());
        }
        declared
    }

    /// Adds the durations and periods that an Arrow schema has among the `columns`.
    fn add_arrow(&mut self, message: &[u8], columns: &[ColumnDescPtr]) {
        let Some(mut schema) = Schema::new(message) else { return };
        for column in columns.iter().filter(|column| column.physical_type() == Type::INT64) {
            let Some(field) = schema.field(column.path().parts()) else { continue };
            let name = column.path().string();
            self.durations.extend(schema.duration(field).map(|unit| (name.clone(), unit)));
            let tick = schema.frequency(field).and_then(|it| tick(&it));
            self.periods.extend(tick.map(|tick| (name, tick)));
        }
    }
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn range(index: &Value) -> Option<RangeIndex> {
    let (name, start, stop) =
        (text(&index["name"]), index["start"].as_i64()?, index["stop"].as_i64()?);
    let step = index["step"].as_i64().filter(|&step| step != 0)?;
    let len = start.abs_diff(stop).div_ceil(step.unsigned_abs());
    ((&name, start, step) != (&None, 0, 1)).then_some(RangeIndex { name, start, step, len })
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
