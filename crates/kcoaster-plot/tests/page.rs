//! The data in a page. `python/tests/test_page.py` opens pages in a browser.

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

#[test]
fn every_view_is_the_librarys_answer_and_text_stays_in_its_place() {
    let values = noisy_wave(600);
    let (html, data) =
        page(&Finder::new(77).unwrap(), &values, &|row| format!("<!--</script>{row}"));
    assert_eq!(html.matches("<script").count(), 2);
    assert_eq!(data["points"]["labels"][5], "<!--</script>5");
    let views = data["views"].as_array().unwrap();
    assert!(views.len() > 20 && views.iter().any(|view| view["k"] == 77));
    for view in views {
        let finder = Finder::new(view["k"].as_u64().unwrap() as usize).unwrap();
        let longest = finder.longest(&values).unwrap();
        let bits = view["kept"].as_str().unwrap().as_bytes();
        let kept = (0..values.len()).filter(|at| (bits[at / 6] - b'?') >> (at % 6) & 1 == 1);
        assert!(kept.eq(longest.indices().iter().copied()));
        let marks = ["peaks", "valleys"].map(|kind| view[kind]["items"].as_array().unwrap());
        let mut marks: Vec<u64> = marks.into_iter().flatten().filter_map(Value::as_u64).collect();
        marks.sort_unstable();
        assert!(marks.into_iter().eq(longest.turns().map(|turn| turn.start as u64)));
    }
}

#[test]
fn long_labels_that_grow_when_escaped_still_give_a_small_page() {
    let mut values = noisy_wave(60_000);
    values[12_345] = 99.0;
    let finder = Finder::default().max_work(4 * 60_000);
    let (html, data) = page(&finder, &values, &|_| "<".repeat(500));
    assert!(html.len() < 5_000_000, "{} bytes", html.len());
    assert!(data["bucket"].as_u64() > Some(1) && data["cutShort"] == true);
    assert!(data["points"]["values"].as_array().unwrap().contains(&"99".into()));
}
