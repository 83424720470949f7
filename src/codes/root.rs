//! The roots that BCH and Reed-Solomon codes take by default. No random choice affects them.

use num_traits::ToPrimitive;

use crate::error::{Error, Result};
use crate::factor::cyclotomic;
use crate::poly::{Poly, PolyModulus};
use crate::ring::FiniteField;
use crate::tasks::checkpoint;
use crate::word;

/// The first primitive element of a field of q elements or, if q is no word, the first whose order
/// is at least n < q. In an extension the elements are tried from its generator on.
pub(super) fn least_unit<R: FiniteField>(field: &R, q: Option<u64>, n: usize) -> Result<R::Elem> {
    let generator = field
        .named_generator()
        .filter(|_| field.extension_degree() > 1);
    let (start, one) = (
        generator.map_or_else(|| field.zero(), |(_, a)| a),
        field.one(),
    );
    let primes = q.map(|q| (q - 1, word::prime_powers(q - 1)));
    let is_fit = |c: &R::Elem| match &primes {
        Some((order, primes)) => (primes.iter())
            .all(|(p, _)| field.power(c, &(order / p).into()).is_ok_and(|c| c != one)),
        None => std::iter::successors(Some(c.clone()), |power| Some(field.mul(power, c)))
            .take(n - 1)
            .inspect(|_| checkpoint(100))
            .all(|power| power != one),
    };
    let mut all = (0..q.unwrap_or(u64::MAX)).map(|i| field.add(&start, &field.element_at(i)));
    (all.find(|c| !field.is_zero(c) && is_fit(c))).ok_or_else(|| Error::invalid("no root fits"))
}

/// The minimal polynomial of an element of order n: the least element of the field, or else the
/// first polynomial.
pub(super) fn least_root_of_unity<R: FiniteField>(field: &R, n: usize) -> Result<Poly<R>> {
    let (q, order) = (field.cardinality()?, n as u64);
    let residue = (&q % order).to_u64().unwrap_or(0);
    if word::gcd(residue, order) != 1 {
        let p = field.characteristic();
        return Err(Error::invalid(format!(
            "no root has order {n} in characteristic {p}; for a shortened code, choose the root"
        )));
    }
    // If n = q^m - 1, the factors are common enough to be searched for.
    if let Some(q) = q
        .to_u64()
        .filter(|&q| q.pow((order + 1).ilog(q)) == order + 1)
    {
        return match (order + 1).ilog(q) {
            1 => Ok(Poly::from_roots(field, &[least_unit(field, Some(q), n)?])),
            degree => primitive_polynomial(field, q, degree),
        };
    }
    // Splitting Φ_n takes n steps or more for each degree up to that of its factors.
    let next = |&power: &u128| Some(power * u128::from(residue) % n as u128).filter(|&c| c > 1);
    for (degree, _) in (1..).zip(std::iter::successors(Some(1), next)) {
        field.engine().limits().check_steps(degree * n as u128)?;
    }
    let primes = Vec::from_iter(
        word::prime_powers(n as u64)
            .into_iter()
            .map(|(p, _)| p as usize),
    );
    let cyclotomic = Poly::from_integers(field, cyclotomic(n, &primes));
    match n == 1 || residue == 1 {
        true => Ok(Poly::from_roots(field, &cyclotomic.roots()?[..1])),
        false => Ok(cyclotomic.factor()?.into_parts().1.swap_remove(0).0),
    }
}

/// The first monic polynomial modulo which x has order q^`degree` - 1.
fn primitive_polynomial<R: FiniteField>(field: &R, q: u64, degree: u32) -> Result<Poly<R>> {
    let (order, one) = (q.pow(degree) - 1, Poly::new(field, vec![field.one()]));
    let (x, primes) = (
        Poly::new(field, vec![field.zero(), field.one()]),
        word::prime_powers(order),
    );
    for number in (order + 1..).filter(|number| number % q != 0) {
        let digits = (0..=degree).map(|i| field.element_at(number / q.pow(i) % q));
        let f = Poly::from_canonical(field, digits.collect());
        let modulus = PolyModulus::new(&f)?;
        let is_one = |exponent: u64| modulus.pow(&x, &exponent.into()).is_ok_and(|y| y == one);
        if is_one(order) && !primes.iter().any(|(p, _)| is_one(order / p)) {
            return Ok(f);
        }
    }
    unreachable!("there is a primitive polynomial of every degree")
}
