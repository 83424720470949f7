//! The results of commands, before they are printed.

use bezout::bivariate::RationalBivariate;
use bezout::factor::Factorization;
use bezout::{
    BigInt, BigRational, Bivariate, Integers, Matrix, Poly, RationalMatrix, RationalPoly,
};

use crate::fractions::Formula;
use crate::residues::FiniteValue;

/// One result.
pub enum Value {
    Boolean(bool),
    Number(BigRational),
    RationalPoly(RationalPoly),
    RationalBivariate(RationalBivariate),
    Numbers(Vec<BigRational>),
    RationalMatrix(RationalMatrix),
    IntegerFactors(Factorization<BigInt, BigInt>),
    /// A factorization that Ctrl-C has cut short.
    Unfinished(Box<bezout::primes::Factoring>),
    RationalFactors(Factorization<Poly<Integers>, BigRational>),
    /// Anything over a finite ring.
    Finite(Box<dyn FiniteValue>),
    /// Partial fractions, or an integral.
    Formula(Box<dyn Formula>),
    /// Any number of values, each on a line of its own.
    Lines(Vec<Value>),
    /// One line, printed as it is.
    Text(String),
    /// A fact about a result, which only JSON shows.
    Remark(serde_json::Value),
    /// A fact about the program, which is printed after its name.
    Setting(serde_json::Value),
}

/// The results in the order of their lines, each with its key in the JSON object.
pub type Results = Vec<(&'static str, Value)>;

/// Vectors of `len` entries each, without end.
pub fn cut<T>(mut all: impl Iterator<Item = T>, len: usize) -> impl Iterator<Item = Vec<T>> {
    std::iter::repeat_with(move || all.by_ref().take(len).collect())
}

impl Value {
    pub fn lines(all: Vec<impl Into<Self>>) -> Self {
        Self::Lines(all.into_iter().map(Into::into).collect())
    }

    fn shape(&self) -> Option<[usize; 2]> {
        match self {
            Self::RationalMatrix(a) => Some([a.rows(), a.columns()]),
            Self::Finite(a) => a.shape(),
            _ => None,
        }
    }

    /// The entries of a matrix, as `count` vectors of `len` each.
    fn into_vectors(self, count: usize, len: usize) -> Vec<Self> {
        match self {
            Self::RationalMatrix(a) => cut(a.entries(), len)
                .take(count)
                .map(Self::Numbers)
                .collect(),
            Self::Finite(a) => a.vectors(count, len),
            other => vec![other],
        }
    }

    /// The rows of a matrix, each as a vector on its own line.
    pub fn into_rows(self) -> Self {
        match self.shape() {
            Some([rows, columns]) => Self::Lines(self.into_vectors(rows, columns)),
            None => self,
        }
    }

    /// A matrix of one row as a vector; any other value as it is.
    pub fn row_as_vector(self) -> Self {
        match self.shape() {
            Some([1, len]) => self.into_vectors(1, len).remove(0),
            _ => self,
        }
    }

    /// The same for one column.
    pub fn column_as_vector(self) -> Self {
        match self.shape() {
            Some([len, 1]) => self.into_vectors(1, len).remove(0),
            _ => self,
        }
    }
}

/// What a call to the library returns, whether or not it can fail.
pub trait IntoValue {
    fn into_value(self) -> bezout::Result<Value>;
}

impl<T: Into<Value>> IntoValue for T {
    fn into_value(self) -> bezout::Result<Value> {
        Ok(self.into())
    }
}

impl<T: Into<Value>> IntoValue for bezout::Result<T> {
    fn into_value(self) -> bezout::Result<Value> {
        self.map(T::into)
    }
}

macro_rules! values {
    ($($source:ty => $variant:ident,)*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

values! {
    bool => Boolean,
    BigInt => Number,
    BigRational => Number,
    Poly<Integers> => RationalPoly,
    RationalPoly => RationalPoly,
    Bivariate<Integers> => RationalBivariate,
    RationalBivariate => RationalBivariate,
    Vec<BigRational> => Numbers,
    Matrix<Integers> => RationalMatrix,
    RationalMatrix => RationalMatrix,
    Factorization<Poly<Integers>, BigRational> => RationalFactors,
}

impl From<u64> for Value {
    fn from(word: u64) -> Self {
        BigInt::from(word).into()
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        BigInt::from(count).into()
    }
}

impl From<Vec<BigInt>> for Value {
    fn from(integers: Vec<BigInt>) -> Self {
        Self::Numbers(integers.into_iter().map(BigRational::from).collect())
    }
}
