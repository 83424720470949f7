//! Commands modulo a number above a word.

use serde_json::{Value, json};

use crate::{answer, assert_answers, assert_refusals, json_result};

/// Where the answer over Q has no division by the prime, it is the same modulo the prime.
#[test]
fn answers_are_those_over_the_rationals() {
    for (command, identity) in [
        ("mul (x-1)^9 (3x-5)^7", "mul - 1"),
        ("mul x+y x-2y", "mul - 1"),
        ("pow 2x-1 100", "mul - 1"),
        ("pow x 1000 --rem x^3-x-1", "mul - 1"),
        ("gcd x^6-1 x^4-1", "mul - 1"),
        ("gcd x^2-y^2 x^3-y^3", "mul - 1"),
        ("invmod x+2 x^5-3", "mul - 1"),
        ("interpolate [1,2,5] [7,-1,3]", "mul - 1"),
        ("compose x^3-2 x^2+x", "mul - 1"),
        ("compose x^9-2 x^2+x --rem x^4+5", "mul - 1"),
        ("resultant x^5-3x+1 2x^4-7", "mul - 1"),
        ("resultant x^2+y^2-1 y^3-2x --var y", "mul - 1"),
        ("discriminant x^7-3x-1", "mul - 1"),
        ("algebraic sum x^3-2 x^2-3", "mul - 1"),
        ("algebraic product x^3-x-2 x^2-3", "mul - 1"),
        ("implicitize t^2-1 t^3-t", "mul - 1"),
        ("det [1,2;3,4]", "mul - 1"),
        ("charpoly [1,2;3,4]", "mul - 1"),
        ("minpoly [-2,0;0,-2]", "mul - 1"),
        ("inverse [1,2;3,4]", "mul - [1,0;0,1]"),
        ("rref [2,3;4,6]", "mul - [1,0;0,1]"),
        ("pow [1,2;3,4] -70", "mul - [1,0;0,1]"),
        ("mul -2/3 [1,2;3,4]", "mul - [1,0;0,1]"),
        ("solve [2,1;1,3] [1,2]", "mul - [1,0;0,1]"),
        ("eval x^2/3-1 [5,-7]", "mul - [1,0;0,1]"),
    ] {
        let exact = answer(command, "");
        for p in ["2^64+13", "2^521-1"] {
            let expected = answer(&format!("{identity} --mod {p}"), &exact);
            assert_eq!(
                answer(&format!("{command} --mod {p}"), ""),
                expected,
                "{command}"
            );
        }
    }
}

#[test]
fn other_commands() {
    assert_answers(&[
        ("mul x+2^63 x+2^63 --mod 2^64", "x^2"),
        ("divrem x^2+3x+5 x+1 --mod 2^64", "x + 2\n3"),
        ("xgcd x x+1 --mod 2^64", "1\n18446744073709551615\n1"),
        ("det [2,3;4,8] --mod 2^64", "4"),
        ("rank [1,2;2,4] --mod 2^89-1", "1"),
        ("kernel [1,-2;2,-4] --mod 2^89-1", "[2, 1]"),
        (
            "factor 3(x+1)^2(x^2+1) --mod 2^89-1",
            "3 * (x + 1)^2 * (x^2 + 1)",
        ),
        ("squarefree (x+1)^2*x --mod 2^89-1", "(x) * (x + 1)^2"),
        ("roots (x-3)(x-2)(x^2+1) --mod 2^89-1", "[2, 3]"),
        ("irreducible x^2+1 --mod 2^89-1", "true"),
        ("dft [3,1] --root -1 --mod 2^89-1", "[4, 2]"),
        ("dft [2,2] --root -1 --inverse --mod 2^89-1", "[2, 0]"),
    ]);
    assert_refusals(&[
        ("gcd x^2 6x+1 --mod 2^64", 1, "factor 2"),
        ("inverse [2,0;0,1] --mod 10^30", 1, "factor 2"),
        ("invmod x+1 x^2-1 --mod 2^89-1", 1, "degree 1: x + 1"),
        ("factor x^2+1 --mod 2^64+1", 2, "not prime"),
        ("dft [1,2,3] --root -1 --mod 2^89-1", 2, "order 3"),
        ("dft [1,2] --root -1 --mod 2^64", 2, "principal"),
    ]);
}

#[test]
fn json_says_when_an_answer_rests_on_baillie_psw() {
    let primality = |arguments: &str| {
        let mut found: Value = answer(&format!("{arguments} --json"), "").parse().unwrap();
        found["primality"].take()
    };
    assert_eq!(primality("roots x^2-4 --mod 2^89-1"), "baillie-psw");
    assert_eq!(primality("roots x^2-4 --mod 2^61-1"), Value::Null);
    assert_eq!(primality("gcd x^2-4 x-2 --mod 2^89-1"), Value::Null);
    assert_eq!(
        json_result("det [0,1;1,0] --mod 2^64"),
        json!({"determinant": "18446744073709551615"})
    );
}
