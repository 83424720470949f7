use super::*;
use crate::Error;
use crate::testing::rng;
use crate::text::{Definition, Reader};

#[test]
fn expressions_reach_the_precision_asked_for() {
    let q = Rationals::new().unwrap();
    for (text, expected) in [
        ("1/x - 1/(exp(x) - 1)", "1/2 - 1/12*x + O(x^3)"),
        ("(sin(x) - x)/x^3", "-1/6 + 1/120*x^2 + O(x^3)"),
        ("x^40/((1 + x^40) - 1)", "1 + O(x^3)"),
        (
            "(1 + x)^(10^9)",
            "1 + 1000000000*x + 499999999500000000*x^2 + O(x^3)",
        ),
        ("x^(10^15) + 2x(1 + x)", "2*x + 2*x^2 + O(x^3)"),
        ("(4x^2 + 4x^3)^(1/2)", "2*x + x^2 + O(x^3)"),
        ("1/(1 + x + O(x^2))", "1 - x + O(x^2)"),
        ("integral(deriv(1/x)*x^2)", "-x + O(x^3)"),
        ("3  1 2 3", "1 + 2*x + 3*x^2 + O(x^3)"),
        ("0", "O(x^3)"),
        ("O(1)", "O(x^0)"),
    ] {
        assert_eq!(
            Series::parse(&q, text, 3).unwrap().to_string(),
            expected,
            "{text}"
        );
    }
    for (text, cause) in [
        ("1/x", "term of degree -1"),
        ("1/(x - x)", "it is zero"),
        ("log(x)", "constant term of 1"),
        ("exp(1/x)", "not a power series"),
        ("x + t", "second variable"),
        ("sinh(x)", "unknown function"),
        ("exp x", "needs an argument"),
        ("x^x", "exponent"),
        ("(x^(10^18))^(10^18)", "limit"),
    ] {
        let error = Series::parse(&q, text, 3).unwrap_err();
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
    assert!(matches!(
        Series::parse(&q, "x", usize::MAX),
        Err(Error::LimitExceeded { .. })
    ));
}

#[test]
fn what_is_printed_reads_back() {
    let (rng, field, engine) = (
        &mut rng(1),
        Zn::new(101).unwrap(),
        Engine::shared().unwrap(),
    );
    for len in [0, 1, 2, 30, 300] {
        let f = modular(rng, &field, &[], len);
        assert_eq!(Series::parse(&field, &f.to_string(), 1000), Ok(f));
        let f = rational(rng, engine, &[], len / 2);
        assert_eq!(Series::parse(&f.field, &f.to_string(), 1000), Ok(f));
    }
}

#[test]
fn definitions_compose_and_keep_their_precision() {
    let (field, reader) = (Zn::new(101).unwrap(), Reader::new().unwrap());
    let f = Series::parse(&field, "x + x^2", 4).unwrap();
    let g = reader.series("1/x + 1", &["f"]).unwrap();
    let definitions = [Definition::Series(&f), Definition::Text(&g)];
    let value = |text| {
        reader
            .series(text, &["f", "g"])?
            .over(&field, &definitions, 9)
    };
    assert_eq!(value("f(f)"), Series::parse(&field, "x + 2x^2 + 2x^3", 4));
    assert_eq!(value("g(f)*f"), Series::parse(&field, "1 + x + x^2", 3));
    assert!(reader.series("x", &["exp"]).is_err());

    let text = reader.equations("y' = f(y) + 1", &["f", "g"]).unwrap();
    let found = text.solve(&field, &definitions, &[0], 9).unwrap();
    assert_eq!(
        Ok(found[0].clone()),
        Series::parse(&field, "x + x^2/2 + x^3/2", 4)
    );
    for text in [
        "y^(4) = y",
        "y(2x) = y'",
        "y' = y = 1",
        "a*y' = b*y",
        "1 = 1",
        "y' = foo(x)",
    ] {
        assert!(
            !reader.equations(text, &[]).unwrap_err().is_mathematical(),
            "{text}"
        );
    }
}
