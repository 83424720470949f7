//! Cancellation at every depth, and the same answers on any number of threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Barrier, Mutex};
use std::time::Duration;

use rand::RngExt;

use super::*;
use crate::engine::{Engine, Random};
use crate::testing::{engines, integer, rng};
use crate::{BigInt, Error, Integers, Matrix, Poly, Ring, Zn};

fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count);
    pool.build().unwrap().install(work)
}

/// An engine that shares whatever can be shared.
fn eager() -> Engine {
    let mut engine = engines().remove(0);
    // A block that is inverted in cache has no checkpoint.
    engine.cutoffs_mut().matrix.narrow_recursion = 64;
    for (_, entries) in engine.cutoffs_mut().sections() {
        for entry in entries {
            if entry.name.contains("parallel") {
                *entry.value = entry.bounds.least;
            }
        }
    }
    engine
}

/// A control that cancels at the given call of its watcher.
fn cancelling_at(call: usize) -> Control {
    let calls = AtomicUsize::new(1);
    Control::watched(Duration::ZERO, move |control| {
        if calls.fetch_add(1, Relaxed) == call {
            control.cancel();
        }
    })
}

type Work = (&'static str, Box<dyn Fn() -> String + Sync>);

/// One task of each long kind, which prints its answer.
fn long_work(engine: &Engine) -> Vec<Work> {
    fn work<I: Sync + 'static, T: std::fmt::Debug + 'static>(
        name: &'static str,
        input: I,
        task: fn(&I) -> T,
    ) -> Work {
        (name, Box::new(move || format!("{:?}", task(&input))))
    }
    let (rng, z) = (&mut rng(1), &Integers::with_engine(engine));
    let zn = |p| Zn::with_engine(p, engine).unwrap();
    let words = |rng: &mut Random, len| (0..len).map(|_| rng.random()).collect::<Vec<u64>>();
    let poly = |rng: &mut Random, p, len| Poly::new(&zn(p), words(rng, len));
    let matrix = |rng: &mut Random, p, n| Matrix::new(&zn(p), n, n, words(rng, n * n)).unwrap();
    let integers = |rng: &mut Random, len, bits| -> Vec<BigInt> {
        let draw = |_| integer(rng, bits) + rng.random::<u16>();
        (0..len).map(draw).collect()
    };
    let [f, g, h] = [50, 40, 30].map(|len| Poly::new(z, integers(rng, len, 300)));
    let lattice = Matrix::new(z, 20, 20, integers(rng, 400, 100)).unwrap();
    let (narrow, fourier, wide) = (67_108_879, 998_244_353, u64::MAX - 58);
    let numbers = (z.clone(), integers(rng, 2, 200_000));
    vec![
        work("square", poly(rng, fourier, 9000), |f| f.square()),
        work(
            "product",
            [9000, 5000].map(|n| poly(rng, wide, n)),
            |[f, g]| f.try_mul(g),
        ),
        work(
            "gcd",
            [2001, 2000].map(|n| poly(rng, narrow, n)),
            |[f, g]| f.xgcd(g),
        ),
        work(
            "points",
            (poly(rng, narrow, 3000), words(rng, 3000)),
            |(f, points)| f.evaluate_many(points),
        ),
        work("factor", poly(rng, narrow, 300), |f| f.factor()),
        work("binary factor", poly(rng, 2, 1500), |f| f.factor()),
        work("matrix product", matrix(rng, wide, 100), |a| a.try_mul(a)),
        work("inverse", matrix(rng, narrow, 150), |a| a.inverse()),
        work("binary matrix", matrix(rng, 2, 300), |a| a.rank()),
        work("integers", numbers, |(z, x)| {
            z.gcd(&z.mul(&x[0], &x[0]), &x[1]).bits()
        }),
        work("integer gcd", [&f * &h, &g * &h], |[f, g]| f.gcd(g)),
        work("integer factor", &f * &g * &h, |f| f.factor()),
        work("resultant", [f, g], |[f, g]| f.resultant(g)),
        work(
            "interpolation",
            (zn(narrow), words(rng, 1500)),
            |(ring, values)| Poly::<Zn>::interpolate(ring, &Vec::from_iter(0..1500), values),
        ),
        work("strassen", matrix(rng, narrow, 101), |a| {
            a.mul_by(a, crate::matrix::MulAlgorithm::Strassen)
        }),
        work("charpoly", lattice.clone(), |a| a.charpoly()),
        work("integer matrices", lattice.clone(), |a| {
            (a.try_mul(a), a.det_by(crate::matrix::DetAlgorithm::Divisor))
        }),
        work("determinant", lattice.clone(), |a| a.det()),
        work("lattice", lattice, |a| a.lll()),
    ]
}

#[test]
fn answers_do_not_depend_on_the_threads() {
    for (name, work) in long_work(&eager()) {
        let expected = on_threads(1, &work);
        assert!(work() == expected, "{name}, from outside the pool");
        for count in [2, 3, 8] {
            assert!(on_threads(count, &work) == expected, "{name} on {count}");
        }
    }
}

#[test]
fn cancelled_work_stops_and_leaves_all_sound() {
    for (name, work) in long_work(&eager()) {
        // The caches are as cold as other tests have left them.
        let cancelled = |call| cancelling_at(call).run(&work);
        assert_eq!(
            on_threads(1, || cancelled(1)),
            Err(Error::Cancelled),
            "{name}"
        );
        let mut outcomes: Vec<_> = [2, 5, 20].map(cancelled).into();
        outcomes.extend([3, 10, 100].map(|call| on_threads(3, || cancelled(call))));
        let expected = work();
        for outcome in outcomes {
            assert!(
                outcome == Err(Error::Cancelled) || outcome.unwrap() == expected,
                "{name}"
            );
        }
    }
}

#[test]
fn steps_are_taken_only_beside_the_task() {
    let steps = &AtomicUsize::new(0);
    let step = || steps.fetch_add(1, Relaxed) < 2;
    assert_eq!(on_threads(1, || meanwhile(true, || 7, step)), 7);
    assert_eq!((meanwhile(false, || 7, step), steps.load(Relaxed)), (7, 0));
    if cfg!(feature = "threads") {
        let task = || {
            while steps.load(Relaxed) < 3 {
                std::thread::yield_now();
            }
        };
        on_threads(2, || meanwhile(true, task, step));
        assert_eq!(steps.load(Relaxed), 3);
    }
}

fn endless() {
    loop {
        checkpoint(100);
    }
}

#[test]
fn every_thread_stops_and_the_caller_keeps_watch() {
    let stopped = || {
        let outcome = cancelling_at(5).run(|| for_each(true, 0..8, |_| endless()));
        assert_eq!(outcome, Err(Error::Cancelled));
    };
    stopped();
    on_threads(4, stopped);
    // Here the caller has nothing left to do but wait.
    let outcome = cancelling_at(5).run(|| join(true, || (), endless));
    assert_eq!(outcome, Err(Error::Cancelled));
}

#[cfg(feature = "threads")]
#[test]
fn a_task_taken_up_while_waiting_is_not_cancelled() {
    let (control, barrier) = (Control::new(), &Barrier::new(2));
    let outcome = on_threads(2, || {
        rayon::scope(|pool| {
            // This keeps the second thread until the first has run the stranger's task.
            let second = || {
                barrier.wait();
                pool.spawn(|_| {
                    control.cancel();
                    let _release = Release(barrier);
                    checkpoint(usize::MAX);
                });
                barrier.wait();
            };
            control.run(|| join(true, || barrier.wait().is_leader(), second))
        })
    });
    assert!(outcome.is_ok());
}

/// Meets a barrier, and a checkpoint, even while unwinding.
struct Release<'a>(&'a Barrier);

impl Drop for Release<'_> {
    fn drop(&mut self) {
        self.0.wait();
        checkpoint(usize::MAX);
    }
}

#[test]
fn controls_nest_and_destructors_may_compute() {
    let (outer, barrier) = (Control::new(), Barrier::new(1));
    let outcome = outer.run(|| {
        let _release = Release(&barrier);
        assert_eq!(cancelling_at(1).run(endless), Err(Error::Cancelled));
        outer.cancel();
        endless();
    });
    assert_eq!(outcome, Err(Error::Cancelled));
    checkpoint(usize::MAX);
}

#[test]
#[should_panic(expected = "the user's own")]
fn other_panics_pass_through() {
    let _ = Control::new().run(|| join(true, || (), || panic!("the user's own")));
}

#[test]
fn long_work_shows_its_stages() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let control = Control::watched(Duration::ZERO, move |control| {
        log.lock().unwrap().extend(control.progress());
    });
    for (name, work) in long_work(&engines()[0]) {
        if ["factor", "integer gcd", "integer factor"].contains(&name) {
            on_threads(1, || control.run(&work)).unwrap();
            let seen = std::mem::take(&mut *seen.lock().unwrap());
            let moves = |pair: &[Progress]| pair[0].done < pair[1].done;
            assert!(seen.windows(2).any(moves), "{name}");
            assert_eq!(control.progress(), None);
        }
    }
}
