//! The entry to reading: from bytes to a recognised text, or straight to a number.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::cells::Span;
use super::decode::{clean, fault};
use super::evaluate::exponent_engine;
use super::layout::{self, List, Style};
use super::matrix::{self, MatrixText};
use super::operand::{Body, PolyText, VectorText};
use super::source::Source;
use super::titles;
use super::wrappers;
use crate::engine::Engine;
use crate::error::Result;

/// The order of a bare list of coefficients, on which tools disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The constant term first.
    Ascending,
    /// The leading coefficient first.
    Descending,
}

/// Reads text in any format that it recognises, from a string or the bytes of a file.
///
/// Each method fails with [`Error::Parse`](crate::Error::Parse), which gives a line and a column,
/// if the text is malformed or has two readings, and with
/// [`Error::LimitExceeded`](crate::Error::LimitExceeded) past the engine's limits.
///
/// ```
/// use bezout::text::{Order, Reader};
///
/// let reader = Reader::new()?;
/// assert_eq!(reader.integer("2^7 - 0x10")?, 112.into());
/// assert!(reader.integer("1.23457E+18").is_err());
/// assert_eq!(reader.rational("1/2 + 1/3")?.to_string(), "5/6");
/// assert_eq!(reader.exponent("10^3")?, 1000.into());
/// for text in ["3x² − 3", "3(x-1)(x+1)", "3  -3 0 3", "[-3 0 3]"] {
///     assert_eq!(reader.polynomial(text)?.over_rationals()?.to_string(), "3*x^2 - 3");
/// }
/// assert!(reader.polynomial("[3, 0, -3]").is_err());
/// assert!(reader.with_order(Order::Descending).polynomial("[3, 0, -3]").is_ok());
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reader {
    pub(crate) engine: Engine,
    order: Option<Order>,
    generator: Option<String>,
}

impl Reader {
    /// A reader on the default engine.
    ///
    /// # Errors
    /// Those of [`Engine::shared`].
    pub fn new() -> Result<Self> {
        Engine::shared().map(Self::with_engine)
    }

    /// A reader on the given engine, and within its limits.
    pub fn with_engine(engine: &Engine) -> Self {
        Self {
            engine: engine.clone(),
            order: None,
            generator: None,
        }
    }

    /// A reader for values in `ring`: it has the ring's engine, and knows the generator of an
    /// extension field.
    ///
    /// ```
    /// use bezout::{Fq, Poly, Zn, text::Reader};
    ///
    /// let field = Fq::new(&Zn::new(2)?, 2)?;
    /// let f = Reader::for_ring(&field).polynomial("a^2*x + a")?.over(&field)?;
    /// assert_eq!(f.coefficients()[0], field.generator());
    /// assert_eq!(Poly::parse(&field, "(a + 1)*x + a")?, f);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn for_ring<R: crate::ring::Ring>(ring: &R) -> Self {
        Self {
            generator: ring.named_generator().map(|(name, _)| name.into()),
            ..Self::with_engine(ring.engine())
        }
    }

    /// This reader, taking a bare list for the coefficients of a polynomial in this order.
    #[must_use]
    pub fn with_order(mut self, order: Order) -> Self {
        self.order = Some(order);
        self
    }

    /// This reader, taking `name` for the generator of an extension field. It is then no variable,
    /// and may stand in the entries of vectors and matrices. Only a field whose generator has
    /// that name evaluates a text that uses it.
    ///
    /// ```
    /// let text = bezout::text::Reader::new()?.with_generator("a").polynomial("a*t + a^2")?;
    /// assert_eq!(text.variables(), ["t"]);
    /// assert!(text.over_rationals().is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    #[must_use]
    pub fn with_generator(mut self, name: &str) -> Self {
        self.generator = Some(name.into());
        self
    }

    /// Recognises a polynomial or a number: infix, in FLINT's or NTL's format, or a bare list.
    pub fn polynomial(&self, text: impl Into<Vec<u8>>) -> Result<PolyText> {
        self.in_variables(text.into(), 1)
    }

    /// The same, where an infix text may have two variables. Only
    /// [`PolyText::bivariate_over`] and its like evaluate one that has.
    pub fn bivariate(&self, text: impl Into<Vec<u8>>) -> Result<PolyText> {
        self.in_variables(text.into(), 2)
    }

    fn in_variables(&self, bytes: Vec<u8>, most: usize) -> Result<PolyText> {
        let (mut source, mut content) = self.open(bytes)?;
        let (mut order, mut variables) = (self.order, Vec::new());
        if let Some(call) = wrappers::polynomial(&source.text, content.clone())? {
            source.survey_list(call.modulus, &[])?;
            (content, order, variables) = (call.body, Some(call.order), call.variables);
        }
        let list = layout::list(&source.text, content.clone())?;
        for name in variables {
            source.survey(name, if list.is_some() { 1 } else { most })?;
        }
        let Some(mut list) = list else {
            let content = titles::skip_heading(&source.text, content);
            source.survey(content.clone(), most)?;
            let body = Body::Expression(content);
            return Ok(PolyText { source, body });
        };
        let refuse = |reason: &str| Err(fault(&source.text, content.start, reason));
        let (text, cells) = (&source.text, &mut list.cells);
        match (&list.style, order) {
            (Style::Bare, Some(Order::Descending)) => cells.reverse(),
            (Style::Ntl, Some(Order::Descending)) if cells.len() > 1 => {
                return refuse(
                    "this is NTL's format, which ascends; put commas in a list that descends",
                );
            }
            (Style::Bare, None) if is_flint_zero(text, &content) => {
                let modulus = cells.drain(..).nth(1);
                list.style = Style::Flint { modulus };
            }
            (Style::Bare, None) => {
                source.survey_list(None, cells)?;
                let reason = "this is a bare list, and tools disagree on the order of \
                              coefficients; write the terms with their variable, or give the \
                              command --order ascending or --order descending";
                return Err(fault(&source.text, content.start, reason));
            }
            _ => {}
        }
        let body = Body::Coefficients(survey(&mut source, list)?);
        Ok(PolyText { source, body })
    }

    /// Recognises a vector or a sequence: in brackets, in FLINT's format, split by commas, spaces
    /// or lines, an OEIS b-file, or a matrix of one row or one column.
    pub fn vector(&self, text: impl Into<Vec<u8>>) -> Result<VectorText> {
        let (mut source, content) = self.open(text.into())?;
        let list = match matrix::line(&mut source, content.clone())? {
            Some(list) => list,
            None => match layout::list(&source.text, content.clone())? {
                Some(list) => list,
                None => layout::column(&source.text, content)?,
            },
        };
        let first_index = list.first_index;
        let cells = survey(&mut source, list)?;
        Ok(VectorText {
            source,
            cells,
            first_index,
        })
    }

    /// Recognises a matrix: in the brackets of PARI, NTL, SymPy, Sage or Mathematica, in FLINT's
    /// format, as rows that a spreadsheet saves, or as a Matrix Market or SMS file.
    pub fn matrix(&self, text: impl Into<Vec<u8>>) -> Result<MatrixText> {
        let (source, content) = self.open(text.into())?;
        MatrixText::new(source, content)
    }

    /// Whether a text that may be a polynomial or a matrix is laid out as a matrix, well formed or
    /// not. A plain list is not.
    ///
    /// ```
    /// let reader = bezout::text::Reader::new()?;
    /// assert!(reader.is_matrix("2 2  1 0 0 1"));
    /// assert!(!reader.is_matrix("2 2  1 1"));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn is_matrix(&self, text: impl Into<Vec<u8>>) -> bool {
        (self.open(text.into()))
            .is_ok_and(|(source, content)| matrix::is_matrix(&source.text, content))
    }

    /// Whether a text is meant as a list of entries with their places: Matrix Market's coordinates,
    /// or SMS. [`MatrixText::sparse_over`] keeps it sparse.
    pub fn is_sparse(&self, text: impl Into<Vec<u8>>) -> bool {
        (self.open(text.into()))
            .is_ok_and(|(source, content)| matrix::is_sparse(&source.text, content))
    }

    /// The value of an expression with no variable and no modulus.
    pub fn rational(&self, text: impl Into<Vec<u8>>) -> Result<BigRational> {
        self.number(text.into()).map(|(value, ..)| value)
    }

    /// The same, where the value must be an integer.
    pub fn integer(&self, text: impl Into<Vec<u8>>) -> Result<BigInt> {
        match self.number(text.into())? {
            (value, ..) if value.is_integer() => Ok(value.into_raw().0),
            (_, text, at) => Err(fault(&text, at, "expected an integer, found a fraction")),
        }
    }

    /// An integer to serve as an exponent, within the limit on those.
    pub fn exponent(&self, text: impl Into<Vec<u8>>) -> Result<BigInt> {
        (Self::with_engine(&exponent_engine(&self.engine)).integer(text))
            .map_err(|error| self.engine.limits().blame_exponent(error))
    }

    /// The clean text, and its value without what names or wraps it.
    pub(super) fn open(&self, bytes: Vec<u8>) -> Result<(Source, Span)> {
        let (source, content) = self.open_whole(bytes)?;
        let value = wrappers::skip_assignment(&source.text, content);
        let value = wrappers::vector(&source.text, value);
        Ok((source, value))
    }

    /// The clean text, and all of its content.
    pub(super) fn open_whole(&self, bytes: Vec<u8>) -> Result<(Source, Span)> {
        let text = clean(bytes)?;
        let content = layout::content(&text)?;
        if let Some(name) = &self.generator {
            titles::check_titles(&text, content.clone(), name)?;
        }
        let mut source = Source::new(text, &self.engine);
        source.generator.clone_from(&self.generator);
        Ok((source, content))
    }

    /// The value, and for messages the text and the offset where it starts.
    fn number(&self, bytes: Vec<u8>) -> Result<(BigRational, String, usize)> {
        let (mut source, content) = self.open(bytes)?;
        let at = content.start;
        if layout::list(&source.text, content.clone())?.is_some() {
            return Err(fault(&source.text, at, "expected one number, found a list"));
        }
        let content = titles::skip_heading(&source.text, content);
        source.survey(content.clone(), 0)?;
        let number = VectorText {
            source,
            cells: vec![content],
            first_index: None,
        };
        if number.modulus().is_some() {
            let reason = "expected a number without a modulus";
            return Err(fault(&number.source.text, at, reason));
        }
        let value = number.over_rationals()?.remove(0);
        Ok((value, number.source.text, at))
    }
}

/// FLINT prints the zero polynomial modulo n as `0 n`.
fn is_flint_zero(text: &str, content: &Span) -> bool {
    let modulus = text[content.clone()].strip_prefix("0 ");
    modulus.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Surveys a list, and returns its cells.
fn survey(source: &mut Source, list: List) -> Result<Vec<Span>> {
    source.survey_list(list.style.modulus(), &list.cells)?;
    Ok(list.cells)
}
