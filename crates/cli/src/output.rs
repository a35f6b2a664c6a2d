//! Output files, written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use gusset_core::Diagnostic;
use tempfile::TempPath;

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
    temporary: Option<Temporary>,
}

/// A new file in the folder of the one it will replace.
struct Temporary {
    file: File,
    /// `None` while the file has no name at all, so that even a killed run leaves nothing behind.
    name: Option<TempPath>,
    folder: PathBuf,
    target: PathBuf,
}

fn hidden_name() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".gusset-");
    builder
}

impl Temporary {
    /// `None` if `path` is a device, a pipe or an open stream, which a rename would destroy.
    fn beside(path: &Path) -> io::Result<Option<Self>> {
        let existing = fs::metadata(path).ok();
        let is_stream = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
            .iter()
            .any(|prefix| path.starts_with(prefix));
        match &existing {
            Some(metadata) if metadata.is_dir() => return Err(io::Error::other("it is a folder")),
            Some(metadata) if is_stream || !metadata.is_file() => return Ok(None),
            Some(metadata) if metadata.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            _ => {}
        }
        // A link keeps pointing at the new results, even if it leads nowhere yet.
        let dangling = |_| {
            fs::read_link(path)
                .map_or_else(|_| path.to_owned(), |link| path.with_file_name("").join(link))
        };
        let target = fs::canonicalize(path).unwrap_or_else(dangling);
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."))
            .to_owned();
        let (file, name) = match unnamed::create(&folder) {
            Some(file) => (file, None),
            None => {
                // Made as any new file is, so that it gets the usual permissions.
                let (file, name) =
                    hidden_name().make_in(&folder, |path| File::create_new(path))?.into_parts();
                (file, Some(name))
            }
        };
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Some(Self { file, name, folder, target }))
    }

    fn publish(self) -> io::Result<()> {
        let name = match self.name {
            Some(name) => name,
            None => hidden_name()
                .make_in(&self.folder, |path| unnamed::link(&self.file, path))?
                .into_temp_path(),
        };
        drop(self.file);
        Ok(name.persist(self.target)?)
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    const OPEN_FILES: &str = "/proc/self/fd";

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        Path::new(OPEN_FILES)
            .exists()
            .then(|| rustix::fs::open(folder, flags, Mode::from(0o666)).ok().map(File::from))?
    }

    pub fn link(file: &File, path: &Path) -> std::io::Result<()> {
        Ok(rustix::fs::linkat(
            CWD,
            format!("{OPEN_FILES}/{}", file.as_raw_fd()),
            CWD,
            path,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::path::Path;

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> std::io::Result<()> {
        Err(std::io::ErrorKind::Unsupported.into())
    }
}

/// Finds out before a long run that its results would have nowhere to go.
pub(crate) fn check_writable(path: &Path) -> Result<(), Refusal> {
    Temporary::beside(path).map(drop).map_err(|error| cannot_write(path.display(), error))
}

impl Draft {
    pub fn write(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self, Refusal> {
        let attempt = || {
            let mut temporary = Temporary::beside(path)?;
            match &mut temporary {
                Some(temporary) => buffered(&mut temporary.file, write)?,
                None => buffered(&mut File::options().append(true).open(path)?, write)?,
            }
            Ok(Self { path: path.to_owned(), temporary })
        };
        attempt().map_err(|error: io::Error| cannot_write(path.display(), error))
    }

    /// Gives it its name, in one step that replaces any earlier file.
    pub fn publish(self) -> Result<(), Refusal> {
        self.temporary
            .map_or(Ok(()), Temporary::publish)
            .map_err(|error| cannot_write(self.path.display(), error))
    }
}
