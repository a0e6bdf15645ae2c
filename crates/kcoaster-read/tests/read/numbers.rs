//! The spellings of numbers, and exactness.

use kcoaster_read::Values;

use crate::{check, read};

/// A table with one quoted cell in each row, so that only the spelling is on trial.
fn column(cells: &[&str]) -> String {
    cells.iter().fold("day\tv\n".into(), |table, cell| format!("{table}2024-01-01\t\"{cell}\"\n"))
}

#[test]
fn spellings() {
    check(&[
        (
            column(&["+1", "-.5", "2.", "1e3", "1.5E-2", "1.0D+02", "007"]),
            "",
            "1 -0.5 2 1000 0.015 100 7 |",
        ),
        (column(&["−3", "１２", "4-", "inf", "-Infinity"]), "", "-3 12 -4 inf -inf"),
        (column(&["(2.5)", "1"]), "", "-2.5 1 | brackets"),
        (column(&["8.1*", "3#"]), "", "8.1 3 | flag"),
        (column(&["$1,200.50", "-$3", "$-4"]), "", "1200.5 -3 -4 | $ sign"),
        (column(&["5%", "7.5 %"]), "", "5 7.5 | % sign"),
        (column(&["5%", "0.07"]), "", "! % sign"),
        (column(&["$5", "6 €"]), "", "! line 3"),
        (column(&["1", "1e999"]), "", "! line 3 ... too large"),
        (column(&["1", "0x10"]), "", "! line 3"),
        (column(&["1", "<5"]), "", "! line 3"),
        (column(&["1", "1,23,4"]), "", "! line 3"),
        (column(&["1", "--5"]), "", "! line 3"),
        (column(&["1", "1 2"]), "", "! line 3"),
    ]);
}

#[test]
fn decimal_marks() {
    check(&[
        (
            column(&["1,234", "999"]),
            "",
            "! line 2 ... \"1,234\" ... --decimal comma ... --decimal point",
        ),
        (column(&["1,234", "999"]), "--decimal point", "1234 999 |"),
        (column(&["1,234", "999"]), "--decimal comma", "1.234 999 |"),
        (column(&["1,234", "0.5"]), "", "1234 0.5 | thousands"),
        (column(&["1,234", "0,5"]), "", "1.234 0.5 | decimal comma"),
        (column(&["1.234", "7", "2.000", "0,5"]), "", "1234 7 2000 0.5"),
        (column(&["1.234", "2.345"]), "", "1.234 2.345 |"),
        (column(&["1,234", "1,234,567", "12,34,567"]), "", "1234 1234567 1234567"),
        (column(&["1.234,5", "1\u{a0}234,5", "1'234,5"]), "", "1234.5 1234.5 1234.5"),
        (column(&["1.5", "2,5"]), "", "! line 3 ... --decimal"),
        (column(&["1,5", "2.5"]), "", "! line 3 ... --decimal"),
        (column(&["1.5"]), "--decimal comma", "! line 2"),
        ("t;v\na;1.234\nb;999\n".into(), "", "! line 2 ... --decimal"),
        ("t;v\na;1.234\nb;2.345\n".into(), "", "1.234 2.345 | --decimal comma"),
        ("u;v\n0,5;1.234\n1,5;999\n".into(), "-c v", "1234 999"),
        ("u;v\n0,5;1,234\n1,5;2,345\n".into(), "-c v", "1.234 2.345"),
    ]);
}

#[test]
fn a_mark_far_down_settles_the_rows_above() {
    let text = format!("t;v\n{}z;0,5\n", "a;1.001\n".repeat(5000));
    let input = read(text, "").unwrap();
    let Values::F64(values) = input.series[0].values() else { panic!() };
    assert!(values[..5000].iter().all(|&x| x == 1001.0));
}

#[test]
fn large_integers_stay_exact() {
    let of = |text: &str, flags| read(text, flags).unwrap().series.remove(0);
    let extremes = of("-9223372036854775808\n9223372036854775807\n9007199254740993.0\n", "");
    assert_eq!(extremes.values(), Values::I64(&[i64::MIN, i64::MAX, (1 << 53) + 1]));
    let unsigned = of("1\n18446744073709551615\n-1\n-9.5\nNaN\n", "--na -1 --na -9.5");
    assert_eq!(unsigned.values(), Values::U64(&[1, u64::MAX]));
    check(&[
        ("9007199254740992\n9007199254740993\n0.5\n", "", "! 9007199254740993 would become equal"),
        ("0.5\n9007199254740993\n9.007199254740992e15\n", "", "! would become equal"),
        ("-1\n18446744073709551614\n18446744073709551615\n", "", "! would become equal"),
        ("0.5\n9007199254740993\n", "", "0.5 9007199254740992 | rounded 1 large integer"),
        ("0.5\n9007199254740992\n", "", "0.5 9007199254740992 |"),
    ]);
}

#[test]
fn decimals_round_as_the_standard_library_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut digits = |most| (0..rng.usize(1..=most)).map(|_| rng.digit(10)).collect::<String>();
    let cells: Vec<String> =
        (0..20_000).map(|i| format!("{}{}.{}", ["", "-"][i % 2], digits(10), digits(12))).collect();
    let expected: Vec<f64> = cells.iter().map(|cell| cell.parse().unwrap()).collect();
    for text in [cells.join("\n"), cells.join("\n").replace('.', ",")] {
        assert_eq!(
            read(text, "--delimiter none").unwrap().series[0].values(),
            Values::F64(&expected)
        );
    }
}

#[test]
fn decimals_that_rounding_makes_equal_bring_a_warning() {
    let printed = format!("{:.18e}\n{:.17}\n0.1\n0.10000000000000000000\n", 0.1, 0.1);
    check(&[
        ("1.000000000000000001\n5\n1.000000000000000002\n", "", "1 5 1 | round to 1;"),
        ("1\n5\n1.000000000000000002\n", "", "1 5 1 | round to 1;"),
        (
            "9.000000000000001\n9.000000000000002\n",
            "",
            "9.000000000000002 9.000000000000002 | round",
        ),
        ("t;v\na;0,5\nb;0,50000000000000000001\n", "", "0.5 0.5 | round to 0.5"),
        ("[0, 1e-400]", "", "0 0 | round to 0"),
        ("[2.5, 2.50000000000000000001]", "", "2.5 2.5 | round to 2.5"),
        ("1.000000000000000001\n5\n1.0000000000000000010\n", "", "1 5 1 |"),
        (&printed, "", "0.1 0.1 0.1 0.1 |"),
    ]);
}

#[test]
fn booleans() {
    check(&[
        ("flag\nTrue\nFALSE\nNA\ntrue\n", "", "1 0 _ 1"),
        ("day,flag\n2024-01-01,true\n2024-01-02,false\n", "", "1 0 |"),
        ("flag,v\ntrue,5\nfalse,7\n", "", "5 7"),
        ("flag,v\ntrue,5\nfalse,7\n", "-c flag", "1 0"),
        ("[true, false, null]", "", "1 0 _"),
        ("true\nfalse\n", "--order true,false", "true false"),
        ("v\ntrue\nfalse\ntrue\n2\n", "", "! line 5"),
        ("v\n1\n2\ntrue\n3\n", "", "! line 4"),
    ]);
}

#[test]
fn the_same_unit_on_every_cell_is_no_obstacle() {
    for unit in ["°C", " kWh", " µg/m³", "V", "%RH", " deg C", " months"] {
        let named = format!("name,v,note\na,1.5{unit},x\nb,-2{unit}\nc,,x\nd,3{unit},x\n");
        check(&[(&named, "", "1.5 -2 _ 3 | dropped the unit")]);
    }
    check(&[
        ("v\n1 kg\n2 kg\n3 g\n", "", "! line 4 ... --na-suffix g"),
        ("n,v\na,5 kg\nb,7 kg\nc,3\n", "", "! no unit that all the values have"),
        ("v\n1.5\n2.5M\n3.5\n", "", "! line 3 ... --na-suffix M"),
        ("v\n1.5\n2.5M\n3.5\n", "--na-suffix M", "1.5 _ 3.5"),
        ("name,took,n\na,5 days,\nb,6 days,\nc,7 days,2\nd,8 days,\n", "", "_ _ 2 _"),
    ]);
}
