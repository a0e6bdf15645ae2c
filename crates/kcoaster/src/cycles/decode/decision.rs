//! Which rhythm is the answer, and which others are named beside it.

use std::ops::RangeInclusive;

use super::bout::Bout;
use super::params::Params;
use super::path::{Band, bands, follow};
use super::rhythm::{Origin, Rhythm};
use super::viterbi::{BYTES_TO_FOLLOW, Lattice, OTHER_RHYTHM};
use crate::cycles::math::{differ, log2, median};
use crate::cycles::model::judged::Judged;
use crate::cycles::propose::proposal::Source;
use crate::cycles::survey::search::Survey;
use crate::error::Result;

/// A choice is close if the logits of its two sides differ by less than this: about 7 to 1.
pub(crate) const CLOSE_CALL: f64 = 2.0;
/// A score is close to the bar within this.
pub(crate) const CLOSE_SCORE: f64 = 1.0;
/// A rhythm that was nearly chosen is another if its period differs by this factor,
const RIVAL_RATIO: f64 = 1.25;
/// and any other real one by this. It is below 2, to part the two tides.
const SCALE_RATIO: f64 = 1.75;
/// Such a one must also span this share of what the chosen one does.
const SCALE_SHARE: f64 = 0.6;

/// A period that the user gave may add this to the logits of the links that have it.
const HINT: f32 = 1.5;

/// The rhythms of a series that are worth a name.
#[derive(Default)]
pub(crate) struct Decision {
    /// The answer, if there are cycles.
    pub chosen: Option<Rhythm>,
    /// A rhythm that was nearly chosen, in place of that one or of none.
    pub rival: Option<Rhythm>,
    /// Further real rhythms, the likeliest to be the main one first.
    pub others: Vec<Rhythm>,
}

/// Decodes the proposals of a survey.
#[derive(Clone, Copy)]
pub(crate) struct Decoder<'a> {
    pub params: &'a Params,
    pub survey: &'a Survey<'a>,
}

impl Decoder<'_> {
    pub fn decide(&self) -> Result<Decision> {
        let mut rest = self.candidates()?;
        rest.sort_by(|a, b| b.main.total_cmp(&a.main));
        rest.retain(|it| it.score > -CLOSE_SCORE);
        let Some(chosen) = rest.iter().position(|it| it.score > 0.0).map(|i| rest.remove(i)) else {
            return Ok(Decision { rival: rest.into_iter().next(), ..Decision::default() });
        };
        let is_rival = |it: &Rhythm| {
            it.main > chosen.main - CLOSE_CALL && differ(it.period, chosen.period, RIVAL_RATIO)
        };
        let rival = rest.iter().position(is_rival).map(|i| rest.remove(i));
        let mut others: Vec<Rhythm> = Vec::new();
        for other in rest {
            let is_other = |named: &Rhythm| differ(named.period, other.period, SCALE_RATIO);
            if other.score > CLOSE_SCORE
                && other.span() as f64 >= SCALE_SHARE * chosen.span() as f64
                && [&chosen].into_iter().chain(&rival).chain(&others).all(is_other)
            {
                others.push(other);
            }
        }
        Ok(Decision { chosen: Some(chosen), rival, others })
    }

    /// The clear swings, if there are such, and the path of each band.
    pub fn candidates(&self) -> Result<Vec<Rhythm>> {
        let lattice = self.lattice(0.0)?;
        let steps = lattice.steps.len();
        let paths =
            lattice.ledger.map(bands(&lattice), steps, steps * BYTES_TO_FOLLOW, |band| {
                Ok(self.rhythm(follow(&lattice, &band)?, Origin::Links))
            })?;
        Ok([self.clear()].into_iter().chain(paths).flatten().collect())
    }

    /// The cycles whose usual lengths lie within bounds that the user gave, however weak they are.
    pub fn within(&self, period: RangeInclusive<f64>) -> Result<Option<Rhythm>> {
        Ok(self.asked(&period)?.filter(|it| it.score > 0.0).or_else(|| self.nearest(Some(period))))
    }

    /// The path within such bounds. The hint is a last resort, since beside clear cycles it only
    /// lets false ones in.
    pub fn asked(&self, period: &RangeInclusive<f64>) -> Result<Option<Rhythm>> {
        let path = |hint| -> Result<_> {
            Ok(self
                .rhythm(follow(&self.lattice(hint)?, &Band::asked(period, hint))?, Origin::Links))
        };
        match path(0.0)?.filter(|it| it.score > CLOSE_SCORE) {
            Some(clear) => Ok(Some(clear)),
            None => path(HINT),
        }
    }

    /// The plain wave with about this period, or else the path of the band around it.
    pub fn around(&self, period: f64) -> Result<Option<Rhythm>> {
        let is_meant =
            |it: &Rhythm| it.origin == Origin::Plain && !differ(it.period, period, OTHER_RHYTHM);
        if let Some(plain) = self.clear().filter(is_meant) {
            return Ok(Some(plain));
        }
        Ok(self.rhythm(follow(&self.lattice(0.0)?, &Band::around(log2(period)))?, Origin::Links))
    }

    /// The whole of the proposal that is expected to cover most, of all or of those with this period.
    pub fn nearest(&self, period: Option<RangeInclusive<f64>>) -> Option<Rhythm> {
        // All of its links will be cycles, so the unlikely ones count for its period too.
        let usual = |it: &Judged| median((0..it.verdicts.len()).map(|link| it.length(link)));
        let fits = |it: &&Judged| {
            period.as_ref().is_none_or(|period| usual(it).is_some_and(|it| period.contains(&it)))
        };
        let covers = self.survey.all.iter().filter(fits).map(|judged| (judged.cover(), judged));
        self.doubted(covers.max_by(|a, b| a.0.total_cmp(&b.0))?.1)
    }

    /// All the peaks of a proposal that the decoder did not choose.
    pub fn doubted(&self, judged: &Judged) -> Option<Rhythm> {
        let mut bout = Bout::whole(judged);
        // Such turns are no beats, whichever view they came from.
        for (_, source) in bout.crests.iter_mut().filter(|it| it.1 == Source::Envelope) {
            *source = Source::Values;
        }
        self.rhythm(vec![bout], Origin::Links).map(|it| Rhythm { score: it.score.min(0.0), ..it })
    }

    pub fn lattice(&self, hint: f32) -> Result<Lattice<'_>> {
        let Survey { all, trace, ledger, .. } = self.survey;
        Lattice::new(self.params, all, trace.len(), hint, *ledger)
    }

    pub fn rhythm(&self, bouts: Vec<Bout>, origin: Origin) -> Option<Rhythm> {
        Rhythm::new(self.params, self.survey.trace, bouts, origin)
    }

    fn clear(&self) -> Option<Rhythm> {
        let (clear, judged) = self.survey.clear()?;
        // A long wait at the high level is one long cycle.
        let is_rest = |from, to| self.survey.trace.mean(from as f64, to as f64) < clear.middle;
        match clear.is_plain {
            true => self.rhythm(vec![Bout::whole(judged)], Origin::Plain),
            false => self.rhythm(Bout::whole(judged).split(is_rest), Origin::Clear),
        }
    }
}
