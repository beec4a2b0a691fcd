//! Paths as code-hosting services want them: relative, with `/`, and without `.` or `..` inside.

use std::env;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

/// The same path, spelled in the one way that a service matches against its files.
pub(super) fn plain(path: &Path) -> String {
    normalized(path).to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// The path from the root of the checkout, which GitHub Actions names, or else from this folder.
pub(super) fn in_checkout(path: &Path) -> String {
    let here = env::current_dir().unwrap_or_default();
    let absolute = normalized(&here.join(path));
    let roots = env::var_os("GITHUB_WORKSPACE").map(PathBuf::from).into_iter().chain([here]);
    let inside =
        roots.filter(|root| root.is_absolute()).find_map(|root| absolute.strip_prefix(root).ok());
    plain(inside.unwrap_or(path))
}

fn normalized(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => {
                result.pop();
            }
            _ => result.push(component),
        }
    }
    result
}
