//! The rhythms that an answer names, and which of them a hint means.
//!
//! Invariant: asking for the period of a named rhythm gives that very rhythm. So the rhythms are
//! first found as if no period had been given, and only one that none of them has is searched for.

use super::decode::decision::{CLOSE_SCORE, Decision, Decoder};
use super::fitted::Fitted;
use super::hints::Period;
use super::math::{differ, doublings};
use super::refine::extremes::Extremes;
use super::report::answer::OtherScale;
use super::report::caution::Caution;
use super::search::Search;
use super::survey::search::Survey;
use crate::error::Result;

/// A rhythm that is not surely real is meant only by its own period, to within this factor.
const SAME_PERIOD: f64 = 1.01;
/// Two numbers of peaks are about the same within this factor.
const SAME_COUNT: f64 = 1.1;

/// A rhythm's peaks and valleys, and its name.
pub(super) struct Named {
    pub extremes: Extremes,
    /// `None` if it has no period, or for an answer that needs no name.
    pub scale: Option<OtherScale>,
}

/// What was meant, before it is put in a table.
#[derive(Default)]
pub(super) struct Meant {
    pub answer: Option<Extremes>,
    /// Without an answer, the rhythm that came nearest.
    pub nearest: Option<Named>,
    /// From fast to slow.
    pub other_scales: Vec<OtherScale>,
    pub caution: Option<Caution>,
}

impl Search<'_> {
    pub(super) fn meant(&self, fitted: &Fitted, survey: &mut Survey) -> Result<Meant> {
        let decoder = Decoder { params: &fitted.params, survey };
        let Decision { chosen, rival, others } = decoder.decide()?;
        let name =
            |extremes: Option<Extremes>| extremes.map(|it| self.name(it, survey)).transpose();
        let mut answer = self.extremes(chosen.as_ref())?;
        if let (None, Some(_), Some(every_swing)) =
            (&answer, self.signal.min_amplitude, survey.all.first())
        {
            answer = self.extremes(decoder.doubted(every_swing).as_ref())?;
        }
        let mut named: Vec<Named> = name(self.extremes(rival.as_ref())?)?.into_iter().collect();
        let rival = named.first().and_then(|it| it.scale);
        for other in &others {
            named.extend(name(self.extremes(Some(other))?)?);
        }

        let mut meant = Meant::default();
        if answer.is_none() && named.is_empty() {
            meant.nearest = name(self.extremes(decoder.nearest(None).as_ref())?)?;
        }
        if let Some(period) = self.signal.period {
            named.extend(name(answer)?.into_iter().chain(meant.nearest.take()));
            meant.answer = match self.position_of(period, &named) {
                Some(i) => Some(named.swap_remove(i).extremes),
                None => self.search_for(period, fitted, survey)?,
            };
            named.retain(|it| it.extremes.score > 0.0 && meant.answer.is_some());
            let whole =
                named.iter().find(|it| meant.answer.iter().any(|part| is_part(part, &it.extremes)));
            meant.caution = whole.and_then(|it| it.scale).map(|whole| Caution::LeftOut { whole });
            named.retain(|it| meant.answer.iter().all(|answer| !is_same(answer, &it.extremes)));
        } else {
            let was_nearly_none =
                answer.as_ref().is_some_and(|it| it.score > 0.0 && it.score < CLOSE_SCORE);
            meant.caution =
                (rival.is_some() || was_nearly_none).then_some(Caution::CloseCall { rival });
            meant.answer = answer;
        }
        meant.other_scales = named.iter().filter_map(|it| it.scale).collect();
        meant.other_scales.sort_by(|a, b| a.period.total_cmp(&b.period));
        if meant.answer.is_none() && meant.nearest.is_none() {
            meant.nearest = named.into_iter().next();
        }
        Ok(meant)
    }

    fn name(&self, extremes: Extremes, survey: &Survey) -> Result<Named> {
        let table = self.tabulate(&extremes.zigzags, survey.ledger)?;
        let (k, period_time) = (self.fit(&extremes)?.k, table.period_time);
        let peaks = table.episodes.iter().map(|episode| episode.peaks).sum();
        let scale = table.period.map(|period| OtherScale { k, period, period_time, peaks });
        Ok(Named { extremes, scale })
    }

    /// The rhythm that is meant by "about" a period: the nearest to it within its bounds.
    fn position_of(&self, period: Period, named: &[Named]) -> Option<usize> {
        let about = period.about?;
        let error = |(i, Named { extremes, scale }): (usize, &Named)| {
            let own = self.signal.in_unit_of(
                period,
                Some(scale.as_ref()?.period),
                scale.as_ref()?.period_time,
            )?;
            let is_meant = match extremes.score > 0.0 {
                true => (period.low..=period.high).contains(&own),
                false => !differ(own, about, SAME_PERIOD),
            };
            is_meant.then_some((doublings(own / about, 1.0).abs(), i))
        };
        named.iter().enumerate().filter_map(error).min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
    }

    fn search_for(
        &self,
        period: Period,
        fitted: &Fitted,
        survey: &mut Survey,
    ) -> Result<Option<Extremes>> {
        let period = self.places().in_positions(period, survey.trace.len());
        survey.deepen(*period.start())?;
        self.extremes(Decoder { params: &fitted.params, survey }.within(period)?.as_ref())
    }
}

/// Whether `whole` has about the peaks of `part` where that has any, and more elsewhere.
fn is_part(part: &Extremes, whole: &Extremes) -> bool {
    agree(part, whole)
        && differ(part.peaks().count() as f64, whole.peaks().count() as f64, SAME_COUNT)
}

fn is_same(answer: &Extremes, other: &Extremes) -> bool {
    agree(answer, other) && !is_part(answer, other)
}

/// Whether `other` has about as many peaks as `answer` within the episodes of that.
fn agree(answer: &Extremes, other: &Extremes) -> bool {
    let is_within = |peak: &usize| {
        let i = answer.zigzags.partition_point(|it| it.points[it.points.len() - 1].at < *peak);
        answer.zigzags.get(i).is_some_and(|it| it.points[0].at <= *peak)
    };
    !differ(
        answer.peaks().count() as f64,
        other.peaks().filter(is_within).count() as f64,
        SAME_COUNT,
    )
}
