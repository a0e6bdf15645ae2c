//! Searches for common rollercoasters that are stopped, or short of memory.

mod common_support;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use common_support::{borrow, letters};
use kcoaster::{Error, Finder, Progress, Stop};
use kcoaster_reference::common::{copies, permutations, random};
use kcoaster_reference::heap;

#[global_allocator]
static HEAP: heap::Tallied = heap::Tallied;

/// The peak of the heap means something only while one test runs.
fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Words for each engine.
fn cases() -> [Vec<Vec<i64>>; 6] {
    [
        random(1, 30_000, 9, 1),
        random(2, 4000, 6, 2),
        permutations(2, 20_000, 3),
        random(4, 120, 5, 4),
        copies(6, 200, 8, 6, 5),
        permutations(3, 700, 6),
    ]
}

/// Asks all four questions of a finder from `limited`, and checks each reply against the truth.
/// Returns whether the search for the subsequence was stopped with something to show.
fn check(limited: impl Fn() -> Finder, words: &[Vec<i64>], stop: Stop, truth: &Truth) -> bool {
    let input = borrow(words);
    let expected = |error: Error| match stop {
        Stop::Cancelled => assert_eq!(error, Error::Cancelled),
        Stop::TimeLimit => assert!(matches!(error, Error::TimeLimit { .. }), "{error}"),
        _ => assert!(matches!(error, Error::MemoryLimit { .. }), "{error}"),
    };
    limited().common_count(&input).map_or_else(expected, |count| assert_eq!(count, truth.1));
    limited()
        .all_common(&input)
        .map_or_else(expected, |mut all| assert_eq!(all.next().unwrap(), truth.0));
    let (common, length) = match (limited().common(&input), limited().common_length(&input)) {
        (Ok(common), Ok(length)) => (common, length),
        // Only words that do not fit the memory are an error.
        (Err(Error::MemoryLimit { .. }), Err(_)) if stop == Stop::MemoryLimit => return false,
        other => panic!("{other:?}"),
    };
    let best = truth.0.len();
    assert!((length.lower_bound()..=length.upper_bound()).contains(&best), "{length:?}");
    assert_eq!(length.stop(), (length.lower_bound() < length.upper_bound()).then_some(stop));
    assert!((letters(&limited(), &common, words).len()..=common.upper_bound()).contains(&best));
    assert_eq!(common.stop(), (common != truth.0).then_some(stop));
    assert_eq!(common.is_optimal(), common == truth.0);
    !common.is_optimal() && !common.is_empty()
}

type Truth = (kcoaster::Common, kcoaster::Count);

fn truth(words: &[Vec<i64>]) -> Truth {
    let (finder, input) = (Finder::default(), borrow(words));
    (finder.common(&input).unwrap(), finder.common_count(&input).unwrap())
}

fn cancel_after(polls: usize) -> Finder {
    let seen = AtomicUsize::new(0);
    // The hook says so only once, and that must be enough.
    Finder::default().threads(2).cancel(move || seen.fetch_add(1, Relaxed) == polls)
}

#[test]
fn bounds_enclose_the_optimum_wherever_a_search_is_cancelled() {
    let (_turn, mut partial) = (alone(), 0);
    for words in cases() {
        let truth = truth(&words);
        let seen = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&seen);
        let counting =
            Finder::default().cancel(move || counter.fetch_add(1, Relaxed) == usize::MAX);
        counting.common(&borrow(&words)).unwrap();
        for polls in (0..=16).map(|step| seen.load(Relaxed) * step / 16) {
            partial += usize::from(check(|| cancel_after(polls), &words, Stop::Cancelled, &truth));
        }
    }
    assert!(partial > 5, "only {partial} stopped searches had an answer");
}

#[test]
fn bounds_enclose_the_optimum_under_any_time_limit() {
    let _turn = alone();
    for words in cases() {
        let truth = truth(&words);
        for micros in [0, 500, 3000, 10_000] {
            let limited = || Finder::default().time_limit(Duration::from_micros(micros));
            check(limited, &words, Stop::TimeLimit, &truth);
        }
        let none = Finder::default().time_limit(Duration::ZERO).common(&borrow(&words)).unwrap();
        assert_eq!(none.stop(), Some(Stop::TimeLimit));
    }
}

#[test]
fn the_heap_stays_within_any_memory_limit() {
    let (_turn, mut partial) = (alone(), 0);
    for words in cases() {
        let (truth, input) = (truth(&words), borrow(&words));
        for limit in [0, 40 << 10, 100 << 10, 300 << 10, 1 << 20, 4 << 20] {
            let limited = || Finder::default().threads(2).max_memory(limit);
            partial += usize::from(check(limited, &words, Stop::MemoryLimit, &truth));
            let ((), peak) = heap::peak(|| {
                drop(limited().common(&input));
                drop(limited().common_count(&input));
            });
            assert!(
                peak <= limit + limit / 8 + (32 << 10),
                "{peak} bytes under a limit of {limit}"
            );
        }
    }
    assert!(partial > 1, "only {partial} stopped searches had an answer");
}

/// Solves words far beyond reach, until the progress hook has seen an answer.
#[test]
fn hopeless_words_give_an_answer_and_closing_bounds() {
    let _turn = alone();
    for words in [random(30, 800, 6, 1), random(2, 300_000, 16, 2)] {
        let reports = Arc::new(Mutex::new(Vec::new()));
        let (written, read) = (Arc::clone(&reports), Arc::clone(&reports));
        let finder = Finder::default()
            .threads(1)
            .progress(move |progress| {
                if let Progress::Bounds { lower, upper, .. } = progress {
                    written.lock().unwrap().push((lower, upper));
                }
            })
            .cancel(move || read.lock().unwrap().last().is_some_and(|bounds| bounds.0 > 0));
        let common = finder.common(&borrow(&words)).unwrap();
        assert_eq!(common.stop(), Some(Stop::Cancelled));
        assert!(letters(&finder, &common, &words).len() > words[0].len() / 20);
        assert!(common.upper_bound() < words[0].len() * 4 / 5);
        let reports = reports.lock().unwrap();
        assert!(reports.is_sorted_by(|a, b| a.0 <= b.0 && a.1 >= b.1));
        assert_eq!(reports.last(), Some(&(common.len(), common.upper_bound())));
    }
}

#[test]
fn a_huge_k_gets_an_answer_or_an_error() {
    let _turn = alone();
    // Two rises, each with a different pair of neighbours swapped.
    let mut rises = vec![(0..200_000).collect::<Vec<i64>>(); 2];
    rises[0].swap(10, 11);
    rises[1].swap(20, 21);
    for k in [200_000, 1_000_000_000, usize::MAX] {
        let common = Finder::new(k).unwrap().common(&borrow(&rises)).unwrap();
        assert!(common.is_empty() && common.is_optimal());
    }
    let finder = Finder::new(50_000).unwrap().time_limit(Duration::from_secs(60));
    let common = finder.common(&borrow(&rises)).unwrap();
    assert_eq!(common.stop(), Some(Stop::MemoryLimit));
    assert!((letters(&finder, &common, &rises).len()..=common.upper_bound()).contains(&199_998));
    assert!(matches!(finder.common_count(&borrow(&rises)), Err(Error::MemoryLimit { .. })));
}

/// Runs itself again in a process whose address space is far smaller than the budget.
#[cfg(target_os = "linux")]
#[test]
fn memory_that_the_system_refuses_is_a_stop() {
    const CAPPED: &str = "KCOASTER_TEST_CAPPED";
    let _turn = alone();
    if std::env::var_os(CAPPED).is_none() {
        let script = "ulimit -v 300000 && exec \"$0\" memory_that_the_system_refuses";
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script]).arg(std::env::current_exe().unwrap()).env(CAPPED, "1");
        let output = shell.output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains(" 1 passed"), "{output:?}");
        return;
    }
    let mut rises = vec![(0..20_000).collect::<Vec<i64>>(); 2];
    rises[1].swap(20, 21);
    let finder = Finder::new(5000).unwrap();
    let common = finder.common(&borrow(&rises)).unwrap();
    assert_eq!(common.stop(), Some(Stop::MemoryLimit));
    assert!((letters(&finder, &common, &rises).len()..=common.upper_bound()).contains(&19_999));
    assert!(matches!(finder.common_count(&borrow(&rises)), Err(Error::OutOfMemory { .. })));
}
