//! Reading and printing through the public interface.

mod dialects;
mod matrices;
#[cfg(all(feature = "serde", feature = "cli"))]
mod serialized;
mod shapes;

use bezout::text::{Format, Order, Printer, Reader};
use bezout::{BigInt, Engine, Error, Integers, Limits, Poly, RationalPoly, Result, Zn};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

fn reader() -> Reader {
    Reader::new().unwrap()
}

fn limited(limits: Limits) -> Reader {
    Reader::with_engine(&Engine::shared().unwrap().clone().with_limits(limits))
}

fn polynomial(text: impl Into<Vec<u8>>) -> Result<String> {
    Ok(reader().polynomial(text)?.over_rationals()?.to_string())
}

fn modulo(n: u64, text: &str) -> Result<String> {
    Ok(reader().polynomial(text)?.over(&Zn::new(n)?)?.to_string())
}

fn vector(text: &str) -> Result<String> {
    let entries = reader().vector(text)?.over_rationals()?;
    Ok((entries.iter().map(ToString::to_string).collect::<Vec<_>>()).join(" "))
}

#[track_caller]
fn assert_fault(result: Result<String>, position: (usize, usize), cause: &str) {
    match result {
        Err(Error::Parse {
            line,
            column,
            reason,
            ..
        }) => {
            assert!(
                reason.contains(cause),
                "'{reason}' does not mention '{cause}'"
            );
            assert_eq!((line, column), position, "{reason}");
        }
        other => panic!("expected a fault about '{cause}', got {other:?}"),
    }
}

fn limit<T>(result: Result<T>) -> Option<&'static str> {
    match result {
        Err(Error::LimitExceeded { limit, .. }) => Some(limit),
        _ => None,
    }
}

#[test]
fn every_dialect_gives_the_same_polynomial() {
    for text in [
        "2*x^3 - x + 5",
        "2x**3-x+5",
        "5 - x + 2 x^3",
        "2*t^3 + (-1)*t + 5;",
        "2*$.1^3 - $.1 + 5",
        "2·θ³ − θ + 5",
        "2x^{3} - x + 5",
        "x_1^3 + 5 + x_1^3 - x_1",
        "(2x^2 - 1)x + 0x5",
        "x(2(x)(x) - 1) + 10/2",
        "2.0*x^3 - 1.00*x + 5.000000e+00",
        "\u{feff}# a cubic\r\n\r\n2*x^3 # leads\r\n  - x\r\n  + 5\r\n",
        "2*x^3 \\\n - x + 5",
        "\"2*x^3 - x + 5\"",
        "4  5 -1 0 2",
        "4  5 -1\n0 2\n",
        "[5 -1 0 2 0]",
        "The cubic\n\n[5 -1 0 2]",
    ] {
        assert_eq!(polynomial(text).as_deref(), Ok("2*x^3 - x + 5"), "{text}");
    }
}

#[test]
fn precedence_and_edge_values() {
    for (text, value) in [
        ("-x^2", "-x^2"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2^2²", "16"),
        ("2^-2*x", "1/4*x"),
        ("2^-1^2", "1/2"),
        ("x^2x", "x^3"),
        ("x^(6/2)", "x^3"),
        ("1/2/3", "1/6"),
        ("1/2x", "1/2*x"),
        ("1/-2x", "-1/2*x"),
        ("3/2 (1 + x)", "3/2*x + 3/2"),
        ("1 - -x - +1", "x"),
        ("0x^2 + 0^0", "1"),
        ("(x - x)^2", "0"),
        ("1/(x - x + 2)", "1/2"),
        ("(-1)^(10^30 + 1)", "-1"),
        ("2^61 -2^61", "0"),
        (
            "123456789012\\\n   345678901234",
            "123456789012345678901234",
        ),
        ("1  -3", "-3"),
        ("2  1/2 -1/3", "-1/3*x + 1/2"),
        ("[]", "0"),
    ] {
        assert_eq!(polynomial(text).as_deref(), Ok(value), "{text}");
    }
}

#[test]
fn doubtful_polynomials_are_refused_with_a_position() {
    for (text, position, cause) in [
        (" # nothing\n", (1, 1), "empty"),
        ("x +", (1, 4), "found the end"),
        ("(x + 1", (1, 7), "')'"),
        ("x + 1)", (1, 6), "found ')'"),
        ("x² +\r\n é ?", (2, 4), "unexpected character"),
        ("x*y", (1, 3), "second variable"),
        ("x + 1\nx - 1", (2, 1), "between this line"),
        ("x 2", (1, 3), "operator"),
        ("1 000x", (1, 3), "operator"),
        ("x^2/2x", (1, 6), "divisor"),
        ("6/2(1+2)", (1, 4), "divisor"),
        ("x + 1/0", (1, 6), "zero"),
        ("1/x", (1, 2), "constant"),
        ("x^-1", (1, 2), "constant"),
        ("x^(1/2)", (1, 2), "integer"),
        ("2^x", (1, 3), "exponent"),
        ("sqrt(4)", (1, 1), "unknown function"),
        ("0.333x", (1, 1), "fraction"),
        ("1.000", (1, 1), "thousands"),
        ("x + 1.23457E+18", (1, 5), "lost digits"),
        ("9007199254740993.0", (1, 1), "lost digits"),
        ("2e+3", (1, 1), "exact notation"),
        ("0b101", (1, 1), "decimal"),
        ("0x1fx", (1, 1), "hexadecimal"),
        ("4  1 2 3", (1, 1), "3 follow"),
        ("1000000000000  1", (1, 1), "1 follow"),
        ("2 1  1 1", (1, 3), "at least 2"),
        ("1 -3", (1, 1), "--order"),
        ("[1, 2]", (1, 1), "--order"),
        ("1,000", (1, 2), "thousands"),
        ("[1 - 2]", (1, 4), "commas"),
        ("[1 2", (1, 5), "']'"),
        ("Mod(1, 7)*x + Mod(1, 5)", (1, 22), "differs"),
        ("Mod(x, x^2 + 1)", (1, 8), "modulus"),
        ("x^Mod(1, 7)", (1, 3), "exponent"),
    ] {
        assert_fault(polynomial(text), position, cause);
    }
    assert_fault(polynomial(b"x\xb2"), (1, 2), "UTF-8");
    assert_fault(polynomial(b"\xff\xfex\0+"), (1, 2), "middle of a character");
}

#[test]
fn bare_lists_follow_the_order_and_named_formats_do_not() {
    let read = |order, text: &str| -> Result<String> {
        let text = reader().with_order(order).polynomial(text)?;
        Ok(text.over_rationals()?.to_string())
    };
    for text in ["[1, 0, -4]", "1 0 -4", "1\n0\n-4", "{1, 0, -2^2}"] {
        assert_eq!(read(Order::Descending, text).unwrap(), "x^2 - 4");
        assert_eq!(read(Order::Ascending, text).unwrap(), "-4*x^2 + 1");
    }
    assert_eq!(read(Order::Descending, "2  1 2").unwrap(), "2*x + 1");
    assert_fault(read(Order::Descending, "[1 0 -4]"), (1, 1), "NTL");
}

#[test]
fn wide_encodings() {
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}3·x² − 1\r\n");
        let (narrow, wide) = (text.encode_utf16(), text.chars().map(u32::from));
        for bytes in [
            narrow
                .clone()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>(),
            narrow.flat_map(u16::to_be_bytes).collect(),
            wide.clone().flat_map(u32::to_le_bytes).collect(),
            wide.flat_map(u32::to_be_bytes).collect(),
        ] {
            assert_eq!(polynomial(bytes).unwrap(), "3*x^2 - 1");
        }
    }
    assert_eq!(polynomial(b"# B\xe9zout\nx").unwrap(), "x");
}

#[test]
fn vectors_and_sequences() {
    for text in [
        "[4, -1, 9]",
        "[4 -1 9]",
        "[4; -1; 9]",
        "[2^2, -1, 18/2]~",
        "(4, -1, 9)",
        "{4,-1,\n9}",
        "['4', '-1', '9']",
        "4,-1,9,",
        "4;-1;9",
        "4\t-1\t9",
        "4, -1,\n9",
        "3  4 -1 9",
        "4\r-1\r\r9\r",
        "2^2\n-1\n3^2",
        "Table 1\n\nvalue\n\"4.0\"\n\"-1.0\"\n\"9.0\"\n",
        "sep=;\n4E+00;-1;9",
        "```text\n4 -1 9\n```\n",
        "# A b-file\n5 4\n6 -1\n7 9\n",
        "n,a(n)\n-1,4\n0,-1\n1,9\n,\n",
    ] {
        assert_eq!(vector(text).as_deref(), Ok("4 -1 9"), "{text}");
    }
    assert_eq!(vector("1 2 3 4 5\n6 7").unwrap(), "1 2 3 4 5 6 7");
    for (text, position, cause) in [
        ("[1, , 2]", (1, 5), "found the end"),
        ("[1, x]", (1, 5), "expected a number"),
        ("[1 -2, 3]", (1, 4), "separator"),
        ("[1, 2; 3, 4]", (1, 6), "semicolons"),
        ("[[1 2][3 4]]", (1, 1), "matrix"),
        ("1 2 3\n4 5 6", (2, 1), "table"),
        ("0 5\n1 6\n3 7", (3, 1), "index 2"),
        ("1,0\n2,0", (1, 2), "decimals"),
        ("1,234, 5,678", (1, 2), "thousands"),
        ("1, (2), 3", (1, 4), "negative"),
        ("1\n#DIV/0!\n3", (2, 1), "spreadsheet"),
        ("1\n\"\"\n3", (2, 1), "empty"),
        ("value\nabout 1\n2\n3", (2, 1), "expected a number"),
        ("NaN\n1\n2", (1, 1), "expected a number"),
        ("a, 1, 2\n3", (2, 1), "table"),
        ("1\n2\nTotal", (3, 1), "expected a number"),
    ] {
        assert_fault(vector(text), position, cause);
    }
}

#[test]
fn a_modulus_applies_to_all_but_exponents() {
    assert_eq!(modulo(7, "x^8 + 8").unwrap(), "x^8 + 1");
    assert_eq!(modulo(7, "x^(7+1)/2").unwrap(), "4*x^8");
    assert_eq!(modulo(7, "(x+1)^(7^4)").unwrap(), "x^2401 + 1");
    assert_eq!(modulo(7, "3^(6*10^40 + 1)").unwrap(), "3");
    assert_eq!(
        modulo(7, "Mod(3, 2^3-1)^2*x - Mod(1, 7)").unwrap(),
        "2*x + 6"
    );
    assert_eq!(modulo(4, "(2x)(2x + 1)").unwrap(), "2*x");
    assert_fault(modulo(6, "x/2"), (1, 2), "no inverse in Z/6");
    for mismatch in [modulo(7, "2 14  1 1"), polynomial("Mod(1, 7)")] {
        assert!(matches!(mismatch, Err(Error::RingMismatch { .. })));
    }
    let modulus = BigInt::from(10).pow(30);
    let residue = |text| reader().polynomial(text).unwrap().residue(&modulus);
    assert_eq!(residue("-1/3"), Ok((&modulus - 1) / 3));
    assert_eq!(residue("10^(10^20) + 5"), Ok(5.into()));
    assert!(residue("x").is_err() && residue("(x + 1)^2").is_err());
}

#[test]
fn limits_refuse_before_the_work() {
    let deep = 1_000_000;
    for (text, name) in [
        ("x^99999999999".into(), "degree"),
        ("x^10^30".into(), "degree"),
        ("(x^9999 + 1)^9999".into(), "degree"),
        ("x^60000000 * x^60000000".into(), "degree"),
        ("(x + 1)^1000000".into(), "bits"),
        ("2^10^10".into(), "bits"),
        ("2^10^100".into(), "bits"),
        ("9^9^9^9".into(), "exponent-bits"),
        ("(".repeat(deep) + "1" + &")".repeat(deep), "depth"),
        ("-".repeat(deep) + "1", "depth"),
        ("1^".repeat(deep) + "1", "depth"),
    ] {
        assert_eq!(limit(polynomial(text)), Some(name));
    }
    let small = limited(Limits::default().with_bits(100).with_degree(3));
    assert_eq!(small.integer("2^99"), Ok(BigInt::from(1) << 99));
    for text in [
        "2^100",
        "2^60 * 2^60",
        &"9".repeat(31),
        "0xfffffffffffffffffffffffffff",
    ] {
        assert_eq!(limit(small.integer(text)), Some("bits"), "{text}");
    }
    let five = small.polynomial("[1 2 3 4 5]").unwrap();
    assert_eq!(limit(five.over_rationals()), Some("degree"));
}

#[test]
fn a_raised_depth_does_not_overflow_the_stack() {
    let (reader, deep) = (limited(Limits::default().with_depth(u64::MAX)), 300_001);
    for text in [
        "(".repeat(deep) + "-1" + &")".repeat(deep),
        "-".repeat(deep) + "1",
        "-".to_owned() + &"1^".repeat(deep) + "1",
    ] {
        assert_eq!(reader.integer(text), Ok((-1).into()));
    }
}

/// Quadratic reading would take minutes on each of these.
#[test]
fn long_sums_and_horner_forms() {
    let (ring, len) = (Zn::new(1_000_003).unwrap(), 100_000);
    let read = |text: String| reader().polynomial(text).unwrap().over(&ring).unwrap();
    let sum: String = (0..len).map(|i| format!("+ {}*x^{i}", i + 1)).collect();
    assert_eq!(read(sum).coefficients(), Vec::from_iter(1..=len));
    let horner = "1 - x*(".repeat(len as usize) + "0" + &")".repeat(len as usize);
    let alternating = (0..len).map(|i| if i % 2 == 0 { 1 } else { 1_000_002 });
    assert_eq!(read(horner).coefficients(), Vec::from_iter(alternating));
}

fn random_poly(rng: &mut Random) -> RationalPoly {
    let len = rng.random_range(0..6);
    let mut draw = || BigInt::from(rng.random_range(-3..4)).pow(rng.random_range(0..3) * 45 + 1);
    let numerator = Poly::new(
        &Integers::new().unwrap(),
        (0..len).map(|_| draw()).collect(),
    );
    RationalPoly::new(numerator, rng.random_range(1..4).into()).unwrap()
}

#[test]
fn what_is_printed_reads_back() {
    let rng = &mut Random::seed_from_u64(1);
    for format in [Format::Gp, Format::Flint, Format::Ntl] {
        let printer = Printer::new()
            .unwrap()
            .with_format(format)
            .with_variable("e");
        for _ in 0..500 {
            let f = random_poly(rng);
            let text = reader().polynomial(printer.rational_polynomial(&f).to_string());
            assert_eq!(text.unwrap().over_rationals().unwrap(), f);

            let ring = Zn::new([2, 10, 1009, u64::MAX][rng.random_range(0..4)]).unwrap();
            let draw = |_| rng.random_range(0..ring.modulus());
            let entries: Vec<_> = (0..f.coefficients().len()).map(draw).collect();
            // FLINT's empty vector, `0 n`, is also a list of two.
            if format != Format::Flint || !entries.is_empty() {
                let text = reader().vector(printer.vector(&ring, &entries).to_string());
                assert_eq!(text.unwrap().over(&ring).unwrap(), entries);
            }
            let g = Poly::new(&ring, entries);
            let text = reader().polynomial(printer.polynomial(&g).to_string());
            assert_eq!(text.unwrap().over(&ring).unwrap(), g);
        }
    }
}

/// A random expression, and its value by polynomial arithmetic.
fn expression(rng: &mut Random, depth: u32) -> (String, RationalPoly) {
    if depth == 0 {
        let f = random_poly(rng);
        return (f.to_string(), f);
    }
    let lower = rng.random_range(0..depth);
    let ((a, f), (b, g)) = (expression(rng, depth - 1), expression(rng, lower));
    let x = RationalPoly::from(Poly::new(f.numerator().ring(), vec![0.into(), 1.into()]));
    match rng.random_range(0..6) {
        0 => (format!("{a} + {b}"), &f + &g),
        1 => (format!("{a} - ({b})"), &f - &g),
        2 => (format!("({a})({b})"), &f * &g),
        3 => (format!("-({a})*x + {b}"), &g - &(&f * &x)),
        4 => (format!("x({a}) - x²({b})"), &x * &(&f - &(&x * &g))),
        _ => (format!("({a})^(3-1)"), &f * &f),
    }
}

#[test]
fn expressions_agree_with_arithmetic() {
    let rng = &mut Random::seed_from_u64(2);
    for _ in 0..300 {
        let (text, value) = expression(rng, 4);
        assert_eq!(polynomial(text.as_str()), Ok(value.to_string()), "{text}");
        assert_eq!(modulo(35, &text), modulo(35, &value.to_string()), "{text}");
    }
}

#[test]
fn faults_in_random_text_lie_within_it() {
    let pieces: Vec<_> =
        "0|1|2|x|e|Mod(|(|)|[|]|{|}|,|;| |  |\n|\\|-|+|*|/|^|.|²|é|\"|~|#|0x|\u{a0}"
            .split('|')
            .collect();
    let rng = &mut Random::seed_from_u64(3);
    let reader = limited(Limits::default().with_degree(50).with_bits(1000));
    let reader = reader.with_order(Order::Ascending);
    for _ in 0..100_000 {
        let len = rng.random_range(1..9);
        let text: String = (0..len)
            .map(|_| pieces[rng.random_range(0..pieces.len())])
            .collect();
        let as_polynomial = reader
            .polynomial(text.as_str())
            .and_then(|t| t.over_rationals());
        let as_vector = reader
            .vector(text.as_str())
            .and_then(|t| t.over_rationals());
        for error in [as_polynomial.err(), as_vector.err()] {
            if let Some(Error::Parse { line, column, .. }) = error {
                let line = text.split('\n').nth(line - 1).unwrap();
                assert!(column <= line.chars().count() + 1, "{text:?}");
            }
        }
    }
}
