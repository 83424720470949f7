//! Big integers as slices of limbs.
//!
//! A limb is a `u64`, the least significant comes first, and B stands for 2^64. `BigInt` appears
//! only at the edge, in `signed`.

mod convert;
mod decimal;
mod digits;
mod div;
mod divisor;
mod gcd;
mod groups;
mod half_gcd;
mod karatsuba;
mod lehmer;
pub(crate) mod limbs;
mod matrix;
mod mul;
mod pool;
mod power;
mod prepared;
mod signed;
mod transform;

pub(crate) use convert::{
    copy_limbs, from_double_word, from_limbs, from_signed_limbs, from_word, signed_word,
    signed_words, to_limbs,
};
pub(crate) use div::div_rem_assign;
pub(crate) use divisor::Divisor;
pub(crate) use mul::{mul_into, product};
pub(crate) use pool::{new_list, push_limbs, recycle, set_limbs};
pub(crate) use prepared::Factor;
pub(crate) use signed::*;
pub(crate) use transform::Convolution;

use crate::engine::Engine;
use crate::tasks;

/// Runs both halves of a task on `limbs` limbs, in parallel if that is worth a thread.
pub(crate) fn both<A: Send, B: Send>(
    engine: &Engine,
    limbs: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    tasks::join(limbs >= engine.cutoffs().integer.parallel, first, second)
}
