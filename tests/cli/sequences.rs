//! Terms of recurrences, factorials and binomials.

use super::{answer, assert_answers, assert_refusals, json_result};

#[test]
fn terms_and_factorials() {
    assert_answers(&[
        (
            "term a(n+2)=a(n+1)+a(n) --initial [0,1] --index 10^18 --mod 67108879",
            "35892757",
        ),
        (
            "term (n+2)a(n+1)=(4n+2)a(n) --initial [1] --index 3 --count 3",
            "[5, 14, 42]",
        ),
        ("term h(n)=h(n-1)+1/n --initial [0] --index 4", "25/12"),
        (
            "term a(n+1)=Mod(2,7)a(n) --initial [1] --index 2 --count 2",
            "[4, 1]",
        ),
        ("term (n+1)a(n)=n --index 9", "9/10"),
        ("factorial 20", "2432902008176640000"),
        ("factorial 10^12+38 --mod 10^12+39", "1000000000038"),
        ("factorial 2^127-3 --mod 2^127-1", "1"),
        (
            "term a(n+1)=(n+1)a(n) --initial [1] --index 10^4 --mod 2^127",
            "0",
        ),
        ("binomial -2 3", "-4"),
        ("binomial 7^30+3 7^30+1 --mod 7", "3"),
    ]);
    assert_eq!(
        json_result("term x-2 --initial [1] --index 5")["term"],
        "32"
    );
}

#[test]
fn term_reads_what_guess_prints() {
    let found = answer("guess [2,1,3,4,7] --kind linear", "");
    assert_eq!(answer("term - --initial [2,1] --index 10", &found), "123");
}

#[test]
fn refusals_name_the_index() {
    assert_refusals(&[
        (
            "term a(n+2)=a(n) --initial [1] --index 5",
            2,
            "a(1) is missing",
        ),
        (
            "term (n-3)a(n+1)=a(n) --initial [1] --index 9",
            1,
            "index 4",
        ),
        (
            "term (n+1)a(n+1)=a(n) --initial [1] --index 10^9 --mod 10007",
            1,
            "index 10007",
        ),
        (
            "term a(n+1)=a(n)/7 --initial [1] --index 9 --mod 7",
            1,
            "every index",
        ),
        ("term a(n+1)=a(n)^2 --initial [1] --index 9", 2, "linear"),
        (
            "term a(n+1)=2a(n) --initial [1] --index 10^30",
            2,
            "--max-bits",
        ),
        ("factorial -1", 2, "negative"),
        ("factorial 10^15", 2, "--max-bits"),
        ("guess [0,1,1,2] --kind linear", 1, "too few terms"),
    ]);
}
