//! Replacing a file without a moment at which neither the old nor the new contents are whole.
//!
//! The new contents go to a file in the same folder, reach the disk, and are then renamed over the
//! old. A rename would cut the old file off from its other names (hard links), and would lose an
//! owner or an access list that the new file lacks. Such a file keeps its place, and the complete
//! new contents are copied into it.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::destination::folder_of;
use super::unnamed;

/// A new file in the folder of the one that it will replace.
pub(super) struct Replacement {
    file: File,
    /// `None` while the file is [`unnamed`].
    name: Option<TempPath>,
    target: PathBuf,
    /// The earlier file, if it must keep its place.
    kept: Option<File>,
}

fn hidden_name() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".gusset-");
    builder
}

impl Replacement {
    /// An empty replacement for the plain file at `target`, which need not exist.
    pub fn of(target: PathBuf) -> io::Result<Self> {
        let earlier = fs::metadata(&target).ok();
        if earlier.as_ref().is_some_and(|earlier| earlier.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let folder = folder_of(&target);
        let (file, name) = match unnamed::create(folder) {
            Some(file) => (file, None),
            None => {
                // Made as any new file is, so that it gets the usual permissions.
                let named = hidden_name().make_in(folder, |path| File::create_new(path))?;
                let (file, name) = named.into_parts();
                (file, Some(name))
            }
        };
        let mut kept = None;
        if let Some(earlier) = earlier {
            let stands_in = take_identity(&file, &earlier) && has_attributes_of(&file, &target);
            // After the owner, since a change of owner clears some permissions.
            file.set_permissions(earlier.permissions())?;
            if !stands_in {
                kept = Some(File::options().write(true).open(&target)?);
            }
        }
        Ok(Self { file, name, target, kept })
    }

    /// Writes the contents, and waits for them to reach the disk. Otherwise the rename could get
    /// there first, and a power cut would leave an empty file.
    pub fn fill(&mut self, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
        write(&mut self.file)?;
        sync(&self.file)
    }

    pub fn publish(self) -> io::Result<()> {
        let Self { mut file, name, target, kept } = self;
        if let Some(mut kept) = kept {
            return copy_over(&mut file, &mut kept);
        }
        let folder = folder_of(&target);
        let name = match name {
            Some(name) => name,
            None => {
                hidden_name().make_in(folder, |path| unnamed::link(&file, path))?.into_temp_path()
            }
        };
        drop(file);
        name.persist(&target)?;
        // Not every system can sync a folder. Without it, a power cut at worst undoes the rename.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

/// A file system that has no way to sync is no error.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) => {
            Ok(())
        }
        outcome => outcome,
    }
}

/// Gives `old` the contents of `new`. What lies past its end goes first, so that a full disk is
/// found while the old contents are still whole.
fn copy_over(new: &mut File, old: &mut File) -> io::Result<()> {
    let (old_length, new_length) = (old.metadata()?.len(), new.metadata()?.len());
    let mut copy = |start: u64, end: u64, old: &mut File| {
        new.seek(SeekFrom::Start(start))?;
        old.seek(SeekFrom::Start(start))?;
        io::copy(&mut new.take(end.saturating_sub(start)), old)?;
        sync(old)
    };
    if let Err(error) = copy(old_length, new_length, old) {
        old.set_len(old_length)?;
        return Err(error);
    }
    copy(0, old_length.min(new_length), old)?;
    old.set_len(new_length)?;
    sync(old)
}

/// Gives `file` the owner and group of the `earlier` file. False if that is not allowed, or if the
/// earlier file has other names, which no new file can take.
#[cfg(unix)]
fn take_identity(file: &File, earlier: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    let owner = |metadata: &Metadata| (metadata.uid(), metadata.gid());
    let has_owner = file.metadata().is_ok_and(|own| owner(&own) == owner(earlier));
    earlier.nlink() == 1
        && (has_owner || fchown(file, Some(earlier.uid()), Some(earlier.gid())).is_ok())
}

#[cfg(not(unix))]
fn take_identity(_: &File, _: &Metadata) -> bool {
    true
}

/// Whether `file` has the same extended attributes as the file at `earlier`. An access list is one.
#[cfg(target_os = "linux")]
fn has_attributes_of(file: &File, earlier: &Path) -> bool {
    use rustix::fs::{fgetxattr, flistxattr, getxattr, listxattr};

    /// What `call` writes to a buffer, or nothing where the file system has no attributes.
    fn read(call: impl FnOnce(&mut [u8]) -> rustix::io::Result<usize>) -> Vec<u8> {
        /// The most that Linux allows for a value, or for the list of names.
        const MOST_BYTES: usize = 64 << 10;
        let mut buffer = vec![0; MOST_BYTES];
        let length = call(&mut buffer).unwrap_or(0);
        buffer.truncate(length);
        buffer
    }
    let names = read(|buffer| listxattr(earlier, buffer));
    let has_value = |name: &[u8]| {
        read(|buffer| fgetxattr(file, name, buffer))
            == read(|buffer| getxattr(earlier, name, buffer))
    };
    names == read(|buffer| flistxattr(file, buffer))
        && names.split(|byte| *byte == 0).all(has_value)
}

#[cfg(not(target_os = "linux"))]
fn has_attributes_of(_: &File, _: &Path) -> bool {
    true
}
