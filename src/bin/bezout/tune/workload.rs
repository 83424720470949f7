//! Workloads: calls to the library's public interface, on random operands of a given size.

use std::fmt::Debug;
use std::hint::black_box;

use bezout::{BigInt, BigUint, BinaryPoly, Engine, Integers, Matrix, Poly, Result, Zn};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// One call, with its operands. It shows its answer to the argument.
pub type Job = Box<dyn Fn(&mut dyn FnMut(&dyn Debug))>;

/// Makes a job of a size.
pub type Workload = Box<dyn Fn(&mut Inputs, usize) -> Result<Job> + Sync>;

pub fn job<T: Debug>(call: impl Fn() -> T + 'static) -> Result<Job> {
    Ok(Box::new(move |show| show(black_box(&call()))))
}

/// A source of operands. With the same seed, every engine gets the same ones.
pub struct Inputs {
    pub z: Integers,
    engine: Engine,
    ring: Option<Zn>,
    random: Xoshiro256PlusPlus,
}

impl Inputs {
    pub fn new(engine: &Engine, seed: u64) -> Self {
        Self {
            z: Integers::with_engine(engine),
            engine: engine.clone(),
            ring: None,
            random: SeedableRng::seed_from_u64(seed),
        }
    }

    pub fn ring(&mut self, p: u64) -> Result<Zn> {
        let known = self.ring.take().filter(|ring| ring.modulus() == p);
        let ring = known.map_or_else(|| Zn::with_engine(p, &self.engine), Ok)?;
        Ok(self.ring.insert(ring).clone())
    }

    pub fn residues(&mut self, p: u64, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.random.random_range(0..p)).collect()
    }

    /// Distinct residues, for a length far below p.
    pub fn points(&mut self, p: u64, len: usize) -> Vec<u64> {
        let gap = p / len as u64;
        let offsets = (0..).zip(self.residues(gap, len));
        offsets.map(|(i, offset)| i * gap + offset).collect()
    }

    /// A monic polynomial.
    pub fn poly(&mut self, p: u64, len: usize) -> Result<Poly<Zn>> {
        let mut coefficients = self.residues(p, len);
        coefficients[len - 1] = 1;
        Ok(Poly::new(&self.ring(p)?, coefficients))
    }

    pub fn matrix(&mut self, p: u64, order: usize) -> Result<Matrix<Zn>> {
        let entries = self.residues(p, order * order);
        Matrix::new(&self.ring(p)?, order, order, entries)
    }

    /// A positive integer of just so many bits.
    pub fn natural(&mut self, bits: usize) -> BigInt {
        let count = bits.div_ceil(32);
        let mut digits: Vec<u32> = (0..count).map(|_| self.random.random()).collect();
        digits[count - 1] = (digits[count - 1] | 1 << 31) >> (32 * count - bits);
        BigUint::new(digits).into()
    }

    /// Integers of either sign.
    pub fn integers(&mut self, len: usize, bits: usize) -> Vec<BigInt> {
        let draw = |_| match self.random.random() {
            true => self.natural(bits),
            false => -self.natural(bits),
        };
        (0..len).map(draw).collect()
    }

    pub fn integer_poly(&mut self, len: usize, bits: usize) -> Poly<Integers> {
        let coefficients = self.integers(len, bits);
        Poly::new(&self.z, coefficients)
    }

    pub fn binary_poly(&mut self, len: usize) -> BinaryPoly {
        let words = self.natural(len).iter_u64_digits().collect();
        BinaryPoly::with_engine(words, &self.engine)
    }
}
