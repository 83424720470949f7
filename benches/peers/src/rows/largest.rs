//! The section "The largest problems", after Alin Bostan's lectures of 2010. Every contestant has all cores.

use bezout::{Engine, Poly, Result, Zn};

use super::polynomials::binary;
use super::products::P26;
use super::random::residues;
use super::{Operation, Random, Row, Section, US};
use crate::sizes::Size;
use crate::wire::{Encode, Wire};

pub const LARGEST: &str = "largest";

/// The bits in 5·10^8 digits.
const LONGEST: usize = 1_660_964_048;

/// A row, the size at which it is run here, and the routes that lead at its own largest size. None
/// means all.
const PROBLEMS: &[(&str, usize, &[&str])] = &[
    ("int-mul", LONGEST, &["FLINT"]),
    ("exact-factorial", 20_000_000, &[]),
    ("int-factor", 45, &[]),
    ("mul-p26", 14_000_001, &[]),
    ("gcd-p26", 600_001, &[]),
    ("resultant-p26", 40_001, &[]),
    ("factor-p26", 4000, &[]),
    ("xy-resultant-p26", 100, &[]),
    ("xy-factor-two-p26", 500, &[]),
    ("mat-det-p26", 4500, &[]),
    ("mat-charpoly-p26", 2000, &["FLINT"]),
    ("zmat-det", 700, &["FLINT"]),
];

pub fn rows(others: &[Row]) -> Vec<Row> {
    let mut section = Section::new(LARGEST);
    for (group, &(name, size, routes)) in PROBLEMS.iter().enumerate() {
        let row = others.iter().find(|row| row.name == name);
        let row = row.expect("the row exists").clone();
        section.rows.push(Row {
            section: LARGEST,
            group,
            name: format!("{LARGEST}-{name}"),
            sizes: vec![size],
            bits: Vec::from_iter(row.bits.first().map(|_| 32)),
            quick: usize::MAX,
            grid: |_| true,
            routes,
            ..row
        });
    }
    (section.group(vec![450]))
        .modulo("largest-sum", "Sum of algebraic numbers", &SUM, &[P26])
        .modulo(
            "largest-product",
            "Product of algebraic numbers",
            &PRODUCT,
            &[P26],
        );
    section.rows
}

fn two_monic(_: &Engine, rng: &mut Random, p: u64, size: Size) -> Result<Wire> {
    let mut monic = || [residues(rng, p, size.n), vec![1]].concat();
    Ok((monic(), monic()).encode())
}

const SUM: Operation = Operation {
    name: "composed-sum",
    unit: "Degree",
    draw: two_monic,
    rust: &[(US, |e, p| {
        binary(&Zn::with_engine(p.modulus, e)?, p, Poly::<Zn>::composed_sum)
    })],
};

const PRODUCT: Operation = Operation {
    name: "composed-product",
    rust: &[(US, |e, p| {
        binary(
            &Zn::with_engine(p.modulus, e)?,
            p,
            Poly::<Zn>::composed_product,
        )
    })],
    ..SUM
};
