//! The time of a call through the C interface over that of the same call in Rust.
//!
//! Both sides run in turn in one process, and each frees its result. The C side is reached through
//! pointers to the exported functions, as a shared library's caller reaches them.

use std::ffi::{c_int, c_void};
use std::hint::black_box;
use std::ptr::null_mut;
use std::time::Instant;

use bezout::{BigInt, Integers, Matrix, Poly, Zn};
use bezout_c as _;

type Handle = *mut c_void;
type Binary = unsafe extern "C" fn(Handle, Handle, *mut Handle) -> c_int;
type Free = unsafe extern "C" fn(Handle);

unsafe extern "C" {
    fn bezout_set_threads(count: usize) -> c_int;
    fn bezout_ring_integers(out: *mut Handle) -> c_int;
    fn bezout_ring_mod(n: u64, out: *mut Handle) -> c_int;
    fn bezout_poly_from_words(
        ring: Handle,
        words: *const u64,
        len: usize,
        out: *mut Handle,
    ) -> c_int;
    fn bezout_matrix_from_words(
        ring: Handle,
        words: *const u64,
        rows: usize,
        columns: usize,
        out: *mut Handle,
    ) -> c_int;
    fn bezout_poly_mul(f: Handle, g: Handle, out: *mut Handle) -> c_int;
    fn bezout_poly_gcd(f: Handle, g: Handle, out: *mut Handle) -> c_int;
    fn bezout_matrix_mul(a: Handle, b: Handle, out: *mut Handle) -> c_int;
    fn bezout_poly_free(f: Handle);
    fn bezout_matrix_free(a: Handle);
}

fn made(call: impl FnOnce(*mut Handle) -> c_int) -> Handle {
    let mut handle = null_mut();
    assert_eq!(call(&raw mut handle), 0);
    handle
}

/// Seconds for each of `count` calls.
fn time(count: usize, call: &mut impl FnMut()) -> f64 {
    let start = Instant::now();
    (0..count).for_each(|_| call());
    start.elapsed().as_secs_f64() / count as f64
}

/// Prints the round whose ratio is the median.
fn compare<T>(
    name: &str,
    size: usize,
    rust: impl Fn() -> T,
    c: (Binary, Free),
    [a, b]: [Handle; 2],
) {
    let (function, free) = black_box(c);
    let mut rust = || drop(black_box(rust()));
    // SAFETY: the handles are of the kind that the functions take.
    let mut c = || unsafe { free(made(|out| function(a, b, out))) };
    time(3, &mut rust);
    let count = (5e-4 / time(3, &mut rust)).ceil() as usize;
    let mut rounds =
        Vec::from_iter((0..101).map(|_| (time(count, &mut rust), time(count, &mut c))));
    rounds.sort_by(|x, y| (x.1 / x.0).total_cmp(&(y.1 / y.0)));
    let (rust, c) = rounds[rounds.len() / 2];
    println!(
        "{name:<28}{size:>6}{:>12.0}{:>12.0}{:>8.3}",
        rust * 1e9,
        c * 1e9,
        c / rust
    );
}

fn main() -> bezout::Result<()> {
    let mut state = 1u64;
    let mut words = |len: usize| {
        let next = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
            state >> 4
        };
        Vec::from_iter(std::iter::repeat_with(next).take(len))
    };
    println!(
        "{:<28}{:>6}{:>12}{:>12}{:>8}",
        "call", "size", "Rust, ns", "C, ns", "ratio"
    );
    // SAFETY: each array has the length given with it, and each ring is a live handle.
    unsafe {
        assert_eq!(bezout_set_threads(1), 0);
        let poly =
            |ring, c: &[u64]| made(|out| bezout_poly_from_words(ring, c.as_ptr(), c.len(), out));
        let (mul, gcd): ((Binary, Free), (Binary, Free)) = (
            (bezout_poly_mul, bezout_poly_free),
            (bezout_poly_gcd, bezout_poly_free),
        );
        for (bits, p) in [(30, 998_244_353), (60, (1 << 60) - 93)] {
            let (ring, c_ring) = (Zn::new(p)?, made(|out| bezout_ring_mod(p, out)));
            for len in [8, 64, 512, 4096] {
                let pair = [words(len), words(len)];
                let handles = pair.each_ref().map(|c| poly(c_ring, c));
                let [f, g] = pair.map(|c| Poly::new(&ring, c));
                compare(
                    &format!("product, {bits}-bit p"),
                    len,
                    || f.try_mul(&g),
                    mul,
                    handles,
                );
                compare(
                    &format!("gcd, {bits}-bit p"),
                    len,
                    || f.gcd(&g),
                    gcd,
                    handles,
                );
            }
            let (n, entries) = (64, words(64 * 64));
            let handle = made(|out| bezout_matrix_from_words(c_ring, entries.as_ptr(), n, n, out));
            let a = Matrix::new(&ring, n, n, entries)?;
            let name = format!("matrix product, {bits}-bit p");
            compare(
                &name,
                n,
                || a.try_mul(&a),
                (bezout_matrix_mul, bezout_matrix_free),
                [handle; 2],
            );
        }
        let (z, c_ring) = (Integers::new()?, made(|out| bezout_ring_integers(out)));
        for len in [8, 64, 512] {
            let pair = [words(len), words(len)];
            let handles = pair.each_ref().map(|c| poly(c_ring, c));
            let [f, g] = pair.map(|c| Poly::new(&z, c.into_iter().map(BigInt::from).collect()));
            compare(
                "product over Z, 60 bits",
                len,
                || f.try_mul(&g),
                mul,
                handles,
            );
        }
    }
    Ok(())
}
