//! Whether the rows of a series are one series in the order of time.

use std::borrow::Cow;

use super::stacked::Sample;
use super::{TimeFlaw, TimeOrder, Timeline, summer};

/// What the times say about a series, from [`Timeline::review`]. A front end puts its
/// [`flaws`](Self::flaws) into words.
#[derive(Clone, Debug)]
pub struct TimeReview<'a> {
    timeline: Cow<'a, Timeline>,
    /// `timeline` without the times of the rows that have no value, if there are any to take out.
    valued: Option<Timeline>,
    flaws: Vec<TimeFlaw>,
    is_sorted: bool,
}

impl Timeline {
    /// As [`check`](Self::check), and also tells a change of the clock and stacked series from
    /// disorder. Order and repeats count only among the rows for which `has_value` holds.
    ///
    /// ```
    /// use kcoaster::{TimeFlaw, Timeline};
    ///
    /// // Summer time ends at 03:00, and the clock shows 02:00 and 02:30 again.
    /// let minutes = [60, 90, 120, 150, 120, 150, 180];
    /// let timeline = Timeline::from_ticks(minutes.map(|minute| 60 * minute).to_vec(), 1);
    /// let review = timeline.review(|_| true);
    /// assert_eq!(review.flaws(), [TimeFlaw::ClockChanges { row: 4, count: 1 }]);
    /// assert_eq!(review.timeline().elapsed(0, 6), Some(180.0));
    /// ```
    pub fn review(&self, has_value: impl Fn(usize) -> bool) -> TimeReview<'_> {
        let mut review = TimeReview::new(Cow::Borrowed(self), &has_value);
        let changes = match review.flaws[..] {
            _ if self.is_absolute => Vec::new(),
            [] if !summer::may_hide_a_change(self) => Vec::new(),
            _ => summer::changes(review.valued()),
        };
        if let Some(first) = changes.first() {
            review = TimeReview::new(Cow::Owned(summer::undo(self, &changes)), &has_value);
            review.flaws.push(TimeFlaw::ClockChanges { row: first.row, count: changes.len() });
        } else if let Some(&TimeFlaw::Unordered { row }) = review.flaws.first()
            && Sample::new(review.valued()).is_some_and(|sample| sample.starts_again())
        {
            review.flaws.push(TimeFlaw::Stacked { row });
        }
        review
    }
}

impl<'a> TimeReview<'a> {
    fn new(timeline: Cow<'a, Timeline>, has_value: &dyn Fn(usize) -> bool) -> Self {
        let mut flaws = timeline.check();
        let is_hole = |flaw: &TimeFlaw| matches!(flaw, TimeFlaw::Holes { .. });
        let is_unordered = matches!(flaws.first(), Some(TimeFlaw::Unordered { .. }));
        let is_sorted = !is_unordered && flaws.first() != Some(&TimeFlaw::Backward);
        let rows = 0..timeline.len();
        let valued = (!flaws.iter().all(is_hole) && !rows.clone().all(has_value)).then(|| {
            timeline.select(rows.map(|row| if has_value(row) { row } else { usize::MAX }))
        });
        if let Some(valued) = &valued {
            // Rows without a value still show that there is no hole, if they are in order.
            let holes = flaws.pop().filter(is_hole);
            flaws = valued.check();
            flaws.retain(|flaw| is_unordered || !is_hole(flaw));
            flaws.extend(holes);
        }
        Self { timeline, valued, flaws, is_sorted }
    }

    /// What a user should be told. A flaw of order comes first.
    pub fn flaws(&self) -> &[TimeFlaw] {
        &self.flaws
    }

    /// The times, with any changes of the clock undone: as the clock of the first row would go on.
    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// As [`timeline`](Self::timeline), borrowed if it is the one that was reviewed.
    pub fn into_timeline(self) -> Cow<'a, Timeline> {
        self.timeline
    }

    /// Whether [`timeline`](Self::timeline) never goes back, in rows without a value either.
    pub fn is_sorted(&self) -> bool {
        self.is_sorted
    }

    /// The fewest of some other columns that tell apart several series among these rows, if any do.
    /// That also finds series that take turns, whose time repeats but never goes back.
    ///
    /// `read(n)` gives those columns, the likeliest first, each with a number for the category of
    /// each of the first `n` rows. It is called only if the times leave room for several series.
    pub fn stacked_by(&self, read: impl FnOnce(usize) -> Vec<Vec<u32>>) -> Option<Vec<usize>> {
        let repeats = self.flaws.iter().any(|flaw| matches!(flaw, TimeFlaw::Repeats { .. }));
        if !repeats && (self.is_sorted || self.valued().order() != TimeOrder::Unordered) {
            return None;
        }
        let sample = Sample::new(self.valued())?;
        sample.categories(&read(sample.reach))
    }

    fn valued(&self) -> &Timeline {
        self.valued.as_ref().unwrap_or(&self.timeline)
    }
}
