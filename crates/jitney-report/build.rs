//! Gathers what the pages embed: the libraries' files from the crates that ship them, and our own modules.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = |name| PathBuf::from(env::var_os(name).expect("cargo sets this for build scripts"));
    let out = folder("OUT_DIR");
    for (name, text) in [
        ("leaflet.js", ferro_json_ui::LEAFLET_JS),
        ("leaflet.css", ferro_json_ui::LEAFLET_CSS),
        ("chart.js", rustlavel_chart::plugin::CHART_JS),
    ] {
        // A browser's developer tools would ask for the source maps, which are not there.
        let code = text.rsplit_once("//# sourceMappingURL=").map_or(text, |(code, _)| code);
        fs::write(out.join(name), code)?;
    }

    let mut modules = String::new();
    list_modules(&folder("CARGO_MANIFEST_DIR").join("web/src"), "#web", &mut modules)?;
    println!("cargo::rerun-if-changed=web/src");
    fs::write(out.join("modules.rs"), format!("&[{modules}]"))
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
