//! The negacyclic transform, in place and in bit-reversed order.
//!
//! Each library has its own roots, so the answer compared is a negacyclic product through the plan.

use std::cell::LazyCell;
use std::rc::Rc;

use bezout::{Engine, Result, ntt};

use super::random::residues;
use super::{Operation, US};
use crate::contestant::{Loaded, Problem};
use crate::wire::Encode;

/// What the two libraries' plans have in common. `inverse` includes the division by the length.
trait Plan: Sized + 'static {
    type Word: Copy + Into<u64> + TryFrom<u64>;

    fn new(engine: &Engine, p: u64, len: usize) -> Option<Self>;
    fn forward(&self, values: &mut [Self::Word]) -> Result<()>;
    fn inverse(&self, values: &mut [Self::Word]) -> Result<()>;
    fn multiply(&self, a: &mut [Self::Word], b: &[Self::Word]) -> Result<()>;
}

macro_rules! plans {
    ($word:ty, $theirs:ty) => {
        impl Plan for ntt::Plan<$word> {
            type Word = $word;

            fn new(engine: &Engine, p: u64, len: usize) -> Option<Self> {
                Some(Self::negacyclic(p as $word, len).ok()?.with_engine(engine))
            }

            fn forward(&self, values: &mut [$word]) -> Result<()> {
                Self::forward(self, values)
            }

            fn inverse(&self, values: &mut [$word]) -> Result<()> {
                Self::inverse(self, values)
            }

            fn multiply(&self, a: &mut [$word], b: &[$word]) -> Result<()> {
                Self::multiply(self, a, b)
            }
        }

        impl Plan for $theirs {
            type Word = $word;

            fn new(_: &Engine, p: u64, len: usize) -> Option<Self> {
                Self::try_new(len, p as $word)
            }

            fn forward(&self, values: &mut [$word]) -> Result<()> {
                self.fwd(values);
                Ok(())
            }

            fn inverse(&self, values: &mut [$word]) -> Result<()> {
                self.inv(values);
                self.normalize(values);
                Ok(())
            }

            fn multiply(&self, a: &mut [$word], b: &[$word]) -> Result<()> {
                let mut product = vec![0; a.len()];
                self.mul_accumulate(&mut product, a, b);
                a.copy_from_slice(&product);
                Ok(())
            }
        }
    };
}

plans!(u32, tfhe_ntt::prime32::Plan);
plans!(u64, tfhe_ntt::prime64::Plan);

/// Two operands, and the values that are transformed over and over.
struct Input<W> {
    operands: [Vec<W>; 2],
    padded: Vec<W>,
    /// Where a cache line starts in `padded`. Left to the allocator, this would favour one side.
    start: usize,
}

fn load<P: Plan, const FORWARD: bool>(engine: &Engine, problem: &Problem) -> Loaded {
    let len = problem.size;
    if !(len.is_power_of_two() && (32..=1 << 20).contains(&len)) {
        return Err("the length must be a power of two from 2^5 to 2^20".into());
    }
    // The first call makes the plan, since one library fills its tables then and the other later.
    let (engine, p) = (engine.clone(), problem.modulus);
    let plan = Rc::new(LazyCell::new(move || {
        P::new(&engine, p, len).expect("the length is sound")
    }));
    let checker = Rc::clone(&plan);
    let prepare = |(a, b): (Vec<u64>, Vec<u64>)| {
        let narrow = |words: Vec<u64>| words.into_iter().flat_map(P::Word::try_from).collect();
        let operands: [Vec<_>; 2] = [a, b].map(narrow);
        let padded: Vec<_> = operands[0].iter().copied().cycle().take(len + 16).collect();
        let start = padded.as_ptr().align_offset(64);
        Input {
            operands,
            padded,
            start,
        }
    };
    let call = move |input: &mut Input<P::Word>| {
        let values = &mut input.padded[input.start..][..len];
        if FORWARD {
            plan.forward(values)
        } else {
            plan.inverse(values)
        }
    };
    problem.timed_with_answer(prepare, call, move |input, ()| {
        let [mut a, mut b] = input.operands.clone();
        checker.forward(&mut a)?;
        checker.forward(&mut b)?;
        checker.multiply(&mut a, &b)?;
        checker.inverse(&mut a)?;
        Ok(a.into_iter().map(Into::into).collect())
    })
}

/// Each library takes the narrowest word that holds the prime.
fn by_width<Narrow: Plan, Wide: Plan, const FORWARD: bool>(
    engine: &Engine,
    problem: &Problem,
) -> Loaded {
    if problem.modulus < 1 << 32 {
        load::<Narrow, FORWARD>(engine, problem)
    } else {
        load::<Wide, FORWARD>(engine, problem)
    }
}

const fn transform<const FORWARD: bool>() -> Operation {
    Operation {
        name: "ntt",
        unit: "Length",
        draw: |_, rng, p, size| Ok((residues(rng, p, size.n), residues(rng, p, size.n)).encode()),
        rust: &[
            (US, by_width::<ntt::Plan<u32>, ntt::Plan<u64>, FORWARD>),
            (
                "tfhe-ntt",
                by_width::<tfhe_ntt::prime32::Plan, tfhe_ntt::prime64::Plan, FORWARD>,
            ),
        ],
    }
}

pub const FORWARD: Operation = transform::<true>();
pub const INVERSE: Operation = transform::<false>();
