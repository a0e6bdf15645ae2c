//! Which searches the limits hold for, the parallel map, and the answer of a stopped search.

mod common_support;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use common_support::{borrow, letters};
use kcoaster::{Error, Finder, Stop};
use kcoaster_reference::common::{permutations, random};

#[test]
fn max_work_holds_for_one_word_and_never_for_several() {
    let [a, b] = random(2, 200, 6, 1).try_into().unwrap();
    let finder = Finder::default().max_work(10);
    let refused = finder.common(&borrow(std::slice::from_ref(&a)));
    assert!(matches!(refused, Err(Error::TooMuchWork { work: 600, limit: 10, .. })));
    for words in [[a.clone(), a.clone()], [a, b]] {
        let words = borrow(&words);
        let unlimited = Finder::default();
        assert_eq!(finder.common(&words), unlimited.common(&words));
        assert_eq!(finder.common_length(&words), unlimited.common_length(&words));
        assert_eq!(finder.common_count(&words), unlimited.common_count(&words));
    }
}

#[test]
fn a_search_that_is_stopped_at_once_still_has_an_answer() {
    let cases = [
        random(1, 50_000, 16, 1),
        random(2, 200_000, 16, 2),
        random(20, 2000, 6, 3),
        permutations(2, 300_000, 4),
    ];
    for words in cases {
        let input = borrow(&words);
        let out_of_time = Finder::default().threads(64).time_limit(Duration::ZERO);
        let cancelled = Finder::default().cancel(|| true);
        for (finder, stop) in [(out_of_time, Stop::TimeLimit), (cancelled, Stop::Cancelled)] {
            let common = finder.common(&input).unwrap();
            assert_eq!(common.stop(), Some(stop));
            assert!(letters(&finder, &common, &words).len() >= 50, "{}", common.len());
            let length = finder.common_length(&input).unwrap();
            assert_eq!((length.lower_bound(), length.stop()), (common.len(), Some(stop)));
        }
    }
}

#[test]
fn a_stopped_search_looks_beyond_beginnings_with_nothing_in_common() {
    let mut words = random(2, 300_000, 16, 5);
    words[0][..200_000].fill(-1);
    words[0][0] = 0;
    let finder = Finder::default().time_limit(Duration::ZERO);
    let common = finder.common(&borrow(&words)).unwrap();
    assert!(letters(&finder, &common, &words).len() > 1000);
}

#[test]
fn the_map_keeps_the_order_and_returns_the_first_error() {
    let words = random(200, 300, 9, 6);
    let expected: Vec<usize> = words.iter().map(|w| Finder::default().length(w).unwrap()).collect();
    for threads in [1, 2, 7] {
        let finder = Finder::default().threads(threads);
        let lengths = finder.map(words.iter(), usize::MAX, |finder, word| finder.length(word));
        assert_eq!(lengths.as_ref(), Ok(&expected));
        // Every job from the fourth on fails, each with its own k.
        let failed = finder.map([5, 4, 3, 2, 1, 0].into_iter(), usize::MAX, |_, k| Finder::new(k));
        assert!(matches!(failed, Err(Error::SmallK { k: 2, .. })));
    }
}

#[test]
fn the_map_shares_out_the_memory_and_can_be_cancelled() {
    let word = random(1, 100_000, 9, 7).remove(0);
    let finder = Finder::default().threads(4).max_memory(4000);
    let limit = |steps| match finder.map(0..4, steps, |finder, _| finder.longest(&word)) {
        Err(Error::MemoryLimit { limit, .. }) => limit,
        other => panic!("{other:?}"),
    };
    assert_eq!([limit(usize::MAX), limit(0)], [1000, 4000]);

    static STARTED: AtomicUsize = AtomicUsize::new(0);
    let finder = Finder::default().threads(1).cancel(|| STARTED.load(Relaxed) == 3);
    let cancelled = finder.map(0..100, 0, |_, _| Ok(STARTED.fetch_add(1, Relaxed)));
    assert_eq!((cancelled, STARTED.load(Relaxed)), (Err(Error::Cancelled), 3));
}
