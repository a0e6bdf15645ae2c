//! Words, lists of numbers and plain CSV.

use std::io::Read;
use std::sync::Arc;

use crate::error::{Place, Result};
use crate::series::Store;
use crate::{Error, Input, Kind, Note, Options, Series, Source};

pub(crate) fn read(source: Source<'_>, options: &Options) -> Result<Input> {
    let (name, bytes) = match source {
        Source::Path(path) => (path.display().to_string(), std::fs::read(path)),
        Source::Stdin => {
            let mut bytes = Vec::new();
            (
                "standard input".into(),
                std::io::stdin().read_to_end(&mut bytes).map(|_| bytes),
            )
        }
        Source::Bytes { name, bytes } => (name.into(), Ok(bytes.to_vec())),
        Source::Word(word) => ("--word".into(), Ok(word.into())),
    };
    let series = bytes.map_err(Error::new).and_then(|bytes| {
        let text = String::from_utf8_lossy(&bytes);
        let text = text.trim();
        if options.letters || matches!(source, Source::Word(w) if !w.contains([',', ' '])) {
            let mut series = column(&[], options)?;
            series.store = Store::U32(text.chars().map(u32::from).collect());
            series.kind = Kind::Letters;
            series.digits = text.bytes().all(|b| b.is_ascii_digit());
            Ok(vec![series])
        } else if text.contains('\n') {
            table(text, options)
        } else {
            let cells: Vec<_> = text.split([',', ' ']).filter(|c| !c.is_empty()).collect();
            Ok(vec![column(&cells, options)?])
        }
    });
    let series = series.map_err(|e| e.in_file(&name))?;
    let gaps = series.iter().filter(|s| s.missing() > 0);
    let notes = gaps.map(|s| Note::info(format!("left out {} missing values", s.missing())));
    Ok(Input {
        name,
        notes: notes.collect(),
        series,
    })
}

fn table(text: &str, options: &Options) -> Result<Vec<Series>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes());
    let mut rows = reader
        .records()
        .collect::<csv::Result<Vec<_>>>()
        .map_err(Error::new)?;
    let width = rows[0].len();
    let header = rows[0][width - 1]
        .parse::<f64>()
        .is_err()
        .then(|| rows.remove(0));
    let name = |i: usize| header.as_ref().map(|h| h[i].to_owned());
    let labels = (width > 1 && options.keep_labels)
        .then(|| Arc::new((name(0), rows.iter().map(|r| r[0].to_owned()).collect())));
    let last = [width.to_string()];
    let wanted = match &options.columns[..] {
        [] if width > 2 => return Err(Error::new("several columns: choose one with -c")),
        [] => &last,
        wanted => wanted,
    };
    let one = |c: &String| {
        let i = (0..width)
            .find(|&i| name(i).is_some_and(|n| n.eq_ignore_ascii_case(c)) || c.parse() == Ok(i + 1))
            .ok_or_else(|| Error::new(format!("no column {c:?}")))?;
        let cells: Vec<_> = rows.iter().map(|r| r[i].trim()).collect();
        Ok(Series {
            name: name(i),
            labels: labels.clone(),
            ..column(&cells, options)?
        })
    };
    wanted.iter().map(one).collect()
}

fn column(cells: &[&str], options: &Options) -> Result<Series> {
    fn all<T>(cells: &[&str], parse: impl Fn(&str) -> Option<T>) -> Result<Vec<T>> {
        let bad =
            |i: usize| Error::new(format!("{:?} is not a value", cells[i])).at(Place::Item(i + 1));
        (0..cells.len())
            .map(|i| parse(cells[i]).ok_or_else(|| bad(i)))
            .collect()
    }
    let (mut present, mut gaps) = (Vec::new(), Vec::new());
    for &cell in cells {
        if ["", "NA", "NaN", "nan", "."].contains(&cell) || options.na.iter().any(|na| na == cell) {
            gaps.push(present.len());
        } else {
            present.push(cell);
        }
    }
    let order = options.order.clone();
    let (kind, store) = if !order.is_empty() {
        let code = |c: &str| order.iter().position(|o| o == c).map(|i| i as u32);
        (Kind::Ordered, Store::U32(all(&present, code)?))
    } else if let Ok(integers) = all(&present, |c| c.parse().ok()) {
        (Kind::Numbers, Store::I64(integers))
    } else {
        (
            Kind::Numbers,
            Store::F64(all(&present, |c| c.parse().ok())?),
        )
    };
    Ok(Series {
        name: None,
        store,
        kind,
        order,
        digits: false,
        gaps,
        labels: None,
    })
}
