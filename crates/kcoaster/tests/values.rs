//! Every type of letter, its extremes, and input that has no answer.

use kcoaster::{Count, Error, Finder, Letter, Word};
use kcoaster_reference::{family, table};

/// Spells a long and a short word with `alphabet`, which must not fall, and compares the answers
/// with those for the ranks of the letters.
fn assert_orders_like_ranks<T: Letter + PartialOrd>(alphabet: &[T]) {
    let rank = |x: &T| alphabet.iter().filter(|&y| y < x).count() as i64;
    for n in [40, 6000] {
        let picks = family::generate(&alphabet.len().to_string(), n, 1);
        let word: Vec<T> = picks.iter().map(|&i| alphabet[i as usize]).collect();
        let ranks: Vec<i64> = word.iter().map(rank).collect();
        for strict in [false, true] {
            let longest = Finder::default().strict(strict).longest(&word).unwrap();
            let name = std::any::type_name::<T>();
            assert!(longest.indices() == table::canonical(&ranks, 3, strict), "{name}");
        }
    }
}

#[test]
fn integers_are_exact_at_their_extremes() {
    macro_rules! check {
        ($($t:ty),*) => {$(
            let (low, high) = (<$t>::MIN, <$t>::MAX);
            assert_orders_like_ranks(&[low, low + 1, low + 2, high / 2, high / 2 + 1, high - 1, high]);
            assert_orders_like_ranks(&[low + 1, low + 2, low + 3, high - 3, high - 2, high - 1]);
            assert_orders_like_ranks(&[low, low + 1, low + 2, low + 3]);
            assert_orders_like_ranks(&[high - 3, high - 2, high - 1, high]);
        )*};
    }
    check!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);
    // Around the widest spread that fits 32-bit lanes.
    for high in (1i64 << 32) - 8..(1 << 32) + 2 {
        assert_orders_like_ranks(&[0, 1, 2, high - 2, high - 1, high]);
    }
}

#[test]
fn zeros_are_equal_and_infinities_ordinary() {
    let inf = f64::INFINITY;
    let floats = [-inf, f64::MIN, -1.0, -5e-324, -0.0, 0.0, 5e-324, 1.0, 1.0 + 2e-16, inf];
    assert_orders_like_ranks(&floats);
    assert_orders_like_ranks(&floats.map(|x| x as f32));
    assert_orders_like_ranks(&['\0', 'a', 'b', 'é', char::MAX]);
}

#[test]
fn any_ordered_type_makes_a_word() {
    let word = family::generate("30", 500, 2);
    let pairs: Vec<(i128, String)> =
        word.iter().map(|x| ((x / 9).into(), (x % 9).to_string())).collect();
    assert_eq!(Finder::default().longest(Word::from_ord(&pairs)), Finder::default().longest(&word));
}

#[test]
fn nan_is_an_error_that_names_its_place() {
    let mut word = vec![1.0; 5000];
    (word[3000], word[4000]) = (-f64::NAN, f64::NAN);
    let finder = Finder::new(9999).unwrap();
    let errors = [
        finder.length(&word).err(),
        finder.longest(&word).err(),
        finder.count(&word).err(),
        finder.profile(&word).err(),
        finder.first_flaw(&word).err(),
        finder.tables(&word).err(),
        kcoaster::runs(&word).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::NaN { index: 3000, .. }))));
    assert!(matches!(finder.length(&[f32::NAN]), Err(Error::NaN { index: 0, .. })));
}

#[test]
fn k_is_at_least_three_and_a_huge_one_allocates_nothing() {
    assert!(matches!(Finder::new(2), Err(Error::SmallK { k: 2, .. })));
    let word = family::generate("4096", 100_000, 3);
    for k in [4097, 99_999, 1_000_000_000, usize::MAX] {
        let finder = Finder::new(k).unwrap().max_memory(0);
        assert_eq!(finder.length(&word), Ok(0));
        assert!(finder.longest(&word).unwrap().is_empty());
        assert_eq!(finder.count(&word), Ok(Count::from(0)));
        assert_eq!(finder.is_rollercoaster(&word), Ok(false));
    }
}

#[test]
fn a_huge_k_that_is_possible_is_answered_or_refused() {
    let finder = Finder::new(20_000).unwrap().max_memory(64 << 20);
    let mut word: Vec<u32> = (0..100_000).collect();
    assert_eq!(finder.longest(&word).unwrap().len(), word.len());
    word.swap(10, 20);
    assert!(matches!(finder.length(&word), Err(Error::MemoryLimit { .. })));
    let refused = finder.max_work(1_999_999_999).length(&word);
    assert!(matches!(refused, Err(Error::TooMuchWork { work: 2_000_000_000, .. })));
}

#[test]
fn counts_parse_and_print_at_any_size() {
    let digits = "1234567890".repeat(30);
    let count: Count = digits.parse().unwrap();
    assert_eq!(Count::from_le_bytes(&count.to_le_bytes()).to_string(), digits);
    assert_eq!(count.to_u128(), None);
    assert!(["", "-1", "1.5", "x"].iter().all(|text| text.parse::<Count>().is_err()));
}
