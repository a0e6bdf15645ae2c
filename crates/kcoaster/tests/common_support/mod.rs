//! The check that every common rollercoaster in these tests goes through.

use kcoaster::{Common, Finder, Word};
use kcoaster_reference::{brute, common::embed};

pub fn borrow(words: &[Vec<i64>]) -> Vec<Word<'_>> {
    words.iter().map(Word::from).collect()
}

/// The letters of an answer, once they are seen to be a rollercoaster, and to be at their leftmost
/// positions in every word.
pub fn letters(finder: &Finder, common: &Common, words: &[Vec<i64>]) -> Vec<i64> {
    let letters = brute::pick(&words[0], common.rollercoasters()[0].indices());
    assert!(
        letters.is_empty() || brute::is_rollercoaster(&letters, finder.k(), finder.is_strict())
    );
    assert_eq!((common.len(), common.rollercoasters().len()), (letters.len(), words.len()));
    for (found, word) in common.rollercoasters().iter().zip(words) {
        assert_eq!(embed(&letters, word).as_deref(), Some(found.indices()));
    }
    letters
}
