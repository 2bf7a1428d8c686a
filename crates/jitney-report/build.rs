//! Lists the JavaScript modules that the pages embed.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = |name| PathBuf::from(env::var_os(name).expect("cargo sets this for build scripts"));
    let mut modules = String::new();
    list_modules(&folder("CARGO_MANIFEST_DIR").join("web/src"), "#web", &mut modules)?;
    println!("cargo::rerun-if-changed=web/src");
    fs::write(folder("OUT_DIR").join("modules.rs"), format!("&[{modules}]"))
}

/// Appends `(specifier, source),` for each file below `folder`.
fn list_modules(folder: &Path, prefix: &str, list: &mut String) -> io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let specifier = format!("{prefix}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            list_modules(&entry.path(), &specifier, list)?;
        } else if specifier.ends_with(".js") {
            let _ = writeln!(list, "({specifier:?}, {:?}),", fs::read_to_string(entry.path())?);
        }
    }
    Ok(())
}
