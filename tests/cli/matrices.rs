//! The commands on matrices.

use serde_json::json;

use crate::{answer, assert_answers, assert_refusals, json_result, run};

#[test]
fn in_each_ring() {
    assert_answers(&[
        ("mul [1,2;3,4] [1/2,0;1,1]", "[5/2, 2; 11/2, 4]"),
        ("mul 1/2 [1,2;3,4]", "[1/2, 1; 3/2, 2]"),
        ("mul [1,2;3,4] 2^10^18 --mod 7", "[2, 4; 6, 1]"),
        ("mul Mod(0,5) [1;2]", "[0; 0]"),
        ("pow [1,1;1,0] 10", "[89, 55; 55, 34]"),
        ("pow [2,1;0,1] -2", "[1/4, -3/4; 0, 1]"),
        ("pow [1,1;0,1] -10^30 --mod 7", "[1, 6; 0, 1]"),
        ("det [1/2,1;1,1/3]", "-5/6"),
        ("det [4,3;3,4] --mod 12", "7"),
        ("det [Mod(1,5),2;3,4]", "3"),
        ("rank [1/2,1;1,2]", "1"),
        ("inverse [3,4;4,3] --mod 12", "[3, 4; 4, 3]"),
        ("rref [2,3;4,6]", "[1, 3/2; 0, 0]"),
        ("kernel [1/2,1/3]", "[-2, 3]"),
        ("kernel [1,2;2,4] --mod 7", "[5, 1]"),
        ("charpoly [1/2,0;0,2]", "x^2 - 5/2*x + 1"),
        ("minpoly [1,0;0,4] --mod 3", "x + 2"),
        ("hnf [2,4;3,6;0,5]", "[1, 2; 0, 5; 0, 0]"),
        ("snf [2,4,6;4,8,12]", "[2, 0]"),
    ]);
}

#[test]
fn a_list_is_whichever_vector_fits() {
    assert_answers(&[
        ("mul [1,2;3,4] [1,1]", "[3, 7]"),
        ("mul [1,1] [1,2;3,4]", "[4, 6]"),
        ("mul [1,2;3,4] [1;1]", "[3; 7]"),
        ("solve [1,1;1,1;0,0] 2,2,0", "[2, 0]"),
        ("solve [2,0;0,1] [1;1]", "[1/2; 1]"),
        ("solve [2,0;0,1] [1,0;0,1] --mod 5", "[3, 0; 0, 1]"),
    ]);
}

#[test]
fn empty_shapes() {
    assert_answers(&[
        ("inverse [;]", "[;]"),
        ("charpoly [;] --format ntl", "[1]"),
        ("rank matrix(0,3)", "0"),
        ("mul matrix(2,0) matrix(0,1)", "[0; 0]"),
        ("kernel matrix(0,2)", "[1, 0]\n[0, 1]"),
        ("solve [;] []", "[]"),
        ("solve matrix(0,2) [] --mod 7", "[0, 0]"),
        ("snf [;]", "[]"),
    ]);
    let trivial = run("kernel [1,0;0,1]", "");
    assert!(trivial.status.success() && trivial.stdout.is_empty());
}

#[test]
fn output_reads_back_and_json_keeps_its_shape() {
    for format in ["gp", "flint", "ntl"] {
        let inverse = answer(&format!("inverse [1,2;3,4] --format {format}"), "");
        assert_eq!(answer("mul - [1,2;3,4]", &inverse), "[1, 0; 0, 1]");
    }
    assert_eq!(
        json_result("rref [2,1]"),
        json!({"echelon_form": {"rows": 1, "columns": 2, "entries": [["1", "1/2"]]}})
    );
    assert_eq!(json_result("kernel [1,1]"), json!({"basis": [["-1", "1"]]}));
}

#[test]
fn refusals() {
    assert_refusals(&[
        ("inverse [1,2;2,4]", 1, "singular: row 2"),
        ("pow [1,2;2,4] -1", 1, "singular"),
        ("solve [1,2;2,4] [1,3]", 1, "inconsistent"),
        ("inverse [2,0;0,1] --mod 6", 1, "factor 2"),
        ("det [1,2,3;4,5,6]", 2, "2 x 3, not square"),
        ("det [1,2;3]", 2, "column 6: ragged rows"),
        ("mul [1,2;3,4] [1;2;3]", 2, "2 x 2 and 3 x 1"),
        ("solve [1,2;3,4] [1,2,3]", 2, "do not fit"),
        ("hnf [1/2,0;0,1]", 2, "fractions"),
        ("lll [Mod(1,2),0;0,1]", 2, "a modulus"),
        ("det matrix(1000000,1000000)", 2, "--max-entries"),
        ("pow [2,1;1,1] 10^12", 2, "--max-bits"),
    ]);
}
