//! One answer, packed for the page as soon as it is found. `script/answer.js` reads it.
//!
//! Its tables are columns of small integers in JSON, which deflate well. They leave to the script
//! what a subtraction gives: the rise, fall, duration and amplitude of a cycle.

use kcoaster::table::{CYCLES, Cell};
use kcoaster::{Cycle, Cycles, Episode, Extreme, Rollercoaster, Timeline, TurnKind};
use serde_json::{Value, json};

use super::pack::{pack, steps};
use super::{MOST_VALUES, Subject};
use crate::rhythm::Rhythm;
use crate::words::{Dialect, Narrator, counted};

/// The most marks that a view holds of a series that is too long to be shown whole.
pub const MOST_MARKS: usize = 1 << 19;
/// Tables that take more text than this are packed again without their times and means.
const MOST_TEXT: usize = 3_000_000;
/// In place of a length of time: its rows times the usual step.
const AS_ROWS_SAY: i8 = -1;
/// The significant digits of the other lengths, and of the figures of an episode.
const DIGITS: usize = 9;
/// Those of a rate, which is only drawn.
const PACE_DIGITS: usize = 4;
/// The columns that the script works out from the marks, beside the rows and the times.
const DERIVED: [&str; 7] =
    ["amplitude", "rise", "fall", "duration", "provisional", "episode", "interval"];

#[derive(Clone, Debug)]
pub struct View {
    /// Its place on the slider. `None` for a view of cycles.
    pub k: Option<usize>,
    /// The rows of its peaks and valleys, and then of the values that it passed over.
    pub rows: Vec<usize>,
    pub has_turns: bool,
    /// Whether it holds only the first [`MOST_MARKS`].
    pub is_cut: bool,
    pub json: Value,
    /// The length of that as text.
    pub size: usize,
}

/// A row within a sentence. The script puts its label there.
pub fn place(row: usize) -> String {
    format!("\0{row}\0")
}

struct Mark {
    row: usize,
    kind: TurnKind,
    provisional: bool,
}

impl View {
    pub fn of_cycles(
        subject: &Subject,
        found: &Cycles,
        strict: bool,
        dialect: Dialect,
        is_automatic: bool,
    ) -> View {
        let unit = subject.times.and_then(Timeline::unit);
        let (narrator, rhythm) = (Narrator::new(found, unit, dialect), Rhythm::of(found, unit));
        let why_none = narrator.why_none().map(|why| format!("no cycles: {why}"));
        let cautions = narrator.cautions(place).into_iter();
        let cautions = cautions.filter(|it| it.is_worth_showing(!is_automatic)).map(|it| it.text);
        let remarks: Vec<String> = why_none.into_iter().chain(cautions).collect();
        let head = json!({
            "kind": "cycles",
            "k": found.k(),
            "automatic": is_automatic,
            "headline": if is_automatic { narrator.finding() } else { narrator.headline(strict) },
            "remarks": remarks,
            "score": found.evidence().map(|evidence| format!("{:.2}", evidence.score)),
            "period": found.period(),
            "span": found.period().map(|rows| narrator.span(rows, found.period_time())),
            "inverted": found.is_inverted(),
            "paceName": rhythm.pace_name,
        });
        let mark =
            |it: &Extreme| Mark { row: it.index, kind: it.kind, provisional: it.provisional };
        let marks = found.extremes().map(mark).collect();
        let tables = |marks: &[Mark], times: Option<&Timeline>, has_room| {
            cycle_tables(found, &rhythm, marks, times, has_room)
        };
        View::new(subject, head, marks, found.rollercoaster(), found.wild(), tables)
    }

    /// `wild` are the rows that are drawn off the scale.
    pub fn of_turns(
        subject: &Subject,
        k: usize,
        longest: &Rollercoaster,
        strict: bool,
        wild: &[usize],
    ) -> View {
        let row_of = |position| subject.rows.row_of(position);
        let turns = longest.turns();
        let marks: Vec<Mark> = turns
            .map(|it| Mark { row: row_of(it.start), kind: it.kind, provisional: false })
            .collect();
        let peaks = marks.iter().filter(|mark| mark.kind == TurnKind::Peak).count();
        let headline = format!(
            "{} of {} kept, with {} and {} (k = {k}{})",
            longest.len(),
            counted(subject.word.len(), "value"),
            counted(peaks, "peak"),
            counted(marks.len() - peaks, "valley"),
            if strict { ", strict" } else { "" }
        );
        let tables = |marks: &[Mark], times: Option<&Timeline>, _| {
            let since = times.map(|times| {
                let step = times.step();
                let pairs = marks.windows(2).map(|pair| (pair[0].row, pair[1].row));
                Value::from_iter(pairs.map(|(a, b)| length(times.elapsed(a, b), b - a, step)))
            });
            json!({ "sinceTurn": since })
        };
        let head = json!({ "kind": "turns", "k": k, "headline": headline, "remarks": [] });
        View { k: Some(k), ..View::new(subject, head, marks, longest, wild, tables) }
    }

    fn new(
        subject: &Subject,
        mut json: Value,
        mut marks: Vec<Mark>,
        line: &Rollercoaster,
        wild: &[usize],
        tables: impl Fn(&[Mark], Option<&Timeline>, bool) -> Value,
    ) -> View {
        let is_whole = subject.word.len() <= MOST_VALUES;
        let is_cut = !is_whole && marks.len() > MOST_MARKS;
        json["peaks"] = marks.iter().filter(|mark| mark.kind == TurnKind::Peak).count().into();
        json["length"] = line.len().into();
        json["hasWild"] = (!wild.is_empty()).into();
        if is_cut {
            marks.truncate(MOST_MARKS);
            json["until"] = marks[MOST_MARKS - 1].row.into();
        }
        let wild = if is_whole { wild } else { &wild[..wild.len().min(MOST_MARKS)] };
        let packed = |has_room: bool| {
            let times = subject.times.filter(|_| has_room);
            let code =
                |it: &Mark| u8::from(it.kind == TurnKind::Peak) + 2 * u8::from(it.provisional);
            let mut tables = tables(&marks, times, has_room);
            tables["marks"] = steps(marks.iter().map(|mark| mark.row)).into();
            tables["kinds"] = marks.iter().map(code).collect();
            tables["wild"] = steps(wild.iter().copied()).into();
            tables["timed"] = times.is_some().into();
            pack(tables.to_string().as_bytes())
        };
        let mut text = packed(true);
        if text.len() > MOST_TEXT {
            text = packed(false);
        }
        json["tables"] = text.into();
        json["kept"] = is_whole.then(|| pack(&bit_set(line.indices(), subject.word.len()))).into();
        View {
            k: None,
            rows: marks.iter().map(|mark| mark.row).chain(wild.iter().copied()).collect(),
            has_turns: !marks.is_empty(),
            is_cut,
            size: json.to_string().len(),
            json,
        }
    }
}

/// The events, the cycles and the episodes that lie within `marks`, and the mean cycle.
fn cycle_tables(
    found: &Cycles,
    rhythm: &Rhythm,
    marks: &[Mark],
    times: Option<&Timeline>,
    has_room: bool,
) -> Value {
    let last = marks.last().map_or(0, |mark| mark.row);
    let cycles = &found.cycles()[..found.cycles().partition_point(|cycle| cycle.end <= last)];
    let episodes = &found.episodes()[..found.episodes().partition_point(|it| it.start <= last)];
    let events = if found.is_inverted() { found.valleys() } else { found.peaks() };
    let events = &events[..events.partition_point(|event| event.index <= last)];
    let first_mark = |cycle: &Cycle| {
        let first = marks.partition_point(|mark| mark.row < cycle.start);
        debug_assert_eq!([marks[first + 1].row, marks[first + 2].row], [cycle.peak, cycle.end]);
        first
    };
    let column = |cell: &dyn Fn(&Cycle) -> Value| Value::from_iter(cycles.iter().map(cell));
    let in_time = times.map(Timeline::step).map(|step| {
        let interval = |it: &Extreme| length(it.interval_time, it.interval.unwrap_or(0), step);
        json!({
            "rise": column(&|it| length(it.rise_time, it.rise, step)),
            "fall": column(&|it| length(it.fall_time, it.fall, step)),
            "duration": column(&|it| length(it.duration_time, it.duration, step)),
            "interval": Value::from_iter(events.iter().map(interval)),
        })
    });
    let pace = |cycle: &Cycle| {
        let beat = rhythm.beats.partition_point(|beat| beat.0 < cycle.peak);
        rounded(rhythm.beats[beat].1, PACE_DIGITS).into()
    };
    let cells = CYCLES.iter().filter(|it| !DERIVED.contains(&it.name)).filter_map(|it| {
        let cells = match &it.cell {
            Cell::Count(of) => column(&|it| of(it).into()),
            Cell::SomeCount(of) => column(&|it| of(it).into()),
            // JSON has no infinity.
            Cell::Number(of) if has_room => column(&|it| match of(it) {
                Some(number) if number.is_infinite() => number.to_string().into(),
                number => number.map(figure).into(),
            }),
            Cell::Share(of) => column(&|it| of(it).map(|it| (100.0 * it).round() / 100.0).into()),
            Cell::Truth(of) => column(&|it| of(it).into()),
            Cell::Flags(of) => column(&|it| of(it).iter().map(|flag| flag.name()).collect()),
            _ => return None,
        };
        Some((it.name, cells))
    });
    let episode = |it: &Episode| {
        let period = if times.is_some() { it.period_time } else { it.period };
        json!([it.start, it.end, it.peaks, period.map(figure), it.amplitude.map(figure)])
    };
    let mut tables = json!({
        "first": steps(cycles.iter().map(first_mark)),
        "episode": steps(events.iter().map(|event| event.episode)),
        "mean": found.mean_cycle().map(|it| json!([it.mean, it.deviation, it.cycles])),
    });
    // These are moved in, where `json!` would copy them.
    tables["hasInterval"] = events.iter().map(|it| u8::from(it.interval.is_some())).collect();
    tables["cells"] = cells.collect();
    tables["pace"] = column(&pace);
    tables["inTime"] = in_time.into();
    tables["episodes"] = episodes.iter().map(episode).collect();
    tables
}

/// A length of time that spans so many rows.
fn length(time: Option<f64>, rows: usize, step: Option<f64>) -> Value {
    let is_even = |time: f64, step: f64| (rows as f64 * step - time).abs() <= 1e-9 * time;
    match (time, step) {
        (Some(time), Some(step)) if is_even(time, step) => AS_ROWS_SAY.into(),
        _ => time.map(figure).into(),
    }
}

fn figure(number: f64) -> f64 {
    rounded(number, DIGITS)
}

fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.0$e}", digits - 1).parse().unwrap_or(number)
}

fn bit_set(members: &[usize], len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len.div_ceil(8)];
    for member in members {
        bytes[member / 8] |= 1 << (member % 8);
    }
    bytes
}
