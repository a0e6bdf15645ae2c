//! The order, the step and the holes of the times of rows.

use kcoaster::{TimeFlaw, TimeOrder, TimeUnit, Timeline};

fn days(days: impl IntoIterator<Item = i64>) -> Timeline {
    Timeline::from_ticks(days.into_iter().map(|day| day * 86_400).collect(), 1)
}

fn holes(timeline: &Timeline) -> Vec<(usize, usize)> {
    timeline.holes().iter().map(|hole| (hole.before, hole.after)).collect()
}

#[test]
fn each_flaw_is_found_with_its_row() {
    assert_eq!(days([1, 2, 3]).check(), []);
    assert_eq!(days([]).check(), []);
    assert_eq!(days([3, 2, 1]).check(), [TimeFlaw::Backward]);
    assert_eq!(days([1, 2, 90, 1, 2]).check(), [TimeFlaw::Unordered { row: 3 }]);
    assert_eq!(days([1, 2, 2, 3, 3]).check(), [TimeFlaw::Repeats { row: 2, count: 2 }]);
    let holed = days((0..9).chain(50..59).chain(900..909));
    assert_eq!(holes(&holed), [(8, 9), (17, 18)]);
    assert_eq!(holed.check(), [TimeFlaw::Holes { longest: holed.holes()[1], count: 2 }]);
}

#[test]
fn weekends_and_holidays_are_no_holes() {
    let trading = days((0..200_000).filter(|day| day % 7 < 5 && !(357..362).contains(day)));
    assert_eq!((trading.step(), trading.check()), (Some(1.0), vec![]));
}

#[test]
fn calendar_months_come_out_whole() {
    let lengths = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let starts = (0..36).map(|month| (0..month).map(|before| lengths[before % 12]).sum());
    let monthly = days(starts);
    assert_eq!((monthly.unit(), monthly.step()), (Some(TimeUnit::Months), Some(1.0)));
    assert_eq!((monthly.elapsed(1, 2), monthly.elapsed(30, 3)), (Some(1.0), Some(-27.0)));
    let yearly = monthly.select([0, 12, 24]);
    assert_eq!((yearly.unit(), yearly.elapsed(0, 2)), (Some(TimeUnit::Years), Some(2.0)));
    assert_eq!(days([0, 28, 56]).unit(), Some(TimeUnit::Days));
}

#[test]
fn the_unit_follows_the_step() {
    for (millis, unit, step) in [(250, "seconds", 0.25), (900_000, "minutes", 15.0)] {
        let timeline = Timeline::from_ticks((0..5).map(|i| i * millis).collect(), 1000);
        assert_eq!((timeline.unit().unwrap().name(), timeline.step()), (unit, Some(step)));
    }
    assert_eq!(Timeline::from_numbers(vec![1.0, 2.0]).unit(), None);
}

#[test]
fn rows_without_a_time_are_passed_over_and_sorted_last() {
    let timeline = Timeline::from_numbers(vec![2.5, f64::NAN, 0.0, -0.0, -1.5, -7.0]);
    assert_eq!((timeline.order(), timeline.first_repeat()), (TimeOrder::Backward, Some(3)));
    assert_eq!(timeline.sorted_rows(), [5, 4, 2, 3, 0, 1]);
    assert_eq!((timeline.elapsed(5, 0), timeline.elapsed(0, 1)), (Some(9.5), None));
    assert_eq!((timeline.time(4), timeline.time(1)), (Some(-1.5), None));
    let extremes = Timeline::from_ticks(vec![i64::MAX, Timeline::NO_TIME, i64::MIN + 1], 1);
    assert_eq!((extremes.sorted_rows(), holes(&extremes)), (vec![2, 0, 1], vec![]));
}
