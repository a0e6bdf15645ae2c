//! Results as values that serde_json can write.
//!
//! An answer can have millions of entries, so none is built as a tree. [`object`] chains named
//! members, and [`list`] wraps an iterator that is drained as it is written:
//!
//! ```text
//! object().with("k", 3).with("turns", list(turns.map(|turn| object().with("start", turn.start))))
//! ```

use std::cell::Cell;
use std::io::{self, Write};

use kcoaster::Finder;
use kcoaster_read::{Series, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::ser::Formatter;

/// Is shown the members of an object, in order.
pub trait Visitor {
    type Error;

    fn member(&mut self, name: &'static str, value: &impl Serialize) -> Result<(), Self::Error>;

    /// A member whose value is one of our own names.
    fn keyword(&mut self, name: &'static str, keyword: &'static str) -> Result<(), Self::Error> {
        self.member(name, &keyword)
    }

    /// A member that is an array of objects.
    fn records(
        &mut self,
        name: &'static str,
        records: impl Iterator<Item = Object<impl Members>>,
    ) -> Result<(), Self::Error> {
        self.member(name, &list(records))
    }
}

/// Named values of any types.
pub trait Members {
    fn visit<V: Visitor>(&self, visitor: &mut V) -> Result<(), V::Error>;
}

impl Members for () {
    fn visit<V: Visitor>(&self, _: &mut V) -> Result<(), V::Error> {
        Ok(())
    }
}

/// One member, which is left out if it has no value.
pub struct Member<T>(&'static str, Option<T>);

impl<T: Serialize> Members for Member<T> {
    #[inline(always)]
    fn visit<V: Visitor>(&self, visitor: &mut V) -> Result<(), V::Error> {
        match &self.1 {
            Some(value) => visitor.member(self.0, value),
            None => Ok(()),
        }
    }
}

/// One member whose value needs no escape.
pub struct Keyword(&'static str, &'static str);

impl Members for Keyword {
    #[inline(always)]
    fn visit<V: Visitor>(&self, visitor: &mut V) -> Result<(), V::Error> {
        visitor.keyword(self.0, self.1)
    }
}

/// One member that is an array of objects, which can be visited once.
pub struct Records<I>(&'static str, Cell<Option<I>>);

impl<M: Members, I: Iterator<Item = Object<M>>> Members for Records<I> {
    fn visit<V: Visitor>(&self, visitor: &mut V) -> Result<(), V::Error> {
        visitor.records(self.0, self.1.take().expect("records are written once"))
    }
}

impl<A: Members, B: Members> Members for (A, B) {
    #[inline(always)]
    fn visit<V: Visitor>(&self, visitor: &mut V) -> Result<(), V::Error> {
        self.0.visit(visitor)?;
        self.1.visit(visitor)
    }
}

/// A JSON object whose members keep the order in which they were added.
pub struct Object<M>(M);

pub fn object() -> Object<()> {
    Object(())
}

pub fn object_of<M: Members>(members: M) -> Object<M> {
    Object(members)
}

impl<M: Members> Object<M> {
    /// Adds a member. `None` is written as `null`.
    pub fn with<T: Serialize>(self, name: &'static str, value: T) -> Object<(M, Member<T>)> {
        self.with_some(name, Some(value))
    }

    /// Adds a member if there is a value for it.
    pub fn with_some<T>(self, name: &'static str, value: Option<T>) -> Object<(M, Member<T>)> {
        Object((self.0, Member(name, value)))
    }

    /// Adds a string of letters, digits and underscores.
    pub fn with_keyword(self, name: &'static str, keyword: &'static str) -> Object<(M, Keyword)> {
        Object((self.0, Keyword(name, keyword)))
    }

    /// Adds a [`list`] of objects, in the form that [`write`](Object::write) is fastest on.
    pub fn with_records<I>(self, name: &'static str, records: I) -> Object<(M, Records<I>)> {
        Object((self.0, Records(name, Cell::new(Some(records)))))
    }

    /// Adds the members of `other`.
    pub fn and<N: Members>(self, other: Object<N>) -> Object<(M, N)> {
        Object((self.0, other.0))
    }

    pub fn visit<V: Visitor>(&self, visitor: &mut V) -> Result<(), V::Error> {
        self.0.visit(visitor)
    }

    /// As [`write`], but leaves only the values to serde_json. That would search each name for
    /// something to escape, which is a quarter of the time of a long answer.
    #[inline(always)]
    pub fn write(&self, writer: &mut impl Write) -> io::Result<()> {
        writer.write_all(b"{")?;
        self.0.visit(&mut Verbatim { writer, is_first: true })?;
        writer.write_all(b"}")
    }
}

/// Writes members whose names need no escape.
struct Verbatim<'a, W> {
    writer: &'a mut W,
    is_first: bool,
}

impl<W: Write> Verbatim<'_, W> {
    #[inline(always)]
    fn name(&mut self, name: &'static str) -> io::Result<()> {
        if !std::mem::take(&mut self.is_first) {
            self.writer.write_all(b",")?;
        }
        self.quote(name)?;
        self.writer.write_all(b":")
    }

    #[inline(always)]
    fn quote(&mut self, text: &'static str) -> io::Result<()> {
        debug_assert!(text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'));
        self.writer.write_all(b"\"")?;
        self.writer.write_all(text.as_bytes())?;
        self.writer.write_all(b"\"")
    }
}

impl<W: Write> Visitor for Verbatim<'_, W> {
    type Error = io::Error;

    #[inline(always)]
    fn member(&mut self, name: &'static str, value: &impl Serialize) -> io::Result<()> {
        self.name(name)?;
        write(&mut *self.writer, value)
    }

    #[inline(always)]
    fn keyword(&mut self, name: &'static str, keyword: &'static str) -> io::Result<()> {
        self.name(name)?;
        self.quote(keyword)
    }

    fn records(
        &mut self,
        name: &'static str,
        records: impl Iterator<Item = Object<impl Members>>,
    ) -> io::Result<()> {
        self.name(name)?;
        self.writer.write_all(b"[")?;
        for (i, record) in records.enumerate() {
            if i > 0 {
                self.writer.write_all(b",")?;
            }
            record.write(self.writer)?;
        }
        self.writer.write_all(b"]")
    }
}

impl<M: Members> Serialize for Object<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Entries<S>(S);
        impl<S: SerializeMap> Visitor for Entries<S> {
            type Error = S::Error;

            #[inline(always)]
            fn member(
                &mut self,
                name: &'static str,
                value: &impl Serialize,
            ) -> Result<(), S::Error> {
                self.0.serialize_entry(name, value)
            }
        }
        let mut entries = Entries(serializer.serialize_map(None)?);
        self.visit(&mut entries)?;
        entries.0.end()
    }
}

/// A JSON array of `items`, which can be written once.
pub fn list(items: impl IntoIterator<Item: Serialize>) -> impl Serialize {
    struct List<I>(Cell<Option<I>>);
    impl<I: IntoIterator<Item: Serialize>> Serialize for List<I> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(self.0.take().expect("a list is written once"))
        }
    }
    List(Cell::new(Some(items)))
}

/// A JSON object of strings whose names are the user's.
pub fn pairs(pairs: &[(String, String)]) -> impl Serialize {
    struct Pairs<'a>(&'a [(String, String)]);
    impl Serialize for Pairs<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
        }
    }
    Pairs(pairs)
}

/// A value of a series: a number, or a string for a letter, a label or an infinity.
pub fn value(value: Value<'_>) -> impl Serialize {
    struct Json<'a>(Value<'a>);
    impl Serialize for Json<'_> {
        #[inline(always)]
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            match self.0 {
                Value::Integer(n) => match i64::try_from(n) {
                    Ok(small) => serializer.serialize_i64(small),
                    Err(_) => serializer.serialize_i128(n),
                },
                Value::F32(x) if x.is_finite() => serializer.serialize_f32(x),
                Value::F64(x) if x.is_finite() => serializer.serialize_f64(x),
                Value::Letter(letter) => serializer.serialize_char(letter),
                other => serializer.collect_str(&other),
            }
        }
    }
    Json(value)
}

/// The indices in the file of the values at `positions`.
pub fn indices(series: &Series, positions: &[usize]) -> impl Serialize {
    list(positions.iter().map(|&position| series.index_of(position)))
}

/// The values at `positions`.
pub fn values(series: &Series, positions: &[usize]) -> impl Serialize {
    list(positions.iter().map(|&position| value(series.value(position))))
}

/// `indices` and `values`.
pub fn subsequence(series: &Series, positions: &[usize]) -> Object<impl Members> {
    object().with("indices", indices(series, positions)).with("values", values(series, positions))
}

/// `k` and `strict`.
pub fn settings(finder: &Finder) -> Object<impl Members + use<>> {
    object().with("k", finder.k()).with("strict", finder.is_strict())
}

/// Writes `value` on one line, without the line's end.
#[inline(always)]
pub fn write(writer: impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(writer, Style))?)
}

/// Writes a finite float in the shortest form that reads back exactly: `3` rather than `3.0`, and
/// `1e20` rather than `1e+20`.
pub fn write_float(writer: &mut (impl Write + ?Sized), number: impl zmij::Float) -> io::Result<()> {
    let mut buffer = zmij::Buffer::new();
    match buffer.format_finite(number).as_bytes() {
        [whole @ .., b'.', b'0'] => writer.write_all(whole),
        // A positive exponent has two or three digits.
        text @ ([.., b'+', _, _] | [.., b'+', _, _, _]) => {
            text.split(|&byte| byte == b'+').try_for_each(|part| writer.write_all(part))
        }
        text => writer.write_all(text),
    }
}

/// Compact JSON with floats as CSV has them, and strings that are safe on a terminal.
struct Style;

impl Formatter for Style {
    fn write_f32<W: Write + ?Sized>(&mut self, writer: &mut W, number: f32) -> io::Result<()> {
        write_float(writer, number)
    }

    fn write_f64<W: Write + ?Sized>(&mut self, writer: &mut W, number: f64) -> io::Result<()> {
        write_float(writer, number)
    }

    /// JSON itself escapes only the control codes below a space.
    #[inline(always)]
    fn write_string_fragment<W>(&mut self, writer: &mut W, fragment: &str) -> io::Result<()>
    where
        W: Write + ?Sized,
    {
        // Without an early exit, the compiler tests many bytes at once.
        if fragment.bytes().fold(0, u8::max) <= b'~' {
            return writer.write_all(fragment.as_bytes());
        }
        write_escaped(writer, fragment)
    }
}

#[cold]
fn write_escaped(writer: &mut (impl Write + ?Sized), text: &str) -> io::Result<()> {
    for c in text.chars() {
        if kcoaster::is_control_code(c) {
            write!(writer, "\\u{:04x}", u32::from(c))?;
        } else {
            writer.write_all(c.encode_utf8(&mut [0; 4]).as_bytes())?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(value: impl Serialize) -> String {
        let mut bytes = Vec::new();
        write(&mut bytes, &value).unwrap();
        String::from_utf8(bytes).unwrap()
    }

    #[test]
    fn json_reads_back_and_holds_no_control_code() {
        let hostile = "a\"\\\n\x7f\u{9b}\u{202e}é😀";
        assert!(!text(hostile).contains(kcoaster::is_control_code));
        assert_eq!(serde_json::from_str::<String>(&text(hostile)).unwrap(), hostile);
    }

    /// The release wrote floats with ryu.
    #[test]
    fn floats_keep_their_released_form() {
        fn check(number: impl ryu::Float + zmij::Float) {
            let mut ours = Vec::new();
            write_float(&mut ours, number).unwrap();
            let released = ryu::Buffer::new().format_finite(number).to_owned();
            assert_eq!(ours, released.strip_suffix(".0").unwrap_or(&released).as_bytes());
        }
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let round = f64::from(rng.i32(-999..999)) * 10f64.powi(rng.i32(-25..25));
            let doubles = [round, f64::from_bits(rng.u64(..))];
            doubles.into_iter().filter(|x| x.is_finite()).for_each(check);
            let singles = [round as f32, f32::from_bits(rng.u32(..))];
            singles.into_iter().filter(|x| x.is_finite()).for_each(check);
        }
    }

    #[test]
    fn an_object_writes_what_serde_json_would() {
        let record = |n: u8| object().with_some("odd", (n % 2 == 1).then_some("\n")).with("n", n);
        let whole = || {
            let empty =
                object().with_keyword("kind", "peak").with_records("none", (0..0).map(record));
            empty.with_records("some", (0..3).map(record)).with("inner", object())
        };
        let mut bytes = Vec::new();
        whole().write(&mut bytes).unwrap();
        assert_eq!(String::from_utf8(bytes).unwrap(), text(whole()));
    }

    #[test]
    fn members_keep_their_order_and_values_their_form() {
        let values = [Value::F64(3.0), Value::F32(0.1), Value::F64(f64::INFINITY)];
        let record = object()
            .with("z", None::<u8>)
            .with_some("absent", None::<u8>)
            .with("a", list(values.map(value)));
        assert_eq!(text(record), r#"{"z":null,"a":[3,0.1,"inf"]}"#);
    }
}
