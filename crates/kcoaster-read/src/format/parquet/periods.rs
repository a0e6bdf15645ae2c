//! pandas' periods, which Parquet stores as plain integers that only pandas' metadata explains.

use std::collections::HashMap;

use parquet::file::metadata::FileMetaData;
use serde_json::Value;

use crate::format::columnar::Tick;

/// What each column of periods counts, by its name.
pub(super) fn by_column(metadata: &FileMetaData) -> HashMap<String, Tick> {
    let entry =
        metadata.key_value_metadata().into_iter().flatten().find(|pair| pair.key == "pandas");
    let json = entry.and_then(|pair| pair.value.as_deref()).filter(|json| json.contains("period["));
    let pandas: Value = json.and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default();
    let columns = pandas["columns"].as_array().into_iter().flatten();
    columns.filter_map(period).collect()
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
