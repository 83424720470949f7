//! The peers written in C and C++, through the shims. The structs mirror `shims/shim.h`.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::NonNull;
use std::slice;

use bezout::Result;

use crate::Fallible;
use crate::contestant::{Contestant, Problem};
use crate::wire::Wire;

#[repr(C)]
struct RawProblem {
    modulus: u64,
    size: usize,
    inputs: *const *const u64,
    count: usize,
}

/// A string that lasts as long as the process.
#[repr(transparent)]
struct Text(*const c_char);

/// One way in which a peer does an operation.
#[repr(C)]
pub struct Route {
    operation: Text,
    name: Text,
    load: unsafe extern "C" fn(&RawProblem) -> Option<Handle>,
}

#[repr(C)]
struct Peer {
    /// Null in all but the first of a peer's shims.
    version: Text,
    routes: *const Route,
    count: usize,
}

type Handle = NonNull<c_void>;

unsafe extern "C" {
    safe fn peer_flint() -> Peer;
    safe fn peer_ntl() -> Peer;
    safe fn peer_ntl_avx() -> Peer;
    safe fn peer_flint_extensions() -> Peer;
    safe fn peer_ntl_extensions() -> Peer;
    safe fn peer_ntl_avx_extensions() -> Peer;
    safe fn peer_gmp() -> Peer;
    safe fn peer_fflas() -> Peer;
    safe fn peer_pari() -> Peer;
    safe fn peer_flint_matrices() -> Peer;
    safe fn peer_flint_integer_polys() -> Peer;
    safe fn peer_flint_bivariate() -> Peer;
    safe fn peer_flint_poly_matrices() -> Peer;
    safe fn peer_flint_sequences() -> Peer;
    safe fn peer_ntl_sequences() -> Peer;
    safe fn peer_ntl_avx_sequences() -> Peer;
    safe fn peer_flint_long_moduli() -> Peer;
    safe fn peer_ntl_long_moduli() -> Peer;
    safe fn peer_ntl_avx_long_moduli() -> Peer;
    safe fn peer_flint_semiprimes() -> Peer;
    safe fn peer_flint_series() -> Peer;
    safe fn peer_ntl_series() -> Peer;
    safe fn peer_ntl_avx_series() -> Peer;
    safe fn peer_ntl_matrices() -> Peer;
    safe fn peer_ntl_integer_polys() -> Peer;
    safe fn peer_ntl_avx_integer_polys() -> Peer;
    safe fn peer_ntl_use_threads(count: c_int);
    safe fn peer_ntl_avx_use_threads(count: c_int);
    safe fn flint_set_num_threads(count: c_int);
    safe fn openblas_set_num_threads(count: c_int);
    fn contestant_run(handle: Handle, first: usize, calls: usize);
    fn contestant_keep(handle: Handle, input: usize);
    fn contestant_answer(handle: Handle, len: &mut usize) -> *const u64;
    fn contestant_forget_answer(handle: Handle);
    fn contestant_release(handle: Handle);
    fn contestant_delete(handle: Handle);
}

/// The table of each shim.
fn peers() -> Vec<Peer> {
    vec![
        peer_flint(),
        peer_flint_matrices(),
        peer_flint_integer_polys(),
        peer_flint_bivariate(),
        peer_flint_poly_matrices(),
        peer_flint_extensions(),
        peer_flint_semiprimes(),
        peer_ntl(),
        peer_ntl_extensions(),
        peer_flint_long_moduli(),
        peer_ntl_long_moduli(),
        peer_ntl_avx_long_moduli(),
        peer_ntl_matrices(),
        peer_ntl_integer_polys(),
        peer_ntl_avx(),
        peer_ntl_avx_extensions(),
        peer_ntl_avx_integer_polys(),
        peer_flint_sequences(),
        peer_ntl_sequences(),
        peer_ntl_avx_sequences(),
        peer_flint_series(),
        peer_ntl_series(),
        peer_ntl_avx_series(),
        peer_gmp(),
        peer_fflas(),
        peer_pari(),
    ]
}

impl Text {
    fn get(&self) -> &'static str {
        // SAFETY: the shims give only terminated strings in static storage.
        let text = unsafe { CStr::from_ptr(self.0) };
        text.to_str().expect("the shims write ASCII")
    }
}

/// The name and version of each peer.
pub fn versions() -> Vec<&'static str> {
    (peers().iter())
        .filter(|peer| !peer.version.0.is_null())
        .map(|peer| peer.version.get())
        .collect()
}

/// Sets the threads of FLINT, NTL and OpenBLAS, which start with one.
pub fn use_threads(count: usize) {
    if let Ok(count @ 2..) = c_int::try_from(count) {
        peer_ntl_use_threads(count);
        peer_ntl_avx_use_threads(count);
        flint_set_num_threads(count);
        openblas_set_num_threads(count);
    }
}

/// Every peer's routes for an operation.
pub fn routes(operation: &str) -> impl Iterator<Item = &'static Route> {
    (peers().into_iter())
        // SAFETY: each shim's table is static and has `count` entries.
        .flat_map(|peer| unsafe { slice::from_raw_parts(peer.routes, peer.count) })
        .filter(move |route| route.operation.get() == operation)
}

impl Route {
    pub fn name(&self) -> &'static str {
        self.name.get()
    }

    /// The contestant, unless the problem is beyond this route.
    pub fn load(&self, problem: &Problem) -> Option<Box<dyn Contestant>> {
        let inputs: Vec<_> = problem.inputs.iter().map(|input| input.as_ptr()).collect();
        let raw = RawProblem {
            modulus: problem.modulus,
            size: problem.size,
            inputs: inputs.as_ptr(),
            count: inputs.len(),
        };
        // SAFETY: a row encodes its inputs as its operation's routes read them; they are copied.
        let handle = unsafe { (self.load)(&raw) }?;
        Some(Box::new(Foreign {
            handle,
            inputs: inputs.len(),
            holding: false,
        }))
    }
}

struct Foreign {
    handle: Handle,
    inputs: usize,
    holding: bool,
}

impl Contestant for Foreign {
    fn run(&mut self, first: usize, calls: usize) -> Result<()> {
        assert!(first < self.inputs);
        // SAFETY: the handle is live and the input exists.
        unsafe { contestant_run(self.handle, first, calls) };
        Ok(())
    }

    fn keep(&mut self, input: usize) -> Result<()> {
        assert!(input < self.inputs);
        // SAFETY: the handle is live and the input exists.
        unsafe { contestant_keep(self.handle, input) };
        self.holding = true;
        Ok(())
    }

    fn answer(&mut self) -> Fallible<Wire> {
        assert!(self.holding);
        let mut len = 0;
        // SAFETY: a result is held. Its words, never none, are copied before the shim frees them.
        unsafe {
            let words = contestant_answer(self.handle, &mut len);
            let answer = slice::from_raw_parts(words, len).to_vec();
            contestant_forget_answer(self.handle);
            Ok(answer)
        }
    }

    fn release(&mut self) {
        self.holding = false;
        // SAFETY: the handle is live.
        unsafe { contestant_release(self.handle) }
    }
}

impl Drop for Foreign {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and is not used again.
        unsafe { contestant_delete(self.handle) }
    }
}
