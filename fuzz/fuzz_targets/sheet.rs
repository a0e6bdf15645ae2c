//! The typed cells of a workbook, which a mutation of the archive hardly ever reaches.
//!
//! After the two bytes of options, each line is a row of an xlsx sheet, with tabs between the
//! cells. A cell starts with its type: `n` number, `d` serial date, `h` duration, `i` ISO date or
//! `b` boolean. Any other is text.

#![no_main]

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/// Styles 1 and 2 have the built-in formats of a date and a duration.
const STYLES: &str = r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="46"/></cellXfs></styleSheet>"#;
const BOOK: &str =
    r#"<workbook xmlns:r="r"><sheets><sheet name="a" r:id="1"/></sheets></workbook>"#;

fn cell(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    let (attribute, value) = match text.split_at_checked(1) {
        Some(("n", value)) => ("", value),
        Some(("d", value)) => (r#"s="1""#, value),
        Some(("h", value)) => (r#"s="2""#, value),
        Some(("i", value)) => (r#"t="d""#, value),
        Some(("b", value)) => (r#"t="b""#, value),
        _ => (r#"t="str""#, &*text),
    };
    format!("<c {attribute}><v>{value}</v></c>")
}

fn relation(kind: &str, target: &str) -> String {
    format!(
        r#"<Relationships><Relationship Id="1" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>"#
    )
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((bits, rest)) = data.split_first_chunk::<2>() else { return };
    let mut rows = String::new();
    for line in String::from_utf8_lossy(rest).lines() {
        rows += &format!("<row>{}</row>", String::from_iter(line.split('\t').map(cell)));
    }
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in [
        ("[Content_Types].xml", "<Types/>"),
        ("_rels/.rels", &relation("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", BOOK),
        ("xl/_rels/workbook.xml.rels", &relation("worksheet", "worksheets/a.xml")),
        ("xl/styles.xml", STYLES),
        ("xl/worksheets/a.xml", &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ] {
        archive.start_file(name, stored).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    let file = archive.finish().unwrap().into_inner();
    kcoaster_fuzz::read_anything(b"", &[&bits[..], &file].concat());
});
