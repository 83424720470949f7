//! Gives the shared library the name under which it is installed.

fn main() {
    let argument = match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("windows") => return,
        Ok("macos") => "-install_name,@rpath/libbezout.0.dylib",
        _ => "-soname,libbezout.so.0",
    };
    println!("cargo::rustc-link-arg-cdylib=-Wl,{argument}");
    println!("cargo::rerun-if-changed=build.rs");
}
