//! The settings under which a computation runs.

use std::sync::{Arc, OnceLock};

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use crate::cutoffs::{Cutoff, Cutoffs, Profile};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::simd::{Backend, Token};

/// The generator behind every random choice.
pub(crate) type Random = Xoshiro256PlusPlus;

/// How computations run: the back end, its cutoffs, the seed and the limits.
///
/// An engine is a cheap handle. Rings and plans hold one; their `new` takes [`Engine::shared`],
/// and their `with_engine` takes yours. No setting changes an answer. Threads come from the
/// caller's rayon pool, unless the crate is built without its feature `threads`.
///
/// ```
/// use bezout::{Backend, Engine, Zn};
///
/// let engine = Engine::new(Backend::best())?.with_seed(7);
/// let ring = Zn::with_engine(101, &engine)?;
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Engine(Arc<Settings>);

#[derive(Clone, Debug)]
struct Settings {
    token: Token,
    cutoffs: Cutoffs,
    seed: u64,
    limits: Limits,
    /// Set only by tests.
    tiny_primes: bool,
}

impl Engine {
    /// An engine on the given back end.
    ///
    /// # Errors
    /// [`Error::BackendUnavailable`] if this CPU cannot run it.
    pub fn new(backend: Backend) -> Result<Self> {
        let token = Token::new(backend).ok_or_else(|| Error::BackendUnavailable {
            name: backend.name().into(),
            reason: "this CPU lacks its instructions",
        })?;
        Ok(Self::on(token))
    }

    pub(crate) fn on(token: Token) -> Self {
        Self(Arc::new(Settings {
            token,
            cutoffs: Cutoffs::new(token.backend()),
            seed: 0,
            limits: Limits::default(),
            tiny_primes: false,
        }))
    }

    /// The default engine: the back end that `BEZOUT_BACKEND` names, or else the fastest.
    /// The variable is read once per process.
    ///
    /// # Errors
    /// [`Error::BackendUnavailable`] if the variable names no back end, or one that this CPU
    /// cannot run.
    pub fn shared() -> Result<&'static Self> {
        static SHARED: OnceLock<Result<Engine>> = OnceLock::new();
        let from_environment = || match std::env::var_os("BEZOUT_BACKEND") {
            Some(name) if !name.is_empty() => Self::new(name.to_string_lossy().parse()?),
            _ => Self::new(Backend::best()),
        };
        (SHARED.get_or_init(from_environment).as_ref()).map_err(Error::clone)
    }

    /// This engine with another seed for its random choices.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        Arc::make_mut(&mut self.0).seed = seed;
        self
    }

    /// This engine with other limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        Arc::make_mut(&mut self.0).limits = limits;
        self
    }

    /// This engine with the cutoffs of a [`Profile`], which has an example. Those that it lacks
    /// take the built-in values for this engine's back end.
    #[must_use]
    pub fn with_profile(mut self, profile: &Profile) -> Self {
        *self.cutoffs_mut() = Cutoffs::new(self.backend());
        self.cutoffs_mut().apply(profile);
        self
    }

    /// For the tuner: every cutoff in force.
    #[doc(hidden)]
    pub fn cutoff_table(&self) -> Vec<Cutoff> {
        self.cutoffs().clone().table()
    }

    /// For the project's own measurements, which may leave the range of a profile.
    #[doc(hidden)]
    pub fn with_cutoff(mut self, name: &str, value: usize) -> Result<Self> {
        self.cutoffs_mut().set(name, value)?;
        Ok(self)
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        self.0.token.backend()
    }

    /// The limits in force.
    pub fn limits(&self) -> &Limits {
        &self.0.limits
    }

    #[inline]
    pub(crate) fn token(&self) -> Token {
        self.0.token
    }

    #[inline]
    pub(crate) fn cutoffs(&self) -> &Cutoffs {
        &self.0.cutoffs
    }

    pub(crate) fn cutoffs_mut(&mut self) -> &mut Cutoffs {
        &mut Arc::make_mut(&mut self.0).cutoffs
    }

    /// Whether multi-modular algorithms draw the primes 2, 3, 5, ...
    #[inline]
    pub(crate) fn has_tiny_primes(&self) -> bool {
        cfg!(test) && self.0.tiny_primes
    }

    #[cfg(test)]
    pub(crate) fn with_tiny_primes(mut self, tiny: bool) -> Self {
        Arc::make_mut(&mut self.0).tiny_primes = tiny;
        self
    }

    /// A fresh generator at this engine's seed.
    pub(crate) fn random(&self) -> Random {
        Random::seed_from_u64(self.0.seed)
    }
}
