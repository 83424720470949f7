//! Power series modulo a prime and over Q.

use bezout::series::{Rationals, Scalars, Series};
use bezout::{BigInt, Engine, Integers, Poly, Result, Zn};

use super::products::{F, P60};
use super::random::{integers, residues};
use super::{Operation, Random, Section, US};
use crate::contestant::{Loaded, Problem};
use crate::sizes::{Size, ladder};
use crate::wire::{Encode, Wire};

/// The bits of a coefficient over Q.
const BITS: usize = 8;

impl Encode for Series<Zn> {
    fn write(&self, out: &mut Wire) {
        self.polynomial().write(out);
    }
}

impl Encode for Series<Rationals> {
    fn write(&self, out: &mut Wire) {
        self.polynomial().numerator().write(out);
        self.polynomial().denominator().write(out);
    }
}

fn truncated<K: Scalars>(field: &K, terms: K::Poly, problem: &Problem) -> Series<K> {
    Series::from_polynomial(field, terms, problem.size).expect("a size is within the limits")
}

/// Random terms after the constant one, whose first is not zero.
fn beginning_with<const CONSTANT: u64>(
    _: &Engine,
    rng: &mut Random,
    p: u64,
    size: Size,
) -> Result<Wire> {
    Ok([
        vec![CONSTANT],
        residues(rng, p, 1),
        residues(rng, p, size.n - 2),
    ]
    .concat()
    .encode())
}

fn modular(
    engine: &Engine,
    problem: &Problem,
    call: fn(&Series<Zn>) -> Result<Series<Zn>>,
) -> Loaded {
    let field = Zn::with_engine(problem.modulus, engine)?;
    problem.timed(
        |terms| truncated(&field, Poly::new(&field, terms), problem),
        move |f| call(f),
    )
}

/// x plus random higher terms.
fn integral_terms(_: &Engine, rng: &mut Random, _: u64, size: Size) -> Result<Wire> {
    Ok([
        vec![BigInt::ZERO, BigInt::ONE],
        integers(rng, BITS, size.n - 2),
    ]
    .concat()
    .encode())
}

fn rational(
    engine: &Engine,
    problem: &Problem,
    call: fn(&Series<Rationals>) -> Result<Series<Rationals>>,
) -> Loaded {
    let (z, q) = (
        Integers::with_engine(engine),
        Rationals::with_engine(engine),
    );
    problem.timed(
        |terms| truncated(&q, Poly::new(&z, terms).into(), problem),
        move |f| call(f),
    )
}

macro_rules! operation {
    ($name:literal, $draw:expr, $load:ident, $method:ident) => {
        Operation {
            name: $name,
            unit: "Terms",
            draw: $draw,
            rust: &[(US, |e, p| $load(e, p, Series::$method))],
        }
    };
}

const INVERSE: Operation = operation!("series-inverse", beginning_with::<3>, modular, inverse);
const LOG: Operation = operation!("series-log", beginning_with::<1>, modular, log);
const EXP: Operation = operation!("series-exp", beginning_with::<0>, modular, exp);
const SQRT: Operation = operation!("series-sqrt", beginning_with::<1>, modular, sqrt);
const REVERSION: Operation = operation!("series-revert", beginning_with::<0>, modular, revert);
const RATIONAL_EXP: Operation = operation!("q-series-exp", integral_terms, rational, exp);
const RATIONAL_REVERSION: Operation =
    operation!("q-series-revert", integral_terms, rational, revert);

const COMPOSITION: Operation = Operation {
    name: "series-compose",
    unit: "Terms",
    draw: |e, rng, p, size| {
        Ok([
            residues(rng, p, size.n).encode(),
            beginning_with::<0>(e, rng, p, size)?,
        ]
        .concat())
    },
    rust: &[(US, |e, p| {
        let field = Zn::with_engine(p.modulus, e)?;
        let series = |terms| truncated(&field, Poly::new(&field, terms), p);
        p.timed(|(f, g)| (series(f), series(g)), |(f, g)| f.compose(g))
    })],
};

pub fn add_rows(section: &mut Section) {
    for (modulus, [low, high]) in [(F, [2.0, 3.0]), (P60, [1.3, 2.0])] {
        (section.group(ladder(100, 1_000_000)).quick(40_000))
            .target(low, high)
            .modulo(
                "newton-inverse",
                "Inverse of a series",
                &INVERSE,
                &[modulus],
            )
            .modulo("newton-log", "Logarithm", &LOG, &[modulus])
            .modulo("newton-exp", "Exponential", &EXP, &[modulus])
            .modulo("newton-sqrt", "Square root", &SQRT, &[modulus]);
    }
    (section.group(ladder(100, 100_000)).quick(3000))
        .target(2.0, 3.0)
        .modulo(
            "substitute-compose",
            "Composition of series",
            &COMPOSITION,
            &[F],
        )
        .modulo("substitute-revert", "Reversion", &REVERSION, &[F]);
    (section.group(ladder(50, 2000)).quick(300))
        .target(1.5, 2.0)
        .row("qseries-exp", "Exponential over Q", &RATIONAL_EXP)
        .row("qseries-revert", "Reversion over Q", &RATIONAL_REVERSION);
}
