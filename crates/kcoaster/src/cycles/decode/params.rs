//! The decoder's fitted parameters.

use crate::cycles::model::sections::{Feature, Sections};

/// The outputs of the hidden layer of the network that tells a real rhythm from noise.
const WIDTH: usize = 16;

/// The *worth* of a link is its chance of being a cycle of the rhythm that is followed. A path gains
/// that for each position that it covers, and costs are on the same scale unless they say otherwise.
#[derive(Clone)]
pub(crate) struct Params {
    /// The cost of each position that a link spans, where the rhythm's typical worth is 3/4.
    pub floor: f64,
    /// How that rises with the typical worth. A doubtful stretch is more often an artefact in a
    /// clear recording than in a poor one.
    pub contrast: f64,
    /// The cost of each position by which a link that is surely wrong is shorter than usual. A false
    /// peak is as bad as a missed one, however short the link to it.
    pub crowding: f64,
    /// The cost, in cycles, of going from one proposal to another at a peak that they share,
    pub switch: f64,
    /// and of starting or ending an episode.
    pub rest: f64,
    /// After a stop, a path waits this share of a usual length, so as not to take one peak twice.
    pub wait: f64,
    /// A link's logits fall by this for each octave by which its pace lies outside the rhythm's band.
    pub distance: f64,
    /// The share of its worth that such a link loses where the rhythm surely goes on in its band.
    pub overlap: f64,
    /// A link's logits fall by this for each halving of its height, beside the rhythm's tall cycles,
    pub faint: f64,
    /// after so many halvings.
    pub faint_from: f64,
    /// The logit that an episode needs beside a stronger one,
    pub episode: f64,
    /// and how that rises with each doubling of the rests in which noise could have made it.
    pub episode_in_rests: f64,
    /// A rhythm is real if its logit is above this, which noise of no kind often reaches.
    pub bar: f64,
    /// The two layers of the network that tells a real rhythm from noise.
    hidden: ([f32; WIDTH], Vec<[f32; WIDTH]>),
    real: ([f32; 1], Vec<[f32; 1]>),
    /// The few features by which the main rhythm is chosen, each with its weight.
    main: Vec<(String, f64)>,
}

impl Params {
    pub fn read(sections: &Sections) -> Params {
        let number = |name| sections.number(name);
        let weighted =
            |(name, _): (&str, _)| (name.into(), sections.number(&format!("main.{name}")));
        Params {
            floor: number("floor"),
            contrast: number("contrast"),
            crowding: number("crowding"),
            switch: number("switch"),
            rest: number("rest"),
            wait: number("wait"),
            distance: number("distance"),
            overlap: number("overlap"),
            faint: number("faint"),
            faint_from: number("faint_from"),
            episode: number("episode"),
            episode_in_rests: number("episode_in_rests"),
            bar: number("bar"),
            hidden: sections.layer("rhythm_first"),
            real: sections.layer("rhythm_real"),
            main: sections.rows("main").map(weighted).collect(),
        }
    }

    /// The logit that a rhythm with these features is real.
    pub fn real(&self, features: &[Feature]) -> f64 {
        let hidden = apply(&self.hidden, features.iter().map(|it| it.1 as f32));
        apply(&self.real, hidden.into_iter().map(|output| output.max(0.0)))[0].into()
    }

    /// The logit that it is the main one, up to a constant that all rhythms of a series share.
    pub fn main(&self, features: &[Feature]) -> f64 {
        let weight = |name| self.main.iter().find(|it| it.0 == name).map_or(0.0, |it| it.1);
        features.iter().map(|&(name, value)| weight(name) * value).sum()
    }
}

fn apply<const N: usize>(
    (biases, rows): &([f32; N], Vec<[f32; N]>),
    inputs: impl Iterator<Item = f32>,
) -> [f32; N] {
    let add = |sums: [f32; N], (row, input): (&[f32; N], f32)| {
        std::array::from_fn(|i| sums[i] + row[i] * input)
    };
    rows.iter().zip(inputs).fold(*biases, add)
}
