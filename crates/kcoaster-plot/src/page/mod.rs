//! One HTML file in which a person chooses k by eye.
//!
//! The library answers at a ladder of values of k ([`views`]), and the answers are cut to a size
//! that a browser opens at once ([`data`]). `page.js` only draws them. The page loads nothing, and
//! its policy forbids it to. It has no chart library because any would be many times its size.

mod data;
mod views;

use kcoaster::{Error, Finder, Rows, Timeline, Word};

use crate::text;
use views::View;

/// The series that a [`Page`] searches.
#[derive(Clone, Debug)]
pub struct Subject<'a> {
    /// The values that are not missing.
    pub word: Word<'a>,
    /// The rows that they stand in.
    pub rows: &'a Rows,
    /// The time of each row, if the rows are in the order of time.
    pub times: Option<&'a Timeline>,
    /// As for [`Signal::keep_wild`](kcoaster::Signal::keep_wild).
    pub keep_wild: bool,
}

/// What a [`Page`] marks as peaks and valleys.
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
    /// A sentence under it, such as why the slider starts where it does.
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

/// The answers for a series at many values of k, ready to be written as a page with a slider.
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
    marks: Marks,
    /// In the order of k. One of them has the k at which the slider starts.
    views: Vec<View>,
    start: usize,
    /// Whether a k beyond the last could still have turns.
    cut_short: bool,
    time_unit: Option<&'static str>,
    stretches: Vec<[usize; 3]>,
}

impl Page {
    /// Searches at the finder's k, where the slider starts, at each k in `also`, and at a ladder of
    /// others. The longer the series, the fewer those are.
    ///
    /// A limit of the finder is an error only at its own k. Elsewhere it ends the ladder.
    pub fn search(
        finder: &Finder,
        subject: &Subject,
        marks: Marks,
        also: &[usize],
    ) -> Result<Page, Error> {
        let (views, cut_short) = views::climb(finder, subject, marks, also)?;
        Ok(Page {
            rows: subject.rows.clone(),
            marks,
            views,
            start: finder.k(),
            cut_short,
            time_unit: subject.times.and_then(Timeline::unit).map(|unit| unit.name()),
            stretches: Vec::new(),
        })
    }

    /// Draws the length at every k of a profile, rather than only at those of the slider. Each
    /// stretch is its first k, its last k and its length.
    pub fn profile(mut self, stretches: Vec<[usize; 3]>) -> Page {
        self.stretches = stretches;
        self
    }

    /// A document of under 5 MB that needs no other file. It says where it has been thinned.
    pub fn to_html(&self, wording: &Wording) -> String {
        // Only `<` can end a script element or open a comment in it, and JSON has it only in strings.
        let data = data::json(self, wording).replace('<', "\\u003c");
        let title = text::escape(&text::clean(wording.title));
        let parts = [include_str!("page.css"), &title, &data, include_str!("page.js")];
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
