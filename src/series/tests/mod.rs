//! Each fast route against the definition, term by term.

mod equations;
mod finite;
mod rational;
mod text;

use num_bigint::BigInt;
use num_rational::BigRational;
use rand::RngExt;

use super::{Rationals, Scalars, Series, Terms};
use crate::engine::Random;
use crate::testing::{integer, residues};
use crate::{Engine, Zn};

fn ratio(top: i64, bottom: i64) -> BigRational {
    BigRational::new(top.into(), bottom.into())
}

/// A length up to about 2^`log`, often beside a power of two.
fn length(rng: &mut Random, log: u32) -> usize {
    let top = 1usize << rng.random_range(1..=log);
    match rng.random() {
        true => top + rng.random_range(0..4) - 1,
        false => rng.random_range(top / 2..=top),
    }
}

/// A series that begins with `first`, and is sometimes a short polynomial.
fn modular(rng: &mut Random, field: &Zn, first: &[u64], len: usize) -> Series<Zn> {
    let given = if rng.random_range(0..4) == 0 {
        rng.random_range(0..=len) >> rng.random_range(0..4)
    } else {
        len
    };
    let mut terms = [first, &residues(rng, field.modulus(), given)].concat();
    terms.resize(len, 0);
    Series::new(field, terms).unwrap()
}

/// The same over Q, with denominators of each pattern that the bounds tell apart.
fn rational(
    rng: &mut Random,
    engine: &Engine,
    first: &[BigRational],
    len: usize,
) -> Series<Rationals> {
    let (style, bits) = (
        rng.random_range(0..7),
        [1, 4, 12, 70][rng.random_range(0..4)],
    );
    let (is_positive, given) = (rng.random(), len >> (rng.random_range(0..6) / 4 * 2));
    let mut terms = first.to_vec();
    for k in terms.len()..=given {
        let below: BigInt = match style {
            0 => (1..=k).product(),
            1 => BigInt::from(6).pow(k as u32),
            2 => k.max(1).into(),
            3 => rng.random_range(1..20).into(),
            4 => 1024.into(),
            _ => BigInt::ONE,
        };
        let above = integer(rng, bits);
        terms.push(BigRational::new(
            if is_positive {
                above.magnitude().clone().into()
            } else {
                above
            },
            below,
        ));
    }
    terms.resize(len, ratio(0, 1));
    Series::new(&Rationals::with_engine(engine), terms).unwrap()
}

fn constant<K: Scalars>(like: &Series<K>, value: i64) -> Series<K> {
    like.with(like.field.integer(value), like.precision)
}

fn mul<K: Scalars>(a: &Series<K>, b: &Series<K>) -> Series<K> {
    a.try_mul(b).unwrap().truncate(a.precision.min(b.precision))
}

/// f(g) by Horner's rule, to the precision of g.
fn horner<K: Scalars>(f: &Series<K>, g: &Series<K>) -> Series<K> {
    (0..f.precision).rev().fold(constant(g, 0), |sum, i| {
        let term = g.with(g.field.part(&f.terms, i..i + 1), g.precision);
        mul(&sum, g).try_add(&term).unwrap()
    })
}

/// Checks the exponential, the logarithm and the inverse by the equations that define them.
fn check_exponential<K: Scalars>(f: &Series<K>) {
    let g = f.exp().unwrap();
    assert_eq!(
        (g.truncate(1), g.precision),
        (constant(f, 1).truncate(1), f.precision)
    );
    assert_eq!(g.derivative(), mul(&f.derivative(), &g), "{f}");
    assert_eq!(&g.log().unwrap(), f);
}

fn check_division<K: Scalars>(a: &Series<K>, b: &Series<K>) {
    assert_eq!(mul(b, &b.inverse().unwrap()), constant(b, 1));
    assert_eq!(&mul(b, &a.try_div(b).unwrap()), a);
}

/// Checks f^(top/bottom), where f(0) = 1, by repeated products.
fn check_power<K: Scalars>(f: &Series<K>, top: i64, bottom: i64) {
    let repeated =
        |f: &Series<K>, count: i64| (0..count).fold(constant(f, 1), |power, _| mul(&power, f));
    let g = f.pow(&ratio(top, bottom)).unwrap();
    assert_eq!(g.truncate(1), f.truncate(1));
    assert_eq!(
        mul(&repeated(&g, bottom), &repeated(f, -top)),
        repeated(f, top),
        "{top}/{bottom} of {f}"
    );
}
