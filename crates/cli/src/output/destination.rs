//! What an output path leads to. Its spelling cannot tell, since any name may be a link.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

/// The longest chain of symbolic links that Linux follows.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// A stream that this process was given, such as its standard output. Opening it again would
    /// make a second position in its file, and later writers would overwrite the results. So this
    /// is a duplicate of its descriptor.
    Open(File),
    /// A device, a named pipe or another process's stream, which a rename would destroy.
    Device,
    /// A plain file, which may not exist yet, at the end of any symbolic links.
    File(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        let file_type = match fs::metadata(path) {
            Ok(metadata) => Some(metadata.file_type()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        if file_type.is_some_and(|file_type| file_type.is_dir()) {
            return Err(io::Error::other("it is a folder"));
        }
        let chain = chain_of_links(path);
        if file_type.is_some()
            && let Some(stream) = chain.iter().find_map(|link| descriptors::duplicate(link))
        {
            return stream.map(Self::Open);
        }
        if file_type.is_some_and(|file_type| !file_type.is_file()) {
            return Ok(Self::Device);
        }
        if let Some(stream) = standard_stream_into(path) {
            return stream.map(Self::Open);
        }
        if chain.iter().any(|link| descriptors::belongs_to_a_process(link)) {
            return Ok(Self::Device);
        }
        Ok(Self::File(chain.into_iter().next_back().unwrap_or_else(|| path.to_owned())))
    }
}

/// `path`, and each path that it leads to through symbolic links. The last may not exist.
fn chain_of_links(path: &Path) -> Vec<PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 1).collect()
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Standard output or error, if it is redirected to the plain file at `path`.
fn standard_stream_into(path: &Path) -> Option<io::Result<File>> {
    let file = Handle::from_path(path).ok()?;
    let mut streams = [Handle::stdout(), Handle::stderr()].into_iter().flatten();
    streams.find(|stream| *stream == file).map(|stream| stream.as_file().try_clone())
}

#[cfg(unix)]
mod descriptors {
    use std::fs::{self, File};
    use std::io;
    use std::os::fd::{BorrowedFd, RawFd};
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    use super::folder_of;

    /// Folders whose entries are this process's open descriptors, by number.
    const OWN_DESCRIPTORS: [&str; 2] = ["/dev/fd", "/proc/self/fd"];

    /// A duplicate of the descriptor that `entry`, which exists, stands for, if it stands for one.
    #[allow(unsafe_code)]
    pub fn duplicate(entry: &Path) -> Option<io::Result<File>> {
        let number: RawFd = entry.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(folder_of(entry)).ok()?;
        let is_own = |own: &&str| fs::canonicalize(own).is_ok_and(|own| own == folder);
        if number < 0 || !OWN_DESCRIPTORS.iter().any(is_own) {
            return None;
        }
        // SAFETY: the system has just listed the descriptor as open, and it is borrowed only for
        // the call that duplicates it.
        let descriptor = unsafe { BorrowedFd::borrow_raw(number) };
        Some(descriptor.try_clone_to_owned().map(File::from))
    }

    /// Whether `entry` is on the file system that describes running processes.
    pub fn belongs_to_a_process(entry: &Path) -> bool {
        let device = |path: &Path| fs::symlink_metadata(path).ok().map(|metadata| metadata.dev());
        device(entry).is_some_and(|own| device(Path::new("/proc/self")) == Some(own))
    }
}

#[cfg(not(unix))]
mod descriptors {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn duplicate(_: &Path) -> Option<io::Result<File>> {
        None
    }

    pub fn belongs_to_a_process(_: &Path) -> bool {
        false
    }
}
