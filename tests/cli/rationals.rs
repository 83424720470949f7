//! The commands on polynomials over Z and Q, and in two variables.

use serde_json::json;

use crate::{assert_answers, assert_refusals, json_result};

#[test]
fn one_variable() {
    assert_answers(&[
        ("divrem t^2+1 3t", "1/3*t\n1"),
        ("xgcd 2x^2-2 3x+3", "x + 1\n0\n1/3"),
        ("invmod x+1 x^2-3", "1/2*x - 1/2"),
        ("pow x -3 --rem x^2-2", "1/4*x"),
        ("compose x^2 x/2+1", "1/4*x^2 + x + 1"),
        ("compose x^2 x+1 --rem 2x^2-1", "2*x + 3/2"),
        ("eval x^2/2 [1,2/3]", "[1/2, 2/9]"),
        ("interpolate [0,1,2] [0,1,3]", "1/2*x^2 + 1/2*x"),
        ("resultant x/2-1 x^2+1", "5/4"),
        ("discriminant x^2/2+x+3", "-5"),
        ("factor -t^3/3+t/3", "-1/3 * (t - 1) * (t) * (t + 1)"),
        ("squarefree 4x(x^2-1)^2", "4 * (x) * (x^2 - 1)^2"),
        ("roots (3x+1)(x^2-2)(x-4)^2", "[-1/3, 4]"),
        ("irreducible 2x^4+2", "true"),
        ("algebraic product 2x-1 x^2-3", "x^2 - 3/4"),
    ]);
}

#[test]
fn two_variables() {
    assert_answers(&[
        ("mul v+u v-u/2", "-1/2*u^2 + 1/2*u*v + v^2"),
        ("gcd 2y^2-2x^2 4y^3-4x^3", "2*x - 2*y"),
        ("gcd x^2+y^2 (x+y)x --mod 2", "x + y"),
        ("resultant x^2+y x*y-2 --var x", "y^3 + 4"),
        ("resultant x^2+y x*y/2-1 --var y", "-1/2*x^3 - 1"),
        ("resultant x+1 y^2 --var y", "x^2 + 2*x + 1"),
        ("resultant y+1 y^2+1 --var y", "2"),
        ("implicitize t^2 t^3", "x^3 - y^2"),
        ("implicitize 1/s^2 s^2/3", "3*x*y - 1"),
    ]);
    let term = |exponents, c| json!({"exponents": exponents, "coefficient": c});
    let terms = [term([1, 0], "1/2"), term([0, 2], "1")];
    assert_eq!(
        json_result("mul a/2+b^2 1"),
        json!({"product": {"variables": ["a", "b"], "terms": terms}})
    );
}

#[test]
fn refusals() {
    assert_refusals(&[
        ("invmod 2x+1 4x^2-1", 1, "x + 1/2"),
        ("interpolate [1/2,2/4] [1,2]", 1, "positions 1 and 2"),
        ("intersect x*y x^2+x", 1, "component"),
        ("implicitize 1 2", 1, "constant"),
        ("factor 0*x", 2, "zero polynomial"),
        ("roots x*y", 2, "second variable"),
        ("resultant x+y x-y", 2, "--var"),
        ("resultant x+y x-y --var z", 2, "must be x or y"),
        ("resultant x+y x+z --var x", 2, "more than two"),
        ("mul xy+1 x", 2, "write *"),
        ("mul x/y 1", 2, "divisor must be a constant"),
        ("implicitize t 1/(t-t)", 2, "zero"),
        ("mul x^100000*y^100000 1", 2, "--max-degree"),
    ]);
}
