//! The tally of the lines that were not read as plain data, for the notes.

use super::split::Text;
use crate::error::{count, quote};
use crate::note::Note;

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
    Banner,
    Remark,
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
        const KEEP: &str = "; --literal keeps them";
        const DROP: &str = "; --skip-rows and --skip-footer leave out what is not";
        let noun = if text.is_sheet() { "row" } else { "line" };
        for &(why, lines, at) in self.0.iter().flatten() {
            let from = if lines > 1 { "from " } else { "" };
            let place = format!("{from}{}", text.place_in_file(at));
            let line = quote(&text.line_in_file(at).trim().replace('\t', " "));
            let (these, shown) = (count(lines, noun), format!("{place}: {line}"));
            let skipped = |what: &str, at: &str| format!("skipped {these} {what} ({at})");
            let message = match why {
                Why::Comment => skipped("of comments", &place),
                Why::CommentedData => skipped("of comments that could be data", &shown) + KEEP,
                Why::Title => skipped("above the table", &shown),
                Why::Units => skipped("of units or metadata under the header", &shown),
                Why::Blank => skipped("left blank among the data", &place),
                Why::Repeated => skipped("repeating the header", &place),
                Why::Summary => skipped("of totals or averages", &shown) + KEEP,
                Why::Footer => skipped("below the table", &shown),
                Why::Banner => skipped("above a repeat of the header", &shown),
                Why::Remark => format!("skipped a remark after the last cell of {these} ({shown})"),
                Why::Placed => {
                    format!("split {these} by position, as cells touch or are blank ({place})")
                }
                Why::Short => format!("took the cells absent from {these} as missing ({shown})"),
                Why::OddLabel => {
                    format!("read {these} as data despite an odd label ({shown}){DROP}")
                }
            };
            let is_warning = matches!(why, Why::CommentedData | Why::Short | Why::OddLabel);
            text.job.add(Note::new(&message, is_warning));
        }
    }
}
