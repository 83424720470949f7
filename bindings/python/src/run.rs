//! Running the library: without the interpreter's lock, on the right threads, and answering signals.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use bezout::{Control, Engine};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::{Failure, Outcome};
use crate::rings::Domain;

/// Work that is guessed to take less keeps the lock, since a busy interpreter takes milliseconds
/// to give it back.
const BRIEF_NANOSECONDS: f64 = 50_000.0;

/// How often long work looks for signals.
const POLL: Duration = Duration::from_millis(50);

/// Whether the user has asked for one thread.
static IS_ALONE: AtomicBool = AtomicBool::new(false);

/// Whether this process is a fork, in which the threads of the pool do not exist.
static IS_FORKED: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// Whether this is the thread on which Python handles signals, once that is known.
    static IS_MAIN: Cell<Option<bool>> = const { Cell::new(None) };
    /// What a signal's handler raised during the work.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

/// How the time of an operation grows with its operands. It only has to tell brief from long.
#[derive(Clone, Copy)]
pub enum Cost {
    Linear,
    Product,
    Gcd,
    /// Like a gcd, but over Z and Q the results outgrow the operands.
    Euclid,
    Factor,
    Elimination,
    Lattice,
    /// A guess that the caller has made.
    Nanoseconds(f64),
    /// Short operands can ask for any amount of work.
    Unknown,
}

/// How a task is run.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Brief,
    Long,
    /// Long, and on this thread only.
    Alone,
}

impl Cost {
    /// For operands of this many words in all.
    #[inline(always)]
    pub fn effort(self, words: f64, domain: Domain) -> Effort {
        let n = words * domain.weight();
        let nanoseconds = match self {
            Self::Linear => 5.0 * n,
            Self::Product => 20.0 * n,
            Self::Gcd => n * n / 2.0,
            Self::Euclid => n * n * 2.0,
            Self::Factor => n * n * 30.0,
            Self::Elimination => n * n / 4.0,
            Self::Lattice => n * n * 4.0,
            Self::Nanoseconds(guess) if domain.is_finite() => guess * domain.weight(),
            Self::Nanoseconds(guess) => guess,
            Self::Unknown => f64::INFINITY,
        };
        if nanoseconds < BRIEF_NANOSECONDS {
            Effort::Brief
        } else {
            Effort::Long
        }
    }
}

#[inline]
fn is_alone() -> bool {
    IS_ALONE.load(Ordering::Relaxed) || IS_FORKED.load(Ordering::Relaxed)
}

/// The result of `task`, unless a signal's handler raises an exception first.
#[inline]
pub fn run<T: Send>(py: Python, effort: Effort, task: impl FnOnce() -> T + Send) -> Outcome<T> {
    let (mut task, mut result) = (Some(task), None);
    let mut once = || result = task.take().map(|task| task());
    match effort {
        Effort::Brief if !IS_FORKED.load(Ordering::Relaxed) => once(),
        _ => run_controlled(py, effort, &mut once)?,
    }
    Ok(result.expect("the task has run"))
}

fn run_controlled(py: Python, effort: Effort, task: &mut (dyn FnMut() + Send)) -> Outcome<()> {
    let mut control = Control::watched(POLL, poll);
    if effort == Effort::Alone || is_alone() {
        control = control.on_one_thread();
    }
    let outcome = match effort {
        Effort::Brief => control.run(task),
        _ => py.detach(|| control.run(task)),
    };
    match control.is_cancelled().then(|| RAISED.take()).flatten() {
        Some(error) => Err(error.into()),
        None => Ok(outcome?),
    }
}

/// Runs the handlers of pending signals, and cancels the work if one raises.
fn poll(control: &Control) {
    if control.is_cancelled() || IS_MAIN.get() == Some(false) {
        return;
    }
    let handle = |py: Python| {
        py.check_signals()?;
        if IS_MAIN.get().is_none() {
            let threading = py.import("threading")?;
            let main = threading.call_method0("main_thread")?.getattr("ident")?;
            IS_MAIN.set(Some(main.eq(threading.call_method0("get_ident")?)?));
        }
        Ok(())
    };
    if let Some(Err(error)) = Python::try_attach(handle) {
        RAISED.set(Some(error));
        control.cancel();
    }
}

/// Is called in the child of a fork.
#[pyfunction]
pub fn _forked() {
    IS_FORKED.store(true, Ordering::Relaxed);
    IS_MAIN.set(Some(true));
}

/// Sets how many threads share a long call; None is the default, one for each core.
///
/// 1 and None can be set at any time. Another count sizes the pool, so it must come before the
/// first long call. A forked process has one thread whatever is set.
#[pyfunction]
pub fn set_threads(count: Option<isize>) -> Outcome<()> {
    match count {
        None | Some(1) => {}
        Some(count @ 2..=1024) => {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(count as usize);
            if let Err(error) = pool.build_global()
                && rayon::current_num_threads() != count as usize
            {
                let message = format!("cannot start {count} threads: {error}");
                return Err(PyRuntimeError::new_err(message).into());
            }
        }
        _ => {
            return Err(Failure::value(
                "the count of threads must lie between 1 and 1024",
            ));
        }
    }
    IS_ALONE.store(count == Some(1), Ordering::Relaxed);
    Ok(())
}

/// The version, the back end in use and the number of threads.
#[pyfunction]
pub fn info(py: Python<'_>) -> Outcome<Bound<'_, PyDict>> {
    let threads = if is_alone() {
        1
    } else {
        rayon::current_num_threads()
    };
    let info = PyDict::new(py);
    info.set_item("version", env!("CARGO_PKG_VERSION"))?;
    info.set_item("backend", Engine::shared()?.backend().to_string())?;
    info.set_item("threads", threads)?;
    Ok(info)
}
