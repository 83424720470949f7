//! The route by which polynomials and matrices modulo 2 are packed, worked on as bits, and unpacked.

use num_bigint::BigUint;

use super::{Ring, Zn};
use crate::binary::{Binary, Modulus, Reduction};
use crate::product::Window;
use crate::view::{Goal, Update, View, ViewMut};

/// Operations on packed bits, for the coefficients of a ring that is F_2. Operands and results
/// have no leading zero.
pub struct Packing<'a, E> {
    binary: Binary<'a>,
    pack: fn(Binary<'a>, &[E]) -> Vec<u64>,
    unpack: fn(Binary<'a>, &[u64]) -> Vec<E>,
}

impl<E> Packing<'_, E> {
    fn pack(&self, a: &[E]) -> Vec<u64> {
        (self.pack)(self.binary, a)
    }

    fn unpack(&self, a: Vec<u64>) -> Vec<E> {
        (self.unpack)(self.binary, &a)
    }

    /// The quotient and the remainder by `b`, which is not zero.
    pub(crate) fn div_rem(&self, a: &[E], b: &[E]) -> [Vec<E>; 2] {
        (self.binary.div_rem(&self.pack(a), &self.pack(b))).map(|a| self.unpack(a))
    }

    pub(crate) fn gcd(&self, a: &[E], b: &[E]) -> Vec<E> {
        self.unpack(self.binary.gcd(&self.pack(a), &self.pack(b)))
    }

    /// The gcd and the two cofactors of Euclid's algorithm.
    pub(crate) fn xgcd(&self, a: &[E], b: &[E]) -> [Vec<E>; 3] {
        (self.binary.xgcd(&self.pack(a), &self.pack(b))).map(|a| self.unpack(a))
    }

    /// a^e modulo `f`, which is not zero.
    pub(crate) fn power(&self, a: &[E], exponent: &BigUint, f: &[E]) -> Vec<E> {
        self.unpack(Modulus::new(self.binary, &self.pack(f)).pow(&self.pack(a), exponent))
    }

    /// The irreducible factors of `f`, which is not zero, in order and with their multiplicities.
    pub(crate) fn factor(&self, f: &[E]) -> Vec<(Vec<E>, usize)> {
        let factors = self.binary.factor(&self.pack(f)).into_iter();
        factors.map(|(f, e)| (self.unpack(f), e)).collect()
    }

    pub(crate) fn is_irreducible(&self, f: &[E]) -> bool {
        self.binary.is_irreducible(&self.pack(f))
    }
}

/// The same for matrices, none of whose dimensions is 0.
pub struct MatrixPacking<'a, E> {
    binary: Binary<'a>,
    multiply: fn(Binary<'a>, ViewMut<E>, View<E>, View<E>, Update),
    echelon: fn(Binary<'a>, View<E>, Goal) -> Reduction<E>,
}

impl<E> MatrixPacking<'_, E> {
    /// Updates `out` by a · b.
    pub(crate) fn multiply(&self, out: ViewMut<E>, a: View<E>, b: View<E>, update: Update) {
        (self.multiply)(self.binary, out, a, b, update);
    }

    pub(crate) fn echelon(&self, a: View<E>, goal: Goal) -> Reduction<E> {
        (self.echelon)(self.binary, a, goal)
    }
}

impl Zn {
    #[inline]
    pub(super) fn bit_matrices(&self, least: usize) -> Option<MatrixPacking<'_, u64>> {
        let packs = self.modulus() == 2 && least >= self.engine().cutoffs().binary.pack_matrix;
        packs.then(|| MatrixPacking {
            binary: Binary::new(self.engine()),
            multiply: Binary::matrix_product,
            echelon: Binary::echelon,
        })
    }

    /// Whether polynomials of this length are better packed.
    #[inline]
    pub(super) fn packs_bits(&self, len: usize) -> bool {
        self.modulus() == 2 && len >= self.engine().cutoffs().binary.pack
    }

    pub(super) fn bit_packing(&self) -> Packing<'_, u64> {
        Packing {
            binary: Binary::new(self.engine()),
            pack: Binary::pack,
            unpack: Binary::unpack,
        }
    }

    pub(super) fn carryless_product(&self, window: &Window<u64>) -> Vec<u64> {
        let binary = Binary::new(self.engine());
        let long = binary.pack(window.long);
        let product = if std::ptr::eq(window.long, window.short) {
            binary.square(&long)
        } else {
            binary.mul(&long, &binary.pack(window.short))
        };
        binary.unpack_range(&product, window.range.clone())
    }
}
