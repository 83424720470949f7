//! A run of moduli that is converted as a whole, with its tables built on first use.

use std::ops::Range;
use std::sync::OnceLock;

use bytemuck::cast_slice_mut;
use num_bigint::BigInt;

use super::cofactors::Cofactors;
use super::narrow;
use super::powers::Powers;
use super::sliced::{digit_count, unslice};
use crate::integer::from_signed_limbs;
use crate::integer::limbs::{bits, scale, trim};
use crate::simd::{Buffer, Simd};
use crate::word::Modulus;

/// Either odd moduli below 2^50, or one modulus of any kind, which then has no tables.
pub(crate) struct Leaf {
    pub(super) moduli: Vec<Modulus>,
    pub(super) product: Vec<u64>,
    /// One table for each form of digit.
    powers: [OnceLock<Powers>; 2],
    cofactors: [OnceLock<Cofactors>; 2],
    /// The tables on half digits, if the moduli suit them.
    narrow: Option<(OnceLock<narrow::Powers>, OnceLock<narrow::Cofactors>)>,
    /// For each modulus, the inverse of the product of all the others in the basis.
    pub(super) inverses: OnceLock<Vec<u64>>,
}

impl Leaf {
    pub(super) fn new(moduli: &[u64]) -> Self {
        let mut product = Vec::with_capacity(moduli.len() + 1);
        product.push(1);
        for &m in moduli {
            let carry = scale(&mut product, m, 0);
            product.push(carry);
            trim(&mut product);
        }
        let moduli = Vec::from_iter(moduli.iter().map(|&m| Modulus::new(m)));
        Self {
            narrow: narrow::suits(&moduli).then(Default::default),
            moduli,
            product,
            powers: Default::default(),
            cofactors: Default::default(),
            inverses: OnceLock::new(),
        }
    }

    /// Finds the inverses, given the product of the other leaves modulo this one. Fails with a
    /// modulus and a factor that it shares with another.
    pub(super) fn invert(&self, others: &[u64]) -> Result<(), (u64, u64)> {
        let start = |m: &Modulus| m.reduce_limbs(others.iter().rev().copied());
        let mut values: Vec<u64> = self.moduli.iter().map(start).collect();
        for (j, other) in self.moduli.iter().enumerate() {
            for (i, (value, m)) in values.iter_mut().zip(&self.moduli).enumerate() {
                if i != j {
                    *value = m.mul(*value, other.get());
                }
            }
        }
        for (value, m) in values.iter_mut().zip(&self.moduli) {
            *value = m.inv(*value).map_err(|factor| (m.get(), factor))?;
        }
        self.inverses.get_or_init(|| values);
        Ok(())
    }

    pub(crate) fn inverses(&self) -> &[u64] {
        self.inverses.get().expect("the basis inverts its leaves")
    }

    pub(crate) fn powers<S: Simd>(&self) -> &Powers {
        let new = || Powers::new::<S>(&self.moduli, digit_count(bits(&self.product)));
        self.powers[usize::from(S::FAST_MAC)].get_or_init(new)
    }

    pub(crate) fn cofactors<S: Simd>(&self) -> &Cofactors {
        let new = || Cofactors::new::<S>(&self.moduli, &self.product, self.inverses());
        self.cofactors[usize::from(S::FAST_MAC)].get_or_init(new)
    }

    /// The table on half digits, if it is the faster for so many integers.
    pub(super) fn narrow_powers<S: Simd>(&self, count: usize) -> Option<&narrow::Powers> {
        let (table, _) = self.narrow.as_ref()?;
        (!S::FAST_MAC && count > S::LANES)
            .then(|| table.get_or_init(|| narrow::Powers::new(&self.moduli)))
    }

    fn narrow_cofactors<S: Simd>(&self, count: usize) -> Option<&narrow::Cofactors> {
        let (_, table) = self.narrow.as_ref()?;
        let new = || narrow::Cofactors::new(&self.moduli, &self.product, self.inverses());
        (!S::FAST_MAC && count > S::LANES).then(|| table.get_or_init(new))
    }

    /// The explicit Chinese remainders of the columns `range` of `rows`, in the symmetric range.
    pub(super) fn reconstruct<S: Simd>(
        &self,
        s: S,
        (rows, stride): (&[u64], usize),
        range: Range<usize>,
    ) -> Vec<BigInt> {
        let (narrow, bits) = (self.narrow_cofactors::<S>(range.len()), bits(&self.product));
        let (width, vectors) = (digit_count(bits) + 2, narrow.map_or(1, |_| narrow::VECTORS));
        let step = vectors * S::LANES;
        let mut buffer = Buffer::new((width + width.max(self.moduli.len() + 1)) * step);
        let (columns, scratch) = buffer.split_at_mut(width * step);
        columns.fill(0);
        let (columns, mut out) = (cast_slice_mut(columns), Vec::with_capacity(range.len()));
        for at in range.clone().step_by(step) {
            let (residues, count) = ((&rows[at..], stride), step.min(range.end - at));
            let doubtful = match narrow {
                Some(table) => table.write(s, columns, residues, count, scratch),
                None => (self.cofactors::<S>()).add_to(
                    s,
                    columns,
                    residues,
                    count,
                    cast_slice_mut(scratch),
                ),
            };
            for (v, columns) in columns.chunks_exact_mut(width).enumerate() {
                unslice(
                    s,
                    columns,
                    bits,
                    scratch,
                    count.saturating_sub(v * S::LANES),
                    &mut out,
                );
            }
            if doubtful {
                let modulus = from_signed_limbs(false, &self.product);
                let half = &modulus >> 1;
                for x in out[at - range.start..].iter_mut().filter(|x| **x > half) {
                    *x -= &modulus;
                }
            }
        }
        out
    }
}
