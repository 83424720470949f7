//! Factoring over Z: random products, and the polynomials that are known to be hard.

use std::path::Path;
use std::{env, fs};

use bezout::{BigInt, Engine, Integers, Poly, Result};

use super::random::integers;
use super::{Operation, Random, Section, US};
use crate::Fallible;
use crate::sizes::{Size, ladder};
use crate::wire::{Encode, Wire};

/// The variable that names the folder of hard polynomials.
const FOLDER: &str = "BEZOUT_POLYNOMIALS";

pub fn add_rows(section: &mut Section) {
    (section.group(ladder(20, 2000)).bits(vec![64]))
        .quick(300 * 64)
        .target(2.0, 3.0)
        .row("zx-factor-2", "Factoring a product of 2 over Z", &OF_TWO)
        .row("zx-factor-10", "Factoring a product of 10 over Z", &OF_TEN);
    (section.group(vec![64, 128, 256, 512]).quick(340))
        .target(2.0, 3.0)
        .row(
            "zx-factor-sd",
            "Factoring Swinnerton-Dyer polynomials",
            &SWINNERTON_DYER,
        )
        .row(
            "zx-factor-files",
            "Factoring the hard polynomials",
            &SWINNERTON_DYER,
        )
        .given(read_folder());
}

/// Each `.txt` file in the folder, by name.
fn read_folder() -> Fallible<Vec<(Size, Wire)>> {
    let folder = env::var_os(FOLDER).ok_or(format!("{FOLDER} does not name their folder"))?;
    let unreadable = |path: &Path, error| format!("cannot read {}: {error}", path.display());
    let mut all = Vec::new();
    for entry in fs::read_dir(&folder).map_err(|error| unreadable(folder.as_ref(), error.into()))? {
        let path = entry?.path();
        if path.extension().is_some_and(|end| end == "txt") {
            all.push(read_file(&path).map_err(|error| unreadable(&path, error))?);
        }
    }
    if all.is_empty() {
        return Err(format!("{} has no .txt file", folder.display()).into());
    }
    all.sort_by_key(|(size, _)| (size.n, size.label));
    Ok(all)
}

/// FLINT's form of a polynomial: its length, then its coefficients from the constant up.
fn read_file(path: &Path) -> Fallible<(Size, Wire)> {
    let text = fs::read_to_string(path)?;
    let mut words = text.split_whitespace();
    let len: usize = words.next().ok_or("it is empty")?.parse()?;
    let f: Vec<BigInt> = words
        .map(str::parse)
        .collect::<std::result::Result<_, _>>()?;
    if f.len() != len || len < 2 || f[len - 1] == BigInt::ZERO {
        return Err(format!("it is not a polynomial of length {len}, at least 2").into());
    }
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let size = Size {
        n: len - 1,
        bits: 0,
        label: name.into_owned().leak(),
    };
    Ok((size, f.encode()))
}

/// A product of random factors of nearly equal degrees, whose coefficients have the given bits.
fn product<const FACTORS: usize>(
    engine: &Engine,
    rng: &mut Random,
    _: u64,
    size: Size,
) -> Result<Wire> {
    let z = Integers::with_engine(engine);
    let factor = |i| Poly::new(&z, integers(rng, size.bits, (size.n + i) / FACTORS + 1));
    let factors = (0..FACTORS).map(factor);
    Ok(factors
        .fold(Poly::new(&z, vec![1.into()]), |f, g| f * &g)
        .encode())
}

/// The product of all x ± √2 ± √3 ± ..., with as many roots as the degree allows.
fn swinnerton_dyer(engine: &Engine, _: &mut Random, _: u64, size: Size) -> Result<Wire> {
    let z = Integers::with_engine(engine);
    let constant = |c: BigInt| Poly::new(&z, vec![c]);
    let x = Poly::new(&z, vec![0.into(), 1.into()]);
    let primes = (2u32..).filter(|&p| (2..p).all(|d| p % d != 0));
    let mut f = x.clone();
    for p in primes.take(size.n.ilog2() as usize) {
        // f(x + √p) = a + b√p, by Horner's rule.
        let (mut a, mut b, p) = (Poly::zero(&z), Poly::zero(&z), constant(p.into()));
        for c in f.coefficients().iter().rev() {
            (a, b) = (&a * &x + &b * &p + constant(c.clone()), &b * &x + &a);
        }
        f = a.square() - b.square() * &p;
    }
    Ok(f.encode())
}

/// The answer is the primitive factors with their multiplicities, in the order of their encodings.
const OF_TWO: Operation = Operation {
    name: "zx-factor",
    unit: "Degree × bits",
    draw: product::<2>,
    rust: &[(US, |engine, problem| {
        problem.timed_with_answer(
            |f| Poly::new(&Integers::with_engine(engine), f),
            |f| f.factor(),
            |_, found| {
                let entry = |(f, e): &(Poly<Integers>, usize)| (f.clone(), *e as u64).encode();
                let mut factors: Vec<_> = found.factors().iter().map(entry).collect();
                factors.sort();
                Ok([vec![factors.len() as u64], factors.concat()].concat())
            },
        )
    })],
};

const OF_TEN: Operation = Operation {
    draw: product::<10>,
    ..OF_TWO
};

const SWINNERTON_DYER: Operation = Operation {
    unit: "Degree",
    draw: swinnerton_dyer,
    ..OF_TWO
};
