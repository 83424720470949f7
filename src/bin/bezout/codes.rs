//! The command `code`: it builds an error-correcting code, and does one thing with it.

use bezout::codes::{Code, Roots};
use bezout::text::Reader;
use bezout::{BigInt, Poly};
use clap::{Args, Subcommand};

use crate::commands::example;
use crate::failure::{Failure, Outcome};
use crate::options::{Operand, RingOptions, natural};
use crate::rings::{Scalars, with_ring};
use crate::session::{Session, blame};
use crate::value::{Results, Value};

#[derive(Subcommand)]
pub enum Family {
    /// The code that the rows of a matrix span, or that they check
    #[command(after_help = example("code linear [1,1,0;0,1,1] --check --decode [1,0,1]", "[1]\n[1, 1, 1]\n[1]"))]
    Linear {
        /// A generator matrix
        matrix: Operand,
        /// The matrix is a check matrix
        #[arg(long)]
        check: bool,
        #[command(flatten)]
        task: Task,
    },
    /// Hamming's code with R checks
    #[command(after_help = example("code hamming 3 --encode [1,0,1,1]", "[0, 1, 1, 0, 0, 1, 1]"))]
    Hamming {
        /// The number of checks
        #[arg(value_parser = natural::<usize>)]
        r: usize,
        #[command(flatten)]
        task: Task,
    },
    /// The cyclic code that G generates; without G, the generators of all
    #[command(after_help = example("code cyclic 7 x^3+x+1 --distance", "3"))]
    Cyclic {
        /// The length
        #[arg(value_parser = natural::<usize>)]
        n: usize,
        /// A divisor of x^N - 1
        g: Option<Operand>,
        #[command(flatten)]
        task: Task,
    },
    /// The BCH code of length N and designed distance D
    #[command(after_help = example("code bch 15 5 --root x^4+x+1", "15\n7\nx^8 + x^7 + x^6 + x^4 + 1"))]
    Bch {
        /// The length
        #[arg(value_parser = natural::<usize>)]
        n: usize,
        /// The designed distance
        #[arg(value_parser = natural::<usize>)]
        d: usize,
        #[command(flatten)]
        roots: RootOptions,
        #[command(flatten)]
        task: Task,
    },
    /// The Reed-Solomon code of length N and dimension K
    #[command(after_help = example("code reed-solomon 6 2 --mod 7 --encode [1,2]", "[5, 0, 6, 3, 1, 2]"))]
    ReedSolomon {
        /// The length
        #[arg(value_parser = natural::<usize>)]
        n: usize,
        /// The dimension
        #[arg(value_parser = natural::<usize>)]
        k: usize,
        /// Encode a polynomial as its values at these N points
        #[arg(long, value_name = "V", conflicts_with_all = ["root", "first"])]
        points: Option<Operand>,
        #[command(flatten)]
        roots: RootOptions,
        #[command(flatten)]
        task: Task,
    },
}

#[derive(Args)]
pub struct RootOptions {
    /// The element whose powers are the generator's roots, or its minimal polynomial
    #[arg(long, value_name = "R")]
    root: Option<Operand>,
    /// The first of those powers [default: 1]
    #[arg(long, value_name = "B", value_parser = natural::<u64>)]
    first: Option<u64>,
}

#[derive(Args)]
pub struct Task {
    #[command(flatten)]
    field: RingOptions,
    /// Write the symbols of vectors as numbers whose digits in base M are their coefficients
    #[arg(long)]
    indices: bool,
    /// The positions, from 0, whose symbols are unknown
    #[arg(long, value_name = "V", requires = "decode")]
    erased: Option<Operand>,
    /// Search for the nearest codeword, however far it is
    #[arg(long, requires = "decode")]
    nearest: bool,
    #[command(flatten)]
    action: Action,
}

#[derive(Args)]
#[group(multiple = false)]
#[command(next_help_heading = "Instead of the length, dimension and generator, print")]
struct Action {
    /// The codeword for a message
    #[arg(long, value_name = "MESSAGE")]
    encode: Option<Operand>,
    /// The message, its codeword, and the positions of the errors
    #[arg(long, value_name = "WORD")]
    decode: Option<Operand>,
    /// The syndrome of a word
    #[arg(long, value_name = "WORD")]
    syndrome: Option<Operand>,
    /// The minimum distance
    #[arg(long)]
    distance: bool,
    /// The generator matrix
    #[arg(long)]
    generator_matrix: bool,
    /// The check matrix
    #[arg(long)]
    check_matrix: bool,
}

impl Family {
    fn task(&self) -> &Task {
        let (Self::Linear { task, .. }
        | Self::Hamming { task, .. }
        | Self::Cyclic { task, .. }
        | Self::Bch { task, .. }
        | Self::ReedSolomon { task, .. }) = self;
        task
    }

    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        let field = &self.task().field;
        session.notation.modulus = field.modulus.is_none().then(|| 2.into());
        session.notation.has_polynomials = true;
        session.set_ring(field)?;
        let field = session.finite_ring()?.expect("there is a modulus");
        with_ring!(field, |field| self.run_over(session, field))
    }

    fn run_over<R: Scalars>(&self, session: &mut Session, field: &R) -> Outcome<Results> {
        let task = self.task();
        let code = match self {
            Self::Linear { matrix, check, .. } => {
                let text = session.read(matrix, Reader::matrix)?;
                if text.is_vector() && text.columns() == 1 {
                    let reason = "each row has one symbol; put spaces or commas between symbols";
                    return Err(Failure::Usage(reason.into()));
                }
                let a = blame(matrix, text.over(field))?;
                session.timed(|_| match check {
                    true => Code::from_check(&a),
                    false => Code::from_generator(&a),
                })
            }
            Self::Hamming { r, .. } => session.timed(|_| Code::hamming(field, *r)),
            Self::Cyclic { g: None, .. } if task.action.is_given() => {
                return Err(Failure::Usage("this needs the code's generator G".into()));
            }
            Self::Cyclic { n, g: None, .. } => {
                let all = session.timed(|_| Code::cyclic_generators(field, *n))?;
                return Ok(vec![("generators", Value::lines(all))]);
            }
            Self::Cyclic {
                n,
                g: Some(operand),
                ..
            } => {
                let g;
                (g, session.notation.variables) = polynomial(session, operand, field)?;
                session.timed(|_| Code::cyclic(*n, &g))
            }
            Self::Bch { n, d, roots, .. } => {
                let roots = roots.read(session, field)?;
                session.timed(|_| Code::bch(field, *n, *d, &roots))
            }
            Self::ReedSolomon {
                n,
                k,
                points: Some(points),
                ..
            } => {
                let points = task.symbols(session, points, field)?;
                if points.len() != *n {
                    let found = points.len();
                    return Err(Failure::Usage(format!(
                        "expected {n} points, found {found}"
                    )));
                }
                session.timed(|_| Code::reed_solomon_at(field, &points, *k))
            }
            Self::ReedSolomon { n, k, roots, .. } => {
                let roots = roots.read(session, field)?;
                session.timed(|_| Code::reed_solomon(field, *n, *k, &roots))
            }
        };
        task.run(session, &code?)
    }
}

/// A polynomial, and the name of its variable if it has one.
fn polynomial<R: Scalars>(
    session: &mut Session,
    operand: &Operand,
    field: &R,
) -> Outcome<(Poly<R>, Vec<String>)> {
    session.read(operand, |reader, text| {
        let text = reader.polynomial(text)?;
        Ok((text.over(field)?, text.variables().to_vec()))
    })
}

/// A vector of integers below `end`.
fn naturals(session: &mut Session, operand: &Operand, end: &BigInt) -> Outcome<Vec<u64>> {
    let z = session.z.clone();
    let all = session.read(operand, |reader, text| reader.vector(text)?.over(&z))?;
    let word = |n: &BigInt| u64::try_from(n).ok().filter(|_| n < end);
    let words = all.iter().map(word).collect::<Option<_>>();
    let (name, end) = (operand.name(), end.min(&(BigInt::ONE << 64)) - 1);
    words.ok_or_else(|| Failure::Usage(format!("the entries of {name} must lie from 0 to {end}")))
}

impl RootOptions {
    fn read<R: Scalars>(&self, session: &mut Session, field: &R) -> Outcome<Roots<R>> {
        let roots = Roots::default().with_first(self.first.unwrap_or(1));
        let Some(root) = &self.root else {
            return Ok(roots);
        };
        let (f, _) = polynomial(session, root, field)?;
        Ok(match f.coefficients() {
            [] => roots.with_element(field.zero()),
            [element] => roots.with_element(element.clone()),
            _ => roots.with_polynomial(f),
        })
    }
}

impl Action {
    fn is_given(&self) -> bool {
        let words = [&self.encode, &self.decode, &self.syndrome];
        let flags = [self.distance, self.generator_matrix, self.check_matrix];
        words.iter().any(|word| word.is_some()) || flags.contains(&true)
    }
}

impl Task {
    fn symbols<R: Scalars>(
        &self,
        session: &mut Session,
        operand: &Operand,
        field: &R,
    ) -> Outcome<Vec<R::Elem>> {
        if !self.indices {
            return session.read(operand, |reader, text| reader.vector(text)?.over(field));
        }
        let indices = naturals(session, operand, &field.cardinality()?.into())?;
        Ok(indices.into_iter().map(|i| field.element_at(i)).collect())
    }

    fn run<R: Scalars>(&self, session: &mut Session, code: &Code<R>) -> Outcome<Results> {
        let (action, field) = (&self.action, code.field());
        let vector = |symbols: Vec<R::Elem>| match self.indices {
            true => Vec::from_iter(symbols.iter().map(|c| field.lift(c).into_owned())).into(),
            false => Value::vector(field, symbols),
        };
        Ok(if let Some(message) = &action.encode {
            let message = self.symbols(session, message, field)?;
            vec![(
                "codeword",
                vector(session.timed(|_| code.encode(&message))?),
            )]
        } else if let Some(word) = &action.syndrome {
            let word = self.symbols(session, word, field)?;
            vec![("syndrome", vector(session.timed(|_| code.syndrome(&word))?))]
        } else if let Some(word) = &action.decode {
            let word = self.symbols(session, word, field)?;
            let erased = match &self.erased {
                Some(erased) => naturals(session, erased, &code.length().into())?,
                None => Vec::new(),
            };
            let erased = Vec::from_iter(erased.into_iter().map(|i| i as usize));
            let found = session.timed(|_| match self.nearest {
                true => code.decode_by_syndrome(&word, &erased),
                false => code.decode(&word, &erased),
            })?;
            let errors = Vec::from_iter(found.errors.into_iter().map(BigInt::from));
            vec![
                ("message", vector(found.message)),
                ("codeword", vector(found.codeword)),
                ("errors", errors.into()),
            ]
        } else if action.distance {
            vec![(
                "distance",
                session.timed(|_| code.minimum_distance())?.into(),
            )]
        } else if action.generator_matrix {
            vec![("matrix", session.timed(|_| code.generator_matrix())?.into())]
        } else if action.check_matrix {
            vec![("matrix", session.timed(|_| code.check_matrix())?.into())]
        } else {
            let sizes = [
                ("length", code.length().into()),
                ("dimension", code.dimension().into()),
            ];
            let generator = code
                .generator_polynomial()
                .map(|g| ("generator", g.clone().into()));
            sizes.into_iter().chain(generator).collect()
        })
    }
}
