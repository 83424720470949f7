//! Rings, polynomials and matrices through `serde`. The crate's documentation gives the forms.
//!
//! Each type is read as a plain record, and then built by its checked constructor.

use std::borrow::Cow;
use std::fmt::{self, Formatter};

use num_bigint::{BigInt, Sign};
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::bivariate::{Bivariate, RationalBivariate};
use crate::error::{Error, Result};
use crate::extension::{Fq, FqElement};
use crate::integer_matrix::RationalMatrix;
use crate::matrix::Matrix;
use crate::poly::{BinaryPoly, Poly, RationalPoly};
use crate::residue::BigResidue;
use crate::ring::{BigZn, Integers, Ring, Zn};

/// An integer: a decimal string, which no format rounds.
#[derive(Clone)]
struct Big<'a>(Cow<'a, BigInt>);

impl Serialize for Big<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let z = Integers::new().map_err(serde::ser::Error::custom)?;
        serializer.serialize_str(&z.to_decimal(&self.0))
    }
}

struct BigVisitor;

impl Visitor<'_> for BigVisitor {
    type Value = BigInt;

    fn expecting(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("an integer, or a string of its digits")
    }

    fn visit_i64<E>(self, value: i64) -> std::result::Result<BigInt, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> std::result::Result<BigInt, E> {
        Ok(value.into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<BigInt, E> {
        Integers::new()
            .and_then(|z| z.parse_decimal(text))
            .map_err(E::custom)
    }
}

impl<'de> Deserialize<'de> for Big<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let value = match deserializer.is_human_readable() {
            true => deserializer.deserialize_any(BigVisitor),
            false => deserializer.deserialize_str(BigVisitor),
        };
        value.map(|value| Self(Cow::Owned(value)))
    }
}

/// How a ring and its elements are written.
trait Stored: Ring {
    type Form<'a>;
    type Modulus;
    fn stored_modulus(&self) -> Self::Modulus;
    fn from_modulus(modulus: Self::Modulus) -> Result<Self>;
    fn form<'a>(&self, element: &'a Self::Elem) -> Self::Form<'a>;
    fn checked(&self, form: Self::Form<'_>) -> Result<Self::Elem>;

    fn forms<'a>(&self, elements: &'a [Self::Elem]) -> Vec<Self::Form<'a>> {
        elements.iter().map(|c| self.form(c)).collect()
    }

    fn all_checked(&self, forms: Vec<Self::Form<'_>>) -> Result<Vec<Self::Elem>> {
        let elements = forms
            .into_iter()
            .map(|form| self.checked(form))
            .collect::<Result<Vec<_>>>()?;
        let bits = elements.iter().map(|c| u128::from(self.bits(c))).sum();
        self.engine().limits().check_bits(bits).map(|()| elements)
    }
}

impl Stored for Zn {
    type Form<'a> = u64;
    type Modulus = u64;

    fn stored_modulus(&self) -> u64 {
        self.modulus()
    }

    fn from_modulus(modulus: u64) -> Result<Self> {
        Self::new(modulus)
    }

    fn form(&self, element: &u64) -> u64 {
        *element
    }

    fn checked(&self, form: u64) -> Result<u64> {
        match form < self.modulus() {
            true => Ok(form),
            false => Err(Error::invalid(format!("{form} is not a residue in {self}"))),
        }
    }
}

impl Stored for BigZn {
    type Form<'a> = Big<'a>;
    type Modulus = Big<'static>;

    fn stored_modulus(&self) -> Big<'static> {
        Big(Cow::Owned(self.characteristic()))
    }

    fn from_modulus(modulus: Big) -> Result<Self> {
        Self::new(&modulus.0)
    }

    fn form<'a>(&self, element: &'a BigResidue) -> Big<'a> {
        Big(Cow::Owned(element.into()))
    }

    fn checked(&self, Big(form): Big) -> Result<BigResidue> {
        match form.sign() != Sign::Minus && form.magnitude() < self.modulus() {
            true => Ok(form.magnitude().into()),
            false => Err(Error::invalid(format!("{form} is not a residue in {self}"))),
        }
    }
}

/// What stands for the modulus of an extension field.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Extension", deny_unknown_fields)]
struct ExtensionForm {
    prime: Big<'static>,
    polynomial: Vec<Big<'static>>,
    generator: String,
}

fn owned(values: Vec<BigInt>) -> Vec<Big<'static>> {
    values.into_iter().map(|c| Big(Cow::Owned(c))).collect()
}

impl Stored for Fq {
    type Form<'a> = Vec<Big<'a>>;
    type Modulus = ExtensionForm;

    fn stored_modulus(&self) -> ExtensionForm {
        ExtensionForm {
            prime: Big(Cow::Owned(self.characteristic())),
            polynomial: owned(self.modulus().to_vec()),
            generator: self.name().into(),
        }
    }

    fn from_modulus(form: ExtensionForm) -> Result<Self> {
        let base = BigZn::from_modulus(form.prime)?;
        let modulus = Poly::new(&base, base.all_checked(form.polynomial)?);
        Self::with_modulus(&modulus)?.with_name(&form.generator)
    }

    fn form<'a>(&self, element: &'a FqElement) -> Vec<Big<'a>> {
        owned(self.coefficients(element))
    }

    fn checked(&self, form: Vec<Big>) -> Result<FqElement> {
        Error::check_len(self.degree(), form.len())?;
        let residues = &BigInt::ZERO..self.prime();
        match form.iter().find(|c| !residues.contains(&&*c.0)) {
            None => Ok(self.from_coefficients(form.into_iter().map(|c| c.0.into_owned()))),
            Some(Big(c)) => Err(Error::invalid(format!("{c} is not a residue in {self}"))),
        }
    }
}

impl Stored for Integers {
    type Form<'a> = Big<'a>;
    type Modulus = u64;

    fn stored_modulus(&self) -> u64 {
        0
    }

    fn from_modulus(modulus: u64) -> Result<Self> {
        match modulus {
            0 => Self::new(),
            _ => Err(Error::invalid(format!(
                "expected integers, found the modulus {modulus}"
            ))),
        }
    }

    fn form<'a>(&self, element: &'a BigInt) -> Big<'a> {
        Big(Cow::Borrowed(element))
    }

    fn checked(&self, form: Big) -> Result<BigInt> {
        Ok(form.0.into_owned())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Ring", deny_unknown_fields)]
struct RingForm<M> {
    modulus: M,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Poly", deny_unknown_fields)]
struct PolyForm<M, C> {
    modulus: M,
    coefficients: Vec<C>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Bivariate", deny_unknown_fields)]
struct BivariateForm<M, C> {
    modulus: M,
    terms: Vec<(usize, usize, C)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Matrix", deny_unknown_fields)]
struct MatrixForm<M, C> {
    modulus: M,
    rows: usize,
    columns: usize,
    entries: Vec<C>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Fraction", deny_unknown_fields)]
struct FractionForm<T, D> {
    numerator: T,
    denominator: D,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "BinaryPoly", deny_unknown_fields)]
struct BinaryForm<W> {
    words: W,
}

/// Implements both traits, from the way to a record and the way back.
macro_rules! through {
    ($type:ty, |$value:ident| $record:expr, |$read:ident: $form:ty| $built:expr) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
                let $value = self;
                $record.serialize(to)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
                fn build($read: $form) -> Result<$type> {
                    $built
                }
                build(Deserialize::deserialize(from)?).map_err(de::Error::custom)
            }
        }
    };
}

macro_rules! over {
    ($($ring:ty: $element:ty),*) => {$(
        through!(
            $ring,
            |ring| RingForm { modulus: ring.stored_modulus() },
            |form: RingForm<<$ring as Stored>::Modulus>| <$ring>::from_modulus(form.modulus)
        );
        through!(
            Poly<$ring>,
            |f| PolyForm {
                modulus: f.ring().stored_modulus(),
                coefficients: f.ring().forms(f.coefficients()),
            },
            |form: PolyForm<<$ring as Stored>::Modulus, $element>| {
                let ring = <$ring>::from_modulus(form.modulus)?;
                let degree = form.coefficients.len().saturating_sub(1);
                ring.engine().limits().check_degree(degree as u128)?;
                Ok(Poly::new(&ring, ring.all_checked(form.coefficients)?))
            }
        );
        through!(
            Bivariate<$ring>,
            |f| BivariateForm {
                modulus: f.ring().stored_modulus(),
                terms: f.terms().map(|(i, j, c)| (i, j, f.ring().form(c))).collect(),
            },
            |form: BivariateForm<<$ring as Stored>::Modulus, $element>| {
                let ring = <$ring>::from_modulus(form.modulus)?;
                let (places, forms): (Vec<_>, _) =
                    form.terms.into_iter().map(|(i, j, c)| ((i, j), c)).unzip();
                let terms = places.into_iter().zip(ring.all_checked(forms)?);
                Bivariate::from_terms(&ring, terms.map(|((i, j), c)| (i, j, c)))
            }
        );
        through!(
            Matrix<$ring>,
            |a| MatrixForm {
                modulus: a.ring().stored_modulus(),
                rows: a.rows(),
                columns: a.columns(),
                entries: a.ring().forms(a.entries()),
            },
            |form: MatrixForm<<$ring as Stored>::Modulus, $element>| {
                let ring = <$ring>::from_modulus(form.modulus)?;
                Matrix::new(&ring, form.rows, form.columns, ring.all_checked(form.entries)?)
            }
        );
    )*};
}

over!(Zn: u64, BigZn: Big, Fq: Vec<Big>, Integers: Big);

macro_rules! fractions {
    ($($type:ty: $numerator:ty),*) => {$(
        through!(
            $type,
            |f| FractionForm {
                numerator: f.numerator(),
                denominator: Big(Cow::Borrowed(f.denominator())),
            },
            |form: FractionForm<$numerator, Big>| {
                <$type>::new(form.numerator, form.denominator.0.into_owned())
            }
        );
    )*};
}

fractions!(
    RationalPoly: Poly<Integers>,
    RationalBivariate: Bivariate<Integers>,
    RationalMatrix: Matrix<Integers>
);

through!(
    BinaryPoly,
    |f| BinaryForm { words: f.words() },
    |form: BinaryForm<Vec<u64>>| BinaryPoly::new(form.words)
);
