//! The commands: each reads its operands, times one call to the library, and names the results.

use bezout::ntt::Dft;
use bezout::text::Reader;
use bezout::{Backend, BigInt, Ring, word};
use clap::Subcommand;

use crate::euclid;
use crate::factoring::{Factoring, power_modulo};
use crate::failure::Outcome;
use crate::operands::{in_their_ring, needs_modulus};
use crate::options::{Operand, RingOptions, congruence, natural};
use crate::output::{Results, Value};
use crate::session::Session;

/// The example under a command's help. The tests run each one.
pub fn example(arguments: &str, output: &str) -> String {
    let output = output.replace('\n', "\n  ");
    format!("Example:\n  $ bezout {arguments}\n  {output}")
}

#[derive(Subcommand)]
pub enum Command {
    /// The product of two numbers or polynomials
    #[command(after_help = example("mul x+3 x-1 --mod 7", "x^2 + 2*x + 4"))]
    Mul {
        /// A number or a polynomial
        a: Operand,
        /// Another
        b: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The power A^N
    #[command(after_help = example("pow 2x+1 3", "8*x^3 + 12*x^2 + 6*x + 1"))]
    Pow {
        /// A number or a polynomial
        a: Operand,
        /// An integer; negative only if A is an invertible number, or invertible modulo F
        n: Operand,
        /// Reduce modulo this polynomial
        #[arg(long, value_name = "F")]
        rem: Option<Operand>,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The quotient and remainder of two integers, or of polynomials with --mod
    #[command(after_help = example("divrem -17 5", "-4\n3"))]
    Divrem {
        /// The dividend
        a: Operand,
        /// The divisor
        b: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The greatest common divisor of two integers or polynomials
    #[command(after_help = example("gcd 2x^2-2 4x+4", "2*x + 2"))]
    Gcd {
        /// A number or a polynomial
        a: Operand,
        /// Another
        b: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The gcd g and the least s and t with sA + tB = g, for integers, or polynomials with --mod
    #[command(after_help = example("xgcd 240 46", "2\n-9\n47"))]
    Xgcd {
        /// An integer or a polynomial
        a: Operand,
        /// Another
        b: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The inverse of A modulo the integer M or, with --mod, the polynomial M
    #[command(after_help = example("invmod 3 10", "7"))]
    Invmod {
        /// An integer or a polynomial
        a: Operand,
        /// The modulus
        m: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The resultant of two polynomials, with --mod
    #[command(after_help = example("resultant x-2 x^3+1 --mod 101", "9"))]
    Resultant {
        /// A polynomial
        f: Operand,
        /// Another
        g: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The discriminant of a polynomial, with --mod
    #[command(after_help = example("discriminant 2x^2+5x+1 --mod 101", "17"))]
    Discriminant {
        /// A polynomial
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The values of a polynomial at points, with --mod
    #[command(after_help = example("eval x^2+1 [0,3,10] --mod 101", "[1, 10, 0]"))]
    Eval {
        /// A polynomial
        f: Operand,
        /// A vector
        points: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The polynomial of least degree that takes the values at the points, with --mod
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
    /// Whether N is prime; from 2^64 up, only a small factor decides
    #[command(after_help = example("isprime 2^61-1", "true"))]
    Isprime {
        /// An integer
        n: Operand,
    },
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
    /// The version, back end, threads, profile and limits in use
    #[command(after_help = example("info --threads 1", "...\nthreads: 1\n..."))]
    Info,
}

impl Command {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        Ok(match self {
            Self::Mul { a, b, ring } => vec![("product", mul(session, a, b, ring)?)],
            Self::Pow { a, n, rem, ring } => match rem {
                Some(f) => vec![("power", power_modulo(session, [a, n, f], ring)?)],
                None => vec![("power", pow(session, a, n, ring)?)],
            },
            Self::Divrem { a, b, ring } => euclid::divrem(session, [a, b], ring)?,
            Self::Gcd { a, b, ring } => {
                let texts = session.texts([a, b], ring)?;
                let gcd = in_their_ring!(session, session.polynomials(texts)?, |[a, b]| a.gcd(&b));
                vec![("gcd", gcd?)]
            }
            Self::Xgcd { a, b, ring } => euclid::xgcd(session, [a, b], ring)?,
            Self::Invmod { a, m, ring } => euclid::invmod(session, [a, m], ring)?,
            Self::Resultant { f, g, ring } => euclid::resultant(session, [f, g], ring)?,
            Self::Discriminant { f, ring } => euclid::discriminant(session, f, ring)?,
            Self::Eval { f, points, ring } => euclid::eval(session, f, points, ring)?,
            Self::Interpolate {
                points,
                values,
                ring,
            } => euclid::interpolate(session, [points, values], ring)?,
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
            Self::Isprime { n } => {
                let n = session.integer(n)?;
                vec![("is_prime", session.timed(|z| z.is_prime(&n))?.into())]
            }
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
            Self::Info => info(session),
        })
    }
}

fn mul(session: &mut Session, a: &Operand, b: &Operand, ring: &RingOptions) -> Outcome<Value> {
    let texts = session.texts([a, b], ring)?;
    if let Some(m) = session.modulus_of_numbers() {
        let [a, b] = texts.residues(&m)?;
        return Ok(session.timed(|z| z.div_rem(&z.mul(&a, &b), &m))?.1.into());
    }
    let polynomials = session.polynomials(texts)?;
    Ok(in_their_ring!(session, polynomials, |[a, b]| a.checked_mul(&b))?)
}

fn pow(session: &mut Session, a: &Operand, n: &Operand, ring: &RingOptions) -> Outcome<Value> {
    let texts = session.texts([a], ring)?;
    let n = session.read(n, Reader::exponent)?;
    if let Some(m) = session.modulus_of_numbers() {
        let [a] = texts.residues(&m)?;
        return Ok(session.timed(|z| z.pow_mod(&a, &n, &m))?.into());
    }
    let base = session.polynomials(texts)?.with_fractions();
    Ok(in_their_ring!(session, base, |[a]| a.pow_integer(&n))?)
}

fn dft(
    session: &mut Session,
    v: &Operand,
    root: &Operand,
    inverse: bool,
    ring: &RingOptions,
) -> Outcome<Value> {
    session.set_ring(ring)?;
    let (ring, [v]) = session.residue_vectors([v])?;
    let root = ring.element(&session.residue(root, &BigInt::from(ring.modulus()))?);
    let values = session.timed(|_| {
        let dft = Dft::with_engine(ring.modulus(), root, v.len(), ring.engine())?;
        if inverse {
            dft.inverse(&v)
        } else {
            dft.forward(&v)
        }
    })?;
    Ok(Value::Residues(ring, values))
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
        ("profile", text("built-in")),
        ("max_degree", text(&limits.degree().to_string())),
        ("max_bits", text(&limits.bits().to_string())),
        (
            "max_exponent_bits",
            text(&limits.exponent_bits().to_string()),
        ),
        ("max_depth", text(&limits.depth().to_string())),
    ]
}
