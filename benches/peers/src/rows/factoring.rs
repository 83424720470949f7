//! Arithmetic modulo a prepared polynomial, factoring and roots, modulo a prime.

use bezout::poly::PolyModulus;
use bezout::{Engine, Poly, Result, Zn};

use super::products::{F, P26, P60};
use super::random::residues;
use super::{Operation, Random, Section, US};
use crate::contestant::{Loaded, Problem};
use crate::sizes::{Size, ladder};
use crate::wire::{Encode, Wire};

pub fn add_rows(section: &mut Section) {
    let moduli = [F, P26, P60];
    (section.group(ladder(16, 1_000_000)).quick(70_000))
        .target(2.0, 3.0)
        .modulo("mulmod", "Product modulo a prepared f", &PRODUCT, &moduli);
    (section.group(ladder(100, 30_000)).quick(3000))
        .target(2.0, 3.0)
        .modulo("compose", "Modular composition", &COMPOSITION, &moduli);
    (section.group(ladder(30, 8000)).quick(600))
        .target(2.0, 3.0)
        .modulo("factor", "Factoring", &FACTORING, &moduli)
        .modulo("roots", "Roots of a split polynomial", &ROOTS, &moduli);
}

fn monic(rng: &mut Random, p: u64, degree: usize) -> Vec<u64> {
    [residues(rng, p, degree), vec![1]].concat()
}

fn two_residues_and_a_modulus(_: &Engine, rng: &mut Random, p: u64, size: Size) -> Result<Wire> {
    let operands = (residues(rng, p, size.n), residues(rng, p, size.n));
    Ok((operands, monic(rng, p, size.n)).encode())
}

type Method = fn(&PolyModulus<Zn>, &Poly<Zn>, &Poly<Zn>) -> Result<Poly<Zn>>;

fn modulo_prepared(engine: &Engine, problem: &Problem, method: Method) -> Loaded {
    let ring = Zn::with_engine(problem.modulus, engine)?;
    let prepare = |((a, b), f)| {
        let [a, b, f] = [a, b, f].map(|coefficients| Poly::new(&ring, coefficients));
        (a, b, PolyModulus::new(&f).expect("f is monic"))
    };
    problem.timed(prepare, move |(a, b, f)| method(f, a, b))
}

const PRODUCT: Operation = Operation {
    name: "mod-mulmod",
    unit: "Degree",
    draw: two_residues_and_a_modulus,
    rust: &[(US, |e, p| modulo_prepared(e, p, PolyModulus::mul))],
};

const COMPOSITION: Operation = Operation {
    name: "mod-compose",
    unit: "Degree",
    draw: two_residues_and_a_modulus,
    rust: &[(US, |e, p| modulo_prepared(e, p, PolyModulus::compose))],
};

const FACTORING: Operation = Operation {
    name: "mod-factor",
    unit: "Degree",
    draw: |_, rng, p, size| Ok(monic(rng, p, size.n).encode()),
    rust: &[(US, |engine, problem| {
        let ring = Zn::with_engine(problem.modulus, engine)?;
        problem.timed_with_answer(
            |f| Poly::new(&ring, f),
            |f| f.factor(),
            |_, found| {
                let entry = |(f, e): &(Poly<Zn>, usize)| (f.coefficients().to_vec(), *e as u64);
                let mut factors: Vec<_> = found.factors().iter().map(entry).collect();
                factors.sort();
                Ok(factors.encode())
            },
        )
    })],
};

/// The roots are distinct and not 0, as the peers' fastest routes demand. We are not told so.
const ROOTS: Operation = Operation {
    name: "mod-roots",
    unit: "Degree",
    draw: |engine, rng, p, size| {
        let mut roots = std::collections::BTreeSet::new();
        while roots.len() < size.n {
            roots.insert(1 + residues(rng, p - 1, 1)[0]);
        }
        let roots = Vec::from_iter(roots);
        Ok(Poly::from_roots(&Zn::with_engine(p, engine)?, &roots).encode())
    },
    rust: &[(US, |engine, problem| {
        let ring = Zn::with_engine(problem.modulus, engine)?;
        problem.timed(|f| Poly::new(&ring, f), |f| f.roots())
    })],
};
