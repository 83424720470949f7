//! One library's way of doing one problem, and the timed loop of those written in Rust.

use std::hint::black_box;

use bezout::{Engine, Result};

use crate::Fallible;
use crate::wire::{Decode, Encode, Wire};

/// Several inputs of one size.
pub struct Problem {
    /// The modulus, or 0 over Z.
    pub modulus: u64,
    /// The first of the row's sizes: a length, or a number of bits.
    pub size: usize,
    pub inputs: Vec<Wire>,
}

/// A library that holds a problem's inputs in its own public types.
pub trait Contestant {
    /// Makes `calls` calls, going round the inputs from `first`, and frees each result.
    fn run(&mut self, first: usize, calls: usize) -> Result<()>;

    /// Makes one call and holds on to its result.
    fn keep(&mut self, input: usize) -> Result<()>;

    /// The result held, in the form that all contestants must agree on.
    fn answer(&mut self) -> Fallible<Wire>;

    /// Frees the result held.
    fn release(&mut self);
}

pub type Loaded = Fallible<Box<dyn Contestant>>;

/// Makes a contestant that is written in Rust.
pub type Load = fn(&Engine, &Problem) -> Loaded;

struct Timed<I, R, Call, Answer> {
    inputs: Vec<I>,
    call: Call,
    answer: Answer,
    kept: Option<(usize, R)>,
}

impl<I, R, Call, Answer> Contestant for Timed<I, R, Call, Answer>
where
    Call: Fn(&mut I) -> Result<R>,
    Answer: Fn(&I, &R) -> Result<Wire>,
{
    fn run(&mut self, mut next: usize, calls: usize) -> Result<()> {
        for _ in 0..calls {
            // The result stays where the call put it, as it does on the C side.
            let result = (self.call)(black_box(&mut self.inputs[next]));
            if let Err(error) = black_box(&result) {
                return Err(error.clone());
            }
            next += 1;
            if next == self.inputs.len() {
                next = 0;
            }
        }
        Ok(())
    }

    fn keep(&mut self, input: usize) -> Result<()> {
        self.kept = Some((input, (self.call)(&mut self.inputs[input])?));
        Ok(())
    }

    fn answer(&mut self) -> Fallible<Wire> {
        let (input, result) = self.kept.as_ref().expect("a result is held");
        Ok((self.answer)(&self.inputs[*input], result)?)
    }

    fn release(&mut self) {
        self.kept = None;
    }
}

impl Problem {
    /// The contestant that passes each input through `prepare`, and is timed on `call`.
    pub fn timed<D: Decode, I: 'static, R: Encode + 'static>(
        &self,
        prepare: impl Fn(D) -> I,
        call: impl Fn(&mut I) -> Result<R> + 'static,
    ) -> Loaded {
        self.timed_with_answer(prepare, call, |_, result| Ok(result.encode()))
    }

    /// The same, where results can be compared only after the untimed work of `answer`.
    pub fn timed_with_answer<D: Decode, I: 'static, R: 'static>(
        &self,
        prepare: impl Fn(D) -> I,
        call: impl Fn(&mut I) -> Result<R> + 'static,
        answer: impl Fn(&I, &R) -> Result<Wire> + 'static,
    ) -> Loaded {
        let decode = |input: &Wire| prepare(D::read(&mut &input[..]));
        Ok(Box::new(Timed {
            inputs: self.inputs.iter().map(decode).collect(),
            call,
            answer,
            kept: None,
        }))
    }
}

/// Given an input and an answer, says what is wrong with the answer.
pub type Check = fn(&[u64], &[u64]) -> Fallible<()>;

/// A contestant whose answers must pass a check, and then all count as the same.
pub struct Checked {
    name: &'static str,
    inner: Box<dyn Contestant>,
    inputs: Vec<Wire>,
    kept: usize,
    check: Check,
}

impl Checked {
    pub fn wrap(
        name: &'static str,
        inner: Box<dyn Contestant>,
        problem: &Problem,
        check: Check,
    ) -> Box<dyn Contestant> {
        Box::new(Self {
            name,
            inner,
            inputs: problem.inputs.clone(),
            kept: 0,
            check,
        })
    }
}

impl Contestant for Checked {
    fn run(&mut self, first: usize, calls: usize) -> Result<()> {
        self.inner.run(first, calls)
    }

    fn keep(&mut self, input: usize) -> Result<()> {
        self.kept = input;
        self.inner.keep(input)
    }

    fn answer(&mut self) -> Fallible<Wire> {
        (self.check)(&self.inputs[self.kept], &self.inner.answer()?)
            .map_err(|wrong| format!("{} gives {wrong}", self.name))?;
        Ok(Wire::new())
    }

    fn release(&mut self) {
        self.inner.release();
    }
}
