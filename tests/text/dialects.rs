//! Text as other tools print it, and names that must not pass for variables.

use bezout::{BigInt, BigZn, Error, FiniteField, ParseCause, Zn};

use crate::matrices::{assert_faults, assert_matrices, market};
use crate::{assert_fault, modulo, polynomial, reader, vector};

#[test]
fn prompts_titles_and_constructors_around_a_polynomial() {
    for text in [
        "%12 = 2*x^3 - x + 5",
        "Out[3]= 5 - x + 2 x^3",
        "Out[3]: 2*x**3 - x + 5",
        "f := 2*x^3 - x + 5;",
        "\x1b[0;35m2*x^3 - x + 5\x1b[0m\n",
        "Cubic\n\n2*x^3 - x + 5",
        "The cubic:\n-x + 5 + 2x^3",
        "4\u{a0}\u{a0}5 -1\u{a0}0 2",
        "Poly(2*x**3 - x + 5, x, domain='ZZ')",
        "PurePoly(2*lambda**3 - lambda + 5, lambda, domain='QQ')",
        "5 + mu (2 mu^2 — 1)",
        "Pol([2, 0, -1, 5])",
        "Polrev([5, -1, 0, 2], t)",
        "fmpz_poly([5, -1, 0, 2])",
    ] {
        assert_eq!(polynomial(text).as_deref(), Ok("2*x^3 - x + 5"), "{text}");
    }
    for text in [
        "Poly(x**2 - 2, x, modulus=7)",
        "Poly(x**2 - 2, x, domain='GF(7)')",
        "nmod_poly([5, 0, 1], 7)",
    ] {
        assert_eq!(modulo(7, text).as_deref(), Ok("x^2 + 5"), "{text}");
        assert!(matches!(polynomial(text), Err(Error::RingMismatch { .. })));
    }
    assert_eq!(polynomial("alpha\n- 1").as_deref(), Ok("x - 1"));
    assert_eq!(reader().integer("The number\n12"), Ok(12.into()));
    for (text, position, cause) in [
        ("fmpq_poly([1, -3], 2)", (1, 20), "found '2'"),
        ("Poly(x, x, domain='RR')", (1, 12), "ZZ or QQ"),
        ("y = x^2", (1, 3), "one expression"),
        ("x^2 mod 7", (1, 5), "Mod(a, m)"),
        ("x + 1, x", (1, 1), "expected a number"),
        ("alpha\nalpha + 1", (2, 1), "between this line"),
        ("x²+x⁻¹", (1, 5), "with ^"),
        ("1 + x + ...", (1, 9), "every entry"),
        ("Sqrt[2]", (1, 5), "round brackets"),
    ] {
        assert_fault(polynomial(text), position, cause);
    }
}

#[test]
fn a_fault_has_a_typed_cause() {
    for (text, expected) in [
        ("1 + x + O(x^2)", ParseCause::Function),
        ("f(x) + 1", ParseCause::Function),
        ("sin x", ParseCause::Function),
        ("sqrt 2", ParseCause::Function),
        ("2^x", ParseCause::Exponent),
        ("x^(1/2)", ParseCause::Exponent),
        ("x*y*z", ParseCause::Variable),
        ("x + NaN", ParseCause::Malformed),
        ("x/0", ParseCause::Malformed),
    ] {
        let text = reader().bivariate(text);
        match text.and_then(|text| text.bivariate_over_rationals(["x", "y"])) {
            Err(Error::Parse { cause, .. }) => assert_eq!(cause, expected),
            other => panic!("expected {expected:?}, got {other:?}"),
        }
    }
}

#[test]
fn a_line_of_a_matrix_is_a_vector() {
    for text in [
        "Vecsmall([4, -1, 9])",
        "v = vector([4, -1, 9])",
        "array([ 4, -1,  9], dtype=int32)",
        "Matrix([\n[ 4],\n[-1],\n[ 9]])",
        "\n[4]\n\n[-1]\n\n[9]\n",
        "{{4, -1, 9}}",
        "0.0E+00,4\n1.0E+00,-1\n2.0E+00,9",
        &market("array integer general", "3 1\n4\n-1\n9"),
    ] {
        assert_eq!(vector(text).as_deref(), Ok("4 -1 9"), "{text}");
    }
    let first_index = |text| reader().vector(text).unwrap().first_index();
    assert_eq!(first_index("-1 4\n0 5"), Some(-1));
    assert_eq!(first_index("4\n5"), None);
    for (text, position, cause) in [
        ("n,value\n0,\n1,", (2, 3), "names its column"),
        ("1/2/2024\n5", (1, 1), "date"),
        ("Jan-02\n5\n6", (1, 1), "found 'Jan'"),
        ("12 apples\n5\n6", (1, 4), "found 'apples'"),
        ("About 12\n5\n6", (1, 1), "found 'About'"),
        ("7 1 000", (1, 5), "thousands"),
        ("1\u{a0}200", (1, 3), "separator"),
        ("3 1 M\n2 1 5\n0 0 0", (1, 1), "sparse"),
    ] {
        assert_fault(vector(text), position, cause);
    }
}

#[test]
fn matrices_from_python_and_octave() {
    for text in [
        "array([[1200,   -2],\n       [   3,   10]], dtype=int32)",
        "1200 -2; 3 10",
        "1200, -2;\n3, 10;\n",
        &market(
            "array integer general",
            "% #N/A in C:\\data\\\n2 2\n1200\n3\n-2\n10",
        ),
        "fmpz_mat(2, 2, [1200, -2, 3, 10])",
        "A =\n\n   1200   -2\n   3   10\n",
        "%1 = \n[1200 -2]\n\n[   3 10]\n",
        &market("array real general", "%\n2 2\n1.2E3\n3\n-2\n1E1"),
        &market(
            "coordinate real general",
            "2 2 4\n1 1 1.2E3\n1 2 -2\n2 1 3\n2 2 1E1",
        ),
    ] {
        assert_matrices(&[(text, "[1200, -2; 3, 10]")]);
    }
    let residues = reader().matrix("nmod_mat(1, 2, [1, 9], 7)").unwrap();
    assert_eq!(residues.modulus(), Some(&7.into()));
    assert_eq!(
        residues.over(&Zn::new(7).unwrap()).unwrap().entries(),
        [1, 2]
    );
    let one = |entry| market("array real general", &format!("1 1\n{entry}"));
    assert_faults(&[
        (&one("1.235e+08"), (3, 1), "lost digits"),
        (&one("1.2345678901234568E17"), (3, 1), "lost digits"),
        (&one("9.9E15"), (3, 1), "lost digits"),
        (&one("1.25E1"), (3, 1), "not an integer"),
        ("a,b,c\n1,2,\n3,4,", (2, 5), "names its column"),
    ]);
}

#[test]
fn titles_with_numbers_in_them() {
    for title in [
        "Table 1",
        "2x2 matrix",
        "Exported on 5 Jan 2024",
        "Report: n=2\n======",
        "Col 1,Col 2",
        "a [m],b [m]",
        "% from MATLAB",
        "#TODO! check this",
    ] {
        assert_matrices(&[(&format!("{title}\n1,2\n3,4"), "[1, 2; 3, 4]")]);
    }
    assert_faults(&[
        ("about 1,2\n3,4", (1, 1), "found 'about'"),
        ("x 1\n3 4", (1, 1), "found 'x'"),
        ("1 200;3 400", (1, 3), "separator"),
    ]);
}

#[test]
fn messages_abbreviate_long_numbers() {
    let modulus = BigInt::from(10).pow(5000);
    let ring = BigZn::new(&modulus).unwrap();
    let over = |text| reader().polynomial(text).unwrap().over(&ring).unwrap_err();
    for (error, part) in [
        (
            ring.cardinality().unwrap_err(),
            "0000 (16610 bits) is not prime",
        ),
        (over("x/2"), "0000 (5001 digits)"),
        (over("Mod(1, 7)"), "Z/7 and Z/10000"),
    ] {
        let message = error.to_string();
        assert!(message.contains(part) && message.len() < 200, "{message}");
    }
}
