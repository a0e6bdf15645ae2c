//! Ctrl-C as a request to stop a search.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Context, Result};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// While this lives Ctrl-C only sets a flag. Afterwards it ends the process again.
///
/// A second signal does no more than the first, since launchers such as `timeout` deliver two.
/// A shell starts a background job with the signal ignored, and then it is left so.
pub struct Interrupt {
    pressed: Arc<AtomicBool>,
    released: Arc<AtomicBool>,
}

impl Interrupt {
    pub fn catch() -> Result<Interrupt> {
        let interrupt = Interrupt { pressed: Arc::default(), released: Arc::default() };
        if is_ignored() {
            return Ok(interrupt);
        }
        flag::register_conditional_default(SIGINT, interrupt.released.clone())
            .and_then(|_| flag::register(SIGINT, interrupt.pressed.clone()))
            .context("cannot catch Ctrl-C")?;
        Ok(interrupt)
    }

    /// Tells whether Ctrl-C has been pressed.
    pub fn hook(&self) -> impl Fn() -> bool + Send + Sync + 'static {
        let pressed = self.pressed.clone();
        move || pressed.load(Relaxed)
    }
}

impl Drop for Interrupt {
    fn drop(&mut self) {
        self.released.store(true, Relaxed);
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
