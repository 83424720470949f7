use rand::seq::IndexedRandom;

use super::*;
use crate::series::{DifferentialOperator, FrobeniusSeries, SeriesMatrix};
use crate::testing::{PRIMES, for_each_route};
use crate::text::{Definition, Reader};
use crate::{Error, Ring};

fn solve<K: Scalars>(
    field: &K,
    text: &str,
    initial: &[i64],
    len: usize,
) -> crate::Result<Vec<Series<K>>> {
    let initial: Vec<_> = initial
        .iter()
        .flat_map(|&c| field.scalars(&field.integer(c), 1))
        .collect();
    let text = Reader::with_engine(field.base_ring().engine()).equations(text, &[])?;
    text.solve(field, &[], &initial, len)
}

const KNOWN: [(&str, &[i64], &[&str]); 16] = [
    ("y'' + y = 0", &[0, 1], &["sin(x)"]),
    ("y''' = y' + 2 - 2x", &[1, -1, 3], &["exp(x) + x^2 - 2x"]),
    ("y' = y/(1 - x)", &[2], &["2/(1 - x)"]),
    (
        "(4x^2 - x)*y'' + (10x - 2)*y' + 2y",
        &[1],
        &["(1 - sqrt(1 - 4x))/(2x)"],
    ),
    ("x*y' = 2y", &[0, 0, 6], &["3x^2"]),
    ("u' = v; v' = -u", &[0, 1], &["sin(x)", "cos(x)"]),
    (
        "u'' + v' = 2u, v' - u' = 0, w = u + v",
        &[1, 1, 0, 1],
        &["exp(x)", "exp(x) - 1", "2exp(x) - 1"],
    ),
    ("y' = cos(x)*y + cos(x)", &[0], &["exp(sin(x)) - 1"]),
    ("y'(t) = 1 + y(t)^2", &[0], &["tan(x)"]),
    ("y'' = 2y^3", &[1, 1], &["1/(1 - x)"]),
    ("y'^2 + y^2 = 1", &[0, -1], &["-sin(x)"]),
    ("y'*exp(y) = 1", &[0], &["log(1 + x)"]),
    ("y = x*exp(y)", &[0], &["revert(x/exp(x))"]),
    ("y^2 = x^2*(1 + x)", &[0, -1], &["-x*sqrt(1 + x)"]),
    (
        "a*b = 1; atan(a - 1) = x",
        &[1, 1],
        &["1 + tan(x)", "1/(1 + tan(x))"],
    ),
    (
        "u'' = u'/v; sqrt(v)^2 = 1 + x + log(u')*0",
        &[0, 1, 1],
        &["x + x^2/2", "1 + x"],
    ),
];

fn check_known<K: Scalars>(field: &K, len: usize) {
    for (text, initial, expected) in KNOWN {
        let expected = expected
            .iter()
            .map(|text| Series::parse(field, text, len))
            .collect();
        assert_eq!(
            solve(field, text, initial, len),
            expected,
            "{text} to {len}"
        );
    }
}

#[test]
fn known_solutions_are_found() {
    for_each_route(12, |engine, rng| {
        check_known(
            &Zn::with_engine(*PRIMES[4..].choose(rng).unwrap(), engine).unwrap(),
            length(rng, 8),
        );
        check_known(&Rationals::with_engine(engine), rng.random_range(0..20));
    });
    let field = Zn::new(17).unwrap();
    assert_eq!(
        solve(&field, "y'' = 2y^3", &[1, 1], 17).unwrap()[0].coefficients(),
        [1; 17]
    );
}

#[test]
fn linear_equations_agree_by_recurrence_and_iteration() {
    for_each_route(60, |engine, rng| {
        let field = Zn::with_engine(*PRIMES[4..].choose(rng).unwrap(), engine).unwrap();
        let (len, order) = (length(rng, 8), rng.random_range(1..4));
        let all: Vec<_> = (0..=order)
            .map(|d| modular(rng, &field, &[1][..usize::from(d == order)], 5))
            .collect();
        let operator =
            DifferentialOperator::new(&field, all.iter().map(|f| f.terms.clone()).collect())
                .unwrap();
        let initial = residues(rng, field.modulus(), order);
        let y = operator.solve(&initial, len).unwrap();
        assert_eq!(operator.apply(&y).unwrap().valuation(), None);

        let reader = Reader::with_engine(engine);
        let text = reader.equations(operator.to_string(), &[]).unwrap();
        assert_eq!(text.operator(&field), Ok(operator));
        let names = &["a", "b", "c", "d"][..=order];
        let terms: Vec<_> = (names.iter().enumerate())
            .map(|(d, name)| format!("{name}*y{}", "'".repeat(d)))
            .collect();
        let all: Vec<_> = all
            .iter()
            .map(|f| f.with(f.terms.clone(), len + 5))
            .collect();
        let definitions: Vec<_> = all.iter().map(Definition::Series).collect();
        let text = reader.equations(terms.join(" + "), names).unwrap();
        assert_eq!(text.solve(&field, &definitions, &initial, len), Ok(vec![y]));
    });
}

#[test]
fn matrices_invert_and_solve_their_systems() {
    for_each_route(60, |engine, rng| {
        let field = Zn::with_engine(*PRIMES[4..].choose(rng).unwrap(), engine).unwrap();
        let (len, size, columns) = (
            length(rng, 8),
            rng.random_range(1..4),
            rng.random_range(1..3),
        );
        let mut draw = |columns| {
            let entries = (0..size * columns).map(|_| modular(rng, &field, &[], len));
            SeriesMatrix::new(size, columns, entries.collect()).unwrap()
        };
        let (a, b) = (draw(size), draw(columns));
        match a.inverse() {
            Ok(inverse) => assert_eq!(a.try_mul(&inverse.try_mul(&b).unwrap()), Ok(b.clone())),
            Err(error) => assert!(matches!(error, Error::Singular { .. })),
        }
        let initial = residues(rng, field.modulus(), size * columns);
        let [a, y, b] =
            [&a, &a.solve_differential(Some(&b), &initial).unwrap(), &b].map(SeriesMatrix::entries);
        for (k, entry) in y.iter().enumerate() {
            let terms =
                (0..size).map(|i| mul(&a[k / columns * size + i], &y[i * columns + k % columns]));
            assert_eq!(
                entry.derivative(),
                terms.fold(b[k].clone(), |sum, term| sum.try_add(&term).unwrap())
            );
            assert_eq!(entry.coefficient(0), Some(initial[k]));
        }
    });
}

#[test]
fn roots_are_found_in_small_characteristic() {
    for_each_route(60, |engine, rng| {
        let field = Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap();
        let (len, shared) = (length(rng, 7) + 4, rng.random_range(0..3));
        let [a, b] = [0, 1].map(|c| modular(rng, &field, &[1, 1, c][2 - shared..], len));
        let (product, sum) = (
            a.terms.try_mul(&b.terms).unwrap(),
            a.terms.try_add(&b.terms).unwrap(),
        );
        let p = [product, -sum, field.integer(1)];
        assert_eq!(a.truncate(shared + 1).extend_root(&p, len).as_ref(), Ok(&a));
        assert!(
            a.truncate(shared)
                .extend_root(&p, len)
                .unwrap_err()
                .is_mathematical()
        );
    });
}

#[test]
fn failures_name_the_value_or_the_index() {
    let q = Rationals::new().unwrap();
    for (text, initial, cause) in [
        ("y'' + y", &[1][..], "y'(0) is needed"),
        ("y'' + y^2", &[1], "y'(0) is needed"),
        ("y'^2 = 1 + y", &[0], "not linear in it"),
        ("y' = y", &[1, 2], "fails at the term of degree 0"),
        ("y' = y^2", &[1, 1, 5], "y''(0) contradicts"),
        ("x*y' = 5y", &[0], "does not determine the term of degree 5"),
        ("x*y' = 5y + x^5", &[0], "fails at the term of degree 5"),
        ("x*y = 1", &[], "fails at the term of degree 0"),
        ("x*y' = y^2", &[0], "singular"),
        ("y^2 = 2 + x", &[1], "no root has these initial values"),
        ("y^2 = x", &[0], "not simple"),
        ("y' = 1/y", &[0], "constant term that is not 0"),
    ] {
        let error = solve(&q, text, initial, 9).unwrap_err();
        assert!(
            error.is_mathematical() && error.to_string().contains(cause),
            "{text}: {error}"
        );
    }
    for text in ["y' = y", "y' = y^2"] {
        let error = solve(&Zn::new(7).unwrap(), text, &[1], 9).unwrap_err();
        assert!(error.to_string().contains("degree 7"), "{error}");
    }
}

/// Applies the operator to x^e · Σ f_l · log^l x, one derivative at a time.
fn check_solution(operator: &DifferentialOperator<Rationals>, y: &FrobeniusSeries) {
    let (q, order, len) = (&operator.field, operator.order(), y.series()[0].precision);
    let mut parts: Vec<_> = y.series().iter().map(|f| f.terms.clone()).collect();
    let mut sums = vec![q.nothing(); parts.len()];
    for (d, p) in operator.coefficients().iter().enumerate() {
        let exponent = q.fraction(&(y.exponent() - BigInt::from(d))).unwrap();
        for l in 0..parts.len() {
            sums[l] = &sums[l] + &q.shifted(p * &parts[l], order - d);
            let from_log = parts
                .get(l + 1)
                .map_or(q.nothing(), |f| f * &q.integer(l + 1));
            parts[l] =
                &(&(&parts[l] * &exponent) + &q.shifted(parts[l].derivative(), 1)) + &from_log;
        }
    }
    let known = len + Rationals::lowest(&operator.coefficients()[order]).unwrap();
    assert!(
        sums.iter().all(|sum| q.part(sum, 0..known).is_zero()),
        "{operator}: {y}"
    );
}

#[test]
fn frobenius_series_solve_their_equations() {
    let (q, reader) = (Rationals::new().unwrap(), Reader::new().unwrap());
    let operator = |text: &str| reader.equations(text, &[]).unwrap().operator(&q).unwrap();
    for (text, exponents, logarithms) in [
        ("x^2*y'' + x*y' + (x^2 - 4)*y", "-2 2", 1),
        ("x^2*y'' + x*y' + (x^2 - 1/4)*y", "-1/2 1/2", 0),
        ("x*(1 - x)*y'' + (1/3 - 2x)*y' - y/7", "0 2/3", 0),
        (
            "(x^4 - 34x^3 + x^2)*y''' + (6x^3 - 153x^2 + 3x)*y'' + (7x^2 - 112x + 1)*y' + (x - 5)*y",
            "0 0 0",
            2,
        ),
        ("x^3*y'''' + 3x^2*y''' + (1 + x)*y", "0 0 1 2", 3),
        ("y'' + y/(1 + x)", "0 1", 0),
        ("x^2*y'' + (x - 1)*y", "", 0),
    ] {
        let (operator, mut found) = (operator(text), Vec::new());
        let basis = operator.frobenius(12).unwrap();
        for y in &basis {
            check_solution(&operator, y);
            let power = found
                .iter()
                .filter(|e| **e == y.exponent().to_string())
                .count();
            assert_eq!(y.series()[power].coefficient(0), Some(ratio(1, 1)));
            found.push(y.exponent().to_string());
        }
        let highest = basis.iter().map(|y| y.series().len() - 1).max();
        assert_eq!(
            (found.join(" "), highest.unwrap_or(0)),
            (exponents.into(), logarithms),
            "{text}"
        );
    }
    let legendre = operator("(1 - x^2)*y'' - 2x*y' + 6y")
        .translate(&ratio(1, 1))
        .unwrap();
    assert_eq!(
        legendre.frobenius(4).unwrap()[0].to_string(),
        "1 + 3*x + 3/2*x^2 + O(x^4)"
    );
    assert!(
        operator("x^2*y' = y")
            .frobenius(3)
            .unwrap_err()
            .to_string()
            .contains("irregular")
    );
}
