//! Operations on polynomials, modulo a word and over Z.

use bezout::{Integers, Poly, Result, Ring, Zn};

use super::random::{integers, residues};
use super::{Operation, US};
use crate::contestant::{Loaded, Problem};
use crate::wire::{Decode, Encode};

pub fn binary<R: Ring<Elem: Decode> + 'static, T: Encode + 'static>(
    ring: &R,
    problem: &Problem,
    call: impl Fn(&Poly<R>, &Poly<R>) -> Result<T> + 'static,
) -> Loaded {
    let prepare = |(a, b)| (Poly::new(ring, a), Poly::new(ring, b));
    problem.timed(prepare, move |(a, b)| call(a, b))
}

pub const MODULAR_PRODUCT: Operation = Operation {
    name: "mod-mul",
    unit: "Length",
    draw: |_, rng, p, size| Ok((residues(rng, p, size.n), residues(rng, p, size.n)).encode()),
    rust: &[(US, |e, p| {
        binary(&Zn::with_engine(p.modulus, e)?, p, Poly::try_mul)
    })],
};

pub const INTEGER_PRODUCT: Operation = Operation {
    name: "zx-mul",
    unit: "Length × bits",
    draw: |_, rng, _, size| {
        let mut operand = || integers(rng, size.bits, size.n);
        Ok((operand(), operand()).encode())
    },
    rust: &[(US, |e, p| {
        binary(&Integers::with_engine(e), p, Poly::try_mul)
    })],
};
