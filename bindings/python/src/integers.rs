//! The functions on integers and on vectors of residues.

use bezout::ntt::Dft;
use bezout::primes::{FactorAlgorithm, Factoring};
use bezout::{BigInt, Integers, Ring, word};
use pyo3::prelude::*;

use crate::convert::{Numbers, scalar};
use crate::error::{Failure, Outcome};
use crate::output::{Answer, Context, Output};
use crate::rings::{Domain, Scalars, ring_modulo};
use crate::run::Cost;
use crate::value::{integers, words};

/// Runs a task on some integer arguments.
fn on_integers<'py, T: Output + Send, const N: usize>(
    cost: Cost,
    arguments: [&Bound<'py, PyAny>; N],
    task: impl FnOnce(&Integers, &[BigInt; N]) -> bezout::Result<T> + Send,
) -> Answer<'py> {
    let (z, mut values) = (integers()?, [BigInt::ZERO; N]);
    for (value, argument) in values.iter_mut().zip(arguments) {
        *value = scalar::integer(argument)?;
    }
    let effort = cost.effort(words(&values) as f64, Domain::Integers);
    Context::new(arguments[0].py()).compute(effort, Domain::Integers, || task(&z, &values))
}

/// The product of two integers, in quasi-linear time.
#[pyfunction]
pub fn mul<'py>(a: &Bound<'py, PyAny>, b: &Bound<'py, PyAny>) -> Answer<'py> {
    on_integers(Cost::Product, [a, b], |z, [a, b]| Ok(z.mul(a, b)))
}

/// A power of an integer, modulo `mod` if it is given. Then the exponent may be negative.
#[pyfunction]
#[pyo3(signature = (a, exponent, r#mod=None))]
pub fn pow<'py>(
    a: &Bound<'py, PyAny>,
    exponent: &Bound<'py, PyAny>,
    r#mod: Option<&Bound<'py, PyAny>>,
) -> Answer<'py> {
    if let Some(modulus) = r#mod {
        return on_integers(Cost::Factor, [a, exponent, modulus], |z, [a, e, m]| {
            z.pow_mod(a, e, m)
        });
    }
    let exponent = scalar::integer(exponent)?;
    if exponent < BigInt::ZERO {
        return Err(Failure::value("a negative exponent needs a modulus"));
    }
    // Only 0, 1 and -1 have powers this high, and they repeat.
    let exponent = u64::try_from(&exponent).unwrap_or(u64::MAX - u64::from(!exponent.bit(0)));
    let cost = Cost::Nanoseconds(exponent as f64 * scalar::integer(a)?.bits() as f64);
    on_integers(cost, [a], |z, [a]| z.pow(a, exponent))
}

/// The q and r with a == q*b + r and 0 <= r < abs(b).
#[pyfunction]
pub fn divrem<'py>(a: &Bound<'py, PyAny>, b: &Bound<'py, PyAny>) -> Answer<'py> {
    on_integers(Cost::Product, [a, b], |z, [a, b]| z.div_rem(a, b))
}

/// The greatest common divisor of two integers.
#[pyfunction]
pub fn gcd<'py>(a: &Bound<'py, PyAny>, b: &Bound<'py, PyAny>) -> Answer<'py> {
    on_integers(Cost::Gcd, [a, b], |z, [a, b]| Ok(z.gcd(a, b)))
}

/// The gcd g, and the least s and t with s*a + t*b == g.
#[pyfunction]
pub fn xgcd<'py>(a: &Bound<'py, PyAny>, b: &Bound<'py, PyAny>) -> Answer<'py> {
    on_integers(Cost::Gcd, [a, b], |z, [a, b]| Ok(z.xgcd(a, b)))
}

/// The inverse of `a` modulo `mod`. A NotInvertibleError has their gcd.
#[pyfunction]
pub fn invmod<'py>(a: &Bound<'py, PyAny>, r#mod: &Bound<'py, PyAny>) -> Answer<'py> {
    on_integers(Cost::Gcd, [a, r#mod], |z, [a, m]| z.inv_mod(a, m))
}

/// The fraction that is `a` modulo `mod`, with both parts at most sqrt(mod / 2).
#[pyfunction]
pub fn ratrec<'py>(a: &Bound<'py, PyAny>, r#mod: &Bound<'py, PyAny>) -> Answer<'py> {
    on_integers(Cost::Gcd, [a, r#mod], |z, [a, m]| {
        z.rational_reconstruction(a, m)
    })
}

fn test_cost(n: &Bound<PyAny>) -> Outcome<Cost> {
    Ok(Cost::Nanoseconds(
        (scalar::integer(n)?.bits() as f64).powi(2),
    ))
}

/// Whether `n` is prime. From 2^64 up, True rests on the Baillie-PSW test, which is not a proof.
#[pyfunction]
pub fn isprime<'py>(n: &Bound<'py, PyAny>) -> Answer<'py> {
    on_integers(test_cost(n)?, [n], |z, [n]| z.is_prime(n))
}

/// Whether n >= 2 and base^(n-1) is 1 modulo n. Every prime passes, and so do some composites.
#[pyfunction]
pub fn passes_fermat<'py>(n: &Bound<'py, PyAny>, base: &Bound<'py, PyAny>) -> Answer<'py> {
    on_integers(test_cost(n)?, [n, base], |z, [n, b]| z.passes_fermat(n, b))
}

/// Whether `n` is 2 or a strong probable prime to the base. Every prime passes; a composite passes
/// for at most a quarter of the bases.
#[pyfunction]
pub fn passes_miller_rabin<'py>(n: &Bound<'py, PyAny>, base: &Bound<'py, PyAny>) -> Answer<'py> {
    on_integers(test_cost(n)?, [n, base], |z, [n, b]| {
        z.passes_miller_rabin(n, b)
    })
}

/// The sign of an integer, and a list of its primes with their exponents. They are prime in the
/// sense of `isprime`. `method` may be "trial", "rho", "ecm", "siqs" or "pollard-strassen".
#[pyfunction]
#[pyo3(signature = (n, *, method=None))]
pub fn factor<'py>(n: &Bound<'py, PyAny>, method: Option<&str>) -> Answer<'py> {
    let is_short = method.is_none() && scalar::integer(n)?.bits() <= 48;
    let cost = if is_short {
        Cost::Linear
    } else {
        Cost::Unknown
    };
    let method = match method {
        None => FactorAlgorithm::Automatic,
        Some("trial") => FactorAlgorithm::TrialDivision,
        Some("rho") => FactorAlgorithm::Rho,
        Some("ecm") => FactorAlgorithm::EllipticCurves,
        Some("siqs") => FactorAlgorithm::QuadraticSieve,
        Some("pollard-strassen") => FactorAlgorithm::PollardStrassen,
        Some(other) => return Err(Failure::value(format!("there is no method '{other}'"))),
    };
    on_integers(cost, [n], |z, [n]| Factoring::new(z, n)?.finish(method))
}

/// For pairs of a residue and a modulus, the least solution that is not negative, and the lcm of
/// the moduli. They need not be coprime.
#[pyfunction]
pub fn crt<'py>(congruences: &Bound<'py, PyAny>) -> Answer<'py> {
    let (z, mut pairs, mut size) = (integers()?, Vec::new(), 0);
    for pair in congruences.try_iter()? {
        let pair = match Numbers::read(&pair?, None)? {
            Numbers::Integers(pair) => <[BigInt; 2]>::try_from(pair).ok(),
            _ => None,
        };
        let pair = pair.ok_or_else(|| Failure::value("expected pairs of integers"))?;
        size += words(&pair);
        pairs.push(pair.into());
    }
    let effort = Cost::Gcd.effort(size as f64, Domain::Integers);
    Context::new(congruences.py()).compute(effort, Domain::Integers, || z.crt(&pairs))
}

/// The largest prime below 2^bits that is 1 modulo 2^order, and a root of unity of order 2^order.
#[pyfunction]
pub fn fourier_prime(bits: i64, order: i64) -> Outcome<(u64, u64)> {
    match (u32::try_from(bits), u32::try_from(order)) {
        (Ok(bits), Ok(order)) => Ok(word::fourier_prime(bits, order)?),
        _ => Err(Failure::value("bits and order must lie between 0 and 64")),
    }
}

/// The values at root^0, root^1, ... of the polynomial with these coefficients, or with `inverse`
/// the other way. The root's order must be the length.
#[pyfunction]
#[pyo3(signature = (values, r#mod, root, *, inverse=false))]
pub fn dft<'py>(
    values: &Bound<'py, PyAny>,
    r#mod: &Bound<'py, PyAny>,
    root: &Bound<'py, PyAny>,
    inverse: bool,
) -> Answer<'py> {
    let (context, ring) = (
        Context::new(values.py()),
        ring_modulo(&scalar::integer(r#mod)?)?.into_word()?,
    );
    let (values, root) = (ring.read_all(values)?, ring.read(root)?);
    let domain = Domain::Residues(&ring);
    context.compute(
        Cost::Gcd.effort(values.len() as f64, domain),
        domain,
        || {
            let dft = Dft::new(ring.modulus(), root, values.len())?;
            if inverse {
                dft.inverse(&values)
            } else {
                dft.forward(&values)
            }
        },
    )
}
