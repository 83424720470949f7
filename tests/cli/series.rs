//! The commands on power series.

use serde_json::json;

use crate::{answer, assert_answers, assert_refusals, json_result};

#[test]
fn expansions_and_solutions() {
    assert_answers(&[
        (
            "series revert(t-t^2) --terms 6 --mod 3",
            "t + t^2 + 2*t^3 + 2*t^4 + 2*t^5 + O(t^6)",
        ),
        (
            "series 1/(1+x) --terms 2 --mod 2^64+13",
            "1 + 18446744073709551628*x + O(x^2)",
        ),
        (
            "series 1/(1-a*x) --terms 3 --mod 2 --ext a^2+a+1",
            "1 + a*x + (a + 1)*x^2 + O(x^3)",
        ),
        (
            "series g/x^3 --let f=exp(x)-1 --let g=f(f)-x-x^2 --terms 1",
            "5/6 + O(x)",
        ),
        (
            "series f^2 --let f=[1_2] --terms 5 --format flint",
            "3  1 4 4",
        ),
        (
            "series Mod(1,5)/(1-2x+O(x^3)) --terms 9",
            "1 + 2*x + 4*x^2 + O(x^3)",
        ),
        (
            "pade 1+x+2x^2+3x^3 --degrees 0,2 --mod 7",
            "1\n6*x^2 + 6*x + 1",
        ),
        (
            "ode y'=f*y --let f=2t --initial [1] --terms 3",
            "1 + t^2 + O(t^3)",
        ),
        (
            "ode u'=v;v'=-u --initial [0,1] --terms 3",
            "x + O(x^3)\n1 - 1/2*x^2 + O(x^3)",
        ),
        ("ode x*y'+y=1+x --terms 3", "1 + 1/2*x + O(x^3)"),
        (
            "frobenius (x-1)^2*y''=2y --at 1 --terms 1",
            "x^2 - x - 2\nx^(-1)*(1 + O(x))\nx^2*(1 + O(x))",
        ),
    ]);
    let long = answer("series exp(x/3) --terms 60", "");
    assert_eq!(
        answer("series log(f) --let f=- --terms 99", &long),
        "1/3*x + O(x^60)"
    );
    let series = json!({"variable": "x", "precision": 2, "coefficients": ["1", "0"]});
    assert_eq!(
        json_result("series cos(x) --terms 2"),
        json!({"series": series})
    );
    assert_eq!(
        json_result("frobenius 2x*y'=y --terms 2")["solutions"],
        json!([{"exponent": "1/2", "series": [series]}])
    );
}

#[test]
fn refusals_name_their_cause() {
    assert_refusals(&[
        ("series exp(x) --terms 9 --mod 5", 1, "degree 5"),
        ("series 1/x --terms 3", 1, "not a power series"),
        ("series exp(x) --terms 10^12", 2, "--max-degree"),
        ("series f+t --let f=x --terms 3", 2, "different variables"),
        ("series f --let f=g --let g=1 --terms 3", 2, "before --let"),
        ("pade 1+x^2 --degrees 1,1", 1, "no Padé approximant"),
        ("pade 1+O(x^2) --degrees 1,1", 1, "need 3 terms"),
        ("ode y''+y --initial [1] --terms 3", 1, "y'(0)"),
        (
            "ode y'=2^(10^12)*y --initial [1] --terms 3",
            2,
            "--max-bits",
        ),
        ("ode x*y'=4y --initial [0] --terms 9", 1, "degree 4"),
        (
            "frobenius x^2*y'=y --terms 3",
            1,
            "irregular singular point",
        ),
        ("frobenius y'=y^2 --terms 3", 2, "linear"),
    ]);
}
