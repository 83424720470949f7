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
        // `x(x+1)` and `t1(t1+1)` are products, but `sqrt(4)` and `f(x)` must not be.
        Kind::Sign(b'(') if is_word(name) || is_applied(name, lexer.rest()) => {
            refuse("for a product, write *")
        }
        _ if name.len() == 1 => Ok(()),
        _ if MISSING.contains(&name) => Err(lexer.expected("a number or a variable", token)),
        Kind::Name(_) | Kind::Number(_) | Kind::Superscript(_) | Kind::Sign(b'^' | b'{')
            if FUNCTIONS.contains(&name) =>
        {
            let reason = format!("{} is a function, not a variable", quote(name));
            Err(lexer.fault_of(ParseCause::Function, token, reason))
        }
        _ => Ok(()),
    }
}

fn is_word(name: &str) -> bool {
    name.chars().nth(1).is_some_and(char::is_alphabetic)
}

/// Whether a bracket holds one other name, and nothing more.
fn is_applied(name: &str, inside: &str) -> bool {
    let rest = inside.trim_start_matches(continues_name);
    let argument = &inside[..inside.len() - rest.len()];
    rest.starts_with(')') && argument.starts_with(starts_name) && argument != name
}
