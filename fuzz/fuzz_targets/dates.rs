//! Dates and times, with the groups, filters, grids and sorting around them. The first byte picks
//! the header and the second the options. Each further line starts a row of a CSV table.

#![no_main]

use kcoaster::TimeOrder;
use kcoaster_read::{Clock, DateOrder, Options, Source, read};

const HEADERS: [&str; 8] = [
    "date",
    "date,time",
    "g,date",
    "year,month,day,hour,minute,second",
    "g,year,doy,hhmm",
    "year,week",
    "g,time_s",
    "year,Jan,Feb",
];

fn options(bits: u8, header: &str) -> Options {
    let mut options = Options::default();
    options.limits.max_memory = 64 << 20;
    options.header = Some(true);
    options.sort = bits & 1 != 0;
    options.timed = bits & 2 != 0;
    options.date_order = [None, None, Some(DateOrder::MonthFirst), Some(DateOrder::YearFirst)]
        [usize::from(bits >> 2 & 3)];
    options.clock = (bits & 128 != 0).then_some(Clock::MinutesSeconds);
    if bits & 16 != 0 {
        options.by = vec!["1".into()];
    }
    if bits & 32 != 0 {
        options.conditions = vec!["v=1".into()];
    }
    match header.ends_with("Feb") {
        true => options.across = Some("Jan:Feb".into()),
        false => options.columns = vec!["v".into()],
    }
    options
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[header, bits], rest)) = data.split_first_chunk() else { return };
    let header = HEADERS[usize::from(header) % HEADERS.len()];
    let (mut options, text) = (options(bits, header), String::from_utf8_lossy(rest));
    if bits & 64 != 0 {
        options.from = text.lines().nth(1).map(str::to_owned);
        options.to = text.lines().last().map(str::to_owned);
    }
    let mut table = format!("{header},v\n");
    for (row, line) in text.lines().enumerate() {
        table += &format!("{line},{}\n", row % 3);
    }
    let source = Source::Bytes { name: "input", bytes: table.as_bytes() };
    let input = match read(source, &options) {
        Ok(input) => input,
        Err(error) => return assert!(!error.to_string().contains(char::is_control)),
    };
    assert!(input.notes.iter().all(|note| !note.to_string().contains(char::is_control)));
    let mut indices = std::collections::HashSet::new();
    for series in &input.series {
        for row in 0..series.rows() {
            assert!(indices.insert(series.index(row)), "a row is in one series, once");
            assert_eq!(series.label(row).is_some(), series.has_labels());
        }
        if let Some(timeline) = series.timeline() {
            assert_eq!((timeline.len(), timeline.order()), (series.rows(), TimeOrder::Forward));
            assert!(timeline.step().is_none_or(|step| step >= 0.0));
        }
    }
});
