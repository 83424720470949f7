//! The product over any ring in O(n log n log log n), on roots of unity that are adjoined.
//!
//! With r = 2 or 3, let C(N) be the polynomials modulo 1 + x^N + ... + x^((r-1)N), where x has the
//! order rN. A product in C(N) is cut into pieces that lie in a C(M) with M about √N, and becomes
//! a transform over C(M) whose twiddles are shifts. That leaves a power of r times the product.
//!
//! Radix 2 is that of Schönhage and Strassen, "Schnelle Multiplikation großer Zahlen" (1971), and
//! radix 3 that of Schönhage, "Schnelle Multiplikation von Polynomen über Körpern der
//! Charakteristik 2" (1977). Where neither is a unit, both results are combined: Cantor and
//! Kaltofen, "On fast multiplication of polynomials over arbitrary algebras" (1991).

use num_bigint::BigInt;
use num_traits::Zero;

use crate::product::Window;
use crate::product::integer::{Operands, fermat, fermat_points};
use crate::ring::Ring;
use crate::{integer, tasks};

/// The most coefficients of a quadratic product at the bottom. It is at least 8.
const LEAF: usize = if cfg!(test) { 8 } else { 256 };

struct Cyclotomic<'a, R: Ring> {
    ring: &'a R,
    radix: usize,
}

impl<R: Ring> Cyclotomic<'_, R> {
    /// The coefficients of an element of C(n).
    fn len(&self, n: usize) -> usize {
        (self.radix - 1) * n
    }

    /// The length of the pieces of an element of C(n), and the M of the ring that holds their
    /// products. The number n / length divides M.
    fn pieces(&self, n: usize) -> Option<(usize, usize)> {
        (self.len(n) > LEAF).then(|| match self.radix {
            2 => (1 << (n.ilog2() / 2), 2 << (n.ilog2() / 2)),
            _ => [3usize.pow(n.ilog(3).div_ceil(2)); 2].into(),
        })
    }

    /// What [`Self::product`] multiplies by.
    fn excess(&self, n: usize) -> BigInt {
        (self.pieces(n)).map_or(BigInt::ONE, |(len, m)| {
            self.excess(m) * (self.radix * n / len)
        })
    }

    /// out += a · x^`shift`, where `out` lies in a C(n) and `a` has any length.
    fn add_shifted(&self, out: &mut [R::Elem], mut a: &[R::Elem], shift: usize) {
        let n = out.len() / (self.radix - 1);
        let mut at = shift % (self.radix * n);
        while !a.is_empty() {
            let end = if at < out.len() {
                out.len()
            } else {
                out.len() + n
            };
            let (run, rest) = a.split_at(a.len().min(end - at));
            match at.checked_sub(out.len()) {
                None => self.ring.add_assign(&mut out[at..], run),
                Some(at) => {
                    (out.chunks_mut(n)).for_each(|out| self.ring.sub_assign(&mut out[at..], run))
                }
            }
            (a, at) = (rest, end % (self.radix * n));
        }
    }

    /// The product in C(n), times [`Self::excess`]. Neither operand is empty.
    fn product(&self, pair: [&[R::Elem]; 2], n: usize) -> Vec<R::Elem> {
        let mut out = vec![self.ring.zero(); self.len(n)];
        let Some((len, m)) = self.pieces(n) else {
            tasks::checkpoint(pair[0].len() * pair[1].len());
            self.add_shifted(&mut out, &self.ring.schoolbook(pair[0], pair[1]), 0);
            return out;
        };
        let spread = pair.map(|a| {
            let mut all = vec![self.ring.zero(); self.radix * n / len * self.len(m)];
            for (room, piece) in all.chunks_mut(self.len(m)).zip(a.chunks(len)) {
                room[..piece.len()].clone_from_slice(piece);
            }
            all
        });
        // With y = x^len, the modulus is the part of y^(rn/len) - 1 that the first root leaves.
        for (i, piece) in self
            .convolve(spread, m, 0, 1)
            .chunks(self.len(m))
            .enumerate()
        {
            self.add_shifted(&mut out, piece, i * len);
        }
        out
    }

    /// The product of two polynomials in y over C(m), modulo y^len - x^`twist` and times their
    /// length. That modulus has r factors; modulo those before `first`, the result is 0 instead.
    fn convolve(
        &self,
        pair: [Vec<R::Elem>; 2],
        m: usize,
        twist: usize,
        first: usize,
    ) -> Vec<R::Elem> {
        let (size, part, order) = (self.len(m), pair[0].len() / self.radix, self.radix * m);
        if pair[0].len() == size {
            return self.product([&pair[0], &pair[1]], m);
        }
        let add_all = |out: &mut [R::Elem], a: &[R::Elem], shift| {
            tasks::checkpoint(a.len());
            (out.chunks_mut(size).zip(a.chunks(size)))
                .for_each(|(out, a)| self.add_shifted(out, a, shift));
        };
        let mut out = vec![self.ring.zero(); pair[0].len()];
        for root in (first..self.radix).map(|j| twist / self.radix + j * m) {
            let remainders = pair.each_ref().map(|a| {
                let mut sum = a[..part].to_vec();
                (a.chunks(part).enumerate().skip(1))
                    .for_each(|(i, a)| add_all(&mut sum, a, i * root));
                sum
            });
            let product = self.convolve(remainders, m, root, 0);
            (out.chunks_mut(part).enumerate())
                .for_each(|(i, out)| add_all(out, &product, i * (order - root)));
        }
        out
    }
}

/// The product times a power of the radix, and that power.
fn multiple<R: Ring>(ring: &R, pair: [&[R::Elem]; 2], radix: usize) -> (Vec<R::Elem>, BigInt) {
    let (over, len, mut n) = (
        Cyclotomic { ring, radix },
        pair[0].len() + pair[1].len() - 1,
        1,
    );
    while over.len(n) < len {
        n *= radix;
    }
    let mut product = over.product(pair, n);
    product.truncate(len);
    (product, over.excess(n))
}

/// The product over Z modulo 2^N + 1, if the coefficients are long enough for that.
fn over_integers<R: Ring>(ring: &R, pair: [&[R::Elem]; 2]) -> Option<Vec<R::Elem>> {
    let [a, b] = pair.map(|a| Vec::from_iter(a.iter().map(|c| ring.lift(c).into_owned())));
    let window = Window::whole(&a, &b);
    let operands = Operands::new(&window);
    let product = fermat(ring.engine(), &operands, fermat_points(&operands)?);
    Some(product.into_iter().map(|c| ring.element(&c)).collect())
}

/// The product of two operands that are not empty.
pub(super) fn schonhage_strassen<R: Ring>(ring: &R, pair: [&[R::Elem]; 2]) -> Vec<R::Elem> {
    if ring.characteristic().is_zero()
        && let Some(product) = over_integers(ring, pair)
    {
        return product;
    }
    for radix in [2, 3] {
        if ring.inv(&ring.element_of_word(radix as u64)).is_ok() {
            let (mut product, excess) = multiple(ring, pair, radix);
            let inverse = ring
                .inv(&ring.element(&excess))
                .expect("it is a power of a unit");
            ring.scale_assign(&mut product, &inverse);
            return product;
        }
    }
    let [(mut product, twos), (other, threes)] = [2, 3].map(|radix| multiple(ring, pair, radix));
    let (_, s, t) = integer::xgcd(ring.engine(), &twos, &threes);
    ring.scale_assign(&mut product, &ring.element(&s));
    ring.add_scaled(&mut product, &other, &ring.element(&t));
    product
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use crate::poly::MulAlgorithm::{SchonhageStrassen, Schoolbook};
    use crate::testing::{for_each_route, integer, polynomial};
    use crate::{Integers, Poly, Zn};

    #[test]
    fn every_kind_of_ring_gets_the_schoolbook_product() {
        for_each_route(40, |engine, rng| {
            let lens = [(); 2].map(|()| rng.random_range(1..400usize) >> rng.random_range(0..4));
            let n = *[2, 3, 4, 6, 7, 1 << 63, 6 << 60, u64::MAX]
                .choose(rng)
                .unwrap();
            let ring = Zn::with_engine(n, engine).unwrap();
            let [a, b] = lens.map(|len| polynomial(rng, &ring, len));
            assert_eq!(
                a.mul_by(&b, SchonhageStrassen),
                a.mul_by(&b, Schoolbook),
                "{ring}"
            );

            let (z, bits) = (
                Integers::with_engine(engine),
                *[1, 3, 200].choose(rng).unwrap(),
            );
            let [a, b] =
                lens.map(|len| Poly::new(&z, (0..len / 2).map(|_| integer(rng, bits)).collect()));
            assert_eq!(a.mul_by(&b, SchonhageStrassen), a.mul_by(&b, Schoolbook));
        });
    }
}
