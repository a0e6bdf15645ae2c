//! Every number that was fitted. `scripts/fit/fit.py` writes them to `fitted.txt`, from simulated
//! series alone.

use std::sync::LazyLock;

use super::features::MEASURES;

/// The judge sees this many traits in the measures of a link, and draws as many findings from their
/// means.
pub(crate) const WIDTH: usize = 48;
/// It takes those means over this many links to each side.
pub(crate) const POOLS: [usize; 4] = [0, 2, 8, 40];
/// It gives this many odds.
pub(crate) const ODDS: usize = 3;

pub(crate) static FITTED: LazyLock<Fitted> =
    LazyLock::new(|| Fitted::parse(include_str!("weights.txt")));

/// Each output is its bias plus a weighed sum of the inputs.
#[derive(Clone)]
pub(crate) struct Layer {
    pub biases: [f32; WIDTH],
    /// A row for each input.
    pub weights: Vec<[f32; WIDTH]>,
}

/// The weights of the judge, and the prices by which its verdicts become episodes.
#[derive(Clone)]
pub struct Fitted {
    pub(crate) traits: Layer,
    pub(crate) findings: Layer,
    /// For each of the odds, a bias and the weight of each finding.
    pub(crate) odds: [(f32, [f32; WIDTH]); ODDS],
    /// A link is worth taking when its worth is above this.
    pub(crate) floor: f64,
    /// The share of that worth which is the chance of being the main rhythm, and not just a real one.
    pub(crate) main_share: f64,
    /// The price, in cycles, of going from one proposal to another at a peak that they share,
    pub(crate) switch: f64,
    /// and of starting or ending an episode.
    pub(crate) rest: f64,
    /// A series has cycles if some episode has log odds above this, which noise seldom reaches.
    pub(crate) first_episode: f64,
    /// Its other episodes then need only this.
    pub(crate) other_episode: f64,
    /// A part of the series that is half as great needs log odds greater by this. There are more
    /// such parts in which noise may look like cycles.
    pub(crate) small_part: f64,
    /// The price, in cycles, of a sudden change of pace in the leading proposal.
    pub(crate) jolt: f64,
    /// The price of a doubtful link for each position by which it is shorter than usual.
    pub(crate) crowding: f64,
    /// The share of its merit that an envelope loses for each doubling between its period and that
    /// of the series' own best peaks. It may find beats that they miss, but seldom a better rhythm.
    pub(crate) envelope: f64,
    /// The floor rises by up to this where the leading cycles are sure. A doubtful stretch is more
    /// often an artefact in a clear recording than in a poor one.
    pub(crate) contrast: f64,
}

impl Fitted {
    /// Reads sections that each have a name and then numbers. A `#` starts a comment line.
    ///
    /// # Panics
    ///
    /// If the text is not as the script writes it.
    pub fn parse(text: &str) -> Fitted {
        let lines = text.lines().filter(|line| !line.starts_with('#'));
        let words = &mut lines.flat_map(str::split_ascii_whitespace);
        let mut number = |name| f64::from(section(words, name, 1)[0]);
        Fitted {
            floor: number("floor"),
            main_share: number("main_share"),
            switch: number("switch"),
            rest: number("rest"),
            first_episode: number("first_episode"),
            other_episode: number("other_episode"),
            small_part: number("small_part"),
            jolt: number("jolt"),
            crowding: number("crowding"),
            envelope: number("envelope"),
            contrast: number("contrast"),
            traits: layer(words, "traits", MEASURES),
            findings: layer(words, "findings", POOLS.len() * WIDTH),
            odds: odds(words),
        }
    }
}

fn section<'a>(words: &mut impl Iterator<Item = &'a str>, name: &str, count: usize) -> Vec<f32> {
    assert_eq!(words.next(), Some(name));
    words.take(count).map(|word| word.parse().expect("a section holds numbers")).collect()
}

fn layer<'a>(words: &mut impl Iterator<Item = &'a str>, name: &str, inputs: usize) -> Layer {
    let numbers = section(words, name, (1 + inputs) * WIDTH);
    let (rows, _) = numbers.as_chunks();
    Layer { biases: rows[0], weights: rows[1..].to_vec() }
}

fn odds<'a>(words: &mut impl Iterator<Item = &'a str>) -> [(f32, [f32; WIDTH]); ODDS] {
    let numbers = section(words, "odds", (1 + WIDTH) * ODDS);
    let (rows, _) = numbers.as_chunks::<ODDS>();
    std::array::from_fn(|odds| (rows[0][odds], std::array::from_fn(|i| rows[1 + i][odds])))
}
