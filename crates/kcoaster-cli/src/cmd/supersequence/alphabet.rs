//! The flag `--alphabet`.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use kcoaster_read::{Kind, Options, Series, Source};

/// The flag's value, before the inputs say whether a list is of letters or of numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Given {
    Integers(RangeInclusive<i64>),
    /// The characters of a range such as `a..z`.
    Letters(String),
    List(String),
}

pub fn parse(text: &str) -> Result<Given, &'static str> {
    let Some((low, high)) = text.split_once("..").filter(|_| !text.contains(',')) else {
        return Ok(Given::List(text.to_owned()));
    };
    let is_letter = |c: &char| !c.is_ascii_digit();
    let letter = |end: &str| end.trim().parse::<char>().ok().filter(is_letter);
    match (low.trim().parse(), high.trim().parse(), letter(low).zip(letter(high))) {
        (Ok(low), Ok(high), _) if low <= high => Ok(Given::Integers(low..=high)),
        (_, _, Some((low, high))) if low <= high => Ok(Given::Letters((low..=high).collect())),
        _ => Err("a range is LOW..HIGH, with two 64-bit integers or two letters, the lower first"),
    }
}

impl Given {
    /// The letters as one more series, read as `--word` is. `None` for integers, which need no list.
    pub fn listed(&self, inputs: &[Series], mut options: Options) -> Result<Option<Series>> {
        let text = match self {
            Given::Integers(_) => return Ok(None),
            Given::Letters(letters) => {
                options.letters = true;
                letters.clone()
            }
            Given::List(list) => {
                let of_letters = inputs.iter().all(|input| input.kind() == Kind::Letters);
                let items: Result<String, _> = list.split(',').map(str::parse::<char>).collect();
                let letters = items.ok().filter(|_| of_letters);
                options.letters = letters.is_some() || (options.letters && !list.contains(','));
                letters.unwrap_or_else(|| list.clone())
            }
        };
        let read = kcoaster_read::read(Source::Word(&text), &options);
        let series = read.context("cannot read --alphabet")?.series.swap_remove(0);
        ensure!(series.missing() == 0, "--alphabet holds a missing value");
        Ok(Some(series))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_told_from_lists() {
        assert_eq!(parse("-5..-2"), Ok(Given::Integers(-5..=-2)));
        assert_eq!(parse("a..d"), Ok(Given::Letters("abcd".into())));
        assert_eq!(parse("1.5,2.5"), Ok(Given::List("1.5,2.5".into())));
        for wrong in ["3..1", "z..a", "0.5..2", "1..z", "1..", "0..99999999999999999999"] {
            assert!(parse(wrong).is_err(), "{wrong}");
        }
    }
}
