//! Common rollercoasters beside their baselines, as Markdown tables.
//!
//! `cargo bench -p kcoaster --bench common -- [SECTION...]` runs the named sections, the `quick`
//! ones, or all. k is 3, and the budget is the command's: 60 s and 4 GiB.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use kcoaster::internals::{Tuning, simd_levels};
use kcoaster::{Common, Finder, Word};
use kcoaster_reference::brute;
use kcoaster_reference::common::{
    bit_parallel_lcs, copies, edited, embed, paper, permutations, random, textbook_lcs,
};
use kcoaster_reference::heap::{Tallied, time_and_peak};
use kcoaster_reference::sections::{self, Pace, header};

#[global_allocator]
static HEAP: Tallied = Tallied;

const STOPPED: &str =
    "Words | Limit, s | Length | Upper bound | s | MiB | Longest wait for a poll, ms";

fn main() {
    sections::run(&[
        ("pair", Pace::Quick, pair),
        ("similar", Pace::Quick, similar),
        ("threads", Pace::Usual, threads),
        ("simd", Pace::Usual, simd),
        ("permutations", Pace::Usual, sparse),
        ("several", Pace::Usual, several),
        ("paper", Pace::Usual, table),
        ("stopped", Pace::Usual, stopped),
        ("minute", Pace::Usual, minute),
    ]);
}

/// An answer and what it cost.
struct Measured<T> {
    answer: T,
    seconds: f64,
    mib: f64,
}

/// The least time of `work`, and its peak on the heap.
fn measure<T>(work: impl Fn() -> T) -> Measured<T> {
    let (answer, seconds, bytes) = time_and_peak(work);
    Measured { answer, seconds, mib: bytes / 1048576.0 }
}

fn finder() -> Finder {
    Finder::default().threads(1).time_limit(Duration::from_secs(60))
}

fn length(finder: &Finder, words: &[Vec<i64>]) -> Measured<usize> {
    let input: Vec<Word> = words.iter().map(Word::from).collect();
    measure(|| {
        let length = finder.common_length(&input).unwrap();
        assert!(length.is_optimal());
        length.lower_bound()
    })
}

/// The subsequence, checked to be a rollercoaster and to lie in every word.
fn common(finder: &Finder, words: &[Vec<i64>]) -> Measured<Common> {
    let input: Vec<Word> = words.iter().map(Word::from).collect();
    let run = measure(|| finder.common(&input).unwrap());
    let letters = brute::pick(&words[0], run.answer.rollercoasters()[0].indices());
    assert!(letters.is_empty() || brute::is_rollercoaster(&letters, finder.k(), false));
    assert!(words.iter().all(|word| embed(&letters, word).is_some()));
    run
}

/// The length and the subsequence, which must agree.
fn both(finder: &Finder, words: &[Vec<i64>]) -> (Measured<usize>, Measured<Common>) {
    let (length, common) = (length(finder, words), common(finder, words));
    assert!(common.answer.is_optimal() && common.answer.len() == length.answer);
    (length, common)
}

fn pair() {
    header(
        "Two words of 30,000 | Work | ms | MiB | Textbook LCS, ms | Ratio | Bit-parallel, ms | Ratio",
    );
    for letters in [16, 4096] {
        let words = random(2, 30_000, letters, 1);
        let lcs = measure(|| textbook_lcs(&words[0], &words[1]));
        let bits = measure(|| bit_parallel_lcs(&words[0], &words[1]));
        assert_eq!(bits.answer, lcs.answer);
        let (length, common) = both(&finder(), &words);
        assert!(length.answer <= lcs.answer);
        let input = [Word::from(&words[0]), Word::from(&words[1])];
        let count = measure(|| finder().common_count(&input).unwrap());
        let row = |work: &str, seconds: f64, mib: f64| {
            print!("| {letters} letters | {work} | {:.1} | {mib:.1} ", seconds * 1e3);
            for baseline in [lcs.seconds, bits.seconds] {
                print!("| {:.1} | {:.3} ", baseline * 1e3, seconds / baseline);
            }
            println!("|");
        };
        row("length", length.seconds, length.mib);
        row("subsequence", common.seconds, common.mib);
        row("count", count.seconds, count.mib);
    }
}

fn similar() {
    header("Two words, 16 letters | Edits | Length, s | Subsequence, s | MiB | Count, s | MiB");
    for (n, edits) in [(100_000, 200), (1_000_000, 2000)] {
        let mut words = random(1, n, 16, 1);
        words.push(edited(&words[0], 16, edits, 1));
        let (length, common) = both(&finder(), &words);
        let input = [Word::from(&words[0]), Word::from(&words[1])];
        let count = measure(|| finder().common_count(&input).unwrap());
        print!(
            "| {n} | {edits} | {:.3} | {:.3} | {:.0} ",
            length.seconds, common.seconds, common.mib
        );
        println!("| {:.3} | {:.0} |", count.seconds, count.mib);
    }
}

fn threads() {
    header("Two words, 16 letters | Work | One thread, ms | Two | Speed-up");
    for n in [30_000, 100_000] {
        let words = random(2, n, 16, 1);
        let (one, two) = (both(&finder(), &words), both(&finder().threads(2), &words));
        assert_eq!(one.1.answer, two.1.answer);
        let times = [
            ("length", one.0.seconds, two.0.seconds),
            ("subsequence", one.1.seconds, two.1.seconds),
        ];
        for (work, one, two) in times {
            println!("| {n} | {work} | {:.1} | {:.1} | {:.2} |", one * 1e3, two * 1e3, one / two);
        }
    }
}

fn simd() {
    header("Two of 30,000, 16 letters | Length, ms | Ratio | Subsequence, ms | Ratio");
    let words = random(2, 30_000, 16, 1);
    let mut best = None;
    for (name, level) in simd_levels() {
        let tuning = Tuning { simd: Some(level), ..Tuning::default() };
        let (length, common) = both(&tuning.apply(finder()), &words);
        let (a, b) = (length.seconds * 1e3, common.seconds * 1e3);
        let best = best.get_or_insert((a, b, common.answer.clone()));
        assert_eq!(common.answer, best.2);
        println!("| {name} | {a:.1} | {:.2} | {b:.1} | {:.2} |", a / best.0, b / best.1);
    }
}

fn sparse() {
    header("Two permutations of | Length | s | MiB | ns a letter");
    for n in [125_000, 250_000, 500_000, 1_000_000] {
        let Measured { answer, seconds, mib } = common(&finder(), &permutations(2, n, 1));
        assert!(answer.is_optimal());
        let (length, ns) = (answer.len(), seconds * 1e9 / n as f64);
        println!("| {n} | {length} | {seconds:.2} | {mib:.0} | {ns:.0} |");
    }
}

fn several() {
    header("Words | Length | Upper bound | s | MiB");
    for (name, words) in [
        ("3 of 1000 over 6 letters", random(3, 1000, 6, 1)),
        ("5 of 100 over 6 letters", random(5, 100, 6, 1)),
        ("10 copies of 1000 over 8 letters, 1% changed", copies(10, 1000, 8, 10, 1)),
        ("4 of 300 over 6 letters", random(4, 300, 6, 1)),
        ("3 permutations of 10,000", permutations(3, 10_000, 1)),
    ] {
        let Measured { answer, seconds, mib } = common(&finder(), &words);
        let (length, upper) = (answer.len(), answer.upper_bound());
        println!("| {name} | {length} | {upper} | {seconds:.3} | {mib:.0} |");
    }
}

/// The sizes are the largest whose table fits 4 GiB.
fn table() {
    header("Words, 6 letters | Length | s | MiB | The paper's, s | MiB | Speed-up");
    for (count, n) in [(3, 710), (5, 51)] {
        let words = random(count, n, 6, 1);
        let (ours, theirs) = (common(&finder(), &words), measure(|| paper(&words, 3, false)));
        assert!(ours.answer.is_optimal() && ours.answer.len() == theirs.answer);
        print!("| {count} of {n} | {} | {:.4} | {:.1} ", theirs.answer, ours.seconds, ours.mib);
        println!(
            "| {:.2} | {:.0} | {:.0} |",
            theirs.seconds,
            theirs.mib,
            theirs.seconds / ours.seconds
        );
    }
}

fn stop_after(limit: u64, name: &str, words: &[Vec<i64>]) {
    // The time of the last poll, and the longest wait for one.
    let polls = Arc::new(Mutex::new((None::<Instant>, Duration::ZERO)));
    let seen = Arc::clone(&polls);
    let finder = finder().time_limit(Duration::from_secs(limit)).cancel(move || {
        let (last, longest) = &mut *seen.lock().unwrap();
        *longest =
            last.replace(Instant::now()).map_or(*longest, |last| last.elapsed().max(*longest));
        false
    });
    let Measured { answer, seconds, mib } = common(&finder, words);
    let (length, upper, wait) =
        (answer.len(), answer.upper_bound(), polls.lock().unwrap().1.as_millis());
    println!("| {name} | {limit} | {length} | {upper} | {seconds:.2} | {mib:.0} | {wait} |");
}

fn stopped() {
    header(STOPPED);
    stop_after(2, "30 of 800 over 6 letters", &random(30, 800, 6, 1));
    stop_after(5, "2 of 10^6 over 16 letters", &random(2, 1_000_000, 16, 1));
    stop_after(10, "2 of 10^7 over 16 letters", &random(2, 10_000_000, 16, 1));
    stop_after(10, "2 permutations of 10^7", &permutations(2, 10_000_000, 1));
}

fn minute() {
    header(STOPPED);
    stop_after(60, "30 of 800 over 6 letters", &random(30, 800, 6, 1));
}
