//! Plain O(n sigma k) tables: the canonical answer and the count of long words.

use dashu_int::UBig;

use crate::baseline::ranks;

/// The levels of the open run, capped at k and negative in a fall; 1 before the first run.
type Levels = i64;

fn after(levels: Levels, last: usize, next: usize, k: usize, strict: bool) -> Option<Levels> {
    let (k, sign) = (k as i64, (next as i64 - last as i64).signum());
    match sign {
        0 if strict => None,
        0 => Some(levels),
        _ if levels == 1 || levels == -sign * k => Some(2 * sign),
        _ if levels.signum() == sign => Some((levels + sign).clamp(-k, k)),
        _ => None,
    }
}

fn states(k: usize) -> impl Iterator<Item = Levels> + Clone {
    (-(k as i64)..=-2).chain(1..=k as i64)
}

/// The positions of the canonical longest rollercoaster.
pub fn canonical(word: &[i64], k: usize, strict: bool) -> Vec<usize> {
    let (word, sigma) = ranks(word);
    let slot = |levels: Levels| (levels + k as i64) as usize;
    // The longest ending that begins with each position, in each state; 0 for none.
    let mut ending = vec![vec![0; 2 * k + 1]; word.len()];
    let mut next = vec![None; sigma];
    for i in (0..word.len()).rev() {
        for levels in states(k) {
            let onward = next.iter().flatten().filter_map(|&j: &usize| {
                let length = ending[j][slot(after(levels, word[i], word[j], k, strict)?)];
                (length > 0).then_some(length + 1)
            });
            let stop = usize::from(levels.unsigned_abs() == k as u64);
            ending[i][slot(levels)] = onward.max().unwrap_or(stop);
        }
        next[word[i]] = Some(i);
    }
    let length = ending.iter().map(|row| row[slot(1)]).max().unwrap_or(0);
    let (mut kept, mut levels) = (Vec::<usize>::new(), 1);
    for i in 0..word.len() {
        let state = kept.last().map_or(Some(1), |&j| after(levels, word[j], word[i], k, strict));
        let need = length - kept.len();
        if let Some(state) = state.filter(|&state| need > 0 && ending[i][slot(state)] == need) {
            kept.push(i);
            levels = state;
        }
    }
    kept
}

/// The number of distinct longest rollercoasters, by a table of big sums.
pub fn count(word: &[i64], k: usize, strict: bool) -> UBig {
    type Cell = (usize, UBig);
    fn add(total: &mut Cell, length: usize, count: &UBig) {
        if length > total.0 {
            *total = (length, count.clone());
        } else if length == total.0 {
            total.1 += count;
        }
    }
    let (word, sigma) = ranks(word);
    let slot = |levels: Levels| (levels + k as i64) as usize;
    // The greatest length of the words so far that end in each letter and state, and their number.
    let mut table = vec![vec![Cell::default(); 2 * k + 1]; sigma];
    for x in word {
        let mut row = vec![Cell::default(); 2 * k + 1];
        row[slot(1)] = (1, UBig::ONE);
        for (y, old) in table.iter().enumerate() {
            for levels in states(k).filter(|&levels| old[slot(levels)].0 > 0) {
                if let Some(state) = after(levels, y, x, k, strict) {
                    let (length, count) = &old[slot(levels)];
                    add(&mut row[slot(state)], length + 1, count);
                }
            }
        }
        table[x] = row;
    }
    let mut total = Cell::default();
    for (length, count) in table.iter().flat_map(|row| [&row[0], &row[2 * k]]) {
        add(&mut total, *length, count);
    }
    total.1
}
