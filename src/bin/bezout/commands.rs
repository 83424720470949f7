//! The commands: each reads its operands, times one call to the library, and names the results.

use bezout::ntt::Dft;
use bezout::{Backend, Poly, Ring, word};
use clap::{CommandFactory, Subcommand};
use clap_complete::Shell;

use crate::codes::Family;
use crate::elimination::Elimination;
use crate::factoring::{Factoring, power_modulo};
use crate::failure::Outcome;
use crate::fields::FieldCommand;
use crate::fractions::Fractions;
use crate::integers::Primality;
use crate::matrices::Matrices;
use crate::operands::needs_modulus;
use crate::options::{Arguments, Operand, RingOptions, congruence, natural};
use crate::rings::{Finite, with_ring};
use crate::sequences::Sequences;
use crate::series::PowerSeries;
use crate::session::Session;
use crate::tune::Tune;
use crate::value::{Results, Value};
use crate::{euclid, products};

/// The example under a command's help. The tests run each one.
pub fn example(arguments: &str, output: &str) -> String {
    let output = output.replace('\n', "\n  ");
    format!("Example:\n  $ bezout {arguments}\n  {output}")
}

#[derive(Subcommand)]
pub enum Command {
    /// The product of two numbers, polynomials or matrices
    #[command(after_help = example("mul x+3 x-1 --mod 7", "x^2 + 2*x + 4"))]
    Mul {
        /// A number, a polynomial or a matrix
        a: Operand,
        /// Another
        b: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The power A^N
    #[command(after_help = example("pow 2x+1 3", "8*x^3 + 12*x^2 + 6*x + 1"))]
    Pow {
        /// A number, a polynomial in one or two variables, or a square matrix
        a: Operand,
        /// An integer; negative only if A is an invertible number or matrix, or invertible modulo F
        n: Operand,
        /// Reduce modulo this polynomial
        #[arg(long, value_name = "F")]
        rem: Option<Operand>,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The quotient and remainder of two integers or polynomials
    #[command(after_help = example("divrem -17 5", "-4\n3"))]
    Divrem {
        /// The dividend
        a: Operand,
        /// The divisor
        b: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The greatest common divisor of two integers, or of polynomials in one or two variables
    #[command(after_help = example("gcd 2x^2-2 4x+4", "2*x + 2"))]
    Gcd {
        /// A number or a polynomial
        a: Operand,
        /// Another
        b: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The gcd g and the least s and t with sA + tB = g, for integers or polynomials
    #[command(after_help = example("xgcd 240 46", "2\n-9\n47"))]
    Xgcd {
        /// An integer or a polynomial
        a: Operand,
        /// Another
        b: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The inverse of A modulo the integer or polynomial M
    #[command(after_help = example("invmod 3 10", "7"))]
    Invmod {
        /// An integer or a polynomial
        a: Operand,
        /// The modulus
        m: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The values of a polynomial at points
    #[command(after_help = example("eval x^2+1 [0,3,10] --mod 101", "[1, 10, 0]"))]
    Eval {
        /// A polynomial
        f: Operand,
        /// A vector
        points: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The polynomial of least degree that takes the values at the points
    #[command(after_help = example("interpolate [0,3,10] [1,10,0] --mod 101", "x^2 + 1"))]
    Interpolate {
        /// A vector of distinct points
        points: Operand,
        /// A vector of as many values
        values: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The least solution of congruences, and the lcm of their moduli
    #[command(after_help = example("crt 2:3 3:5 2:7", "23\n105"))]
    Crt {
        /// Each residue with its modulus; the moduli need not be coprime
        #[arg(required = true, value_name = "R:M", value_parser = congruence)]
        congruences: Vec<[Operand; 2]>,
    },
    /// The fraction equal to A modulo M whose two parts are at most sqrt(M/2)
    #[command(after_help = example("ratrec 34 --mod 101", "1/3"))]
    Ratrec {
        /// The residue
        a: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// Whether N is prime; from 2^64 up, true rests on the Baillie-PSW test, which is not a proof
    #[command(after_help = example("isprime 2^61-1", "true"))]
    Isprime(Primality),
    /// The largest prime below 2^B that is 1 modulo 2^K, and a root of unity of order 2^K
    #[command(after_help = example("fourier-prime --bits 5 --order 4", "17\n3"))]
    FourierPrime {
        /// The prime is below 2^B
        #[arg(long, value_name = "B", value_parser = natural::<u32>)]
        bits: u32,
        /// The root has order 2^K
        #[arg(long, value_name = "K", value_parser = natural::<u32>)]
        order: u32,
    },
    /// The discrete Fourier transform: the values of V at W^0, W^1, ...
    #[command(after_help = example("dft [1,2,3] --mod 7 --root 2", "[6, 3, 1]"))]
    Dft {
        /// A vector of any length
        v: Operand,
        /// A root of unity whose order is that length
        #[arg(long, value_name = "W")]
        root: Operand,
        /// From the values back to V
        #[arg(long)]
        inverse: bool,
        #[command(flatten)]
        ring: RingOptions,
    },
    #[command(flatten)]
    Factoring(Factoring),
    #[command(flatten)]
    Elimination(Elimination),
    #[command(flatten)]
    Fractions(Fractions),
    #[command(flatten)]
    Matrices(Matrices),
    #[command(flatten)]
    Sequences(Sequences),
    #[command(flatten)]
    Guessing(crate::guessing::Guessing),
    /// D-finite series and P-recursive sequences: conversions, closure and proofs
    #[command(after_help = example("dfinite prove 'sin(2x) = 2*sin(x)*cos(x)'", "true"))]
    Dfinite(crate::dfinite::Holonomic),
    #[command(flatten)]
    PowerSeries(PowerSeries),
    #[command(flatten)]
    Structured(crate::structured::Structured),
    /// Moduli, conjugates, orders and embeddings of finite fields
    #[command(subcommand, after_help = example("field modulus 2 --mod 7", "a^2 + 1"))]
    Field(FieldCommand),
    /// Build an error-correcting code, binary unless --mod is given, and encode or decode with it
    #[command(subcommand)]
    #[command(after_help = example("code bch 15 5", "15\n7\nx^8 + x^7 + x^6 + x^4 + 1"))]
    Code(Family),
    /// The version, back end, threads, profile and limits in use
    #[command(after_help = example("info --threads 1", "...\nthreads: 1\n..."))]
    Info,
    /// Measure this machine's crossovers between algorithms, and store them as a profile
    #[command(after_help = example("tune --list --tuning built-in", "...\ninteger_factor.precise_lattice: 1024\n..."))]
    Tune(Tune),
    /// The script that completes commands and options in a shell
    #[command(after_help = example("completions zsh", "...\n#compdef bezout\n..."))]
    Completions {
        /// In bash, load it with: source <(bezout completions bash)
        shell: Shell,
    },
}

impl Command {
    /// Tuning starts from the built-in values, and must be able to replace a damaged profile.
    pub fn takes_profile(&self) -> bool {
        match self {
            Self::Tune(tune) => tune.list,
            Self::Completions { .. } => false,
            _ => true,
        }
    }

    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        Ok(match self {
            Self::Mul { a, b, ring } => vec![("product", products::mul(session, [a, b], ring)?)],
            Self::Pow { a, n, rem, ring } => match rem {
                Some(f) => vec![("power", power_modulo(session, [a, n, f], ring)?)],
                None => vec![("power", products::pow(session, a, n, ring)?)],
            },
            Self::Divrem { a, b, ring } => euclid::divrem(session, [a, b], ring)?,
            Self::Gcd { a, b, ring } => vec![("gcd", products::gcd(session, [a, b], ring)?)],
            Self::Xgcd { a, b, ring } => euclid::xgcd(session, [a, b], ring)?,
            Self::Invmod { a, m, ring } => {
                vec![("inverse", euclid::invmod(session, [a, m], ring)?)]
            }
            Self::Eval { f, points, ring } => {
                vec![("values", euclid::eval(session, f, points, ring)?)]
            }
            Self::Interpolate {
                points,
                values,
                ring,
            } => {
                vec![(
                    "polynomial",
                    euclid::interpolate(session, [points, values], ring)?,
                )]
            }
            Self::Crt { congruences } => {
                let read = |[r, m]: &[Operand; 2]| Ok((session.integer(r)?, session.integer(m)?));
                let system = congruences.iter().map(read).collect::<Outcome<Vec<_>>>()?;
                let (residue, lcm) = session.timed(|z| z.crt(&system))?;
                vec![("residue", residue.into()), ("lcm", lcm.into())]
            }
            Self::Ratrec { a, ring } => {
                let texts = session.texts([a], ring)?;
                let m = session.notation.modulus.clone().ok_or_else(needs_modulus)?;
                let [a] = texts.residues(&m)?;
                let fraction = session.timed(|z| z.rational_reconstruction(&a, &m))?;
                vec![("fraction", fraction.into())]
            }
            Self::Isprime(command) => command.run(session)?,
            Self::FourierPrime { bits, order } => {
                let (prime, root) = session.timed(|_| word::fourier_prime(*bits, *order))?;
                vec![("prime", prime.into()), ("root", root.into())]
            }
            Self::Dft {
                v,
                root,
                inverse,
                ring,
            } => vec![("values", dft(session, v, root, *inverse, ring)?)],
            Self::Factoring(command) => command.run(session)?,
            Self::Elimination(command) => command.run(session)?,
            Self::Fractions(command) => command.run(session)?,
            Self::Matrices(command) => command.run(session)?,
            Self::Sequences(command) => command.run(session)?,
            Self::Guessing(command) => command.run(session)?,
            Self::PowerSeries(command) => command.run(session)?,
            Self::Dfinite(command) => command.run(session)?,
            Self::Structured(command) => command.run(session)?,
            Self::Field(command) => command.run(session)?,
            Self::Code(family) => family.run(session)?,
            Self::Info => info(session),
            Self::Tune(tune) => tune.run(session)?,
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Arguments::command(), "bezout", &mut script);
                let script = String::from_utf8_lossy(&script).trim_end().into();
                vec![("script", Value::Text(script))]
            }
        })
    }
}

fn dft(
    session: &mut Session,
    v: &Operand,
    root: &Operand,
    inverse: bool,
    ring: &RingOptions,
) -> Outcome<Value> {
    session.set_ring(ring)?;
    let v = session.vectors([v])?;
    let finite = session.finite_ring()?.ok_or_else(needs_modulus)?;
    if let Finite::Word(ring) = &finite {
        let ([v], root) = (v.over(ring)?, session.element(root, ring)?);
        let values = session.timed(|_| {
            let dft = Dft::with_engine(ring.modulus(), root, v.len(), ring.engine())?;
            if inverse {
                dft.inverse(&v)
            } else {
                dft.forward(&v)
            }
        })?;
        return Ok(Value::vector(ring, values));
    }
    with_ring!(finite, |ring| {
        let ([v], root) = (v.over(ring)?, session.element(root, ring)?);
        let len = v.len();
        let mut values = session.timed(|_| match inverse {
            true => Poly::inverse_dft(ring, &root, v).map(Poly::into_coefficients),
            false => Poly::new(ring, v).dft(&root, len),
        })?;
        values.resize(len, ring.zero());
        Ok(Value::vector(ring, values))
    })
}

fn info(session: &Session) -> Results {
    let (engine, limits) = (&session.engine, session.engine.limits());
    let available: Vec<_> = Backend::available().map(Backend::name).collect();
    let text = |text: &str| Value::Setting(text.into());
    vec![
        ("version", text(env!("CARGO_PKG_VERSION"))),
        ("backend", text(engine.backend().name())),
        ("backends", Value::Setting(available.into())),
        (
            "threads",
            Value::Setting(rayon::current_num_threads().into()),
        ),
        ("profile", text(&session.profile)),
        ("max_degree", text(&limits.degree().to_string())),
        ("max_entries", text(&limits.entries().to_string())),
        ("max_bits", text(&limits.bits().to_string())),
        (
            "max_exponent_bits",
            text(&limits.exponent_bits().to_string()),
        ),
        ("max_depth", text(&limits.depth().to_string())),
        ("max_steps", text(&limits.steps().to_string())),
    ]
}
