//! A Fourier prime with its roots of unity and twiddle tables.
//!
//! A transform splits x^len - z into x^(len/2) ∓ √z, again and again. Number the points of an
//! endless such transform from 0, so that point i is the product of `roots[k + 1]` over the bits k
//! of i. The block of `len` points that starts at `position` is then the remainder modulo
//! x^len - point(j), for j = position / len, and its twiddle is point(2j). The cyclic transform is
//! the block at 0, and the negacyclic one the block at `len`.

use std::sync::OnceLock;

use crate::simd::{Constants, Factor, Format, Lanes};
use crate::word::Modulus;

/// A prime p with 2^`order` dividing p - 1.
#[derive(Debug)]
pub(crate) struct Prime {
    pub(super) modulus: Modulus,
    pub(super) constants: Constants,
    /// Entry k has order 2^k and is the square of the next; then the same for the inverses.
    roots: [Vec<u64>; 2],
    /// Entry k of a format, once built, holds 2^k twiddles.
    tables: [OnceLock<Box<[OnceLock<Table>]>>; Format::COUNT],
}

/// The first twiddles in both directions, as one kind of lane stores them.
#[derive(Debug)]
struct Table([Factor<Vec<u64>>; 2]);

/// Which way a transform goes.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// The twiddles of one direction.
pub(super) type Twiddles<'a, L> = Factor<&'a [<L as Lanes>::Word]>;

impl Prime {
    /// Takes its roots from the least quadratic non-residue.
    pub(crate) fn new(p: u64) -> Self {
        let modulus = Modulus::new(p);
        let order = (p - 1).trailing_zeros();
        let non_residue = (2..p).find(|&a| modulus.pow(a, p / 2) != 1).unwrap_or(1);
        Self::with_root(p, modulus.pow(non_residue, (p - 1) >> order), order)
    }

    /// `root` has order exactly 2^`order`.
    pub(super) fn with_root(p: u64, root: u64, order: u32) -> Self {
        let modulus = Modulus::new(p);
        let roots = [root, modulus.pow(root, (1 << order) - 1)].map(|root| {
            let squares = std::iter::successors(Some(root), |&w| Some(modulus.mul(w, w)));
            let mut roots: Vec<u64> = squares.take(order as usize + 1).collect();
            roots.reverse();
            roots
        });
        let (constants, tables) = (Constants::new(p), Default::default());
        Self {
            modulus,
            constants,
            roots,
            tables,
        }
    }

    pub(crate) fn get(&self) -> u64 {
        self.modulus.get()
    }

    /// The longest cyclic transform.
    pub(crate) fn longest(&self) -> u64 {
        1 << (self.roots[0].len() - 1)
    }

    /// The root of unity whose order is `order`, a power of two.
    pub(super) fn root(&self, order: usize) -> u64 {
        self.roots[0][order.ilog2() as usize]
    }

    /// 1/`power`, for a power of two that divides p - 1.
    #[inline]
    pub(super) fn inverse_of(&self, power: usize) -> u64 {
        self.get() - ((self.get() - 1) >> power.trailing_zeros())
    }

    /// The point at `position`, or its inverse.
    pub(super) fn point(&self, direction: Direction, mut position: usize) -> u64 {
        let mut point = 1;
        while position != 0 {
            let root = self.roots[direction as usize][position.trailing_zeros() as usize + 1];
            point = self.modulus.mul(point, root);
            position &= position - 1;
        }
        point
    }

    #[inline]
    pub(super) fn factor<L: Lanes>(&self, value: u64) -> Factor<L::Word> {
        L::factor(self.get(), value, self.modulus.fraction(value, 64))
    }

    /// At least `count` twiddles in each direction; `count` is a power of two.
    #[inline]
    pub(super) fn twiddles<L: Lanes>(&self, count: usize) -> [Twiddles<'_, L>; 2] {
        let sizes = || self.roots[0].iter().map(|_| OnceLock::new()).collect();
        let large_enough =
            &self.tables[L::FORMAT as usize].get_or_init(sizes)[count.ilog2() as usize..];
        let table = (large_enough.iter().find_map(OnceLock::get))
            .unwrap_or_else(|| large_enough[0].get_or_init(|| self.build::<L>(count)));
        table.0.each_ref().map(|twiddles| Factor {
            value: bytemuck::cast_slice(&twiddles.value),
            quotient: bytemuck::cast_slice(&twiddles.quotient),
        })
    }

    #[cold]
    fn build<L: Lanes>(&self, count: usize) -> Table {
        let mut points = vec![1; count];
        Table([0, 1].map(|direction| {
            for k in 0..count.ilog2() as usize {
                let root = self.modulus.shoup(self.roots[direction][k + 2]);
                let (known, new) = points.split_at_mut(1 << k);
                (new.iter_mut().zip(known))
                    .for_each(|(w, v)| *w = self.modulus.mul_shoup(*v, root));
            }
            let words = (count * size_of::<L::Word>()).div_ceil(8);
            let (mut value, mut quotient) = (vec![0; words], vec![0; words]);
            let values = bytemuck::cast_slice_mut(&mut value).iter_mut();
            let quotients = bytemuck::cast_slice_mut(&mut quotient).iter_mut();
            for ((value, quotient), &point) in values.zip(quotients).zip(&points) {
                let factor = self.factor::<L>(point);
                (*value, *quotient) = (factor.value, factor.quotient);
            }
            Factor { value, quotient }
        }))
    }
}
