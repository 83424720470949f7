//! `--ext`, and the commands on a field's elements.

use serde_json::{Value, json};

use crate::{answer, assert_answers, assert_refusal, assert_refusals, run};

const NINE: &str = "--mod 3 --ext a^2+1";

#[test]
fn polynomials_and_matrices_over_nine_elements() {
    for (arguments, expected) in [
        ("mul a+1 a+1", "2*a"),
        ("mul 2 2", "1"),
        ("mul x+a y/a", "2*a*x*y + y"),
        ("pow a+1 -10^30", "1"),
        ("pow x 1001 --rem x^2+a+1", "2*x"),
        ("divrem x^3+a a*x+1", "2*a*x^2 + x + a\n0"),
        ("gcd x^2+1 x^2+a*x", "x + a"),
        ("invmod x+a x^2+a", "(2*a + 2)*x + a + 2"),
        ("eval x^2+a [a+1,0]", "[0, a]"),
        ("interpolate [0,a,1] [1,2,a]", "2*a*x^2 + (2*a + 2)*x + 1"),
        ("dft [1,a,0,0] --root a", "[a + 1, 0, 2*a + 1, 2]"),
        (
            "factor (a+1)(x^4+a)",
            "(a + 1) * (x^2 + a + 1) * (x^2 + 2*a + 2)",
        ),
        ("squarefree x^3+a", "(x + 2*a)^3"),
        ("roots t^2+1", "[a, 2*a]"),
        ("irreducible x^2+1", "false"),
        ("resultant x^2+a a*x^3+x+1", "a + 1"),
        ("resultant y^2+a*x*y+1 y^3+x^2*y+a --var y", "x^2"),
        ("discriminant x^2+a*x+1", "1"),
        (
            "algebraic sum x^2+a*x+1 x^2+a+1",
            "x^4 + 2*a*x^3 + 2*a*x^2 + (a + 1)*x + 2*a + 1",
        ),
        ("algebraic product x^2+a*x+1 x^2+a+1", "x^4 + 2*a"),
        ("det [a,1;2,a+1]", "a"),
        ("inverse [a,1;2,a+1]", "[2*a + 1, a; 2*a, 1]"),
        ("charpoly [a,1;2,a+1]", "x^2 + (a + 2)*x + a"),
        ("pow [a,1;2,a+1] 5", "[2*a + 2, 1; 2, 2*a]"),
        ("solve [a,1;2,a+1] [1,a]", "[2*a, 0]"),
        ("mul a [a,1;0,1]", "[2, a; 0, a]"),
        ("kernel [1,a;a,2]", "[2*a, 1]"),
        ("field frobenius a+1", "2*a + 1"),
        ("field frobenius a --times -10^30", "a"),
        ("field trace a+1", "2"),
        ("field norm a+1", "2"),
        ("field minpoly a+1", "x^2 + x + 2"),
        ("field order a", "4"),
        ("field primitive", "a + 1"),
    ] {
        assert_eq!(
            answer(&format!("{arguments} {NINE}"), ""),
            expected,
            "{arguments}"
        );
    }
    assert_eq!(answer(&format!("det - {NINE}"), "a, 1\n2, a + 1\n"), "a");
}

#[test]
fn other_fields_and_names() {
    assert_answers(&[
        ("field modulus 8 --mod 2", "a^8 + a^4 + a^3 + a + 1"),
        ("field primitive --mod 191", "19"),
        (
            "field embed a --mod 2 --ext a^2+a+1 --into b^4+b+1",
            "b^2 + b",
        ),
        (
            "field embed b^2+b --mod 2 --ext b^4+b+1 --into a^2+a+1",
            "a",
        ),
        (
            "charpoly [x,0;0,1] --mod 2 --ext x^2+x+1",
            "t^2 + (x + 1)*t + x",
        ),
        ("mul w w --ext Mod(2,3)*w^2+2", "2"),
        (
            "factor x^2+1 --mod 2^127-1 --ext i^2+1",
            "(x + i) * (x + 170141183460469231731687303715884105726*i)",
        ),
    ]);
    let found: Value = answer(&format!("mul a*x 2 {NINE} --json"), "")
        .parse()
        .unwrap();
    assert_eq!(found["extension"], "a^2 + 1");
    let product = json!({"variable": "x", "coefficients": ["0", "2*a"]});
    assert_eq!(found["result"]["product"], product);
    let order = answer("field order a --mod 2 --ext a^127+a+1 --json", "");
    assert!(
        order.contains("baillie-psw") && order.contains("170141183460469231731687303715884105727")
    );
}

#[test]
fn bad_fields_and_elements_are_refused() {
    assert_refusals(&[
        ("mul w w --mod 5 --ext w^2+1", 2, "the factor w + 2"),
        ("mul a a --mod 9 --ext a^2+1", 2, "9 is not prime"),
        ("mul a a --ext a^2+1", 2, "give --mod"),
        ("mul a a --mod 3 --ext 3a+1", 2, "degree 1 or more"),
        ("mul a a --mod 3 --ext a^2+b", 2, "'b'"),
        ("field modulus 10^10 --mod 2", 2, "--max-degree"),
        ("field order 2", 2, "give --mod"),
    ]);
    for (arguments, status, cause) in [
        ("mul ax 1", 2, "write *"),
        ("pow x a --rem x^2+1", 2, "'a'"),
        ("mul x^a 1", 2, "exponent"),
        ("mul 1/(a^2+1) x", 2, "column"),
        ("mul x x --format ntl", 2, "format gp"),
        ("ratrec 1", 2, "does not take --ext"),
        ("field norm x", 2, "found a polynomial"),
        ("field order 0", 1, "no multiplicative order"),
        ("field embed a --into b^3+2b+1", 1, "does not divide"),
        ("field embed a --into b", 1, "not in the subfield"),
        ("inverse [1,a;a,2]", 1, "singular"),
        ("invmod x+a x^2+1", 1, "x + a"),
    ] {
        assert_refusal(&run(&format!("{arguments} {NINE}"), ""), status, cause);
    }
}
