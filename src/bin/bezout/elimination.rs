//! The commands that eliminate a variable: resultants, plane curves and algebraic numbers.

use bezout::bivariate::{EliminationRing, Intersection};
use bezout::{Bivariate, Poly, RationalPoly};
use clap::{Subcommand, ValueEnum};

use crate::commands::example;
use crate::failure::{Failure, Outcome};
use crate::operands::{InRing, in_their_field, in_their_ring};
use crate::options::{Operand, RingOptions};
use crate::rings::with_ring;
use crate::session::Session;
use crate::value::{Results, Value};

#[derive(Clone, Copy, ValueEnum)]
pub enum Operation {
    Sum,
    Product,
}

#[derive(Subcommand)]
pub enum Elimination {
    /// The resultant of two polynomials in one or two variables
    #[command(after_help = example("resultant 'x^2 + y^2 - 1' 'y - 2x' --var y", "5*x^2 - 1"))]
    Resultant {
        /// A polynomial
        f: Operand,
        /// Another
        g: Operand,
        /// The variable to eliminate, if there are two
        #[arg(long, value_name = "Y")]
        var: Option<String>,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The discriminant of a polynomial
    #[command(after_help = example("discriminant 2x^2+5x+1", "17"))]
    Discriminant {
        /// A polynomial
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The subresultant sequence of two polynomials, one term on each line
    #[command(after_help = example("subresultants x^2+1 2x+1", "x^2 + 1\n2*x + 1\n5"))]
    Subresultants {
        /// A polynomial
        f: Operand,
        /// Another
        g: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The monic polynomial whose roots are the sums or the products of those of F and G
    #[command(after_help = example("algebraic sum x^2-2 x^2-3", "x^4 - 10*x^2 + 1"))]
    Algebraic {
        /// What to take of each root of F and each root of G
        operation: Operation,
        /// A polynomial
        f: Operand,
        /// Another
        g: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The equation in x and y of the curve with the coordinates X(t) and Y(t)
    #[command(after_help = example("implicitize '(1 - t^2)/(1 + t^2)' '2t/(1 + t^2)'", "x^2 + y^2 - 1"))]
    Implicitize {
        /// A polynomial, or a quotient of polynomials
        x: Operand,
        /// Another, in the same variable
        y: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The common points of two plane curves: E, X, Y and D, for (X/D, Y/D) at the roots of E
    #[command(after_help = example("intersect y-x^2 y-x-1 --mod 7", "t^2 + 6*t + 6\nt\nt + 1\n1"))]
    Intersect {
        /// A polynomial in two variables
        f: Operand,
        /// Another
        g: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
}

impl Elimination {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        Ok(vec![match self {
            Self::Resultant { f, g, var, ring } => (
                "resultant",
                resultant(session, [f, g], var.as_deref(), ring)?,
            ),
            Self::Discriminant { f, ring } => {
                let f = session.read_polynomials([f], ring)?;
                (
                    "discriminant",
                    in_their_ring!(session, f, as element, |[f]| f.discriminant())?,
                )
            }
            Self::Subresultants { f, g, ring } => {
                let pair = session.read_polynomials([f, g], ring)?;
                let lines = in_their_ring!(session, pair, |[f, g]| f
                    .subresultants(&g)
                    .map(Value::lines));
                ("sequence", lines?)
            }
            Self::Algebraic {
                operation,
                f,
                g,
                ring,
            } => {
                let pair = session.read_polynomials([f, g], ring)?;
                let composed = in_their_field!(session, pair, |[f, g]| match operation {
                    Operation::Sum => f.composed_sum(&g),
                    Operation::Product => f.composed_product(&g),
                });
                ("polynomial", composed?)
            }
            Self::Implicitize { x, y, ring } => ("equation", implicitize(session, [x, y], ring)?),
            Self::Intersect { f, g, ring } => return intersect(session, [f, g], ring),
        }])
    }
}

fn resultant(
    session: &mut Session,
    operands: [&Operand; 2],
    var: Option<&str>,
    ring: &RingOptions,
) -> Outcome<Value> {
    session.set_ring(ring)?;
    let texts = session.texts_in_two_variables(operands)?;
    let kept: Vec<_> = (session.notation.variables.iter())
        .filter(|name| Some(name.as_str()) != var)
        .cloned()
        .collect();
    match (&kept[..], var) {
        ([x, y], None) => Err(Failure::Usage(format!(
            "the operands have the variables {x} and {y}; name the one to eliminate with --var"
        ))),
        ([x, y], Some(_)) => Err(Failure::Usage(format!("--var must be {x} or {y}"))),
        ([x], Some(y)) => {
            let pair = session.bivariates(texts, [x, y])?;
            session.notation.variables = kept;
            Ok(in_their_ring!(session, pair, |[f, g]| f.resultant(&g))?)
        }
        _ => {
            let pair = session.polynomials(texts)?;
            Ok(in_their_ring!(session, pair, as element, |[f, g]| f.resultant(&g))?)
        }
    }
}

fn implicitize(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Value> {
    // The library normalises the highest term in y, and the highest in x is printed first.
    fn equation<R: EliminationRing>([x, y]: [[Poly<R>; 2]; 2]) -> bezout::Result<Bivariate<R>> {
        Bivariate::implicitize(y.each_ref(), x.each_ref())?.transpose()
    }
    let texts = session.texts(operands, ring)?;
    session.notation.variables.clear();
    Ok(match session.finite_ring()? {
        Some(finite) => with_ring!(finite, |ring| {
            let curve = texts.evaluate(|text| text.quotient_over(ring).map(Into::into))?;
            session.timed(|_| equation(curve))?.into()
        }),
        None => {
            let cleared = |(f, g): (RationalPoly, RationalPoly)| {
                [
                    f.numerator().scale(g.denominator()),
                    g.numerator().scale(f.denominator()),
                ]
            };
            let curve = texts.evaluate(|text| text.quotient_over_rationals().map(cleared))?;
            session.timed(|_| equation(curve))?.into()
        }
    })
}

fn intersect(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Results> {
    fn results<R: EliminationRing>(points: Intersection<R>) -> Results
    where
        Poly<R>: Into<Value>,
    {
        let parts = [
            ("eliminant", points.eliminant()),
            ("x", points.x()),
            ("y", points.y()),
            ("denominator", points.denominator()),
        ];
        parts.map(|(key, f)| (key, f.clone().into())).into()
    }
    session.set_ring(ring)?;
    let texts = session.texts_in_two_variables(operands)?;
    let names = session.notation.plane();
    let pair = session.bivariates(texts, [&names[0], &names[1]])?;
    let parameter = ["t", "u", "v"]
        .into_iter()
        .find(|name| !names.contains(&name.to_string()));
    session.notation.variables = parameter.into_iter().map(String::from).collect();
    session.notation.has_polynomials = true;
    Ok(match pair {
        InRing::Integers([f, g]) => results(session.timed(|_| f.intersect(&g))?),
        InRing::Rationals([f, g]) => {
            results(session.timed(|_| f.numerator().intersect(g.numerator()))?)
        }
        InRing::Residues(finite, texts) => with_ring!(finite, |ring| {
            let [f, g] = texts.over(ring)?;
            results(session.timed(|_| f.intersect(&g))?)
        }),
    })
}
