//! What can go wrong, its message, and its exit status.

use std::io::{self, Write};
use std::process::ExitCode;

use bezout::Error;

use crate::options::OPERAND_MARK;

pub type Outcome<T> = Result<T, Failure>;

pub enum Failure {
    /// The arguments do not fit the command.
    Arguments(clap::Error),
    /// The operands cannot be had, or do not go together.
    Usage(String),
    /// An operand, named first, cannot be read.
    Operand(String, Error),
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

impl Failure {
    /// Prints the message and gives the exit status.
    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Arguments(error) => (error.to_string().replace(OPERAND_MARK, ""), 2),
            Self::Interrupted => ("interrupted: the answer is not complete".into(), 130),
            Self::NoAnswer(reason) => (format!("error: {reason}"), 1),
            Self::Usage(reason) => (format!("error: {reason}"), 2),
            Self::Operand(name, error) => (format!("error: {name}: {}", explain(&error)), 2),
            Self::Computation(error) if error.is_mathematical() => (format!("error: {error}"), 1),
            Self::Computation(error) => (format!("error: {}", explain(&error)), 2),
            Self::Output(error) => (format!("error: cannot write the answer: {error}"), 2),
        };
        // If standard error fails too, the status is all that is left to tell.
        let _ = writeln!(io::stderr(), "{}", message.trim_end());
        ExitCode::from(status)
    }
}
