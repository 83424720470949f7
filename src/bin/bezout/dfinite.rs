//! The commands on D-finite series and P-recursive sequences.

use bezout::dfinite::{DFinite, Object, PRecursive, Scope};
use clap::{Args, Subcommand};

use crate::commands::example;
use crate::failure::{Failure, Outcome};
use crate::options::{Operand, natural};
use crate::session::Session;
use crate::value::{Results, Value};

#[derive(Args)]
pub struct Holonomic {
    #[command(subcommand)]
    operation: Operation,
    /// Name a series or a sequence, for the operands and the names that follow
    #[arg(long = "let", global = true, value_name = "NAME=F", value_parser = definition)]
    definitions: Vec<(String, Operand)>,
}

#[derive(Args)]
struct Pair {
    /// A series or a sequence: an equation with its initial values, or an expression
    f: Operand,
    /// Another of the same kind
    g: Operand,
}

#[derive(Subcommand)]
enum Operation {
    /// The differential equation of a series or a generating function, and y(0), y'(0), ...
    #[command(after_help = example("dfinite ode 'exp(x)*sin(x)'", "y'' - 2*y' + 2*y = 0\n[0, 1]"))]
    Ode {
        /// A series or a sequence: an equation with its initial values, or an expression
        f: Operand,
    },
    /// The recurrence of a sequence or of the coefficients of a series, and a(0), a(1), ...
    #[command(after_help = example("dfinite recurrence 'y = 1 + x*y^2'", "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0\n[1]"))]
    Recurrence {
        /// A series or a sequence: an equation with its initial values, or an expression
        f: Operand,
    },
    /// The first terms of a sequence, or coefficients of a series
    #[command(after_help = example("dfinite terms 'y = 1 + x*y^2' --count 5", "[1, 1, 2, 5, 14]"))]
    Terms {
        /// A series or a sequence: an equation with its initial values, or an expression
        f: Operand,
        /// How many
        #[arg(long, value_name = "K", value_parser = natural::<usize>)]
        count: usize,
    },
    /// The sum of two series or two sequences
    #[command(after_help = example("dfinite sum 2^n 3^n", "a(n+2) - 5*a(n+1) + 6*a(n) = 0\n[2, 5]"))]
    Sum(Pair),
    /// The product of two series, or of two sequences term by term
    #[command(after_help = example("dfinite product 'sin(x)' 'cos(x)'", "y''' + 4*y' = 0\n[0, 1, 0]"))]
    Product(Pair),
    /// The product term by term of two series or two sequences
    #[command(after_help = example("dfinite hadamard 'exp(x)' 'exp(x)'", "x*y'' + y' - y = 0\n[1]"))]
    Hadamard(Pair),
    /// The series F(G), for an algebraic G with G(0) = 0
    #[command(after_help = example("dfinite compose 'exp(x)' x^2", "y' - 2*x*y = 0\n[1]"))]
    Compose {
        /// A series
        f: Operand,
        /// A rational function, or an algebraic equation with its initial values
        g: Operand,
    },
    /// Whether two series or two sequences are equal; either answer is proven
    #[command(after_help = example("dfinite equal 'sum(2n+1)' '(n+1)^2'", "true"))]
    Equal(Pair),
    /// Prove an identity, or name the first term that refutes it
    #[command(after_help = example("dfinite prove 'sin(x)^2 + cos(x)^2 = 1'", "true"))]
    Prove {
        /// Two expressions in x or in n, with = between them
        identity: Operand,
        /// The first n
        #[arg(long, value_name = "N", default_value = "0", value_parser = natural::<usize>)]
        from: usize,
    },
    /// Prove that a series obeys an algebraic equation
    #[command(after_help = example("dfinite certify '(n+2)*a(n+1) = (4n+2)*a(n); [1]' 'x*y^2 - y + 1'", "true"))]
    Certify {
        /// A series, or a sequence for its generating function
        f: Operand,
        /// An equation in x and y
        equation: Operand,
    },
}

fn definition(word: &str) -> Result<(String, Operand), &'static str> {
    let (name, text) = word
        .split_once('=')
        .ok_or("expected a name and its value, as in f=exp(x)")?;
    let Ok(operand) = text.parse();
    Ok((name.trim().into(), operand))
}

/// Reads an operand. That is a computation too, which may find that it has no solution.
fn read<T>(
    session: &mut Session,
    operand: &Operand,
    method: impl FnOnce(Vec<u8>) -> bezout::Result<T>,
) -> Outcome<T> {
    let bytes = session.read(operand, |_, bytes| Ok(bytes))?;
    session
        .timed(|_| method(bytes))
        .map_err(|error| match error.is_mathematical() {
            true => Failure::NoAnswer(format!("{}: {error}", operand.name())),
            false => Failure::Operand(operand.clone(), error),
        })
}

fn series(f: DFinite) -> Results {
    let equation = Value::Text(f.operator().to_string());
    vec![("equation", equation), ("initial", f.derivatives().into())]
}

fn sequence(a: PRecursive) -> Results {
    let equation = Value::Text(a.recurrence().to_string());
    vec![
        ("equation", equation),
        ("initial", a.initial().to_vec().into()),
    ]
}

impl Operation {
    /// An operation on two objects of one kind.
    fn combine(&self, f: &Object, g: &Object) -> Outcome<Results> {
        let verdict = |difference: Option<usize>| vec![("is_equal", difference.is_none().into())];
        Ok(match (f, g) {
            (Object::Sequence(a), Object::Sequence(b)) => match self {
                Self::Equal(_) => verdict(a.first_difference(b)?),
                Self::Sum(_) => sequence(a.try_add(b)?),
                _ => sequence(a.try_mul(b)?),
            },
            (Object::Sequence(_), _) | (_, Object::Sequence(_)) => {
                let reason = "one operand is a sequence and the other a series; \
                              convert one with `dfinite ode` or `dfinite recurrence`";
                return Err(Failure::Usage(reason.into()));
            }
            _ => {
                let (f, g) = (f.series()?, &g.series()?);
                match self {
                    Self::Equal(_) => verdict(f.first_difference(g)?),
                    Self::Sum(_) => series(f.try_add(g)?),
                    Self::Hadamard(_) => series(f.hadamard(g)?),
                    _ => series(f.try_mul(g)?),
                }
            }
        })
    }
}

impl Holonomic {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        let mut scope = Scope::new(&session.engine);
        for (name, operand) in &self.definitions {
            let object = read(session, operand, |text| scope.read(text))?;
            scope.define(name, object)?;
        }
        let object =
            |session: &mut Session, operand| read(session, operand, |text| scope.read(text));
        let proven = || vec![("is_proven", true.into())];
        Ok(match &self.operation {
            Operation::Ode { f } => series(read(session, f, |text| scope.read(text)?.series())?),
            Operation::Recurrence { f } => {
                sequence(read(session, f, |text| scope.read(text)?.sequence())?)
            }
            Operation::Terms { f, count } => {
                let terms = |text| scope.read(text)?.sequence()?.terms(*count);
                vec![("terms", read(session, f, terms)?.into())]
            }
            Operation::Sum(pair)
            | Operation::Product(pair)
            | Operation::Hadamard(pair)
            | Operation::Equal(pair) => {
                let (f, g) = (object(session, &pair.f)?, object(session, &pair.g)?);
                session.timed(|_| self.operation.combine(&f, &g))?
            }
            Operation::Compose { f, g } => {
                let (f, Object::Algebraic(g)) = (object(session, f)?, object(session, g)?) else {
                    let reason = "the inner series must be a rational function, or have an algebraic equation";
                    return Err(Failure::Usage(reason.into()));
                };
                series(session.timed(|_| f.series()?.compose(&g))?)
            }
            Operation::Prove { identity, from } => {
                read(session, identity, |text| scope.prove(text, *from))?;
                proven()
            }
            Operation::Certify { f, equation } => {
                let (f, curve) = (
                    object(session, f)?,
                    read(session, equation, |text| scope.curve(text))?,
                );
                match session.timed(|_| f.series()?.is_root_of(&curve))? {
                    true => proven(),
                    false => {
                        return Err(Failure::NoAnswer(
                            "the series does not obey the equation".into(),
                        ));
                    }
                }
            }
        })
    }
}
