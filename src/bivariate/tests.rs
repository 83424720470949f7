//! Resultants against minors at points, and the rest against answers that are planted.

use num_bigint::BigInt;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Bivariate, EliminationRing};
use crate::engine::Random;
use crate::poly::integer_tests::{minors, small};
use crate::testing::{PRIMES, for_each_route, integer};
use crate::{Error, Integers, Poly, Ring, Zn};

/// Runs a generic check over Z and modulo a prime.
macro_rules! over_both {
    ($rounds:expr, $check:ident) => {
        for_each_route($rounds, |engine, rng| {
            $check(&Integers::with_engine(engine), rng);
            $check(
                &Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap(),
                rng,
            );
        })
    };
}

/// Degrees below `len`: in a rectangle, in a triangle, or sparse.
fn random<R: Ring>(ring: &R, rng: &mut Random, len: usize, bits: usize) -> Bivariate<R> {
    let [width, height] = [(); 2].map(|()| rng.random_range(1..=len));
    let (style, bits, mut terms) = (
        rng.random_range(0..3),
        rng.random_range(1..=bits),
        Vec::new(),
    );
    for (i, j) in (0..height).flat_map(|j| (0..width).map(move |i| (i, j))) {
        if [true, i + j < height, rng.random_range(0..3) == 0][style] {
            terms.push((i, j, ring.element(&integer(rng, bits))));
        }
    }
    Bivariate::from_terms(ring, terms).unwrap()
}

fn curve<R: Ring>(ring: &R, terms: &[(usize, usize, i64)]) -> Bivariate<R> {
    Bivariate::from_terms(
        ring,
        terms
            .iter()
            .map(|&(i, j, c)| (i, j, ring.element(&c.into()))),
    )
    .unwrap()
}

fn lift<R: Ring>(f: &Poly<R>) -> Poly<Integers> {
    let lifts = f
        .coefficients()
        .iter()
        .map(|c| f.ring().lift(c).into_owned());
    Poly::new(&Integers::new().unwrap(), lifts.collect())
}

/// The numerator of f(x[0]/x[1], y[0]/y[1]).
fn substitute<R: Ring>(f: &Bivariate<R>, x: [&Poly<R>; 2], y: [&Poly<R>; 2]) -> Poly<R> {
    let power = |[above, below]: [&Poly<R>; 2], i: usize, degree: Option<usize>| {
        let rest = below.pow((degree.unwrap() - i) as u64).unwrap();
        above.pow(i as u64).unwrap().try_mul(&rest).unwrap()
    };
    f.terms().fold(Poly::zero(f.ring()), |sum, (i, j, c)| {
        let term = power(x, i, f.degree_x()).try_mul(&power(y, j, f.degree_y()));
        sum.try_add(&term.unwrap().scale(c)).unwrap()
    })
}

fn check_product<R: Ring>(ring: &R, rng: &mut Random) {
    let [a, b] = [(); 2].map(|()| random(ring, rng, 9, 70));
    let terms = a.terms().flat_map(|(i, j, c)| {
        b.terms()
            .map(move |(k, l, d)| (i + k, j + l, ring.mul(c, d)))
    });
    assert_eq!(a.try_mul(&b), Bivariate::from_terms(ring, terms));
    assert_eq!(
        a.try_add(&b)
            .unwrap()
            .try_sub(&b)
            .unwrap()
            .transpose()
            .unwrap()
            .transpose(),
        Ok(a)
    );
}

#[test]
fn the_product_is_that_of_the_terms() {
    over_both!(60, check_product);
}

/// The minors at x = 2^bits spell out the coefficients over Z.
fn check_subresultant<R: EliminationRing>(pair: [&Bivariate<R>; 2], j: usize, found: &[Poly<R>]) {
    let ring = pair[0].ring();
    let lifts = pair.map(|f| f.coefficients().iter().map(lift).collect::<Vec<_>>());
    let height = lifts
        .iter()
        .flatten()
        .flat_map(Poly::coefficients)
        .map(BigInt::bits)
        .max();
    let bits = (height.unwrap() + 8) * (lifts[0].len() + lifts[1].len()) as u64;
    let (point, half) = (BigInt::ONE << bits, BigInt::ONE << (bits - 1));
    let [a, b] = lifts.map(|rows| {
        rows.iter()
            .map(|row| row.evaluate(&point).unwrap())
            .collect::<Vec<_>>()
    });
    let spell = |mut value: BigInt| {
        let mut coefficients = Vec::new();
        while value != BigInt::ZERO {
            let rest: BigInt = (&value + &half) >> bits;
            coefficients.push(ring.element(&(value - (&rest << bits))));
            value = rest;
        }
        Poly::new(ring, coefficients)
    };
    let expected: Vec<_> = minors(&a, &b, j).into_iter().map(spell).collect();
    assert_eq!(found, expected, "{pair:?}, {j}");
}

fn check_resultant<R: EliminationRing>(ring: &R, rng: &mut Random) {
    let [mut a, mut b] = [(); 2].map(|()| random(ring, rng, 5, 20));
    match rng.random_range(0..5) {
        // Leading coefficients that vanish at the first points; a remainder that does; a common factor.
        0 => {
            a = a
                .try_add(&curve(ring, &[(2, 5, 1), (1, 5, -3), (0, 5, 2)]))
                .unwrap()
        }
        1 => [a, b] = [a, b].map(|f| f.try_add(&curve(ring, &[(1, 5, 1), (0, 5, -2)])).unwrap()),
        2 => {
            a = (a.try_mul(&curve(ring, &[(1, 0, 1), (0, 0, -4)])))
                .unwrap()
                .try_add(&b)
                .unwrap()
        }
        3 if rng.random() => a = b.try_mul(&curve(ring, &[(1, 1, 1), (0, 0, 1)])).unwrap(),
        _ => {}
    }
    let found = a.resultant(&b).unwrap();
    let (Some(m), Some(n)) = (a.degree_y(), b.degree_y()) else {
        return assert!(found.is_zero());
    };
    check_subresultant([&a, &b], 0, &[found]);
    if m.min(n) > 1 {
        let (pair, j) = (
            if m < n { [&b, &a] } else { [&a, &b] },
            rng.random_range(1..m.min(n)),
        );
        check_subresultant(pair, j, &R::subresultant(pair, j).unwrap());
    }
}

#[test]
fn subresultants_are_minors() {
    over_both!(100, check_resultant);
    for_each_route(40, |engine, rng| {
        let n = [4, 7, 11, 23, 37, 41, 1001, 1 << 63].choose(rng).unwrap();
        check_resultant(&Zn::with_engine(*n, engine).unwrap(), rng);
        let n = (BigInt::from(*n) << [0, 70].choose(rng).unwrap()) + 3;
        check_resultant(&crate::BigZn::with_engine(&n, engine).unwrap(), rng);
    });
}

#[test]
fn long_resultants_are_multiplicative() {
    for_each_route(12, |engine, rng| {
        let p = [
            1009,
            67_108_879,
            (1 << 48) - 59,
            (1 << 50) - 27,
            u64::MAX - 58,
        ]
        .choose(rng)
        .unwrap();
        let ring = &Zn::with_engine(*p, engine).unwrap();
        let [a, b, c] = [(); 3].map(|()| random(ring, rng, 15, 64));
        let parts = [&a, &b].map(|f| f.resultant(&c).unwrap());
        assert_eq!(
            a.try_mul(&b).unwrap().resultant(&c),
            parts[0].try_mul(&parts[1])
        );
    });
}

fn check_gcd<R: EliminationRing>(ring: &R, rng: &mut Random) {
    let [a, b, common] = [(); 3].map(|()| random(ring, rng, 5, 30));
    let [a, b] = [a, b].map(|f| f.try_mul(&common).unwrap());
    let gcd = a.gcd(&b).unwrap();
    assert_eq!(gcd.normalized(), b.gcd(&a));
    if a.is_zero() || b.is_zero() {
        return assert_eq!(a.try_add(&b).unwrap().normalized(), Ok(gcd));
    }
    assert_eq!(
        gcd.div_exact(&common).unwrap().try_mul(&common).as_ref(),
        Ok(&gcd)
    );
    let parts = [&a, &b].map(|f| f.div_exact(&gcd).unwrap());
    assert_eq!(parts[0].try_mul(&gcd), Ok(a));
    // The cofactors share no factor in y, none in x, and no constant.
    let [c, d] = parts.each_ref().map(|f| f.transpose().unwrap());
    assert!(
        !parts[0].resultant(&parts[1]).unwrap().is_zero() && !c.resultant(&d).unwrap().is_zero()
    );
    let rows = c.coefficients().iter().chain(d.coefficients());
    let content = rows.fold(Poly::zero(ring), |g, row| {
        R::common_divisor(&g, row).unwrap()
    });
    assert_eq!(content.coefficients(), [ring.one()]);
}

#[test]
fn the_gcd_leaves_coprime_cofactors() {
    over_both!(150, check_gcd);
    // At y = x², the first is a multiple of the second.
    let z = &Integers::new().unwrap();
    let (y, x) = (
        curve(z, &[(0, 1, 1), (1, 0, 1)]),
        curve(z, &[(1, 0, 1), (0, 0, 1)]),
    );
    assert_eq!(y.div_exact(&x), Err(Error::InexactDivision));
    assert_eq!(y.div_exact(&Bivariate::zero(z)), Err(Error::DivisionByZero));
    let composite = curve(&Zn::new(6).unwrap(), &[(1, 1, 1)]);
    assert_eq!(composite.gcd(&composite), Err(Error::not_prime(6u8)));
}

fn check_implicit<R: EliminationRing>(ring: &R, rng: &mut Random) {
    let mut draw = || {
        let len = rng.random_range(1..6);
        Poly::new(
            ring,
            (0..len).map(|_| ring.element(&integer(rng, 5))).collect(),
        )
    };
    let [a, b, c, d] = [(); 4].map(|()| draw());
    let found = Bivariate::implicitize([&a, &b], [&c, &d]);
    if b.is_zero() || d.is_zero() {
        return assert_eq!(found, Err(Error::DivisionByZero));
    }
    let is_constant = |a: &Poly<R>, b: &Poly<R>| {
        a.degree().max(b.degree()) == R::common_divisor(a, b).unwrap().degree()
    };
    if is_constant(&a, &b) && is_constant(&c, &d) {
        return assert!(matches!(found, Err(Error::NoSolution { .. })));
    }
    let f = found.unwrap();
    assert!(f.total_degree() > Some(0) && substitute(&f, [&a, &b], [&c, &d]).is_zero());
    // Tracing the curve several times changes nothing, even where the characteristic divides that.
    let mut inner = vec![ring.zero(); rng.random_range(2..5)];
    inner.push(ring.one());
    let (inner, one) = (Poly::new(ring, inner), Poly::new(ring, vec![ring.one()]));
    let [a, b, c, d] = [a, b, c, d].map(|f| {
        substitute(
            &Bivariate::from_rows(ring, [f]),
            [&inner, &one],
            [&one, &one],
        )
    });
    assert_eq!(Bivariate::implicitize([&a, &b], [&c, &d]), Ok(f));
}

#[test]
fn the_implicit_equation_vanishes_on_the_curve() {
    over_both!(40, check_implicit);
    let z = &Integers::new().unwrap();
    let [x, y, one] = [&[0, 0, 0, 0, 1][..], &[0, 0, 0, 0, 0, 0, 2], &[1]].map(|c| small(z, c));
    assert_eq!(
        Bivariate::implicitize([&x, &one], [&y, &one]),
        Ok(curve(z, &[(0, 2, 1), (3, 0, -4)]))
    );
}

/// The number of common points, once each is shown to lie on both curves and to have its own t.
fn count_points<R: EliminationRing>(a: &Bivariate<R>, b: &Bivariate<R>) -> crate::Result<usize> {
    let (ring, found) = (a.ring(), a.intersect(b)?);
    let (eliminant, d) = (found.eliminant(), found.denominator());
    assert_eq!(R::radical(eliminant).as_ref(), Ok(eliminant));
    assert_eq!(R::common_divisor(eliminant, d).unwrap().degree(), Some(0));
    let (x, y) = ([found.x(), d], [found.y(), d]);
    let form = found
        .shear()
        .terms()
        .map(|(j, c)| (0, j, c.clone()))
        .chain([(1, 0, ring.one())]);
    let form = Bivariate::from_terms(ring, form).unwrap();
    let t = Poly::new(ring, vec![ring.zero(), ring.one()]);
    let t = t
        .try_mul(&d.pow(1 + form.degree_y().unwrap() as u64).unwrap())
        .unwrap();
    for value in [
        substitute(a, x, y),
        substitute(b, x, y),
        substitute(&form, x, y).try_sub(&t).unwrap(),
    ] {
        R::exact_quotient(&value, eliminant).unwrap();
    }
    Ok(eliminant.degree().unwrap())
}

/// Two unions of lines, some repeated, whose common points are known.
fn check_lines<R: EliminationRing>(ring: &R, rng: &mut Random) {
    let mut draw = || {
        (0..rng.random_range(1..5))
            .map(|_| [(); 3].map(|()| rng.random_range(-1..3i64)))
            .collect::<Vec<_>>()
    };
    let (left, right, mut points) = (draw(), draw(), Vec::<[i64; 3]>::new());
    let is_zero = |c: i64| ring.is_zero(&ring.element(&c.into()));
    let cross = |u: &[i64; 3], v: &[i64; 3]| {
        [0, 1, 2].map(|i| u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3])
    };
    for (u, v) in left.iter().flat_map(|u| right.iter().map(move |v| (u, v))) {
        let point = cross(u, v);
        if !is_zero(point[2])
            && !points
                .iter()
                .any(|known| cross(known, &point).into_iter().all(is_zero))
        {
            points.push(point);
        }
    }
    let [a, b] = [left, right].map(|lines| {
        let times = |f: Bivariate<R>, [a, b, c]: [i64; 3]| {
            f.try_mul(&curve(ring, &[(1, 0, a), (0, 1, b), (0, 0, c)]))
                .unwrap()
        };
        lines.into_iter().fold(curve(ring, &[(0, 0, 1)]), times)
    });
    match count_points(&a, &b).map_err(|error| error.to_string()) {
        Ok(count) => assert_eq!(count, points.len(), "{a:?}, {b:?}"),
        Err(reason) if reason.contains("too small") => {
            assert!(points.len() > 1 && (1..=17u8).any(|p| ring.characteristic() == p.into()));
        }
        Err(reason) => assert!(
            reason.contains("common component") && a.gcd(&b).unwrap().total_degree() != Some(0)
        ),
    }
}

fn check_curves<R: EliminationRing>(ring: &R, rng: &mut Random) {
    let [a, b] = [(); 2].map(|()| random(ring, rng, 4, 3));
    // A power makes every point singular, and an exchange of the variables moves none.
    let cube = |f: &Bivariate<R>| {
        f.try_mul(f)
            .unwrap()
            .try_mul(f)
            .unwrap()
            .transpose()
            .unwrap()
    };
    let square = b.try_mul(&b).unwrap().transpose().unwrap();
    match (count_points(&a, &b), count_points(&cube(&a), &square)) {
        (Ok(count), Ok(again)) => assert_eq!(count, again),
        (Err(error), _) | (_, Err(error)) => assert!(error.is_mathematical()),
    }
}

#[test]
fn intersections_have_every_point_once() {
    over_both!(60, check_lines);
    over_both!(8, check_curves);
    // Above each of the three roots of x³ + x + 1 lies one point, as the root of a fourth power.
    let ring = &Zn::new(2).unwrap();
    let (a, b) = (
        curve(ring, &[(0, 4, 1), (1, 0, 1)]),
        curve(ring, &[(3, 0, 1), (1, 0, 1), (0, 0, 1)]),
    );
    assert_eq!(count_points(&a, &b), Ok(3));
    let grid = [[(2, 0, 1), (1, 0, 1)], [(0, 2, 1), (0, 1, 1)]].map(|terms| curve(ring, &terms));
    assert!(
        count_points(&grid[0], &grid[1])
            .unwrap_err()
            .to_string()
            .contains("too small")
    );
}
