//! Reads the text that `scripts/fit/fit.py` writes.
//!
//! Each line has a name and then numbers, and a `#` starts a comment line. A layer of a network has
//! a line for its biases and one for each input, with names such as `link_first.bias`.

/// The name and the value of an input of a network.
pub(crate) type Feature = (&'static str, f64);

/// The lines of such a text. Its methods panic if it is not as the script writes it.
pub(crate) struct Sections<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Sections<'a> {
    pub fn new(text: &'a str) -> Sections<'a> {
        let lines = text.lines().filter(|line| !line.starts_with('#'));
        Sections(lines.filter_map(|line| line.split_once(' ')).collect())
    }

    pub fn numbers(&self, name: &str) -> Vec<f32> {
        parse(self.0.iter().find(|line| line.0 == name).expect("every name has a line").1)
    }

    pub fn number(&self, name: &str) -> f64 {
        self.numbers(name)[0].into()
    }

    /// The biases of a layer with `N` outputs, and the weights for each of its inputs.
    pub fn layer<const N: usize>(&self, name: &str) -> ([f32; N], Vec<[f32; N]>) {
        let mut rows = self.rows(name).map(|(_, row)| parse(row).try_into().expect("N numbers"));
        (rows.next().expect("a layer starts with its biases"), rows.collect())
    }

    /// The lines of a layer, each with what follows the dot in its name.
    pub fn rows(&self, layer: &str) -> impl Iterator<Item = (&'a str, &'a str)> {
        let own = move |name: &'a str| name.strip_prefix(layer)?.strip_prefix('.');
        self.0.iter().filter_map(move |&(name, numbers)| Some((own(name)?, numbers)))
    }
}

fn parse(numbers: &str) -> Vec<f32> {
    numbers.split_ascii_whitespace().map(|word| word.parse().expect("a number")).collect()
}
