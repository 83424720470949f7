//! Linear straight-line programs, and their transposes.
//!
//! The transposer reverses every edge of the program's graph, so that sums and copies trade places:
//! Bürgisser, Clausen and Shokrollahi, *Algebraic Complexity Theory*, theorem 13.20.

use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::ring::Ring;
use crate::tasks;

#[derive(Clone, Debug, PartialEq)]
enum Step<E> {
    Zero,
    Neg(usize),
    Add(usize, usize),
    Sub(usize, usize),
    Scale(E, usize),
}

/// A linear map, as a program of sums and of products by constants.
///
/// Values are numbered: first the inputs from 0, then the result of each step, whose method returns
/// its number.
///
/// ```
/// use bezout::Zn;
/// use bezout::transpose::LinearProgram;
///
/// // Horner's rule at 10, for three coefficients.
/// let mut horner = LinearProgram::new(&Zn::new(1009)?, 3)?;
/// let mut sum = 2;
/// for input in [1, 0] {
///     let shifted = horner.scale(&10, sum)?;
///     sum = horner.add(shifted, input)?;
/// }
/// horner.output(sum)?;
/// assert_eq!(horner.run(&[3, 2, 1])?, [123]);
/// let powers = horner.transpose();
/// assert_eq!(powers.run(&[7])?, [7, 70, 700]);
/// assert_eq!((powers.multiplications(), powers.additions()), (2, 0));
/// assert_eq!(powers.matrix()?, horner.matrix()?.transpose());
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct LinearProgram<R: Ring> {
    ring: R,
    inputs: usize,
    steps: Vec<Step<R::Elem>>,
    outputs: Vec<usize>,
}

/// A value of the transpose, and whether it stands for its negative; or nothing for 0.
type Signed = Option<(usize, bool)>;

/// A method that takes the number of a value fails with [`Error::InvalidArgument`] if there is none.
impl<R: Ring> LinearProgram<R> {
    /// The program with so many inputs, and no step or output yet.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn new(ring: &R, inputs: usize) -> Result<Self> {
        (ring.engine().limits()).check_degree(inputs.saturating_sub(1) as u128)?;
        Ok(Self::empty(ring, inputs))
    }

    fn empty(ring: &R, inputs: usize) -> Self {
        Self {
            ring: ring.clone(),
            inputs,
            steps: Vec::new(),
            outputs: Vec::new(),
        }
    }

    fn known(&self, value: usize) -> Result<usize> {
        match self.inputs + self.steps.len() {
            count if value < count => Ok(value),
            count => Err(Error::invalid(format!(
                "there is no value {value}: the program has {count}, numbered from 0"
            ))),
        }
    }

    fn push(&mut self, step: Step<R::Elem>) -> usize {
        self.steps.push(step);
        self.inputs + self.steps.len() - 1
    }

    /// Appends the step a + b.
    pub fn add(&mut self, a: usize, b: usize) -> Result<usize> {
        Ok(self.push(Step::Add(self.known(a)?, self.known(b)?)))
    }

    /// Appends the step a - b.
    pub fn sub(&mut self, a: usize, b: usize) -> Result<usize> {
        Ok(self.push(Step::Sub(self.known(a)?, self.known(b)?)))
    }

    /// Appends the step `factor` · a.
    pub fn scale(&mut self, factor: &R::Elem, a: usize) -> Result<usize> {
        let mut factor = factor.clone();
        self.ring.canonicalize(std::slice::from_mut(&mut factor));
        Ok(self.push(Step::Scale(factor, self.known(a)?)))
    }

    /// Makes a value the next output.
    pub fn output(&mut self, value: usize) -> Result<()> {
        self.outputs.push(self.known(value)?);
        Ok(())
    }

    /// The ring of the constants.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of inputs.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// The number of outputs.
    pub fn outputs(&self) -> usize {
        self.outputs.len()
    }

    /// The number of sums and differences.
    pub fn additions(&self) -> usize {
        let is_sum = |step: &&Step<_>| matches!(step, Step::Add(..) | Step::Sub(..));
        self.steps.iter().filter(is_sum).count()
    }

    /// The number of products by constants.
    pub fn multiplications(&self) -> usize {
        let is_product = |step: &&Step<_>| matches!(step, Step::Scale(..));
        self.steps.iter().filter(is_product).count()
    }

    /// The outputs for these inputs.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`], and [`Error::LimitExceeded`] once the values outgrow the limits.
    pub fn run(&self, inputs: &[R::Elem]) -> Result<Vec<R::Elem>> {
        Error::check_len(self.inputs, inputs.len())?;
        let (ring, mut values, mut bits) = (&self.ring, inputs.to_vec(), 0);
        ring.canonicalize(&mut values);
        for step in &self.steps {
            tasks::checkpoint(16);
            let value = match *step {
                Step::Zero => ring.zero(),
                Step::Neg(a) => ring.neg(&values[a]),
                Step::Add(a, b) => ring.add(&values[a], &values[b]),
                Step::Sub(a, b) => ring.sub(&values[a], &values[b]),
                Step::Scale(ref factor, a) => ring.mul(factor, &values[a]),
            };
            bits += u128::from(ring.bits(&value));
            ring.engine().limits().check_bits(bits)?;
            values.push(value);
        }
        Ok(self.outputs.iter().map(|&i| values[i].clone()).collect())
    }

    /// The matrix of the map, with a row for each output, from one run for each input.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn matrix(&self) -> Result<Matrix<R>> {
        let ring = &self.ring;
        let len = (ring.engine().limits()).check_entries(self.inputs, self.outputs())?;
        let (mut columns, mut unit) = (Vec::with_capacity(len), vec![ring.zero(); self.inputs]);
        for j in 0..self.inputs {
            unit[j] = ring.one();
            columns.extend(self.run(&unit)?);
            unit[j] = ring.zero();
        }
        Ok(Matrix::from_canonical(ring, self.inputs, self.outputs(), columns).transpose())
    }

    /// sum += term, with signs kept apart, so that a difference costs no negation.
    fn accumulate(&mut self, sum: &mut Signed, term: (usize, bool)) {
        *sum = Some(match (*sum, term) {
            (None, _) => term,
            (Some((a, sign)), (b, other)) if sign == other => (self.push(Step::Add(a, b)), sign),
            (Some((a, false)), (b, _)) | (Some((b, true)), (a, _)) => {
                (self.push(Step::Sub(a, b)), false)
            }
        });
    }

    /// A program for the transposed map, made in linear time.
    ///
    /// If every input and step bears on an output, it has as many products, and as many sums plus the
    /// number of outputs, less that of inputs. Steps that bear on none are dropped. Each of its outputs
    /// may take one change of sign besides.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut back = Self::empty(&self.ring, self.outputs());
        let mut sums: Vec<Signed> = vec![None; self.inputs + self.steps.len()];
        for (input, &value) in self.outputs.iter().enumerate() {
            back.accumulate(&mut sums[value], (input, false));
        }
        for step in self.steps.iter().rev() {
            let Some((value, sign)) = sums.pop().flatten() else {
                continue;
            };
            match *step {
                Step::Zero => {}
                Step::Neg(a) => back.accumulate(&mut sums[a], (value, !sign)),
                Step::Add(a, b) | Step::Sub(a, b) => {
                    back.accumulate(&mut sums[a], (value, sign));
                    back.accumulate(&mut sums[b], (value, sign != matches!(step, Step::Sub(..))));
                }
                Step::Scale(ref factor, a) => {
                    let factor = if sign {
                        self.ring.neg(factor)
                    } else {
                        factor.clone()
                    };
                    let product = back.push(Step::Scale(factor, value));
                    back.accumulate(&mut sums[a], (product, false));
                }
            }
        }
        for sum in sums {
            let value = match sum {
                None => back.push(Step::Zero),
                Some((value, true)) => back.push(Step::Neg(value)),
                Some((value, false)) => value,
            };
            back.outputs.push(value);
        }
        back
    }
}
