//! What the script that fits the judge needs of the library. See `examples/judge.rs`.

use super::find::Search;
use super::model::features::{Links, MEASURES, REACH};
use super::model::weights::Fitted;
use super::prepare::pyramid::views;
use super::propose::proposal::{Proposal, ks};
use super::refine::choose::Chooser;
use super::signal::Signal;
use super::survey::search::{Proposer, survey};
use crate::error::Result;
use crate::settings::Settings;

/// A series, made ready as [`Finder::cycles`](crate::Finder::cycles) does.
pub struct Specimen<'a> {
    search: Search<'a>,
    proposals: Vec<Proposal>,
}

impl<'a> Specimen<'a> {
    pub(crate) fn new(settings: &Settings, values: &'a [f64]) -> Result<Specimen<'a>> {
        Ok(Specimen { search: Search::new(settings, Signal::new(values))?, proposals: Vec::new() })
    }

    /// For each proposal, the rows of the anchor and of the peak of each crest.
    pub fn propose(&mut self) -> Result<Vec<Vec<[f64; 2]>>> {
        let places = self.search.places();
        let trace = &self.search.tame.trace;
        let mut proposer = Proposer::new(&self.search.settings, &places, trace);
        for view in views(trace)? {
            proposer.each_new(&view, ks(&view), |proposal| {
                self.proposals.push(proposal);
                Ok(())
            })?;
        }
        let rows = |proposal: &Proposal| {
            let crests = proposal.crests.iter();
            crests.map(|it| [places.locate(it.anchor).rows, places.row(it.peak) as f64]).collect()
        };
        Ok(self.proposals.iter().map(rows).collect())
    }

    /// The measures of the links from `start` to before `end` of one of those proposals.
    pub fn measure(&self, proposal: usize, start: usize, end: usize) -> Vec<[f32; MEASURES]> {
        let proposal = &self.proposals[proposal];
        let first = start.saturating_sub(REACH + 1);
        let around = first..(proposal.crests.len() - 1).min(end + REACH + 1);
        let links = Links::new(
            self.search.settings.tuning.level(),
            &self.search.tame.trace,
            proposal,
            around,
        );
        (start..end).map(|i| links.measures(i - first)).collect()
    }

    /// The score and the rows of the peaks by each of `trials`, which differ only in their prices.
    pub fn choose(&self, trials: &[Fitted]) -> Result<Vec<(f64, Vec<usize>)>> {
        let Search { settings, tame, .. } = &self.search;
        let (trace, places) = (&tame.trace, &self.search.places());
        let all = &survey(settings, &trials[0], places, trace)?;
        let choose = |fitted| {
            let choice =
                Chooser { fitted, all, trace, places, budget: &settings.budget }.sure(None)?;
            let peaks = choice.iter().flat_map(|it| &it.zigzags).flat_map(|it| it.peaks());
            let rows = peaks.map(|at| places.row(at)).collect();
            Ok((choice.map_or(0.0, |choice| choice.score), rows))
        };
        trials.iter().map(choose).collect()
    }
}
