//! Products modulo a fixed monic polynomial f of degree n.
//!
//! For a small degree, a table of the x^(n+i) mod f reduces a product in one pass of the matrix
//! kernel. Otherwise the quotient is a product by the kept transform of x^(2n-1) div f, and the
//! remainder a product that wraps around. Prepared multipliers are those of Shoup, "A new
//! polynomial factorization algorithm and its implementation" (1995).

use std::borrow::Cow;
use std::ops::Range;

use super::Poly;
use super::dense::{add_to, trim, trimmed};
use super::division::div_rem;
use super::mul::{product, product_range};
use super::multiplier::{Operand, folded};
use super::series::{inverse, reversed};
use crate::matrix::RightFactor;
use crate::ntt::{Shape, Spectrum};
use crate::ring::{Ring, Transforms};

/// A monic polynomial of positive degree, prepared to reduce by. A *residue* has at most n
/// coefficients; those that the methods return have no leading zero.
pub(crate) struct Reduction<R: Ring> {
    modulus: Poly<R>,
    /// -f, without its leading term; beside spectra, only the coefficients that collide.
    tail: Vec<R::Elem>,
    method: Method<R>,
}

enum Method<R: Ring> {
    /// Row i is x^(n+i) mod f.
    Table(RightFactor<R>),
    /// x^(2n-1) div f.
    Inverse(Vec<R::Elem>),
    /// The same on the long transform, and -f on the short one.
    Spectra(Upper<R::Elem>, Spectrum),
}

/// A residue b, prepared to multiply by.
pub(crate) struct Factor<R: Ring> {
    value: Vec<R::Elem>,
    form: Form<R>,
}

enum Form<R: Ring> {
    Plain,
    /// Row i is b·x^i mod f.
    Table(RightFactor<R>),
    /// b·x^n div f on the long transform, and b on the short one.
    Spectra(Upper<R::Elem>, Spectrum),
}

/// A residue on the long transform, for the upper halves of products.
struct Upper<E> {
    spectrum: Spectrum,
    /// The coefficients that reach past a transform that wraps around.
    top: Vec<E>,
}

impl<E: Clone> Upper<E> {
    fn new(long: &impl Transforms<E>, b: &[E], degree: usize) -> Self {
        let top = b
            .get(long_period(degree) + 1 - degree..)
            .unwrap_or_default();
        Self {
            spectrum: long.spectrum(b),
            top: top.to_vec(),
        }
    }

    /// The coefficients `range` of the product by the residue `a`, from n - 1 or above.
    fn times<R: Ring<Elem = E>>(&self, f: &Reduction<R>, a: &[E], range: Range<usize>) -> Vec<E> {
        let (n, (long, _)) = (f.degree(), f.transforms());
        let end = range.end.min(long_period(n));
        let mut upper = long.times(a, &self.spectrum, range.start..end);
        upper.extend(product_range(
            f.ring(),
            a,
            &self.top,
            n - 1..n - 1 + range.end - end,
        ));
        upper.resize(range.len(), f.ring().zero());
        upper
    }
}

/// A residue, ready to enter sums of products.
pub(crate) type Term<E> = Operand<'static, E>;

/// The period at which remainders wrap around. Just past a power of two it is below the degree,
/// and a short product tells apart the coefficients that collide.
fn period(degree: usize) -> usize {
    Shape::period(degree - degree / 6)
}

/// The same for whole products. Their top may wrap onto their lower half.
fn long_period(degree: usize) -> usize {
    Shape::period(2 * degree - 1 - degree / 10)
}

/// The long transforms, for quotients, and the short ones, for remainders.
fn both<R: Ring>(
    ring: &R,
    degree: usize,
) -> Option<(impl Transforms<R::Elem>, impl Transforms<R::Elem>)> {
    let short = ring.transforms(Shape::Cyclic(period(degree)), 2 * degree, 2 * degree);
    let long = match (long_period(degree), 2 * degree - 1) {
        (period, len) if period < len => Shape::Cyclic(period),
        (_, len) => Shape::Linear(len),
    };
    ring.transforms(long, degree, 2 * degree).zip(short)
}

/// The matrix whose row i is b·x^i mod f.
fn shifts<R: Ring>(ring: &R, tail: &[R::Elem], b: &[R::Elem]) -> RightFactor<R> {
    // The row is a window that slides down.
    let n = tail.len();
    let (mut table, mut space) = (RightFactor::zero(ring, n, n), vec![ring.zero(); 2 * n]);
    space[n..][..b.len()].clone_from_slice(b);
    for i in 0..n {
        table.set_row(i, &space[n - i..][..n]);
        let (row, top) = space[n - i - 1..].split_at_mut(n);
        ring.add_scaled(row, tail, &top[0]);
    }
    table
}

impl<R: Ring> Reduction<R> {
    pub(crate) fn new(ring: &R, modulus: Vec<R::Elem>) -> Self {
        let n = modulus.len() - 1;
        let mut tail = vec![ring.zero(); n + 1];
        ring.sub_assign(&mut tail, &modulus);
        let method = if ring.reduces_by_table(n) {
            Method::Table(shifts(ring, &tail[..n], &tail[..n]))
        } else {
            let is_long = n >= ring.engine().cutoffs().factor.spectra;
            let transforms = both(ring, n)
                .filter(|_| is_long)
                .inspect(|(long, _)| long.build_tables());
            let mut inverse = inverse(ring, &reversed(&modulus, n), &ring.one(), n);
            inverse.reverse();
            match transforms {
                Some((long, short)) => Method::Spectra(
                    Upper::new(&long, &inverse, n),
                    short.spectrum(&folded(ring, &tail, period(n))),
                ),
                None => Method::Inverse(inverse),
            }
        };
        if matches!(method, Method::Spectra(..)) {
            tail = tail[..n.saturating_sub(period(n))].to_vec();
        }
        tail.truncate(n);
        Self {
            modulus: Poly::from_canonical(ring, modulus),
            tail,
            method,
        }
    }

    pub(crate) fn ring(&self) -> &R {
        self.modulus.ring()
    }

    pub(crate) fn modulus(&self) -> &[R::Elem] {
        self.modulus.coefficients()
    }

    pub(super) fn polynomial(&self) -> &Poly<R> {
        &self.modulus
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus().len() - 1
    }

    pub(crate) fn has_table(&self) -> bool {
        matches!(self.method, Method::Table(_))
    }

    fn transforms(&self) -> (impl Transforms<R::Elem>, impl Transforms<R::Elem>) {
        both(self.ring(), self.degree()).expect("the spectra came from these transforms")
    }

    /// Completes a remainder from its image modulo x^period - 1 and its lowest n - period
    /// coefficients.
    fn unwrap(&self, wrapped: &mut Vec<R::Elem>, mut low: Vec<R::Elem>) {
        low.resize(self.degree() - wrapped.len(), self.ring().zero());
        self.ring().sub_assign(wrapped, &low);
        wrapped[..low.len()].swap_with_slice(&mut low);
        wrapped.append(&mut low);
    }

    /// Reduces at most 2n coefficients, in place.
    fn reduce_product(&self, c: &mut Vec<R::Elem>) {
        let (ring, n) = (self.ring(), self.degree());
        if c.len() > n {
            let (low, high) = c.split_at_mut(n);
            let range = n - 1..n - 1 + high.len();
            match &self.method {
                Method::Table(table) => table.add_product(ring, low, high, high.len()),
                Method::Inverse(inverse) => {
                    let quotient = product_range(ring, high, inverse, range);
                    ring.add_assign(low, &product_range(ring, &quotient, &self.tail, 0..n));
                }
                Method::Spectra(inverse, negated) => {
                    let ((_, short), period) = (self.transforms(), period(n));
                    let (quotient, len) = (inverse.times(self, high, range), period.min(n));
                    let mut rest = short.times(&folded(ring, &quotient, period), negated, 0..len);
                    c.chunks(period)
                        .for_each(|part| ring.add_assign(&mut rest, &part[..len.min(part.len())]));
                    if len < n {
                        let mut low = product_range(ring, &quotient, &self.tail, 0..n - len);
                        add_to(ring, &mut low, &c[..n - len]);
                        self.unwrap(&mut rest, low);
                    }
                    *c = rest;
                }
            }
            c.truncate(n);
        }
        trim(ring, c);
    }

    /// The residue of any polynomial.
    pub(crate) fn reduce(&self, mut a: Vec<R::Elem>) -> Vec<R::Elem> {
        let (ring, n) = (self.ring(), self.degree());
        if a.len() > 16 * n {
            let [_, rest] = div_rem(ring, trimmed(ring, &a), self.modulus()).expect("f is monic");
            return rest;
        }
        while a.len() > 2 * n {
            let mut top = a.split_off(a.len() - 2 * n);
            self.reduce_product(&mut top);
            a.append(&mut top);
        }
        self.reduce_product(&mut a);
        a
    }

    /// The same, without a copy if it is one already.
    pub(crate) fn residue<'a>(&self, a: &'a [R::Elem]) -> Cow<'a, [R::Elem]> {
        match a.len() <= self.degree() {
            true => Cow::Borrowed(a),
            false => Cow::Owned(self.reduce(a.to_vec())),
        }
    }

    /// The product of two residues. Passing one slice twice saves a transform.
    pub(crate) fn mul(&self, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
        let mut c = product(self.ring(), a, b);
        self.reduce_product(&mut c);
        c
    }

    /// x·a², at the cost of a².
    pub(crate) fn shifted_square(&self, a: &[R::Elem]) -> Vec<R::Elem> {
        let mut c = product(self.ring(), a, a);
        c.insert(0, self.ring().zero());
        self.reduce_product(&mut c);
        c
    }

    /// Prepares a residue for about `uses` products.
    pub(crate) fn factor(&self, value: Vec<R::Elem>, uses: usize) -> Factor<R> {
        let (ring, n) = (self.ring(), self.degree());
        let form = match &self.method {
            Method::Table(_) if uses >= ring.engine().cutoffs().factor.multiplier_table => {
                Form::Table(shifts(ring, &self.tail, &value))
            }
            Method::Spectra(inverse, _) if uses > 1 && value.len() > 2 => {
                let (long, short) = self.transforms();
                let scaled = inverse.times(self, &value, n - 1..n - 1 + value.len());
                Form::Spectra(
                    Upper::new(&long, &scaled, n),
                    short.spectrum(&folded(ring, &value, period(n))),
                )
            }
            _ => Form::Plain,
        };
        Factor { value, form }
    }

    /// The product of a residue and a prepared one, at about half the cost of [`Self::mul`].
    pub(crate) fn mul_by(&self, a: &[R::Elem], b: &Factor<R>) -> Vec<R::Elem> {
        let (ring, n) = (self.ring(), self.degree());
        let mut rest = match (&b.form, &self.method) {
            (Form::Table(table), _) if !a.is_empty() => table.product(ring, a, a.len()),
            (Form::Spectra(scaled, value), Method::Spectra(_, negated)) if a.len() > 1 => {
                let ((_, short), period) = (self.transforms(), period(n));
                let (quotient, len) = (scaled.times(self, a, n..n + a.len() - 1), period.min(n));
                let [left, right] =
                    [a, &quotient].map(|a| short.spectrum(&folded(ring, a, period)));
                let mut rest = short.sum_of_products(&[[&left, value], [&right, negated]], 0..len);
                if len < n {
                    let mut low = product_range(ring, &quotient, &self.tail, 0..n - len);
                    add_to(
                        ring,
                        &mut low,
                        &product_range(ring, a, &b.value, 0..n - len),
                    );
                    self.unwrap(&mut rest, low);
                }
                rest
            }
            _ => return self.mul(a, &b.value),
        };
        trim(ring, &mut rest);
        rest
    }

    fn sum_transforms(&self, count: usize) -> Option<impl Transforms<R::Elem>> {
        let n = self.degree();
        (self
            .ring()
            .transforms(Shape::Linear(2 * n - 1), count * n, 2 * n))
        .filter(|_| matches!(self.method, Method::Spectra(..)))
    }

    /// Whether tables of terms would be so large that some time is worth giving for their memory.
    pub(crate) fn is_heavy(&self) -> bool {
        // A term that is transformed modulo three primes, or modulo two with much padding.
        let n = self.degree();
        n >= self.ring().engine().cutoffs().factor.lean
            && matches!(&self.method, Method::Spectra(inverse, _) if inverse.spectrum.words() > 5 * n)
    }

    /// Prepares a residue for sums of at most `count` products.
    pub(crate) fn term(&self, a: &[R::Elem], count: usize) -> Term<R::Elem> {
        match self.sum_transforms(count) {
            Some(transforms) => Operand::Transformed(transforms.spectrum(a)),
            None => Operand::Plain(a.to_vec().into()),
        }
    }

    /// The residue of `start` plus the products of terms made for this `count`. It takes one
    /// backward transform and one reduction, however many they are.
    pub(crate) fn sum<'a>(
        &self,
        start: &[R::Elem],
        pairs: impl Iterator<Item = (&'a Term<R::Elem>, &'a Term<R::Elem>)>,
        count: usize,
    ) -> Vec<R::Elem> {
        let (ring, mut sum, mut spectra) = (self.ring(), Vec::new(), Vec::new());
        for pair in pairs {
            match pair {
                (Operand::Transformed(a), Operand::Transformed(b)) => spectra.push([a, b]),
                (a, b) => add_to(ring, &mut sum, &product(ring, a.plain(), b.plain())),
            }
        }
        if let Some(transforms) = self.sum_transforms(count).filter(|_| !spectra.is_empty()) {
            sum = transforms.sum_of_products(&spectra, 0..2 * self.degree() - 1);
        }
        add_to(ring, &mut sum, start);
        self.reduce_product(&mut sum);
        sum
    }
}
