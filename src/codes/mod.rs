//! Linear error-correcting codes over finite fields.
//!
//! One type, [`Code`], holds every family. A word is a slice of field elements. Where it stands for
//! a polynomial, entry i is the coefficient of x^i.
//!
//! | Family | Made by | [`Code::decode`] finds |
//! |---|---|---|
//! | Any linear code | [`Code::from_generator`], [`Code::from_check`] | The nearest codeword, from the syndrome |
//! | Hamming | [`Code::hamming`] | The same |
//! | Cyclic | [`Code::cyclic`], [`Code::cyclic_generators`] | The same |
//! | BCH | [`Code::bch`] | The codeword within half the designed distance, algebraically |
//! | Reed-Solomon | [`Code::reed_solomon`], [`Code::reed_solomon_at`] | The same |
//!
//! ```
//! use bezout::Zn;
//! use bezout::codes::{Code, Roots};
//!
//! let code = Code::bch(&Zn::new(2)?, 15, 5, &Roots::default())?;
//! assert_eq!(code.generator_polynomial().unwrap().to_string(), "x^8 + x^7 + x^6 + x^4 + 1");
//! let message = [1, 0, 1, 1, 0, 0, 1];
//! let mut word = code.encode(&message)?;
//! (word[2], word[11]) = (1 - word[2], 1 - word[11]);
//! let decoded = code.decode(&word, &[])?;
//! assert_eq!((decoded.message, decoded.errors), (message.into(), vec![2, 11]));
//! # Ok::<(), bezout::Error>(())
//! ```

mod bch;
mod code;
mod cyclic;
mod decode;
mod evaluation;
mod information_sets;
mod linear;
mod locator;
mod root;
mod search;
mod supports;
#[cfg(test)]
mod tests;
mod tower;

pub use bch::Roots;
pub use code::Code;
pub use decode::Decoded;
