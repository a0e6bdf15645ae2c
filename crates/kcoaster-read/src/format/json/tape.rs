//! JSON text as a flat list of nodes.
//!
//! A general parser would not do: this keeps each number as text, so that large integers stay
//! exact, and takes the `NaN`, `Infinity`, comments and trailing commas of real files. It does not
//! recurse, so any depth is safe.
//!
//! ```text
//! text   {"a": [1, 2], "b": 3}
//! node   0 root   1 {   2 "a"   3 [   4 1   5 2   6 "b"   7 3
//! ```
//!
//! Node 3 ends at 6, so a walk over the children of node 1 passes the array in one step.

use std::borrow::Cow;

use memchr::memchr2;

use crate::cell::words::is_one_of;
use crate::error::{Error, Place, Result, quote};
use crate::job::{Job, PROGRESS_STEP};
use crate::source::lines::line_number;

/// The node that holds the top-level values: one for JSON, and one a line for JSON Lines.
pub(super) const ROOT: usize = 0;

pub(super) const LITERALS: &[&str] = &["null", "true", "false", "nan", "infinity", "inf", "none"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum NodeType {
    Array,
    Object,
    String,
    /// A number, `true`, `false` or `null`.
    Bare,
}

#[derive(Clone, Copy)]
struct Node {
    start: usize,
    /// For an array or object, the first node after its content; otherwise the end of its text.
    end: usize,
}

pub(super) struct Tape<'a> {
    text: &'a str,
    /// In the order of the text. An object's content is key, value, key, value.
    nodes: Vec<Node>,
}

/// What may come next inside an array or object.
#[derive(Clone, Copy, PartialEq)]
enum Expect {
    Item,
    Colon,
    Value,
    Comma,
}

/// Skips white space, comments and Markdown code fences.
pub(super) fn skip_space(text: &str, mut at: usize) -> usize {
    let bytes = text.as_bytes();
    loop {
        at += match bytes[at..] {
            [b' ' | b'\t' | b'\n' | b'\r', ..] => 1,
            [b'/', b'/', ..] | [b'#', ..] | [b'`', b'`', b'`', ..] => {
                memchr2(b'\n', b'\r', &bytes[at..]).unwrap_or(bytes.len() - at)
            }
            [b'/', b'*', ..] => match text[at + 2..].find("*/") {
                Some(len) => len + 4,
                None => return at,
            },
            _ => return at,
        }
    }
}

impl<'a> Tape<'a> {
    pub(super) fn parse(text: &'a str, job: &Job) -> Result<Self> {
        let bytes = text.as_bytes();
        let mut tape = Self { text, nodes: vec![Node { start: 0, end: 0 }] };
        // The arrays and objects that have not been closed, outermost first.
        let mut open: Vec<usize> = Vec::new();
        let mut expect = Expect::Item;
        let mut at = skip_space(text, 0);
        let place = |at: usize| Place::Line(line_number(text, at));
        while let Some(&byte) = bytes.get(at) {
            let inside = open.last().map(|&node| tape.node_type(node));
            let is_key = inside == Some(NodeType::Object) && expect == Expect::Item;
            let is_value =
                !is_key && (inside.is_none() || matches!(expect, Expect::Item | Expect::Value));
            let ended = if byte == b']' { NodeType::Array } else { NodeType::Object };
            let closes = inside == Some(ended) && matches!(expect, Expect::Item | Expect::Comma);
            let unexpected = || {
                let rest = text[at..].lines().next().unwrap_or_default();
                let error = Error::invalid(format!("invalid JSON at {}", quote(rest)));
                error.hint("if this is a table, name its --delimiter").at(place(at))
            };
            let mut end = at + 1;
            match byte {
                b',' if expect == Expect::Comma => expect = Expect::Item,
                b':' if expect == Expect::Colon => expect = Expect::Value,
                b']' | b'}' if closes => {
                    let node = open.pop().unwrap_or(ROOT);
                    tape.nodes[node].end = tape.nodes.len();
                    expect = Expect::Comma;
                }
                b'[' | b'{' if is_value => {
                    let most = job.options.limits.max_depth;
                    if open.len() >= most {
                        let error = Error::limit(format!("nested deeper than the limit of {most}"));
                        return Err(error.hint("raise it with --max-depth").at(place(at)));
                    }
                    job.budget.push(&mut open, tape.nodes.len())?;
                    job.budget.push(&mut tape.nodes, Node { start: at, end })?;
                    expect = Expect::Item;
                }
                _ => {
                    let scalar = match byte {
                        b'"' if is_key || is_value => string_end(bytes, at),
                        _ if is_value => bare_end(text, at),
                        _ => None,
                    };
                    end = scalar.ok_or_else(unexpected)?;
                    job.budget.push(&mut tape.nodes, Node { start: at, end })?;
                    expect = if is_key { Expect::Colon } else { Expect::Comma };
                }
            }
            let next = skip_space(text, end);
            if next / PROGRESS_STEP > at / PROGRESS_STEP {
                job.progress(next, text.len());
            }
            at = next;
        }
        if let Some(&node) = open.last() {
            let cause =
                "invalid JSON: the bracket opened here is never closed; is the file cut short?";
            return Err(Error::invalid(cause).at(tape.place(node)));
        }
        tape.nodes[ROOT].end = tape.nodes.len();
        Ok(tape)
    }

    pub(super) fn node_type(&self, node: usize) -> NodeType {
        match self.text.as_bytes()[self.nodes[node].start] {
            _ if node == ROOT => NodeType::Array,
            b'[' => NodeType::Array,
            b'{' => NodeType::Object,
            b'"' => NodeType::String,
            _ => NodeType::Bare,
        }
    }

    pub(super) fn is(&self, node: usize, node_type: NodeType) -> bool {
        self.node_type(node) == node_type
    }

    pub(super) fn is_scalar(&self, node: usize) -> bool {
        matches!(self.node_type(node), NodeType::String | NodeType::Bare)
    }

    /// The number of nodes inside the array or object `node`, at any depth.
    pub(super) fn span(&self, node: usize) -> usize {
        debug_assert!(!self.is_scalar(node));
        self.nodes[node].end - node - 1
    }

    pub(super) fn place(&self, node: usize) -> Place {
        Place::Line(line_number(self.text, self.nodes[node].start))
    }

    /// The items of an array, or the values of an object, whose keys are the nodes just before.
    pub(super) fn children(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let key = usize::from(self.node_type(node) == NodeType::Object);
        let mut next = node + 1;
        let end = if self.is_scalar(node) { 0 } else { self.nodes[node].end };
        std::iter::from_fn(move || {
            let child = (next < end).then_some(next + key)?;
            next = if self.is_scalar(child) { child + 1 } else { self.nodes[child].end };
            Some(child)
        })
    }

    /// The text of a scalar, without quotes and escapes.
    pub(super) fn text(&self, node: usize) -> Cow<'a, str> {
        let Node { start, end } = self.nodes[node];
        match self.node_type(node) {
            NodeType::Array => "[...]".into(),
            NodeType::Object => "{...}".into(),
            NodeType::Bare => self.text[start..end].into(),
            NodeType::String => {
                let raw = &self.text[start + 1..end - 1];
                let unescaped =
                    raw.contains('\\').then(|| serde_json::from_str(&self.text[start..end]).ok());
                unescaped.flatten().map_or(raw.into(), Cow::Owned)
            }
        }
    }

    /// The key of `value`, which is in an object.
    pub(super) fn key(&self, value: usize) -> Cow<'a, str> {
        self.text(value - 1)
    }
}

fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        at += memchr2(b'"', b'\\', bytes.get(at..)?)?;
        if bytes[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}

/// The end of the number or literal at `start`. A number's form is checked when it is read.
fn bare_end(text: &str, start: usize) -> Option<usize> {
    let is_part = |b: &&u8| b.is_ascii_alphanumeric() || matches!(b, b'-' | b'+' | b'.');
    let end = start + text.as_bytes()[start..].iter().take_while(is_part).count();
    let word = text[start..end].trim_start_matches(['-', '+']);
    let is_number = word.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    (is_number || is_one_of(word, LITERALS)).then_some(end)
}
