//! Ctrl-C as a request to stop a search.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// While any search has [caught](Interrupt::catch) it, Ctrl-C only sets a flag, which stays set for
/// the searches of later groups. At any other time it ends the process.
///
/// A second signal does no more than the first, since launchers such as `timeout` deliver two.
/// A shell starts a background job with the signal ignored, and then it is left so.
#[derive(Default)]
pub struct Interrupt {
    pressed: Arc<AtomicBool>,
    released: Arc<AtomicBool>,
    /// How many searches are running; `None` until the first has set up the handlers.
    searches: Mutex<Option<usize>>,
}

/// One search's hold on Ctrl-C.
pub struct Caught<'a>(&'a Interrupt);

impl Interrupt {
    pub fn catch(&self) -> Result<Caught<'_>> {
        let mut searches = self.searches();
        if searches.is_none() && !is_ignored() {
            flag::register_conditional_default(SIGINT, self.released.clone())
                .and_then(|_| flag::register(SIGINT, self.pressed.clone()))
                .context("cannot catch Ctrl-C")?;
        }
        *searches.get_or_insert(0) += 1;
        self.released.store(false, Relaxed);
        Ok(Caught(self))
    }

    fn searches(&self) -> MutexGuard<'_, Option<usize>> {
        self.searches.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells whether Ctrl-C has been pressed.
    pub fn hook(&self) -> impl Fn() -> bool + Send + Sync + 'static {
        let pressed = self.pressed.clone();
        move || pressed.load(Relaxed)
    }
}

impl Drop for Caught<'_> {
    fn drop(&mut self) {
        if let Some(searches) = &mut *self.0.searches() {
            *searches -= 1;
            self.0.released.store(*searches == 0, Relaxed);
        }
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored() -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and without a new action the call only fills it.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(SIGINT, std::ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored() -> bool {
    false
}
