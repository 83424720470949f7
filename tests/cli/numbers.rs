//! Primality, the factors of an integer, and codes.

use serde_json::{Value, json};

use super::{answer, assert_answers, assert_refusals, json_result};

#[test]
fn primality_and_factors() {
    assert_answers(&[
        ("isprime 2^521-1", "true"),
        ("isprime 3317044064679887385961981", "false"),
        (
            "isprime 3317044064679887385961981 --test miller-rabin --base 41",
            "true",
        ),
        ("isprime 561 --test fermat", "true"),
        ("isprime 561 --test miller-rabin", "false"),
        ("isprime 2 --test miller-rabin", "true"),
        ("factor -2^64", "-1 * 2^64"),
        (
            "factor 2^128+1",
            "59649589127497217 * 5704689200685129054721",
        ),
    ]);
    for method in ["trial", "rho", "ecm", "siqs", "pollard-strassen"] {
        let found = answer(&format!("factor 9(2^64+1) --method {method}"), "");
        assert_eq!(found, "3^2 * 274177 * 67280421310721");
    }
    assert_refusals(&[
        ("isprime 7 --test fermat --base 14", 2, "multiple"),
        ("factor x^2 --method rho", 2, "expected a number"),
    ]);
}

#[test]
fn json_tells_where_primality_is_not_proven() {
    for (arguments, is_probable) in [
        ("isprime 2^61-1", false),
        ("isprime 2^67-1", false),
        ("isprime 2^89-1", true),
        ("factor 2^67-1", false),
        ("factor 2^90-2", true),
    ] {
        let found: Value = answer(&format!("{arguments} --json"), "").parse().unwrap();
        assert_eq!(
            found["primality"] == "baillie-psw",
            is_probable,
            "{arguments}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_interrupt_prints_the_factors_so_far() {
    let n = "-12(2^521-1)(2^607-1)";
    let interrupted = |options: &str| {
        let child = super::command(&format!("factor {n} {options}"))
            .spawn()
            .unwrap();
        let id = child.id().to_string();
        // Waits until it has computed for 20 ticks of the processor's clock, or has ended.
        let is_early = || {
            let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).unwrap();
            let fields = Vec::from_iter(stat.split(' '));
            fields[2] != "Z" && fields[13].parse::<u64>().unwrap() < 20
        };
        while is_early() {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        let mut kill = std::process::Command::new("sh");
        assert!(
            kill.args(["-c", &format!("kill -INT {id}")])
                .status()
                .unwrap()
                .success()
        );
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(130));
        String::from_utf8(output.stdout).unwrap()
    };
    let rest = answer(&format!("mul {n} -1/12"), "");
    assert_eq!(
        interrupted(""),
        format!("-1 * 2^2 * 3 * composite({rest})\n")
    );
    let found: Value = interrupted("--json").parse().unwrap();
    let found = &found["result"]["factorization"];
    assert_eq!(
        found["composite"],
        json!([{"factor": rest, "multiplicity": 1}])
    );
    assert_eq!(found["found"]["factors"][1]["factor"], "3");
}

#[test]
fn codes() {
    assert!(answer("code bch -h", "").contains("--decode"));
    let bch = "15\n7\nx^8 + x^7 + x^6 + x^4 + 1";
    assert_answers(&[
        ("code bch 15 5", bch),
        ("code bch 15 5 --root x^4+x+1", bch),
        ("code bch 23 5 --distance", "7"),
        ("code cyclic 3", "1\nx + 1\nx^2 + x + 1\nx^3 + 1"),
        ("code cyclic 4 t^2+1 --mod 3", "4\n2\nt^2 + 1"),
        ("code cyclic 3 x+1 --generator-matrix", "[1, 1, 0; 1, 0, 1]"),
        (
            "code hamming 2 --mod 3 --check-matrix",
            "[0, 1, 1, 1; 1, 0, 1, 2]",
        ),
        ("code hamming 3 --syndrome [0,1,1,0,0,0,1]", "[1, 1, 0]"),
        (
            "code linear [1,1,1] --decode [1,0,1]",
            "[1]\n[1, 1, 1]\n[1]",
        ),
        ("code linear [1,1,0;0,1,1] --check", "3\n1"),
        (
            "code reed-solomon 6 2 --mod 7 --encode [1,2]",
            "[5, 0, 6, 3, 1, 2]",
        ),
        (
            "code reed-solomon 3 1 --ext a^2+a+1 --encode [a]",
            "[a, a, a]",
        ),
        (
            "code reed-solomon 3 2 --ext a^2+a+1 --indices --encode [1,0]",
            "[2, 1, 0]",
        ),
        (
            "code reed-solomon 3 2 --mod 2^89-1 --root 2",
            "3\n2\nx + 618970019642690137449562109",
        ),
    ]);
    assert_eq!(
        json_result(
            "code reed-solomon 5 2 --mod 7 --points [0,1,2,3,4] --decode [1,6,5,0,0] --erased [4]"
        ),
        json!({"message": ["1", "2"], "codeword": ["1", "3", "5", "0", "2"], "errors": ["1"]})
    );
    assert_refusals(&[
        (
            "code bch 15 5 --decode [1,1,0,1,0,0,0,0,0,0,0,0,0,0,0]",
            1,
            "cannot be decoded",
        ),
        ("code linear [1,1] --decode [1,0]", 1, "several codewords"),
        ("code hamming 3 --encode [1]", 2, "expected 4"),
        ("code hamming 3 --mod 4", 2, "not prime"),
        ("code hamming 2 --indices --encode [2]", 2, "from 0 to 1"),
        (
            "code hamming 2 --decode [0,0,0] --erased [-1]",
            2,
            "from 0 to 2",
        ),
        (
            "code hamming 3 --distance --check-matrix",
            2,
            "cannot be used with",
        ),
        ("code cyclic 7 x^2+1", 2, "does not divide"),
        ("code cyclic 7 --distance", 2, "generator"),
        (
            "code bch 255 41 --distance --max-steps 10^6",
            2,
            "--max-steps",
        ),
    ]);
}
