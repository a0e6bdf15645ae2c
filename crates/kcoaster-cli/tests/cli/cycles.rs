//! `kcoaster cycles`, and the automatic k that it shares with the other searches.

use serde_json::{Value, json};

use crate::{SEATTLE, noise, pipe, run, workspace};

fn column(list: &Value, name: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[name].clone()).collect()
}

/// The header and the rows of the Seattle file.
fn seattle() -> (String, Vec<String>) {
    let text = std::fs::read_to_string(workspace().join("examples/seattle-weather.csv")).unwrap();
    let mut lines = text.lines().map(|line| format!("{line}\n"));
    (lines.next().unwrap(), lines.collect())
}

#[test]
fn seattle_has_four_summers_at_their_hottest_days() {
    let found = run(&format!("cycles {SEATTLE} --format json")).json();
    assert_eq!(column(&found["peaks"], "value"), json!([34.4, 33.9, 35.6, 35]));
    let third = ["index", "label", "interval", "provisional"].map(|name| &found["peaks"][2][name]);
    assert_eq!(json!(third), json!([953, "2014/08/11", 407, false]));
    assert_eq!(found["peaks"][3]["provisional"], true);
    let time = ["unit", "period", "rate_unit"].map(|name| &found["time"][name]);
    assert_eq!(json!(time), json!(["days", found["period"], "year"]));
    assert_eq!(column(&found["cycles"], "duration"), column(&found["cycles"], "duration_time"));
    assert!(found["evidence"]["score"].as_f64().unwrap() > 0.0);

    let longest = run(&format!("longest {SEATTLE} -k auto --format json")).json();
    assert_eq!((&longest["k"], &longest["length"]), (&found["k"], &json!(418)));
    // At a given k the score is that of a typical cycle, and not of the best.
    let mut given = run(&format!("cycles {SEATTLE} -k {} --format json", found["k"])).json();
    assert!(given["evidence"]["score"].as_f64().unwrap() > 0.0);
    given["evidence"]["score"] = found["evidence"]["score"].clone();
    assert_eq!(given, found);
}

#[test]
fn csv_has_a_row_for_each_cycle_or_turn() {
    let table = "month,level\n".to_string()
        + &String::from_iter((0..36).map(|i| {
            let level = [1, 2, 4, 7, 5, 3][(i + 4) % 6];
            format!("{}-{:02},{level}\n", 2000 + i / 12, i % 12 + 1)
        }));
    let cycles = pipe(&table, "cycles --format csv").answer();
    let lines: Vec<&str> = cycles.lines().collect();
    assert_eq!(lines.len(), 6);
    assert_eq!(lines[0].split(',').count(), lines[1].split(',').count());
    assert_eq!(
        lines[1],
        "2,2000-03,1,5,2000-06,7,8,2000-09,1,6,3,3,6,3,3,6,months,true,0,,,1,,false,0.5,3.6666666666666665"
    );
    assert!(lines[2].ends_with(",months,false,0,6,6,1,,true,0.5,3.6666666666666665"), "{cycles}");
    let turns = pipe(&table, "cycles --turns --format csv").answer();
    let head = "kind,index,label,value,turn_index,provisional,\
        episode,interval,interval_time,fine_index,fine_time,time_unit,clean\nvalley,2,2000-03,1,2,true,0,,,";
    assert!(turns.starts_with(head), "{turns}");
}

#[test]
fn no_cycles_is_an_answer() {
    let noise = noise(3000, 1, 1_000_000);
    assert!(pipe(&noise, "cycles").answer().starts_with("no cycles: its swings"));
    let found = pipe(&noise, "cycles --format json");
    assert!(found.status == 0 && found.err.contains("no cycles"));
    let fields =
        ["k", "peaks", "valleys", "cycles", "period"].map(|name| found.json()[name].take());
    assert_eq!(json!(fields), json!([null, [], [], [], null]));
    assert_eq!(pipe(&noise, "cycles --format csv").answer().lines().count(), 1);

    let given = pipe(&noise, "cycles -k 10 --format json");
    assert!(given.err.contains("too weak") && given.json()["peaks"][10].is_object());
}

#[test]
fn a_wild_value_is_noted_and_can_be_kept() {
    let (header, mut rows) = seattle();
    rows[228] = rows[228].replace("34.4", "340.4");
    let table = header + &rows.concat();
    let passed = pipe(&table, "cycles -c temp_max --format json");
    assert!(passed.err.contains("1 isolated wild value, the first at 2012/08/16; --keep-wild"));
    assert_eq!(
        (&passed.json()["wild"], &passed.json()["peaks"][0]["value"]),
        (&json!([228]), &json!(33.9))
    );
    let kept = pipe(&table, "cycles -c temp_max --keep-wild --format json");
    assert_eq!(kept.json()["peaks"][0]["value"], 340.4);
}

#[test]
fn the_last_summer_is_found_before_autumn() {
    let (header, rows) = seattle();
    let until = rows.iter().position(|row| row.starts_with("2015/09/01")).unwrap();
    let found =
        pipe(&(header + &rows[..until].concat()), "cycles -c temp_max --format json").json();
    let last = &found["peaks"][3];
    assert_eq!((&last["label"], &last["provisional"]), (&json!("2015/07/19"), &json!(true)));
}

#[test]
fn rows_are_sorted_and_no_cycle_spans_a_hole() {
    let (header, mut rows) = seattle();
    rows.retain(|row| !("2014/03".."2015/03").contains(&row.as_str()));
    rows.reverse();
    let outcome = pipe(&(header + &rows.concat()), "cycles -c temp_max --format json");
    assert!(outcome.err.contains("sorted") && outcome.err.contains("hole"));
    let found = outcome.json();
    assert_eq!(column(&found["peaks"], "provisional"), json!([true, false, true]));
    let peak = found["peaks"][0]["index"].as_u64().unwrap() as usize;
    assert!(rows[peak].starts_with("2012/08/16"));
    assert_eq!(column(&found["cycles"], "peak_label"), json!(["2013/06/30"]));
}

#[test]
fn a_level_stretch_without_cycles_is_kept_with_a_warning() {
    let swings = (0..60).chain((20..60).rev()).chain(20..90);
    let swings: String = swings.map(|value| format!("{value}\n")).collect();
    assert_eq!(pipe(&swings, "cycles --format json").json()["k"], Value::Null);
    let length = pipe(&swings, "length -k auto --format json");
    let profile = pipe(&swings, "profile --format json");
    assert_eq!((&length.json()["k"], &profile.json()["auto"]["k"]), (&json!(11), &json!(11)));
    assert_eq!(profile.json()["auto"]["has_cycles"], false);
    assert!(length.err.contains("warning") && profile.err.contains("no cycles"));
}

#[test]
fn the_picture_marks_the_extremes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cycles.svg");
    crate::finish(crate::kcoaster(&format!("cycles {SEATTLE} --plot")).arg(&path)).answer();
    assert!(std::fs::read_to_string(path).unwrap().contains(">2014/08/11<"));
}
