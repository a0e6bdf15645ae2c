//! Pictures, read back as a viewer would read them.

use kcoaster::{Finder, Rows, Signal, Timeline, Turn};
use kcoaster_plot::{Plot, Rhythm};

fn plot(values: &[f64]) -> Plot {
    let best = Finder::default().longest(values).unwrap();
    Plot::series(values.len(), |row| values[row], best.indices().iter().copied(), best.turns())
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

const WAVE: [f64; 9] = [1.0, 2.0, 3.0, 2.0, 1.0, 2.0, 3.0, 2.0, 1.0];

#[test]
fn the_users_text_stays_text() {
    let hostile = "</text><script>&\x1b\0\u{ffff}";
    let plot = plot(&WAVE).title(hostile).x_name(hostile).y_name(hostile);
    let plot = plot.labels(|_| hostile).levels(|_| Some(hostile));
    let svg = plot.to_svg();
    assert!(texts(&svg).contains(&"</text><script>&\u{fffd}\u{fffd}\u{fffd}".to_owned()));
    assert!(!svg.contains("<script"));
    assert!(!plot.to_terminal(80, false).contains(['\x1b', '\0']));
}

#[test]
fn turns_are_counted_and_labelled() {
    let texts = texts(&plot(&WAVE).labels(|row| format!("day {row}")).to_svg());
    let count = |text: &str| texts.iter().filter(|one| *one == text).count();
    assert_eq!((count("2 peaks"), count("1 valley")), (1, 1));
    assert_eq!((count("day 1"), count("day 2"), count("day 4")), (1, 2, 2));
}

#[test]
fn a_million_points_make_a_small_picture() {
    let values: Vec<f64> = (0..1_000_000u64).map(|i| (i * i % 10_007) as f64).collect();
    assert!(plot(&values).to_svg().len() < 100_000);
}

#[test]
fn odd_series_stay_on_the_page() {
    let (inf, nan) = (f64::INFINITY, f64::NAN);
    let cases: [&[f64]; 7] = [
        &[],
        &[nan, nan],
        &[5.0],
        &[-inf, 0.0, inf],
        &[inf, inf],
        &[f64::MIN, nan, f64::MAX],
        &[1e16, 1e16 + 2.0],
    ];
    for values in cases {
        let plot = Plot::series(values.len(), |row| values[row], 0..9, []).labels(|_| "x");
        let svg = plot.to_svg();
        let document = roxmltree::Document::parse(&svg).unwrap();
        for data in document.descendants().filter_map(|node| node.attribute("d")) {
            let mut numbers = data.split(['M', ' ', ',', 'h']).skip(1);
            assert!(numbers.all(|n| (0.0..=1000.0).contains(&n.parse::<f32>().unwrap())), "{data}");
        }
        assert!(plot.to_terminal(0, false).lines().all(|line| line.chars().count() <= 40));
    }
}

#[test]
fn the_terminal_chart_has_colour_only_when_asked() {
    let plain = plot(&WAVE).to_terminal(60, false);
    assert_eq!((plain.matches('▲').count(), plain.matches('▼').count()), (2, 1));
    assert!(!plain.contains('\x1b'));
    assert!(plot(&WAVE).to_terminal(60, true).contains("\x1b[31m▲"));
}

#[test]
fn a_profile_names_the_automatic_k() {
    let word: Vec<i32> = (0..200).map(|i: i32| (i % 40 - 20).abs()).collect();
    let profile = Finder::default().profile(&word).unwrap();
    let caption = format!("auto: k = {} ", profile.auto().unwrap().k);
    assert!(texts(&Plot::profile(&profile, "").to_svg()).iter().any(|t| t.starts_with(&caption)));
}

#[cfg(feature = "png")]
#[test]
fn a_png_shows_the_line_the_marks_and_the_title() {
    let png = plot(&WAVE).title("HH").to_png().unwrap();
    let image = tiny_skia::Pixmap::decode_png(&png).unwrap();
    assert_eq!(image.width(), 2000);
    for color in [0x1f66b3ff_u32, 0xd55e00ff, 0x009e73ff, 0x1f2328ff] {
        assert!(image.data().chunks(4).any(|pixel| pixel == color.to_be_bytes()), "{color:x}");
    }
}

#[test]
fn a_long_title_is_whole() {
    let title = "a_long_name_".repeat(12) + ".csv: " + &"many words ".repeat(20) + "(k = 12)";
    let lines = texts(&plot(&WAVE).title(&title).to_svg());
    let lines: Vec<&String> = lines.iter().take_while(|line| !line.contains("valley")).collect();
    assert!(lines.len() > 2 && lines.iter().all(|line| line.len() < 110), "{lines:?}");
    assert_eq!(
        String::from_iter(lines.into_iter().cloned()).replace(' ', ""),
        title.replace(' ', "")
    );
}

/// Beats at 100 rows a second, one every 0.8 s, with rows `lost` missing.
fn recording(beats: usize, lost: std::ops::Range<usize>) -> Plot {
    let level = |row: usize| (!lost.contains(&row)).then(|| (row % 80).abs_diff(40) as f64);
    let (values, rows) = Rows::split((0..beats * 80).map(level));
    let times = Timeline::from_rate(beats * 80, 100.0).unwrap();
    let found = Finder::default().cycles_at(Signal::new(&values).rows(&rows).times(&times), 20);
    let found = found.unwrap();
    let turns = found.extremes().map(|extreme| Turn::at(extreme.kind, extreme.index));
    let value = |row| level(row).unwrap_or(f64::NAN);
    Plot::cycles(beats * 80, value, [], turns, &Rhythm::of(&found, times.unit()))
        .recorded(0, Some(100.0))
}

#[test]
fn many_cycles_get_their_rate_a_close_up_and_their_mean() {
    let details = ["cycles a minute", "close up", "mean cycle ± deviation"];
    let plot = recording(2000, 40_000..60_000);
    let svg = plot.to_svg();
    for text in details.into_iter().chain(["episodes", "minutes", "seconds", "76", "50%"]) {
        assert!(texts(&svg).iter().any(|one| one == text), "{text}");
    }
    assert_eq!(svg.matches("#fdf0d9").count(), 4, "two episodes in two charts");
    assert!(svg.len() < 100_000);
    for (columns, color) in [(40, false), (70, false), (120, false), (80, true)] {
        let chart = plot.to_terminal(columns, color);
        assert!(details.iter().all(|text| chart.contains(text)), "{chart}");
        assert!(color || chart.lines().all(|line| line.chars().count() <= columns), "{chart}");
    }
    assert!(!recording(10, 0..0).to_svg().contains(details[1]));
}
