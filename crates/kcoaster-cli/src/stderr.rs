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

/// A progress bar, drawn only on a terminal and only for work that takes a while.
#[derive(Clone)]
pub struct Bar(ProgressBar);

impl Bar {
    const DELAY: Duration = Duration::from_millis(400);
    const TICK: Duration = Duration::from_millis(100);

    pub fn new() -> Bar {
        Bar(ProgressBar::hidden())
    }

    pub fn advance(&self, done: u64, total: u64) {
        self.0.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
    }

    pub fn show(&self, progress: Progress) {
        match progress {
            Progress::Work { done, total, .. } => self.advance(done as u64, total as u64),
            Progress::Bounds { lower, upper, .. } => {
                self.advance(lower as u64, upper as u64);
                self.0.set_message(format!("found {lower}, at most {upper}"));
            }
            _ => {}
        }
    }

    /// Does `work`, which must not print, and shows the bar meanwhile.
    pub fn during<T>(&self, stage: &'static str, work: impl FnOnce() -> T) -> T {
        if !io::stderr().is_terminal() {
            return work();
        }
        self.0.reset();
        self.0.unset_length();
        self.0.set_message("");
        self.0.set_prefix(stage);
        let (working, ended) = mpsc::channel::<()>();
        let draw = move || {
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if goes_on(Self::DELAY) {
                self.redraw();
                self.0.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(Self::TICK) {
                    self.redraw();
                }
                self.0.finish_and_clear();
                self.0.set_draw_target(ProgressDrawTarget::hidden());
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
        let template = match self.0.length() {
            Some(_) => "{prefix} [{bar:24}] {elapsed} {msg}",
            None => "{prefix} {spinner} {elapsed}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.0.set_style(style.progress_chars("=> "));
        }
        self.0.tick();
    }
}
