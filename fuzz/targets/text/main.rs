//! Every reader of text. An input is a letter that picks the reader, and then the text.
#![no_main]

mod equations;
mod values;

use std::fmt::{Debug, Display};
use std::sync::LazyLock;

use bezout::text::{Format, Printer, Reader};
use bezout::{BigInt, BigRational, Engine, Fq, Integers, Limits, Result, Ring, Zn};

/// Rings and a reader that share their limits.
struct Setting {
    reader: Reader,
    z: Integers,
    zn: Zn,
    fq: Fq,
}

impl Setting {
    fn new(limits: Limits) -> Self {
        let engine = Engine::shared().unwrap().clone().with_limits(limits);
        let zn = Zn::with_engine(7, &engine).unwrap();
        Self {
            reader: Reader::with_engine(&engine),
            z: Integers::with_engine(&engine),
            fq: Fq::new(&zn, 2).unwrap(),
            zn,
        }
    }
}

/// For the input: limits so small that whatever they let through is quick.
static TIGHT: LazyLock<Setting> = LazyLock::new(|| {
    let limits = Limits::default().with_degree(40).with_entries(64);
    let limits = limits.with_bits(2048).with_exponent_bits(80);
    Setting::new(limits.with_depth(24).with_steps(1 << 12))
});

/// For what has been printed, which may be longer than its source.
static LOOSE: LazyLock<Setting> = LazyLock::new(|| Setting::new(Limits::default()));

fn printers() -> [Printer; 3] {
    [Format::Gp, Format::Ntl, Format::Flint].map(|f| Printer::new().unwrap().with_format(f))
}

/// What is printed reads back as the same value.
#[track_caller]
fn round_trip<T: PartialEq + Debug>(
    value: &T,
    printed: impl Display,
    read: impl FnOnce(&str) -> Result<T>,
) {
    let text = printed.to_string();
    assert_eq!(read(&text).as_ref(), Ok(value), "printed as {text}");
}

/// A value read over Q and the same text read modulo 7 agree.
#[track_caller]
fn congruent(numerator: &BigInt, denominator: &BigInt, residue: &u64) {
    let zn = &TIGHT.zn;
    let scaled = zn.mul(residue, &zn.element(denominator));
    assert_eq!(zn.element(numerator), scaled);
}

/// The text as editors on Windows save it has the same value.
fn encodings(text: &[u8]) -> Result<()> {
    let Ok(text) = str::from_utf8(text) else {
        return Ok(());
    };
    if text.contains(['\0', '\r', '\u{feff}']) {
        return Ok(());
    }
    let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let read = |bytes: Vec<u8>| TIGHT.reader.matrix(bytes)?.over_rationals();
    let plain = read(text.into()).ok();
    for bytes in [
        saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        (saved.chars().map(u32::from).flat_map(u32::to_le_bytes)).collect(),
        saved.into_bytes(),
    ] {
        assert_eq!(read(bytes).ok(), plain);
    }
    Ok(())
}

fn number(text: &[u8]) -> Result<()> {
    let (exponent, integer) = (TIGHT.reader.exponent(text), TIGHT.reader.integer(text));
    let value = TIGHT.reader.rational(text)?;
    for whole in [exponent, integer].into_iter().flatten() {
        assert_eq!(BigRational::from(whole), value);
    }
    let printer = Printer::new()?;
    round_trip(&value, printer.rational(&value), |t| {
        LOOSE.reader.rational(t)
    });
    Ok(())
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((letter, text)) = input.split_first() else {
        return;
    };
    let check = match letter {
        b'a' => values::extension,
        b'b' => values::bivariate,
        b'd' => equations::dfinite,
        b'e' => equations::differential,
        b'f' => values::fraction,
        b'm' => values::matrix,
        b'n' => number,
        b'p' => values::polynomial,
        b'r' => equations::recurrence,
        b's' => equations::series,
        b'u' => encodings,
        b'v' => values::vector,
        b'x' => values::poly_matrix,
        _ => return,
    };
    if let Err(error) = check(text) {
        assert!(!error.to_string().is_empty());
    }
});
