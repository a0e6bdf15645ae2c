//! The rhythms that an answer names, and which of them a hint means.
//!
//! Invariant: asking for the period of a named rhythm gives that very rhythm. So the rhythms are
//! first found as if no period had been given, and only one that none of them has is searched for.

use super::decode::decision::{CLOSE_SCORE, Decision, Decoder};
use super::decode::rhythm::Rhythm;
use super::fitted::Fitted;
use super::hints::Period;
use super::ledger::VALUES_PER_LINK;
use super::math::{differ, doublings};
use super::refine::extremes::Extremes;
use super::refine::scale::Fit;
use super::report::answer::OtherScale;
use super::report::caution::Caution;
use super::search::{BYTES_FOR_SEARCH, Search};
use super::survey::search::Survey;
use crate::error::Result;

/// A rhythm that is not surely real is meant only by its own period, to within this factor.
const SAME_PERIOD: f64 = 1.01;
/// Two numbers of peaks are about the same within this factor.
const SAME_COUNT: f64 = 1.1;
/// Two rhythms agree if this share of the cycles of one are a single cycle of the other too.
const MOST_CYCLES: f64 = 0.75;

/// A rhythm's peaks and valleys, and the k that has their scale.
pub(super) struct Named {
    pub extremes: Extremes,
    pub fit: Fit,
    /// Its name. `None` if it has no period, or for an answer that needs no name.
    pub scale: Option<OtherScale>,
}

/// What was meant, before it is put in a table.
pub(super) struct Meant {
    pub answer: Option<Named>,
    /// Without an answer, what the series has in its place: the rhythm that came nearest.
    pub nearest: Option<Named>,
    pub others: Vec<Named>,
    pub caution: Option<Caution>,
}

impl Meant {
    /// From fast to slow.
    pub fn other_scales(&self) -> Vec<OtherScale> {
        let mut scales: Vec<OtherScale> = self.others.iter().filter_map(|it| it.scale).collect();
        scales.sort_by(|a, b| a.period.total_cmp(&b.period));
        scales
    }
}

impl Search<'_> {
    pub(super) fn meant(&self, fitted: &Fitted, survey: &mut Survey) -> Result<Meant> {
        let unasked = self.decided(Decoder { params: &fitted.params, survey })?;
        match self.signal.period {
            Some(period) => self.asked(period, unasked, fitted, survey),
            None => Ok(unasked),
        }
    }

    /// What is meant if no period is given.
    fn decided(&self, decoder: Decoder) -> Result<Meant> {
        let Decision { chosen, rival, others } = decoder.decide()?;
        let (survey, needs_name) = (decoder.survey, self.signal.period.is_some());
        let wanted = [(chosen, needs_name), (rival, true)];
        let wanted =
            Vec::from_iter(wanted.into_iter().chain(others.into_iter().map(|it| (Some(it), true))));
        let values = wanted.iter().filter(|it| it.0.is_some()).count() * survey.trace.len();
        let name = |(rhythm, needs_name)| self.named(rhythm, needs_name, survey);
        let mut named =
            survey.ledger.map(wanted, values / VALUES_PER_LINK, BYTES_FOR_SEARCH, name)?;
        let mut answer = named.remove(0);
        if let (None, Some(_), Some(every_swing)) =
            (&answer, self.signal.min_amplitude, survey.all.first())
        {
            answer = self.named(decoder.doubted(every_swing), needs_name, survey)?;
        }
        let rival = named[0].as_ref().and_then(|it| it.scale);
        let named: Vec<Named> = named.into_iter().flatten().collect();
        let has_nothing = answer.is_none() && named.is_empty();
        let nearest = has_nothing.then(|| decoder.nearest(None)).flatten();
        let was_nearly_none =
            |it: &Named| it.extremes.score > 0.0 && it.extremes.score < CLOSE_SCORE;
        let is_close = rival.is_some() || answer.as_ref().is_some_and(was_nearly_none);
        let caution = is_close.then_some(Caution::CloseCall { rival });
        Ok(Meant { answer, nearest: self.named(nearest, true, survey)?, others: named, caution })
    }

    /// What is meant by a period, from what would be meant without it.
    fn asked(
        &self,
        period: Period,
        unasked: Meant,
        fitted: &Fitted,
        survey: &mut Survey,
    ) -> Result<Meant> {
        let Meant { answer, nearest, others, .. } = unasked;
        let mut named: Vec<Named> = answer.into_iter().chain(others).chain(nearest).collect();
        let answer = match self.position_of(period, &named) {
            Some(i) => Some(named.remove(i)),
            None => {
                let period = self.places().in_positions(period, survey.trace.len());
                survey.deepen(*period.start())?;
                self.named(
                    Decoder { params: &fitted.params, survey }.within(period)?,
                    false,
                    survey,
                )?
            }
        };
        let Some(Named { extremes, .. }) = &answer else {
            return Ok(Meant {
                answer,
                nearest: named.into_iter().next(),
                others: Vec::new(),
                caution: None,
            });
        };
        let (mut others, mut whole) = (Vec::new(), None);
        for other in named.into_iter().filter(|it| it.extremes.score > 0.0) {
            match relation(extremes, &other.extremes) {
                Relation::Same => continue,
                Relation::Part => whole = whole.or(other.scale),
                Relation::Other => {}
            }
            others.push(other);
        }
        let caution = whole.map(|whole| Caution::LeftOut { whole });
        Ok(Meant { answer, nearest: None, others, caution })
    }

    fn named(
        &self,
        rhythm: Option<Rhythm>,
        needs_name: bool,
        survey: &Survey,
    ) -> Result<Option<Named>> {
        let Some(extremes) = self.extremes(rhythm.as_ref())? else { return Ok(None) };
        let fit = self.fit(&extremes)?;
        let table =
            needs_name.then(|| self.tabulate(&extremes.zigzags, survey.ledger)).transpose()?;
        Ok(Some(Named { extremes, fit, scale: table.and_then(|it| it.scale(fit.k)) }))
    }

    /// The rhythm that is meant by "about" a period: the nearest to it within its bounds.
    fn position_of(&self, period: Period, named: &[Named]) -> Option<usize> {
        let about = period.about?;
        let error = |(i, Named { extremes, scale, .. }): (usize, &Named)| {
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
}

/// What an answer is to another rhythm.
enum Relation {
    Same,
    /// The other has about its peaks where it has any, and more elsewhere.
    Part,
    Other,
}

fn relation(answer: &Extremes, other: &Extremes) -> Relation {
    let (own, others) = (Vec::from_iter(answer.peaks()), Vec::from_iter(other.peaks()));
    // The cycle is taken a quarter late, since the two may differ a little in where its peaks lie.
    let is_one = |two: &&[usize]| {
        let before = |peak: usize| others.partition_point(|&it| it < peak + (two[1] - two[0]) / 4);
        before(two[1]) - before(two[0]) == 1
    };
    if (own.windows(2).filter(is_one).count() as f64) < MOST_CYCLES * own.windows(2).len() as f64 {
        Relation::Other
    } else if differ(own.len() as f64, others.len() as f64, SAME_COUNT) {
        Relation::Part
    } else {
        Relation::Same
    }
}
