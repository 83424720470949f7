//! Reduction of many integers modulo many primes, and their reconstruction.
//!
//! Each library takes its own primes, with a product of the given number of bits. So the answer
//! compared is always the numbers that the residues stand for.

use std::rc::Rc;

use bezout::multimod::Basis;
use bezout::{BigInt, Engine, Result, Ring, Zn};

use super::random::integers;
use super::{Draw, Operation, US};
use crate::contestant::{Loaded, Problem};
use crate::wire::Encode;

const COUNT: usize = 1000;

const DRAW: Draw = |_, rng, _, size| Ok(integers(rng, size.n.max(2) - 1, COUNT).encode());

fn basis(engine: &Engine, problem: &Problem) -> Result<Rc<Basis>> {
    Basis::for_bits_with_engine(problem.size as _, engine).map(Rc::new)
}

fn reduction(engine: &Engine, problem: &Problem) -> Loaded {
    let basis = basis(engine, problem)?;
    let checker = Rc::clone(&basis);
    problem.timed_with_answer(
        |values: Vec<BigInt>| values,
        move |values| Ok(basis.reduce(values)),
        move |values, residues| {
            // A round trip alone would pass words that are not the residues.
            for (i, (&p, row)) in checker
                .moduli()
                .iter()
                .zip(residues.chunks(COUNT))
                .enumerate()
            {
                if row[i % COUNT] != Zn::new(p)?.element(&values[i % COUNT]) {
                    return Ok(residues.encode());
                }
            }
            Ok(checker.reconstruct(residues)?.encode())
        },
    )
}

fn reconstruction(engine: &Engine, problem: &Problem) -> Loaded {
    let basis = basis(engine, problem)?;
    let reducer = Rc::clone(&basis);
    problem.timed(
        |values: Vec<BigInt>| reducer.reduce(&values),
        move |residues| basis.reconstruct(residues),
    )
}

pub const REDUCTION: Operation = Operation {
    name: "reduce",
    unit: "Bits",
    draw: DRAW,
    rust: &[(US, reduction)],
};

pub const CRT: Operation = Operation {
    name: "crt",
    unit: "Bits",
    draw: DRAW,
    rust: &[(US, reconstruction)],
};
