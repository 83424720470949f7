//! Status codes, and the message of the last failure on each thread.

use std::cell::RefCell;
use std::ffi::{CString, c_char};

use bezout::Error;

/// How a call ended. Later versions may add causes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(non_camel_case_types)]
pub enum Status {
    BEZOUT_OK = 0,
    /// A pointer is null.
    BEZOUT_NULL_POINTER = 1,
    /// An argument lies outside the function's domain.
    BEZOUT_INVALID_ARGUMENT = 2,
    /// Lengths or shapes do not fit, or an array has too little room.
    BEZOUT_BAD_LENGTH = 3,
    /// The operands have different moduli.
    BEZOUT_RING_MISMATCH = 4,
    /// The function needs a prime modulus.
    BEZOUT_NOT_PRIME = 5,
    /// Text could not be read. The message gives the line and the column.
    BEZOUT_BAD_TEXT = 6,
    /// An input or a result is past a limit: see `bezout_ring_with_limit`.
    BEZOUT_LIMIT_EXCEEDED = 7,
    /// The divisor is zero.
    BEZOUT_DIVISION_BY_ZERO = 8,
    /// A number, a polynomial or a matrix has no inverse.
    BEZOUT_NOT_INVERTIBLE = 9,
    /// What was asked for does not exist, as for an inconsistent system.
    BEZOUT_NO_SOLUTION = 10,
    /// A bug in Bezout. The operands are unharmed.
    BEZOUT_INTERNAL_ERROR = 11,
    /// The call was stopped: see `bezout_set_interrupt`.
    BEZOUT_CANCELLED = 12,
}

pub type Outcome<T> = Result<T, Box<Failure>>;

pub struct Failure {
    status: Status,
    message: String,
}

impl Status {
    #[cold]
    pub(crate) fn because(self, message: impl Into<String>) -> Box<Failure> {
        Box::new(Failure {
            status: self,
            message: message.into(),
        })
    }
}

pub fn invalid(message: impl Into<String>) -> Box<Failure> {
    Status::BEZOUT_INVALID_ARGUMENT.because(message)
}

impl From<Error> for Box<Failure> {
    #[cold]
    fn from(error: Error) -> Self {
        let status = match error {
            Error::LengthMismatch { .. }
            | Error::RaggedRows { .. }
            | Error::ShapeMismatch { .. }
            | Error::NotSquare { .. } => Status::BEZOUT_BAD_LENGTH,
            Error::Cancelled => Status::BEZOUT_CANCELLED,
            Error::RingMismatch { .. } => Status::BEZOUT_RING_MISMATCH,
            Error::NotPrime { .. } => Status::BEZOUT_NOT_PRIME,
            Error::Parse { .. } => Status::BEZOUT_BAD_TEXT,
            Error::LimitExceeded { .. } => Status::BEZOUT_LIMIT_EXCEEDED,
            Error::DivisionByZero => Status::BEZOUT_DIVISION_BY_ZERO,
            Error::NotInvertible { .. } | Error::CommonFactor { .. } | Error::Singular { .. } => {
                Status::BEZOUT_NOT_INVERTIBLE
            }
            _ if error.is_mathematical() => Status::BEZOUT_NO_SOLUTION,
            _ => Status::BEZOUT_INVALID_ARGUMENT,
        };
        status.because(error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

impl Failure {
    /// Keeps the message for this thread, unless the thread is already ending.
    #[cold]
    pub fn record(&self) -> Status {
        let message = CString::new(self.message.replace('\0', "\\0")).unwrap_or_default();
        let _ = LAST_ERROR.try_with(|last| last.replace(message));
        self.status
    }
}

/// The message of the last failure on this thread, in UTF-8, or an empty string.
/// It lasts until the next failure on this thread. Do not free it.
#[unsafe(no_mangle)]
pub extern "C" fn bezout_last_error() -> *const c_char {
    LAST_ERROR
        .try_with(|last| last.borrow().as_ptr())
        .unwrap_or(c"".as_ptr())
}
