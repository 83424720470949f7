//! The branching algorithm of Keller-Gehrig, "Fast algorithms for the characteristic polynomial"
//! (1985). The Krylov sequences of all the unit vectors double in length at each step, and an
//! elimination cuts each where it depends on those before it.

use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::ring::Field;

pub(super) fn charpoly<R: Field>(a: &Matrix<R>) -> Result<Poly<R>> {
    let (ring, n) = (a.ring(), a.rows());
    let matrix =
        |entries: Vec<_>| Matrix::from_canonical(ring, entries.len() / n.max(1), n, entries);
    let identity = Matrix::identity(ring, n)?;
    let mut chains = Vec::from_iter((0..n).map(|i| identity.view().row(i).to_vec()));
    // The entries of a sequence that may go on, and the power that takes it on.
    let (mut full, mut power) = (n, a.clone());
    while chains.iter().any(|chain| chain.len() == full) {
        if full > n {
            power = power.try_mul(&power)?;
        }
        let growing = chains.iter().filter(|chain| chain.len() == full);
        let further = matrix(growing.flatten().cloned().collect()).try_mul(&power)?;
        let growing = chains.iter_mut().filter(|chain| chain.len() == full);
        (growing.zip(further.entries().chunks(full)))
            .for_each(|(chain, more)| chain.extend_from_slice(more));
        let (independent, mut first) = (matrix(chains.concat()).rank_profiles()?.0, 0);
        for chain in &mut chains {
            let rows = first..first + chain.len() / n;
            first = rows.end;
            chain.truncate(
                n * rows
                    .take_while(|row| independent.binary_search(row).is_ok())
                    .count(),
            );
        }
        chains.retain(|chain| !chain.is_empty());
        full *= 2;
    }
    // In this basis the matrix is block triangular, with a companion matrix for each sequence.
    let lasts = chains.iter().flat_map(|chain| &chain[chain.len() - n..]);
    let coordinates = (matrix(lasts.cloned().collect()).try_mul(a)?)
        .try_mul(&matrix(chains.concat()).inverse()?)?;
    let (mut charpoly, mut first) = (Poly::from_canonical(ring, vec![ring.one()]), 0);
    for (i, chain) in chains.iter().enumerate() {
        let own = &coordinates.view().row(i)[first..][..chain.len() / n];
        let factor = own.iter().map(|c| ring.neg(c)).chain([ring.one()]);
        charpoly = charpoly.try_mul(&Poly::from_canonical(ring, factor.collect()))?;
        first += own.len();
    }
    Ok(charpoly)
}
