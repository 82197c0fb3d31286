//! Gives the shared library its versioned name. On macOS the Makefile does, as it installs the library. Also digests the
//! library's source, so that work units pass only between like builds.

use std::path::{Path, PathBuf};
use std::{fs, io};

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// FNV-1a of the Rust files, whatever their line ends.
fn digest(hash: u64, path: &Path) -> io::Result<u64> {
    if path.is_dir() {
        return entries(path)?.iter().try_fold(hash, |hash, path| digest(hash, path));
    }
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let text =
        if path.extension().is_some_and(|kind| kind == "rs") && !is_hidden { fs::read(path)? } else { Vec::new() };
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    Ok(text.iter().filter(|&&byte| byte != b'\r').fold(hash, step))
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let mut hash = 0xcbf2_9ce4_8422_2325;
    for path in entries(Path::new("src"))?.iter().filter(|path| !path.ends_with("cli")) {
        println!("cargo::rerun-if-changed={}", path.display());
        hash = digest(hash, path)?;
    }
    println!("cargo::rustc-env=RANKDROP_SOURCE={hash:016x}");
    if let Ok("linux" | "freebsd") = std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        // The number is `RANKDROP_ABI_VERSION`. `nodelete` keeps the code mapped if a host unloads it while a job runs.
        // Cargo would hand a `rustc-link-arg-cdylib` on to the shared libraries of dependent crates. This form stays in
        // the package, whose executables ignore it.
        println!("cargo::rustc-link-arg=-Wl,-soname,librankdrop.so.1,-z,nodelete");
    }
    Ok(())
}
