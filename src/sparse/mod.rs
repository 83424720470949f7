//! Sparse matrices, and linear algebra on matrices that are known only by their products.
//!
//! A [`SparseMatrix`] has the methods of a dense [`Matrix`](crate::Matrix) and gives the same
//! proven answers. It chooses between sparse elimination, dense elimination and Wiedemann's
//! algorithm. [`Wiedemann`] runs the last on any [`BlackBox`], in memory that is linear in the order.
//!
//! Costs are stated for order n and N entries.

mod black_box;
mod compressed;
mod counts;
mod elimination;
mod factors;
mod integer;
mod krylov;
mod lifting;
mod minimal;
mod operator;
mod rank;
mod solve;
#[cfg(test)]
pub(crate) mod tests;
mod trial;
mod wiedemann;

pub use black_box::BlackBox;
pub(crate) use black_box::{check_block, square_order};
pub use compressed::SparseMatrix;
pub(crate) use lifting::{Lifting, prime_field};
pub(crate) use operator::random_elements;
pub use wiedemann::Wiedemann;
