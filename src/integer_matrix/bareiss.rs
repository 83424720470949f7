//! Fraction-free elimination, in which every entry is a minor: Bareiss, "Sylvester's identity and
//! multistep integer-preserving Gaussian elimination" (1968).

use num_bigint::BigInt;
use num_traits::Zero;

use super::{IntegerMatrix, quotient};
use crate::integer::mul;
use crate::multimod::height_bits;
use crate::ring::Ring;

/// From this order on, reducing even the longest entries costs less than their minors do.
const HIGHEST_ORDER: usize = 32;

/// Whether this is the fastest elimination for a square matrix.
pub(super) fn suits(a: &IntegerMatrix) -> bool {
    let (c, n) = (&a.ring().engine().cutoffs().integer_matrix, a.rows());
    n < c.modular
        || (n < HIGHEST_ORDER
            && height_bits(a.entries()) / n.max(1) as u64 >= c.long_entries as u64)
}

/// det A and the entries of adj(A)·B, for those of B, unless A is singular.
pub(super) fn cramer(a: &IntegerMatrix, right: &[BigInt]) -> Option<(BigInt, Vec<BigInt>)> {
    let (engine, n) = (a.ring().engine(), a.rows());
    let sides = right.len() / n.max(1);
    let row = |i: usize| [a.view().row(i), &right[i * sides..][..sides]].concat();
    let (mut rows, mut is_odd) = (Vec::from_iter((0..n).map(row)), false);
    for k in 0..n {
        let found = (k..n).find(|&i| !rows[i][k].is_zero())?;
        rows.swap(k, found);
        is_odd ^= found != k;
        let (above, below) = rows.split_at_mut(k + 1);
        let pivot = &above[k];
        for row in below {
            for j in k + 1..n + sides {
                let minor = mul(engine, &row[j], &pivot[k]) - mul(engine, &row[k], &pivot[j]);
                row[j] = match k {
                    0 => minor,
                    _ => quotient(engine, &minor, &above[k - 1][k - 1]),
                };
            }
        }
    }
    let Some(mut last) = rows.pop() else {
        return Some((BigInt::ONE, Vec::new()));
    };
    if is_odd {
        last.iter_mut().for_each(|x| *x = -std::mem::take(x));
    }
    let mut solution = vec![BigInt::ZERO; (n - 1) * sides];
    solution.extend(last.drain(n..));
    let det = last.swap_remove(n - 1);
    for (i, row) in rows.iter().enumerate().rev() {
        for j in 0..sides {
            let known = (i + 1..n).map(|t| mul(engine, &row[t], &solution[t * sides + j]));
            let rest = known.fold(mul(engine, &det, &row[n + j]), |rest, term| rest - term);
            solution[i * sides + j] = quotient(engine, &rest, &row[i]);
        }
    }
    Some((det, solution))
}
