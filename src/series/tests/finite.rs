use rand::seq::IndexedRandom;

use super::*;
use crate::series::composition::last_of_powers;
use crate::testing::{PRIMES, for_each_route};
use crate::{BigZn, Error, Poly, Ring};

fn field(rng: &mut Random, engine: &Engine, primes: &[u64]) -> Zn {
    Zn::with_engine(*primes.choose(rng).unwrap(), engine).unwrap()
}

#[test]
fn blocks_meet_the_defining_equations() {
    for_each_route(300, |engine, rng| {
        let (field, len) = (field(rng, engine, &PRIMES[4..]), length(rng, 11));
        let f = modular(rng, &field, &[1], len);
        check_exponential(&modular(rng, &field, &[0], len));
        check_division(
            &modular(rng, &field, &[], len),
            &modular(rng, &field, &[3], len),
        );
        check_power(&f, 1, 2);
    });
}

#[test]
fn powers_are_right_in_any_characteristic() {
    for_each_route(200, |engine, rng| {
        let (field, len) = (field(rng, engine, &PRIMES[..6]), length(rng, 8));
        let (f, p) = (modular(rng, &field, &[1], len), field.modulus() as i64);
        let (top, bottom) = (rng.random_range(-20..20), rng.random_range(1..8));
        match bottom % p {
            0 => assert!(f.pow(&ratio(1, bottom)).unwrap_err().is_mathematical()),
            _ => check_power(&f, top, bottom),
        }
        let huge = BigInt::from(p).pow(40) + 3;
        assert_eq!(f.pow(&BigRational::from(huge)), f.pow(&ratio(3, 1)));

        let g = modular(rng, &field, &[0, 0, 1 + 6 % (p as u64 - 1)], len + 2);
        for index in [2, 3, 4].into_iter().filter(|index| index % p != 0) {
            let power = g.pow(&ratio(index, 1)).unwrap();
            let root = power.pow(&ratio(1, index)).unwrap();
            assert_eq!(
                (root.precision, root.pow(&ratio(index, 1))),
                (g.precision, Ok(power))
            );
        }
    });
}

#[test]
fn composition_and_reversion_agree_with_horner() {
    for_each_route(300, |engine, rng| {
        let (field, len) = (field(rng, engine, &PRIMES), length(rng, 8));
        let (f, g) = (
            modular(rng, &field, &[], len),
            modular(rng, &field, &[0], len),
        );
        assert_eq!(
            f.compose(&g).unwrap().truncate(len),
            horner(&f, &g),
            "{len} in {field}"
        );

        let mut power = constant(&g, 1);
        for c in last_of_powers(&field, g.terms.coefficients(), len) {
            assert_eq!(Some(c), power.coefficient(len - 1));
            power = mul(&power, &g);
        }

        let linear = rng.random_range(1..field.modulus());
        let g = modular(rng, &field, &[0, linear], len + 1);
        assert_eq!(
            g.compose(&g.revert().unwrap()),
            Series::variable(&field, len + 1)
        );
    });
}

/// Whatever follows the known terms of the operands, the known terms of a result stay.
#[test]
fn precisions_are_justified() {
    type Operation = fn(&Series<Zn>, &Series<Zn>) -> crate::Result<Series<Zn>>;
    let operations: [Operation; 7] = [
        Series::try_sub,
        Series::try_mul,
        Series::try_div,
        Series::compose,
        |f, _| f.pow(&ratio(3, 2)),
        |f, _| f.pow(&ratio(3, 1)),
        |f, _| f.revert(),
    ];
    for_each_route(400, |engine, rng| {
        let field = Zn::with_engine(101, engine).unwrap();
        let [f, g] = [(); 2].map(|()| {
            let zeros = rng.random_range(0..4);
            modular(rng, &field, &[0; 3][..zeros], 40)
        });
        let [a, b] = [&f, &g].map(|f| f.truncate(rng.random_range(0..9)));
        for operation in operations {
            if let Ok(short) = operation(&a, &b) {
                assert_eq!(
                    operation(&f, &g).unwrap().truncate(short.precision),
                    short,
                    "{a}; {b}"
                );
            }
        }
    });
}

#[test]
fn power_sums_are_those_of_the_roots() {
    for_each_route(60, |engine, rng| {
        let (field, len) = (field(rng, engine, &PRIMES[4..]), length(rng, 8) - 1);
        let roots = residues(rng, field.modulus(), len);
        let (f, mut powers) = (Poly::from_roots(&field, &roots), roots.clone());
        let sums = f.scale(&5).power_sums(len + 9).unwrap();
        for sum in &sums {
            assert_eq!(*sum, powers.iter().fold(0, |sum, c| field.add(&sum, c)));
            field.mul_assign(&mut powers, &roots);
        }
        assert_eq!(Poly::from_power_sums(&field, &sums[..len]), Ok(f));
    });
}

#[test]
fn a_long_modulus_serves_too() {
    let field = BigZn::new(&((BigInt::ONE << 127) - 1)).unwrap();
    let f = Series::parse(&field, "x/(1 - 3x)^5 + x^3", 150).unwrap();
    check_exponential(&f);
    check_power(&f.exp().unwrap(), 1, 2);
    assert_eq!(
        f.revert().unwrap().compose(&f),
        Series::variable(&field, 150)
    );
}

#[test]
fn failures_name_the_term() {
    let field = Zn::new(5).unwrap();
    let series = |text| Series::parse(&field, text, 9).unwrap();
    for (found, cause) in [
        (series("x").exp(), "degree 5 needs a division by 5"),
        (series("1 + x").log(), "degree 5"),
        (series("1").integral(), "degree 5"),
        (
            series("2 + x").exp(),
            "constant term of 0, and this one is 2",
        ),
        (series("2 + x").log(), "constant term of 1"),
        (series("x").inverse(), "this one is 0"),
        (series("2 + x").sqrt(), "2, has no root of index 2"),
        (series("x").sqrt(), "begins at degree 1"),
        (series("x^2").revert(), "term of degree 1"),
        (series("x").try_div(&series("x^2")), "not a power series"),
        (series("x").compose(&series("1")), "inner series"),
    ] {
        let error = found.unwrap_err();
        assert!(
            error.is_mathematical() && error.to_string().contains(cause),
            "{error}"
        );
    }
    let other = Series::variable(&Zn::new(6).unwrap(), 3).unwrap();
    assert!(matches!(
        other.try_add(&series("x")),
        Err(Error::RingMismatch { .. })
    ));
    assert_eq!(
        constant(&other, 2).inverse(),
        Err(Error::not_invertible(2u8))
    );
    assert!(matches!(
        series("x").pow(&ratio(1 << 40, 1)),
        Err(Error::LimitExceeded { .. })
    ));
}
