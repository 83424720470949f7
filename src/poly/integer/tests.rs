//! Each route against the definition: minors by Bareiss's elimination, and Horner's rule.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rand::RngExt;

use super::RationalModulus;
use crate::engine::{Engine, Random};
use crate::multimod::{LONGEST_ACROSS, supply};
use crate::testing::{PRIMES, engines, for_each_route, integer};
use crate::{Error, Integers, Limits, Poly, RationalPoly, Ring, Zn};

pub(crate) fn small(z: &Integers, coefficients: &[i64]) -> Poly<Integers> {
    Poly::new(z, coefficients.iter().map(|&c| c.into()).collect())
}

/// At most `len` coefficients of at most `bits` bits: dense, sparse, or in x².
pub(crate) fn random(z: &Integers, rng: &mut Random, len: usize, bits: usize) -> Poly<Integers> {
    let (len, style) = (rng.random_range(0..=len), rng.random_range(0..5));
    let bits = 1 + (rng.random_range(0..bits) >> rng.random_range(0..4));
    let coefficient = |i: usize| match style {
        0 if i % 2 == 1 => BigInt::ZERO,
        1 if i + 1 < len && rng.random_range(0..3) > 0 => BigInt::ZERO,
        _ => integer(rng, bits),
    };
    Poly::new(z, (0..len).map(coefficient).collect())
}

fn fraction(rng: &mut Random, bits: usize) -> BigRational {
    let below = if rng.random() {
        BigInt::ONE
    } else {
        integer(rng, bits) * 2 + 1
    };
    BigRational::new(integer(rng, bits), below)
}

pub(crate) fn rational(z: &Integers, rng: &mut Random, len: usize, bits: usize) -> RationalPoly {
    RationalPoly::new(random(z, rng, len, bits), fraction(rng, 9).denom().clone()).unwrap()
}

fn horner(f: &RationalPoly, x: &BigRational) -> BigRational {
    (f.coefficients().rev()).fold(BigRational::zero(), |sum, c| sum * x + c)
}

fn determinant(mut rows: Vec<Vec<BigInt>>) -> BigInt {
    let (mut previous, mut sign) = (BigInt::ONE, 1);
    while !rows.is_empty() {
        let Some(at) = rows.iter().position(|row| !row[0].is_zero()) else {
            return BigInt::ZERO;
        };
        let pivot = rows.remove(at);
        for row in &mut rows {
            let minor = |i: usize| (&row[i] * &pivot[0] - &pivot[i] * &row[0]) / &previous;
            *row = (1..row.len()).map(minor).collect();
        }
        (previous, sign) = (pivot[0].clone(), if at % 2 == 0 { sign } else { -sign });
    }
    previous * sign
}

/// The coefficients of subresultant j, whatever the leading coefficients are.
pub(crate) fn minors(a: &[BigInt], b: &[BigInt], j: usize) -> Vec<BigInt> {
    let (m, n) = (a.len() - 1, b.len() - 1);
    let minor = |last: usize| {
        let degrees = (j + 1..m + n - j).rev().chain([last]);
        let row = |(f, shift): (&[BigInt], usize)| {
            let entry = |degree: usize| f.get(degree.wrapping_sub(shift)).cloned();
            degrees
                .clone()
                .map(|degree| entry(degree).unwrap_or_default())
                .collect()
        };
        let shifts = |f, count: usize| (0..count).rev().map(move |shift| (f, shift));
        determinant(shifts(a, n - j).chain(shifts(b, m - j)).map(row).collect())
    };
    (0..=j).map(minor).collect()
}

fn pair(z: &Integers, rng: &mut Random, len: usize, bits: usize) -> [Poly<Integers>; 2] {
    let common = match rng.random_range(0..5) {
        0 => random(z, rng, 3, 4),
        _ => small(z, &[1]),
    };
    [(); 2].map(|()| random(z, rng, len, bits) * &common)
}

fn check_resultant(a: &Poly<Integers>, b: &Poly<Integers>) {
    let expected = a.sylvester_matrix(b).map_or(BigInt::ZERO, |matrix| {
        let rows = matrix.entries().chunks(matrix.columns().max(1));
        determinant(rows.map(<[_]>::to_vec).collect())
    });
    assert_eq!(a.resultant(b).as_ref(), Ok(&expected), "{a}, {b}");
    match a.resultant_with_cofactors(b) {
        Ok((r, s, t)) if r.is_zero() => assert!(expected.is_zero() && s.is_zero() && t.is_zero()),
        Ok((r, s, t)) => {
            assert!(r == expected && s.degree() < b.degree() && t.degree() < a.degree());
            assert_eq!((s * a + t * b).coefficients(), [r], "{a}, {b}");
        }
        Err(_) => assert_eq!([a.degree(), b.degree()], [Some(0); 2]),
    }
}

#[test]
fn the_resultant_is_sylvesters_determinant() {
    for_each_route(400, |engine, rng| {
        let (len, bits) = [(6, 400), (14, 70), (14, 3)][rng.random_range(0..3)];
        let [a, b] = pair(&Integers::with_engine(engine), rng, len, bits);
        check_resultant(&a, &b);
    });
}

#[test]
fn long_resultants_are_multiplicative_and_have_cofactors() {
    for_each_route(24, |engine, rng| {
        let engine = (engine.clone().with_tiny_primes(false))
            .with_cutoff("integer_poly.leaps", rng.random_range(6..30))
            .and_then(|engine| engine.with_cutoff("integer_poly.leap_leaf", rng.random_range(2..9)))
            .and_then(|engine| engine.with_cutoff("integer_poly.lanes", 1000));
        let z = &Integers::with_engine(&engine.unwrap());
        let [a, b, c] = [60, 60, 120].map(|len| random(z, rng, len, 6) + small(z, &[1, 0, 3]));
        let (product, plain) = (
            &a * &b,
            z.engine().clone().with_cutoff("integer_poly.lanes", 1),
        );
        let plain = &Integers::with_engine(&plain.unwrap());
        let copy = |f: &Poly<Integers>| Poly::new(plain, f.coefficients().to_vec());
        let expected = copy(&a).resultant(&c).unwrap() * copy(&b).resultant(&c).unwrap();
        assert_eq!(product.resultant(&c).as_ref(), Ok(&expected));
        if let Ok((r, s, t)) = product.resultant_with_cofactors(&c) {
            assert!(r == expected && s.degree() < c.degree());
            assert_eq!(s * product + t * c, Poly::new(z, vec![r]));
        }
    });
}

/// The sum of these terms, each an exponent and a coefficient.
fn sparse(z: &Integers, terms: &[(usize, i64)]) -> Poly<Integers> {
    let term = |&(i, c): &(usize, i64)| small(z, &[vec![0; i], vec![c]].concat());
    terms.iter().map(term).fold(Poly::zero(z), |sum, f| sum + f)
}

#[test]
fn structure_shortens_resultants_without_changing_them() {
    for_each_route(150, |engine, rng| {
        let engine = (engine.clone().with_cutoff("integer_poly.structure", 0))
            .and_then(|engine| engine.with_cutoff("integer_poly.lopsided", rng.random_range(1..9)));
        let z = &Integers::with_engine(&engine.unwrap());
        let n = rng.random_range(2..12);
        let [a, b] = [n + (rng.random_range(0..30) >> rng.random_range(0..6)), n].map(|n| {
            let exponents = [n, rng.random_range(0..n), rng.random_range(0..2)];
            sparse(z, &exponents.map(|i| (i, rng.random_range(-6..7))))
        });
        check_resultant(&a, &b);
    });
}

#[test]
fn plain_polynomials_of_huge_degree_are_easy() {
    let (z, n) = (&Integers::new().unwrap(), 30_001);
    let power = |base: usize, exponent: usize| z.pow(&base.into(), exponent as u64).unwrap();
    let binomial = |n| sparse(z, &[(n, 1), (0, -1)]);
    assert_eq!(binomial(n).discriminant(), Ok(power(n, n)));
    let trinomial = sparse(z, &[(n, 1), (1, 1), (0, 1)]);
    assert_eq!(
        trinomial.discriminant(),
        Ok(power(n, n) + power(n - 1, n - 1))
    );
    // At ±√2 it is 1 ± √2 · (2^((n - 1)/2) + 1).
    let (root, part) = (small(z, &[-2, 0, 1]), power(2, n / 2) + 1);
    assert_eq!(trinomial.resultant(&root), Ok(1 - 2 * &part * &part));
    let rest = RationalModulus::new(&root.into())
        .unwrap()
        .reduce(&trinomial.into());
    assert_eq!(rest, Ok(Poly::new(z, vec![BigInt::ONE, part]).into()));

    let (a, b) = (binomial(n), binomial(n - 7));
    let (g, s, t) = a.xgcd(&b).unwrap();
    assert_eq!(g, binomial(1).into());
    assert_eq!(&(&s * &a.into()) + &(&t * &b.into()), g);
}

#[test]
fn the_resultant_survives_the_primes_that_are_drawn_first() {
    for engine in engines() {
        let engine = engine
            .with_cutoff("integer_poly.modular_resultant", 0)
            .unwrap();
        for cutoff in [1, 100] {
            let z = &Integers::with_engine(
                &engine
                    .clone()
                    .with_cutoff("integer_poly.lanes", cutoff)
                    .unwrap(),
            );
            for range in [0..1, 1..3, 0..8, 0..17] {
                let m: BigInt = supply::primes(range).into_iter().product();
                let (a, b) = (small(z, &[3, -1, 4, 1, 5]), small(z, &[2, 7, 1, 8]));
                let top = small(z, &[0, 0, 0, 0, 0, 1]).scale(&m);
                // Leading coefficients vanish; a remainder skips degrees; the resultant vanishes.
                check_resultant(&(&a + &top), &b);
                check_resultant(&(&a * &b + small(z, &[1])), &(&b + &top));
                check_resultant(&(&a + &top), &(&b + &top));
                check_resultant(
                    &(&a * &b + small(z, &[0, 0, 1]).scale(&m) + small(z, &[1])),
                    &b,
                );
                check_resultant(&(&a * &b + a.scale(&m)), &b);
                check_resultant(&a.scale(&m), &b);
            }
        }
    }
}

#[test]
fn the_resultant_takes_coefficients_of_any_length() {
    let z = &Integers::with_engine(&engines().pop().unwrap());
    for bits in [48, 144, 145, LONGEST_ACROSS, LONGEST_ACROSS + 1] {
        let c: BigInt = (BigInt::ONE << bits) - 1;
        // At the roots ±i, the first is ±i - c.
        let a = small(z, &[0, 0, 0, 0, 0, 1]) - small(z, &[1]).scale(&c);
        assert_eq!(a.resultant(&small(z, &[1, 0, 1])), Ok(&c * &c + 1));
    }
}

#[test]
fn discriminants_follow_from_the_roots() {
    for_each_route(40, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let roots: Vec<_> = (0..rng.random_range(1..9))
            .map(|_| fraction(rng, 7))
            .collect();
        let leading = fraction(rng, 9) + BigRational::new(1.into(), 2.into());
        let linear = |c: &BigRational, slope: &BigInt| {
            RationalPoly::new(
                Poly::new(z, vec![c.numer().clone(), slope.clone()]),
                c.denom().clone(),
            )
            .unwrap()
        };
        let (mut f, mut expected) = (
            linear(&leading, &BigInt::ZERO),
            leading.pow(roots.len() as i32 - 1),
        );
        for (i, x) in roots.iter().enumerate() {
            f = &f * &linear(&-x, x.denom());
            expected = roots[..i].iter().fold(expected, |e, y| e * (x - y));
        }
        assert_eq!(f.discriminant(), Ok(expected.pow(2)));
        let g = rational(z, rng, 6, 30);
        let scale = leading.pow(g.degree().unwrap_or(0) as i32);
        assert_eq!(
            f.resultant(&g),
            Ok(roots.iter().fold(scale, |r, x| r * horner(&g, x)))
        );
    });
}

#[test]
fn subresultants_are_minors() {
    for_each_route(150, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let mut operands = pair(z, rng, 8, 12);
        let found = operands[0].subresultants(&operands[1]).unwrap();
        let primitive = operands[0].primitive_remainders(&operands[1]).unwrap();
        assert!(found.iter().map(Poly::primitive_part).eq(primitive));
        operands.sort_by_key(|f| std::cmp::Reverse(f.degree()));
        let [a, b] = &operands;
        let ring = &Zn::with_engine(PRIMES[rng.random_range(0..PRIMES.len())], engine).unwrap();
        let image = |f: &[BigInt]| Poly::new(ring, f.iter().map(|c| ring.element(c)).collect());
        if b.is_zero() {
            return assert_eq!(found.len(), usize::from(!a.is_zero()));
        }
        let minors = |j| minors(a.coefficients(), b.coefficients(), j);
        assert_eq!(
            found,
            sequence([a.clone(), b.clone()], |j| Poly::new(z, minors(j)))
        );
        let images = [a, b].map(|f| image(f.coefficients()));
        if images[0].degree() == a.degree() && images[1].degree() == b.degree() {
            assert_eq!(
                images[0].subresultants(&images[1]),
                Ok(sequence(images, |j| image(&minors(j))))
            );
        }
        // Over Q, each row of a minor has its denominator.
        let over = |f: &Poly<Integers>, d: BigInt| RationalPoly::new(f.clone(), d).unwrap();
        let scaled = over(a, 2.into()).subresultants(&over(b, 3.into())).unwrap();
        for i in 2..found.len() {
            let rows = |f: &Poly<Integers>| {
                (f.degree().unwrap() + 1 - found[i - 1].degree().unwrap()) as u32
            };
            assert_eq!(
                scaled[i],
                over(
                    &found[i],
                    BigInt::from(2).pow(rows(b)) * BigInt::from(3).pow(rows(a))
                )
            );
        }
    });
}

fn sequence<R: Ring>(pair: [Poly<R>; 2], subresultant: impl Fn(usize) -> Poly<R>) -> Vec<Poly<R>> {
    let mut terms = Vec::from(pair);
    while let Some(degree @ 1..) = terms[terms.len() - 1].degree() {
        terms.push(subresultant(degree - 1));
    }
    terms.pop_if(|f| f.is_zero());
    terms
}

#[test]
fn divisions_leave_short_remainders() {
    for_each_route(150, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let (mut a, b) = (rational(z, rng, 40, 90), rational(z, rng, 20, 20));
        if b.is_zero() {
            return assert_eq!(a.div_rem(&b), Err(Error::DivisionByZero));
        } else if rng.random_range(0..4) == 0 {
            a = &a * &b;
        }
        let (q, r) = a.div_rem(&b).unwrap();
        assert!(r.degree() < b.degree() && &(&q * &b) + &r == a);

        let (a, b) = (a.numerator(), b.numerator());
        let (q, r) = a.pseudo_div_rem(b).unwrap();
        let scale = b
            .coefficients()
            .last()
            .unwrap()
            .pow(q.coefficients().len() as u32);
        assert!(r.degree() < b.degree() && q * b + r == a.scale(&scale));
    });
}

#[test]
fn the_extended_gcd_has_least_cofactors() {
    for_each_route(150, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let [a, b] = pair(z, rng, 9, 40)
            .map(|f| RationalPoly::new(f, rng.random_range(1..9).into()).unwrap());
        let (g, s, t) = a.xgcd(&b).unwrap();
        assert!(g == a.gcd(&b) && &(&s * &a) + &(&t * &b) == g);
        if b.is_zero() {
            assert!(t.is_zero() && a.inv_mod(&b) == Err(Error::DivisionByZero));
        } else if b.degree() == g.degree() {
            assert!(s.is_zero());
        } else {
            assert!((&s * &g).degree() < b.degree());
        }
        match g.degree() {
            _ if b.is_zero() => {}
            Some(0) => assert_eq!(a.inv_mod(&b), Ok(s)),
            _ => assert_eq!(
                a.inv_mod(&b),
                Err(Error::common_factor(g.coefficients().collect()))
            ),
        }
    });
}

#[test]
fn substitutions_commute_with_evaluation() {
    for_each_route(80, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let (long, x, c) = (
            rational(z, rng, 70, 60),
            fraction(rng, 12),
            fraction(rng, 3),
        );
        assert_eq!(
            long.evaluate_many(&[x.clone(), c.clone()]),
            Ok(vec![horner(&long, &x), horner(&long, &c)])
        );
        assert_eq!(
            long.taylor_shift(&c).unwrap().evaluate(&x),
            long.evaluate(&(&x + &c))
        );
        let (f, g) = (rational(z, rng, 12, 60), rational(z, rng, 5, 20));
        assert_eq!(
            f.compose(&g).unwrap().evaluate(&x),
            Ok(horner(&f, &horner(&g, &x)))
        );

        let (f, g, x, c) = (f.numerator(), g.numerator(), x.numer(), c.numer());
        assert_eq!(
            f.compose(g).unwrap().evaluate(x),
            f.evaluate(&g.evaluate(x).unwrap())
        );
        assert_eq!(f.taylor_shift(c).unwrap().evaluate(x), f.evaluate(&(x + c)));
    });
}

#[test]
fn interpolation_takes_the_values() {
    for_each_route(60, |engine, rng| {
        let (z, is_integral) = (&Integers::with_engine(engine), rng.random());
        let draw = |rng: &mut Random, bits| match fraction(rng, bits) {
            x if is_integral => x.numer().clone().into(),
            x => x,
        };
        let mut points = Vec::new();
        for _ in 0..rng.random_range(0..30) {
            let x = draw(rng, 8);
            points.extend((!points.contains(&x)).then_some(x));
        }
        let f = RationalPoly::from(random(z, rng, points.len(), 90));
        let values = f.evaluate_many(&points).unwrap();
        assert_eq!(RationalPoly::interpolate(z, &points, &values), Ok(f));

        let mut values: Vec<_> = points.iter().map(|_| draw(rng, 20)).collect();
        let f = RationalPoly::interpolate(z, &points, &values).unwrap();
        assert!(f.degree() < Some(points.len()) && f.evaluate_many(&points).unwrap() == values);
        if let second @ 2.. = points.len() {
            points.push(points[1].clone());
            assert_eq!(
                RationalPoly::interpolate(z, &points, &values),
                Error::check_len(second + 1, second).map(|()| f)
            );
            values.push(BigRational::one());
            assert_eq!(
                RationalPoly::interpolate(z, &points, &values),
                Err(Error::RepeatedPoint { first: 1, second })
            );
        }
    });
}

#[test]
fn modular_arithmetic_agrees_with_division() {
    for_each_route(60, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let [f, a, g] = [6, 7, 11].map(|len| rational(z, rng, len, 12));
        let Ok(modulus) = RationalModulus::new(&f) else {
            return assert!(f.is_zero());
        };
        let (rest, exponent) = (
            |a: RationalPoly| Ok(a.div_rem(&f)?.1),
            rng.random_range(0..12u64),
        );
        let long = rational(z, rng, 90, 12);
        assert_eq!(modulus.reduce(&long), rest(long));
        assert_eq!(modulus.compose(&g, &a), g.compose(&a).and_then(rest));
        let power = a.pow(exponent).and_then(rest).unwrap();
        assert_eq!(modulus.pow(&a, &exponent.into()).as_ref(), Ok(&power));
        if let Ok(inverse) = modulus.pow(&a, &-BigInt::from(exponent)) {
            assert_eq!(modulus.mul(&inverse, &power), a.pow(0).and_then(rest));
        }
    });
}

#[test]
fn huge_results_are_refused_and_small_ones_are_not() {
    let z = &Integers::new().unwrap();
    let (x, huge) = (small(z, &[0, 1]).into(), BigInt::from(10).pow(30) + 1);
    let power = |f: &[i64]| {
        RationalModulus::new(&small(z, f).into())
            .unwrap()
            .pow(&x, &huge)
    };
    assert_eq!(power(&[1, 0, 1]), Ok(x.clone()));
    assert_eq!(
        power(&[1, -2, 1]),
        Ok(Poly::new(z, vec![1 - &huge, huge.clone()]).into())
    );
    assert!(matches!(
        power(&[-2, 0, 1]),
        Err(Error::LimitExceeded { .. })
    ));

    let engine = Engine::shared().unwrap().clone();
    let z = &Integers::with_engine(&engine.with_limits(Limits::default().with_bits(20_000)));
    let f = Poly::new(
        z,
        (0..300)
            .map(|i| ((i * i % 1009 + 1u64) << 40).into())
            .collect(),
    );
    let big = BigInt::ONE << 200;
    for error in [
        f.discriminant().err(),
        f.resultant_with_cofactors(&f.derivative()).err(),
        f.subresultants(&f.derivative()).err(),
        f.pseudo_div_rem(&small(z, &[1 << 60, 1])).err(),
        f.evaluate(&big).err(),
        f.taylor_shift(&big).err(),
        f.sylvester_matrix(&f).err(),
    ] {
        assert!(matches!(error, Some(Error::LimitExceeded { .. })));
    }
}
