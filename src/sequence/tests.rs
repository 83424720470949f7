use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::recurrence::value;
use super::*;
use crate::engine::Random;
use crate::testing::{
    FOURIER_PRIMES, PRIMES, for_each_route, integer, moduli, polynomial, residues,
};
use crate::{Integers, Poly, RationalPoly, Ring, Zn};

fn z() -> Integers {
    Integers::new().unwrap()
}

fn read(text: &str) -> Result<Recurrence<Integers>> {
    Recurrence::parse(&z(), text)
}

fn fractions(values: &[i64]) -> Vec<BigRational> {
    values.iter().map(|&c| BigInt::from(c).into()).collect()
}

fn fraction(rng: &mut Random) -> BigRational {
    BigRational::new(integer(rng, 5), rng.random_range(1..4).into())
}

/// The first `len` terms by the definition, or as many as it determines.
fn naive(recurrence: &Recurrence<Zn>, initial: &[u64], len: usize) -> Vec<u64> {
    let (ring, order, mut terms) = (recurrence.ring(), recurrence.order(), initial.to_vec());
    for n in initial.len() - order..len.saturating_sub(order) {
        let at = |p| value(p, &ring.element_of_word(n as u64));
        let Ok(unit) = ring.inv(&at(recurrence.leading())) else {
            break;
        };
        let sum = (recurrence.lower()).fold(at(recurrence.right_side()), |sum, (i, p)| {
            ring.sub(&sum, &ring.mul(&at(p), &terms[n + i]))
        });
        terms.push(ring.mul(&sum, &unit));
    }
    terms
}

#[test]
fn terms_modulo_anything_match_the_definition() {
    let moduli = [moduli(), vec![101, 211, 1019, 1019 * 1031]].concat();
    for_each_route(160, |engine, rng| {
        let all = if rng.random() { &moduli[..] } else { &PRIMES };
        let ring = &Zn::with_engine(*all.choose(rng).unwrap(), engine).unwrap();
        let (order, len) = (rng.random_range(0..4), rng.random_range(1..4));
        let mut coefficients: Vec<_> = (0..order).map(|_| polynomial(rng, ring, len)).collect();
        let leading = Some(polynomial(rng, ring, len)).filter(|p| !p.is_zero() && rng.random());
        coefficients.push(leading.unwrap_or(Poly::new(ring, vec![1])));
        let right = rng.random_range(0..6usize).saturating_sub(3);
        let recurrence = Recurrence::new(coefficients).unwrap();
        let recurrence = (recurrence.with_right_side(polynomial(rng, ring, right))).unwrap();
        let start = rng.random_range(0..3000usize) >> (rng.random_range(0..8) / 6 * 8);
        let count = rng.random_range(1..4);
        let expected = naive(
            &recurrence,
            &residues(rng, ring.modulus(), order),
            start + count,
        );
        let given = expected.len().min(order + rng.random_range(0..3));
        match recurrence.terms(&expected[..given], &start.into(), count) {
            Ok(found) if order == 0 && expected.len() < start + count => {
                assert_eq!(found.len(), count)
            }
            Ok(found) => assert_eq!(found, expected[start..start + count], "{recurrence}"),
            Err(error) => assert!(
                expected.len() < start + count
                    && (order == 0
                        || (error.to_string()).contains(&format!("index {}:", expected.len()))),
                "{recurrence}: {error}"
            ),
        }
    });
}

#[test]
fn terms_over_the_rationals_match_the_definition() {
    for_each_route(40, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let (order, len) = (rng.random_range(1..4), rng.random_range(1..3));
        let mut draw = |len| Poly::new(z, (0..len).map(|_| integer(rng, 3) * 2 + 1).collect());
        let recurrence = Recurrence::new((0..=order).map(|_| draw(len)).collect()).unwrap();
        let recurrence = recurrence.with_right_side(draw(order % 3)).unwrap();
        let (start, count) = (rng.random_range(0..160 / order), rng.random_range(1..4));
        let mut terms: Vec<_> = (0..order).map(|_| fraction(rng)).collect();
        let found = recurrence.rational_terms(&terms, &start.into(), count);
        for n in 0..(start + count).saturating_sub(order) {
            let at = |p| BigRational::from(value(p, &n.into()));
            if at(recurrence.leading()).is_zero() {
                let error = found.unwrap_err().to_string();
                return assert!(error.contains(&format!("index {}:", n + order)), "{error}");
            }
            let sum: BigRational = recurrence.lower().map(|(i, p)| at(p) * &terms[n + i]).sum();
            terms.push((at(recurrence.right_side()) - sum) / at(recurrence.leading()));
        }
        let raw = |all: &[BigRational]| Vec::from_iter(all.iter().map(|c| c.clone().into_raw()));
        assert_eq!(raw(&found.unwrap()), raw(&terms[start..start + count]));
    });
}

#[test]
fn constant_coefficients_match_the_definition() {
    let moduli = moduli();
    for_each_route(100, |engine, rng| {
        let all = if rng.random() {
            &moduli[..]
        } else {
            &FOURIER_PRIMES[..7]
        };
        let ring = &Zn::with_engine(*all.choose(rng).unwrap(), engine).unwrap();
        let order = rng.random_range(0..300) >> rng.random_range(0..6);
        let c = Poly::new(
            ring,
            [residues(rng, ring.modulus(), order), vec![1]].concat(),
        );
        let initial = residues(rng, ring.modulus(), order);
        let sequence = LinearSequence::new(&c, &initial).unwrap();
        let (start, count) = (rng.random_range(0..600), rng.random_range(0..50));
        let expected = naive(&Recurrence::constant(&c).unwrap(), &initial, start + 50);
        assert_eq!(sequence.term(&start.into()), Ok(expected[start]));
        assert_eq!(
            sequence.terms(&start.into(), count).unwrap(),
            expected[start..][..count]
        );
        let far = BigInt::from(rng.random::<u64>()) << 3;
        assert_eq!(sequence.term(&far), Ok(sequence.terms(&far, 2).unwrap()[0]));
        let (p, q) = sequence.fraction();
        let again = LinearSequence::from_fraction(&p, &q).unwrap();
        assert_eq!(again.terms(&0.into(), start).unwrap(), expected[..start]);
    });
}

#[test]
fn sums_and_products_of_sequences_hold_far_out() {
    for_each_route(30, |engine, rng| {
        let ring = &Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap();
        let z = &Integers::with_engine(engine);
        let [(a, c), (b, d)] = [(); 2].map(|()| {
            let order = rng.random_range(0..4);
            let c = Poly::new(
                ring,
                [residues(rng, ring.modulus(), order), vec![1]].concat(),
            );
            let mut draw = || Vec::from_iter((0..order).map(|_| fraction(rng)));
            let over_q = RationalPoly::from_coefficients(z, [draw(), fractions(&[2])].concat());
            let over_q = RationalSequence::new(&over_q.unwrap(), &draw()).unwrap();
            (
                LinearSequence::new(&c, &residues(rng, ring.modulus(), order)).unwrap(),
                over_q,
            )
        });
        let n = &BigInt::from(90);
        let [x, y] = [&a, &b].map(|a| a.term(n).unwrap());
        assert_eq!(a.try_add(&b).unwrap().term(n), Ok(ring.add(&x, &y)));
        assert_eq!(a.try_mul(&b).unwrap().term(n), Ok(ring.mul(&x, &y)));
        let [x, y] = [&c, &d].map(|a| a.term(n).unwrap());
        assert_eq!(c.try_add(&d).unwrap().term(n), Ok(&x + &y));
        assert_eq!(c.try_mul(&d).unwrap().terms(n, 2).unwrap()[0], &x * &y);
        let (p, q) = c.fraction().unwrap();
        assert_eq!(
            RationalSequence::from_fraction(&p, &q).unwrap().term(n),
            Ok(x)
        );
    });
}

/// The least order, by the ranks of Hankel matrices.
fn least_order(terms: &[BigInt]) -> usize {
    let rank = |order: usize, columns| {
        let entries = terms.windows(order + 1).flat_map(|w| w[..columns].to_vec());
        let hankel = crate::Matrix::new(&z(), terms.len() - order, columns, entries.collect());
        hankel.unwrap().rank().unwrap()
    };
    ((0..terms.len()).find(|&d| rank(d, d) == rank(d, d + 1))).unwrap_or(terms.len())
}

#[test]
fn a_guess_over_the_rationals_is_the_shortest_or_is_refused() {
    let unlucky = BigInt::from(crate::multimod::supply::primes(0..1)[0]);
    for_each_route(150, |engine, rng| {
        let (z, len) = (&Integers::with_engine(engine), rng.random_range(0..9));
        let values = [0.into(), 0.into(), 1.into(), 1.into(), unlucky.clone()];
        let mut terms: Vec<_> = (0..len)
            .map(|_| values.choose(rng).unwrap().clone())
            .collect();
        if rng.random() {
            (2..len).for_each(|i| terms[i] = &terms[i - 1] * &unlucky - &terms[i - 2]);
            terms.reverse();
            terms.iter_mut().skip(7).for_each(|term| *term += 1);
        }
        let order = least_order(&terms);
        let terms: Vec<_> = terms.into_iter().map(BigRational::from).collect();
        match RationalSequence::guess(z, &terms) {
            Ok(found) => {
                assert!(found.order() == order && 2 * order < len);
                assert_eq!(found.terms(&0.into(), len).unwrap(), terms);
            }
            Err(error) => assert!(2 * order >= len && error.to_string().contains("too few")),
        }
    });
}

#[test]
fn factorials_and_binomials_match_their_products() {
    let moduli = [moduli(), vec![101, 1019, 4001, 1019 * 1031]].concat();
    let mut all = vec![BigInt::ONE];
    (1..3000).for_each(|n| all.push(&all[n - 1] * n));
    for_each_route(60, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let ring = &Zn::with_engine(*moduli.choose(rng).unwrap(), engine).unwrap();
        let n = rng.random_range(0..3000usize) >> (rng.random_range(0..8) / 6 * 8);
        let k = rng.random_range(0..=n) >> rng.random_range(0..10);
        let choose = &all[n] / (&all[k] * &all[n - k]);
        assert_eq!(z.factorial(&n.into()).unwrap(), all[n]);
        assert_eq!(ring.factorial(&n.into()), Ok(ring.element(&all[n])));
        assert_eq!(
            ring.binomial(&n.into(), &k.into()),
            Ok(ring.element(&choose))
        );
        assert_eq!(z.binomial(&n.into(), &k.into()).unwrap(), choose);
        let signed = if k % 2 == 0 { choose } else { -choose };
        assert_eq!(
            z.binomial(&(BigInt::from(k) - n - 1), &k.into()),
            Ok(signed)
        );
    });
    let p = &Zn::new(4001).unwrap();
    for n in [2000, 2001, 2002] {
        assert_eq!(p.factorial(&n.into()), Ok(p.element(&all[n])));
    }
    assert_eq!(
        Zn::new(1 << 63).unwrap().factorial(&(1u64 << 61).into()),
        Ok(0)
    );
    assert_eq!(z().binomial(&3.into(), &4.into()), Ok(0.into()));
    assert_eq!(z().binomial(&(-3).into(), &(-4).into()), Ok(0.into()));
}

/// ((p - 1)/2)!² = -1 for a prime p that is 1 modulo 4.
#[test]
fn a_long_factorial_obeys_wilsons_theorem() {
    let ring = &Zn::new(998_244_353).unwrap();
    let half = ring.factorial(&499_122_176.into()).unwrap();
    assert_eq!(ring.mul(&half, &half), 998_244_352);
}

#[test]
fn hypergeometric_sums_have_their_known_values() {
    let series = |parts: [&str; 3]| {
        let [weight, p, q] = parts.map(|text| Poly::parse(&z(), text).unwrap());
        HypergeometricSeries::new(weight, p, q)
    };
    let e = series(["1", "1", "n + 1"]).scaled_sum(50, &BigInt::from(10).pow(40));
    assert_eq!(
        e.unwrap().to_string(),
        "27182818284590452353602874713526624977572"
    );
    // Σ n·C(20, n) = 20·2^19.
    assert_eq!(
        series(["n", "20 - n", "n + 1"]).sum(30),
        Ok(fractions(&[20 << 19]).remove(0))
    );
    assert_eq!(
        series(["-1", "1", "-3"]).scaled_sum(2, &10.into()),
        Ok((-7).into())
    );
    let pole = series(["n", "n + 1", "20 - n"]);
    assert!(pole.sum(21).is_ok());
    assert!(pole.sum(22).unwrap_err().to_string().ends_with("index 20"));
}

#[test]
fn long_halvings_on_values_match_powers_of_x() {
    for_each_route(12, |engine, rng| {
        let ring = &Zn::with_engine(*FOURIER_PRIMES[..7].choose(rng).unwrap(), engine).unwrap();
        let order = rng.random_range(300..2500);
        let c = Poly::new(
            ring,
            [residues(rng, ring.modulus(), order), vec![1]].concat(),
        );
        let sequence = LinearSequence::new(&c, &residues(rng, ring.modulus(), order)).unwrap();
        let far = BigInt::from(rng.random_range(0..1 << 17));
        assert_eq!(sequence.term(&far), Ok(sequence.terms(&far, 2).unwrap()[0]));
    });
}

#[test]
fn recurrences_are_read_as_people_write_them() {
    let expected = "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0";
    for text in [
        expected,
        "(n+2)*a(n+1)=(4*n+2)*a(n)",
        "a(n + 1) == 2(2n + 1)/(n + 2) * a(n);",
        "(k+1) c[k] − (4k−2) c[k−1]",
        "u_{1+m}(m+2) = (4m+2)u_m # Catalan",
        "(4n+2)a(n) = (n+2)^1 a(n+1)",
    ] {
        assert_eq!(read(text).unwrap().to_string(), expected, "{text}");
    }
    for (text, printed) in [
        (
            "fib(n) = fib(n-1)/2 + n(n+1)",
            "2*a(n+1) - a(n) = 2*n^2 + 6*n + 4",
        ),
        ("a(n+2) = -3n*a(n+1)", "a(n+2) + 3*n*a(n+1) = 0"),
        ("x(x-1)/2", "a(n+2) - a(n+1) = 0"),
    ] {
        assert_eq!(read(text).unwrap().to_string(), printed);
        assert_eq!(read(printed), read(text));
    }
    for (text, reason) in [
        ("a(n+1) = a(n)^2", "linear"),
        ("a(n+2) = a(n)*a(n+1)", "linear"),
        ("a(n+1) = 1/a(n)", "linear"),
        ("a(n+1) = a(2n)", "column 10: 'a' is neither"),
        ("a(n+1) = b(n)", "column 10: expected a term of 'a'"),
        ("a(n+1) = 2^n*a(n)", "exponent"),
        ("a(n+1) = k*a(n)", "'k'"),
        ("a(n+1) = a(n)/(n-n)", "division by zero"),
        ("a(n+1) = a(n) = 2", "unexpected"),
        ("a(n+1) =", "found the end"),
        ("a(1) = a(0)", "expected terms"),
        ("a(n) = a(n) + 1", "every coefficient"),
        ("a(n+99999999999999999999) = a(n)", "degree limit"),
        ("a(n+1) = Mod(2, 7)*a(n)", "different rings"),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(error.contains(reason), "{text}: {error}");
    }
}

#[test]
fn bad_initial_values_and_huge_terms_are_refused() {
    let term = |text, initial: &[i64], n: i64| {
        let found = read(text)
            .unwrap()
            .rational_term(&fractions(initial), &n.into());
        found.map_or_else(|error| error.to_string(), |term| term.to_string())
    };
    let (fibonacci, far) = ("a(n+2) = a(n+1) + a(n)", 10i64.pow(18));
    assert!(term(fibonacci, &[0], 5).contains("a(1) is missing"));
    assert!(term(fibonacci, &[0, 1, 2], 5).contains("up to a(2)"));
    assert!(term(fibonacci, &[0, 1], -1).contains("negative"));
    assert!(term(fibonacci, &[0, 1], far).contains("bits limit"));
    assert!(term("a(n+1) = n*a(n)", &[1], far).contains("bits limit"));
    assert_eq!(term("(x-1)^2*(x-3)", &[0, 1, 2], far), far.to_string());
    let singular = "(n-1)*a(n+1) = (n-1)*a(n)";
    assert!(term(singular, &[1], far).contains("index 2:"));
    assert_eq!(term(singular, &[1, 1, 7], 50), "7");
    assert!(z().factorial(&far.into()).is_err());
    assert!(
        Zn::new(u64::MAX - 58)
            .unwrap()
            .factorial(&far.into())
            .is_err()
    );
}
