//! Output that loses nothing: a file is replaced whole or not at all, and a stream is added to.

mod destination;
mod replacement;
mod unnamed;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use gusset_core::Diagnostic;

use crate::Refusal;
use destination::Destination;
use replacement::Replacement;

/// The capacity of a pipe on Linux, so that one write fills it.
const BUFFER_BYTES: usize = 64 << 10;

pub(crate) fn cannot_write(target: impl Display, error: impl Display) -> Refusal {
    Refusal::unfinished(Diagnostic::new("output", format!("cannot write {target}: {error}")))
}

/// Runs `write` through a buffer. A reader that has gone away is no error.
pub(crate) fn buffered(
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = BufWriter::with_capacity(BUFFER_BYTES, out);
    match write(&mut buffer).and_then(|()| buffer.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// Finds out before a long run that its results would have nowhere to go.
pub(crate) fn check_writable(path: &Path) -> Result<(), Refusal> {
    let attempt = || match Destination::of(path)? {
        Destination::File(target) => Replacement::of(target).map(drop),
        // Opening a named pipe waits for a reader, and closing it sends that reader away.
        Destination::Open(_) | Destination::Device => Ok(()),
    };
    attempt().map_err(|error| cannot_write(path.display(), error))
}

/// Whether `path` leads to a plain file, or to where one would be made, and not to a stream.
pub(crate) fn leads_to_a_file(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::File(_)))
}

/// Output that has been written but, if it is a file, has not yet taken its name.
pub(crate) struct Draft {
    path: PathBuf,
    /// `None` for a stream, which is written directly.
    replacement: Option<Replacement>,
}

impl Draft {
    pub fn write(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self, Refusal> {
        let attempt = || match Destination::of(path)? {
            Destination::Open(mut stream) => buffered(&mut stream, write).map(|()| None),
            Destination::Device => {
                buffered(&mut File::options().append(true).open(path)?, write).map(|()| None)
            }
            Destination::File(target) => {
                let mut replacement = Replacement::of(target)?;
                replacement.fill(|file| buffered(file, write))?;
                Ok(Some(replacement))
            }
        };
        let replacement = attempt().map_err(|error| cannot_write(path.display(), error))?;
        Ok(Self { path: path.to_owned(), replacement })
    }

    /// Puts it in the place of any earlier file.
    pub fn publish(self) -> Result<(), Refusal> {
        self.replacement
            .map_or(Ok(()), Replacement::publish)
            .map_err(|error| cannot_write(self.path.display(), error))
    }
}
