//! The option `--ext`, and the commands on the elements of its field.

use bezout::text::{PolyText, Printer, Reader};
use bezout::{BigInt, Error, Fq, FqElement, Poly};
use clap::{Args, Subcommand};

use crate::commands::example;
use crate::euclid::LONGEST_FACTOR;
use crate::failure::{Failure, Outcome};
use crate::operands::needs_modulus;
use crate::options::{Operand, RingOptions, natural};
use crate::rings::{Scalars, with_residues};
use crate::session::{Session, blame};
use crate::value::{Results, Value};

impl Scalars for Fq {
    fn show<'a>(&'a self, printer: &'a Printer, a: &'a FqElement) -> impl std::fmt::Display + 'a {
        printer.element(self, a)
    }
}

/// One element of a field.
#[derive(Args)]
pub struct One {
    /// An element, such as 'a^2 + 1'
    a: Operand,
    #[command(flatten)]
    ring: RingOptions,
}

#[derive(Subcommand)]
pub enum FieldCommand {
    /// A monic irreducible polynomial of degree K, to give to --ext
    #[command(after_help = example("field modulus 8 --mod 2", "a^8 + a^4 + a^3 + a + 1"))]
    Modulus {
        /// The degree
        #[arg(value_parser = natural::<usize>)]
        k: usize,
        /// The prime
        #[arg(long = "mod", value_name = "P")]
        prime: Operand,
    },
    /// The conjugate A^(p^N)
    #[command(after_help = example("field frobenius a+1 --mod 3 --ext a^2+1", "2*a + 1"))]
    Frobenius {
        #[command(flatten)]
        one: One,
        /// How many times to raise A to the power p; -1 takes the p-th root
        #[arg(long, value_name = "N", default_value = "1")]
        times: Operand,
    },
    /// The sum of an element's conjugates
    #[command(after_help = example("field trace a+1 --mod 3 --ext a^2+1", "2"))]
    Trace(One),
    /// The product of an element's conjugates
    #[command(after_help = example("field norm a+2 --mod 7 --ext a^2+1", "5"))]
    Norm(One),
    /// The minimal polynomial of an element over the prime field
    #[command(after_help = example("field minpoly a+1 --mod 3 --ext a^2+1", "x^2 + x + 2"))]
    Minpoly(One),
    /// The multiplicative order of an element
    #[command(after_help = example("field order a --mod 2 --ext a^8+a^4+a^3+a+1", "51"))]
    Order(One),
    /// The least element whose powers are all the nonzero ones
    #[command(after_help = example("field primitive --mod 3 --ext a^2+1", "a + 1"))]
    Primitive(RingOptions),
    /// The image of an element in a larger field, or its preimage in a smaller one
    #[command(after_help = example("field embed a --mod 2 --ext a^2+a+1 --into b^4+b+1", "b^2 + b"))]
    Embed {
        #[command(flatten)]
        one: One,
        /// The modulus of the other field
        #[arg(long, value_name = "G")]
        into: Operand,
    },
}

impl FieldCommand {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        Ok(vec![match self {
            Self::Modulus { k, prime } => {
                let (modulus, extension) = (Some(prime.clone()), None);
                session.set_ring(&RingOptions {
                    modulus,
                    extension,
                    lists: Default::default(),
                })?;
                let field = session.field_of_degree(*k)?;
                session.notation.variables = vec![field.name().into()];
                (
                    "polynomial",
                    session.over_prime_field(field.modulus().to_vec())?,
                )
            }
            Self::Frobenius { one, times } => {
                let (times, (field, a)) =
                    (session.read(times, Reader::exponent)?, one.read(session)?);
                let k = BigInt::from(field.degree());
                let times = usize::try_from((times % &k + &k) % k).expect("it is below the degree");
                let conjugate = session.timed(|_| field.frobenius(&a, times));
                ("conjugate", Value::element(&field, conjugate))
            }
            Self::Trace(one) => ("trace", one.ask(session, Fq::trace)?.into()),
            Self::Norm(one) => ("norm", one.ask(session, Fq::norm)?.into()),
            Self::Minpoly(one) => {
                let coefficients = one.ask(session, Fq::minpoly)?;
                ("polynomial", session.over_prime_field(coefficients)?)
            }
            Self::Order(one) => {
                let (field, a) = one.read(session)?;
                let order = session.timed(|_| field.order(&a))?;
                session.notation.is_probable |= field.orders_rest_on_probable_primes();
                ("order", BigInt::from(order).into())
            }
            Self::Primitive(ring) => {
                let field = session.field(ring)?;
                let element = session.timed(|_| field.primitive_element())?;
                session.notation.is_probable |= field.orders_rest_on_probable_primes();
                ("element", Value::element(&field, element))
            }
            Self::Embed { one, into } => {
                let ((field, a), other) = (one.read(session)?, session.read_field(into)?);
                let image = session.timed(|_| match other.degree() < field.degree() {
                    true => other.embedding(&field)?.preimage(&a),
                    false => Ok(field.embedding(&other)?.apply(&a)),
                })?;
                ("image", Value::element(&other, image))
            }
        }])
    }
}

impl One {
    fn read(&self, session: &mut Session) -> Outcome<(Fq, FqElement)> {
        let field = session.field(&self.ring)?;
        session.element(&self.a, &field).map(|a| (field, a))
    }

    fn ask<T>(&self, session: &mut Session, method: fn(&Fq, &FqElement) -> T) -> Outcome<T> {
        let (field, a) = self.read(session)?;
        Ok(session.timed(|_| method(&field, &a)))
    }
}

impl Session {
    /// Takes `--ext`, after `--mod`. Its variable then names the generator in every operand.
    pub fn set_extension(&mut self, operand: &Operand) -> Outcome<()> {
        if self.notation.field.is_none() {
            let field = self.read_field(operand)?;
            self.reader = self.reader.clone().with_generator(field.name());
            self.notation.field = Some(field);
        }
        Ok(())
    }

    /// The field whose modulus this is.
    fn read_field(&mut self, operand: &Operand) -> Outcome<Fq> {
        let plain = self.plain_reader.clone();
        let text: PolyText = self.read(operand, |_, bytes| plain.polynomial(bytes))?;
        self.agree_on_modulus(operand, text.modulus())?;
        let name = text.variables().first().map_or("a", String::as_str);
        let needs_prime = || Failure::Usage("--ext needs a prime; give --mod".into());
        with_residues!(self.residue_ring()?.ok_or_else(needs_prime)?, |base| {
            let error = match Fq::with_modulus(&blame(operand, text.over(base))?) {
                Ok(field) => return Ok(field.with_name(name)?),
                Err(error) => error,
            };
            let Error::Reducible { factor, .. } = &error else {
                return blame(operand, Err(error));
            };
            let factor = Poly::new(base, factor.coefficients().unwrap_or_default().to_vec());
            let printer = Printer::with_engine(&self.engine).with_variable(name);
            let factor = match printer.polynomial(&factor).to_string() {
                text if text.len() <= LONGEST_FACTOR => format!("the factor {text}"),
                _ => format!("a factor of degree {}", factor.coefficients().len() - 1),
            };
            let name = operand.name();
            Err(Failure::Usage(format!(
                "{name} is reducible, so it defines no field: it has {factor}"
            )))
        })
    }

    fn field_of_degree(&mut self, degree: usize) -> Outcome<Fq> {
        with_residues!(self.residue_ring()?.ok_or_else(needs_modulus)?, |base| {
            Ok(self.timed(|_| Fq::new(base, degree))?)
        })
    }

    /// The field that the options name, which without `--ext` is the prime field.
    fn field(&mut self, option: &RingOptions) -> Outcome<Fq> {
        self.set_ring(option)?;
        self.extension().map_or_else(|| self.field_of_degree(1), Ok)
    }

    /// The field of `--ext`, for a command that works in it.
    pub fn extension(&self) -> Option<Fq> {
        self.uses_extension.set(true);
        self.notation.field.clone()
    }

    /// Fails if `--ext` was given to a command that has no use for it.
    pub fn check_extension(&self, is_gp: bool) -> Outcome<()> {
        match self.notation.field {
            Some(_) if !self.uses_extension.get() => Err(refuses_extension()),
            Some(_) if !is_gp => Err(Failure::Usage(
                "results over --ext are printed only in the format gp, or as JSON".into(),
            )),
            _ => Ok(()),
        }
    }

    fn over_prime_field(&mut self, coefficients: Vec<BigInt>) -> Outcome<Value> {
        self.notation.has_polynomials = true;
        with_residues!(self.residue_ring()?.ok_or_else(needs_modulus)?, |base| {
            Ok(Poly::from_integers(base, coefficients).into())
        })
    }
}

pub fn refuses_extension() -> Failure {
    Failure::Usage("this command does not take --ext".into())
}
