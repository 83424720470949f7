//! Criterion benchmarks of the engine, on one thread, for comparing one commit with another.
//!
//! `cargo bench -- product/F` runs those whose names match. The comparison with other libraries is
//! in `benches/peers`.

mod binary;
mod factoring;
mod integers;
mod operands;
mod polynomials;
mod transforms;
mod words;

use std::time::Duration;

use criterion::Criterion;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    pool.use_current_thread().build_global()?;
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    words::bench(&mut criterion)?;
    transforms::bench(&mut criterion)?;
    polynomials::bench(&mut criterion)?;
    factoring::bench(&mut criterion)?;
    integers::bench(&mut criterion)?;
    binary::bench(&mut criterion)?;
    criterion.final_summary();
    Ok(())
}
