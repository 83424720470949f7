//! Matrices of polynomials, Hermite–Padé approximants and guessing.

use serde_json::json;

use crate::{answer, assert_answers, assert_refusals, json_result};

#[test]
fn polynomial_entries() {
    assert_answers(&[
        ("det [t,1;1,t]", "t^2 - 1"),
        ("det [x/2,1;1,x/3]", "1/6*x^2 - 1"),
        ("det [x,1;x+1,1] --mod 2", "1"),
        ("det Mat(x+1)", "x + 1"),
        (
            "det {{x,1},{2,x}} --mod 2^89-1",
            "x^2 + 618970019642690137449562109",
        ),
        ("mul [x,1;0,x] [1,2;3,x]", "[x + 3, 3*x; 3*x, x^2]"),
        ("mul [1,2;3,4] [x,1]", "[x + 2, 3*x + 4]"),
        ("mul [x,1] [1,2;3,4] --mod 3", "[x, 2*x + 1]"),
        ("mul x-1 [x,1;0,1/2]", "[x^2 - x, x - 1; 0, 1/2*x - 1/2]"),
        ("solve [x,1;1,x] [1,0]", "[x/(x^2 - 1), -1/(x^2 - 1)]"),
        (
            "solve [x,x;1,x] [1,0;0,1] --mod 2",
            "[1/(x + 1), 1/(x + 1); 1/(x^2 + x), 1/(x + 1)]",
        ),
        ("solve [2,0;0,1] [x,x^2]", "[x/2, x^2]"),
        ("rank [x,x^2;1,x] --mod 5", "1"),
        ("kernel [x,x^2;1,x] --mod 5", "[4*x, 1]"),
    ]);
    assert_eq!(answer("mul - 2", "x + 1"), "2*x + 2");
    assert_eq!(answer("mul - [1;1]", "[x, 1]"), "[x + 1]");
    let entry = |coefficients: &[&str]| json!({"variable": "t", "coefficients": coefficients});
    let product =
        json!({"rows": 2, "columns": 1, "entries": [[entry(&["0", "1"])], [entry(&["2"])]]});
    assert_eq!(json_result("mul [t;2] Mat(1)")["product"], product);
}

#[test]
fn approximants() {
    assert_answers(&[
        (
            "hermite-pade exp(x) 1 --degrees 2,2",
            "-x^2 + 6*x - 12\nx^2 + 6*x + 12",
        ),
        (
            "hermite-pade 1 sqrt(1+t) 1+t --degrees 1,0,0 --mod 7",
            "6*t + 6\n0\n1",
        ),
    ]);
}

const APERY: &str = "1 5 73 1445 33001 819005 21460825 584307365 16367912425 468690849005 13657436403073 \
    403676083788125 12073365010564729 364713572395983725 11111571997143198073 341034504521827105445 \
    10534522198396293262825";

#[test]
fn what_guess_prints_is_read_back() {
    let catalan = "[1,1,2,5,14,42,132,429,1430,4862,16796,58786,208012,742900,2674440]";
    let guess = |kind| answer(&format!("guess {catalan} --kind {kind}"), "");
    let label = "# a guess: found from 12 terms, and confirmed on 3 more";
    assert_eq!(guess("algebraic"), format!("x*y^2 - y + 1 = 0\n{label}"));
    for kind in ["recurrence", "hypergeometric"] {
        assert_eq!(
            answer("term - --initial [1] --index 15", &guess(kind)),
            "9694845"
        );
    }
    for kind in ["ode", "algebraic"] {
        let series = answer("ode - --initial [1] --terms 4", &guess(kind));
        assert_eq!(series, "1 + x + 2*x^2 + 5*x^3 + O(x^4)");
    }
    let apery = answer("guess -", APERY);
    assert!(
        apery.starts_with(
            "(n^3 + 6*n^2 + 12*n + 8)*a(n+2) - (34*n^3 + 153*n^2 + 231*n + 117)*a(n+1)"
        )
    );
    assert_eq!(
        answer("term - --initial [1,5] --index 17", &apery),
        "327259338516161442321485"
    );
    let found = &json_result("guess [1,1,2,4,9,21,51,127,323,835,2188] --mod 1000003")["guess"];
    assert_eq!(
        [&found["order"], &found["degree"], &found["terms_confirmed"]],
        [2, 1, 3]
    );
    assert_eq!(
        found["coefficients"][2],
        json!({"variable": "n", "coefficients": ["4", "1"]})
    );
}

#[test]
fn refusals() {
    assert_refusals(&[
        ("solve [x,1;x^2,x] [1,1]", 1, "singular: row 2"),
        ("guess [1,2,3]", 1, "too few terms"),
        (
            "guess [2,3,5,7,11,13,17,19,23,29,31,37] --kind algebraic",
            1,
            "orders 1 to 8",
        ),
        (
            "guess [1,1,2,5,14,42,132,429,1430] --to-degree 0",
            1,
            "degree 0 at order 1",
        ),
        ("hermite-pade 1+x+O(x^2) 1 --degrees 1,1", 1, "need 3 terms"),
    ]);
    assert_refusals(&[
        ("det [x,1;1,y]", 2, "a second variable"),
        ("mul [x,1;1,x] [y;1]", 2, "different variables"),
        ("det [x,1,2;1,x,3]", 2, "not square"),
        ("det [x^60000000,1;1,1] --mod 7", 2, "--max-entries"),
        ("rank [x,1;1,x]", 2, "give --mod"),
        ("hermite-pade 1 x --degrees 1", 2, "2 series"),
        ("hermite-pade 1 x --degrees 10^12,1", 2, "--max-degree"),
        ("guess [1,2,3,4,5,6] --mod 6", 2, "not prime"),
        (
            "guess [1,2,3,4,5,6] --kind linear --confirm 2",
            2,
            "no bounds",
        ),
    ]);
}
