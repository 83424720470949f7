//! Chooses one ring for the operands of a command, and evaluates them there.

use bezout::text::{PolyText, Reader};
use bezout::{BigInt, Integers, Poly, RationalPoly, Zn};

use crate::failure::{Failure, Outcome};
use crate::options::{Operand, RingOptions};
use crate::session::{Session, blame};

/// Polynomials in the smallest ring that holds them all. Numbers are constant polynomials.
pub enum Polynomials<const N: usize> {
    Integers([Poly<Integers>; N]),
    Rationals([RationalPoly; N]),
    Residues([Poly<Zn>; N]),
}

/// Times one expression in whichever ring the polynomials have, and makes its result a value.
macro_rules! in_their_ring {
    ($session:expr, $polynomials:expr, |$names:pat_param| $body:expr) => {{
        use $crate::operands::Polynomials;
        use $crate::output::IntoValue;
        match $polynomials {
            Polynomials::Integers($names) => $session.timed(|_| $body).into_value(),
            Polynomials::Rationals($names) => $session.timed(|_| $body).into_value(),
            Polynomials::Residues($names) => $session.timed(|_| $body).into_value(),
        }
    }};
}

pub(crate) use in_their_ring;

impl<const N: usize> Polynomials<N> {
    /// Over Q in place of Z, for a command that may divide.
    pub fn with_fractions(self) -> Self {
        match self {
            Self::Integers(all) => Self::Rationals(all.map(RationalPoly::from)),
            other => other,
        }
    }
}

/// Recognised operands that agree on their variable and their modulus.
pub struct Texts<'a, const N: usize>([(&'a Operand, PolyText); N]);

fn try_map<T, U, const N: usize>(
    items: [T; N],
    map: impl FnMut(T) -> Outcome<U>,
) -> Outcome<[U; N]> {
    let mut mapped = items.into_iter().map(map).collect::<Outcome<Vec<_>>>()?;
    Ok(std::array::from_fn(|_| mapped.remove(0)))
}

impl Session {
    /// Recognises operands that are polynomials or numbers.
    pub fn texts<'a, const N: usize>(
        &mut self,
        operands: [&'a Operand; N],
        ring: &RingOptions,
    ) -> Outcome<Texts<'a, N>> {
        self.set_ring(ring)?;
        let texts = try_map(operands, |operand| {
            let text = self.read(operand, Reader::polynomial)?;
            self.agree_on_modulus(operand, text.modulus())?;
            self.agree_on_variable(text.variable())?;
            self.notation.has_polynomials |= !text.is_number();
            Ok((operand, text))
        });
        texts.map(Texts)
    }

    /// Evaluates them over Z, Q or Z/n.
    pub fn polynomials<const N: usize>(&self, texts: Texts<N>) -> Outcome<Polynomials<N>> {
        if let Some(ring) = self.word_ring()? {
            let all = try_map(texts.0, |(operand, text)| blame(operand, text.over(&ring)));
            return all.map(Polynomials::Residues);
        }
        let all = try_map(texts.0, |(operand, text)| {
            blame(operand, text.over_rationals())
        })?;
        Ok(if all.iter().all(|f| *f.denominator() == BigInt::ONE) {
            Polynomials::Integers(all.map(RationalPoly::into_numerator))
        } else {
            Polynomials::Rationals(all)
        })
    }

    /// The modulus, if there is one, of any size, and every operand is a number.
    pub fn modulus_of_numbers(&self) -> Option<BigInt> {
        (self.notation.modulus.clone()).filter(|_| !self.notation.has_polynomials)
    }

    /// Reads vectors over Z/n.
    pub fn residue_vectors<const N: usize>(
        &mut self,
        operands: [&Operand; N],
    ) -> Outcome<(Zn, [Vec<u64>; N])> {
        let texts = try_map(operands, |operand| {
            let text = self.read(operand, Reader::vector)?;
            self.agree_on_modulus(operand, text.modulus())?;
            Ok((operand, text))
        })?;
        let ring = self.word_ring()?.ok_or_else(needs_modulus)?;
        let vectors = try_map(texts, |(operand, text)| blame(operand, text.over(&ring)))?;
        Ok((ring, vectors))
    }

    /// Reads a number modulo `modulus`.
    pub fn residue(&mut self, operand: &Operand, modulus: &BigInt) -> Outcome<BigInt> {
        self.read(operand, |reader, text| {
            reader.polynomial(text)?.residue(modulus)
        })
    }

    /// Reads a modulus.
    pub fn modulus(&mut self, operand: &Operand) -> Outcome<BigInt> {
        let modulus = self.integer(operand)?;
        if modulus < 2.into() {
            let name = operand.name();
            return Err(Failure::Usage(format!(
                "the modulus {name} must be at least 2"
            )));
        }
        Ok(modulus)
    }

    /// Takes the options that say how to read the operands.
    pub fn set_ring(&mut self, ring: &RingOptions) -> Outcome<()> {
        if let Some(order) = ring.order {
            self.reader = self.reader.clone().with_order(order);
        }
        if let Some(operand) = &ring.modulus {
            self.notation.modulus = Some(self.modulus(operand)?);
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

    fn agree_on_variable(&mut self, named: Option<&str>) -> Outcome<()> {
        match (&self.notation.variable, named) {
            (Some(first), Some(named)) if first != named => Err(Failure::Usage(format!(
                "the operands have different variables, {first} and {named}"
            ))),
            (None, _) => {
                self.notation.variable = named.map(String::from);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn word_ring(&self) -> Outcome<Option<Zn>> {
        let Some(modulus) = &self.notation.modulus else {
            return Ok(None);
        };
        let reason = "polynomials and vectors need a modulus below 2^64";
        let word = u64::try_from(modulus).map_err(|_| Failure::Usage(reason.into()))?;
        Ok(Some(Zn::with_engine(word, &self.engine)?))
    }
}

impl<'a, const N: usize> Texts<'a, N> {
    /// Each operand by itself.
    pub fn split(self) -> [Texts<'a, 1>; N] {
        self.0.map(|text| Texts([text]))
    }

    /// Evaluates numbers modulo a number of any size.
    pub fn residues(self, modulus: &BigInt) -> Outcome<[BigInt; N]> {
        try_map(self.0, |(operand, text)| {
            blame(operand, text.residue(modulus))
        })
    }
}

pub fn needs_modulus() -> Failure {
    Failure::Usage("this command needs a modulus; give --mod".into())
}
