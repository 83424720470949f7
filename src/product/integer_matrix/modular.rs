//! The multi-modular product: reduce, multiply modulo each prime, and reconstruct.

use num_bigint::BigInt;

use super::Factors;
use crate::multimod::sliced::digit_count;
use crate::multimod::{Threads, matrix_primes};
use crate::simd::{Buffer, MAX_LANES};
use crate::tasks;
use crate::view::{Update, View, ViewMut};
use crate::word::{Modulus, Reducer, Vectors, matrix_product};

pub(super) fn cost(f: &Factors) -> f64 {
    let (cutoffs, [a, b, out]) = (f.engine.cutoffs(), f.counts());
    let c = &cutoffs.integer_product;
    let primes = (f.bits() + 2).div_ceil(matrix_primes::bits(f.engine).into()) as f64;
    // In a tree, a residue costs no more as the integer grows.
    let residue = |bits| {
        let digits = digit_count(bits).min(2 * cutoffs.multimod.tree);
        (digits * c.table + c.residue) as f64
    };
    let conversions =
        a * residue(f.sizes[0].bits) + b * residue(f.sizes[1].bits) + out * residue(f.bits());
    let terms = a * f.columns.next_multiple_of(MAX_LANES) as f64;
    let product = terms * cutoffs.integer_matrix.word_product as f64 + 3.0 * c.prime as f64;
    primes * (conversions + product + (a + b + out) * c.residue as f64 / 2.0)
}

pub(super) fn product(f: &Factors) -> Vec<BigInt> {
    let (engine, [a, b], count) = (f.engine, f.entries, f.rows * f.columns);
    let numbers = matrix_primes::reaching(engine, 0, f.bits() + 1);
    let basis = matrix_primes::basis(engine, numbers, count + a.len() + b.len());
    // Each prime has a row. The product takes the place of the right factor.
    // An odd number of cache lines spreads the rows over the cache.
    let [stride, left_stride] =
        [b.len().max(count), a.len()].map(|len| (len.div_ceil(MAX_LANES) | 1) * MAX_LANES);
    let primes = basis.moduli().len();
    let [mut rows, mut lefts] = [stride, left_stride].map(|stride| Buffer::new(primes * stride));
    let threads = Threads::new(
        engine,
        (rows.len() + lefts.len()).saturating_mul(f.inner) / 4,
    );
    tasks::join(
        threads.count() > 1,
        || basis.reduce_into(b, &mut rows, stride),
        || basis.reduce_into(a, &mut lefts, left_stride),
    );
    threads.by_rows(&mut rows, stride, &|i, out| {
        let (token, reducer) = (
            engine.token(),
            &Reducer::new(Modulus::new(basis.moduli()[i])),
        );
        let left = &lefts[i * left_stride..][..a.len()];
        let mut right = Buffer::new(b.len());
        right.copy_from_slice(&out[..b.len()]);
        let out = ViewMut::new(&mut out[..count], f.rows, f.columns);
        let (left, right) = (
            View::new(left, f.rows, f.inner),
            View::new(&*right, f.inner, f.columns),
        );
        matrix_product(
            engine,
            Vectors { token, reducer },
            out,
            left,
            right,
            Update::Set,
        );
    });
    basis.reconstruct_from(&rows, stride, count)
}
