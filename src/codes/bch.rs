//! The codes of Bose, Ray-Chaudhuri and Hocquenghem, and Reed and Solomon's as a case of them.

use std::collections::HashSet;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::code::{Code, check_length};
use super::cyclic::Polynomial;
use super::evaluation::check_dimension;
use super::locator::{Locator, Run};
use super::root::{least_root_of_unity, least_unit};
use super::tower::Tower;
use crate::error::{Error, Result};
use crate::extension::Fq;
use crate::poly::{Poly, powers};
use crate::ring::{FiniteField, check_same};
use crate::tasks::checkpoint;

/// Which roots α^b, α^(b+1), ... the generator of a BCH or Reed-Solomon code has. By default b is
/// 1, and the constructor chooses α.
///
/// ```
/// use bezout::codes::{Code, Roots};
/// use bezout::{Poly, Zn};
///
/// let field = Zn::new(2)?;
/// let roots = Roots::default().with_polynomial(Poly::new(&field, vec![1, 0, 0, 1, 1]));
/// let code = Code::bch(&field, 15, 4, &roots.with_first(0))?;
/// assert_eq!(code.generator_polynomial().unwrap().to_string(), "x^5 + x^3 + x + 1");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Roots<R: FiniteField> {
    first: u64,
    choice: Choice<R>,
}

#[derive(Clone, Debug)]
enum Choice<R: FiniteField> {
    Open,
    Element(R::Elem),
    Polynomial(Poly<R>),
}

impl<R: FiniteField> Default for Roots<R> {
    fn default() -> Self {
        let (first, choice) = (1, Choice::Open);
        Self { first, choice }
    }
}

impl<R: FiniteField> Roots<R> {
    /// These roots with another first exponent b.
    #[must_use]
    pub fn with_first(self, first: u64) -> Self {
        Self { first, ..self }
    }

    /// These roots with α an element of the code's field.
    #[must_use]
    pub fn with_element(self, element: R::Elem) -> Self {
        let choice = Choice::Element(element);
        Self { choice, ..self }
    }

    /// These roots with α a root of an irreducible polynomial over the code's field.
    #[must_use]
    pub fn with_polynomial(self, polynomial: Poly<R>) -> Self {
        let choice = Choice::Polynomial(polynomial);
        Self { choice, ..self }
    }

    /// The monic minimal polynomial of α, if it is chosen.
    fn minimal(&self, field: &R) -> Result<Option<Poly<R>>> {
        let f = match &self.choice {
            Choice::Open => return Ok(None),
            Choice::Element(root) => Poly::from_roots(field, std::slice::from_ref(root)),
            Choice::Polynomial(f) => f.clone(),
        };
        check_same(field, f.ring())?;
        match f.leading_coefficient() {
            Some(top) if f.is_irreducible()? => Ok(Some(f.scale(&field.inv(top)?))),
            _ => Err(Error::invalid("the root's polynomial must be irreducible")),
        }
    }
}

impl<F: FiniteField> Run<F> {
    /// The run, and whether α^n = 1. It fails if some smaller power is 1.
    fn new(field: &F, ratio: F::Elem, first: u64, [count, n]: [usize; 2]) -> Result<(Self, bool)> {
        if field.is_zero(&ratio) {
            return Err(Error::invalid("the root must not be 0"));
        }
        let (one, mut power) = (field.one(), ratio.clone());
        for order in 1..n {
            checkpoint(20 * field.extension_degree());
            if power == one {
                return Err(Error::invalid(format!(
                    "the root has order {order}, which is below the length {n}"
                )));
            }
            power = field.mul(&power, &ratio);
        }
        let (first, field) = (field.power(&ratio, &first.into())?, field.clone());
        let run = Self {
            field,
            ratio,
            first,
            count,
        };
        Ok((run, power == one))
    }

    fn roots(&self) -> Vec<F::Elem> {
        let mut roots = powers(&self.field, &self.ratio, self.count);
        self.field.scale_assign(&mut roots, &self.first);
        roots
    }
}

/// The least polynomial over the base that has the run's roots, unless its degree is past `most`.
fn descend<R: FiniteField>(
    base: &R,
    tower: &Tower<R>,
    run: &Run<Fq>,
    most: usize,
) -> Result<Poly<R>> {
    let (mut met, mut roots) = (HashSet::new(), Vec::new());
    for mut root in run.roots() {
        while met.insert(root.clone()) {
            checkpoint(20 * run.field.degree());
            let conjugate = run.field.frobenius(&root, base.extension_degree());
            roots.push(std::mem::replace(&mut root, conjugate));
        }
        if roots.len() > most {
            return Err(Error::invalid(format!(
                "this distance takes more checks than the length {most}"
            )));
        }
    }
    let product = Poly::from_roots(&run.field, &roots);
    let down = |c| {
        tower
            .down(c)
            .expect("the roots are closed under conjugation")
    };
    Ok(Poly::from_canonical(
        base,
        product.coefficients().iter().map(down).collect(),
    ))
}

/// The code whose generator has `count` consecutive powers of a root of the monic irreducible f.
fn build<R: FiniteField>(f: &Poly<R>, first: u64, count: usize, n: usize) -> Result<Code<R>> {
    let field = f.ring();
    let (generator, locator, is_cyclic) = if let [constant, _] = f.coefficients() {
        let (run, is_cyclic) = Run::new(field, field.neg(constant), first, [count, n])?;
        (
            Poly::from_roots(field, &run.roots()),
            Locator::Own(run),
            is_cyclic,
        )
    } else {
        let (tower, root) = Tower::new(f)?;
        let (run, is_cyclic) = Run::new(&tower.top, root, first, [count, n])?;
        (
            descend(field, &tower, &run, n)?,
            Locator::Extended(run, tower),
            is_cyclic,
        )
    };
    let form = Polynomial {
        generator,
        is_cyclic,
        locator: Some(locator),
    };
    Ok(form.into_code(n))
}

impl<R: FiniteField> Code<R> {
    /// The BCH code of length n and designed distance d: the multiples, of degree below n, of the
    /// least polynomial that has the d - 1 [`Roots`]. It encodes as [`Code::cyclic`] does. It is
    /// cyclic if α has order n, and shortened if the order is greater. The [module](super) has an
    /// example.
    ///
    /// By default α has order n. It is the least such element of the field or, if there is none,
    /// a root of the first factor of the n-th cyclotomic polynomial, such as x⁴ + x + 1.
    ///
    /// It costs O(M(n) log n) operations in the field of α, once α is found.
    ///
    /// # Errors
    /// [`Error::NotPrime`] if the ring is not a field; [`Error::LimitExceeded`] if n is past the
    /// limit on degrees. [`Error::InvalidArgument`] unless 1 ≤ d ≤ n, α has order at least n, its
    /// polynomial is irreducible, and the generator's degree is at most n.
    pub fn bch(field: &R, length: usize, distance: usize, roots: &Roots<R>) -> Result<Self> {
        check_length(field, length)?;
        if !(1..=length).contains(&distance) {
            return Err(Error::invalid(format!(
                "the designed distance must lie between 1 and the length {length}"
            )));
        }
        let f = (roots.minimal(field)?).map_or_else(|| least_root_of_unity(field, length), Ok)?;
        build(&f, roots.first, distance - 1, length)
    }

    /// The Reed-Solomon code of length n and dimension k whose generator has the n - k [`Roots`]:
    /// the BCH code of distance n - k + 1 with α in the field itself. This is the form of most
    /// standards; [`Code::reed_solomon_at`] has the other.
    ///
    /// By default α is the least primitive element or, in a field of 2^64 elements or more, the
    /// least of order at least n. In an extension, the search starts at its generator.
    ///
    /// # Errors
    /// Those of [`Code::bch`]; [`Error::InvalidArgument`] unless k ≤ n < q and α lies in the field.
    ///
    /// ```
    /// use bezout::Zn;
    /// use bezout::codes::{Code, Roots};
    ///
    /// let code = Code::reed_solomon(&Zn::new(929)?, 7, 3, &Roots::default())?;
    /// assert_eq!(code.encode(&[1, 2, 3])?, [474, 487, 191, 382, 1, 2, 3]);
    /// let decoded = code.decode(&[474, 487, 191, 456, 123, 2, 3], &[])?;
    /// assert_eq!((decoded.message, decoded.errors), (vec![1, 2, 3], vec![3, 4]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn reed_solomon(
        field: &R,
        length: usize,
        dimension: usize,
        roots: &Roots<R>,
    ) -> Result<Self> {
        check_length(field, length)?;
        check_dimension(length, dimension)?;
        let q = field.cardinality()?;
        if q <= BigUint::from(length) {
            return Err(Error::invalid(format!(
                "the length {length} must be below the size of the field, {q}"
            )));
        }
        let f = match roots.minimal(field)? {
            Some(f) if f.degree() == Some(1) => f,
            Some(_) => return Err(Error::invalid("the root must lie in the field")),
            None => Poly::from_roots(field, &[least_unit(field, q.to_u64(), length)?]),
        };
        build(&f, roots.first, length - dimension, length)
    }
}
