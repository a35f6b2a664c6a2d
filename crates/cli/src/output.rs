//! Output files, written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use gusset_core::Diagnostic;
use tempfile::NamedTempFile;

use crate::Refusal;

pub(crate) fn cannot_write(
    target: impl std::fmt::Display,
    error: impl std::fmt::Display,
) -> Refusal {
    Refusal::unfinished(Diagnostic::new("output", format!("cannot write {target}: {error}")))
}

/// Runs `write` through a buffer. A reader that has gone away is no error.
pub(crate) fn buffered(
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = BufWriter::with_capacity(1 << 16, out);
    match write(&mut buffer).and_then(|()| buffer.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// A file that has been written but has not yet taken its name.
pub(crate) struct Draft {
    path: PathBuf,
    /// `None` for a device or a pipe, which is written directly.
    file: Option<(NamedTempFile, PathBuf)>,
}

/// A temporary file beside the one that `path` leads to, and that one's path. `None` if it is a
/// device or a pipe, which a rename would destroy.
fn temporary_beside(path: &Path) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(metadata) if metadata.is_dir() => return Err(io::Error::other("it is a folder")),
        Some(metadata) if !metadata.is_file() => return Ok(None),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    // A link keeps pointing at the new results.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made as any new file is, so that it gets the usual permissions.
    let file = tempfile::Builder::new()
        .prefix(".gusset-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(Some((file, target)))
}

/// Finds out before a long run that its results would have nowhere to go.
pub(crate) fn check_writable(path: &Path) -> Result<(), Refusal> {
    temporary_beside(path).map(drop).map_err(|error| cannot_write(path.display(), error))
}

impl Draft {
    pub fn write(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self, Refusal> {
        let attempt = || {
            let mut file = temporary_beside(path)?;
            match &mut file {
                Some((temporary, _)) => buffered(temporary.as_file_mut(), write)?,
                None => buffered(&mut File::options().write(true).open(path)?, write)?,
            }
            Ok(Self { path: path.to_owned(), file })
        };
        attempt().map_err(|error: io::Error| cannot_write(path.display(), error))
    }

    /// Gives it its name, in one step that replaces any earlier file.
    pub fn publish(self) -> Result<(), Refusal> {
        let Some((file, target)) = self.file else { return Ok(()) };
        file.persist(target)
            .map(drop)
            .map_err(|error| cannot_write(self.path.display(), error.error))
    }
}
