//! The Hermite and Smith forms of a matrix of any shape and rank.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::echelon::Steps;
use super::triangular::Triangle;
use super::{IntegerMatrix, hermite, quotient};
use crate::error::Result;
use crate::integer::{gcd, mul};
use crate::matrix::{Matrix, others};
use crate::ring::{Integers, Ring};

/// The Hermite form without its zero rows: a triangle, or else a matrix that is wider.
enum Form<'a> {
    Square(Triangle<'a>),
    Wide(IntegerMatrix),
}

fn form<'a>(z: &'a Integers, a: &IntegerMatrix) -> Result<Form<'a>> {
    if a.rows() == a.columns()
        && let Some(triangle) = hermite::attempt(z, a, 0)?
    {
        return Ok(Form::Square(triangle));
    }
    // The pivots' columns determine the others, as they do in the echelon form.
    let (steps, free) = Steps::new(a)?;
    let minor = &steps.minor;
    let mut triangle = hermite::attempt(z, &a.select(&minor.rows, &minor.columns), minor.prime)?
        .expect("the minor is regular modulo its prime");
    let rest = a.select(&others(&minor.rows, a.rows()), &minor.columns);
    triangle.extend(&rest, &triangle.index())?;
    if steps.free.is_empty() {
        return Ok(Form::Square(triangle));
    }
    let (pivots, rank) = (triangle.into_matrix(), minor.rows.len());
    let multiples = pivots.try_mul(free.numerator())?;
    let entries = (multiples.entries().iter()).map(|x| quotient(z.engine(), x, free.denominator()));
    let free = Matrix::from_canonical(z, rank, steps.free.len(), entries.collect());
    Ok(Form::Wide(steps.spread(rank, [pivots, free])))
}

impl Matrix<Integers> {
    /// The Hermite form: the one matrix U·A, with U unimodular, that is in row echelon form with
    /// positive pivots, where the entries above a pivot are less than it and not negative.
    ///
    /// It is proven. For most matrices it costs a determinant and a [solution](Self::solve), and
    /// with more columns than the rank, the [echelon form](Self::rref).
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [2, 7, 4, 9].map(Into::into).into())?;
    /// assert_eq!(a.hnf()?.entries(), [2, 2, 0, 5].map(Into::into));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn hnf(&self) -> Result<Self> {
        let mut entries = match form(self.ring(), self)? {
            Form::Square(triangle) => triangle.into_matrix().into_entries(),
            Form::Wide(matrix) => matrix.into_entries(),
        };
        entries.resize(self.entries().len(), BigInt::ZERO);
        let (rows, columns) = (self.rows(), self.columns());
        Ok(Self::from_canonical(self.ring(), rows, columns, entries))
    }

    /// The diagonal of the Smith form: as many integers as the lesser dimension, none negative and
    /// each dividing the next. The first k multiply to the gcd of the minors of order k.
    ///
    /// It takes Hermite forms by rows and by columns in turn, as Kannan and Bachem do. All but the
    /// first are of the few rows whose pivots are not 1.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 3, 3, (1..=9).map(Into::into).collect())?;
    /// assert_eq!(a.snf()?, [1, 3, 0].map(Into::into));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn snf(&self) -> Result<Vec<BigInt>> {
        let (z, engine) = (self.ring(), self.ring().engine());
        let mut tall = (self.rows() < self.columns()).then(|| self.transpose());
        let mut triangle = loop {
            match form(z, tall.as_ref().unwrap_or(self))? {
                Form::Square(triangle) => break triangle,
                Form::Wide(matrix) => tall = Some(matrix.transpose()),
            }
        };
        let (rank, index) = (tall.as_ref().unwrap_or(self).columns(), triangle.index());
        let mut factors = loop {
            let core = triangle.core();
            let is_clear = |i: usize| core.view().row(i)[i + 1..].iter().all(Zero::is_zero);
            if (0..core.rows()).all(is_clear) {
                break Vec::from_iter(core.entries().iter().step_by(core.rows() + 1).cloned());
            }
            triangle = hermite::with_index(z, &core.transpose(), index.clone())?;
        };
        for i in 0..factors.len() {
            for j in i + 1..factors.len() {
                if !factors[i].is_one() && factors[i] != factors[j] {
                    let common = gcd(engine, &factors[i], &factors[j]);
                    factors[j] = mul(engine, &quotient(engine, &factors[i], &common), &factors[j]);
                    factors[i] = common;
                }
            }
        }
        let mut diagonal = vec![BigInt::ONE; rank - factors.len()];
        diagonal.extend(factors);
        diagonal.resize(self.rows().min(self.columns()), BigInt::ZERO);
        Ok(diagonal)
    }
}
