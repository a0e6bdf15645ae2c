//! The data in a page. `python/tests/test_page.py` opens pages in a browser.

use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::read::ZlibDecoder;
use kcoaster::{Finder, Rows};
use kcoaster_plot::{Marks, Page, Subject, Wording};
use serde_json::Value;

/// The page of `values`, and the data in it.
fn page(finder: &Finder, values: &[f64], label: &dyn Fn(usize) -> String) -> (String, Value) {
    let rows = Rows::complete(values.len());
    let subject = Subject { word: values.into(), rows: &rows, times: None, keep_wild: false };
    let html = Page::search(finder, &subject, Marks::Turns, &[]).unwrap().to_html(&Wording {
        title: "</title><script>",
        remark: "",
        command: ["</script> -k ", ""],
        height: &|position| values[position],
        value: &|position| values[position].to_string(),
        label: Some(label),
        index: &|row| row,
    });
    let (_, rest) = html.split_once(r#"type="application/json">"#).unwrap();
    let data = serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap();
    (html, data)
}

fn noisy_wave(len: usize) -> Vec<f64> {
    (0..len).map(|row| (row as f64 / 15.0).sin() + (row * row % 1009) as f64 / 2000.0).collect()
}

fn unpack(text: &Value) -> Vec<u8> {
    let packed = BASE64_STANDARD.decode(text.as_str().unwrap()).unwrap();
    let mut bytes = Vec::new();
    ZlibDecoder::new(&packed[..]).read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn every_view_is_the_librarys_answer_and_text_stays_in_its_place() {
    let values = noisy_wave(600);
    let (html, data) =
        page(&Finder::new(77).unwrap(), &values, &|row| format!("<!--</script>{row}"));
    assert_eq!(html.matches("<script").count(), 2);
    let views = data["views"].as_array().unwrap();
    assert!(views.len() > 20 && views[data["start"].as_u64().unwrap() as usize]["k"] == 77);
    for view in views {
        let finder = Finder::new(view["k"].as_u64().unwrap() as usize).unwrap();
        let longest = finder.longest(&values).unwrap();
        let bits = unpack(&view["kept"]);
        let kept = (0..values.len()).filter(|at| bits[at / 8] >> (at % 8) & 1 == 1);
        assert!(kept.eq(longest.indices().iter().copied()));
        let tables: Value = serde_json::from_slice(&unpack(&view["tables"])).unwrap();
        let marks = tables["marks"].as_array().unwrap().iter().scan(0, |row, step| {
            *row += step.as_u64().unwrap() as usize;
            Some(*row)
        });
        assert!(marks.eq(longest.turns().map(|turn| turn.start)));
    }
}

#[test]
fn labels_that_do_not_deflate_are_thinned_and_the_values_are_not() {
    let values = noisy_wave(60_000);
    let label = |row: usize| -> String {
        let mixed = |part: u64| (row as u64 * 16 + part).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (0..16).map(|part| format!("{:x}", mixed(part).wrapping_mul(mixed(part) >> 31))).collect()
    };
    let (html, data) = page(&Finder::new(9).unwrap().max_work(10 * 60_000), &values, &label);
    assert!(html.len() < 3_000_000, "{} bytes", html.len());
    let points = &data["points"];
    assert!(points["strides"]["labels"].as_u64() > Some(1));
    assert!(points["count"] == 60_000 && points["rounded"] == false);
}

#[test]
fn a_k_beyond_the_limit_on_work_is_left_out_and_named() {
    let finder = Finder::default().max_work(10 * 600);
    let (_, data) = page(&finder, &noisy_wave(600), &|row| row.to_string());
    let last = data["views"].as_array().unwrap().last().unwrap()["k"].as_u64().unwrap();
    assert_eq!(data["leftOut"], serde_json::json!([last + 1]));
    assert!(finder.with_k(last as usize + 1).unwrap().longest(&noisy_wave(600)).is_err());
}
