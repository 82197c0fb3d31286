//! Gives the shared library its versioned name. On macOS the Makefile does, as it installs the library.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if let Ok("linux" | "freebsd") = std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        // The number is `RANKDROP_ABI_VERSION`. `nodelete` keeps the code mapped if a host unloads it while a job runs.
        // Cargo would hand a `rustc-link-arg-cdylib` on to the shared libraries of dependent crates. This form stays in
        // the package, whose executables ignore it.
        println!("cargo::rustc-link-arg=-Wl,-soname,librankdrop.so.1,-z,nodelete");
    }
}
