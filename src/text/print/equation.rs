//! Printing equations whose coefficients are polynomials.

use std::fmt::{self, Formatter};

use super::Printer;
use crate::poly::Poly;
use crate::ring::Ring;

impl Printer {
    /// Writes Σ p_i · `unknown(i)` from the top down, as `(n + 1)*a(n+1) - a(n)`. The last p_i is not
    /// zero. An empty unknown stands for 1.
    pub(crate) fn combination<R: Ring>(
        &self,
        f: &mut Formatter,
        coefficients: &[Poly<R>],
        unknown: impl Fn(usize) -> String,
    ) -> fmt::Result {
        let terms = coefficients.iter().enumerate().rev();
        for (i, p) in terms.filter(|(_, p)| !p.is_zero()) {
            let mut text = self.polynomial(p).to_string();
            let is_negative = text.starts_with('-');
            if is_negative {
                text = self.polynomial(&-p).to_string();
            }
            f.write_str(match (i + 1 == coefficients.len(), is_negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            })?;
            if text.contains(' ') {
                text = format!("({text})");
            }
            match (text.as_str(), unknown(i).as_str()) {
                (only, "") | ("1", only) => f.write_str(only)?,
                (text, unknown) => write!(f, "{text}*{unknown}")?,
            }
        }
        Ok(())
    }
}

/// The term of a recurrence that is `shift` places on.
pub(crate) fn shifted_term(shift: usize) -> String {
    match shift {
        0 => "a(n)".into(),
        _ => format!("a(n+{shift})"),
    }
}
