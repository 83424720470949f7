//! What every call does: checks its pointers, stops panics, and writes its outputs.

use std::any::Any;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::interrupt::unless_stopped;
use crate::status::{Failure, Outcome, Status};

/// The pointers through which a call gives its results.
pub trait Outputs {
    type Values;
    fn has_null(&self) -> bool;
    unsafe fn store(self, values: Self::Values);
}

/// A type that C sees only through a pointer.
pub trait Handle {}

impl<T: Handle> Outputs for *mut *mut T {
    type Values = T;

    fn has_null(&self) -> bool {
        self.is_null()
    }

    unsafe fn store(self, value: T) {
        self.write(Box::into_raw(Box::new(value)));
    }
}

impl Outputs for *mut *mut c_char {
    type Values = CString;

    fn has_null(&self) -> bool {
        self.is_null()
    }

    unsafe fn store(self, text: CString) {
        self.write(text.into_raw());
    }
}

macro_rules! plain_outputs {
    ($($plain:ty),*) => {$(
        impl Outputs for *mut $plain {
            type Values = $plain;

            fn has_null(&self) -> bool {
                self.is_null()
            }

            unsafe fn store(self, value: $plain) {
                self.write(value);
            }
        }
    )*};
}

plain_outputs!(bool, i64, isize, u64, usize, *const u64);

impl Outputs for () {
    type Values = ();

    fn has_null(&self) -> bool {
        false
    }

    unsafe fn store(self, (): ()) {}
}

impl<A: Outputs, B: Outputs> Outputs for (A, B) {
    type Values = (A::Values, B::Values);

    fn has_null(&self) -> bool {
        self.0.has_null() || self.1.has_null()
    }

    unsafe fn store(self, (a, b): Self::Values) {
        self.0.store(a);
        self.1.store(b);
    }
}

impl<A: Outputs, const N: usize> Outputs for [A; N] {
    type Values = [A::Values; N];

    fn has_null(&self) -> bool {
        self.iter().any(A::has_null)
    }

    unsafe fn store(self, values: Self::Values) {
        self.into_iter()
            .zip(values)
            .for_each(|(out, value)| out.store(value));
    }
}

/// Runs the body of an exported function. Handles never change, so a panic leaves none broken.
#[inline(always)]
pub unsafe fn call<O: Outputs>(outputs: O, work: impl FnOnce() -> Outcome<O::Values>) -> Status {
    if outputs.has_null() {
        return null("an output").record();
    }
    match catch_unwind(AssertUnwindSafe(|| {
        unless_stopped(work).map(|values| outputs.store(values))
    })) {
        Ok(Ok(())) => Status::BEZOUT_OK,
        Ok(Err(failure)) => failure.record(),
        Err(panic) => internal(&*panic).record(),
    }
}

fn internal(panic: &(dyn Any + Send)) -> Box<Failure> {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied());
    Status::BEZOUT_INTERNAL_ERROR.because(format!("a bug in Bezout: {}", text.unwrap_or("a panic")))
}

fn null(what: &str) -> Box<Failure> {
    Status::BEZOUT_NULL_POINTER.because(format!("{what} is a null pointer"))
}

#[inline]
pub fn given<T>(handle: Option<&T>) -> Outcome<&T> {
    handle.ok_or_else(|| null("a handle"))
}

/// An array that C gave. A length that no array can have is most likely a negative one.
pub unsafe fn array<'a, T>(start: *const T, len: usize) -> Outcome<&'a [T]> {
    if len == 0 {
        Ok(&[])
    } else if start.is_null() {
        Err(null("an array"))
    } else if len > isize::MAX as usize / size_of::<T>() {
        Err(Status::BEZOUT_BAD_LENGTH.because(format!("no array has the length {len}")))
    } else {
        Ok(std::slice::from_raw_parts(start, len))
    }
}

/// Writes to an array of C's that has room for `capacity` values, and need not be initialised.
pub unsafe fn fill<T>(
    start: *mut T,
    capacity: usize,
    values: impl ExactSizeIterator<Item = T>,
) -> Outcome<()> {
    let len = values.len();
    if len > capacity {
        let reason = format!("the array has room for {capacity} values, and needs it for {len}");
        return Err(Status::BEZOUT_BAD_LENGTH.because(reason));
    } else if len > 0 && start.is_null() {
        return Err(null("an array"));
    }
    values
        .enumerate()
        .for_each(|(i, value)| start.add(i).write(value));
    Ok(())
}

pub unsafe fn string<'a>(start: *const c_char) -> Outcome<&'a [u8]> {
    match start.is_null() {
        true => Err(null("a string")),
        false => Ok(CStr::from_ptr(start).to_bytes()),
    }
}
