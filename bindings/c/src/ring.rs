//! Rings, and the settings of the process.

use std::ffi::c_char;

use bezout::{BigInt, BigZn, Engine, Fq, Integers, Limits, Ring as _, Zn};

use crate::boundary::{Handle, call, given, string};
use crate::number::{Number, integer};
use crate::over::{Over, over};
use crate::status::{Outcome, Status, invalid};

/// Where coefficients lie: Z, Q, Z/n or F_q. Operands over Z and over Q meet in Q, and a result over Z
/// that may need fractions is over Q.
pub struct Ring(pub(crate) Over<Integers, Integers, Zn, BigZn, Fq>);

impl Handle for Ring {}

impl Ring {
    pub(crate) fn engine(&self) -> &Engine {
        over!(&self.0, Over::Z(z) | Over::Q(z) => z.engine(); ring => ring.engine())
    }

    pub(crate) fn modulo(n: &BigInt, engine: &Engine) -> Outcome<Self> {
        Ok(Self(match u64::try_from(n) {
            Ok(word) => Over::Mod(Zn::with_engine(word, engine)?),
            Err(_) => Over::Big(BigZn::with_engine(n, engine)?),
        }))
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

/// The same for an n of any size. From 2^64 up, Baillie and PSW's test decides whether it is prime.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_ring_mod_number(n: Option<&Number>, out: *mut *mut Ring) -> Status {
    call(out, || Ring::modulo(integer(n)?, Engine::shared()?))
}

/// The same ring with another limit, which binds what is made in it. The names and defaults are
/// "degree" (2^26), "entries" (2^27), "bits" (2^33), "exponent-bits" (2^24), "depth" (2^18) and
/// "steps" (2^36).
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
            b"steps" => Limits::with_steps,
            other => {
                return Err(invalid(format!(
                    "no limit is named '{}'",
                    other.escape_ascii()
                )));
            }
        };
        let limits = change(ring.engine().limits().clone(), value);
        let engine = ring.engine().clone().with_limits(limits);
        match &ring.0 {
            Over::Z(_) => Ok(Ring(Over::Z(Integers::with_engine(&engine)))),
            Over::Q(_) => Ok(Ring(Over::Q(Integers::with_engine(&engine)))),
            Over::Mod(ring) => Ring::modulo(&ring.characteristic(), &engine),
            Over::Big(ring) => Ring::modulo(&ring.characteristic(), &engine),
            Over::Ext(field) => {
                let base = BigZn::with_engine(field.prime(), &engine)?;
                let modulus = bezout::Poly::from_integers(&base, field.modulus().to_vec());
                Ok(Ring(Over::Ext(
                    Fq::with_modulus(&modulus)?.with_name(field.name())?,
                )))
            }
        }
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn bezout_ring_free(ring: Option<Box<Ring>>) {
    drop(ring);
}
