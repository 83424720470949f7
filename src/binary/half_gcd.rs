//! The gcd on packed bits in O(M(n) log n), by the half-gcd.
//!
//! The quotients whose degrees add up to at most k depend only on the top 2k + 1 coefficients: von
//! zur Gathen and Gerhard, *Modern Computer Algebra*, chapter 11. Operands are cut between words.

use super::Binary;
use super::euclid::Pair;
use super::words::{add_at, bit_len, degree};

/// The columns of a matrix: the cofactors of the first operand, and of the second.
type Matrix = [Pair; 2];

fn identity() -> Matrix {
    [[vec![1], vec![]], [vec![], vec![1]]]
}

impl Binary<'_> {
    fn apply(self, [first, second]: &Matrix, [a, b]: &Pair) -> Pair {
        [0, 1].map(|row| {
            let mut sum = self.mul(&first[row], a);
            add_at(&mut sum, &self.mul(&second[row], b), 0);
            sum
        })
    }

    /// Runs Euclid's algorithm on `pair`, whose first has no lower degree, until the second has at
    /// most `stop` coefficients, and returns the matrix that does so.
    fn half_gcd(self, pair: &mut Pair, stop: usize) -> Matrix {
        if bit_len(&pair[1]) <= stop {
            return identity();
        }
        let drop = degree(&pair[0]) - stop;
        let skipped = stop.saturating_sub(drop) / 64;
        if skipped > 0 {
            let mut top = pair.each_mut().map(|a| a.split_off(skipped));
            let matrix = self.half_gcd(&mut top, stop - 64 * skipped);
            *pair = self.apply(&matrix, pair);
            (pair.iter_mut().zip(&top)).for_each(|(low, top)| add_at(low, top, skipped));
            return matrix;
        }
        if drop < self.cutoffs().half_gcd {
            let mut matrix = identity();
            self.euclid(pair, stop, &mut matrix);
            return matrix;
        }
        let mut first = self.half_gcd(pair, stop + drop.div_ceil(2));
        if bit_len(&pair[1]) <= stop {
            return first;
        }
        self.divide(pair, &mut first);
        let second = self.half_gcd(pair, stop);
        first.map(|column| self.apply(&second, &column))
    }

    /// The greatest common divisor, or zero if both are zero.
    pub(crate) fn gcd(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut pair = [a.to_vec(), b.to_vec()];
        if bit_len(a) < bit_len(b) {
            pair.swap(0, 1);
        }
        while bit_len(&pair[1]) > self.cutoffs().gcd {
            let stop = degree(&pair[0]) / 3 * 2;
            self.half_gcd(&mut pair, stop);
            if !pair[1].is_empty() {
                self.divide(&mut pair, &mut []);
            }
        }
        self.euclid(&mut pair, 0, &mut []);
        let [gcd, _] = pair;
        gcd
    }

    /// The gcd g, and the s and t of Euclid's algorithm with g = sa + tb.
    pub(crate) fn xgcd(self, a: &[u64], b: &[u64]) -> [Vec<u64>; 3] {
        if bit_len(a) < bit_len(b) {
            let [gcd, t, s] = self.xgcd(b, a);
            return [gcd, s, t];
        }
        let mut pair = [a.to_vec(), b.to_vec()];
        let [[s, _], [t, _]] = self.half_gcd(&mut pair, 0);
        let [gcd, _] = pair;
        [gcd, s, t]
    }
}
