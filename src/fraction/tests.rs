//! Field operations against cross products, partial fractions that add up, and integrals that
//! differentiate back.

use num_bigint::BigInt;
use num_rational::BigRational;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use crate::engine::Random;
use crate::poly::GcdRing;
use crate::testing::{PRIMES, for_each_route, integer, residues};
use crate::text::Reader;
use crate::{Bivariate, Error, Integers, Poly, RationalPoly, Zn};

type Function = RationalFunction<Integers>;

fn read(text: &str) -> crate::Result<Function> {
    Reader::new()?.fraction(text)?.fraction_over_rationals()
}

/// A random polynomial over a product of powers of others.
fn function<R: GcdRing>(
    rng: &mut Random,
    draw: &dyn Fn(&mut Random, usize) -> Poly<R>,
) -> RationalFunction<R> {
    let len = rng.random_range(0..12);
    let mut f = RationalFunction::from(draw(rng, len));
    for _ in 0..rng.random_range(0..4) {
        let (len, exponent) = (
            rng.random_range(1..6),
            [1i64, 1, 1, 2, 3, 6].choose(rng).unwrap(),
        );
        if let Ok(power) = RationalFunction::from(draw(rng, len)).pow(-exponent) {
            f = f.try_mul(&power).unwrap();
        }
    }
    f
}

fn over_rationals(rng: &mut Random, z: &Integers) -> Function {
    let bits = *[2, 4, 4, 40].choose(rng).unwrap();
    function(rng, &|rng, len| {
        Poly::new(z, (0..len).map(|_| integer(rng, bits)).collect())
    })
}

fn over_residues(rng: &mut Random, ring: &Zn) -> RationalFunction<Zn> {
    function(rng, &|rng, len| {
        Poly::new(ring, residues(rng, ring.modulus(), len))
    })
}

fn check_operations<R: GcdRing>(f: &RationalFunction<R>, g: &RationalFunction<R>) {
    let [(a, b), (c, d)] = [f, g].map(|f| f.clone().into_parts());
    let mul = |f: &Poly<R>, g: &Poly<R>| f.try_mul(g).unwrap();
    let (ad, bc, new) = (mul(&a, &d), mul(&b, &c), RationalFunction::new);
    assert_eq!(f.try_add(g), new(ad.try_add(&bc).unwrap(), mul(&b, &d)));
    assert_eq!(f.try_sub(g), new(ad.try_sub(&bc).unwrap(), mul(&b, &d)));
    assert_eq!(f.try_mul(g), new(mul(&a, &c), mul(&b, &d)));
    assert_eq!(f.try_div(g), new(ad, bc));
    assert_eq!(f.pow(-2), new(b.square(), a.square()));
    let slope = mul(&a.derivative(), &b).try_sub(&mul(&a, &b.derivative()));
    assert_eq!(f.derivative(), new(slope.unwrap(), b.square()));
    assert_eq!(f.try_add(g).unwrap().try_sub(g).as_ref(), Ok(f));
    assert_eq!(f.try_sub(f), Ok(Poly::zero(f.ring()).into()));
}

#[test]
fn operations_agree_with_cross_products() {
    for_each_route(40, |engine, rng| {
        let z = &Integers::with_engine(engine);
        check_operations(&over_rationals(rng, z), &over_rationals(rng, z));
        let ring = &Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap();
        check_operations(&over_residues(rng, ring), &over_residues(rng, ring));
    });
}

fn add_up<R: GcdRing, P: Clone + Into<RationalFunction<R>>>(
    found: &PartialFractions<P>,
) -> RationalFunction<R> {
    let start: RationalFunction<R> = found.polynomial().clone().into();
    found.terms().iter().fold(start, |sum, term| {
        let [a, v]: [RationalFunction<R>; 2] =
            [term.numerator(), term.factor()].map(|f| f.clone().into());
        assert!(!a.is_zero() && a.numerator().degree() < v.numerator().degree());
        let power = v.pow(term.exponent() as i64).unwrap();
        sum.try_add(&a.try_div(&power).unwrap()).unwrap()
    })
}

#[test]
fn partial_fractions_add_up_and_read_back() {
    for_each_route(40, |engine, rng| {
        let f = over_rationals(rng, &Integers::with_engine(engine));
        let found = f.apart().unwrap();
        assert_eq!(add_up(&found), f);
        assert!((found.terms().iter()).all(|term| term.factor().is_irreducible() == Ok(true)));
        for text in [found.to_string(), f.to_string()] {
            assert_eq!(read(&text).as_ref(), Ok(&f), "{text}");
        }

        let ring = &Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap();
        let f = over_residues(rng, ring);
        let found = f.apart().unwrap();
        assert_eq!(add_up(&found), f);
        assert!((found.terms().iter()).all(|term| term.factor().is_irreducible() == Ok(true)));
        let text = Reader::new().unwrap().fraction(found.to_string()).unwrap();
        assert_eq!(text.fraction_over(ring), Ok(f));
    });
}

/// Σ t · s′/s over the roots t of q. With N(c) = Res_t(q, s + c·t·s′), that is N′(0) / N(0), and
/// N has the degree of q.
fn root_sum_slope(q: &Poly<Integers>, s: &Bivariate<Integers>) -> Function {
    let (z, n) = (q.ring(), q.degree().unwrap());
    let slopes = s.coefficients().iter().map(Poly::derivative);
    let shift = Bivariate::from_rows(z, [Poly::zero(z)].into_iter().chain(slopes));
    let roots = Bivariate::from_rows(z, [q.clone()]).transpose().unwrap();
    let norm = |c: usize| {
        let g = s.try_add(&shift.scale(&c.into())).unwrap();
        let scale = q.coefficients()[n].pow(g.degree_y().unwrap() as u32);
        RationalPoly::new(roots.resultant(&g).unwrap(), scale).unwrap()
    };
    // Newton's forward differences give the derivative at 0.
    let mut values = Vec::from_iter((0..=n).map(norm));
    let (first, mut slope) = (values[0].clone(), RationalPoly::from(Poly::zero(z)));
    for k in 1..=n as i64 {
        values = values.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
        let weight = BigRational::new((if k % 2 == 1 { 1 } else { -1 }).into(), k.into());
        slope = &slope + &euclidean::scaled(&values[0], &weight).unwrap();
    }
    Function::from_rationals(&slope, &first).unwrap()
}

/// The derivative of a term, without the irrational part that its conjugate cancels.
fn slope(term: &Transcendental) -> Function {
    let over = |c: &BigRational, above: RationalPoly, below: RationalPoly| {
        Function::from_rationals(&euclidean::scaled(&above, c).unwrap(), &below).unwrap()
    };
    match term.clone() {
        Transcendental::Log {
            coefficient: c,
            argument: p,
        } => over(&c, p.derivative().into(), p.into()),
        Transcendental::SurdLog {
            coefficient: c,
            radicand: d,
            argument: [p, q],
        } => {
            let above = &p * &q.derivative() - &q * &p.derivative();
            over(
                &(c * &d),
                above.into(),
                (p.square() - q.square().scale(&d)).into(),
            )
        }
        Transcendental::Arctan {
            coefficient: c,
            radicand: d,
            argument: p,
        } => {
            assert!(d >= BigInt::ONE);
            let constant = Poly::new(p.numerator().ring(), vec![d.clone()]).into();
            over(&(c * d), p.derivative(), &(&p * &p) + &constant)
        }
        Transcendental::RootSum {
            polynomial,
            argument,
        } => {
            assert!(polynomial.degree() > Some(2) && argument.degree_y() < polynomial.degree());
            root_sum_slope(&polynomial, &argument)
        }
    }
}

fn check_integral(f: &Function) -> Integral {
    let integral = f.integrate().unwrap();
    let rational = integral
        .rational()
        .try_add(&integral.polynomial().clone().into());
    let (g, h) = f.hermite_reduce().unwrap();
    assert_eq!(rational.as_ref(), Ok(&g));
    assert_eq!(g.derivative().unwrap().try_add(&h).as_ref(), Ok(f));
    let zero = Function::from(Poly::zero(f.ring()));
    let slopes = integral.terms().iter().map(slope);
    assert_eq!(
        slopes.fold(zero, |sum, f| sum.try_add(&f).unwrap()),
        h,
        "{f}"
    );
    assert_eq!(
        f.hermite_reduce_by(ReductionAlgorithm::HorowitzOstrogradsky),
        Ok((g, h))
    );
    integral
}

#[test]
fn random_integrals_differentiate_back() {
    for_each_route(40, |engine, rng| {
        check_integral(&over_rationals(rng, &Integers::with_engine(engine)));
    });
}

#[test]
fn residues_that_many_poles_share() {
    // The residues of g(u) · u′ are those of g.
    for_each_route(24, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let mut draw = |lens| {
            let len = rng.random_range::<usize, std::ops::Range<_>>(lens);
            let low = (1..len).map(|_| integer(rng, 4));
            Poly::new(z, low.chain([2.into()]).collect())
        };
        let (v, a, b) = (draw(3..5), draw(3..5), draw(1..3));
        let u = Function::new(a, b).unwrap();
        let step = |sum: Function, c: &BigInt| {
            let constant = Poly::new(z, vec![c.clone()]).into();
            sum.try_mul(&u).unwrap().try_add(&constant).unwrap()
        };
        let below = v
            .coefficients()
            .iter()
            .rev()
            .fold(Poly::zero(z).into(), step);
        let integral = check_integral(&u.derivative().unwrap().try_div(&below).unwrap());
        let is_sum = |term| matches!(term, &Transcendental::RootSum { .. });
        assert!(v.degree() == Some(3) || !integral.terms().iter().any(is_sum));
    });
}

#[test]
fn integrals_as_they_are_printed() {
    for (integrand, expected) in [
        ("0", "0"),
        ("3/2", "3/2*x"),
        ("x/(x^2+1)^3", "-1/(4*(x^2 + 1)^2)"),
        ("1/x + 1/x^3", "-1/(2*x^2) + log(x)"),
        ("1/(x^2-1)", "1/2*log(x - 1) - 1/2*log(x + 1)"),
        ("1/(x^2+4)", "1/2*atan(x/2)"),
        (
            "4/(x^2-2)",
            "sqrt(2)*log(x - sqrt(2)) - sqrt(2)*log(x + sqrt(2))",
        ),
        (
            "(2^89-1)*1009/(x^2+1009)",
            "618970019642690137449562111*sqrt(1009)*atan(x/sqrt(1009))",
        ),
        (
            "1/(x^2+3^100)",
            "1/717897987691852588770249*atan(x/717897987691852588770249)",
        ),
        (
            "1/(x^4+1)",
            "vecsum([t*log(x + 4*t) | t <- polroots(256*t^4 + 1)])",
        ),
        (
            "(x^4-3x^2+6)/(x^6-5x^4+5x^2+4)",
            "atan(x) + atan(x^3) + atan((x^5 - 3*x^3 + x)/2)",
        ),
    ] {
        assert_eq!(
            check_integral(&read(integrand).unwrap()).to_string(),
            expected
        );
    }
}

#[test]
fn bad_input_is_named() {
    for text in [
        "sin(x)/x",
        "sqrt(x)",
        "1/x^(1/2)",
        "2^x",
        "e^x",
        "1/(x + y)",
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.contains("not a rational function"), "{message}");
    }
    assert!(matches!(read("1/(x - x)"), Err(Error::Parse { .. })));
    let [f, zero] = ["1/x", "0"].map(|text| read(text).unwrap());
    assert_eq!(f.try_div(&zero), Err(Error::DivisionByZero));
    assert!(matches!(f.pow(i64::MIN), Err(Error::LimitExceeded { .. })));
    let x = |n| Poly::new(&Zn::new(n).unwrap(), vec![0, 1]);
    assert!(matches!(
        RationalFunction::new(x(6), x(6)),
        Err(Error::NotPrime { .. })
    ));
    assert!(matches!(
        RationalFunction::from(x(6)).apart(),
        Err(Error::NotPrime { .. })
    ));
    assert!(matches!(
        RationalFunction::new(x(5), x(7)),
        Err(Error::RingMismatch { .. })
    ));
}
