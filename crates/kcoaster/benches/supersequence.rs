//! The shortest common supersequence beside its yardsticks, as Markdown tables.
//!
//! `cargo bench -p kcoaster --bench supersequence -- [SECTION...]` runs the named sections, the
//! `quick` ones, or all. The alphabet is the letters that occur, and ranking is timed.

use kcoaster::internals::{Tuning, simd_levels};
use kcoaster::{AlphabetSpec, Finder, Word};
use kcoaster_reference::common::{embed, random, textbook_lcs};
use kcoaster_reference::heap::{Tallied, time_and_peak};
use kcoaster_reference::sections::{self, Pace};
use kcoaster_reference::{brute, clock, family};
use ris::LisExt;

#[global_allocator]
static HEAP: Tallied = Tallied;

fn main() {
    sections::run(&[
        ("one", Pace::Usual, one),
        ("two", Pace::Quick, two),
        ("larger", Pace::Usual, larger),
    ]);
}

fn header(first: &str) {
    sections::header(&format!("{first} | Length | s | MiB | Yardstick, s | Ratio"));
}

/// Times the whole answer, checks it, and prints it beside a yardstick's seconds.
fn row(name: &str, finder: &Finder, words: &[Vec<i64>], yardstick: f64) {
    let input: Vec<Word> = words.iter().map(Word::from).collect();
    let (found, seconds, bytes) =
        time_and_peak(|| finder.supersequence(&input, &AlphabetSpec::Occurring).unwrap());
    let value = |origin| match origin {
        kcoaster::Origin::Word { word, index } => words[word][index],
        _ => unreachable!("the alphabet is that of the words"),
    };
    let letters: Vec<i64> = found.origins().map(value).collect();
    assert!(brute::is_rollercoaster(&letters, finder.k(), false));
    assert!(words.iter().all(|word| embed(word, &letters).is_some()));
    print!("| {name} | {} | {seconds:.3} | {:.0} ", found.len(), bytes / 1048576.0);
    println!("| {yardstick:.3} | {:.2} |", seconds / yardstick);
}

/// The best instruction set, and AVX2 if that is another.
fn finders() -> impl Iterator<Item = (&'static str, Finder)> {
    let levels = simd_levels().into_iter().enumerate();
    levels.filter(|&(rank, (name, _))| rank == 0 || name == "avx2").map(|(_, (name, level))| {
        (
            name,
            Tuning { simd: Some(level), ..Tuning::default() }.apply(Finder::default().threads(1)),
        )
    })
}

fn one() {
    header("One word of 10^7, beside ris");
    let distinct = family::generate("distinct", 10_000_000, 1);
    let (_, ris) = clock::time(|| distinct.lis_indices().len());
    for (level, finder) in finders() {
        row(&format!("distinct, {level}"), &finder, std::slice::from_ref(&distinct), ris);
    }
}

fn two() {
    header("Two words of 10,000, beside the textbook LCS table");
    for letters in [16, 4096] {
        let words = random(2, 10_000, letters, 1);
        let (_, lcs) = clock::time(|| textbook_lcs(&words[0], &words[1]));
        for (level, finder) in finders() {
            row(&format!("{letters} letters, {level}"), &finder, &words, lcs);
        }
    }
}

/// The ratio is then microseconds a cell.
fn larger() {
    header("Larger k and more words, beside a million cells a second");
    for (count, len, k) in
        [(1, 1_000_000, 16), (2, 2000, 5), (2, 2000, 16), (3, 200, 3), (5, 20, 3)]
    {
        let cells = f64::powi(len as f64 + 1.0, count as i32);
        let finder = Finder::new(k).unwrap().threads(1);
        row(
            &format!("{count} of {len}, k = {k}"),
            &finder,
            &random(count, len, 256, 1),
            cells / 1e6,
        );
    }
}
