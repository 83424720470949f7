//! Chooses one ring for the operands of a command, and evaluates them there.

use std::io::{self, Write};

use bezout::bivariate::RationalBivariate;
use bezout::text::{MatrixText, PolyText, Reader, VectorText};
use bezout::{BigInt, Bivariate, Integers, Matrix, Poly, RationalMatrix, RationalPoly};

use crate::failure::{Failure, Outcome};
use crate::options::{Operand, OrderOption, RingOptions};
use crate::rings::{Finite, Scalars};
use crate::session::{Session, blame};

/// Operands in the smallest ring that holds them all. Over a finite ring they are still texts,
/// which `over` evaluates inside `with_ring!`.
pub enum InRing<Z, Q, M, const N: usize> {
    Integers([Z; N]),
    Rationals([Q; N]),
    Residues(Finite, M),
}

/// Operands over Q or a finite ring, for a command that may divide.
pub enum InField<Q, M, const N: usize> {
    Rationals([Q; N]),
    Residues(Finite, M),
}

/// Numbers are constant polynomials.
pub type Polynomials<'a, const N: usize> =
    InRing<Poly<Integers>, RationalPoly, Texts<'a, PolyText, N>, N>;
pub type Bivariates<'a, const N: usize> =
    InRing<Bivariate<Integers>, RationalBivariate, PlaneTexts<'a, N>, N>;
pub type Matrices<'a, const N: usize> =
    InRing<Matrix<Integers>, RationalMatrix, Texts<'a, MatrixText, N>, N>;

/// Times one expression in whichever ring the operands have, and makes its result a value. After
/// `as`, name the constructor of `Value` for a result that does not know its finite ring.
macro_rules! in_their_ring {
    ($session:expr, $operands:expr, $(as $kind:ident,)? |$names:pat_param| $body:expr) => {{
        use $crate::operands::InRing;
        use $crate::value::IntoValue;
        match $operands {
            InRing::Integers($names) => $session.timed(|_| $body).into_value(),
            InRing::Rationals($names) => $session.timed(|_| $body).into_value(),
            InRing::Residues(finite, texts) => {
                $crate::operands::in_finite_ring!($session, finite, texts, $($kind)?, $names, $body)
            }
        }
    }};
}

/// The same, with Q in place of Z.
macro_rules! in_their_field {
    ($session:expr, $operands:expr, $(as $kind:ident,)? |$names:pat_param| $body:expr) => {{
        use $crate::operands::InField;
        use $crate::value::IntoValue;
        match $operands.in_field() {
            InField::Rationals($names) => $session.timed(|_| $body).into_value(),
            InField::Residues(finite, texts) => {
                $crate::operands::in_finite_ring!($session, finite, texts, $($kind)?, $names, $body)
            }
        }
    }};
}

/// The last arm of those two.
macro_rules! in_finite_ring {
    ($session:expr, $finite:ident, $texts:ident, $($kind:ident)?, $names:pat_param, $body:expr) => {
        $crate::rings::with_ring!($finite, |ring| {
            let $names = $texts.over(ring)?;
            let result = $session.timed(|_| $body);
            $(let result = result.map(|found| $crate::value::Value::$kind(ring, found));)?
            result.into_value()
        })
    };
}

pub(crate) use {in_finite_ring, in_their_field, in_their_ring};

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
            Self::Residues(ring, texts) => InField::Residues(ring, texts),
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
    /// The texts.
    pub fn peek(&self) -> [&T; N] {
        self.0.each_ref().map(|(_, text)| text)
    }

    /// Each operand by itself.
    pub fn split(self) -> [Texts<'a, T, 1>; N] {
        self.0.map(|text| Texts([text]))
    }

    /// Evaluates each, and names the operand in an error.
    pub fn evaluate<U>(self, method: impl Fn(&T) -> bezout::Result<U>) -> Outcome<[U; N]> {
        try_map(self.0, |(operand, text)| blame(operand, method(&text)))
    }
}

/// Texts in two variables, with the names of x and y.
pub struct PlaneTexts<'a, const N: usize>(Texts<'a, PolyText, N>, [String; 2]);

impl<const N: usize> PlaneTexts<'_, N> {
    pub fn over<R: Scalars>(self, ring: &R) -> Outcome<[Bivariate<R>; N]> {
        let Self(texts, [x, y]) = self;
        texts.evaluate(|text| text.bivariate_over(ring, [&x, &y]))
    }
}

impl<const N: usize> Texts<'_, MatrixText, N> {
    pub fn over<R: Scalars>(self, ring: &R) -> Outcome<[Matrix<R>; N]> {
        self.evaluate(|text| text.over(ring))
    }
}

impl<const N: usize> Texts<'_, VectorText, N> {
    pub fn over<R: Scalars>(self, ring: &R) -> Outcome<[Vec<R::Elem>; N]> {
        self.evaluate(|text| text.over(ring))
    }
}

impl<const N: usize> Texts<'_, PolyText, N> {
    pub fn over<R: Scalars>(self, ring: &R) -> Outcome<[Poly<R>; N]> {
        self.evaluate(|text| text.over(ring))
    }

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

    /// Recognises matrices.
    pub fn matrix_texts<'a, const N: usize>(
        &mut self,
        operands: [&'a Operand; N],
    ) -> Outcome<Texts<'a, MatrixText, N>> {
        self.notation.has_polynomials = true;
        self.recognise(operands, Reader::matrix, MatrixText::modulus)
    }

    /// Recognises a rational function, once the ring is set.
    pub fn fraction_text<'a>(&mut self, operand: &'a Operand) -> Outcome<Texts<'a, PolyText, 1>> {
        let text = self.recognise([operand], Reader::fraction, PolyText::modulus)?;
        self.note_variables(&text, 1).map(|()| text)
    }

    /// Recognises vectors.
    pub fn vectors<'a, const N: usize>(
        &mut self,
        operands: [&'a Operand; N],
    ) -> Outcome<Texts<'a, VectorText, N>> {
        self.recognise(operands, Reader::vector, VectorText::modulus)
    }

    /// Recognises the terms a(0), a(1), ..., and says so if a b-file numbers them otherwise.
    pub fn terms<'a>(&mut self, operand: &'a Operand) -> Outcome<Texts<'a, VectorText, 1>> {
        let text = self.vectors([operand])?;
        if let Some(first) = text.peek()[0].first_index().filter(|&first| first != 0) {
            let name = operand.name();
            // The answer stands even if the note cannot be written.
            let _ = writeln!(
                io::stderr(),
                "note: {name} counts from {first}, and its first term is taken as a(0)"
            );
        }
        Ok(text)
    }

    /// Evaluates polynomials in one variable.
    pub fn polynomials<'a, const N: usize>(
        &self,
        texts: Texts<'a, PolyText, N>,
    ) -> Outcome<Polynomials<'a, N>> {
        if let Some(ring) = self.finite_ring()? {
            return Ok(InRing::Residues(ring, texts));
        }
        let all = texts.evaluate(PolyText::over_rationals)?;
        Ok(InRing::smallest(all, RationalPoly::denominator, |f| {
            f.into_parts().0
        }))
    }

    /// Recognises and evaluates them.
    pub fn read_polynomials<'a, const N: usize>(
        &mut self,
        operands: [&'a Operand; N],
        ring: &RingOptions,
    ) -> Outcome<Polynomials<'a, N>> {
        let texts = self.texts(operands, ring)?;
        self.polynomials(texts)
    }

    /// Evaluates polynomials whose x and y have these names.
    pub fn bivariates<'a, const N: usize>(
        &self,
        texts: Texts<'a, PolyText, N>,
        names: [&str; 2],
    ) -> Outcome<Bivariates<'a, N>> {
        if let Some(ring) = self.finite_ring()? {
            let texts = PlaneTexts(texts, names.map(String::from));
            return Ok(InRing::Residues(ring, texts));
        }
        let all = texts.evaluate(|text| text.bivariate_over_rationals(names))?;
        Ok(InRing::smallest(all, RationalBivariate::denominator, |f| {
            f.into_parts().0
        }))
    }

    /// Reads matrices, and tells which of them are written as plain lists.
    pub fn matrices<'a, const N: usize>(
        &mut self,
        operands: [&'a Operand; N],
    ) -> Outcome<(Matrices<'a, N>, [bool; N])> {
        let texts = self.recognise(operands, Reader::matrix, MatrixText::modulus)?;
        let are_lists = texts.0.each_ref().map(|(_, text)| text.is_vector());
        self.notation.has_polynomials = true;
        let all = match self.finite_ring()? {
            Some(ring) => InRing::Residues(ring, texts),
            None => {
                let all = texts.evaluate(MatrixText::over_rationals)?;
                InRing::smallest(all, RationalMatrix::denominator, |a| a.into_parts().0)
            }
        };
        Ok((all, are_lists))
    }

    /// The modulus, if there is one, of any size, and every operand is a number.
    pub fn modulus_of_numbers(&self) -> Option<BigInt> {
        let notation = &self.notation;
        (notation.modulus.clone()).filter(|_| !notation.has_polynomials && notation.field.is_none())
    }

    /// Reads an element of a finite ring.
    pub fn element<R: Scalars>(&mut self, operand: &Operand, ring: &R) -> Outcome<R::Elem> {
        let f = self.read(operand, |reader, text| reader.polynomial(text)?.over(ring))?;
        match f.coefficients() {
            [] => Ok(ring.zero()),
            [c] => Ok(c.clone()),
            _ => Err(Failure::Usage(format!(
                "{}: expected a number, found a polynomial",
                operand.name()
            ))),
        }
    }

    /// Takes the options that say how to read the operands.
    pub fn set_ring(&mut self, option: &RingOptions) -> Outcome<()> {
        self.set_order(&option.lists);
        if let Some(operand) = option
            .modulus
            .as_ref()
            .filter(|_| self.notation.modulus.is_none())
        {
            let modulus = self.integer(operand)?;
            check_modulus(operand, &modulus)?;
            self.notation.modulus = Some(modulus);
        }
        (option.extension.iter()).try_for_each(|operand| self.set_extension(operand))
    }

    pub fn set_order(&mut self, option: &OrderOption) {
        if let Some(order) = option.order {
            self.reader = self.reader.clone().with_order(order);
            self.plain_reader = self.plain_reader.clone().with_order(order);
        }
    }

    pub fn agree_on_modulus(&mut self, operand: &Operand, carried: Option<&BigInt>) -> Outcome<()> {
        match (&self.notation.modulus, carried) {
            (Some(chosen), Some(carried)) if chosen != carried => Err(Failure::Usage(format!(
                "{} has {}, which differs from {} given before",
                operand.name(),
                name_modulus(carried),
                name_modulus(chosen),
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
}

fn name_modulus(modulus: &BigInt) -> String {
    match modulus.bits() {
        ..=256 => format!("the modulus {modulus}"),
        bits => format!("the modulus of {bits} bits"),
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
