//! Compiles the shims against the peers that `build-peers` made, with the peers' own flags.
//!
//! Each object is kept beside the peers under a hash of all that it was made from, so a shim is
//! compiled once for each change to it, however many checkouts there are.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::Command;
use std::{env, thread};

/// Raise it with any change to how an object is made. A new shim is no such change.
const RECIPE: u32 = 1;

/// The shims that need no private copy of their library.
const SHIMS: &[&str] = &[
    "contestant",
    "fflas",
    "flint",
    "flint_bivariate",
    "flint_extensions",
    "flint_integer_polys",
    "flint_long_moduli",
    "flint_matrices",
    "flint_poly_matrices",
    "flint_sequences",
    "flint_semiprimes",
    "flint_series",
    "gmp",
    "pari",
];

/// Runs a tool and returns what it prints.
fn run(tool: &str, arguments: &[&str]) -> String {
    let output = (Command::new(tool).args(arguments).output())
        .unwrap_or_else(|error| panic!("cannot run {tool}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{tool} failed:\n{errors}");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Adds the text of a file in `shims`, and of those that it includes from there.
fn gather(file: &str, texts: &mut BTreeMap<String, String>) {
    let text = fs::read_to_string(format!("shims/{file}")).expect("a shim is readable");
    if texts.insert(file.into(), text.clone()).is_none() {
        (text.lines())
            .filter_map(|line| line.strip_prefix("#include \"")?.strip_suffix('"'))
            .for_each(|header| gather(header, texts));
    }
}

struct Build {
    prefix: String,
    flags: String,
    /// The versions of the compiler and of the peers.
    tools: String,
}

impl Build {
    /// The object that `make` writes from `sources`, unless it has done so before.
    fn object(&self, name: &str, sources: impl Hash, make: impl FnOnce(&str)) -> String {
        let mut hasher = DefaultHasher::new();
        (sources, &self.tools, RECIPE).hash(&mut hasher);
        let stem = format!("{}/shims/{name}", self.prefix);
        let (object, draft) = (
            format!("{stem}-{:x}.o", hasher.finish()),
            format!("{stem}.o"),
        );
        let lock = File::create(format!("{stem}.lock")).expect("the prefix is writable");
        lock.lock().expect("the prefix takes locks");
        if !Path::new(&object).exists() {
            make(&draft);
            fs::rename(draft, &object).expect("the prefix is writable");
        }
        object
    }

    /// Compiles a shim whose table of routes is to be called `peer_<name>`.
    fn compile(&self, shim: &str, name: &str, headers: &str) -> String {
        let mut texts = BTreeMap::new();
        gather(&format!("{shim}.cpp"), &mut texts);
        self.object(name, texts, |object| {
            let (source, entry) = (format!("shims/{shim}.cpp"), format!("-DPEER=peer_{name}"));
            let mut arguments = vec!["-std=c++20", "-fPIC", "-Wall", "-Werror", "-c", &source];
            arguments.extend([&entry, "-isystem", headers, "-o", object]);
            arguments.extend(self.flags.split_whitespace());
            run("g++", &arguments);
        })
    }

    /// Joins shims to one build of NTL and renames their symbols, so that both builds can be
    /// linked statically. In a shared object, NTL would pay more for its thread-local modulus.
    fn private_ntl(&self, name: &str, shims: &[&str]) -> String {
        let home = format!("{}/{}", self.prefix, name.replace('_', "-"));
        let headers = format!("{home}/include");
        let mut parts: Vec<_> = (shims.iter())
            .map(|shim| self.compile(shim, &shim.replace("ntl", name), &headers))
            .collect();
        parts.push(format!("{home}/lib/libntl.a"));
        self.object(&format!("{name}_joined"), &parts, |joined| {
            let mut arguments = vec!["-r", "--force-group-allocation", "-o", joined];
            arguments.extend(parts.iter().map(String::as_str));
            run("ld", &arguments);
            let renames: String = (run("nm", &["-gj", "--defined-only", joined]).lines())
                .filter(|symbol| !symbol.starts_with("peer_"))
                .map(|symbol| format!("{symbol} {symbol}.{name}\n"))
                .collect();
            let names = format!("{joined}.names");
            fs::write(&names, renames).expect("the prefix is writable");
            run("objcopy", &["--redefine-syms", &names, joined]);
        })
    }
}

fn main() {
    println!("cargo::rerun-if-env-changed=BEZOUT_PEERS_PREFIX");
    let Ok(prefix) = env::var("BEZOUT_PEERS_PREFIX") else {
        // Enough for the linters, which link nothing.
        println!("cargo::warning=no peers to link to: build with benches/peers/run");
        return println!("cargo::rustc-env=PEER_FLAGS=");
    };
    let flags = fs::read_to_string(format!("{prefix}/flint.done")).expect("FLINT is not built");
    let out = env::var("OUT_DIR").expect("cargo sets OUT_DIR");
    println!("cargo::rerun-if-changed=shims");
    println!("cargo::rerun-if-changed={prefix}/lib");
    println!("cargo::rustc-env=PEER_FLAGS={}", flags.trim());
    println!("cargo::rustc-link-search=native={out}");
    println!("cargo::rustc-link-search=native={prefix}/lib");
    println!("cargo::rustc-link-search=native={prefix}/gf2x/lib");
    // PARI is linked statically too, for the sake of its thread-local stack and of our GMP.
    let libraries = "static=shims static=flint static:-bundle=pari static=gmp static=gf2x \
                     givaro gmpxx mpfr openblas stdc++";
    for library in libraries.split(' ') {
        println!("cargo::rustc-link-lib={library}");
    }

    fs::create_dir_all(format!("{prefix}/shims")).expect("the prefix is writable");
    let built = ["gmp", "flint", "ntl", "ntl-avx"]
        .map(|peer| fs::metadata(format!("{prefix}/{peer}.done")).and_then(|done| done.modified()));
    let packages = run("dpkg-query", &["-W", "g++", "libpari-dev", "fflas-ffpack"]);
    let (headers, archive) = (format!("{prefix}/include"), format!("{out}/libshims.a"));
    let build = Build {
        prefix,
        flags,
        tools: format!("{built:?} {packages}"),
    };
    // The names of the objects change, so an old archive would keep stale ones.
    fs::remove_file(&archive).ok();
    thread::scope(|scope| {
        let ntl = scope.spawn(|| {
            [
                build.private_ntl(
                    "ntl",
                    &[
                        "ntl",
                        "ntl_extensions",
                        "ntl_integer_polys",
                        "ntl_long_moduli",
                        "ntl_matrices",
                        "ntl_sequences",
                        "ntl_series",
                    ],
                ),
                build.private_ntl(
                    "ntl_avx",
                    &[
                        "ntl",
                        "ntl_extensions",
                        "ntl_integer_polys",
                        "ntl_long_moduli",
                        "ntl_sequences",
                        "ntl_series",
                    ],
                ),
            ]
        });
        let compile = |name: &&str| build.compile(name, name, &headers);
        let others: Vec<_> = SHIMS.iter().map(compile).collect();
        for object in others.iter().chain(&ntl.join().expect("NTL's shims build")) {
            run("ar", &["crs", &archive, object]);
        }
    });
}
