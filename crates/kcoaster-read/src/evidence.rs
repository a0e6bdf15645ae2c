//! The one way in which the readers choose: list the candidates, add up the points of the signs
//! that each shows, take the best, and say when the next was close.

/// A candidate within this many points of the best is a close call.
const CLOSE: i32 = 2;

/// The sum of the points of the `signs` that hold.
pub(crate) fn weigh(signs: &[(bool, i32)]) -> i32 {
    signs.iter().filter(|sign| sign.0).map(|sign| sign.1).sum()
}

/// The candidate with the most points, the first on a tie; and the next if it is a close call.
pub(crate) fn best<T>(candidates: impl IntoIterator<Item = (T, i32)>) -> Option<(T, Option<T>)> {
    let mut ranked = Vec::from_iter(candidates);
    ranked.sort_by_key(|candidate| -candidate.1);
    let mut ranked = ranked.into_iter();
    let (best, points) = ranked.next()?;
    Some((best, ranked.next().filter(|next| points - next.1 <= CLOSE).map(|next| next.0)))
}
