//! `kcoaster supersequence`

use serde_json::json;

use crate::{noise, pipe, run};

fn values(args: &str) -> serde_json::Value {
    run(&format!("supersequence {args} --format json")).json()["values"].clone()
}

#[test]
fn each_mode_prints_in_each_format() {
    let found = |args| run(&format!("supersequence --word 123 --word 321 {args}"));
    let expected = json!({
        "k": 3, "strict": false, "length": 5, "values": [1, 2, 3, 2, 1],
        "indices": [[0, 1, 2], [2, 3, 4]],
    });
    assert_eq!(found("--format json").json(), expected);
    assert!(found("").answer().contains("word: 12321\n"));
    let csv = "index_1,label_1,index_2,label_2,value\n0,,,,1\n1,,,,2\n2,,0,,3\n,,1,,2\n,,2,,1\n";
    assert_eq!(found("--format csv").answer(), csv);
    assert_eq!(found("--length").answer(), "5\n");
    assert_eq!(found("--length --format csv").answer(), "k,strict,length\n3,false,5\n");
    assert_eq!(run("supersequence --word 871264435161 --strict --length").answer(), "19\n");
}

#[test]
fn the_alphabet_is_a_list_or_a_range_of_any_kind_of_value() {
    for word in ["1212", "1,2,1,2", "1.0,2.0,1.0,2.0", "0.9,2.2,1.1,1.8 --round 1"] {
        for alphabet in ["1..3", "3,1,2", "123", "1,2,3,10", "1..9000000000000000000"] {
            let found = values(&format!("--word {word} --alphabet {alphabet}"));
            assert_eq!(found, json!([1, 2, 3, 2, 1, 2, 3]), "{word} over {alphabet}");
        }
    }
    for alphabet in ["a..z", "a,b,c", "abc"] {
        assert_eq!(values(&format!("--word ac --alphabet {alphabet}")), json!(["a", "b", "c"]));
    }
    assert_eq!(values("--word -1,-2 --alphabet -3..-1"), json!([-1, -2, -3]));
    assert_eq!(values("--word 1,2 --alphabet 1,1.5,2"), json!([1, 1.5, 2]));
    let labels = "--word low,high --order low,mid,high --alphabet low,mid,high";
    assert_eq!(values(labels), json!(["low", "mid", "high"]));
    assert!(run("supersequence --word 89 --alphabet 8..10").answer().contains("word: 8 9 10\n"));
}

#[test]
fn csv_points_back_to_the_rows_of_the_file() {
    let table = "day,level\n2020-01-01,1\n2020-01-02,NA\n2020-01-03,3\n";
    let found = pipe(table, "supersequence --alphabet 1..3 --format csv");
    assert_eq!(found.answer(), "index_1,label_1,value\n0,2020-01-01,1\n,,2\n2,2020-01-03,3\n");
    pipe(table, "supersequence --alphabet 0..2").refuses("3 at index 2 is not in --alphabet");
}

#[test]
fn an_alphabet_that_cannot_serve_names_the_flag() {
    for args in [
        "--word 1212",
        "--word 1212 --alphabet 1,2",
        "--word 1214 --alphabet 1..3",
        "--word 1214 --alphabet 1,2,3",
        "--word 1,2.5 --alphabet 1..3",
        "--word abc --alphabet 0..200",
        "--word abc --alphabet 1,2,30",
        "--word 123 --alphabet 3..1",
        "--word 1,2 --alphabet 1,2,NA,3",
        "--word 123 --alphabet -9000000000000000000..9000000000000000000",
    ] {
        run(&format!("supersequence {args}")).refuses("--alphabet");
    }
}

#[test]
fn each_limit_names_its_flag() {
    let table = noise(20_000, 3, 6);
    pipe(&table, "supersequence -c 1 -c 2 -c 3").refuses("iB; --max-memory");
    pipe(&table, "supersequence -c 1 -c 2 --time-limit 0.01").refuses("--time-limit");
    pipe(&table, "supersequence -c 1 --max-work 100").refuses("--max-work");
    run("supersequence --word 123 -k auto").refuses("give -k a number");
}
