//! Notes, errors and progress: everything that goes to standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use kcoaster::Progress;

use crate::escape;

pub fn note(text: impl Display) {
    line(format_args!("note: {text}"));
}

pub fn warning(text: impl Display) {
    line(format_args!("warning: {text}"));
}

pub fn error(text: impl Display) {
    line(format_args!("error: {text}"));
}

pub fn line(text: impl Display) {
    // There is nowhere to report that standard error is closed.
    let _ = io::stderr().write_all(format!("{}\n", escape::plain(&text.to_string())).as_bytes());
}

/// `error` with its causes, and the flag that lifts it if it is a limit.
pub fn explain(error: &anyhow::Error) -> String {
    format!("{error:#}{}", error.downcast_ref().map_or("", remedy))
}

/// The flag that lifts a limit of the library, or that mends another of its errors.
fn remedy(error: &kcoaster::Error) -> &'static str {
    match error {
        kcoaster::Error::MemoryLimit { .. } => "; --max-memory raises it",
        kcoaster::Error::OutOfMemory { .. } => "; a lower --max-memory or --threads may fit",
        kcoaster::Error::TooMuchWork { .. } => "; --max-work raises it",
        kcoaster::Error::TooManyCells { .. } => "; --max-cells raises it",
        kcoaster::Error::PeriodWithoutTimes => {
            "; give --rate HZ, or --period in rows, as a bare number"
        }
        kcoaster::Error::ShareOfNoLevel { .. } => {
            "; give --min-amplitude in the units of the series, as a bare number"
        }
        _ => "",
    }
}

/// A progress bar, drawn only on a terminal and only for work that takes a while.
#[derive(Clone)]
pub struct Bar {
    bar: ProgressBar,
    is_silent: bool,
}

impl Bar {
    const DELAY: Duration = Duration::from_millis(400);
    const TICK: Duration = Duration::from_millis(100);

    pub fn new() -> Bar {
        Bar { bar: ProgressBar::hidden(), is_silent: false }
    }

    /// A bar that is never drawn, for work that runs beside other work.
    pub fn silent() -> Bar {
        Bar { is_silent: true, ..Bar::new() }
    }

    pub fn advance(&self, done: u64, total: u64) {
        self.bar.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
    }

    pub fn show(&self, progress: Progress) {
        match progress {
            Progress::Work { done, total, .. } => self.advance(done as u64, total as u64),
            Progress::Bounds { lower, upper, .. } => {
                self.advance(lower as u64, upper as u64);
                self.bar.set_message(format!("found {lower}, at most {upper}"));
            }
            _ => {}
        }
    }

    /// Does `work`, which must not print, and shows the bar meanwhile.
    pub fn during<T>(&self, stage: &'static str, work: impl FnOnce() -> T) -> T {
        if self.is_silent || !io::stderr().is_terminal() {
            return work();
        }
        self.bar.reset();
        self.bar.unset_length();
        self.bar.set_message("");
        self.bar.set_prefix(stage);
        let (working, ended) = mpsc::channel::<()>();
        let draw = move || {
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if goes_on(Self::DELAY) {
                self.redraw();
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(Self::TICK) {
                    self.redraw();
                }
                self.bar.finish_and_clear();
                self.bar.set_draw_target(ProgressDrawTarget::hidden());
            }
        };
        std::thread::scope(|scope| {
            // Without a thread for it there is no bar, and the work is done all the same.
            let _ = std::thread::Builder::new().spawn_scoped(scope, draw);
            let _working = working;
            work()
        })
    }

    fn redraw(&self) {
        let template = match self.bar.length() {
            Some(_) => "{prefix} [{bar:24}] {elapsed} {msg}",
            None => "{prefix} {spinner} {elapsed}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.bar.set_style(style.progress_chars("=> "));
        }
        self.bar.tick();
    }
}
