use super::quick::iso;
use super::*;
use crate::options::DateOrder;

fn read(text: &str, order: DateOrder) -> Option<String> {
    let moment = Written::scan(text)?.moment(order)?;
    Some(crate::cell::dates::Timestamp(moment.to_nanos()).to_string())
}

#[test]
fn every_spelling_gives_its_moment() {
    let spellings: [(&str, &[&str]); 7] = [
        (
            "2024-05-03",
            &[
                "2024-05-03",
                "2024/5/3",
                "2024.05.03",
                "20240503",
                "03/05/2024",
                "3.5.24",
                "3 May 2024",
                "03-MAY-24",
                "03May2024",
                "May 3rd, 2024",
                "Friday, May 3, 2024",
                "2024-May-03",
                "3. Mai 2024",
                "3 de mayo de 2024",
                "2024年5月3日",
                "2024-124",
                "2024124",
                "2024-W18-5",
                "2024-05-02 24:00",
                "5/3/2024 12:00 AM",
            ],
        ),
        (
            "2024-04-01",
            &[
                "2024-04",
                "202404",
                "4/2024",
                "Apr 2024",
                "2024 APR",
                "2024M04",
                "2024-Q2",
                "2024Q2",
                "Q2 2024",
                "2Q24",
                "avril 2024",
                "2024-W14",
            ],
        ),
        ("2024-01-01", &["2024", "2024/25", "2024-2025", "FY2024", "2024-H1"]),
        (
            "2024-05-03 15:05:00",
            &[
                "2024-05-03T15:05",
                "2024-05-03 15:05:00Z",
                "2024-05-03T17:05:00+02:00",
                "2024-05-03 10:05 -0500",
                "2024-05-03T17:05+02:00[Europe/Paris]",
                "20240503:1505",
                "20240503T150500Z",
                "202405031505",
                "20240503150500",
                "3/5/2024 3:05 PM",
                "3/5/2024 3:05:00\u{202f}p.m.",
                "03.05.2024 15.05",
                "03.05.2024 15:05 Uhr",
                "3/5/2024 15h05",
                "Fri May  3 11:05:00 EDT 2024",
                "Fri, 03 May 2024 15:05:00 GMT",
                "03/May/2024:15:05:00 +0000",
                "15:05 3 May 2024",
                "2024-05-03_15-05-00",
                "03MAY2024:15:05:00",
            ],
        ),
        ("2024-05-03 15:05:09.25", &["2024-05-03 15:05:09.250", "2024-05-03 15:05:09,25"]),
        ("1970-01-01 15:05:00", &["15:05", "3:05 pm"]),
        ("1970-01-05 04:00:00", &["100:00:00"]),
    ];
    for (expected, texts) in spellings {
        for text in texts {
            let order =
                if text.starts_with("5/") { DateOrder::MonthFirst } else { DateOrder::DayFirst };
            assert_eq!(read(text, order).as_deref(), Some(expected), "{text}");
        }
    }
}

#[test]
fn other_text_is_no_time() {
    let texts = [
        "",
        "May",
        "1-2",
        "Q1",
        "2023-02-29",
        "2024-13-01",
        "13/13/2024",
        "12345678",
        "10:75",
        "1714521600",
        "2024-05-03 25:00",
        "2024-Q5",
        "Site 2024",
        "10.0.0.1",
        "S1",
        "2024-05-03 x",
    ];
    assert_eq!(texts.into_iter().find(|text| Written::scan(text).is_some()), None);
}

#[test]
fn a_remembered_date_agrees_with_the_scan() {
    let order = DateOrder::DayFirst;
    let mut random = fastrand::Rng::with_seed(2);
    let mut remembered = 0;
    for first in [
        "2024-05-03T19:59:50",
        "3/5/2024 9:05:07 PM",
        "20240503150500",
        "20240503T1505",
        "3 May 24",
        "03.05.24 15:05+02",
    ] {
        for _ in 0..5000 {
            let mut same_day = SameDay::default();
            same_day.remember(first, &Written::scan(first).unwrap(), order);
            let mut text = first.as_bytes()[..random.usize(8..=first.len())].to_vec();
            text.insert(random.usize(6..=text.len()), *random.choice(b"0123456789:. ").unwrap());
            text.truncate(random.usize(8..=text.len()));
            let text = str::from_utf8(&text).unwrap();
            if let Some(moment) = same_day.moment(text) {
                assert_eq!(
                    Written::scan(text).and_then(|w| w.moment(order)),
                    Some(moment),
                    "{text}"
                );
                remembered += 1;
            }
        }
    }
    assert!(remembered > 1000);
}

#[test]
fn the_quick_path_agrees_with_the_scan_and_with_jiff() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut quick = 0;
    for _ in 0..20_000 {
        let nanos = random.i128(-(1 << 63)..1 << 63);
        let mut text = jiff::Timestamp::from_nanosecond(nanos).unwrap().to_string().into_bytes();
        let whole = iso(str::from_utf8(&text).unwrap()).unwrap();
        assert_eq!(i128::from(whole.seconds) * 1_000_000_000 + i128::from(whole.nanos), nanos);
        text.truncate(random.usize(10..=text.len()));
        let at = random.usize(..text.len());
        text[at] = *random.choice(b"0123456789:-. TZ").unwrap();
        let text = str::from_utf8(&text).unwrap();
        if let Some(moment) = iso(text) {
            let scanned = Written::scan(text).and_then(|w| w.moment(DateOrder::DayFirst));
            assert_eq!(scanned, Some(moment), "{text}");
            quick += 1;
        }
    }
    assert!(quick > 1000);
}

#[test]
fn days_are_counted_as_jiff_counts_them() {
    use jiff::civil::{Date, date};
    for day in Date::MIN.series(jiff::Span::new().days(97)).chain([Date::MAX]) {
        assert_eq!(midnight(day), day.duration_since(date(1970, 1, 1)).as_secs(), "{day}");
    }
}
