//! Composition modulo f: Brent and Kung, "Fast algorithms for manipulating formal power series"
//! (1978). Over F_2 the matrix product only adds up rows.

use super::Modulus;
use super::words::{add_at, trimmed};
use crate::simd::{Buffer, MAX_LANES, Vector, dispatch, vectorized};

/// The vectors of a sum of rows that stay in registers.
const TILE: usize = 4;

/// The powers of one residue h, to substitute it in many polynomials.
pub(super) struct Composer {
    /// h^i below a multiple k of 64, in rows of `stride` words.
    baby: Buffer,
    stride: usize,
    /// h^(ki), as far as residues need.
    giant: Vec<Vec<u64>>,
}

/// a^0 to a^(`count` - 1), the even ones by squaring.
pub(super) fn powers(modulus: &Modulus, a: &[u64], count: usize) -> Vec<Vec<u64>> {
    let mut powers = vec![vec![1], a.to_vec()];
    for i in 2..count {
        powers.push(match i % 2 {
            0 => modulus.square(&powers[i / 2]),
            _ => modulus.mul(&powers[i - 1], a),
        });
    }
    powers.truncate(count);
    powers
}

/// Each row of `sums` becomes the sum of the rows of `table` that its words of `bits` choose.
#[inline(always)]
fn add_rows<S: Vector>(s: S, sums: &mut [u64], table: &[u64], stride: usize, bits: &[u64]) {
    let words = table.len() / stride / 64;
    for column in (0..stride).step_by(TILE * S::LANES) {
        for (sum, choice) in sums.chunks_exact_mut(stride).zip(bits.chunks(words)) {
            let mut tile = [s.zero(); TILE];
            for (i, &(mut word)) in choice.iter().enumerate() {
                while word != 0 {
                    let row = 64 * i + word.trailing_zeros() as usize;
                    let row = &table[row * stride + column..][..TILE * S::LANES];
                    for (j, vector) in tile.iter_mut().enumerate() {
                        *vector = s.xor(*vector, s.load(&row[j * S::LANES..]));
                    }
                    word &= word - 1;
                }
            }
            for (j, vector) in tile.into_iter().enumerate() {
                s.store(&mut sum[column + j * S::LANES..], vector);
            }
        }
    }
}

impl Composer {
    /// For about `uses` compositions, modulo a polynomial that is not constant.
    pub(super) fn new(modulus: &Modulus, h: &[u64], uses: usize) -> Self {
        // A power costs about three products, and each use takes one for each giant power.
        let rows = (modulus.degree() * (3 + uses) / 3)
            .isqrt()
            .next_multiple_of(64);
        let mut baby = powers(modulus, h, rows + 1);
        let giant = powers(modulus, &baby[rows], modulus.degree().div_ceil(rows));
        baby.truncate(rows);
        Self::from_powers(modulus, baby.into_iter(), giant)
    }

    fn from_powers(
        modulus: &Modulus,
        powers: impl ExactSizeIterator<Item = Vec<u64>>,
        giant: Vec<Vec<u64>>,
    ) -> Self {
        let stride = (modulus.degree().div_ceil(64)).next_multiple_of(TILE * MAX_LANES);
        let mut baby = Buffer::zeroed(powers.len() * stride);
        for (row, power) in baby.chunks_exact_mut(stride).zip(powers) {
            row[..power.len()].copy_from_slice(&power);
        }
        Self {
            baby,
            stride,
            giant,
        }
    }

    /// The same, modulo a divisor of f that is not constant.
    pub(super) fn reduced(self, divisor: &Modulus) -> Self {
        let rows = self.baby.chunks_exact(self.stride);
        let needed = self
            .giant
            .into_iter()
            .take(divisor.degree().div_ceil(rows.len()));
        let giant = needed.map(|power| divisor.reduce(power)).collect();
        Self::from_powers(divisor, rows.map(|row| divisor.reduce(row.to_vec())), giant)
    }

    /// g(h), for a residue g.
    pub(super) fn compose(&self, modulus: &Modulus, g: &[u64]) -> Vec<u64> {
        let (binary, table, stride) = (modulus.binary, &self.baby[..], self.stride);
        let mut sums = Buffer::new(g.len().div_ceil(table.len() / stride / 64) * stride);
        let out = &mut sums[..];
        dispatch!(binary.engine.token(), |s| vectorized!(
            s,
            add_rows(s, out, table, stride, g)
        ));
        let mut total = Vec::new();
        for (sum, power) in sums.chunks_exact(stride).zip(&self.giant) {
            add_at(&mut total, &binary.mul(trimmed(sum), power), 0);
        }
        modulus.reduce(total)
    }
}

impl Modulus<'_> {
    /// x^(2^`count`), modulo a polynomial that is not constant.
    pub(super) fn frobenius(&self, count: usize) -> Vec<u64> {
        let degree = self.degree();
        // A composition costs about as much as 3 √n squarings.
        if degree < self.binary.cutoffs().composition || count / 2 <= 3 * degree.isqrt() {
            return (0..count).fold(self.reduce(vec![0b10]), |power, _| self.square(&power));
        }
        let half = self.frobenius(count / 2);
        let power = Composer::new(self, &half, 1).compose(self, &half);
        if count % 2 == 1 {
            self.square(&power)
        } else {
            power
        }
    }
}
