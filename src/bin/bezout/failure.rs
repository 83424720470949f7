//! What can go wrong, its message, and its exit status.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use bezout::Error;
use signal_hook::{consts::SIGABRT, flag};

use crate::options::{OPERAND_MARK, Operand};

pub type Outcome<T> = Result<T, Failure>;

pub enum Failure {
    /// The arguments do not fit the command.
    Arguments(clap::Error),
    /// The operands cannot be had, or do not go together.
    Usage(String),
    /// An operand cannot be read.
    Operand(Operand, Error),
    Computation(Error),
    /// The mathematics has no answer, for this reason.
    NoAnswer(String),
    Output(io::Error),
    /// Ctrl-C has left the answer unfinished.
    Interrupted,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Computation(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

fn explain(error: &Error) -> String {
    match error {
        Error::LimitExceeded { limit, .. } => format!("{error}; raise it with --max-{limit}"),
        _ => error.to_string(),
    }
}

/// The likely fix for an operand that cannot be read, if it is the name of a file.
fn advice(operand: &Operand) -> &'static str {
    match operand {
        Operand::Literal(text) if Path::new(text).is_file() => {
            "\nto read the file of that name, write @ before it"
        }
        _ => "",
    }
}

/// Rust prints a message and aborts when it is refused memory. This makes the status 2.
pub fn exit_on_abort() {
    // Where the signal cannot be caught, it keeps its usual effect.
    let _ = flag::register_conditional_shutdown(SIGABRT, 2, Arc::new(true.into()));
}

impl Failure {
    /// Prints the message and gives the exit status.
    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            // The status that a shell gives a program which SIGPIPE ended.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::from(141);
            }
            Self::Arguments(error) => (error.to_string().replace(OPERAND_MARK, ""), 2),
            Self::Interrupted => ("interrupted: the answer is not complete".into(), 130),
            Self::NoAnswer(reason) => (format!("error: {reason}"), 1),
            Self::Usage(reason) => (format!("error: {reason}"), 2),
            Self::Operand(operand, error) => {
                let (name, reason, advice) = (operand.name(), explain(&error), advice(&operand));
                (format!("error: {name}: {reason}{advice}"), 2)
            }
            Self::Computation(error) if error.is_mathematical() => (format!("error: {error}"), 1),
            Self::Computation(error) => (format!("error: {}", explain(&error)), 2),
            Self::Output(error) => (format!("error: cannot write the answer: {error}"), 2),
        };
        // If standard error fails too, the status is all that is left to tell.
        let _ = writeln!(io::stderr(), "{}", message.trim_end());
        ExitCode::from(status)
    }
}
