//! A long polynomial with the short products and sums that await it.
//!
//! In `c0 + (x - a0)*(c1 + (x - a1)*(...))` each bracket applies a map v ↦ v·s + t to all that is
//! inside it. Maps of like sizes are composed first, as in Miller and Reif's tree contraction, so
//! that n brackets cost O(M(n) log n) and not n².

use super::domain::Domain;
use super::terms::Terms;
use crate::error::Result;

/// Below this weight, a product is made at once.
const LIGHT: u128 = 1 << 12;

/// v ↦ v·scale + addend.
struct Map<D: Domain> {
    scale: Terms<D>,
    addend: Terms<D>,
}

impl<D: Domain> Map<D> {
    fn weight(&self) -> u128 {
        self.scale.weight() + self.addend.weight()
    }

    fn apply(self, domain: &D, value: Terms<D>) -> Result<Terms<D>> {
        Ok(Terms::product(domain, vec![value, self.scale])?.add(domain, self.addend))
    }

    fn then(self, domain: &D, outer: Self) -> Result<Self> {
        let scale = Terms::product(domain, vec![self.scale, outer.scale.clone()])?;
        let addend = outer.apply(domain, self.addend)?;
        Ok(Self { scale, addend })
    }
}

/// `base` under each of the `maps` in turn. Each but the last weighs under half the one before.
pub(super) struct Chain<D: Domain> {
    base: Terms<D>,
    maps: Vec<Map<D>>,
}

impl<D: Domain> From<Terms<D>> for Chain<D> {
    fn from(base: Terms<D>) -> Self {
        let maps = Vec::new();
        Self { base, maps }
    }
}

impl<D: Domain> Chain<D> {
    /// The size of all that it holds.
    pub(super) fn bits(&self) -> u128 {
        let of_map = |map: &Map<D>| map.scale.bits + map.addend.bits;
        self.base.bits + self.maps.iter().map(of_map).sum::<u128>()
    }

    fn weight(&self) -> u128 {
        self.base.weight() + self.maps.iter().map(Map::weight).sum::<u128>()
    }

    /// The value.
    pub(super) fn settle(mut self, domain: &D) -> Result<Terms<D>> {
        while !self.maps.is_empty() {
            self.contract(domain)?;
        }
        Ok(self.base)
    }

    /// Merges the last map into what comes before it.
    fn contract(&mut self, domain: &D) -> Result<()> {
        match (self.maps.pop(), self.maps.pop()) {
            (Some(outer), Some(inner)) => self.maps.push(inner.then(domain, outer)?),
            (Some(only), None) => {
                let base = std::mem::replace(&mut self.base, Terms::zero());
                self.base = only.apply(domain, base)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn is_top_heavy(&self) -> bool {
        match &self.maps[..] {
            [] => false,
            [last] => 2 * last.weight() >= self.base.weight(),
            [.., inner, last] => 2 * last.weight() >= inner.weight(),
        }
    }

    pub(super) fn negate(mut self) -> Self {
        match self.maps.last_mut() {
            Some(Map { scale, addend }) => [scale, addend].into_iter().for_each(Terms::negate),
            None => self.base.negate(),
        }
        self
    }

    pub(super) fn add(self, domain: &D, other: Self) -> Result<Self> {
        if self.maps.is_empty() && other.maps.is_empty() {
            return Ok(self.base.add(domain, other.base).into());
        }
        let (mut heavy, light) = match self.weight() >= other.weight() {
            true => (self, other),
            false => (other, self),
        };
        let last = (heavy.maps.last_mut()).map_or(&mut heavy.base, |map| &mut map.addend);
        *last = std::mem::replace(last, Terms::zero()).add(domain, light.settle(domain)?);
        Ok(heavy)
    }

    pub(super) fn product(domain: &D, mut factors: Vec<Self>) -> Result<Self> {
        let total: u128 = factors.iter().map(Self::weight).sum();
        let is_heavy = |factor: &Self| total > LIGHT && 4 * factor.weight() > 3 * total;
        let heavy = (factors.iter().position(is_heavy)).map(|at| factors.remove(at));
        let others = factors.into_iter().map(|factor| factor.settle(domain));
        let scale = Terms::product(domain, others.collect::<Result<_>>()?)?;
        let Some(mut heavy) = heavy else {
            return Ok(scale.into());
        };
        if heavy.maps.is_empty() && scale.is_shift(domain) {
            return Terms::product(domain, vec![heavy.base, scale]).map(Self::from);
        }
        while heavy.is_top_heavy() {
            heavy.contract(domain)?;
        }
        let addend = Terms::zero();
        heavy.maps.push(Map { scale, addend });
        Ok(heavy)
    }
}
