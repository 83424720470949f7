//! Cutoffs for matrices modulo a word.

section! {
    /// Unless stated, each is the least dimension from which a method is used.
    Matrix {
        /// The product on planes of pieces, in place of direct sums, for moduli up to 2^16, or up to
        /// 2^25 on the back ends that multiply doubles.
        short_planes: 1 => [1 << 30, 32, 32, 32],
        /// The same, up to 2^30.
        narrow_planes: 1 => [1 << 30, 192, 48, 48],
        /// The same, up to 2^52.
        planes: 1 => [1 << 30, 16, 16, 24],
        /// The same, for wider moduli.
        wide_planes: 1 => [1 << 30, 32, 16, 24],
        /// Strassen's recursion, for moduli up to 2^16.
        short_strassen: 2..=1 << 15 => [200, 1400, 1400, 1400],
        /// The same, up to 2^30.
        narrow_strassen: 2..=1 << 15 => [200, 600, 600, 600],
        /// The same, up to 2^52.
        medium_strassen: 2..=1 << 15 => [100, 300, 300, 600],
        /// The same, for wider moduli.
        wide_strassen: 2..=1 << 15 => [64, 200, 200, 300],
        /// Elimination by halves, in place of one pass in cache, for odd moduli up to 2^30.
        narrow_recursion: 0..=512 => [48, 112, 112, 112],
        /// The characteristic polynomial by Krylov sequences, in place of Hessenberg's form.
        krylov: 1..=1024 => [12, 12, 12, 12],
        /// The dimension that each further Krylov sequence is worth.
        krylov_rows: 1..=1024 => [24, 12, 24, 24],
        /// The number of multiplications from which a product is shared between threads. Those
        /// modulo more than 2^30 count four times.
        parallel: 0 => [1 << 20, 1 << 21, 1 << 22, 1 << 22],
    }
}
