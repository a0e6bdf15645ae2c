//! The tally of the lines that were not read as plain data, for the notes.

use super::split::Text;
use crate::error::{count, quote};

#[derive(Clone, Copy)]
pub(super) enum Why {
    Comment,
    /// A comment that would be a good data row.
    CommentedData,
    Title,
    Units,
    Blank,
    Repeated,
    Summary,
    Footer,
    Placed,
    Short,
    /// The last reason, by which a tally is sized.
    OddLabel,
}

/// For each reason, the number of lines and where in the file the first one starts.
#[derive(Default)]
pub(super) struct Tally([Option<(Why, usize, usize)>; Why::OddLabel as usize + 1]);

impl Tally {
    /// Counts the line at `at` in `text`.
    pub(super) fn add(&mut self, why: Why, text: &Text, at: usize) {
        self.add_lines(why, text.offset_in_file(at), 1);
    }

    pub(super) fn add_lines(&mut self, why: Why, first: usize, lines: usize) {
        self.0[why as usize].get_or_insert((why, 0, first)).1 += lines;
    }

    pub(super) fn report(&self, text: &Text) {
        let noun = if text.is_sheet() { "row" } else { "line" };
        for &(why, lines, at) in self.0.iter().flatten() {
            let place =
                format!("{}{}", if lines > 1 { "from " } else { "" }, text.place_in_file(at));
            let shown = format!(
                "({place}: {})",
                quote(text.line_in_file(at).trim().replace('\t', " ").as_str())
            );
            let job = text.job;
            let these = count(lines, noun);
            match why {
                Why::Comment => job.note(format!("skipped {these} of comments ({place})")),
                Why::CommentedData => job.warn(format!(
                    "skipped {these} of comments that could be data {shown}; --literal keeps them"
                )),
                Why::Title => job.note(format!("skipped {these} above the table {shown}")),
                Why::Units => job
                    .note(format!("skipped {these} of units or metadata under the header {shown}")),
                Why::Blank => {
                    job.note(format!("skipped {these} left blank among the data ({place})"))
                }
                Why::Repeated => {
                    job.note(format!("skipped {these} repeating the header ({place})"))
                }
                Why::Summary => job.note(format!(
                    "skipped {these} of totals or averages {shown}; --literal keeps them"
                )),
                Why::Footer => job.note(format!("skipped {these} below the table {shown}")),
                Why::Placed => job.note(format!(
                    "split {these} by position, as cells touch or are blank ({place})"
                )),
                Why::Short => {
                    job.warn(format!("took the cells absent from {these} as missing {shown}"))
                }
                Why::OddLabel => job.warn(format!(
                    "read {these} as data despite an odd label {shown}; --skip-rows and \
                     --skip-footer leave out what is not"
                )),
            }
        }
    }
}
