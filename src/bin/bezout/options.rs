//! The options that commands share, and operands as they are typed.

use std::convert::Infallible;
use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;

use bezout::Limits;
use bezout::text::{Format, Order, Reader};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};

use crate::commands::Command;

const ABOUT_OPERANDS: &str = "\
An operand is a literal such as '3x^2 - 1' or 2^127-1, @FILE, or - for standard input.
Exit status: 0 for an answer, 1 if the mathematics has none, 2 for bad usage or input.
For an example of a command: bezout COMMAND --help";

/// Exact arithmetic on integers, polynomials and matrices
#[derive(Parser)]
#[command(name = "bezout", version, after_help = ABOUT_OPERANDS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
#[command(next_help_heading = "General options")]
pub struct Options {
    /// Print one JSON object, with big integers as strings
    #[arg(long, global = true)]
    pub json: bool,
    /// How to print polynomials, vectors and matrices
    #[arg(long, global = true, default_value = "gp")]
    #[arg(value_parser = one_of([("gp", Format::Gp), ("flint", Format::Flint), ("ntl", Format::Ntl)]))]
    pub format: Format,
    /// Print the time of the computation alone on standard error
    #[arg(long, global = true)]
    pub time: bool,
    /// The number of threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = threads)]
    pub threads: Option<usize>,
    /// The seed of random choices, which never changes an answer
    #[arg(long, global = true, value_name = "S", value_parser = natural::<u64>, default_value_t = 0)]
    pub seed: u64,
    /// The profile of cutoffs, or 'built-in' [default: BEZOUT_TUNING, or what 'tune' stored]
    #[arg(long, global = true, value_name = "FILE")]
    pub tuning: Option<PathBuf>,
    /// The greatest degree
    #[arg(long, global = true, help_heading = "Limits", value_name = "N")]
    #[arg(value_parser = natural::<u64>, default_value_t = Limits::default().degree())]
    max_degree: u64,
    /// The greatest number of entries in a matrix
    #[arg(long, global = true, help_heading = "Limits", value_name = "N")]
    #[arg(value_parser = natural::<u64>, default_value_t = Limits::default().entries())]
    max_entries: u64,
    /// The greatest size in bits of an integer, or of a whole polynomial or matrix
    #[arg(long, global = true, help_heading = "Limits", value_name = "N")]
    #[arg(value_parser = natural::<u64>, default_value_t = Limits::default().bits())]
    max_bits: u64,
    /// The greatest size in bits of an exponent
    #[arg(long, global = true, help_heading = "Limits", value_name = "N")]
    #[arg(value_parser = natural::<u64>, default_value_t = Limits::default().exponent_bits())]
    max_exponent_bits: u64,
    /// The deepest nesting of brackets, signs and powers
    #[arg(long, global = true, help_heading = "Limits", value_name = "N")]
    #[arg(value_parser = natural::<u64>, default_value_t = Limits::default().depth())]
    max_depth: u64,
    /// The most steps of a search, for a distance or an irreducible polynomial
    #[arg(long, global = true, help_heading = "Limits", value_name = "N")]
    #[arg(value_parser = natural::<u64>, default_value_t = Limits::default().steps())]
    max_steps: u64,
}

impl Options {
    pub fn limits(&self) -> Limits {
        Limits::default()
            .with_degree(self.max_degree)
            .with_entries(self.max_entries)
            .with_bits(self.max_bits)
            .with_exponent_bits(self.max_exponent_bits)
            .with_depth(self.max_depth)
            .with_steps(self.max_steps)
    }
}

/// The options of a command whose operands lie in a ring of the user's choice.
#[derive(Args)]
pub struct RingOptions {
    /// Work modulo M, which may be an expression such as 2^61-1
    #[arg(long = "mod", value_name = "M")]
    pub modulus: Option<Operand>,
    /// With a prime M: work in the field that the irreducible F defines, such as a^2+1
    #[arg(long = "ext", value_name = "F")]
    pub extension: Option<Operand>,
    #[command(flatten)]
    pub lists: OrderOption,
}

#[derive(Args, Default)]
pub struct OrderOption {
    /// The order of a bare list of coefficients, such as [1, 2, 3]
    #[arg(long)]
    #[arg(value_parser = one_of([("ascending", Order::Ascending), ("descending", Order::Descending)]))]
    pub order: Option<Order>,
}

fn one_of<T, const N: usize>(choices: [(&'static str, T); N]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.map(|(name, _)| name)).try_map(move |given| {
        let choice = choices.iter().find(|(name, _)| *name == given);
        choice.map(|&(_, value)| value).ok_or("not a choice")
    })
}

/// The value of an option that is a small count, perhaps written as `10^9`.
pub fn natural<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    let text = text.trim_start_matches(OPERAND_MARK);
    let word = match text.parse() {
        Ok(word) => Some(word),
        Err(_) => {
            let value = Reader::new().and_then(|reader| reader.exponent(text));
            match value {
                Err(bezout::Error::LimitExceeded { .. }) => None,
                value => u64::try_from(value.map_err(|error| error.to_string())?).ok(),
            }
        }
    };
    (word.and_then(|word| word.try_into().ok())).ok_or_else(|| "it is negative or too large".into())
}

fn threads(text: &str) -> Result<usize, String> {
    match natural(text)? {
        count @ 1..=1024 => Ok(count),
        _ => Err("it must be from 1 to 1024".into()),
    }
}

/// Put before an operand that begins with a minus sign. No real argument can hold it.
pub const OPERAND_MARK: &str = "\0";

/// Marks arguments such as `-x^2+1`, so that they are not taken for options.
pub fn protect_operands(words: impl ExactSizeIterator<Item = OsString>) -> Vec<OsString> {
    let words = Vec::from_iter(words);
    // The word after one of these is a part of the command's name.
    let is_group = |word: &OsString| word == "code" || word == "dfinite" || word == "field";
    let count = words.len() - usize::from(words.get(1).is_some_and(is_group));
    let protect = |(position, word): (usize, OsString)| {
        let is_operand = match word.as_encoded_bytes() {
            _ if position < 2 => false,
            // Among other operands, this is the polynomial -h.
            b"-h" => count > 3,
            [b'-', b'-', rest @ ..] => rest.first().is_some_and(|c| !c.is_ascii_alphabetic()),
            bytes => bytes.starts_with(b"-"),
        };
        let mut marked = OsString::from(if is_operand { OPERAND_MARK } else { "" });
        marked.push(word);
        marked
    };
    words.into_iter().enumerate().map(protect).collect()
}

/// Where the text of an operand is.
#[derive(Clone, PartialEq)]
pub enum Operand {
    Literal(String),
    File(String),
    StandardInput,
}

impl FromStr for Operand {
    type Err = Infallible;

    fn from_str(word: &str) -> Result<Self, Infallible> {
        let word = word.trim_start_matches(OPERAND_MARK);
        Ok(match word.strip_prefix('@') {
            Some(path) => Self::File(path.into()),
            None if word == "-" => Self::StandardInput,
            None => Self::Literal(word.into()),
        })
    }
}

impl Operand {
    /// What to call it in a message.
    pub fn name(&self) -> String {
        match self {
            Self::Literal(text) => {
                let shown = text.chars().take_while(|c| !c.is_control()).take(40);
                let shown: String = shown.collect();
                format!("'{shown}{}'", if shown == *text { "" } else { "..." })
            }
            Self::File(path) => path.replace(char::is_control, "\u{fffd}"),
            Self::StandardInput => "standard input".into(),
        }
    }
}

/// Splits `R:M`, where either side may be a file.
pub fn congruence(word: &str) -> Result<[Operand; 2], &'static str> {
    let colon = word.find(":@").or(word.rfind(':'));
    let colon = colon.ok_or("expected a residue and a modulus, as in 3:11")?;
    Ok([&word[..colon], &word[colon + 1..]].map(|side| {
        let Ok(operand) = side.parse();
        operand
    }))
}
