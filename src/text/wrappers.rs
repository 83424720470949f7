//! What tools put around a value: a prompt, an assignment, or a constructor's call.

use super::cells::{Span, is_integer, trim, unquote};
use super::decode::{fault, quote};
use super::lexer::{continues_name, starts_name};
use super::reader::Order;
use crate::error::Result;

/// The span without PARI's `%1 =`, Mathematica's `Out[1]=` or IPython's `Out[1]:`.
pub(super) fn skip_prompt(text: &str, span: Span) -> Span {
    let after = |open: &str, close: &str| {
        let number = text[span.clone()].strip_prefix(open)?;
        let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
        rest.strip_prefix(close).filter(|_| rest != number)
    };
    match (after("%", " =").or_else(|| after("Out[", "]="))).or_else(|| after("Out[", "]:")) {
        Some(rest) => trim(text, span.end - rest.len()..span.end),
        None => span,
    }
}

/// The span without `f :=`, or `A =` before a list. Any other `=` may belong to an equation.
pub(super) fn skip_assignment(text: &str, span: Span) -> Span {
    let written = &text[span.clone()];
    let rest = written.trim_start_matches(continues_name).trim_start();
    let is_list = |value: &&str| {
        let start = value.trim_start();
        let called = start.trim_start_matches(continues_name);
        start.starts_with('[')
            || start.starts_with("{{")
            || called.starts_with("([")
            || (value.contains([',', '\n']) && !value.contains(starts_name))
    };
    let value = (rest.strip_prefix(":=")).or_else(|| rest.strip_prefix('=').filter(is_list));
    match value.filter(|_| written.starts_with(starts_name)) {
        Some(value) => trim(text, span.end - value.len()..span.end),
        None => span,
    }
}

/// A call that takes up a whole span.
pub(super) struct Call<'a> {
    pub(super) name: &'a str,
    pub(super) arguments: Vec<Span>,
}

/// The call, if the span is one to any of `names`.
pub(super) fn call<'a>(text: &str, span: Span, names: &[&'a str]) -> Option<Call<'a>> {
    let written = &text[span.clone()];
    let is_called = |name: &&str| (written.strip_prefix(*name)).is_some_and(|r| r.starts_with('('));
    let name = names.iter().copied().find(is_called)?;
    let inner = span.start + name.len() + 1..span.start + written.strip_suffix(')')?.len();
    let (mut arguments, mut start, mut depth) = (Vec::new(), inner.start, 0usize);
    for (at, byte) in inner.clone().zip(text[inner.clone()].bytes()) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
            b',' if depth == 0 => {
                arguments.push(trim(text, std::mem::replace(&mut start, at + 1)..at));
            }
            _ => {}
        }
    }
    arguments.push(trim(text, start..inner.end));
    Some(Call { name, arguments })
}

/// The list in a call such as `Vecsmall([1, 2])`; any other span as it is.
pub(super) fn vector(text: &str, span: Span) -> Span {
    const NAMES: [&str; 6] = ["Vec", "Vecsmall", "List", "vector", "Vector", "Col"];
    match call(text, span.clone(), &NAMES).map(|call| call.arguments) {
        Some(all) if all.len() == 1 && text[all[0].clone()].starts_with('[') => all[0].clone(),
        _ => span,
    }
}

/// A polynomial as PARI, SymPy or python-flint constructs it.
pub(super) struct Constructed {
    /// An expression, or a list of coefficients.
    pub(super) body: Span,
    pub(super) order: Order,
    pub(super) variables: Vec<Span>,
    pub(super) modulus: Option<Span>,
}

pub(super) fn polynomial(text: &str, span: Span) -> Result<Option<Constructed>> {
    const NAMES: [&str; 7] = [
        "Pol",
        "Poly",
        "PurePoly",
        "Polrev",
        "fmpz_poly",
        "fmpq_poly",
        "nmod_poly",
    ];
    let Some(Call { name, arguments }) = call(text, span, &NAMES) else {
        return Ok(None);
    };
    let mut found = Constructed {
        body: arguments[0].clone(),
        order: match NAMES[..3].contains(&name) {
            true => Order::Descending,
            false => Order::Ascending,
        },
        variables: Vec::new(),
        modulus: None,
    };
    for argument in &arguments[1..] {
        let written = &text[argument.clone()];
        let number = |open: &str, close: &str| {
            let digits = written.strip_prefix(open)?.strip_suffix(close)?;
            let start = argument.start + open.len();
            is_integer(digits).then_some(start..start + digits.len())
        };
        let modulus = (number("modulus=", "").or_else(|| number("domain='GF(", ")'")))
            .or_else(|| number("", "").filter(|_| name == "nmod_poly"));
        let domain = (written.strip_prefix("domain="))
            .map(|rest| &text[unquote(text, argument.end - rest.len()..argument.end)]);
        if modulus.is_some() {
            found.modulus = modulus;
        } else if written.starts_with(starts_name) && written.chars().all(continues_name) {
            found.variables.push(argument.clone());
        } else if !domain.is_some_and(|name| matches!(name.split('[').next(), Some("ZZ" | "QQ"))) {
            let found = quote(written);
            let reason = format!("expected a variable, a modulus, ZZ or QQ, found {found}");
            return Err(fault(text, argument.start, reason));
        }
    }
    Ok(Some(found))
}
