//! Compiles the shims against the peers that `build-peers` made, with the peers' own flags.

use std::process::Command;
use std::{env, fs, thread};

/// Runs a tool and returns what it prints.
fn run(tool: &str, arguments: &[&str]) -> String {
    let output = (Command::new(tool).args(arguments).output())
        .unwrap_or_else(|error| panic!("cannot run {tool}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{tool} failed:\n{errors}");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

struct Build {
    prefix: String,
    out: String,
    flags: String,
}

impl Build {
    /// Compiles a shim whose table of routes is to be called `peer_<name>`.
    fn compile(&self, shim: &str, name: &str, headers: &str) -> String {
        let object = format!("{}/{name}.o", self.out);
        let (source, entry) = (format!("shims/{shim}.cpp"), format!("-DPEER=peer_{name}"));
        let mut arguments = vec!["-std=c++20", "-fPIC", "-Wall", "-Werror", "-c", &source];
        arguments.extend([&entry, "-isystem", headers, "-o", &object]);
        arguments.extend(self.flags.split_whitespace());
        run("g++", &arguments);
        object
    }

    /// Joins the shim to one build of NTL and renames their symbols, so that both builds can be
    /// linked statically. In a shared object, NTL would pay more for its thread-local modulus.
    fn private_ntl(&self, name: &str) -> String {
        let home = format!("{}/{}", self.prefix, name.replace('_', "-"));
        let shim = self.compile("ntl", name, &format!("{home}/include"));
        let library = format!("{home}/lib/libntl.a");
        let [joined, names] = ["joined.o", "names"].map(|end| format!("{}/{name}.{end}", self.out));
        run(
            "ld",
            &[
                "-r",
                "--force-group-allocation",
                &shim,
                &library,
                "-o",
                &joined,
            ],
        );
        let renames: String = (run("nm", &["-gj", "--defined-only", &joined]).lines())
            .filter(|&symbol| symbol != format!("peer_{name}"))
            .map(|symbol| format!("{symbol} {symbol}.{name}\n"))
            .collect();
        fs::write(&names, renames).expect("the output directory is writable");
        run("objcopy", &["--redefine-syms", &names, &joined]);
        joined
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
    let libraries = "static=shims static=flint static=gmp static=gf2x mpfr openblas stdc++";
    for library in libraries.split(' ') {
        println!("cargo::rustc-link-lib={library}");
    }

    let (headers, archive) = (format!("{prefix}/include"), format!("{out}/libshims.a"));
    let build = Build { prefix, out, flags };
    thread::scope(|scope| {
        let ntl = scope.spawn(|| ["ntl", "ntl_avx"].map(|name| build.private_ntl(name)));
        let others = ["contestant", "flint", "gmp"].map(|name| build.compile(name, name, &headers));
        for object in others.iter().chain(&ntl.join().expect("NTL's shim builds")) {
            run("ar", &["crs", &archive, object]);
        }
    });
}
