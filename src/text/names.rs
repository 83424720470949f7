//! Names that have the shape of a variable, and were surely meant as something else.

use super::decode::quote;
use super::lexer::{Kind, Lexer, Token, continues_name, starts_name};
use crate::error::{ParseCause, Result};

const FUNCTIONS: [&str; 7] = ["sqrt", "exp", "log", "ln", "sin", "cos", "tan"];

/// What tools print where they have no number.
const MISSING: [&str; 9] = [
    "NaN", "nan", "inf", "Inf", "Infinity", "oo", "None", "null", "NULL",
];

/// Fails unless `name`, the token just read, can stand for a variable.
pub(super) fn check_variable(lexer: &Lexer, token: Token, name: &str) -> Result<()> {
    let refuse = |advice: &str| {
        let reason = format!("unknown function {}; {advice}", quote(name));
        Err(lexer.fault_of(ParseCause::Function, token, reason))
    };
    match lexer.peek().kind {
        Kind::Sign(b'(') if name == "O" => refuse("leave out the last term of a series"),
        _ if name == "mod" => Err(lexer.fault(token, "write Mod(a, m), or give the modulus apart")),
        Kind::Sign(b'(') if is_call(name, lexer) => refuse("for a product, write *"),
        _ if name.len() == 1 => Ok(()),
        _ if MISSING.contains(&name) => Err(lexer.expected("a number or a variable", token)),
        Kind::Name(_) | Kind::Number(_) | Kind::Superscript(_) | Kind::Sign(b'^' | b'{')
            if FUNCTIONS.contains(&name) =>
        {
            let reason = format!("{} needs an argument in brackets", quote(name));
            Err(lexer.fault_of(ParseCause::Function, token, reason))
        }
        _ => Ok(()),
    }
}

/// Whether a name before a bracket may be a function's. `x(x + 1)` and Mathematica's
/// `mu (1 + mu)` are products, but `sqrt(4)` and `f(x)` must not be.
fn is_call(name: &str, lexer: &Lexer) -> bool {
    let (inside, is_apart) = (lexer.rest(), !lexer.gap().is_empty());
    if name.chars().nth(1).is_some_and(char::is_alphabetic) {
        let mut words = inside
            .split(['(', ')'])
            .next()
            .unwrap_or_default()
            .split(|c| !continues_name(c));
        return !is_apart || !words.any(|word| word == name);
    }
    let rest = inside.trim_start_matches(continues_name);
    let argument = &inside[..inside.len() - rest.len()];
    !is_apart && rest.starts_with(')') && argument.starts_with(starts_name) && argument != name
}
