//! Every number that was fitted. `scripts/fit/fit.py` writes them to `fitted.txt`, from simulated
//! series alone.

use std::sync::LazyLock;

use super::decode::params::Params;
use super::model::network::Network;
use super::model::sections::Sections;

pub(crate) static FITTED: LazyLock<Fitted> = LazyLock::new(|| Fitted::parse(TEXT));
const TEXT: &str = include_str!("fitted.txt");

/// What the fit settled, for each stage that it has a say in.
#[derive(Clone)]
pub struct Fitted {
    /// The k of the rollercoasters that are proposed in each view, rising. 2 stands for every turn.
    pub(crate) ks: Vec<usize>,
    pub(crate) network: Network,
    pub(crate) params: Params,
}

impl Fitted {
    /// Reads a text like `fitted.txt`.
    ///
    /// # Panics
    ///
    /// If it is not as the script writes it.
    pub fn parse(text: &str) -> Fitted {
        let sections = Sections::new(text);
        Fitted {
            ks: sections.numbers("ks").into_iter().map(|k| k as usize).collect(),
            network: Network::read(&sections),
            params: Params::read(&sections),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cycles::decode::decision::Decoder;
    use crate::cycles::model::features::Links;
    use crate::cycles::model::judged::Judged;
    use crate::cycles::model::sections::Feature;
    use crate::cycles::prepare::pyramid::View;
    use crate::cycles::search::Search;
    use crate::cycles::signal::Signal;
    use crate::cycles::survey::search::Proposer;
    use crate::settings::Settings;

    /// The features that the weights were fitted on, and the logits that the script got from them.
    const VECTORS: &str = include_str!("vectors.txt");

    #[track_caller]
    fn assert_stored(name: &str, numbers: impl IntoIterator<Item = f64>) {
        let (stored, numbers) = (Sections::new(VECTORS).numbers(name), Vec::from_iter(numbers));
        assert_eq!(numbers.len(), stored.len(), "{name} have changed: run scripts/fit/fit.py");
        for (i, (number, stored)) in numbers.into_iter().zip(stored).enumerate() {
            let is_near = (number - f64::from(stored)).abs() < 0.01;
            assert!(is_near, "{name}[{i}] is {number}, not {stored}: run scripts/fit/fit.py");
        }
    }

    #[track_caller]
    fn assert_inputs(layer: &str, features: &[Feature]) {
        let inputs: Vec<&str> = Sections::new(TEXT).rows(layer).skip(1).map(|it| it.0).collect();
        assert_eq!(features.iter().map(|it| it.0).collect::<Vec<_>>(), inputs);
    }

    #[test]
    fn the_features_and_the_networks_are_those_of_the_fit() -> crate::error::Result<()> {
        let (settings, series) = (Settings::default(), Sections::new(VECTORS).numbers("series"));
        let search = Search::new(&settings, Signal::new(&series))?;
        let (places, trace) = (search.places(), &search.tame.trace);

        let mut proposer = Proposer::new(&settings, &places, trace);
        let proposal = &proposer.new_in(&[View::of_values(trace)], &[2], search.ledger)?[0].0;
        let links =
            Links::new(settings.tuning.level(), trace, proposal, 0..proposal.crests.len() - 1);
        assert_inputs("link_first", &links.features(0).map(|(name, _)| (name, 0.0)));
        let features = (0..links.len()).step_by(16).flat_map(|i| links.features(i));
        assert_stored("link_features", features.map(|(_, lanes)| lanes[0].into()));
        let verdicts = Judged::new(&settings, &FITTED.network, trace, proposal.clone())?.verdicts;
        let logits = verdicts.iter().flat_map(|it| [it.real, it.main, it.pace]);
        assert_stored("link_logits", logits.map(f64::from));

        let (params, survey) = (&FITTED.params, &search.survey(&FITTED, &places, None)?);
        let rhythm = Decoder { params, survey }.candidates()?.remove(0);
        assert_inputs("rhythm_first", &rhythm.features(trace));
        assert_stored("rhythm_features", rhythm.features(trace).map(|it| it.1));
        assert_stored("rhythm_logits", [rhythm.score + params.bar, rhythm.main]);
        Ok(())
    }
}
