//! The command line, end to end.
#![cfg(feature = "cli")]

mod dfinite;
mod fields;
mod fractions;
mod help;
#[cfg(target_os = "linux")]
mod limits;
mod long_moduli;
#[cfg(unix)]
mod manual;
mod matrices;
mod numbers;
mod plane;
mod poly_matrices;
mod rationals;
mod sequences;
mod series;
mod sparse;

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

/// Arguments are split at spaces; `_` stands for a space within one.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bezout"));
    // The user's own profile must not reach the tests.
    (command.env_remove("BEZOUT_TUNING")).env("XDG_CONFIG_HOME", env!("CARGO_TARGET_TMPDIR"));
    command.args(
        arguments
            .split_whitespace()
            .map(|word| word.replace('_', " ")),
    );
    (command.stdin(Stdio::piped()).stdout(Stdio::piped())).stderr(Stdio::piped());
    command
}

fn run(arguments: &str, input: &str) -> Output {
    let mut child = command(arguments).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    pipe.write_all(input.as_bytes()).unwrap();
    drop(pipe);
    child.wait_with_output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

#[track_caller]
fn answer(arguments: &str, input: &str) -> String {
    let output = run(arguments, input);
    assert_eq!(text(&output.stderr), "", "{arguments}");
    assert!(output.status.success(), "{arguments}");
    text(&output.stdout).strip_suffix('\n').unwrap().into()
}

#[track_caller]
fn assert_answers(cases: &[(&str, &str)]) {
    for (arguments, expected) in cases {
        assert_eq!(answer(arguments, ""), *expected, "{arguments}");
    }
}

#[track_caller]
fn assert_refusal(output: &Output, status: i32, cause: &str) {
    let message = text(&output.stderr);
    assert!(message.contains(cause), "no '{cause}' in '{message}'");
    assert_eq!(output.status.code(), Some(status), "{message}");
    assert_eq!(text(&output.stdout), "");
}

#[track_caller]
fn assert_refusals(cases: &[(&str, i32, &str)]) {
    for &(arguments, status, cause) in cases {
        assert_refusal(&run(arguments, ""), status, cause);
    }
}

fn json_result(arguments: &str) -> Value {
    let mut found: Value = answer(&format!("{arguments} --json"), "").parse().unwrap();
    found["result"].take()
}

#[test]
fn division_and_points_modulo_a_prime() {
    assert_answers(&[
        ("divrem t^3+1 2t^2+1 --mod 7", "4*t\n3*t + 1"),
        ("divrem 3 2 --mod 7", "5\n0"),
        ("xgcd x^2+1 x+1 --mod 7", "1\n4\n3*x + 4"),
        ("invmod 2x x^2-1 --mod 7", "4*x"),
        ("invmod 1/2 7", "2"),
        ("discriminant x^3+x+1 --mod 3", "2"),
        ("eval x+1 [Mod(6,7),2]", "[0, 3]"),
        ("interpolate [1,2] [5,5] --mod 7", "5"),
    ]);
}

#[test]
fn factoring_and_work_modulo_a_polynomial() {
    assert_answers(&[
        ("pow t 10 --rem t^2-t-1 --mod 100", "55*t + 34"),
        ("pow x -1 --rem x^2+1 --mod 7", "6*x"),
        ("pow x 0 --rem 3 --mod 7", "0"),
        (
            "compose x^3+1 x^2+x --rem x^4+2 --mod 13",
            "x^3 + 11*x^2 + 7*x + 8",
        ),
        (
            "factor 2(y^3+1)^9(y^2+1)^4 --mod 3",
            "2 * (y + 1)^27 * (y^2 + 1)^4",
        ),
        ("factor x^2+x --mod 2 --format ntl", "([0 1]) * ([1 1])"),
        ("factor 8 --mod 7", "1"),
        ("factor -360", "-1 * 2^3 * 3^2 * 5"),
        ("factor 2^64-1", "3 * 5 * 17 * 257 * 641 * 65537 * 6700417"),
        ("squarefree x^1000000(x+1) --mod 5", "(x)^1000000 * (x + 1)"),
        ("roots x^2+1 --mod 7", "[]"),
        ("roots x^1000000-1 --mod 5", "[1, 2, 3, 4]"),
        ("irreducible x^127+x+1 --mod 2", "true"),
        ("irreducible 3 --mod 7", "false"),
    ]);
    let found: Value = serde_json::from_str(&answer("factor 3x^2 --mod 7 --json", "")).unwrap();
    let x = json!({"variable": "x", "coefficients": ["0", "1"]});
    let expected = json!({"constant": "3", "factors": [{"factor": x, "multiplicity": 2}]});
    assert_eq!(found["result"]["factorization"], expected);
    for (arguments, status, cause) in [
        ("factor x^2+1 --mod 15", 2, "15 is not prime"),
        ("factor 7x --mod 7", 2, "the zero polynomial"),
        ("factor 0", 2, "no factorization"),
        ("factor 1/2", 2, "fraction"),
        ("roots 0 --mod 7", 2, "every element"),
        ("pow x 5 --rem 0 --mod 7", 1, "division by zero"),
        ("pow x -1 --rem x^2+x --mod 7", 1, "not invertible"),
        ("compose x^100000 x^100000 --mod 7", 2, "--max-degree"),
    ] {
        assert_refusal(&run(arguments, ""), status, cause);
    }
}

#[test]
fn products_and_powers() {
    assert_answers(&[
        ("mul -t+2 -t-2", "t^2 - 4"),
        ("mul -h -h", "h^2"),
        ("mul --3 -- -2", "-6"),
        ("mul x/2+1 2x/3", "1/3*x^2 + 2/3*x"),
        ("mul 2/3 -9/4", "-3/2"),
        ("mul 3x+1 4x+1 --mod 12", "7*x + 1"),
        ("mul Mod(3,7) x-1", "3*x + 4"),
        ("mul 2_5__1_1 x+4 --mod 5", "x^2 + 4"),
        ("mul [1,2] [1,3] --order descending", "x^2 + 5*x + 6"),
        ("mul -1 1/3 --mod 10^30", "333333333333333333333333333333"),
        ("mul 2^1000000*x^1000000 0", "0"),
        ("pow x-1 0", "1"),
        ("pow -2/3 -3", "-27/8"),
        ("pow x+1 5^4 --mod 5", "x^625 + 1"),
        ("pow x^1000000+1 2", "x^2000000 + 2*x^1000000 + 1"),
        ("pow 3 -1 --mod 7", "5"),
        ("pow 5 2^127-2 --mod 2^127-1", "1"),
        ("pow -1 10^100", "1"),
    ]);
}

#[test]
fn gcds_are_normalised_in_each_ring() {
    assert_answers(&[
        ("gcd -6t^2+6 -9t-9", "3*t + 3"),
        ("gcd (2x+1)(x-5)/3 4x+2", "x + 1/2"),
        ("gcd 3x^2+3 2x+4 --mod 5", "x + 2"),
        ("gcd 0 -x", "x"),
        ("gcd 0 0 --mod 5", "0"),
        ("gcd 1/2 1/3", "1"),
    ]);
    assert_refusal(&run("gcd x^2 2x+1 --mod 6", ""), 1, "factor 2");
}

#[test]
fn integers() {
    assert_answers(&[
        ("divrem 17 -5", "-3\n2"),
        ("gcd -2^70 6^30", "1073741824"),
        ("xgcd 0 -4", "4\n0\n-1"),
        ("invmod -1 10^20", "99999999999999999999"),
        ("crt -1:4 5:6", "11\n12"),
        ("crt 7:2^2", "3\n4"),
        ("ratrec -355/113 --mod 2^89-1", "-355/113"),
        ("ratrec Mod(51,101)", "1/2"),
        ("isprime -7", "false"),
        ("isprime 3215031751", "false"),
        ("isprime 65521*(2^89-1)", "false"),
    ]);
}

#[test]
fn transforms() {
    assert_answers(&[
        ("dft 0,1,0,0,0,0 --mod 7 --root 3", "[1, 3, 2, 6, 4, 5]"),
        ("dft [3,1/2] --mod 11 --root -1 --format ntl", "[9 8]"),
        (
            "dft 2_11__9_8 --root -1 --inverse --format flint",
            "2 11  3 6",
        ),
        (
            "dft [1,2] --mod 5 --root 4 --json",
            r#"{"command":"dft","modulus":"5","result":{"values":["3","4"]}}"#,
        ),
    ]);
    let found = answer("fourier-prime --bits 62 --order 5", "");
    let (prime, root) = found.split_once('\n').unwrap();
    let vector = format!("{:?}", Vec::from_iter(0..32));
    let values = answer(&format!("dft - --mod {prime} --root {root}"), &vector);
    assert!(values.starts_with("[496, "));
    let back = answer(
        &format!("dft - --mod {prime} --root {root} --inverse"),
        &values,
    );
    assert_eq!(back, vector);
    assert_refusal(&run("dft [1,2] --root -1", ""), 2, "--mod");
    assert_refusal(&run("dft [1,2,3] --mod 7 --root 3", ""), 2, "order");
}

#[test]
fn formats() {
    assert_answers(&[
        ("mul x-2 x --format flint", "3  0 -2 1"),
        ("mul x-2 x --format flint --mod 7", "3 7  0 5 1"),
        ("mul x 0 --format flint --mod 7", "0 7"),
        ("mul x-2 x --format ntl", "[0 -2 1]"),
        ("mul [2] 3 --format ntl", "[6]"),
        ("mul 2 3 --format ntl", "6"),
    ]);
}

#[test]
fn json_keeps_its_shape() {
    for (arguments, modulus, result) in [
        (
            "mul t/2 t-4",
            None,
            json!({"product": {"variable": "t", "coefficients": ["0", "-2", "1/2"]}}),
        ),
        (
            "mul x 7 --mod 7",
            Some("7"),
            json!({"product": {"variable": "x", "coefficients": []}}),
        ),
        ("pow 2 64", None, json!({"power": "18446744073709551616"})),
        (
            "divrem 7 2",
            None,
            json!({"quotient": "3", "remainder": "1"}),
        ),
        ("gcd 4 6", None, json!({"gcd": "2"})),
        ("xgcd 4 6", None, json!({"gcd": "2", "s": "-1", "t": "1"})),
        (
            "resultant x^3+1 x-2 --mod 101",
            Some("101"),
            json!({"resultant": "92"}),
        ),
        (
            "eval x^2 [2,3] --mod 7",
            Some("7"),
            json!({"values": ["4", "2"]}),
        ),
        ("invmod 2 5", None, json!({"inverse": "3"})),
        ("crt 1:2 2:3", None, json!({"residue": "5", "lcm": "6"})),
        ("ratrec 6 --mod 11", Some("11"), json!({"fraction": "1/2"})),
        ("isprime 2", None, json!({"is_prime": true})),
        (
            "fourier-prime --bits 2 --order 1",
            None,
            json!({"prime": "3", "root": "2"}),
        ),
    ] {
        let found: Value = answer(&format!("{arguments} --json"), "").parse().unwrap();
        let command = arguments.split(' ').next();
        assert_eq!(
            found,
            json!({"command": command, "modulus": modulus, "result": result})
        );
    }
    let info: Value = answer("info --json --threads 3 --max-degree 10^3", "")
        .parse()
        .unwrap();
    assert_eq!(info["result"]["threads"], 3);
    assert_eq!(info["result"]["max_degree"], "1000");
}

#[test]
fn no_answer_is_status_1() {
    for (arguments, cause) in [
        ("divrem 1 0", "division by zero"),
        ("invmod 14 21", "factor 7"),
        ("divrem x^2 2x+1 --mod 6", "factor 2"),
        ("invmod 3t+3 t^2-1 --mod 7", "degree 1: t + 1"),
        ("interpolate [1,2,8] [1,4,9] --mod 7", "positions 1 and 3"),
        ("pow 0 -1", "division by zero"),
        ("pow 2 -1 --mod 4 --json", "factor 2"),
        ("crt 0:6 1:9", "error"),
        ("ratrec 3 --mod 7", "no fraction"),
    ] {
        assert_refusal(&run(arguments, ""), 1, cause);
    }
}

#[test]
fn bad_usage_is_status_2() {
    for (arguments, cause) in [
        ("", "Usage"),
        ("mul x", "<B>"),
        ("mul x --typo", "--typo"),
        ("mul x x*", "'x*': line 1, column 3"),
        ("xgcd x y", "different variables, x and y"),
        ("mul x x --mod -5", "at least 2"),
        ("mul x x --mod 1/2", "fraction"),
        ("mul Mod(1,5) x --mod 7", "modulus 5"),
        ("mul Mod(1,5) 1_7__1", "modulus 7"),
        ("mul x/7 x --mod 7", "zero in Z/7"),
        ("mul [1,2] x", "--order"),
        ("mul @no-such-file x", "cannot read no-such-file"),
        (
            "mul - x",
            "standard input: line 1, column 1: the text is empty",
        ),
        ("mul x x --threads 0", "from 1 to"),
        ("mul x x --seed -1", "'-1'"),
        ("pow x -1", "negative power"),
        ("pow 2 Mod(1,5)", "without a modulus"),
        ("divrem 1/2 3", "found a fraction"),
        (
            "interpolate [1,2] [1] --mod 7",
            "expected 2 values, found 1",
        ),
        ("crt 3", "as in 3:11"),
        ("ratrec 3", "--mod"),
        ("pow x+1 10^12", "--max-degree"),
        ("pow x+1 10^6", "--max-bits"),
        ("pow 2 9^9^9", "--max-exponent-bits"),
        ("mul x^6 x^6 --max-degree 11", "degree limit of 11"),
        ("mul ((x)) 1 --max-depth 1", "--max-depth"),
        ("pow x 2^60 --max-degree 2^63", "memory"),
    ] {
        assert_refusal(&run(arguments, ""), 2, cause);
    }
    assert_refusal(&run("mul - -", "1"), 2, "only one operand");
    let unknown = command("info").env("BEZOUT_BACKEND", "abacus").output();
    assert_refusal(&unknown.unwrap(), 2, "abacus");
}

#[test]
fn files_and_standard_input() {
    let folder = env!("CARGO_TARGET_TMPDIR");
    let utf16 = "\u{feff}x + 1\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    std::fs::write(format!("{folder}/f.txt"), Vec::from_iter(utf16)).unwrap();
    let output = command("mul @f.txt x-1").current_dir(folder).output();
    assert_eq!(text(&output.unwrap().stdout), "x^2 - 1\n");
    for format in ["gp", "flint", "ntl"] {
        let power = answer(&format!("pow 3x/2-7 20 --format {format}"), "");
        assert_eq!(answer("mul - 3x/2-7", &power), answer("pow 3x/2-7 21", ""));
    }
    assert_eq!(answer("crt -:7 1:2", "2\n"), "9\n14");
}

#[test]
fn the_time_goes_to_standard_error() {
    let output = run("mul 2 3 --time --seed 5 --threads 2", "");
    assert_eq!(text(&output.stdout), "6\n");
    let line = text(&output.stderr);
    let seconds = line
        .strip_prefix("time: ")
        .and_then(|t| t.strip_suffix(" s\n"));
    assert!(seconds.unwrap().parse::<f64>().is_ok());
}

#[test]
fn a_closed_pipe_is_quiet_and_no_success() {
    let mut child = command("mul - 1").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"x").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), text(&output.stderr)),
        (Some(141), "")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for arguments in [
        "mul 2 3",
        "mul 2 3 --json",
        "pow x+1 600",
        "--help",
        "--version",
        "completions bash",
    ] {
        let full = std::fs::File::create("/dev/full").unwrap();
        let output = command(arguments).stdout(full).output().unwrap();
        assert_refusal(&output, 2, "cannot write");
    }
}

#[test]
fn a_scalar_or_an_empty_list_beside_a_matrix() {
    assert_answers(&[
        ("mul x [1,2;3,4]", "[x, 2*x; 3*x, 4*x]"),
        (
            "mul [1,2;3,4] t/2+1 --mod 3",
            "[2*t + 1, t + 2; 0, 2*t + 1]",
        ),
        ("mul 1/2 [1,2;3,4]", "[1/2, 1; 3/2, 2]"),
        ("mul [1_2] [x,1;1,x]", "[x + 2, 2*x + 1]"),
        ("solve [;] []", "[]"),
        ("mul matrix(2,0) []", "[0, 0]"),
        ("mul [] matrix(0,2) --mod 7", "[0, 0]"),
    ]);
}

#[test]
fn wherever_a_polynomial_is_read_a_list_may_have_an_order() {
    assert_answers(&[
        ("integrate [3,0,1] --order descending", "x^3 + x"),
        ("apart [1,2] --order ascending", "2*x + 1"),
        (
            "term [1,-1,-1] --order descending --initial 0,1 --index 9",
            "34",
        ),
        (
            "code cyclic 7 [1,1,0,1] --order ascending",
            "7\n4\nx^3 + x + 1",
        ),
        (
            "det [a,1;1,a] --mod 3 --ext [2,1,1] --order ascending",
            "2*a",
        ),
    ]);
}

#[test]
fn likely_slips_are_pointed_out() {
    let output = command("det Cargo.toml")
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output();
    assert_refusal(&output.unwrap(), 2, "write @ before it");
    assert_refusal(&run("mul 1+x+O(x^2) 1", ""), 2, "last term of a series");
    assert_refusal(&run("code linear -", "110\n011"), 2, "between symbols");
    let output = run("term a(n+1)=2a(n) --initial - --index 3", "1 3\n2 6\n");
    assert_eq!(text(&output.stdout), "24\n");
    assert!(text(&output.stderr).contains("counts from 1"));
}
