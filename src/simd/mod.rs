//! Vector back ends.
mod backend;
pub use backend::Backend;
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token(Backend);
impl Token {
    pub(crate) fn new(backend: Backend) -> Option<Self> {
        Some(Self(backend))
    }
    pub(crate) fn backend(self) -> Backend {
        self.0
    }
}
