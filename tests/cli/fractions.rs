//! Partial fractions and integrals.

use serde_json::json;

use crate::{assert_answers, assert_refusals, json_result};

#[test]
fn answers() {
    assert_answers(&[
        ("apart t^3/(t^2-1)", "t + 1/(2*(t - 1)) + 1/(2*(t + 1))"),
        ("apart 1/(x^2+1) --mod 5", "1/(x + 2) + 4/(x + 3)"),
        (
            "apart 1/(x^2+1) --mod 3 --ext a^2+1",
            "2*a/(x + a) + a/(x + 2*a)",
        ),
        ("apart (x^2-1)/(x-1)", "x + 1"),
        ("integrate 2", "2*x"),
        ("integrate 1/(x^3+x^2)", "-1/x - log(x) + log(x + 1)"),
        ("integrate 1/(u^2+2)", "1/2*sqrt(2)*atan(u/sqrt(2))"),
        (
            "integrate 1/(t^4+1)",
            "vecsum([u*log(t + 4*u) | u <- polroots(256*u^4 + 1)])",
        ),
    ]);
    let poly = |coefficients: &[&str]| json!({"variable": "x", "coefficients": coefficients});
    let term = json!({"numerator": poly(&["1/2"]), "factor": poly(&["0", "1"]), "exponent": 2});
    assert_eq!(
        json_result("apart 1/(2x^2)")["partial_fractions"],
        json!({"text": "1/(2*x^2)", "polynomial": poly(&[]), "terms": [term]})
    );
    let log = json!({"kind": "log", "coefficient": "3", "argument": poly(&["0", "1"])});
    assert_eq!(
        json_result("integrate 1+3/x+1/x^2")["integral"],
        json!({
            "text": "x - 1/x + 3*log(x)", "polynomial": poly(&["0", "1"]),
            "numerator": poly(&["-1"]), "denominator": poly(&["0", "1"]), "terms": [log],
        })
    );
}

#[test]
fn refusals() {
    assert_refusals(&[
        ("integrate exp(x)/x", 2, "not a rational function"),
        ("integrate x^(1/2)", 2, "not a rational function"),
        ("apart 2^x", 2, "not a rational function"),
        ("integrate Mod(1,7)/x", 2, "over Q"),
        ("integrate 1/(x-x)", 2, "the divisor is zero"),
        ("apart 1/x --mod 6", 2, "not prime"),
        ("apart 1/x^10^12", 2, "--max-degree"),
    ]);
}
