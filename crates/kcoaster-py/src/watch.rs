//! Work without the GIL that Ctrl-C can stop, and that no panic escapes.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use kcoaster::Error;
use pyo3::prelude::*;

use crate::failure::Failure;

/// Work of fewer steps ends before a person could interrupt it.
const BRIEF: usize = 1 << 18;
const POLL: Duration = Duration::from_millis(50);

/// Runs work that ends soon, or that cannot be stopped.
pub fn detached<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    Ok(py.detach(|| guarded(work))?)
}

/// A request to stop, shared by a search and the thread that watches it.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Lets the next work run, for an object that outlives a call.
    pub fn withdraw(&self) {
        self.0.store(false, Relaxed);
    }

    /// For loops over searches, each of which may be too short to ask for itself.
    pub fn proceed(&self) -> Result<(), Error> {
        if self.0.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// Runs a search of about `steps` steps, and sets `interrupt` if a signal handler raises.
///
/// Python runs signal handlers only on its main thread, which a search may leave waiting for its
/// workers. So a long search gets a thread of its own, and the caller's does nothing but watch.
pub fn watched<T: Send>(
    py: Python,
    interrupt: &Interrupt,
    steps: usize,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    if steps < BRIEF {
        return detached(py, work);
    }
    py.detach(|| {
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            let search = move || drop(sender.send(guarded(work)));
            thread::Builder::new().spawn_scoped(scope, search)?;
            loop {
                if let Ok(result) = receiver.recv_timeout(POLL) {
                    return Ok(result?);
                }
                // An interpreter that is shutting down has no handlers left to run.
                if let Some(Err(raised)) = Python::try_attach(|py| py.check_signals()) {
                    interrupt.0.store(true, Relaxed);
                    return Err(raised);
                }
            }
        })
    })
}

fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(Failure::panic(&*payload)))
}
