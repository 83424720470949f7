//! Reading and printing matrices through the public interface.

use bezout::text::{Format, Printer, Reader};
use bezout::{BigRational, Engine, Error, Integers, Limits, RationalMatrix, Result, Zn};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

use crate::reader;

fn matrix(text: &str) -> Result<String> {
    Ok(reader().matrix(text)?.over_rationals()?.to_string())
}

#[track_caller]
pub fn assert_matrices(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(matrix(text), Ok(expected.to_string()), "{text}");
    }
}

#[track_caller]
pub fn assert_faults(cases: &[(&str, (usize, usize), &str)]) {
    for (text, position, cause) in cases {
        match matrix(text) {
            Err(Error::Parse {
                line,
                column,
                reason,
                ..
            }) => {
                assert!(reason.contains(cause), "{text}: {reason}");
                assert_eq!((line, column), *position, "{text}: {reason}");
            }
            other => panic!("{text}: expected a fault about '{cause}', got {other:?}"),
        }
    }
}

pub fn market(banner: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {banner}\n{body}")
}

#[test]
fn every_dialect_gives_the_same_matrix() {
    for text in [
        "[7,-2,3;4,1/2,6]",
        "[2^3-1, -2, 0x3;\n 4, 2^-1,\n 6;];",
        "[7 -2 3; 4 1/2 6]",
        "[7 -2 3\n 4 1/2 6]",
        "[7,4;-2,1/2;3,6]~",
        "[[7 -2 3]\n[4 1/2 6]\n]",
        "[[7, -2, 3], [4, 1/2, 6],]",
        r#"[["7","-2","3"],["4","1/2","6"]]"#,
        "Matrix([\n[7, -2, 3],\n[4, 1/2, 6]])",
        "Matrix(2, 3, [7, -2, 3, 4, 1/2, 6])",
        "matrix(QQ, [[7, -2, 3], [4, 1/2, 6]])",
        "{{7, -2, 3},\n {4, 1/2, 2 (1 + 2)}}",
        "[  7  -2   3]\n[  4 1/2   6]\n",
        "A title\n[7, -2, 3]\n\n[4, 1/2, 6]",
        "A title\n\u{a0}7,-2,3\n4,1/2,6",
        "2 3  7 -2 3 4 1/2 6",
        "7 -2  3\n2^2 1/2 6",
        "\t7\t-2\t3\r\n\t4\t1/2\t6\r\n\r\n",
        "\u{feff}sep=;\n7;−2;3;\n;;;\n4;1/2;6;\n",
        "Table one,,\n\na,b,c\n\"7\",\"-2.0\",3\n4, 1/2, 2*3 # the last\n",
        ",7,-2,3\n,4,1/2,6",
        "7\t\t-2\t3\n4\t\t1/2\t6",
        "2 3 M\n2 3 6\n1 1 7\n1 2 -2\n1 3 3\n2 1 4\n2 2 1/2\n0 0 0\n",
        &market(
            "array real general",
            "% by columns\n2 3\n7\n4.0e+00\n-2\n1/2\n3\n6",
        ),
    ] {
        assert_matrices(&[(text, "[7, -2, 3; 4, 1/2, 6]")]);
        assert!(reader().is_matrix(text), "{text}");
    }
}

#[test]
fn thin_and_empty_shapes() {
    for (text, shape, is_vector) in [
        ("[;]", [0, 0], false),
        ("[]", [0, 0], true),
        ("[[] []]", [2, 0], false),
        ("matrix(0,3)", [0, 3], false),
        ("Matrix(3, 0, [])", [3, 0], false),
        ("3 0  \n", [3, 0], false),
        ("2^3 - 1", [1, 1], true),
        ("Mat(5)", [1, 1], false),
        ("Mat([1, 2])", [1, 2], false),
        ("Mat([1, 2]~)", [2, 1], false),
        ("1 2\n3 4", [2, 2], false),
        ("[1; 2]", [2, 1], false),
        ("2 1  5 6", [2, 1], false),
        ("[1, 2]~", [2, 1], true),
        ("[1,\n 2]", [1, 2], true),
        ("(1, 2)", [1, 2], true),
        ("5 6 7", [1, 3], true),
        ("b\n5\n6", [2, 1], true),
        ("2 7  5 6", [1, 2], true),
    ] {
        let found = reader().matrix(text).unwrap();
        assert_eq!(
            ([found.rows(), found.columns()], found.is_vector()),
            (shape, is_vector),
            "{text}"
        );
    }
}

#[test]
fn polynomials_are_not_taken_for_matrices() {
    for text in [
        "3 x^2\n + 1",
        "[1 2]",
        "[1, 2]",
        "2 2  1 1",
        "0 7",
        "4  1 -1\n0 5",
        "x;",
        "5",
    ] {
        assert!(!reader().is_matrix(text), "{text}");
    }
}

#[test]
fn matrix_market_variants() {
    for (banner, body, expected) in [
        ("array integer symmetric", "2 2\n1\n2\n3", "[1, 2; 2, 3]"),
        (
            "array integer skew-symmetric",
            "3 3\n1\n2\n3",
            "[0, -1, -2; 1, 0, -3; 2, 3, 0]",
        ),
        ("array integer general", "0 2", "matrix(0, 2)"),
        (
            "COORDINATE Integer General",
            "2 2 1\n\n1 2 -5\n",
            "[0, -5; 0, 0]",
        ),
        (
            "coordinate integer symmetric",
            "2 2 2\n1 2 5\n2 2 1",
            "[0, 5; 5, 1]",
        ),
        (
            "coordinate real skew-symmetric",
            "2 2 1\n2 1 5.0",
            "[0, -5; 5, 0]",
        ),
        (
            "coordinate pattern general",
            "1 3 2\n1 3\n1 1",
            "Mat([1, 0, 1])",
        ),
        ("coordinate pattern symmetric", "2 2 1\n2 1", "[0, 1; 1, 0]"),
    ] {
        assert_matrices(&[(&market(banner, body), expected)]);
    }
    let general = |body| market("coordinate integer general", body);
    assert_faults(&[
        (
            &market("array complex general", "1 1\n1 0"),
            (1, 29),
            "found 'complex'",
        ),
        (
            &market("array pattern general", "1 1\n1"),
            (1, 29),
            "found 'pattern'",
        ),
        (
            &market("array integer symmetric", "1 2\n1"),
            (2, 1),
            "square",
        ),
        (
            &market("array integer general", "2 2\n1 2\n3 4"),
            (3, 1),
            "one entry on a line",
        ),
        (
            &market("coordinate integer symmetric", "2 2 2\n2 1 5\n1 2 5"),
            (4, 1),
            "symmetry",
        ),
        (
            &market("coordinate integer skew-symmetric", "2 2 1\n1 1 5"),
            (3, 5),
            "diagonal",
        ),
        (&general("2 2 2\n1 1 1"), (3, 6), "after 1 of the 2"),
        (&general("2 2 1\n1 1 1\n2 2 1"), (4, 1), "more entries"),
        (&general("2 2 1\n1 0 1"), (3, 3), "column from 1 to 2"),
        (
            &general("2 2 3\n1 2 1\n%\n2 2 1\n1 2 1"),
            (6, 1),
            "row 1, column 2 is listed twice",
        ),
        (&general("2 2 1\n1 1 0.5"), (3, 5), "not an integer"),
        ("2 2 M\n3 1 5\n0 0 0", (2, 1), "row from 1 to 2"),
        ("2 2 M\n1 1 5\n", (2, 6), "cut short"),
        ("2 2 M\n0 0 0\n1 1 5", (3, 1), "nothing after"),
    ]);
}

#[test]
fn doubtful_matrices_are_refused_with_a_position() {
    assert_faults(&[
        ("[1,2;3]", (1, 6), "row 2 has length 1, and row 1 has 2"),
        ("[[1,2],\n [3,4,5]]", (2, 2), "row 2 has length 3"),
        ("1,,2\n3,,4", (1, 3), "empty"),
        ("NaN,NaN\n3,4", (1, 1), "found 'NaN'"),
        ("1,2\n3\n", (2, 1), "ragged"),
        ("[1,2;;3,4]", (1, 6), "empty"),
        ("[1,2;3,4", (1, 9), "expected ']'"),
        ("[[1,2]~,[3,4]~]", (1, 7), "begin a row"),
        ("[[[1]]]", (1, 3), "expected an entry"),
        ("[1 2\n3 4; 5 6\n7 8]", (2, 1), "before this line"),
        ("[1,x;3,4]", (1, 4), "found 'x'"),
        ("Matrix([1, 2])", (1, 8), "row or a column"),
        ("Matrix(2, 2, [1, 2])", (1, 8), "does not fit"),
        ("2 2  1 2 3", (1, 1), "3 entries follow"),
        ("2 2 1 2 3 4", (1, 1), "two spaces"),
        ("0 3", (1, 1), "two spaces"),
        ("2 2\n1 2\n3 4", (1, 1), "the shape"),
        ("1 3\n1 2 3", (2, 1), "the shape"),
        ("2  1 2\n2  3 4", (1, 1), "FLINT's vectors"),
        ("1\t\t2\n\t3\t4", (2, 1), "empty"),
        (",0,1\n0,5,6\n1,7,8", (2, 1), "empty"),
        (",a,b\n0,5,6\n1,7,8", (2, 1), "number the rows"),
        ("1\n\"\"\n2", (2, 1), "empty"),
        ("1,5;2,5\n3,5;4,5", (1, 2), "decimals"),
        ("1;2\n3,5;4", (2, 2), "decimals"),
        ("1,5\t-2\n3,5\t-4", (1, 5), "separator"),
        ("\"1,200\",2\n3,4", (1, 3), "thousands"),
        ("1 000 2\n3 000 4", (1, 3), "thousands"),
        ("1/2/2024,2\n3,4", (1, 1), "date"),
        ("1,(2)\n3,4", (1, 3), "brackets"),
        ("1.23457E+18,2\n3,4", (1, 1), "lost digits"),
        ("1,2\n3,1/0", (2, 4), "zero"),
    ]);
}

#[test]
fn entries_are_evaluated_in_the_ring() {
    let text = reader()
        .matrix("[Mod(3, 7), -1; 2^10^9, -18446744073709551616]")
        .unwrap();
    assert_eq!(text.modulus(), Some(&7.into()));
    assert_eq!(
        text.over(&Zn::new(7).unwrap()).unwrap().entries(),
        [3, 6, 2, 5]
    );
    assert!(matches!(
        text.over_rationals(),
        Err(Error::RingMismatch { .. })
    ));
}

#[test]
fn the_limit_on_entries_comes_before_memory() {
    let is_refused = |error| {
        matches!(
            error,
            Error::LimitExceeded {
                limit: "entries",
                ..
            }
        )
    };
    for text in [
        market("array integer general", "1000000 1000000\n1"),
        market("coordinate integer general", "5 5 1000000000000"),
    ] {
        assert!(reader().matrix(text).is_err_and(is_refused));
    }
    for text in [
        "1000000 1000000 M\n1 1 1\n0 0 0",
        "matrix(1000000000000, 0)",
    ] {
        let sparse = reader().matrix(text).unwrap();
        assert!(sparse.over_rationals().is_err_and(is_refused));
    }
    let limits = Limits::default().with_entries(3);
    let strict = Reader::with_engine(&Engine::shared().unwrap().clone().with_limits(limits));
    assert!(strict.matrix("[1,2;3,4]").is_err_and(is_refused));
}

#[test]
fn what_is_printed_reads_back() {
    let (rng, z) = (&mut Random::seed_from_u64(1), Integers::new().unwrap());
    for _ in 0..500 {
        let (rows, columns) = (rng.random_range(0..4), rng.random_range(0..4));
        let mut entry = |_| {
            let numerator = rng.random::<i128>() >> [0, 64, 116, 125][rng.random_range(0..4)];
            BigRational::new(numerator.into(), rng.random_range(1..3).into())
        };
        let entries = (0..rows * columns).map(&mut entry).collect();
        let a = RationalMatrix::from_entries(&z, rows, columns, entries).unwrap();
        // NTL's format has no place for the width of no rows.
        let formats = [Format::Gp, Format::Flint, Format::Ntl];
        for &format in &formats[..3 - usize::from(rows == 0)] {
            let printer = Printer::new().unwrap().with_format(format);
            let text = printer.rational_matrix(&a).to_string();
            assert_eq!(
                reader().matrix(&*text).unwrap().over_rationals().unwrap(),
                a,
                "{text}"
            );
        }
    }
}

#[test]
fn faults_in_random_text_lie_within_it() {
    let pieces = [
        "1",
        "2",
        "0",
        "-3",
        " ",
        "  ",
        "\t",
        "\n",
        ",",
        ";",
        "[",
        "]",
        "{",
        "}",
        "(",
        ")",
        "\"",
        "~",
        "é",
        "\u{a0}",
        "\\",
        "/",
        "%",
        "Mat(",
        "Matrix(",
        "2 2 M\n",
        "0 0 0",
        "%%MatrixMarket matrix coordinate pattern symmetric\n",
    ];
    let (rng, mut read) = (&mut Random::seed_from_u64(2), 0);
    for _ in 0..100_000 {
        let len = rng.random_range(1..10);
        let text: String = (0..len)
            .map(|_| pieces[rng.random_range(0..pieces.len())])
            .collect();
        let is_matrix = reader().is_matrix(&*text);
        match matrix(&text) {
            Err(Error::Parse { line, column, .. }) => {
                let line = text.split('\n').nth(line - 1).unwrap();
                assert!(column <= line.chars().count() + 1, "{text:?}");
            }
            found => read += usize::from(found.is_ok() && is_matrix),
        }
    }
    assert!(read > 10);
}
