//! Polynomials in two variables, read by Kronecker's substitution: a first pass bounds the degree
//! in x by d, and the second evaluates the text with x^(d + 1) for y.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::decode::quote;
use super::domain::{Domain, Sparse};
use super::evaluate::Evaluator;
use super::operand::{Body, PolyText};
use super::parser::Operation;
use super::stack::{Machine, Stack};
use crate::bivariate::{Bivariate, RationalBivariate};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::ring::Ring;

/// Bounds on the degrees in x and in y.
struct Degrees<'a> {
    engine: &'a Engine,
    names: [&'a str; 2],
    values: Vec<[u64; 2]>,
}

impl Degrees<'_> {
    fn fold(&mut self, count: usize, join: fn(u64, u64) -> u64) -> [u64; 2] {
        let operands = self.values.drain(self.values.len() - count..);
        operands.fold([0; 2], |[x, y], [i, j]| [join(x, i), join(y, j)])
    }

    /// After the substitution, a divisor such as y - x^(d + 1) + 1 would pass for a constant.
    fn check_divisor(&self) -> Result<()> {
        match self.values.last() {
            Some([0, 0]) => Ok(()),
            _ => Err(Error::invalid("a divisor must be a constant")),
        }
    }
}

impl Machine for Degrees<'_> {
    fn engine(&self) -> &Engine {
        self.engine
    }

    fn run(&mut self, operation: Operation) -> Result<()> {
        let degrees = match operation {
            Operation::Number(_) => [0, 0],
            Operation::Variable(name) => self.names.map(|known| u64::from(name == known)),
            Operation::Add => self.fold(2, u64::max),
            Operation::Product(count) => self.fold(count, u64::saturating_add),
            Operation::Invert => return self.check_divisor(),
            _ => return Ok(()),
        };
        self.values.push(degrees);
        Ok(())
    }

    fn raise(&mut self, exponent: &BigInt) -> Result<()> {
        if exponent.is_negative() {
            return self.check_divisor();
        }
        let exponent = exponent.to_u64().unwrap_or(u64::MAX);
        let base = self.fold(1, u64::max);
        self.values
            .push(base.map(|degree| degree.saturating_mul(exponent)));
        Ok(())
    }
}

/// Refuses `xy` beside `x` or `y`, since it was surely meant as a product.
fn check_names([x, y]: [&str; 2]) -> Result<()> {
    if x == y {
        return Err(Error::invalid(format!(
            "both variables are named {}",
            quote(x)
        )));
    }
    let [short, long] = if x.len() < y.len() { [x, y] } else { [y, x] };
    let is_letter = |rest: &str| rest.chars().count() == 1 && rest.starts_with(char::is_alphabetic);
    if [long.strip_prefix(short), long.strip_suffix(short)]
        .into_iter()
        .flatten()
        .any(is_letter)
    {
        let long = quote(long);
        return Err(Error::invalid(format!(
            "{long} may be a variable or a product; write *"
        )));
    }
    Ok(())
}

impl PolyText {
    /// The polynomial over `ring` whose x and y have the given names in the text.
    ///
    /// ```
    /// use bezout::Zn;
    /// use bezout::text::Reader;
    ///
    /// let text = Reader::new()?.bivariate("(v + 2u)^2")?;
    /// assert_eq!(text.variables(), ["v", "u"]);
    /// let f = text.bivariate_over(&Zn::new(3)?, ["u", "v"])?;
    /// assert_eq!(f.to_string(), "x^2 + x*y + y^2");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also [`Error::InvalidArgument`] if the text has another variable or is a list of
    /// coefficients, or if one name looks like a product with the other, as `xy` does.
    pub fn bivariate_over<R: Ring>(&self, ring: &R, names: [&str; 2]) -> Result<Bivariate<R>> {
        self.source.check_over(ring)?;
        let (terms, width) = self.substituted(ring, names)?;
        Bivariate::from_terms(
            ring,
            terms.into_iter().map(|(k, c)| (k % width, k / width, c)),
        )
    }

    /// The same over Q.
    pub fn bivariate_over_rationals(&self, names: [&str; 2]) -> Result<RationalBivariate> {
        self.source.check_ring(&BigInt::ZERO)?;
        let (terms, width) = self.substituted(self.source.rationals(), names)?;
        let f = self.source.rationals().dense(terms)?;
        let terms = (f.numerator().terms()).map(|(k, c)| (k % width, k / width, c.clone()));
        let numerator = Bivariate::from_terms(&self.source.z, terms)?;
        RationalBivariate::new(numerator, f.denominator().clone())
    }

    /// The terms with x^width for y, and that width.
    fn substituted<D: Domain>(&self, domain: D, names: [&str; 2]) -> Result<(Sparse<D>, usize)> {
        check_names(names)?;
        let [x, y] = names.map(quote);
        if let Some(other) = self
            .variables()
            .iter()
            .find(|name| !names.contains(&name.as_str()))
        {
            return Err(Error::invalid(format!(
                "{} is neither {x} nor {y}",
                quote(other)
            )));
        }
        let Body::Expression(span) = &self.body else {
            let reason = format!("a list of coefficients does not say whether it is in {x} or {y}");
            return Err(Error::invalid(reason));
        };
        let (text, engine) = (&self.source.text, domain.engine().clone());
        let mut degrees = Evaluator::on(
            text,
            Degrees {
                engine: &engine,
                names,
                values: Vec::new(),
            },
        );
        degrees.execute(span.clone())?;
        let [degree, _] = degrees.machine.fold(1, u64::max);
        let width = engine.limits().check_degree(degree.into())? + 1;
        let mut stack = Stack::new(domain);
        stack.substitution = Some((names[1].into(), width));
        Ok((Evaluator::on(text, stack).expression(span.clone())?, width))
    }
}
