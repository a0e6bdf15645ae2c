//! Bytes to text: byte-order marks, UTF-16 and legacy code pages.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{CoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::stream::CHUNK;
use crate::error::{Error, Result, quote};
use crate::job::Job;

/// How many bytes are looked at to tell text from binary data.
const HEAD: usize = 4096;
/// Text has at most one odd control code in this many bytes.
const BYTES_PER_CONTROL_CODE: usize = 25;
/// A code page is guessed from this many bytes, which start a little before the first that is not
/// ASCII.
const GUESS_BYTES: usize = 1 << 18;
const GUESS_CONTEXT: usize = 16;

/// The text in `bytes`, without its byte-order mark. UTF-8 is not copied.
pub(crate) fn text<'b>(bytes: &'b [u8], job: &Job) -> Result<Cow<'b, str>> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::unsupported("is UTF-32 text; save it as UTF-8 or UTF-16"));
    }
    let asked = job.options.encoding.as_deref().map(by_name).transpose()?;
    let (declared, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (Some(encoding), &bytes[mark..]),
        None => (asked.or_else(|| unmarked_utf16(bytes)), bytes),
    };
    if declared.is_none_or(|encoding| encoding.is_ascii_compatible()) {
        refuse_binary(bytes)?;
    }
    if declared.is_none_or(|encoding| encoding == UTF_8)
        && let Ok(text) = simdutf8::basic::from_utf8(bytes)
    {
        return Ok(text.into());
    }

    let encoding = declared.unwrap_or_else(|| guess(bytes));
    let (text, malformed) = convert(bytes, encoding, job)?;
    let name = encoding.name();
    let remedy = "--encoding names another encoding";
    if malformed && (job.options.letters || encoding == UTF_16LE || encoding == UTF_16BE) {
        let cause = format!("is not valid {name}; name its encoding with --encoding");
        return Err(Error::invalid(cause));
    } else if malformed {
        job.warn(format!("replaced bytes that are not valid {name}; {remedy}"));
    } else if declared.is_none() {
        job.note(format!("is not UTF-8, so read it as {name}; {remedy}"));
    }
    Ok(text.into())
}

/// If a file that starts with `head` is to be read as UTF-8, the length of its byte-order mark.
pub(crate) fn utf8_start(head: &[u8], job: &Job) -> Option<usize> {
    let mark = match Encoding::for_bom(head) {
        Some((encoding, mark)) => (encoding == UTF_8).then_some(mark)?,
        None => 0,
    };
    let is_utf8 = match job.options.encoding.as_deref() {
        Some(name) => by_name(name).is_ok_and(|encoding| encoding == UTF_8),
        None => unmarked_utf16(head).is_none(),
    };
    (is_utf8 && refuse_binary(&head[mark..]).is_ok()).then_some(mark)
}

fn by_name(name: &str) -> Result<&'static Encoding> {
    let lower = name.trim().to_ascii_lowercase();
    // The names that Python and Windows use, where the Encoding Standard has others.
    let label = match lower.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" | "ansi" => "latin1",
        "utf-8-sig" => "utf-8",
        "utf16" => "utf-16",
        "macroman" | "mac-roman" => "macintosh",
        other => other,
    };
    let unknown = || Error::options(format!("unknown --encoding {}", quote(name)));
    let remedy = "try a name such as utf-8, utf-16le, windows-1252 or shift_jis";
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| unknown().hint(remedy))
}

/// In UTF-16, every other byte of digits and separators is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes[..bytes.len().min(HEAD)].chunks_exact(2);
    let mostly = |zero: usize| {
        let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let plain = pairs().filter(|pair| pair[zero] == 0 && is_text(pair[1 - zero])).count();
        3 * plain > 2 * pairs().len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(zero, _)| mostly(zero)).map(|found| found.1)
}

fn refuse_binary(bytes: &[u8]) -> Result<()> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let odd = head.iter().filter(|&&b| b < 0x20 && !b"\t\n\r\x0c\x1a\x1b\x1f".contains(&b)).count();
    // Raw samples may have few control codes, but are no UTF-8 either.
    let is_utf8 = str::from_utf8(head).map_or_else(|error| error.error_len().is_none(), |_| true);
    let lacks_lines = head.len() == HEAD && !head.contains(&b'\n') && !head.contains(&b'\r');
    let weight = if is_utf8 { 1 } else { 8 };
    let is_dense = weight * odd * BYTES_PER_CONTROL_CODE > head.len();
    if odd > 1 && (is_dense || lacks_lines && !is_utf8) {
        return Err(Error::unsupported(
            "is binary data in no known format; kcoaster reads text tables, JSON, .npy, Parquet, \
             xlsx, xls, ods, WAV, EDF, and WFDB with its .hea file. Load other samples in Python",
        ));
    }
    Ok(())
}

/// The likeliest encoding of `bytes`, which are not valid UTF-8.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = Encoding::ascii_valid_up_to(bytes).saturating_sub(GUESS_CONTEXT);
    let end = bytes.len().min(start + GUESS_BYTES);
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes[start..end].utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    if valid > invalid {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// The text, and whether any bytes had to be replaced.
fn convert(mut bytes: &[u8], encoding: &'static Encoding, job: &Job) -> Result<(String, bool)> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    let mut chunk = String::with_capacity(CHUNK);
    let mut malformed = false;
    loop {
        chunk.clear();
        let (result, read, replaced) = decoder.decode_to_string(bytes, &mut chunk, true);
        job.budget.push_str(&mut text, &chunk)?;
        malformed |= replaced;
        bytes = &bytes[read..];
        if result == CoderResult::InputEmpty {
            return Ok((text, malformed));
        }
    }
}
