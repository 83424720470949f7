//! Cutoffs for matrices modulo a word.

section! {
    /// Unless stated, each is the least dimension from which a method is used.
    Matrix {
        /// The product on planes of pieces, in place of direct sums, for moduli up to 2^16, or up to
        /// 2^25 on the back ends that multiply doubles.
        short_planes: 1..,
        /// The same, up to 2^30.
        narrow_planes: 1..,
        /// The same, up to 2^52.
        medium_planes: 1..,
        /// The same, for wider moduli.
        wide_planes: 1..,
        /// Strassen's recursion, for moduli up to 2^16.
        short_strassen: 2..=1 << 15,
        /// The same, up to 2^30.
        narrow_strassen: 2..=1 << 15,
        /// The same, up to 2^52.
        medium_strassen: 2..=1 << 15,
        /// The same, for wider moduli.
        wide_strassen: 2..=1 << 15,
        /// Elimination by halves, in place of one pass in cache, for odd moduli up to 2^30.
        narrow_recursion: 0..=512,
        /// The characteristic polynomial by Krylov sequences, in place of Hessenberg's form.
        krylov: 1..=1024,
        /// The dimension that each further Krylov sequence is worth.
        krylov_rows: 1..=1024,
        /// The number of multiplications from which a product is shared between threads. Those
        /// modulo more than 2^30 count four times.
        parallel: 0..,
    }
}
