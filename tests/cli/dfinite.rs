//! D-finite series, and the worked examples of their manual.

use super::{answer, assert_answers, assert_refusals, json_result};

const FIBONACCI: &str = "--let f=a(n+2)=a(n+1)+a(n);[0,1]";

#[test]
fn identities_are_proven_or_refused() {
    assert_answers(&[
        (
            "dfinite prove s^2+c^2=1 --let s=y''+y=0;[0,1] --let c=s'",
            "true",
        ),
        (
            &format!("dfinite prove f(n+1)f(n-1)-f(n)^2=(-1)^n --from 1 {FIBONACCI}"),
            "true",
        ),
    ]);
    assert_refusals(&[
        (
            "dfinite prove sin(x)^2+cos(x)^2=cosh(x^40)",
            1,
            "at x^80, its sides have the coefficients 0 and 1/2",
        ),
        (
            &format!("dfinite prove f(n-1)=f(n) {FIBONACCI}"),
            2,
            "negative at n = 0",
        ),
        ("dfinite certify exp(x) y=1+x", 1, "does not obey"),
        ("dfinite ode y''=y;[1]", 1, "degree 1"),
        ("dfinite sum exp(x) 2^n", 2, "convert one"),
        ("dfinite compose exp(x) sin(x)", 2, "algebraic"),
        ("dfinite ode x --let x=1", 2, "cannot name"),
    ]);
}

#[test]
fn each_command_reads_what_another_prints() {
    let ode = answer("dfinite ode (n+2)a(n+1)=(4n+2)a(n);[1]", "");
    assert_eq!(answer("dfinite certify - x*y^2-y+1", &ode), "true");
    assert_eq!(answer("dfinite equal - y=1+x*y^2", &ode), "true");
    let recurrence = answer("dfinite recurrence -", &ode);
    assert_eq!(
        answer("dfinite terms - --count 6", &recurrence),
        "[1, 1, 2, 5, 14, 42]"
    );
    let found = json_result("dfinite ode exp(x)");
    assert_eq!(
        (&found["equation"], &found["initial"][0]),
        (&"y' - y = 0".into(), &"1".into())
    );
}
