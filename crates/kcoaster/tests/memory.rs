//! The memory limit of the searches in one word, against the heap itself. The peak means
//! something only while one test runs, so this file has one.

use kcoaster::{Error, Finder};
use kcoaster_reference::{family, heap};

#[global_allocator]
static HEAP: heap::Tallied = heap::Tallied;

#[test]
fn a_search_stays_near_its_limit_or_is_refused() {
    let (mut answered, mut refused) = (0, 0);
    for (name, k) in [("distinct", 3), ("two-rises", 3), ("mixed", 8), ("walk", 24), ("256", 40)] {
        let word = family::generate(name, 150_000, 1);
        for limit in [2 << 20, 8 << 20, 32 << 20] {
            let finder = Finder::new(k).unwrap().threads(2).max_memory(limit);
            let longest = heap::peak(|| finder.longest(&word).map(drop));
            let count = heap::peak(|| finder.count(&word).map(drop));
            for (result, peak) in [longest, count] {
                assert!(peak <= limit + (2 << 20), "{name}, k = {k}: {peak} bytes of {limit}");
                match result {
                    Ok(()) => answered += 1,
                    Err(Error::MemoryLimit { .. }) => refused += 1,
                    Err(error) => panic!("{error}"),
                }
            }
        }
    }
    assert!(answered >= 8 && refused >= 8, "{answered} answered, {refused} refused");
}
