//! What the command, Python, the pictures and the page say of cycles.

use kcoaster::table::Summary;
use kcoaster::{Caution, Cycles, NoCycles, OtherScale, TimeUnit};

/// The significant digits of a number that was computed.
const DIGITS: i32 = 4;

/// How a sentence spells the options that it recommends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// `--period 2s`
    Command,
    /// `period="2s"`
    Python,
}

/// A [`Caution`] in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// A name for programs, such as `weak_evidence`.
    pub kind: &'static str,
    /// A sentence for a person.
    pub text: String,
}

impl Remark {
    /// Whether a person should be shown it. Merged peaks are news only to one who gave the k.
    pub fn is_worth_showing(&self, is_k_given: bool) -> bool {
        is_k_given || self.kind != "merged"
    }
}

/// Puts a [`Cycles`] into sentences, which start in lower case and have no full stop.
///
/// ```
/// use kcoaster::Finder;
/// use kcoaster_plot::{Dialect, Narrator};
///
/// let found = Finder::default().cycles(&[5; 100])?;
/// let narrator = Narrator::new(&found, None, Dialect::Command);
/// assert_eq!(narrator.headline(false), "no cycles");
/// assert!(narrator.why_none().is_some_and(|why| why.starts_with("the series does not rise")));
/// # Ok::<(), kcoaster::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Narrator<'a> {
    found: &'a Cycles,
    unit: Option<TimeUnit>,
    dialect: Dialect,
}

impl<'a> Narrator<'a> {
    /// `unit` is the [unit](kcoaster::Timeline::unit) of the times that were searched.
    pub fn new(found: &'a Cycles, unit: Option<TimeUnit>, dialect: Dialect) -> Narrator<'a> {
        Narrator { found, unit, dialect }
    }

    /// What was found: `4 peaks and 3 valleys, with a period of about 365 days (k = 19)`.
    pub fn headline(&self, strict: bool) -> String {
        let strict = if strict { ", strict" } else { "" };
        let k = self.found.k().map(|k| format!(" (k = {k}{strict})")).unwrap_or_default();
        self.finding() + &k
    }

    /// The headline without its k.
    pub(crate) fn finding(&self) -> String {
        let found = self.found;
        if found.reason().is_some() {
            return "no cycles".into();
        }
        let peaks = counted(found.peaks().len(), "peak");
        let valleys = counted(found.valleys().len(), "valley");
        let mut text = match found.is_inverted() {
            true => format!("{valleys} and {peaks}"),
            false => format!("{peaks} and {valleys}"),
        };
        if found.episodes().len() > 1 {
            text += &format!(" in {} episodes", found.episodes().len());
        }
        if let Some(rows) = found.period() {
            text += &format!(", with a period of about {}", self.span(rows, found.period_time()));
        }
        if let Some(rate) = found.rate().filter(|rate| is_spoken(rate.per)) {
            text += &format!(", or {} {}", Self::number(rate.cycles), per(rate.per));
        }
        text
    }

    /// Why there are no cycles, with the best scale that was seen and the option that shows it.
    /// `None` if there are cycles.
    pub fn why_none(&self) -> Option<String> {
        let reason = self.found.reason()?;
        let Some(scale) = self.found.best_scale() else { return Some(reason.to_string()) };
        Some(match reason {
            NoCycles::NoneFits => {
                let (what, period) = (self.scale(scale), self.period_option(scale));
                format!("{reason}; the series has {what}, which {period} alone shows")
            }
            _ => format!("{reason}; the nearest are {}", self.shown(scale)),
        })
    }

    /// A further scale: `also 52 peaks, with a period of about 7 days, which --period 7d shows`.
    pub fn other_scale(&self, scale: OtherScale) -> String {
        format!("also {}", self.shown(scale))
    }

    /// Each of the [cautions](Cycles::cautions). `place` names a row, as in `index 17`.
    pub fn cautions(&self, place: impl Fn(usize) -> String) -> Vec<Remark> {
        self.found.cautions().iter().map(|&caution| self.remark(caution, &place)).collect()
    }

    /// The one row for a series of `rows` rows, of which so many are `present`.
    #[doc(hidden)]
    pub fn summary(&self, rows: usize, present: usize) -> Summary {
        let cautions = self.cautions(|_| String::new());
        let kinds = cautions.iter().filter(|it| it.is_worth_showing(false)).map(|it| it.kind);
        let reason =
            if present == 0 { Some("the series has no values".into()) } else { self.why_none() };
        Summary::new(self.found, rows, &Vec::from_iter(kinds), reason)
    }

    /// A length with its unit: in real time if that is known, and otherwise in rows.
    pub fn span(&self, rows: f64, time: Option<f64>) -> String {
        let rows = Self::number(rows);
        match (time.map(Self::number), self.unit) {
            (Some(time), Some(unit)) => format!("{time} {}", unit.name()),
            (Some(time), None) => format!("{time} ({rows} rows)"),
            (None, _) => format!("{rows} rows"),
        }
    }

    /// A number to four significant digits, or to a whole number if that is finer.
    pub fn number(number: f64) -> String {
        if number.abs() >= 10f64.powi(DIGITS) && number.abs() < 1e15 {
            return format!("{number:.0}");
        }
        let short: f64 = format!("{number:.0$e}", DIGITS as usize - 1).parse().unwrap_or(number);
        let text = format!("{short:?}");
        text.strip_suffix(".0").unwrap_or(&text).to_string()
    }

    fn remark(&self, caution: Caution, place: &dyn Fn(usize) -> String) -> Remark {
        let (kind, text) = match caution {
            Caution::WeakEvidence => (
                "weak_evidence",
                "the evidence is too weak to tell these turns from those of noise".into(),
            ),
            Caution::CloseCall { rival, .. } => (
                "close_call",
                match rival {
                    Some(rival) => {
                        format!("a close call: the answer was nearly {}", self.shown(rival))
                    }
                    None => "a close call: the answer was nearly that there are no cycles".into(),
                },
            ),
            Caution::LeftOut { whole, .. } => (
                "left_out",
                format!("this period leaves out a part of a rhythm of {}", self.shown(whole)),
            ),
            Caution::FewCycles { peaks, .. } => (
                "few_cycles",
                format!("with {}, it is not shown that the cycles repeat", self.events(peaks)),
            ),
            Caution::OtherPeriod => (
                "other_period",
                format!(
                    "the cycles at this k do not have the period that was asked for; \
                     leave out {} to look for that period",
                    self.either("-k", "k")
                ),
            ),
            Caution::LittleCover { share, .. } => (
                "little_cover",
                format!(
                    "only {:.0}% of the series has cycles; {} says where",
                    (100.0 * share).max(1.0),
                    self.either("--episodes", "`episodes`")
                ),
            ),
            Caution::ManyFlagged { flagged, .. } => (
                "many_flagged",
                format!(
                    "{flagged} of {} {} flagged as doubtful, so the period rests on few of them",
                    counted(self.found.cycles().len(), "cycle"),
                    if flagged == 1 { "is" } else { "are" }
                ),
            ),
            Caution::Wild { count, first, .. } => (
                "wild",
                format!(
                    "passed over {}, the first at {}; {} keeps such values",
                    counted(count, "isolated wild value"),
                    place(first),
                    self.either("--keep-wild", "keep_wild=True")
                ),
            ),
            Caution::Merged { peaks, .. } => (
                "merged",
                format!(
                    "merged {} of the rollercoaster into the cycles around them",
                    counted(peaks, "minor peak")
                ),
            ),
            Caution::EveryTurn => (
                "every_turn",
                "some rises or falls have only two levels, so every turn of the series was read"
                    .into(),
            ),
            Caution::AcrossHoles { cycles, .. } => (
                "across_holes",
                format!("left out {} across a hole in the data", counted(cycles, "cycle")),
            ),
            other => ("other", format!("{other:?}")),
        };
        Remark { kind, text }
    }

    fn scale(&self, scale: OtherScale) -> String {
        let period = self.span(scale.period, scale.period_time);
        format!("{}, with a period of about {period}", self.events(scale.peaks))
    }

    /// So many peaks, or valleys if those are the events.
    fn events(&self, count: usize) -> String {
        counted(count, if self.found.is_inverted() { "valley" } else { "peak" })
    }

    /// A scale with the option that gives just its peaks.
    fn shown(&self, scale: OtherScale) -> String {
        format!("{}, which {} shows", self.scale(scale), self.period_option(scale))
    }

    /// The period of `scale`, as [`kcoaster::Period`] reads it.
    pub(crate) fn period_text(&self, scale: OtherScale) -> String {
        match scale.period_time.zip(self.unit) {
            Some((time, unit)) => Self::number(time) + unit.symbol(),
            None => Self::number(scale.period),
        }
    }

    /// The option that asks for that period.
    pub(crate) fn period_option(&self, scale: OtherScale) -> String {
        let period = self.period_text(scale);
        match self.dialect {
            Dialect::Command => format!("--period {period}"),
            Dialect::Python if period.parse::<f64>().is_ok() => format!("period={period}"),
            Dialect::Python => format!("period=\"{period}\""),
        }
    }

    fn either(&self, command: &'static str, python: &'static str) -> &'static str {
        match self.dialect {
            Dialect::Command => command,
            Dialect::Python => python,
        }
    }
}

/// Whether a rate in this unit is worth saying. Nobody counts weeks or seasons by the year.
pub(crate) fn is_spoken(per: TimeUnit) -> bool {
    per != TimeUnit::Years
}

/// `a minute`, `an hour`.
pub(crate) fn per(unit: TimeUnit) -> String {
    let article = if unit == TimeUnit::Hours { "an" } else { "a" };
    format!("{article} {}", unit.name().trim_end_matches('s'))
}

/// `1 peak`, `2 peaks`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short() {
        let numbers =
            [33.449_999_999, 365.0, 0.000_123_456, 123_456.7, 1.234_56e300, f64::INFINITY];
        let texts = ["33.45", "365", "0.0001235", "123457", "1.235e300", "inf"];
        assert_eq!(numbers.map(Narrator::number), texts);
    }

    #[test]
    fn a_recommended_period_reads_back() {
        use TimeUnit::{Days, Hours, Minutes, Months, Seconds, Years};
        for unit in [Seconds, Minutes, Hours, Days, Months, Years] {
            let read = |unit: &str| format!("1.5e-7{unit}").parse::<kcoaster::Period>().unwrap();
            assert_eq!(read(unit.symbol()), read(unit.name()));
        }
    }
}
