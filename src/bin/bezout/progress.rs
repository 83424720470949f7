//! A spinner for long work, on a terminal only.

use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use bezout::Control;
use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_millis(1500);
const TICK: Duration = Duration::from_millis(100);

/// The library shows its stages here. Nothing cancels it: Ctrl-C ends the whole process.
pub static CONTROL: LazyLock<Control> = LazyLock::new(Control::new);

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
