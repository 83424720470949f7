//! Sparse files, and structured systems.

use std::fmt::Write;

use crate::{answer, assert_answers, assert_refusal, assert_refusals, run, text};

/// The second difference of order n, in Matrix Market's symmetric form.
fn second_difference(n: usize) -> String {
    let mut file = "%%MatrixMarket matrix coordinate integer symmetric\n".to_owned();
    writeln!(file, "{n} {n} {}\n1 1 2", 2 * n - 1).unwrap();
    (2..=n).for_each(|i| writeln!(file, "{i} {i} 2\n{i} {} -1", i - 1).unwrap());
    file
}

#[test]
fn a_sparse_file_gives_the_answers_of_the_dense_matrix() {
    for last in ["3", "3/2"] {
        let file = format!("3 3 M\n1 2 1\n2 1 -4\n3 1 8\n3 2 {last}\n0 0 0\n");
        let dense = format!("[0,1,0;-4,0,0;8,{last},0]");
        let right = format!("[1/3,0,{last}/3]");
        let commands = [
            ("det", ""),
            ("rank", ""),
            ("kernel", ""),
            ("charpoly", ""),
            ("minpoly", ""),
            ("solve", &right),
        ];
        for ((command, right), ring) in commands
            .into_iter()
            .flat_map(|c| ["", "--mod 7", "--mod 2^89-1"].map(|ring| (c, ring)))
        {
            let line = |a| {
                Vec::from_iter(
                    [command, a, right, ring]
                        .into_iter()
                        .filter(|word| !word.is_empty()),
                )
                .join(" ")
            };
            assert_eq!(
                answer(&line("-"), &file),
                answer(&line(&dense), ""),
                "{}",
                line("-")
            );
        }
        assert_refusal(&run("solve - [1,0,0]", &file), 1, "row 3");
    }
}

#[test]
fn a_matrix_past_the_dense_limit_stays_sparse() {
    let file = second_difference(20_000);
    assert_eq!(answer("det - --mod 1000003", &file).trim(), "20001");
    assert_eq!(answer("rank - --mod 3", &file).trim(), "19999");
    assert_eq!(answer("rank -", &file).trim(), "20000");
    assert_refusal(&run("inverse -", &file), 2, "--max-entries");
    assert_eq!(
        answer("det - --max-entries 9000", &second_difference(500)).trim(),
        "501"
    );
}

#[test]
fn the_monte_carlo_rank_states_its_bound() {
    let output = run(
        "rank - --mod 101 --monte-carlo --json",
        &second_difference(100),
    );
    assert!(
        text(&output.stdout).contains(r#""rank":"99""#) && text(&output.stdout).contains("2^-64")
    );
    assert!(text(&output.stderr).contains("probability at most 2^-64"));
    assert_refusals(&[
        ("rank [1] --monte-carlo", 2, "needs a modulus"),
        ("rank [1] --monte-carlo --mod 6", 2, "not prime"),
    ]);
}

#[test]
fn structured_systems_match_the_dense_ones() {
    let systems = [
        ("toeplitz [0,1/2,3] [0,5,-1]", "[0,5,-1;1/2,0,5;3,1/2,0]"),
        ("hankel [0,0,3] [3,5,1/4]", "[0,0,3;0,3,5;3,5,1/4]"),
        ("vandermonde [0,1/2,-3]", "[1,0,0;1,1/2,1/4;1,-3,9]"),
        (
            "vandermonde --transpose [0,1/2,-3]",
            "[1,1,1;0,1/2,-3;0,1/4,9]",
        ),
        (
            "cauchy [1,2,1/2] [0,-1,3]",
            "[1,1/2,-1/2;1/2,1/3,-1;2,2/3,-2/5]",
        ),
        (
            "toeplitz-like [1/2;0;1] [2;1/3;0]",
            "[1,1/6,0;0,1,1/6;2,1/3,1]",
        ),
    ];
    for (system, dense) in systems {
        for rest in [
            "[1,-2,1/3]",
            "[1,0;0,0;5,0] --mod 101",
            "[1,2,3] --mod 2^89-1",
        ] {
            let expected = answer(&format!("solve {dense} {rest}"), "");
            assert_eq!(
                answer(&format!("{system} {rest}"), ""),
                expected,
                "{system} {rest}"
            );
        }
    }
    assert_answers(&[("toeplitz [] [] []", "[]"), ("cauchy [] [] []", "[]")]);
}

#[test]
fn structured_systems_name_their_faults() {
    assert_refusals(&[
        ("toeplitz [1,1] [1,1] [1,1]", 1, "singular: row 2"),
        ("toeplitz [1,1] [2,1] [1,1]", 2, "differ"),
        ("hankel [1,2] [2,3,4] [1,1] --mod 7", 2, "not square"),
        ("hankel [1,2] [2,3] [1,1,1]", 2, "do not fit"),
        (
            "vandermonde [1,2,8] [1,1,1] --mod 7",
            1,
            "positions 1 and 3",
        ),
        (
            "cauchy [1,2] [3,2] [1,1]",
            1,
            "entry 2 of x equals entry 2 of y",
        ),
        (
            "cauchy [1,2] [3,10] [1,1] --mod 7",
            1,
            "entry 1 of y equals entry 2 of y",
        ),
        ("toeplitz-like [0;1] [1;1] [1,1]", 1, "singular"),
        ("cauchy-like [1] [2] [1] [1] [1]", 2, "needs a modulus"),
    ]);
}
