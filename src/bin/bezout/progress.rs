//! Long work: a spinner, on a terminal only, and Ctrl-C.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use bezout::Control;
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::{consts::SIGINT, flag};

const DELAY: Duration = Duration::from_millis(1500);
const TICK: Duration = Duration::from_millis(100);

/// Whether Ctrl-C came during [`until_interrupted`].
static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The library shows its stages here.
pub static CONTROL: LazyLock<Control> = LazyLock::new(|| {
    Control::watched(TICK, |control| {
        if IS_INTERRUPTED.load(Ordering::Relaxed) {
            control.cancel();
        }
    })
});

/// The result of `work`, unless Ctrl-C cancels it. A second Ctrl-C, or one at any other time, ends
/// the process as usual.
pub fn until_interrupted<T>(work: impl FnOnce() -> T) -> Option<T> {
    let is_over = Arc::new(AtomicBool::new(false));
    // Where the signal cannot be caught, it keeps its usual effect.
    let _ = flag::register_conditional_default(SIGINT, is_over.clone())
        .and_then(|_| flag::register(SIGINT, is_over.clone()))
        .and_then(|_| flag::register(SIGINT, IS_INTERRUPTED.clone()));
    let result = CONTROL.run(work).ok();
    is_over.store(true, Ordering::SeqCst);
    result
}

/// What the library is at, if it says.
fn stage() -> String {
    CONTROL.progress().map_or_else(String::new, |progress| {
        format!(
            ": {} of {} {}",
            progress.done, progress.total, progress.stage
        )
    })
}

/// Spins on standard error from a short delay until it is stopped or dropped.
pub struct Spinner(Option<(Sender<()>, JoinHandle<()>)>);

impl Spinner {
    pub fn start() -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let (stop, stopped) = mpsc::channel();
        let spin = move || {
            let runs_on = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if runs_on(DELAY) {
                let style = ProgressStyle::with_template("{spinner} working, {elapsed}{msg}");
                let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
                let bar = (ProgressBar::new_spinner().with_style(style)).with_elapsed(DELAY);
                while runs_on(TICK) {
                    bar.set_message(stage());
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        };
        Self(
            thread::Builder::new()
                .spawn(spin)
                .ok()
                .map(|thread| (stop, thread)),
        )
    }

    /// Returns once the spinner has left the screen.
    pub fn stop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }

    /// Keeps spinning until the first write to `out`: converting to decimal can be long too.
    pub fn until_written(self, out: impl Write) -> impl Write {
        UntilWritten(self, out)
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.stop();
    }
}

struct UntilWritten<W>(Spinner, W);

impl<W: Write> Write for UntilWritten<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.stop();
        self.1.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.1.flush()
    }
}
