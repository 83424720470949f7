//! Factors and powers in two variables.

use serde_json::json;

use crate::{assert_answers, assert_refusals, json_result};

#[test]
fn answers() {
    assert_answers(&[
        (
            "factor 2x^4-2y^4 --mod 7",
            "2 * (x + y) * (x + 6*y) * (x^2 + y^2)",
        ),
        ("factor v^2*u^3+u^5 --mod 2", "(u)^3 * (u + v)^2"),
        (
            "factor y^4+y+x^4+x --mod 2",
            "(x + y) * (x + y + 1) * (x^2 + x + y^2 + y + 1)",
        ),
        (
            "factor x^2+x*y+y^2 --mod 2 --ext a^2+a+1",
            "(x + a*y) * (x + (a + 1)*y)",
        ),
        (
            "factor (x*y+1)(x+y^2)^2 --mod 2^127-1",
            "(x + y^2)^2 * (x*y + 1)",
        ),
        ("squarefree x^4+x*y^3 --mod 3", "(x) * (x + y)^3"),
        ("irreducible x^2+y^2 --mod 7", "true"),
        ("irreducible x^2+y^2 --mod 5", "false"),
        ("pow x+y/2 2", "x^2 + x*y + 1/4*y^2"),
        ("pow u-v 3", "u^3 - 3*u^2*v + 3*u*v^2 - v^3"),
        ("pow x+y 7 --mod 7", "x^7 + y^7"),
        ("pow x*y 0", "1"),
    ]);
    let term = json!({"exponents": [0, 1], "coefficient": "1"});
    let factor = json!({"factor": {"variables": ["x", "y"], "terms": [term]}, "multiplicity": 2});
    assert_eq!(
        json_result("factor 3y^2+5x --mod 5"),
        json!({"factorization": {"constant": "3", "factors": [factor]}})
    );
}

#[test]
fn refusals() {
    assert_refusals(&[
        ("factor x*y", 2, "--mod"),
        ("factor x*y --mod 6", 2, "not prime"),
        ("factor 7x*y --mod 7", 2, "zero polynomial"),
        ("factor x*y*z --mod 7", 2, "third variable"),
        ("pow x+y -1", 2, "negative power"),
        ("pow x+y 10^30", 2, "--max-degree"),
    ]);
}
