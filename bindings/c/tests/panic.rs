//! No exported function is known to panic, so the guard that they share is tested by itself.
#![allow(dead_code, unsafe_op_in_unsafe_fn)]

#[path = "../src/boundary.rs"]
mod boundary;
#[path = "../src/interrupt.rs"]
mod interrupt;
#[path = "../src/status.rs"]
mod status;

use std::ffi::CStr;

use status::{Status, bezout_last_error};

#[test]
fn a_panic_becomes_a_status() {
    let mut out = 7u64;
    let status = unsafe { boundary::call(&raw mut out, || panic!("it went wrong")) };
    assert_eq!((status, out), (Status::BEZOUT_INTERNAL_ERROR, 7));
    let message = unsafe { CStr::from_ptr(bezout_last_error()) };
    assert_eq!(message, c"a bug in Bezout: it went wrong");
}
