//! Factoring polynomials over Z and Q: the stages in order, and the methods that users call.

pub(super) mod cyclotomic;
mod digitwise;
mod hensel;
mod inflation;
mod local;
mod newton;
mod peeling;
mod rational;
mod recombine;
mod roots;
mod search;
mod short;
#[cfg(test)]
mod tests;
mod traces;
mod tree;
mod trial;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::Factorization;
use super::finite::check_nonzero;
use crate::error::Result;
use crate::poly::{Poly, product};
use crate::ring::{Integers, Ring};
use crate::tasks;

/// A polynomial with no content and a positive leading coefficient.
type Primitive = Poly<Integers>;

type Times<'a, E> = &'a dyn Fn(&[E], &[E]) -> Vec<E>;

/// The product of one or more polynomials, in halves of about equal degree.
fn balanced<E: Clone>(factors: &[impl AsRef<[E]>], times: Times<E>) -> Vec<E> {
    if let [only] = factors {
        return only.as_ref().to_vec();
    }
    let lens = factors.iter().map(|f| f.as_ref().len());
    let half = lens.clone().sum::<usize>() / 2;
    let sums = lens.scan(0, |sum, len| {
        Some(std::mem::replace(sum, *sum + len) + len / 2)
    });
    let middle = sums
        .take_while(|&sum| sum < half)
        .count()
        .clamp(1, factors.len() - 1);
    times(
        &balanced(&factors[..middle], times),
        &balanced(&factors[middle..], times),
    )
}

/// f over the product of one or more polynomials, if that divides it.
fn divide_by_all(f: &Primitive, divisors: &[Primitive]) -> Option<Primitive> {
    let (z, divisors) = (f.ring(), divisors.iter().map(Poly::coefficients));
    let all = balanced(&divisors.collect::<Vec<_>>(), &|a, b| product(z, a, b));
    f.div_exact(&Poly::from_canonical(z, all)).ok()
}

/// Divides f by those of some candidates that divide it in turn, and returns them.
fn remove_divisors(f: &mut Primitive, mut candidates: Vec<Primitive>) -> Vec<Primitive> {
    if candidates.is_empty() {
        return candidates;
    } else if let Some(quotient) = divide_by_all(f, &candidates) {
        *f = quotient;
        return candidates;
    } else if candidates.len() == 1 {
        return Vec::new();
    }
    let halves = [candidates.split_off(candidates.len() / 2), candidates];
    halves
        .into_iter()
        .flat_map(|half| remove_divisors(f, half))
        .collect()
}

fn is_constant(f: &Primitive) -> bool {
    f.degree() == Some(0)
}

/// The squarefree parts that are not constant: Yun, "On square-free decomposition algorithms"
/// (1976).
fn squarefree_parts(f: &Primitive) -> Result<Vec<(Primitive, usize)>> {
    let (common, mut rest, mut slope) = f.gcd_with_cofactors(&f.derivative());
    if is_constant(&common) {
        return Ok(Vec::from_iter((!is_constant(&rest)).then_some((rest, 1))));
    }
    let mut parts = Vec::new();
    while !is_constant(&rest) {
        let part;
        (part, rest, slope) = rest.gcd_with_cofactors(&slope.try_sub(&rest.derivative())?);
        parts.push((part, parts.len() + 1));
    }
    parts.retain(|(part, _)| !is_constant(part));
    Ok(parts)
}

/// The irreducible factors of a squarefree f with a constant term.
fn irreducible_factors(mut f: Primitive) -> Result<Vec<Primitive>> {
    let mut factors = cyclotomic::remove(&mut f);
    if !is_constant(&f) {
        factors.append(&mut inflation::factors(&f)?);
    }
    Ok(factors)
}

/// What `refine` makes of each squarefree part, with its multiplicity.
fn refined(
    f: &Primitive,
    refine: fn(Primitive) -> Result<Vec<Primitive>>,
) -> Result<Vec<(Primitive, usize)>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in squarefree_parts(f)? {
        factors.extend(refine(part)?.into_iter().map(|f| (f, multiplicity)));
    }
    Ok(factors)
}

/// How far a polynomial is taken apart.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Squarefree,
    Irreducible,
    /// The linear factors. Others may be left out.
    Linear,
}

impl Poly<Integers> {
    /// The signed content, and the factors in order.
    fn split_up(&self, goal: Goal) -> Result<Factorization<Self, BigInt>> {
        check_nonzero(self, "the zero polynomial has no factorization")?;
        let (z, (content, mut primitive)) = (self.ring(), self.split_content());
        let zeros = primitive.iter().take_while(|c| c.is_zero()).count();
        primitive.drain(..zeros);
        let f = Self::from_canonical(z, primitive);
        let quick = (goal != Goal::Squarefree).then(|| short::factors(&f));
        let is_long = f.coefficients().len() > z.engine().cutoffs().factor.parallel;
        let mut factors = tasks::enter(is_long, || match (quick.flatten(), goal) {
            (Some(factors), _) => Ok(factors),
            (None, Goal::Squarefree) => squarefree_parts(&f),
            (None, Goal::Irreducible) => refined(&f, irreducible_factors),
            (None, Goal::Linear) => refined(&f, roots::linear_factors),
        })?;
        if zeros > 0 {
            let x = Self::from_canonical(z, vec![BigInt::ZERO, BigInt::ONE]);
            match factors.iter_mut().find(|(_, e)| *e == zeros) {
                Some((part, _)) if goal == Goal::Squarefree => *part = part.try_mul(&x)?,
                _ => factors.push((x, zeros)),
            }
        }
        factors.sort_unstable_by(|(f, _), (g, _)| {
            let [a, b] = [f, g].map(|f| f.coefficients().iter().rev());
            a.len().cmp(&b.len()).then_with(|| a.cmp(b))
        });
        Ok(Factorization::new(content, factors))
    }

    /// The squarefree decomposition: the content with the sign of the leading coefficient, and for
    /// each multiplicity that occurs, the product of the irreducible factors that have it. Those
    /// are primitive, with positive leading coefficients. It costs about two gcds.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let f = Poly::new(&Integers::new()?, [-2, 0, 4, 0, -2].map(BigInt::from).into());
    /// assert_eq!(f.squarefree()?.to_string(), "-2 * (x^2 - 1)^2");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`InvalidArgument`](crate::Error::InvalidArgument) for the zero polynomial.
    pub fn squarefree(&self) -> Result<Factorization<Self, BigInt>> {
        self.split_up(Goal::Squarefree)
    }

    /// The content with the sign of the leading coefficient, and the factors that are irreducible
    /// over Q. Those are primitive, with positive leading coefficients.
    ///
    /// The result is proven, and the time is polynomial in the size of the input. It is usually
    /// that of factoring modulo one small prime and lifting to the size of the coefficients.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let f = Poly::new(&Integers::new()?, [12, 0, 0, 0, 3].map(BigInt::from).into());
    /// assert_eq!(f.factor()?.to_string(), "3 * (x^2 - 2*x + 2) * (x^2 + 2*x + 2)");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`InvalidArgument`](crate::Error::InvalidArgument) for the zero polynomial;
    /// [`LimitExceeded`](crate::Error::LimitExceeded) if the lifted factors are past the limit on
    /// bits.
    pub fn factor(&self) -> Result<Factorization<Self, BigInt>> {
        self.split_up(Goal::Irreducible)
    }

    /// Whether this polynomial is irreducible over Q. Constants are not, and the content does not
    /// count. It costs at most what [`factor`](Self::factor) does.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let f = Poly::new(&Integers::new()?, [1, 0, -10, 0, 1].map(BigInt::from).into());
    /// assert!(f.is_irreducible()?); // though it splits modulo every prime
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded), as for [`factor`](Self::factor).
    pub fn is_irreducible(&self) -> Result<bool> {
        match self.coefficients() {
            [] | [_] => Ok(false),
            [_, _] => Ok(true),
            [constant, ..] if constant.is_zero() => Ok(false),
            _ => {
                let f = self.primitive_part();
                Ok(match short::factors(&f) {
                    Some(factors) => matches!(factors[..], [(_, 1)]),
                    None => {
                        is_constant(&f.gcd(&f.derivative())) && irreducible_factors(f)?.len() == 1
                    }
                })
            }
        }
    }

    /// The distinct rational roots, ascending. They cost a gcd, the roots modulo one prime, and
    /// their lifting.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let f = Poly::new(&Integers::new()?, [0, -1, -1, 6].map(BigInt::from).into());
    /// let roots: Vec<_> = f.roots()?.iter().map(|root| root.to_string()).collect();
    /// assert_eq!(roots, ["-1/3", "0", "1/2"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`factor`](Self::factor).
    pub fn roots(&self) -> Result<Vec<BigRational>> {
        check_nonzero(self, "every number is a root of the zero polynomial")?;
        let linear = self.split_up(Goal::Linear)?;
        let root = |f: &[BigInt]| BigRational::new_raw(-&f[0], f[1].clone());
        let mut roots: Vec<_> = linear
            .factors()
            .iter()
            .filter(|(f, _)| f.degree() == Some(1))
            .map(|(f, _)| root(f.coefficients()))
            .collect();
        let z = self.ring();
        roots.sort_unstable_by(|a, b| {
            z.mul(a.numer(), b.denom())
                .cmp(&z.mul(b.numer(), a.denom()))
        });
        Ok(roots)
    }
}
