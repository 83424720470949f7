//! Chooses one ring for the operands of a command, and evaluates them there.

use bezout::bivariate::RationalBivariate;
use bezout::text::{MatrixText, PolyText, Reader, VectorText};
use bezout::{BigInt, Bivariate, Integers, Matrix, Poly, RationalMatrix, RationalPoly, Zn};

use crate::failure::{Failure, Outcome};
use crate::options::{ModulusOption, Operand, RingOptions};
use crate::session::{Session, blame};

/// Operands in the smallest ring that holds them all.
pub enum InRing<Z, Q, M, const N: usize> {
    Integers([Z; N]),
    Rationals([Q; N]),
    Residues([M; N]),
}

/// Operands over Q or Z/n, for a command that may divide.
pub enum InField<Q, M, const N: usize> {
    Rationals([Q; N]),
    Residues([M; N]),
}

/// Numbers are constant polynomials.
pub type Polynomials<const N: usize> = InRing<Poly<Integers>, RationalPoly, Poly<Zn>, N>;
pub type Bivariates<const N: usize> =
    InRing<Bivariate<Integers>, RationalBivariate, Bivariate<Zn>, N>;
pub type Matrices<const N: usize> = InRing<Matrix<Integers>, RationalMatrix, Matrix<Zn>, N>;

/// Times one expression in whichever ring the operands have, and makes its result a value.
macro_rules! in_their_ring {
    ($session:expr, $operands:expr, |$names:pat_param| $body:expr) => {{
        use $crate::operands::InRing;
        use $crate::value::IntoValue;
        match $operands {
            InRing::Integers($names) => $session.timed(|_| $body).into_value(),
            InRing::Rationals($names) => $session.timed(|_| $body).into_value(),
            InRing::Residues($names) => $session.timed(|_| $body).into_value(),
        }
    }};
}

/// The same, with Q in place of Z.
macro_rules! in_their_field {
    ($session:expr, $operands:expr, |$names:pat_param| $body:expr) => {{
        use $crate::operands::InField;
        use $crate::value::IntoValue;
        match $operands.in_field() {
            InField::Rationals($names) => $session.timed(|_| $body).into_value(),
            InField::Residues($names) => $session.timed(|_| $body).into_value(),
        }
    }};
}

pub(crate) use {in_their_field, in_their_ring};

impl<Z, Q: From<Z>, M, const N: usize> InRing<Z, Q, M, N> {
    /// Over Z, if no operand has a denominator.
    fn smallest(all: [Q; N], denominator: fn(&Q) -> &BigInt, numerator: fn(Q) -> Z) -> Self {
        match all.iter().all(|f| *denominator(f) == BigInt::ONE) {
            true => Self::Integers(all.map(numerator)),
            false => Self::Rationals(all),
        }
    }

    pub fn in_field(self) -> InField<Q, M, N> {
        match self {
            Self::Integers(all) => InField::Rationals(all.map(Q::from)),
            Self::Rationals(all) => InField::Rationals(all),
            Self::Residues(all) => InField::Residues(all),
        }
    }
}

/// Recognised operands that agree on their modulus.
pub struct Texts<'a, T, const N: usize>([(&'a Operand, T); N]);

fn try_map<T, U, const N: usize>(
    items: [T; N],
    map: impl FnMut(T) -> Outcome<U>,
) -> Outcome<[U; N]> {
    let mut mapped = items.into_iter().map(map).collect::<Outcome<Vec<_>>>()?;
    Ok(std::array::from_fn(|_| mapped.remove(0)))
}

impl<'a, T, const N: usize> Texts<'a, T, N> {
    /// Each operand by itself.
    pub fn split(self) -> [Texts<'a, T, 1>; N] {
        self.0.map(|text| Texts([text]))
    }

    /// Evaluates each, and names the operand in an error.
    pub fn evaluate<U>(self, method: impl Fn(&T) -> bezout::Result<U>) -> Outcome<[U; N]> {
        try_map(self.0, |(operand, text)| blame(operand, method(&text)))
    }
}

impl<const N: usize> Texts<'_, PolyText, N> {
    /// Evaluates numbers modulo a number of any size.
    pub fn residues(self, modulus: &BigInt) -> Outcome<[BigInt; N]> {
        self.evaluate(|text| text.residue(modulus))
    }
}

impl Session {
    fn recognise<'a, T, const N: usize>(
        &mut self,
        operands: [&'a Operand; N],
        method: fn(&Reader, Vec<u8>) -> bezout::Result<T>,
        modulus: fn(&T) -> Option<&BigInt>,
    ) -> Outcome<Texts<'a, T, N>> {
        let texts = try_map(operands, |operand| {
            let text = self.read(operand, method)?;
            self.agree_on_modulus(operand, modulus(&text))?;
            Ok((operand, text))
        });
        texts.map(Texts)
    }

    /// Recognises operands that are numbers, or polynomials in one variable.
    pub fn texts<'a, const N: usize>(
        &mut self,
        operands: [&'a Operand; N],
        ring: &RingOptions,
    ) -> Outcome<Texts<'a, PolyText, N>> {
        self.set_ring(ring)?;
        let texts = self.recognise(operands, Reader::polynomial, PolyText::modulus)?;
        self.note_variables(&texts, 1).map(|()| texts)
    }

    /// The same for up to two variables, once the ring is set.
    pub fn texts_in_two_variables<'a, const N: usize>(
        &mut self,
        operands: [&'a Operand; N],
    ) -> Outcome<Texts<'a, PolyText, N>> {
        let texts = self.recognise(operands, Reader::bivariate, PolyText::modulus)?;
        self.note_variables(&texts, 2).map(|()| texts)
    }

    /// Recognises vectors.
    pub fn vectors<'a, const N: usize>(
        &mut self,
        operands: [&'a Operand; N],
    ) -> Outcome<Texts<'a, VectorText, N>> {
        self.recognise(operands, Reader::vector, VectorText::modulus)
    }

    /// Evaluates polynomials in one variable.
    pub fn polynomials<const N: usize>(
        &self,
        texts: Texts<PolyText, N>,
    ) -> Outcome<Polynomials<N>> {
        if let Some(ring) = self.word_ring()? {
            return texts
                .evaluate(|text| text.over(&ring))
                .map(InRing::Residues);
        }
        let all = texts.evaluate(PolyText::over_rationals)?;
        Ok(InRing::smallest(
            all,
            RationalPoly::denominator,
            RationalPoly::into_numerator,
        ))
    }

    /// Recognises and evaluates them.
    pub fn read_polynomials<const N: usize>(
        &mut self,
        operands: [&Operand; N],
        ring: &RingOptions,
    ) -> Outcome<Polynomials<N>> {
        let texts = self.texts(operands, ring)?;
        self.polynomials(texts)
    }

    /// Evaluates polynomials whose x and y have these names.
    pub fn bivariates<const N: usize>(
        &self,
        texts: Texts<PolyText, N>,
        names: [&str; 2],
    ) -> Outcome<Bivariates<N>> {
        if let Some(ring) = self.word_ring()? {
            return texts
                .evaluate(|text| text.bivariate_over(&ring, names))
                .map(InRing::Residues);
        }
        let all = texts.evaluate(|text| text.bivariate_over_rationals(names))?;
        Ok(InRing::smallest(
            all,
            RationalBivariate::denominator,
            RationalBivariate::into_numerator,
        ))
    }

    /// Reads matrices, and tells which of them are written as plain lists.
    pub fn matrices<const N: usize>(
        &mut self,
        operands: [&Operand; N],
    ) -> Outcome<(Matrices<N>, [bool; N])> {
        let texts = self.recognise(operands, Reader::matrix, MatrixText::modulus)?;
        let are_lists = texts.0.each_ref().map(|(_, text)| text.is_vector());
        self.notation.has_polynomials = true;
        let all = match self.word_ring()? {
            Some(ring) => InRing::Residues(texts.evaluate(|text| text.over(&ring))?),
            None => {
                let all = texts.evaluate(MatrixText::over_rationals)?;
                InRing::smallest(all, RationalMatrix::denominator, |a| a.into_parts().0)
            }
        };
        Ok((all, are_lists))
    }

    /// The modulus, if there is one, of any size, and every operand is a number.
    pub fn modulus_of_numbers(&self) -> Option<BigInt> {
        (self.notation.modulus.clone()).filter(|_| !self.notation.has_polynomials)
    }

    /// Reads a number modulo `modulus`.
    pub fn residue(&mut self, operand: &Operand, modulus: &BigInt) -> Outcome<BigInt> {
        self.read(operand, |reader, text| {
            reader.polynomial(text)?.residue(modulus)
        })
    }

    /// Takes the options that say how to read the operands.
    pub fn set_ring(&mut self, ring: &RingOptions) -> Outcome<()> {
        if let Some(order) = ring.order {
            self.reader = self.reader.clone().with_order(order);
        }
        self.set_modulus(&ring.coefficients)
    }

    pub fn set_modulus(&mut self, option: &ModulusOption) -> Outcome<()> {
        if let Some(operand) = &option.modulus {
            let modulus = self.integer(operand)?;
            check_modulus(operand, &modulus)?;
            self.notation.modulus = Some(modulus);
        }
        Ok(())
    }

    fn agree_on_modulus(&mut self, operand: &Operand, carried: Option<&BigInt>) -> Outcome<()> {
        match (&self.notation.modulus, carried) {
            (Some(chosen), Some(carried)) if chosen != carried => Err(Failure::Usage(format!(
                "{} has the modulus {}, which differs from the modulus {} given before",
                operand.name(),
                self.z.to_decimal(carried),
                self.z.to_decimal(chosen),
            ))),
            (None, _) => {
                self.notation.modulus = carried.cloned();
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn note_variables<const N: usize>(
        &mut self,
        texts: &Texts<PolyText, N>,
        most: usize,
    ) -> Outcome<()> {
        let names = &mut self.notation.variables;
        for (_, text) in &texts.0 {
            names.extend_from_slice(text.variables());
            self.notation.has_polynomials |= !text.is_number();
        }
        names.sort();
        names.dedup();
        if names.len() > most {
            let count = if most == 1 {
                "different"
            } else {
                "more than two"
            };
            let names = names.join(" and ");
            return Err(Failure::Usage(format!(
                "the operands have {count} variables, {names}"
            )));
        }
        Ok(())
    }

    /// Z/n, if there is a modulus.
    pub fn word_ring(&self) -> Outcome<Option<Zn>> {
        let Some(modulus) = &self.notation.modulus else {
            return Ok(None);
        };
        let reason = "polynomials, vectors and matrices need a modulus below 2^64";
        let word = u64::try_from(modulus).map_err(|_| Failure::Usage(reason.into()))?;
        Ok(Some(Zn::with_engine(word, &self.engine)?))
    }
}

pub fn check_modulus(operand: &Operand, modulus: &BigInt) -> Outcome<()> {
    if *modulus < 2.into() {
        let name = operand.name();
        return Err(Failure::Usage(format!(
            "the modulus {name} must be at least 2"
        )));
    }
    Ok(())
}

pub fn needs_modulus() -> Failure {
    Failure::Usage("this command needs a modulus; give --mod".into())
}
