//! Replaces a file's text so that a reader, or a crash, finds all of the old or all of the new.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use homing_syntax::Encoding;
use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// Keeps the file's encoding, permissions and owner. A symbolic link stays one.
pub(crate) fn replace(path: &Path, text: &str, encoding: Encoding) -> Result<()> {
    homing_syntax::encode(text, encoding)
        .map_err(io::Error::other)
        .and_then(|bytes| swap_in(path, &bytes))
        .map_err(|error| Error::new(format_args!("cannot write {}: {error}", path.display())))
}

fn swap_in(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    let Some(folder) = path.parent().filter(|_| metadata.is_file()) else {
        return Err(io::Error::other("it is not a regular file"));
    };
    // Renaming would get round the file's own permissions.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    File::options().write(true).open(&path)?;
    let mut new = NamedTempFile::new_in(folder)?;
    new.write_all(bytes)?;
    keep_owner(new.as_file(), &metadata);
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path)?;
    Ok(())
}

/// Only a privileged user can give a file away, so this does what it can.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}
