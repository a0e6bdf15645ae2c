//! Ranks for letters of any ordered type. Primitive letters have the faster
//! [`Alphabet`](crate::Alphabet).

/// For each letter, the number of distinct letters below it.
pub(crate) fn ranks<T: Ord>(letters: &[T]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..letters.len()).collect();
    order.sort_unstable_by_key(|&index| &letters[index]);
    let mut ranks = vec![0; letters.len()];
    let groups = order.chunk_by(|&a, &b| letters[a].cmp(&letters[b]).is_eq());
    for (rank, equal) in groups.enumerate() {
        for &index in equal {
            ranks[index] = rank;
        }
    }
    ranks
}

/// Ranks the letters of several words of any ordered type on one scale, for
/// [`Finder::common`](crate::Finder::common).
///
/// [`Word::from_ord`](crate::Word::from_ord) cannot do this, since it sees one word at a time.
///
/// ```
/// use kcoaster::{Finder, Word, joint_ranks};
///
/// let ranks = joint_ranks(&[["ant", "eel", "bee", "cat"], ["ant", "bee", "cat", "dog"]]);
/// let words: Vec<Word> = ranks.iter().map(Word::from).collect();
/// assert_eq!(Finder::new(3)?.common(&words)?.rollercoasters()[0].indices(), [0, 2, 3]);
/// # Ok::<(), kcoaster::Error>(())
/// ```
pub fn joint_ranks<T: Ord>(words: &[impl AsRef<[T]>]) -> Vec<Vec<usize>> {
    let letters: Vec<&T> = words.iter().flat_map(AsRef::as_ref).collect();
    let mut ranks = ranks(&letters).into_iter();
    words.iter().map(|word| ranks.by_ref().take(word.as_ref().len()).collect()).collect()
}
