use num_traits::Zero;
use rand::RngExt;

use super::*;
use crate::Bivariate;
use crate::engine::{Engine, Random};
use crate::sequence::Recurrence;
use crate::series::{DifferentialOperator, Series};
use crate::testing::rng;

const LEN: usize = 24;
const FIBONACCI: &str = "a(n+2) = a(n+1) + a(n); [0, 1]";
const CATALAN: &str = "(n+2)*a(n+1) = (4n+2)*a(n); [1]";

fn z() -> Integers {
    Integers::new().unwrap()
}

fn scope(names: &[(&str, &str)]) -> Scope {
    let mut scope = Scope::new(Engine::shared().unwrap());
    for (name, text) in names {
        scope.define(name, scope.read(*text).unwrap()).unwrap();
    }
    scope
}

/// A product of linear factors, whose roots are often small indices.
fn with_roots(rng: &mut Random) -> Polynomial {
    let mut p = Poly::from_integers(&z(), [rng.random_range(-2..3) * 2 + 1]);
    for _ in 0..rng.random_range(0..3) {
        p = p * Poly::from_integers(&z(), [rng.random_range(-5..3), 1]);
    }
    p
}

fn numbers(rng: &mut Random, len: usize) -> Vec<BigRational> {
    let mut draw = || {
        BigRational::new(
            rng.random_range(-1..3).into(),
            rng.random_range(1..3).into(),
        )
    };
    (0..len).map(|_| draw()).collect()
}

/// A sequence, often with singular indices at which it jumps, and its terms by the definition.
fn sequence(rng: &mut Random) -> (PRecursive, Vec<BigRational>) {
    'draw: loop {
        let order = rng.random_range(0..3);
        let common = with_roots(rng);
        let equation: Vec<_> = (0..=order).map(|_| with_roots(rng) * &common).collect();
        let right = common.scale(&(rng.random_range(0..4) / 3).into());
        let mut terms = numbers(rng, order);
        for n in 0..3 * LEN {
            let at = |p| BigRational::from(crate::sequence::value(p, &n.into()));
            let rest = (0..order).fold(at(&right), |rest, i| {
                rest - at(&equation[i]) * &terms[n + i]
            });
            match (at(&equation[order]).is_zero(), rest.is_zero()) {
                (false, _) => terms.push(rest / at(&equation[order])),
                (true, true) => terms.extend(numbers(rng, 1)),
                (true, false) => continue 'draw,
            }
        }
        let recurrence = Recurrence::new(equation)
            .unwrap()
            .with_right_side(right)
            .unwrap();
        return (
            PRecursive::new(&recurrence, &terms[..order + 6]).unwrap(),
            terms,
        );
    }
}

#[track_caller]
fn check(found: Result<PRecursive>, term: impl Fn(usize) -> BigRational) {
    let found = found.unwrap();
    let again = PRecursive::parse(&z(), &found.to_string()).unwrap();
    assert_eq!(
        again.terms(LEN).unwrap(),
        Vec::from_iter((0..LEN).map(term)),
        "{found}"
    );
}

#[test]
fn sequences_are_closed_at_singular_indices_too() {
    let rng = &mut rng(1);
    for _ in 0..30 {
        let ((a, s), (b, t)) = (sequence(rng), sequence(rng));
        check(a.try_add(&b), |n| &s[n] + &t[n]);
        check(a.try_mul(&b), |n| &s[n] * &t[n]);
        check(a.partial_sums(), |n| s[..=n].iter().sum());
        let (step, start) = (rng.random_range(1..3), rng.random_range(0..4));
        check(a.subsequence(step, start), |n| s[step * n + start].clone());
        check(a.series().and_then(|f| f.sequence()), |n| s[n].clone());
        assert_eq!(a.series().unwrap().terms(LEN).unwrap(), s[..LEN]);
        assert_eq!(
            a.first_difference(&b),
            Ok(s.iter().zip(&t).position(|(x, y)| x != y))
        );
        assert_eq!(
            a.try_add(&b)
                .unwrap()
                .try_sub(&b)
                .unwrap()
                .first_difference(&a),
            Ok(None)
        );
        if let Ok(inverse) = a.inverse() {
            check(Ok(inverse), |n| s[n].recip());
        }
    }
}

/// A solution of an equation for which 0 is often singular.
fn series(rng: &mut Random) -> DFinite {
    loop {
        let mut draw = |_| Poly::from_integers(&z(), [(); 3].map(|()| rng.random_range(-2..3)));
        let mut equation: Vec<_> = (0..3).map(&mut draw).collect();
        equation.truncate(rng.random_range(2..4));
        let (field, len) = (series::field(&z()), rng.random_range(1..4));
        let found =
            DifferentialOperator::new(&field, equation.into_iter().map(Into::into).collect())
                .and_then(|operator| DFinite::new(&operator, &numbers(rng, len)));
        if let Ok(f) = found {
            return f;
        }
    }
}

#[track_caller]
fn check_series(found: Result<DFinite>, expected: Result<Series<crate::series::Rationals>>) {
    let (found, expected) = (found.unwrap(), series::listed(&expected.unwrap(), LEN - 1));
    let again = DFinite::parse(&z(), &found.to_string()).unwrap();
    assert_eq!(again.terms(LEN - 1).unwrap(), expected, "{found}");
}

#[test]
fn series_are_closed_at_singular_points_too() {
    let rng = &mut rng(2);
    let inner = [
        "x/(1 - 2x)",
        "x^2",
        "0",
        "y = x + y^2; [0]",
        "y*(y - 1)*(y^2 - x^2 - x^3) = 0; [0, -1]",
    ];
    for round in 0..25 {
        let (f, g) = (series(rng), series(rng));
        let (s, t) = (f.expand(LEN).unwrap(), g.expand(LEN).unwrap());
        check_series(f.try_add(&g), s.try_add(&t));
        check_series(f.try_mul(&g), s.try_mul(&t));
        check_series(f.derivative(), Ok(s.derivative()));
        check_series(f.integral(), s.integral());
        check_series(f.sequence().and_then(|a| a.series()), Ok(s.clone()));
        let products = s
            .coefficients()
            .into_iter()
            .zip(t.coefficients())
            .map(|(a, b)| a * b);
        check_series(f.hadamard(&g), Series::new(s.field(), products.collect()));
        let Ok(Object::Algebraic(root)) = scope(&[]).read(inner[round % inner.len()]) else {
            panic!("each inner series is algebraic");
        };
        check_series(f.compose(&root), s.compose(&root.expand(LEN).unwrap()));
    }
}

#[test]
fn an_algebraic_series_obeys_its_differential_equation() {
    let rng = &mut rng(3);
    for _ in 0..12 {
        let mut rows = vec![vec![BigInt::ZERO; 3]; rng.random_range(2..5)];
        rows.iter_mut()
            .flatten()
            .for_each(|c| *c = rng.random_range(-2..3).into());
        (rows[0][0], rows[1][0]) = (0.into(), 3.into());
        let equation = Bivariate::new(&z(), rows);
        let root = AlgebraicSeries::new(
            &equation.try_mul(&equation).unwrap(),
            &[BigRational::zero()],
        )
        .unwrap();
        let rows: Vec<_> = equation
            .coefficients()
            .iter()
            .map(|p| p.clone().into())
            .collect();
        check_series(
            root.series(),
            Series::root_of(&series::field(&z()), &rows, &BigRational::zero(), LEN),
        );
        assert_eq!(root.series().unwrap().is_root_of(&equation), Ok(true));
    }
}

#[test]
fn the_catalan_equation_is_certified() {
    let catalan = DFinite::parse(&z(), CATALAN).unwrap();
    for (equation, holds) in [
        ("x*y^2 - y + 1", true),
        ("(y - 1 - x*y^2)^2 * (y - 1 - x - 2x^2) * x", true),
        ("x*y^2 - y + 1 + x^50", false),
        ("y^2 = 2", false),
    ] {
        let curve = scope(&[]).curve(equation).unwrap();
        assert_eq!(catalan.is_root_of(&curve), Ok(holds), "{equation}");
    }
}

#[test]
fn identities_are_proven() {
    let scope = scope(&[
        ("f", FIBONACCI),
        ("c", CATALAN),
        ("g", "y = x + y^2; [0]"),
        ("j", "x*y'' + y' + x*y = 0; [1]"),
        ("e", "y' = y + 1; [0]"),
    ]);
    assert_eq!(scope.prove("f(n+1)*f(n-1) - f(n)^2 = (-1)^n", 1), Ok(()));
    for identity in [
        "sin(x)^2 + cos(x)^2 = 1",
        "sin(3x) = 3sin(x) - 4sin(x)^3",
        "exp(x)/exp(-x) = cosh(2x) + sinh(2x)",
        "atan(x) + atan(x^2) = atan((x + x^2)/(1 - x^3))",
        "log((1+x)/(1-x)) = integral(2/(1 - x^2))",
        "diff(asin(x)) = (1 - x^2)^(-1/2)",
        "(8 + x)^(2/3) = 4(1 + x/8)^(2/3)",
        "g/x = (1 - sqrt(1 - 4x))/(2x)",
        "diff(exp(g)) = g'*exp(g)",
        "diff(x*j') + x*j(x)",
        "e + 1 = exp(x)",
        "f(2n) = f(n)*(2f(n+1) - f(n))",
        "sum(f^2) = f(n)*f(n+1)",
        "c(n) = factorial(2n)/factorial(n)/factorial(n+1)",
        "sum(n*factorial(n)) = factorial(n+1) - 1",
        "sum(1/((n+1)(n+2))) = 1 - 1/(n+2)",
        "sum(n - 10^30) = (n+1)(n/2 - 10^30)",
        "sum(2^(-n)) = 2 - (1/2)^n + f(0)",
    ] {
        assert_eq!(scope.prove(identity, 0), Ok(()), "{identity}");
    }
}

#[test]
fn a_false_identity_is_refused_however_late_it_fails() {
    let late = format!(
        "(n - 60)*a(n+1) = (n - 60)*a(n); {:?}",
        [vec![1; 61], vec![2]].concat()
    );
    let scope = scope(&[("f", FIBONACCI), ("late", &late)]);
    for (identity, fault) in [
        (
            "sin(x)^2 - cos(x)^2 = 1",
            "at x^0, its sides have the coefficients -1 and 1",
        ),
        ("sin(x)^2 + cos(x)^2 = cosh(x^40)", "at x^80,"),
        ("exp(x) = exp(x) + x^100", "at x^100,"),
        ("f(2n) = f(n)*(2n - 1)", "at n = 3, its sides are 8 and 10"),
        ("late(n) = 1", "at n = 61,"),
        ("late(n+1) = late(n)", "at n = 60,"),
    ] {
        let error = scope.prove(identity, 0).unwrap_err();
        assert!(
            error.is_mathematical() && error.to_string().contains(fault),
            "{identity}: {error}"
        );
    }
}

#[test]
fn bad_texts_name_their_cause() {
    for (text, cause) in [
        ("(n-3)*a(n+1) = a(n); [0]", "index 4"),
        (
            "(n - 10^30)*a(n+1) = a(n); [1]",
            "index 1000000000000000000000000000001",
        ),
        ("x*y' = 5y; [0]", "degree 5"),
        ("y'' + y = 0; [0, 1, 1]", "no power series"),
        ("y' = y^2; [1]", "linear"),
        ("y^2 = x^2 + x^3; [0]", "may be -1 or 1"),
        ("y^2 = x", "degree 1"),
        ("y = 1 + x(1 + y); [1, 3]", "degree 1"),
        ("x^2 = 1", "unknown"),
        ("1/sin(x)", "pole"),
        ("1/cos(x)", "order 1"),
        ("exp(x)/x", "pole"),
        ("exp(1 + x)", "must be 0"),
        ("log(2 + x)", "must be 1"),
        ("sqrt(2 + x)", "rational root"),
        ("exp(sin(x))", "algebraic"),
        ("exp(n)", "mixed"),
        ("1/(n - 2)", "index 2"),
        ("1/(1/n)", "index 0"),
        ("factorial(n - 1)", "negative"),
        ("factorial(n/2)", "integers"),
        ("2^(n^2)", "linear in n"),
        ("tan(x)", "unknown function"),
        ("t", "neither"),
        ("Mod(1, 7)*x", "modulus"),
        ("9^9^9^9", "exponent-bits"),
        ("sin(x)^1000000", "entries limit"),
        ("x*y' = 10^30*y; [0]", "degree limit"),
    ] {
        let error = scope(&[]).read(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}
