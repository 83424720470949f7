//! Composed sums and products, through the power sums of the roots: Bostan, Flajolet, Salvy and
//! Schost, "Fast computation of special resultants" (2006).

use num_bigint::BigInt;

use super::newton::Sums;
use crate::bivariate::Bivariate;
use crate::error::{Error, Result};
use crate::extension::Fq;
use crate::multimod::norm_product_bits;
use crate::poly::{Poly, RationalPoly, from_images};
use crate::ring::{BigZn, Field, FiniteField, Ring, Zn, check_same, power_bits};

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Sum,
    Product,
}

/// The degree of the result.
fn degree<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Result<usize> {
    let (Some(m), Some(n)) = (f.degree(), g.degree()) else {
        return Err(Error::invalid(
            "the zero polynomial defines no algebraic numbers",
        ));
    };
    f.ring()
        .engine()
        .limits()
        .check_degree(m as u128 * n as u128)
}

/// The monic result, for operands of positive degree over a prime field.
fn composed<R: Field>(
    field: &R,
    [f, g]: [&[R::Elem]; 2],
    operation: Operation,
) -> Result<Vec<R::Elem>> {
    let sums = Sums::new(field, (f.len() - 1) * (g.len() - 1))?;
    let pair = [sums.of(f)?, sums.of(g)?];
    sums.polynomial(&match operation {
        Operation::Sum => sums.of_sums(pair)?,
        Operation::Product => sums.of_products(pair),
    })
}

fn modulo_prime<R: FiniteField>(f: &Poly<R>, g: &Poly<R>, operation: Operation) -> Result<Poly<R>> {
    let field = f.ring();
    check_same(field, g.ring())?;
    field.cardinality()?;
    let coefficients = match degree(f, g)? {
        0 => vec![field.one()],
        _ => composed(field, [f, g].map(Poly::coefficients), operation)?,
    };
    Ok(Poly::from_canonical(field, coefficients))
}

/// Power sums over F_q fix the result only if p exceeds its degree. Otherwise it is the resultant
/// in y of f(y), and of g(x - y) or y^n · g(x/y).
fn over_extension(f: &Poly<Fq>, g: &Poly<Fq>, operation: Operation) -> Result<Poly<Fq>> {
    let field = f.ring();
    check_same(field, g.ring())?;
    if *field.prime() > degree(f, g)?.into() {
        return modulo_prime(f, g, operation);
    }
    let n = g.coefficients().len() - 1;
    let moved = match operation {
        Operation::Sum => {
            let terms = [(1, 0, field.one()), (0, 1, field.neg(&field.one()))];
            let difference = Bivariate::from_terms(field, terms)?;
            (g.coefficients().iter().rev()).try_fold(Bivariate::zero(field), |high, c| {
                let constant = Bivariate::from_terms(field, [(0, 0, c.clone())])?;
                high.try_mul(&difference)?.try_add(&constant)
            })?
        }
        Operation::Product => {
            let terms = g.coefficients().iter().enumerate();
            Bivariate::from_terms(field, terms.map(|(i, c)| (i, n - i, c.clone())))?
        }
    };
    let found = Bivariate::from_rows(field, [f.clone()])
        .transpose()?
        .resultant(&moved)?;
    Ok(found.scale(&field.inv(&found.coefficients()[degree(f, g)?])?))
}

/// With the leading coefficient lc(f)^n · lc(g)^m, the result is a resultant, and so over Z. Each
/// root adds a factor 1 + |α + β| or 1 + |αβ| to a bound on it. That is at most 3 or 2 times
/// max(1, |α|) · max(1, |β|), and Landau's inequality bounds the product of those.
fn over_rationals(
    f: &RationalPoly,
    g: &RationalPoly,
    operation: Operation,
) -> Result<RationalPoly> {
    let [f, g] = [f, g].map(|f| f.numerator().primitive_part());
    let (z, degree, [f, g]) = (f.ring(), degree(&f, &g)?, [&f, &g].map(Poly::coefficients));
    if degree == 0 {
        return Ok(Poly::new(z, vec![BigInt::ONE]).into());
    }
    let (m, n, growth) = (
        f.len() - 1,
        g.len() - 1,
        2 + u8::from(operation == Operation::Sum),
    );
    let bits =
        u128::from(norm_product_bits([(f, n), (g, m)])) + power_bits(&growth.into(), degree as u64);
    let coefficients = from_images(z, [f, g], (degree + 1, bits), |field, [f, g]| {
        let word = field.word();
        let leading = word.mul(word.pow(f[m], n as u64), word.pow(g[n], m as u64));
        let mut monic = (leading != 0)
            .then(|| composed(field, [f, g], operation))?
            .ok()?;
        field.scale_assign(&mut monic, &leading);
        Some(monic)
    })?;
    Ok(RationalPoly::monic(Poly::from_canonical(z, coefficients)))
}

impl Poly<Zn> {
    /// The monic polynomial whose roots are the sums α + β, over the roots α of this polynomial and
    /// β of the other, with their multiplicities. It costs a few products of its own degree, for a
    /// prime of any size.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(2)?;
    /// let f = Poly::new(&ring, vec![1, 1, 1]); // its roots are ω and ω² = ω + 1
    /// assert_eq!(f.composed_sum(&f)?.to_string(), "x^4 + x^2");
    /// assert_eq!(f.composed_product(&f)?.to_string(), "x^4 + x^3 + x + 1");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if an operand is zero; [`Error::NotPrime`];
    /// [`Error::LimitExceeded`]; [`Error::RingMismatch`].
    pub fn composed_sum(&self, other: &Self) -> Result<Self> {
        modulo_prime(self, other, Operation::Sum)
    }

    /// The same as [`composed_sum`](Self::composed_sum), for the products α · β.
    ///
    /// # Errors
    /// Those of `composed_sum`.
    pub fn composed_product(&self, other: &Self) -> Result<Self> {
        modulo_prime(self, other, Operation::Product)
    }
}

impl Poly<BigZn> {
    /// The monic polynomial whose roots are the sums α + β, as modulo a word.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if an operand is zero; [`Error::NotPrime`];
    /// [`Error::LimitExceeded`]; [`Error::RingMismatch`].
    pub fn composed_sum(&self, other: &Self) -> Result<Self> {
        modulo_prime(self, other, Operation::Sum)
    }

    /// The same for the products α · β.
    ///
    /// # Errors
    /// Those of `composed_sum`.
    pub fn composed_product(&self, other: &Self) -> Result<Self> {
        modulo_prime(self, other, Operation::Product)
    }
}

impl Poly<Fq> {
    /// The monic polynomial whose roots are the sums α + β. It costs what it does modulo a word if p
    /// exceeds its degree, and otherwise a resultant in two variables.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if an operand is zero; [`Error::LimitExceeded`];
    /// [`Error::RingMismatch`].
    pub fn composed_sum(&self, other: &Self) -> Result<Self> {
        over_extension(self, other, Operation::Sum)
    }

    /// The same for the products α · β.
    ///
    /// # Errors
    /// Those of `composed_sum`.
    pub fn composed_product(&self, other: &Self) -> Result<Self> {
        over_extension(self, other, Operation::Product)
    }
}

impl RationalPoly {
    /// The monic polynomial whose roots are the sums α + β, over the roots α of this polynomial and
    /// β of the other, with their multiplicities. It costs that modulo a prime for every 48 bits of
    /// a proven bound.
    ///
    /// ```
    /// use bezout::{Integers, Poly, RationalPoly};
    ///
    /// let z = Integers::new()?;
    /// let root = |n: i32| RationalPoly::from(Poly::new(&z, [-n, 0, 1].map(Into::into).into()));
    /// assert_eq!(root(2).composed_sum(&root(3))?.to_string(), "x^4 - 10*x^2 + 1");
    /// assert_eq!(root(2).composed_product(&root(3))?, root(6).pow(2)?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if an operand is zero; [`Error::LimitExceeded`].
    pub fn composed_sum(&self, other: &Self) -> Result<Self> {
        over_rationals(self, other, Operation::Sum)
    }

    /// The same as [`composed_sum`](Self::composed_sum), for the products α · β.
    ///
    /// # Errors
    /// Those of `composed_sum`.
    pub fn composed_product(&self, other: &Self) -> Result<Self> {
        over_rationals(self, other, Operation::Product)
    }
}
