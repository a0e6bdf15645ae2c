//! What the readers' fuzz targets share.

use kcoaster_read::{Decimal, Delimiter, Options, Source, read};

/// Options drawn from the bits of two bytes. Two spaces give the defaults.
fn options(bits: [u8; 2]) -> Options {
    let [a, b] = bits.map(|byte| usize::from(byte ^ b' '));
    let texts = |items: &[&str]| items.iter().map(|&item| item.to_owned()).collect();
    let mut options = Options::default();
    options.limits.max_memory = 64 << 20;
    options.columns = texts([&[][..], &["2"], &["v"], &["v", "1"]][a & 3]);
    options.decimal = [None, None, Some(Decimal::Point), Some(Decimal::Comma)][a >> 2 & 3];
    options.header = [None, None, Some(true), Some(false)][a >> 4 & 3];
    options.delimiter =
        [None, Some(Delimiter::Byte(b';')), Some(Delimiter::Spaces), Some(Delimiter::None)][a >> 6];
    options.literal = b & 8 != 0;
    if b & 16 != 0 {
        options.columns = texts(&["name:1"]);
    }
    options.sort = b & 32 != 0;
    options.timed = b & 64 != 0;
    if b & 128 != 0 {
        options.from = Some("1".into());
    }
    match b & 7 {
        1 => options.order = texts(&["lo", "hi", "3"]),
        2 => options.na = texts(&["-9", "1.5", "x"]),
        3 => options.widths = vec![2, 3, 1],
        4 => options.letters = true,
        5 => options.label = Some("1".into()),
        6 => (options.skip_rows, options.skip_footer) = (1, 1),
        7 => options.na_suffixes = texts(&["M", "°C"]),
        _ => {}
    }
    options
}

/// Reads `prefix` and the rest of `data` with the options that its first two bytes pick.
/// Any input may be refused, but with a printable message; a series must be consistent.
pub fn read_anything(prefix: &[u8], data: &[u8]) {
    let Some((&bits, rest)) = data.split_first_chunk() else { return };
    let (bytes, options) = ([prefix, rest].concat(), options(bits));
    let word = str::from_utf8(&bytes).ok().filter(|_| prefix.is_empty()).map(Source::Word);
    for source in word.into_iter().chain([Source::Bytes { name: "input", bytes: &bytes }]) {
        check(source, &options);
    }
}

/// As [`read_anything`], with those options that a recording takes, drawn from `bits`.
pub fn read_recording(source: Source, bits: u8) {
    let mut options = Options::default();
    options.limits.max_memory = 64 << 20;
    options.columns = Vec::from_iter((bits & 3 > 0).then(|| (bits & 3).to_string()));
    options.timed = bits & 4 != 0;
    options.from = (bits & 8 != 0).then(|| "0.5s".into());
    check(source, &options);
}

fn check(source: Source, options: &Options) {
    let input = match read(source, options) {
        Ok(input) => input,
        Err(error) => return assert!(!error.to_string().contains(char::is_control)),
    };
    assert!(input.notes.iter().all(|note| !note.to_string().contains(char::is_control)));
    for series in &input.series {
        for position in 0..series.len() {
            assert_eq!(series.position_of(series.row_of(position)), Some(position));
            assert!(!series.height(position).is_nan());
            assert!(!series.value(position).to_json().is_empty());
        }
        assert!((0..series.rows()).all(|row| series.label(row).is_some() == series.has_labels()));
        assert_eq!(series.label(series.rows()), None);
    }
}
