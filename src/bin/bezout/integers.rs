//! Primality and the factors of an integer.

use bezout::BigInt;
use bezout::primes::{FactorAlgorithm, Factoring};
use clap::{Args, ValueEnum};

use crate::failure::Outcome;
use crate::options::Operand;
use crate::progress::until_interrupted;
use crate::session::Session;
use crate::value::{Results, Value};

#[derive(Args)]
pub struct Primality {
    /// An integer
    n: Operand,
    /// Only tell whether N passes this test, as some composites do
    #[arg(long)]
    test: Option<Test>,
    /// The base of that test [default: 2]
    #[arg(long, value_name = "B", requires = "test")]
    base: Option<Operand>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Test {
    Fermat,
    MillerRabin,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Splitting {
    Trial,
    Rho,
    Ecm,
    Siqs,
    PollardStrassen,
}

/// Whether a prime of this size is known only by the Baillie-PSW test.
fn is_probable(prime: &BigInt) -> bool {
    prime.bits() > 64
}

impl Primality {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        let n = session.integer(&self.n)?;
        let Some(test) = self.test else {
            let is_prime = session.timed(|z| z.is_prime(&n))?;
            session.notation.is_probable = is_prime && is_probable(&n);
            return Ok(vec![("is_prime", is_prime.into())]);
        };
        let base = match &self.base {
            Some(base) => session.integer(base)?,
            // No number divides its default base.
            None => BigInt::from(if n == 2.into() { 1 } else { 2 }),
        };
        let passes = session.timed(|z| match test {
            Test::Fermat => z.passes_fermat(&n, &base),
            Test::MillerRabin => z.passes_miller_rabin(&n, &base),
        })?;
        Ok(vec![("passes", passes.into())])
    }
}

pub fn factor(session: &mut Session, n: &BigInt, method: Option<Splitting>) -> Outcome<Value> {
    let method = match method {
        None => FactorAlgorithm::Automatic,
        Some(Splitting::Trial) => FactorAlgorithm::TrialDivision,
        Some(Splitting::Rho) => FactorAlgorithm::Rho,
        Some(Splitting::Ecm) => FactorAlgorithm::EllipticCurves,
        Some(Splitting::Siqs) => FactorAlgorithm::QuadraticSieve,
        Some(Splitting::PollardStrassen) => FactorAlgorithm::PollardStrassen,
    };
    let mut work = Factoring::new(&session.z, n)?;
    let outcome = session.timed(|_| until_interrupted(|| work.finish(method)));
    let (is_finished, found) = (outcome.transpose()?.is_some(), work.primes());
    session.notation.is_probable = found.factors().iter().any(|(p, _)| is_probable(p));
    Ok(match is_finished {
        true => Value::IntegerFactors(found),
        false => Value::Unfinished(work.into()),
    })
}
