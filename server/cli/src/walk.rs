//! Finds the files that the command line names, and those in the folders that it names.

use std::path::PathBuf;

use walkdir::{DirEntry, WalkDir};

pub(crate) struct FoundFile {
    pub(crate) path: PathBuf,
    /// A file that was only come across need not be a machine.
    pub(crate) in_folder: bool,
}

/// In the order given, each folder sorted. What cannot be listed is returned too, to fail on reading.
pub(crate) fn files(paths: &[PathBuf], is_wanted: impl Fn(&str) -> bool) -> Vec<FoundFile> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(FoundFile { path: path.clone(), in_folder: false });
            continue;
        }
        for entry in WalkDir::new(path)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(|entry| !is_passed_by(entry))
        {
            match entry {
                Ok(entry)
                    if is_wanted(&entry.file_name().to_string_lossy())
                        && entry.path().is_file() =>
                {
                    found.push(FoundFile { path: entry.into_path(), in_folder: true })
                }
                Ok(_) => {}
                Err(error) => found.push(FoundFile {
                    path: error.path().unwrap_or(path).to_owned(),
                    in_folder: true,
                }),
            }
        }
    }
    found
}

/// Hidden entries, and folders that tools fill.
fn is_passed_by(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_generated = || name == "node_modules" || entry.path().join("CACHEDIR.TAG").exists();
    entry.depth() > 0 && (name.starts_with('.') || entry.file_type().is_dir() && is_generated())
}
