//! What a sample of the cells shows about each column.

use crate::cell::moment::{self, SECONDS_PER_DAY, Written, clock};
use crate::cell::number::{self, Evidence};
use crate::cell::shape::{Counts, Shape};
use crate::cell::words::{UNKNOWN, is_one_of, time_unit};
use crate::job::Job;
use crate::options::Decimal;

/// How many rows are looked at to learn the layout of a table.
pub(crate) const SAMPLE_ROWS: usize = 1000;

/// What the first rows show about one column.
#[derive(Clone, Default)]
pub(crate) struct Survey {
    pub name: Option<String>,
    /// The shape that the format declares, which overrules the sample.
    pub declared: Option<Shape>,
    /// Whether the format declares this to be the index of the rows.
    pub declared_index: bool,
    /// Whether the format declares that these times are in UTC.
    pub declared_utc: bool,
    /// The seconds in the unit of time that the format, a row of units or the cells give.
    pub unit: Option<f64>,
    /// Whether these are the keys of a JSON object or a range of pandas, which label its values.
    pub is_key: bool,
    /// Whether any cell is not empty.
    pub used: bool,
    pub counts: Counts,
    /// How many cells are a number with a unit.
    amounts: u32,
    /// How many are missing by a word that is as good a label as any, such as `unknown`.
    unknowns: u32,
    /// Whether a cell surely has a decimal point, and a decimal comma.
    marks: [bool; 2],
    /// The latest cell that was present, and how many differed from the one before them.
    latest: Option<String>,
    changes: u32,
    pub(super) numbers: Numbers,
    pub(super) times: TimeCells,
}

/// How the numbers of a column run.
#[derive(Clone, Copy, Default)]
pub(super) struct Numbers {
    /// The least and the greatest.
    pub range: Option<(f64, f64)>,
    fractional: bool,
    /// Whether one has over three decimals; and whether one, as days, falls between whole seconds.
    pub is_fine: bool,
    pub is_off_second: bool,
    /// Whether one would have 60 minutes or more as a clock such as `1305`.
    pub beyond_clock: bool,
    /// Whether one is no date such as `240501`.
    pub beyond_short_date: bool,
    pub trend: Trend,
    /// The greatest whole number that divides them all.
    pub grain: u64,
    /// The latest step, and how many were as long as the one before.
    step: f64,
    even_steps: u32,
    /// The falls that end at the least number so far.
    restarts: u32,
}

/// Which way the numbers or the dates of a column go.
#[derive(Clone, Copy, Default)]
pub(super) struct Trend {
    latest: Option<f64>,
    pub rises: u32,
    pub falls: u32,
    /// The size of the shortest step that is not 0; or 0 if there is none.
    pub shortest: f64,
}

impl Trend {
    /// Gives the step to `x`, or 0 for the first.
    fn add(&mut self, x: f64) -> f64 {
        let step = x - self.latest.replace(x).unwrap_or(x);
        self.rises += u32::from(step > 0.0);
        self.falls += u32::from(step < 0.0);
        if step != 0.0 && (self.shortest == 0.0 || step.abs() < self.shortest) {
            self.shortest = step.abs();
        }
        step
    }

    /// Whether at most one step in five goes against the others.
    pub(super) fn is_one_way(self) -> bool {
        4 * self.rises.min(self.falls) <= self.rises.max(self.falls)
    }
}

/// How many cells of a column read as times.
#[derive(Clone, Copy, Default)]
pub(super) struct TimeCells {
    /// Dates, with a clock or without.
    pub dates: u32,
    /// Clocks without a date.
    pub clocks: u32,
    /// Cells such as `13.05.09` or `13 - 14`, which are clocks only under the name of one.
    pub loose_clocks: u32,
    /// Names of months or quarters.
    pub periods: u32,
    /// Whether a date has a clock that is not at midnight.
    pub within_day: bool,
    /// Whether a clock is finer than microseconds.
    pub has_nanos: bool,
    /// Whether a clock has an offset from UTC, or a zone that stands for one.
    pub has_zone: bool,
    pub trend: Trend,
}

impl Survey {
    pub(crate) fn new(name: Option<String>, declared: Option<Shape>) -> Self {
        Self { name, declared, ..Self::default() }
    }

    pub(crate) fn declaring(self, declared_index: bool, unit: Option<f64>) -> Self {
        Self { declared_index, unit, ..self }
    }

    pub(crate) fn add(&mut self, text: &str, job: &Job) {
        let (mut shape, evidence) = job.lexicon.shape_and_evidence(text);
        let mut digits = text;
        // `0.5 s` is as good a time as `0.5`, if all the cells have that unit.
        let may_have_unit = !shape.is_data() || text.ends_with(" s") || text.ends_with(" d");
        if let Some((number, unit)) = may_have_unit.then(|| number::amount(text)).flatten() {
            let is_alike = |unit: &f64| self.present() == 0 || self.unit == Some(*unit);
            self.unit = time_unit(unit).filter(is_alike);
            self.amounts += 1;
            if self.unit.is_some() {
                (shape, digits) = (Shape::Number, number);
            }
        } else if self.amounts > 0 && shape != Shape::Missing {
            self.unit = None;
        }
        self.counts.add(shape);
        self.used |= !text.is_empty();
        if let Evidence::Sure(mark) = evidence {
            self.marks[mark as usize] = true;
        }
        if let Some(spelled) = number::spelled(digits, None) {
            self.numbers.add(spelled.number.to_f64());
        }
        if shape == Shape::Missing {
            self.unknowns += u32::from(is_one_of(text, UNKNOWN));
            return;
        }
        if self.latest.as_deref() != Some(text) {
            self.changes += u32::from(self.latest.is_some());
            text.clone_into(self.latest.get_or_insert_default());
        }
        // A column that starts with this many other cells is not searched for times any further.
        const PATIENCE: u32 = 8;
        let TimeCells { dates, clocks, loose_clocks, periods, .. } = self.times;
        if self.present() <= 2 * (dates + clocks + loose_clocks + periods) + PATIENCE {
            self.times.add(text, shape);
        }
    }

    /// How many cells of the sample are not missing.
    pub(super) fn present(&self) -> u32 {
        self.counts.present()
    }

    /// Whether every cell is a word.
    pub(super) fn has_names(&self) -> bool {
        self.shape() == Shape::Text && self.counts.of(Shape::Missing) == self.unknowns
    }

    /// Whether `cells` are more than half of those present.
    pub(super) fn is_most(&self, cells: u32) -> bool {
        2 * cells > self.present()
    }

    /// Whether most cells are a number with a unit.
    pub(crate) fn has_units(&self) -> bool {
        self.is_most(self.amounts)
    }

    pub(crate) fn shape(&self) -> Shape {
        self.declared.unwrap_or_else(|| self.counts.usual())
    }

    pub(crate) fn is_named(&self, names: &[&str]) -> bool {
        self.name.as_deref().is_some_and(|name| is_one_of(name, names))
    }

    pub(super) fn is_unnamed(&self) -> bool {
        self.name.as_deref().is_none_or(str::is_empty)
    }

    /// What results call this column, which is number `column` from 0.
    pub(super) fn title(&self, column: usize) -> String {
        let name = self.name.as_deref().map(str::trim).filter(|name| !name.is_empty());
        name.map_or_else(|| (column + 1).to_string(), str::to_owned)
    }

    pub(super) fn has_numbers(&self, from: f64, to: f64) -> bool {
        self.shape() == Shape::Number
            && self.numbers.range.is_some_and(|(low, high)| from <= low && high <= to)
    }

    pub(crate) fn has_integers(&self, from: f64, to: f64) -> bool {
        self.has_numbers(from, to) && !self.numbers.fractional
    }

    /// Whether the sample has several cells, all the same.
    pub(super) fn is_constant(&self) -> bool {
        self.changes == 0 && self.present() > 1
    }

    /// Whether cells often repeat the one before, as a year does beside its months.
    pub(super) fn dwells(&self) -> bool {
        4 * self.changes < 3 * self.present().saturating_sub(1)
    }

    /// Whether the numbers run one way, or run up again and again from their start.
    pub(super) fn is_axis(&self) -> bool {
        let Trend { rises, falls, .. } = self.numbers.trend;
        // One fall shows nothing.
        let descends = rises == 0 && falls > 1;
        self.shape() == Shape::Number && (falls == 0 || descends || self.restarts())
    }

    /// Whether the numbers run up again and again from their start, as in stacked series.
    pub(super) fn restarts(&self) -> bool {
        let Numbers { trend: Trend { rises, falls, .. }, restarts, .. } = self.numbers;
        let is_number = self.shape() == Shape::Number;
        is_number && falls > 0 && restarts == falls && rises >= 3 * falls && !self.dwells()
    }

    /// Whether the numbers have two digits, and rise but for one step from 99 to 0.
    pub(super) fn passes_century(&self) -> bool {
        self.numbers.range == Some((0.0, 99.0)) && self.numbers.trend.falls == 1
    }

    /// Whether most steps between the numbers are as long as the one before.
    pub(super) fn is_regular(&self) -> bool {
        self.is_most(self.numbers.even_steps)
    }

    /// Whether this labels the rows and is not their values.
    pub(crate) fn is_index(&self) -> bool {
        self.declared_index || self.is_row_number()
    }

    /// Whether the format says that these cells label the rows.
    pub(super) fn labels_rows(&self) -> bool {
        self.declared_index || self.is_key
    }

    /// Whether these are the numbers that pandas or R gives to rows.
    pub(super) fn is_row_number(&self) -> bool {
        let is_named = self.is_named(&["", "#", "Unnamed: 0", "__index_level_0__"]);
        (is_named || self.declared_index && self.is_named(&["index"]))
            && self.has_integers(0.0, f64::MAX)
    }
}

impl Numbers {
    fn add(&mut self, x: f64) {
        const JITTER: f64 = 0.1;
        let step = self.trend.add(x);
        self.restarts += u32::from(step < 0.0 && self.range.is_some_and(|(low, _)| x == low));
        self.even_steps += u32::from((step - self.step).abs() < JITTER * step.abs());
        self.step = step;
        let mut other = x.abs() as u64;
        while self.grain != 1 && other != 0 {
            (self.grain, other) = (other, self.grain % other);
        }
        let (low, high) = self.range.unwrap_or((x, x));
        self.range = Some((low.min(x), high.max(x)));

        self.fractional |= x.fract() != 0.0;
        let miss = |parts: f64| (x * parts - (x * parts).round()).abs();
        self.is_fine = self.is_fine || miss(1000.0) > 0.001;
        self.is_off_second = self.is_off_second || miss(SECONDS_PER_DAY as f64) > 0.05;
        self.beyond_short_date = self.beyond_short_date || moment::short_date(x as u64).is_none();
        self.beyond_clock |= x as u64 % 100 >= 60;
    }
}

impl TimeCells {
    fn add(&mut self, text: &str, shape: Shape) {
        // Of numbers, only a run of digits such as `202405` is a date in itself.
        if shape == Shape::Number && (text.len() < "yyyymm".len() || !number::is_digits(text)) {
            return;
        }
        self.loose_clocks +=
            u32::from(shape != Shape::Number && !text.contains(':') && clock(text).is_some());
        let read = Written::scan(text).and_then(|written| Some((written, written.any_moment()?)));
        let Some((written, moment)) = read else {
            self.periods += u32::from(moment::first_month(text).is_some());
            return;
        };
        self.trend.add(moment.seconds as f64);
        self.has_zone |= written.has_zone;
        self.has_nanos |= moment.nanos % 1000 != 0;
        if written.is_clock() {
            self.clocks += 1;
        } else {
            self.dates += 1;
            self.within_day |= moment.seconds % SECONDS_PER_DAY != 0;
        }
    }
}

/// Whether the values of a table may be dates. Beside numbers, dates are labels.
pub(crate) fn allow_times(surveys: &[Survey]) -> bool {
    !surveys.iter().any(|it| it.shape() == Shape::Number && !it.is_index() && !it.is_key)
}

/// The decimal mark of the numeric columns, if they show one and agree.
pub(crate) fn common_mark(surveys: &[Survey]) -> Option<Decimal> {
    let numeric = || surveys.iter().filter(|survey| survey.shape() == Shape::Number);
    match [0, 1].map(|mark| numeric().any(|survey| survey.marks[mark])) {
        [true, false] => Some(Decimal::Point),
        [false, true] => Some(Decimal::Comma),
        _ => None,
    }
}
