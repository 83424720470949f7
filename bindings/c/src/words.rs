//! Functions on words and flat arrays of them.

use bezout::ntt::Dft;
use bezout::word;

use crate::boundary::{array, call, fill};
use crate::status::Status;

/// The ascending primes of n > 0 and their exponents. There are at most 15.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_word_factor(
    n: u64,
    primes: *mut u64,
    exponents: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> Status {
    call(count, || {
        let powers = word::factor(n)?;
        fill(primes, capacity, powers.iter().map(|&(prime, _)| prime))?;
        fill(
            exponents,
            capacity,
            powers.iter().map(|&(_, exponent)| exponent),
        )?;
        Ok(powers.len())
    })
}

/// The largest prime below 2^bits that is 1 modulo 2^order, and a root of unity of order 2^order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_fourier_prime(
    bits: u32,
    order: u32,
    prime: *mut u64,
    root: *mut u64,
) -> Status {
    call((prime, root), || Ok(word::fourier_prime(bits, order)?))
}

/// Replaces ascending coefficients by their polynomial's values at root^0, root^1, ..., or the
/// reverse if inverse is set. The root has the order len, which may be any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_dft(
    modulus: u64,
    root: u64,
    inverse: bool,
    values: *mut u64,
    len: usize,
) -> Status {
    call((), || {
        let given = array(values, len)?;
        let dft = Dft::new(modulus, root, len)?;
        let found = if inverse {
            dft.inverse(given)?
        } else {
            dft.forward(given)?
        };
        fill(values, len, found.into_iter())
    })
}
