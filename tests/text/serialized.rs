//! The forms that `serde` writes and reads.

use std::fmt::Debug;

use bezout::text::Reader;
use bezout::{BigZn, BinaryPoly, Bivariate, Fq, Integers, Matrix, Poly, RationalPoly, Result, Zn};
use serde::Serialize;
use serde::de::DeserializeOwned;

#[track_caller]
fn assert_form<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, json: &str) {
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), value);
}

#[track_caller]
fn assert_refused<T: DeserializeOwned + Debug>(json: &str, cause: &str) {
    let message = serde_json::from_str::<T>(json).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn each_type_keeps_its_form() -> Result<()> {
    let (reader, ring) = (Reader::new()?, Zn::new(7)?);
    assert_form(ring.clone(), r#"{"modulus":7}"#);
    assert_form(Integers::new()?, r#"{"modulus":0}"#);
    assert_form(
        Poly::new(&ring, vec![8, 2]),
        r#"{"modulus":7,"coefficients":[1,2]}"#,
    );
    assert_form(
        reader
            .polynomial("x - 1")?
            .over(&BigZn::new(&reader.integer("2^64")?)?)?,
        r#"{"modulus":"18446744073709551616","coefficients":["18446744073709551615","1"]}"#,
    );
    assert_refused::<Poly<BigZn>>(r#"{"modulus":"7","coefficients":["-1"]}"#, "not a residue");
    assert_form(BinaryPoly::new(vec![5, 1])?, r#"{"words":[5,1]}"#);
    assert_form(
        reader.polynomial("-2^64*x/3")?.over_rationals()?,
        r#"{"numerator":{"modulus":0,"coefficients":["0","-18446744073709551616"]},"denominator":"3"}"#,
    );
    assert_form(
        reader.matrix("[1, -1]")?.over(&ring)?,
        r#"{"modulus":7,"rows":1,"columns":2,"entries":[1,6]}"#,
    );
    assert_form(
        reader.matrix("[64; -1/2]")?.over_rationals()?,
        r#"{"numerator":{"modulus":0,"rows":2,"columns":1,"entries":["128","-1"]},"denominator":"2"}"#,
    );
    assert_form(
        reader
            .bivariate("x^2*y/2")?
            .bivariate_over_rationals(["x", "y"])?,
        r#"{"numerator":{"modulus":0,"terms":[[2,1,"1"]]},"denominator":"2"}"#,
    );
    Ok(())
}

#[test]
fn extension_fields_keep_their_form() -> Result<()> {
    let field = Fq::with_modulus(&Poly::new(&Zn::new(3)?, vec![1, 0, 1]))?.with_name("i")?;
    let modulus = r#""modulus":{"prime":"3","polynomial":["1","0","1"],"generator":"i"}"#;
    let poly = |coefficients: &str| format!(r#"{{{modulus},"coefficients":[{coefficients}]}}"#);
    assert_form(field.clone(), &format!("{{{modulus}}}"));
    assert_form(
        Poly::parse(&field, "x - i")?,
        &poly(r#"["0","2"],["1","0"]"#),
    );
    assert_form(
        Matrix::parse(&field, "[i, 1 + i]")?,
        &format!(r#"{{{modulus},"rows":1,"columns":2,"entries":[["0","1"],["1","1"]]}}"#),
    );
    assert_refused::<Poly<Fq>>(&poly("[0,3]"), "3 is not a residue in F_3[i]");
    assert_refused::<Poly<Fq>>(&poly("[1]"), "expected 2 values");
    assert_refused::<Poly<Fq>>(&poly("").replace(r#""3""#, "5"), "reducible");
    assert_refused::<Poly<Fq>>(&poly("").replace(r#""3""#, "9"), "not prime");
    Ok(())
}

#[test]
fn what_is_read_is_canonical() {
    let json = r#"{"numerator":{"modulus":0,"coefficients":[2,"-4",0]},"denominator":-6}"#;
    let f: RationalPoly = serde_json::from_str(json).unwrap();
    assert_eq!(
        (f.to_string(), f.denominator()),
        ("2/3*x - 1/3".into(), &3.into())
    );
}

#[test]
fn damaged_records_are_refused() {
    let poly = |modulus: u64, c: &str| format!(r#"{{"modulus":{modulus},"coefficients":[{c}]}}"#);
    assert_refused::<Poly<Zn>>(&poly(1, ""), "at least 2");
    assert_refused::<Poly<Zn>>(&poly(7, "7"), "not a residue in Z/7");
    assert_refused::<Poly<Integers>>(&poly(7, "1"), "found the modulus 7");
    assert_refused::<Poly<Integers>>(&poly(0, "18446744073709551616"), "floating point");
    assert_refused::<Poly<Integers>>(&poly(0, r#""1.5""#), "digit");
    let fraction = format!(r#"{{"numerator":{},"denominator":0}}"#, poly(0, "1"));
    assert_refused::<RationalPoly>(&fraction, "division by zero");
    let matrix = |n: u64| format!(r#"{{"modulus":7,"rows":{n},"columns":{n},"entries":[]}}"#);
    assert_refused::<Matrix<Zn>>(&matrix(2), "expected 4 values");
    assert_refused::<Matrix<Zn>>(&matrix(1 << 32), "limit");
    let term = format!(r#"{{"modulus":7,"terms":[[{0},{0},1]]}}"#, usize::MAX);
    assert_refused::<Bivariate<Zn>>(&term, "limit");
}
