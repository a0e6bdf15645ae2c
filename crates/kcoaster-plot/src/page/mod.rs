//! One HTML file in which a person checks an answer.
//!
//! It has the turns of the exact rollercoaster at several values of k ([`stops`]) and, on a page of
//! cycles, each rhythm that the heuristic names. Each of these is packed as a [`view`], and
//! they share a bounded room with the series ([`data`]). The files of `script/` draw them, and thin
//! only what falls on one pixel. The page loads nothing, and its policy forbids it to. It has no
//! chart library because any would be many times its size.

mod data;
mod numbers;
mod pack;
mod stops;
mod texts;
mod values;
mod view;

use kcoaster::{
    Cycles, Error, Finder, NoCycles, Period, Rows, Signal, TimeFlaw, TimeOrder, Timeline, Word,
};

use crate::text;
use crate::words::{Dialect, Narrator, counted};
use stops::{Wanted, within_limits};
use view::{View, place};

/// The most values of which a page holds every one.
const MOST_VALUES: usize = 1 << 21;

/// One script, in which each file may use the names of the others.
const SCRIPT: &str = concat!(
    "\"use strict\";\n",
    include_str!("script/text.js"),
    include_str!("script/data.js"),
    include_str!("script/answer.js"),
    include_str!("script/axes.js"),
    include_str!("script/chart.js"),
    include_str!("script/panels.js"),
    include_str!("script/tables.js"),
    include_str!("script/words.js"),
    include_str!("script/pointer.js"),
    include_str!("script/page.js"),
);

/// The series that a [`Page`] searches.
#[derive(Clone, Debug)]
pub struct Subject<'a> {
    /// The values that are not missing.
    pub word: Word<'a>,
    /// The rows that they stand in.
    pub rows: &'a Rows,
    /// The time of each row. The page says so if they are out of order, and makes no use of them.
    pub times: Option<&'a Timeline>,
    /// As for [`Signal::keep_wild`](kcoaster::Signal::keep_wild).
    pub keep_wild: bool,
}

/// What a [`Page`] marks as peaks and valleys when it opens. Its slider always shows turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marks {
    /// The extremes of [`Finder::cycles_at`].
    Extremes,
    /// The turns of [`Finder::longest`].
    Turns,
}

/// The words of a [`Page`]. They may be any text, and are shown as text.
pub struct Wording<'a> {
    /// The heading.
    pub title: &'a str,
    /// A sentence about the view at which the page opens, such as why it has that k.
    pub remark: &'a str,
    /// What stands before k and after it in the command that gives the answer on view.
    pub command: [&'a str; 2],
    /// The height at which the value at a position is drawn.
    pub height: &'a dyn Fn(usize) -> f64,
    /// That value as it is printed.
    pub value: &'a dyn Fn(usize) -> String,
    /// The label of a row, if rows have labels.
    pub label: Option<&'a dyn Fn(usize) -> String>,
    /// The index that results print for a row.
    pub index: &'a dyn Fn(usize) -> usize,
}

/// The rhythms of a series and its turns at many values of k, ready to be written as a page.
///
/// ```
/// use kcoaster::{Finder, Rows};
/// use kcoaster_plot::{Marks, Page, Subject, Wording};
///
/// let values: Vec<f64> = (0..200).map(|row| f64::sin(f64::from(row) / 5.0)).collect();
/// let rows = Rows::complete(values.len());
/// let subject = Subject { word: (&values).into(), rows: &rows, times: None, keep_wild: false };
/// let html = Page::search(&Finder::new(8)?, &subject, Marks::Turns, &[])?.to_html(&Wording {
///     title: "A wave",
///     remark: "",
///     command: ["kcoaster longest wave.csv -k ", ""],
///     height: &|position| values[position],
///     value: &|position| values[position].to_string(),
///     label: None,
///     index: &|row| row,
/// });
/// assert!(html.contains("<title>A wave</title>"));
/// # Ok::<(), kcoaster::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Page {
    rows: Rows,
    dialect: Dialect,
    /// The page opens at the first. The later one of the others stands, the less it is wanted.
    views: Vec<View>,
    /// Each k that was too costly.
    left_out: Vec<usize>,
    /// For each scale that the automatic answer names, its period in words and as an option.
    scales: Vec<[String; 2]>,
    /// Sentences that hold for every view of cycles, and for every view of turns.
    cycle_remarks: Vec<String>,
    turn_remarks: Vec<String>,
    /// The first row after each hole in the times.
    holes: Vec<usize>,
    time_unit: Option<&'static str>,
    time_step: Option<f64>,
    stretches: Vec<[usize; 3]>,
    part: Option<[String; 4]>,
    hints: [String; 2],
    turn_commands: Option<([String; 2], [String; 4])>,
    zoom: Option<[usize; 2]>,
}

impl Subject<'_> {
    fn in_order(&self) -> Self {
        let times = self.times.filter(|times| times.order() == TimeOrder::Forward);
        Subject { times, ..self.clone() }
    }

    fn signal(&self) -> Signal<'_> {
        Signal::new(&self.word).rows(self.rows).times(self.times).keep_wild(self.keep_wild)
    }
}

impl Page {
    /// Searches at the finder's k, where the slider starts, at each k in `also`, and at others.
    /// The longer the series, the fewer those are.
    ///
    /// A limit of the finder is an error only at its own k. Elsewhere that k is left out.
    pub fn search(
        finder: &Finder,
        subject: &Subject,
        marks: Marks,
        also: &[usize],
    ) -> Result<Page, Error> {
        let mut page = Page::new(subject, Dialect::Command);
        let subject = &subject.in_order();
        match marks {
            Marks::Turns => page.add_turns(finder, subject, also)?,
            Marks::Extremes => {
                page.add_cycles(finder, subject, &subject.signal(), Some(finder.k()), also)?;
            }
        }
        Ok(page)
    }

    /// Finds the cycles of `signal` at `k`, or else as [`Finder::cycles`] does, and returns them with
    /// a page that opens on them. `signal` is the subject with its options, such as a period.
    pub fn of_cycles(
        finder: &Finder,
        subject: &Subject,
        signal: &Signal,
        k: Option<usize>,
        dialect: Dialect,
    ) -> Result<(Page, Cycles), Error> {
        let mut page = Page::new(subject, dialect);
        let found = page.add_cycles(finder, &subject.in_order(), signal, k, &[])?;
        Ok((page, found))
    }

    fn new(subject: &Subject, dialect: Dialect) -> Page {
        let times = subject.in_order().times;
        let holes = times.map(Timeline::holes).unwrap_or_default();
        let remarks = |marks| {
            let of =
                |times| Timeline::check(times).into_iter().map(move |it| remark(it, times, marks));
            subject.times.into_iter().flat_map(of).collect()
        };
        Page {
            rows: subject.rows.clone(),
            dialect,
            views: Vec::new(),
            left_out: Vec::new(),
            scales: Vec::new(),
            cycle_remarks: remarks(Marks::Extremes),
            turn_remarks: remarks(Marks::Turns),
            holes: holes.iter().map(|hole| hole.after).collect(),
            time_unit: times.and_then(Timeline::unit).map(|unit| unit.name()),
            time_step: times.and_then(Timeline::step),
            stretches: Vec::new(),
            part: None,
            hints: Default::default(),
            turn_commands: None,
            zoom: None,
        }
    }

    /// Returns the answer at which the page opens.
    fn add_cycles(
        &mut self,
        finder: &Finder,
        subject: &Subject,
        signal: &Signal,
        k: Option<usize>,
        also: &[usize],
    ) -> Result<Cycles, Error> {
        let given = k.map(|k| finder.cycles_at(signal.clone(), k)).transpose()?;
        let (automatic, proposed) = match given {
            Some(_) => within_limits(finder.cycles_and_ks(signal.clone()))?,
            None => Some(finder.cycles_and_ks(signal.clone())?),
        }
        .unzip();
        let (strict, dialect) = (finder.is_strict(), self.dialect);
        self.views
            .extend(given.iter().map(|it| View::of_cycles(subject, it, strict, dialect, false)));
        if let Some(found) = &automatic {
            self.views.push(View::of_cycles(subject, found, strict, dialect, true));
            self.add_scales(finder, subject, signal, found)?;
        }
        let wanted = Wanted {
            len: subject.word.len(),
            start: k.or(automatic.as_ref().and_then(Cycles::k)).unwrap_or(3),
            has_start: false,
            named: also,
            proposed: &proposed.unwrap_or_default(),
        };
        let searched = automatic.as_ref().or(given.as_ref()).expect("one of them was searched for");
        self.add_stops(finder, subject, &wanted, searched)?;
        Ok(given.or(automatic).expect("one of them was searched for"))
    }

    /// Adds the answer for the period of each scale that `found` names, spelled as it names it.
    fn add_scales(
        &mut self,
        finder: &Finder,
        subject: &Subject,
        signal: &Signal,
        found: &Cycles,
    ) -> Result<(), Error> {
        let narrator = Narrator::new(found, subject.times.and_then(Timeline::unit), self.dialect);
        let best = found.best_scale().filter(|best| !found.other_scales().contains(best));
        for scale in found.other_scales().iter().copied().chain(best) {
            let Ok(period) = narrator.period_text(scale).parse::<Period>() else { continue };
            let option = narrator.period_option(scale);
            self.scales.push([narrator.span(scale.period, scale.period_time), option.clone()]);
            // What the series has in place of what was asked for is shown by its period alone.
            let is_alone = found.reason() == Some(NoCycles::NoneFits) && Some(scale) == best;
            let signal = signal.clone().period(period);
            let signal = if is_alone { signal.min_amplitude(None) } else { signal };
            let Some(answer) = within_limits(finder.cycles(signal))? else { continue };
            let mut view =
                View::of_cycles(subject, &answer, finder.is_strict(), self.dialect, true);
            (view.json["option"], view.json["alone"]) = (option.into(), is_alone.into());
            self.views.push(view);
        }
        Ok(())
    }

    fn add_turns(
        &mut self,
        finder: &Finder,
        subject: &Subject,
        also: &[usize],
    ) -> Result<(), Error> {
        let longest = finder.longest(&subject.word)?;
        let (found, proposed) =
            within_limits(finder.cycles_and_ks(subject.signal()))?.unwrap_or_default();
        let strict = finder.is_strict();
        self.views.push(View::of_turns(subject, finder.k(), &longest, strict, found.wild()));
        let wanted = Wanted {
            len: subject.word.len(),
            start: finder.k(),
            has_start: true,
            named: also,
            proposed: &proposed,
        };
        self.add_stops(finder, subject, &wanted, &found)
    }

    /// Adds the views of the slider, with what the cycles that were `found` say of their turns.
    fn add_stops(
        &mut self,
        finder: &Finder,
        subject: &Subject,
        wanted: &Wanted,
        found: &Cycles,
    ) -> Result<(), Error> {
        if found.reason() == Some(NoCycles::LikeNoise) {
            self.turn_remarks
                .push("the series shows no cycles, so its turns may be those of noise".into());
        }
        if let Some(&first) = found.wild().first() {
            self.turn_remarks.push(format!(
                "the series has {}, the first at {}; such values were searched like any other",
                counted(found.wild().len(), "isolated wild value"),
                place(first)
            ));
        }
        let stops = wanted.search(finder, |finder, k| {
            let longest = finder.clone().with_k(k)?.longest(&subject.word)?;
            Ok(View::of_turns(subject, k, &longest, finder.is_strict(), found.wild()))
        })?;
        self.views.extend(stops.views);
        self.left_out = stops.left_out;
        Ok(())
    }

    /// Gives the signal's period and least amplitude as options, such as `--period 2s`, or as empty
    /// text. The commands of cycles must then lack them, so that a scale can have its own.
    pub fn hints(mut self, period: String, min_amplitude: String) -> Page {
        self.hints = [period, min_amplitude];
        self
    }

    /// Gives a page of cycles the commands for the turns on its slider, in the pieces of
    /// [`Wording::command`] and of [`part`](Page::part).
    pub fn turn_commands(mut self, whole: [String; 2], part: [String; 4]) -> Page {
        self.turn_commands = Some((whole, part));
        self
    }

    /// Gives the command for the page of a part, which is offered where this page lacks detail.
    ///
    /// The start of the part, its end and k go between the four `pieces`. They are spelled as
    /// `--from` and `--to` take them, or as the bounds of a slice in Python.
    pub fn part(mut self, dialect: Dialect, pieces: [String; 4]) -> Page {
        (self.dialect, self.part) = (dialect, Some(pieces));
        self
    }

    /// Opens the page at the rows from a first to a last. However long the series is, the page holds
    /// every value near their middle, and the answers are those for the whole.
    pub fn zoom(mut self, rows: Option<[usize; 2]>) -> Page {
        self.zoom = rows.map(|rows| rows.map(|row| row.min(self.rows.len().saturating_sub(1))));
        self
    }

    /// Draws the length at every k of a profile, rather than only at those of the slider. Each
    /// stretch is its first k, its last k and its length.
    pub fn profile(mut self, stretches: Vec<[usize; 3]>) -> Page {
        self.stretches = stretches;
        self
    }

    /// A document of under 10 MB that needs no other file. It holds every row of up to two million
    /// values, and says what it lacks.
    pub fn to_html(&self, wording: &Wording) -> String {
        // Only `<` can end a script element or open a comment in it, and JSON has it only in strings.
        let data = data::json(self, wording).replace('<', "\\u003c");
        let title = text::escape(&text::clean(wording.title));
        let parts = [include_str!("page.css"), &title, &data, SCRIPT];
        let mut html = String::new();
        for (piece, part) in
            include_str!("page.html").split("{{}}").zip(parts.into_iter().chain([""]))
        {
            html += piece;
            html += part;
        }
        html
    }
}

/// What the page says of the times.
fn remark(flaw: TimeFlaw, times: &Timeline, marks: Marks) -> String {
    let effect = match (flaw, marks) {
        (TimeFlaw::Backward | TimeFlaw::Unordered { .. }, _) => {
            "; the rows were searched as they stand"
        }
        (TimeFlaw::Holes { .. }, Marks::Turns) => {
            "; the rows on both sides were searched as neighbours"
        }
        _ => "",
    };
    flaw.describe(times, &place, &place) + effect
}
