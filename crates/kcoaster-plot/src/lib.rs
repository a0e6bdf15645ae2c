//! An answer to a picture: a rollercoaster over its series, as SVG, PNG or text.
//!
//! A [`Plot`] reads its data once and keeps only what a picture can show: the lowest and highest
//! value of each of a thousand columns. Its size does not grow with the series, and no extreme is
//! lost. Titles and labels may be any text; they are escaped, and wrapped or cut to fit. A
//! [`Page`] is an HTML file with the answers at many values of k, and a [`Narrator`] puts cycles
//! into words.
//!
//! ```
//! use kcoaster_plot::Plot;
//!
//! let values = [1.0, 2.0, 9.0, 3.0, 4.0, 2.0, 0.0];
//! let best = kcoaster::Finder::new(3)?.longest(&values)?;
//! let kept = best.indices().iter().copied();
//! let plot = Plot::series(values.len(), |row| values[row], kept, best.turns()).title("Levels");
//! assert!(plot.to_svg().contains(">Levels</text>"));
//! # Ok::<(), kcoaster::Error>(())
//! ```

mod axis;
mod layout;
mod page;
mod panel;
#[cfg(feature = "png")]
mod png;
mod profile;
mod rhythm;
mod rows;
mod scene;
mod svg;
mod terminal;
mod text;
mod words;

use kcoaster::{Profile, Turn};

pub use page::{Marks, Page, Subject, Wording};
use panel::Panel;
pub use rhythm::Rhythm;
pub use words::{Dialect, Narrator, Remark};

/// One chart, or several above each other. The setters apply to the lowest.
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot {
    above: Vec<Panel>,
    last: Panel,
}

impl Plot {
    /// A series in grey, with a rollercoaster over it and its turns marked.
    ///
    /// `value(row)` is the value of each row below `rows`, or NaN where it is missing. Infinities
    /// are drawn beyond all else. `kept` and `turns` hold rows, in increasing order; any that is
    /// missing or past the end is left out.
    pub fn series(
        rows: usize,
        value: impl Fn(usize) -> f64,
        kept: impl IntoIterator<Item = usize>,
        turns: impl IntoIterator<Item = Turn>,
    ) -> Plot {
        Plot { above: Vec::new(), last: Panel::series(rows, value, kept, turns) }
    }

    /// As [`series`](Plot::series), for cycles, whose episodes are shaded. Where there are too many
    /// to see, it adds charts of their rate over time, of a few close up, and of the mean cycle.
    pub fn cycles(
        rows: usize,
        value: impl Fn(usize) -> f64,
        kept: impl IntoIterator<Item = usize>,
        turns: impl IntoIterator<Item = Turn>,
        rhythm: &Rhythm,
    ) -> Plot {
        let last = rhythm::panel(rows, &value, kept, turns.into_iter().collect(), rhythm);
        Plot { above: Vec::new(), last }
    }

    /// The length and the number of runs against k, with the stretch of [`Profile::auto`] shaded.
    /// `title` heads the upper of the two charts.
    pub fn profile(profile: &Profile, title: &str) -> Plot {
        let [lengths, last] = profile::panels(profile, title);
        Plot { above: vec![lengths], last }
    }

    /// Sets the heading.
    pub fn title(mut self, title: &str) -> Plot {
        self.last.title = text::clean(title);
        self
    }

    /// Names the horizontal axis. The default is `index`.
    pub fn x_name(mut self, name: &str) -> Plot {
        self.last.along_rows(|panel| panel.name_x(&text::clean(name)));
        self
    }

    /// Names the vertical axis.
    pub fn y_name(mut self, name: &str) -> Plot {
        self.last.y_name = text::clean(name);
        self
    }

    /// Labels the horizontal axis and the turns with `label(row)`, which is asked about few rows.
    ///
    /// Rows stay evenly spaced. Where labels are dates that start with the year, the ticks fall on
    /// the first rows of years, months, days or hours.
    pub fn labels<S: AsRef<str>>(mut self, label: impl Fn(usize) -> S) -> Plot {
        self.last.along_rows(|panel| panel.label_rows(&|row| text::clean(label(row).as_ref())));
        self
    }

    /// Marks the horizontal axis for a part of a recording that starts at index `first`: with
    /// times if its `rate` is known, in rows a second, and otherwise with indices.
    pub fn recorded(mut self, first: usize, rate: Option<f64>) -> Plot {
        self.last.along_rows(|panel| {
            let first = first + panel.first_row;
            let clock = rate.and_then(|rate| rows::clock_ticks(first, panel.rows, 1.0 / rate));
            let (ticks, name) =
                clock.unwrap_or_else(|| (rows::index_ticks(first, panel.rows), "index"));
            panel.x_ticks = ticks;
            panel.name_x(name);
        });
        self
    }

    /// Labels the vertical axis with `name(value)`, for values that are the codes of letters or of
    /// ordered labels.
    pub fn levels<S: AsRef<str>>(mut self, name: impl Fn(u32) -> Option<S>) -> Plot {
        self.last.y.name_levels(|code| Some(text::clean(name(code)?.as_ref())));
        self
    }

    /// Puts `below` under this plot.
    pub fn stack(mut self, below: Plot) -> Plot {
        self.above.push(self.last);
        self.above.extend(below.above);
        Plot { above: self.above, last: below.last }
    }

    /// A self-contained SVG document, 1000 pixels wide.
    pub fn to_svg(&self) -> String {
        svg::write(&layout::arrange(&self.panels()))
    }

    /// A PNG file, 2000 pixels wide. Text is set in the embedded DejaVu Sans, which draws a box
    /// for the scripts that it lacks, such as Chinese.
    ///
    /// Fails if the stack is too tall to be held as an image.
    #[cfg(feature = "png")]
    pub fn to_png(&self) -> std::io::Result<Vec<u8>> {
        png::write(&layout::arrange(&self.panels()))
    }

    /// A chart of Braille dots in lines of at most `columns` characters (40 at least), without the
    /// title. Without ANSI `color` the series could not be told apart, and is left out.
    pub fn to_terminal(&self, columns: usize, color: bool) -> String {
        terminal::write(&self.panels(), columns, color)
    }

    fn panels(&self) -> Vec<&Panel> {
        let charts = self.above.iter().chain([&self.last]);
        charts.flat_map(|chart| std::iter::once(chart).chain(&chart.details)).collect()
    }
}
