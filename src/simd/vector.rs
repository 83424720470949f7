//! The integer operations that every back end supplies.

use bytemuck::Pod;

/// A token for one width of vector. A vector is read as `LANES` words or as twice as many 32-bit
/// halves; the methods whose names end in `32` take the second view. Arithmetic wraps.
pub(crate) trait Vector: Copy + Send + Sync + 'static {
    /// The number of 64-bit lanes.
    const LANES: usize;
    /// The number of vector registers, to size a kernel's tile.
    const REGISTERS: usize;
    /// A vector in a register.
    type V: Copy + Send + Sync;
    /// A vector in memory, aligned as `u32` is, so that any slice of words casts to cells.
    type Cell: Pod + Send + Sync;
    /// One truth value per 64-bit lane.
    type Mask: Copy;

    /// Calls `kernel` with this back end's instructions enabled. Use `vectorized!`.
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn get(self, cell: &Self::Cell) -> Self::V;
    fn put(self, cell: &mut Self::Cell, a: Self::V);
    /// Up to `LANES` words from the start of `words`, then zeros.
    fn load_partial(self, words: &[u64]) -> Self::V;
    /// Writes as many lanes as `words` has room for.
    fn store_partial(self, words: &mut [u64], a: Self::V);
    /// `halves` over and over. Its length is a power of two, at most `2 * LANES`.
    fn repeat32(self, halves: &[u32]) -> Self::V;
    fn splat(self, a: u64) -> Self::V;

    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub(self, a: Self::V, b: Self::V) -> Self::V;
    fn and(self, a: Self::V, b: Self::V) -> Self::V;
    fn or(self, a: Self::V, b: Self::V) -> Self::V;
    fn xor(self, a: Self::V, b: Self::V) -> Self::V;
    /// Shifts left; by 64 or more, to zero.
    fn shl(self, a: Self::V, bits: u32) -> Self::V;
    /// Shifts right; by 64 or more, to zero.
    fn shr(self, a: Self::V, bits: u32) -> Self::V;
    /// The low 64 bits of each product.
    fn mul_low(self, a: Self::V, b: Self::V) -> Self::V;
    /// The full products of the low 32 bits of each lane.
    fn mul_halves(self, a: Self::V, b: Self::V) -> Self::V;
    /// Reduces each lane from [0, 2n) to [0, n), for n ≤ 2^63.
    fn trim(self, a: Self::V, n: Self::V) -> Self::V;

    /// a < b, unsigned.
    fn less(self, a: Self::V, b: Self::V) -> Self::Mask;
    fn select(self, mask: Self::Mask, yes: Self::V, no: Self::V) -> Self::V;
    /// The mask as bits, with lane 0 lowest.
    fn mask_bits(self, mask: Self::Mask) -> u32;

    /// Interleaves: a0 b0 a1 b1 ..., as two vectors.
    fn zip(self, a: Self::V, b: Self::V) -> [Self::V; 2];
    /// Undoes `zip`: the even lanes of both, then the odd ones.
    fn unzip(self, a: Self::V, b: Self::V) -> [Self::V; 2];

    fn add32(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub32(self, a: Self::V, b: Self::V) -> Self::V;
    fn min32(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul_low32(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul_high32(self, a: Self::V, b: Self::V) -> Self::V;
    /// Each half holds two signed 16-bit values; the sum of their two products.
    fn dot_pairs32(self, a: Self::V, b: Self::V) -> Self::V;
    fn zip32(self, a: Self::V, b: Self::V) -> [Self::V; 2];
    fn unzip32(self, a: Self::V, b: Self::V) -> [Self::V; 2];
    /// The halves, in order, as words.
    fn widen(self, a: Self::V) -> [Self::V; 2];
    /// Undoes `widen`, for words below 2^32.
    fn narrow(self, a: Self::V, b: Self::V) -> Self::V;

    #[inline(always)]
    fn zero(self) -> Self::V {
        self.splat(0)
    }

    #[inline(always)]
    fn splat32(self, a: u32) -> Self::V {
        self.repeat32(&[a])
    }

    /// The first `LANES` words of `words`.
    #[inline(always)]
    fn load(self, words: &[u64]) -> Self::V {
        self.get(&bytemuck::cast_slice(&words[..Self::LANES])[0])
    }

    /// Overwrites the first `LANES` words of `words`.
    #[inline(always)]
    fn store(self, words: &mut [u64], a: Self::V) {
        self.put(
            &mut bytemuck::cast_slice_mut(&mut words[..Self::LANES])[0],
            a,
        );
    }

    /// The first `2 * LANES` halves of `halves`.
    #[inline(always)]
    fn load32(self, halves: &[u32]) -> Self::V {
        self.get(&bytemuck::cast_slice(&halves[..2 * Self::LANES])[0])
    }

    /// The vector at `words[at..]`, with zeros past the end of the slice.
    #[inline(always)]
    fn load_at(self, words: &[u64], at: usize) -> Self::V {
        match words.get(at..) {
            Some(rest) if rest.len() >= Self::LANES => self.load(rest),
            Some(rest) => self.load_partial(rest),
            None => self.zero(),
        }
    }

    /// Writes the lanes that fit to `words[at..]`.
    #[inline(always)]
    fn store_at(self, words: &mut [u64], at: usize, a: Self::V) {
        match words.get_mut(at..) {
            Some(rest) if rest.len() >= Self::LANES => self.store(rest, a),
            Some(rest) => self.store_partial(rest, a),
            None => {}
        }
    }

    /// The lanes, then zeros.
    #[inline(always)]
    fn to_array(self, a: Self::V) -> [u64; super::MAX_LANES] {
        let mut words = [0; super::MAX_LANES];
        self.store(&mut words, a);
        words
    }
}

/// The largest of `words`, or zero if there is none.
pub(crate) fn largest<W: Copy + Default + Ord>(s: impl Vector, words: &[W]) -> W {
    super::vectorized!(s, {
        let mut largest = W::default();
        for &word in words {
            largest = largest.max(word);
        }
        largest
    })
}

/// Adding it rounds a double of [-2^51, 2^51] to an integer, which the sum's low bits then count.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

/// Lanes read as `f64`, with one rounding to nearest in each operation.
pub(crate) trait Fused: Vector {
    fn add_f64(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub_f64(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul_f64(self, a: Self::V, b: Self::V) -> Self::V;
    /// a · b + c.
    fn mul_add_f64(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    /// a · b - c.
    fn mul_sub_f64(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    /// c - a · b.
    fn neg_mul_add_f64(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;

    #[inline(always)]
    fn splat_f64(self, a: f64) -> Self::V {
        self.splat(a.to_bits())
    }

    /// The integer nearest to a · b, or to a · b rounded, which is at most 2^51 in size.
    #[inline(always)]
    fn round_product(self, a: Self::V, b: Self::V) -> Self::V {
        let rounder = self.splat_f64(ROUNDER);
        self.sub_f64(self.mul_add_f64(a, b, rounder), rounder)
    }

    /// Converts words below 2^52, by planting them in the mantissa of 2^52.
    #[inline(always)]
    fn to_f64(self, a: Self::V) -> Self::V {
        let unit = self.splat_f64((1u64 << 52) as f64);
        self.sub_f64(self.or(a, unit), unit)
    }
}

/// The 52-bit multiply-add, which ignores the top 12 bits of both factors.
pub(crate) trait Madd52: Vector {
    /// sum + (a · b mod 2^52).
    fn madd_low(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V;
    /// sum + floor(a · b / 2^52).
    fn madd_high(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V;
    /// The lanes whose bit 51 is set.
    fn bit51(self, a: Self::V) -> Self::Mask;
}
