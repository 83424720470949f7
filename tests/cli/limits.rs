//! Input past a limit is refused in little time and memory, with the option that raises the limit.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use crate::{assert_refusal, command, text};

/// Runs the program in 1 GiB. The bound on its time only keeps a fault from hanging the tests.
fn confined(arguments: &str, input: &str) -> Output {
    let (mut shell, program) = (Command::new("sh"), command(arguments));
    shell.args([
        "-c",
        r#"ulimit -v 1048576 && ulimit -t 30 && exec "$0" "$@" --threads 1"#,
    ]);
    shell.arg(program.get_program()).args(program.get_args());
    (shell
        .env("BEZOUT_TUNING", "built-in")
        .env_remove("RUST_BACKTRACE"))
    .stdin(Stdio::piped());
    let mut child = (shell.stdout(Stdio::piped()).stderr(Stdio::piped()))
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
fn assert_past(limit: &str, arguments: &str, input: &str) {
    let output = confined(arguments, input);
    let message = text(&output.stderr);
    let expected = format!("past the {limit} limit of ");
    assert!(message.contains(&expected), "{arguments}: {message}");
    assert_refusal(&output, 2, &format!("raise it with --max-{limit}"));
}

const PAST_DEGREE: &[&str] = &[
    "mul x^99999999999 x",
    "mul x 1 --mod 7 --ext a^10^12+1",
    "mul x^60000*y^60000 1",
    "pow x+1 10^12 --mod 7",
    "pow x+y 10^5 --mod 7",
    "pow x+1 10^12 --mod 3 --ext a^2+1",
    "compose x^10000+1 x^10000+1",
    "algebraic sum x^10000-2 x^10000-3",
    "apart 1/(x+1)^10^12",
    "integrate x^-10^12",
    "series exp(x) --terms 2^64-1",
    "pade exp(x) --degrees 2^64-1,2^64-1",
    "hermite-pade exp(x) 1 --degrees 10^12,10^12",
    "ode y'=y --initial [1] --terms 10^12",
    "frobenius x*y'=y+x*y --terms 10^12",
    "term a(n+1)=2a(n) --initial [1] --index 0 --count 10^12 --mod 7",
    "term a(n+99999999999)=a(n) --index 1",
    "factorial 10^18 --mod 2^61-1",
    "dfinite terms exp(x) --count 10^12",
    "field modulus 10^12 --mod 2",
    "code hamming 10^12",
    "code cyclic 10^12 x+1",
    "code bch 2^64-1 3",
    "code reed-solomon 10^12 2 --mod 2^127-1",
];

const PAST_BITS: &[&str] = &[
    "mul x 1 --mod 2^10^10",
    "isprime 2^10^10",
    "pow 10 10^10",
    "pow x+1 200000",
    "pow x+1 6*10^7 --mod 2^521-1",
    "pow [1,1;1,0] 10^12",
    "pow x 10^12 --rem x^2-x-1",
    "factorial 10^9",
    "binomial 2*10^12 10^12",
    "eval x^10000 [2^10^7]",
    "compose x^10000 2^10^7",
    "divrem x^100000 x-2^10000",
    "resultant x^10000+1 x-2^10^6",
    "term a(n+2)=a(n+1)+a(n) --initial [0,1] --index 10^12",
    "term a(n+2)=a(n+1)+a(n) --initial [0,1] --index 0 --count 10^7",
    "term a(n+1)=(n+1)a(n) --initial [1] --index 10^12",
    "term a(n+1)=(n+1)a(n) --initial [1] --index 0 --count 10^7",
    "term a(n+1)=2a(n) --initial [1] --index 0 --count 6*10^7 --mod 2^521-1",
    "series log(1+x) --terms 6*10^7",
    "series 1/(1-2x) --terms 10^7",
    "series (1+x)^10^6 --terms 10^7",
    "series 1/(1-x) --terms 6*10^7 --mod 2^521-1",
    "ode y'=1+2^100*y^2 --initial [0] --terms 10^7",
    "frobenius x*y'=y+x*y --terms 10^7",
    "dfinite terms exp(x) --count 10^7",
];

const PAST_ENTRIES: &[&str] = &[
    "det matrix(1000000,1000000)",
    "rank matrix(1000000000000,0)",
    "mul matrix(100000,0) matrix(0,100000)",
    "kernel matrix(1,100000)",
    "code hamming 25",
    "code cyclic 1023",
];

#[test]
fn short_arguments_that_ask_for_too_much() {
    for (limit, cases) in [
        ("degree", PAST_DEGREE),
        ("bits", PAST_BITS),
        ("entries", PAST_ENTRIES),
        ("exponent-bits", &["mul 9^9^9^9 2", "factorial 9^9^9"]),
        (
            "steps",
            &["field modulus 10^7 --mod 2", "code bch 60000001 3"],
        ),
    ] {
        cases
            .iter()
            .for_each(|arguments| assert_past(limit, arguments, ""));
    }
}

#[test]
fn files_that_ask_for_too_much() {
    for input in [
        "%%MatrixMarket matrix array integer general\n1000000 1000000\n1\n",
        "%%MatrixMarket matrix coordinate integer general\n2 2 1000000000000\n",
        "100000 100000 M\n1 1 1\n0 0 0",
        "1000000 1000000  1 2",
    ] {
        assert_past("entries", "inverse -", input);
    }
    assert_past(
        "entries",
        "dfinite ode -",
        &format!("y{} = y", "'".repeat(20_000)),
    );
    for (arguments, inner) in [
        ("factor -", "x"),
        ("eval x -", "1+1"),
        ("det -", "1+1"),
        ("series - --terms 2", "x"),
        ("apart -", "x"),
        ("term - --index 1", "a(n)"),
        ("ode - --terms 2", "y'"),
        ("dfinite ode -", "x"),
    ] {
        let deep = "(".repeat(101) + inner + &")".repeat(101);
        assert_past("depth", &format!("{arguments} --max-depth 100"), &deep);
    }
    assert_refusal(
        &confined("mul @/dev/zero 1 --max-bits 10^7", ""),
        2,
        "--max-bits",
    );
}

#[test]
fn too_little_memory_is_an_error() {
    let output = confined("term a(n+60000000)=a(n) --index 1", "");
    assert_refusal(&output, 2, "memory");
}
