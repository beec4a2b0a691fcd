//! Finds the page that diagnostics link to.

use std::io::{self, Write};
use std::path::Path;

use tower_lsp::lsp_types::Url;

/// For a client that names no page: the built-in one, as a file in the user's cache folder.
pub(crate) fn cached_page() -> Option<Url> {
    let folder = dirs::cache_dir()?.join("homing").join(env!("CARGO_PKG_VERSION"));
    let path = folder.join("diagnostics.md");
    let section =
        |code| Some(format!("## {code}\n\n{}\n", homing_report::diagnostics::explain(code)?));
    let page =
        homing_report::diagnostics::codes().filter_map(section).collect::<Vec<_>>().join("\n");
    if !std::fs::read_to_string(&path).is_ok_and(|cached| cached == page) {
        write_page(&folder, &path, &page).ok()?;
    }
    Url::from_file_path(path).ok()
}

/// Other servers may be starting at the same moment, so the file appears whole or not at all.
fn write_page(folder: &Path, path: &Path, page: &str) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(page.as_bytes())?;
    file.persist(path)?;
    Ok(())
}
