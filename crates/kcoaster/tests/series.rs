//! The layer between a user's series and a word: rows, roles, one scale, rounding and sentinels.

use std::collections::BTreeSet;

use kcoaster::{Alphabet, Error, Finder, Number, Role, Rollercoaster, Rows, Step, Word, sentinels};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn round(number: Number, step: &str) -> Number {
    step.parse::<Step>().unwrap().round(&number)
}

#[test]
fn rows_and_positions_map_to_each_other_for_every_pattern_of_gaps() {
    for len in 0..=8 {
        for pattern in 0..1u32 << len {
            let present: Vec<usize> = (0..len).filter(|row| pattern >> row & 1 == 1).collect();
            let rows: Rows = (0..len).map(|row| present.contains(&row)).collect();
            assert_eq!((rows.len(), rows.present()), (len, present.len()));
            assert_eq!(rows, Rows::from_gaps(present.len(), rows.gaps().to_vec()));
            let expected = |row| present.binary_search(&row).ok();
            assert!(rows.positions().eq((0..len).map(expected)));
            assert!((0..len + 2).all(|row| rows.position_of(row) == expected(row)));
            assert!((0..present.len()).all(|position| rows.row_of(position) == present[position]));
        }
    }
}

/// The role and the run of a kept letter, from its nearest unequal neighbours.
fn role_by_definition(kept: &[u8], place: usize) -> (Role, usize) {
    let letter = kept[place];
    let before = kept[..place].iter().rfind(|&&other| other != letter);
    let after = kept[place..].iter().find(|&&other| other != letter);
    let role = match (before.map(|&other| other < letter), after.map(|&other| letter < other)) {
        (Some(true), Some(false)) => Role::Peak,
        (Some(false), Some(true)) => Role::Valley,
        (Some(true), _) | (_, Some(true)) => Role::Up,
        _ => Role::Down,
    };
    let mut levels = kept[..=place].to_vec();
    levels.dedup();
    let turns_passed = levels.windows(3).filter(|w| (w[0] < w[1]) != (w[1] < w[2])).count();
    (role, turns_passed)
}

#[test]
fn each_row_has_the_role_that_its_neighbours_give_it() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let series: Vec<Option<u8>> =
            (0..rng.usize(..30)).map(|_| Some(rng.u8(..6)).filter(|&x| x < 5)).collect();
        let (values, rows) = Rows::split(series.iter().copied());
        let longest = Finder::default().longest(&values).unwrap();
        let kept: Vec<u8> = longest.indices().iter().map(|&at| values[at]).collect();
        assert_eq!(Rollercoaster::from_parts(longest.indices().to_vec(), &kept).unwrap(), longest);
        assert_eq!(longest.roles(&rows).len(), series.len());
        for row in longest.roles(&rows) {
            assert_eq!(row.position.map(|at| values[at]), series[row.row]);
            let expected = match row.position.map(|at| longest.indices().binary_search(&at)) {
                None => (Role::Missing, None),
                Some(Err(_)) => (Role::Dropped, None),
                Some(Ok(place)) => {
                    let (role, run) = role_by_definition(&kept, place);
                    (role, Some(run))
                }
            };
            assert_eq!((row.role, row.run), expected, "{series:?}");
            assert_eq!(Role::ALL[row.role as usize], row.role);
        }
    }
}

#[test]
fn an_alphabet_orders_integers_and_floats_exactly() {
    let mut rng = fastrand::Rng::with_seed(2);
    let centres = [0, 1 << 24, 1 << 53, -(1 << 53), i128::from(i64::MAX), i128::from(u64::MAX)];
    for _ in 0..300 {
        let mut draw = || -> Vec<i128> {
            (0..rng.usize(..40)).map(|_| rng.choice(centres).unwrap() + rng.i128(-3..=3)).collect()
        };
        let signed: Vec<i64> = draw().into_iter().filter_map(|x| x.try_into().ok()).collect();
        let unsigned: Vec<u64> = draw().into_iter().filter_map(|x| x.try_into().ok()).collect();
        let doubles: Vec<f64> = draw().into_iter().map(|x| x as f64 / 2.0).collect();
        let singles: Vec<f32> = draw().into_iter().map(|x| x as f32).collect();
        // Twice each value is an integer, so these are exact.
        let twice: [Vec<i128>; 4] = [
            signed.iter().map(|&x| 2 * i128::from(x)).collect(),
            unsigned.iter().map(|&x| 2 * i128::from(x)).collect(),
            doubles.iter().map(|&x| (2.0 * x) as i128).collect(),
            singles.iter().map(|&x| 2 * x as i128).collect(),
        ];
        let words = [(&signed).into(), (&unsigned).into(), (&doubles).into(), (&singles).into()];
        let alphabet = Alphabet::of(&words).unwrap();
        let scale = Vec::from_iter(BTreeSet::from_iter(twice.concat()));
        assert_eq!(alphabet.len(), scale.len());
        for (word, values) in twice.iter().enumerate() {
            let placed = alphabet.ranks(word).iter().map(|&rank| scale[rank as usize]);
            assert_eq!(&placed.collect::<Vec<_>>(), values);
        }
        for ((word, position), value) in alphabet.first_occurrences().into_iter().zip(&scale) {
            assert_eq!(twice.iter().position(|values| values.contains(value)), Some(word));
            assert_eq!(twice[word].iter().position(|other| other == value), Some(position));
        }
    }
}

#[test]
fn an_alphabet_refuses_words_that_cannot_be_compared() {
    let nan = Alphabet::of(&[Word::from(&[1]), Word::from(&[0.0, f64::NAN])]);
    assert!(matches!(nan, Err(Error::NaNInWord { word: 1, index: 1, .. })));
    let ranks = Alphabet::of(&[Word::from(&[1]), Word::from_ord(&["a"])]);
    assert!(matches!(ranks, Err(Error::SeparateRanks { word: 1, .. })));
    assert_eq!(Alphabet::of(&[Word::from(&[-0.0, 0.0])]).unwrap().len(), 1);
}

#[test]
fn halves_go_away_from_zero_whatever_binary_makes_of_them() {
    for hundredths in (5..2000).step_by(10) {
        let value = f64::from(hundredths) / 100.0;
        let up = f64::from(hundredths + 5) / 100.0;
        assert_eq!(round(Number::from_f64(value).unwrap(), "0.1").to_f64(), up);
        assert_eq!(round(Number::from_f32(-value as f32).unwrap(), "0.1").to_f64(), -up);
    }
}

#[test]
fn rounding_is_exact_at_any_scale() {
    let cases = [
        ("0.37", "0.25", "1/4"),
        ("-0.04", "0.1", "0"),
        ("1249", "500", "1000"),
        ("0.5", "1/3", "2/3"),
        ("9007199254740993", "0.5", "9007199254740993"),
        ("9007199254740993", "0.4", "9007199254740993.2"),
        ("2.6e-300", "1e-300", "3e-300"),
        ("0", "1e-300", "0"),
        ("1e-300", "1", "0"),
        ("1e300", "0.1", "1e300"),
        ("-inf", "1", "-inf"),
    ];
    for (value, step, expected) in cases {
        let rounded = round(number(value), step);
        assert_eq!(rounded, number(expected), "{value} by {step}");
        assert_eq!(number(&rounded.to_string()), rounded);
    }
    for text in ["0", "-1", "inf", "nan", "x", "", ".", "1/0", "--1", "1_0", "1e999999999"] {
        assert!(text.parse::<Step>().is_err(), "{text}");
    }
    assert_eq!(Number::from_f64(f64::NAN), None);
}

#[test]
fn rounded_words_share_one_scale() {
    let words = [vec!["inf", "1.4", "-inf", "9007199254740993"], vec!["9007199254740992", "1.6"]];
    let step: Step = "0.5".parse().unwrap();
    let rounded = step.round_words(words.map(|word| word.into_iter().map(number))).unwrap();
    assert_eq!((rounded.ranks(0), rounded.ranks(1)), (&[4, 1, 0, 3][..], &[2, 1][..]));
    let multiples: Vec<String> = rounded.multiples().iter().map(Number::to_string).collect();
    assert_eq!(multiples, ["-inf", "3/2", "9007199254740992", "9007199254740993", "inf"]);
}

#[test]
fn a_number_converts_to_the_nearest_float() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..2000 {
        let text = format!("-{}e{}", rng.u128(..) >> rng.u32(..128), rng.i32(-370..310));
        assert_eq!(number(&text).to_f64(), text.parse::<f64>().unwrap(), "{text}");
    }
    // Half-way between two floats, and a third of 10^-20 beyond.
    assert_eq!(number("9007199254740993").to_f64(), 9007199254740992.0);
    let beyond = number("2702159776422297900000000000000000001/300000000000000000000");
    assert_eq!(beyond.to_f64(), 9007199254740994.0);
    assert_eq!((number("6/3").to_i128(), number("1/3").to_i128()), (Some(2), None));
}

#[test]
fn a_sentinel_is_a_customary_extreme_that_stands_apart() {
    let found = |word: Word| Vec::from_iter(sentinels(word).iter().map(|s| (s.index, s.count)));
    for len in 4..20 {
        for at in 0..len {
            let mut values = vec![5.0f32; len];
            values[(at + 1) % len] = f32::NAN;
            values[at] = -99.99;
            assert_eq!(found((&values).into()), [(at, 1)]);
        }
    }
    assert_eq!(found((&[3, 9999, 4, -32768, 9999]).into()), [(3, 1), (1, 2)]);
    assert_eq!(found((&[0.0, 900.0, 5000.0, -99.0]).into()), [(3, 1)]);
    assert_eq!(found((&[1.0, 2.0, 3.0, 9.96921e36]).into()), [(3, 1)]);
    assert_eq!(found((&[1.0, 2.0, 3.0, f64::INFINITY]).into()), []);
    assert_eq!(found((&[-f64::NAN, 2.0, 999.0, f64::NAN]).into()), [(2, 1)]);
    assert_eq!(found((&[-f64::NAN, 999.0, 999.0, f64::NAN]).into()), []);
    assert_eq!(found((&[-32768, -32767, -32768, -32767]).into()), []);
    assert_eq!(found((&[1, 2, 3, 99]).into()), []);
    assert_eq!(found((&[1, 2, 3, 1234]).into()), []);
    assert_eq!(found((&[100, 800, 900, 999]).into()), []);
    assert_eq!(found((&[-999, -999, 999, 999]).into()), []);
}
