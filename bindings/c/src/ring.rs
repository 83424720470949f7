//! Rings, and the settings of the process.

use std::ffi::c_char;

use bezout::{Engine, Integers, Limits, Ring as _, Zn};

use crate::boundary::{Handle, call, given, string};
use crate::over::Over;
use crate::status::{Outcome, Status, invalid};

/// Where coefficients lie: Z, Q or Z/n. Operands over Z and over Q meet in Q, and a result over Z
/// that may need fractions is over Q.
pub struct Ring(pub(crate) Over<Integers, Integers, Zn>);

impl Handle for Ring {}

impl Ring {
    pub(crate) fn engine(&self) -> &Engine {
        match &self.0 {
            Over::Z(z) | Over::Q(z) => z.engine(),
            Over::Mod(ring) => ring.engine(),
        }
    }

    /// The number of entries in a matrix of this shape.
    pub(crate) fn check_shape(&self, rows: usize, columns: usize) -> Outcome<usize> {
        let allowed = self.engine().limits().entries().min(usize::MAX as u64);
        check_limit("entries", allowed, rows as u128 * columns as u128)?;
        Ok(rows * columns)
    }
}

#[inline]
pub fn check_length(engine: &Engine, len: usize) -> Outcome<()> {
    check_limit(
        "degree",
        engine.limits().degree(),
        len.saturating_sub(1) as u128,
    )
}

/// Refuses a wild length before its array is read.
fn check_limit(limit: &str, allowed: u64, wanted: u128) -> Outcome<()> {
    match wanted <= u128::from(allowed) {
        true => Ok(()),
        false => {
            Err(Status::BEZOUT_LIMIT_EXCEEDED
                .because(format!("past the {limit} limit of {allowed}")))
        }
    }
}

/// The library's version, such as "0.1.0". Do not free it.
#[unsafe(no_mangle)]
pub extern "C" fn bezout_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Sets the number of threads, from 1 to 1024, that all calls share; by default, one for each core.
/// It can be done once, before any computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_set_threads(count: usize) -> Status {
    call((), || {
        if !(1..=1024).contains(&count) {
            return Err(invalid("the number of threads must be from 1 to 1024"));
        }
        let started = rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .build_global();
        started.map_err(|error| invalid(format!("cannot start {count} threads: {error}")))
    })
}

/// The integers, Z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_ring_integers(out: *mut *mut Ring) -> Status {
    call(out, || Ok(Ring(Over::Z(Integers::new()?))))
}

/// The rationals, Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_ring_rationals(out: *mut *mut Ring) -> Status {
    call(out, || Ok(Ring(Over::Q(Integers::new()?))))
}

/// The integers modulo any n from 2 up, prime or not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_ring_mod(n: u64, out: *mut *mut Ring) -> Status {
    call(out, || Ok(Ring(Over::Mod(Zn::new(n)?))))
}

/// The same ring with another limit, which binds what is made in it. The names and defaults are
/// "degree" (2^26), "entries" (2^27), "bits" (2^33), "exponent-bits" (2^24) and "depth" (2^18).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_ring_with_limit(
    ring: Option<&Ring>,
    name: *const c_char,
    value: u64,
    out: *mut *mut Ring,
) -> Status {
    call(out, || {
        let ring = given(ring)?;
        let change = match string(name)? {
            b"degree" => Limits::with_degree,
            b"entries" => Limits::with_entries,
            b"bits" => Limits::with_bits,
            b"exponent-bits" => Limits::with_exponent_bits,
            b"depth" => Limits::with_depth,
            other => {
                return Err(invalid(format!(
                    "no limit is named '{}'",
                    other.escape_ascii()
                )));
            }
        };
        let limits = change(ring.engine().limits().clone(), value);
        let engine = ring.engine().clone().with_limits(limits);
        Ok(Ring(match &ring.0 {
            Over::Z(_) => Over::Z(Integers::with_engine(&engine)),
            Over::Q(_) => Over::Q(Integers::with_engine(&engine)),
            Over::Mod(ring) => Over::Mod(Zn::with_engine(ring.modulus(), &engine)?),
        }))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn bezout_ring_free(ring: Option<Box<Ring>>) {
    drop(ring);
}
