//! What the script that fits the networks and the costs needs of the library. See
//! `examples/judge.rs`.

use super::decode::bout::Bout;
use super::decode::decision::Decoder;
use super::decode::path::{Band, follow};
use super::decode::rhythm::{Origin, Rhythm};
use super::find::automatic;
use super::fitted::Fitted;
use super::math::log2;
use super::model::features::{LANES, Links};
use super::prepare::pyramid::views;
use super::propose::proposal::{Crest, Proposal};
use super::report::answer::Cycles;
use super::search::Search;
use super::signal::Signal;
use super::survey::search::Proposer;
use crate::error::Result;
use crate::finder::Finder;

/// The rows of the anchor and of the peak of each of some crests.
type Rows = Vec<[f64; 2]>;

/// A series, made ready as [`Finder::cycles`](crate::Finder::cycles) does.
pub struct Specimen<'a> {
    search: Search<'a>,
    proposals: Vec<Proposal>,
}

/// A rhythm that the network of the decoder may be asked about.
pub struct Candidate {
    /// Its named features.
    pub features: Vec<(&'static str, f64)>,
    /// Whether it may be chosen, and is not one whole proposal as at a given k.
    pub competes: bool,
    /// Whether it is a plain wave.
    pub is_plain: bool,
    /// Its crests.
    pub crests: Rows,
}

/// A series for the script.
pub fn specimen<'a>(finder: &'a Finder, values: &'a [f64]) -> Result<Specimen<'a>> {
    Ok(Specimen {
        search: Search::new(&finder.settings, Signal::new(values))?,
        proposals: Vec::new(),
    })
}

impl Specimen<'_> {
    /// The crests of each proposal at the values of k that are `tried`.
    pub fn propose(&mut self, tried: &[usize]) -> Result<Vec<Rows>> {
        let (places, trace) = (self.search.places(), &self.search.tame.trace);
        let mut proposer = Proposer::new(&self.search.settings, &places, trace);
        let proposals = proposer.new_in(&views(trace)?, tried, self.search.ledger)?;
        self.proposals.extend(proposals.into_iter().map(|it| it.0));
        Ok(self.proposals.iter().map(|it| self.rows(it.crests.iter())).collect())
    }

    /// Calls `visit` with the named features of the links from `start` to before `end` of one of
    /// those proposals, as if it had no others.
    pub fn measure(
        &self,
        proposal: usize,
        start: usize,
        end: usize,
        mut visit: impl FnMut((&'static str, f64)),
    ) {
        let (level, trace) = (self.search.settings.tuning.level(), &self.search.tame.trace);
        let links = Links::new(level, trace, &self.proposals[proposal], start..end);
        for first in (0..links.len()).step_by(LANES) {
            let features = links.features(first);
            for lane in 0..LANES.min(links.len() - first) {
                features.iter().for_each(|(name, lanes)| visit((name, lanes[lane].into())));
            }
        }
    }

    /// The crests of the path around `period` by each of `trials`, which share one judge.
    pub fn follow(&self, trials: &[Fitted], period: f64) -> Result<Vec<Rows>> {
        let places = self.search.places();
        let mut paths = Vec::new();
        for alike in trials.chunk_by(|a, b| a.ks == b.ks) {
            let survey = &self.search.survey(&alike[0], &places, None)?;
            for Fitted { params, .. } in alike {
                let decoder = Decoder { params, survey };
                let bouts = follow(&decoder.lattice(0.0)?, &Band::around(log2(period)))?;
                paths.push(self.crests(&bouts));
            }
        }
        Ok(paths)
    }

    /// The candidates for the answer, and then two whole proposals: the best, and any.
    pub fn candidates(&self, fitted: &Fitted) -> Result<Vec<Candidate>> {
        let places = self.search.places();
        let survey = &self.search.survey(fitted, &places, None)?;
        let decoder = Decoder { params: &fitted.params, survey };
        let any = survey.all.get(survey.trace.len() % survey.all.len().max(1));
        let wholes =
            decoder.nearest(None).into_iter().chain(any.and_then(|it| decoder.doubted(it)));
        let candidate = |rhythm: Rhythm, competes| Candidate {
            features: rhythm.features(survey.trace).to_vec(),
            competes,
            is_plain: rhythm.origin == Origin::Plain,
            crests: self.crests(&rhythm.bouts),
        };
        let rhythms = decoder.candidates()?.into_iter().map(|it| candidate(it, true));
        Ok(rhythms.chain(wholes.map(|it| candidate(it, false))).collect())
    }

    /// The answer by other weights than the library's.
    pub fn cycles(&self, fitted: &Fitted) -> Result<Cycles> {
        Ok(automatic(&self.search.settings, fitted, self.search.signal.clone(), false)?.0)
    }

    fn crests(&self, bouts: &[Bout]) -> Rows {
        self.rows(bouts.iter().flat_map(|bout| &bout.crests).map(|it| &it.0))
    }

    fn rows<'b>(&self, crests: impl Iterator<Item = &'b Crest>) -> Rows {
        let places = self.search.places();
        crests.map(|it| [places.locate(it.anchor).rows, places.row(it.peak) as f64]).collect()
    }
}
