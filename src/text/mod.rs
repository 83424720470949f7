//! Reading and printing numbers, polynomials, vectors and matrices, in time close to linear.
//!
//! A [`Reader`] recognises the format of a text and notes its variable and its modulus. The
//! caller then picks a ring, and the text is evaluated there. A [`Printer`] writes what PARI/GP,
//! FLINT or NTL reads. `docs/cli.md` lists every form.
//!
//! ```
//! use bezout::Zn;
//! use bezout::text::{Format, Printer, Reader};
//!
//! let text = Reader::new()?.polynomial("(t + 1)^7 - t/2")?;
//! assert_eq!(text.variable(), Some("t"));
//! let f = text.over(&Zn::new(7)?)?;
//! assert_eq!(f.to_string(), "x^7 + 3*x + 1");
//! let flint = Printer::new()?.with_format(Format::Flint);
//! assert_eq!(flint.polynomial(&f).to_string(), "8 7  1 3 0 0 0 0 0 1");
//! # Ok::<(), bezout::Error>(())
//! ```

// From bytes to values: `decode` cleans the text; `wrappers`, `titles`, `layout` and `matrix` find its `cells`;
// `numeral`, `lexer` and `parser` turn a cell into postfix steps; `evaluate` runs them in a `domain`.
mod cells;
mod chain;
pub(crate) mod decode;
mod domain;
mod equations;
pub(crate) mod evaluate;
mod fraction;
pub(crate) mod layout;
pub(crate) mod lexer;
mod matrix;
mod names;
pub(crate) mod numeral;
mod operand;
mod parse;
pub(crate) mod parser;
mod print;
mod quotient;
mod reader;
mod series;
pub(crate) mod source;
pub(crate) mod stack;
mod terms;
mod titles;
mod two_variables;
mod wrappers;

pub use equations::EquationsText;
pub use matrix::{MatrixText, PolyMatrixText};
pub use operand::{PolyText, VectorText};
pub(crate) use print::equation::shifted_term;
pub use print::{Format, Printer};
pub use reader::{Order, Reader};
pub use series::{Definition, SeriesText};
