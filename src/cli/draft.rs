//! A file that is written beside its place and then renamed, so that it is never seen half written.

use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::interrupt::Delay;

pub struct Draft<'p> {
    /// Comes before the delay, so that it is removed before a signal takes effect.
    file: NamedTempFile,
    place: &'p Path,
    has_right_owner: bool,
    delay: Delay,
}

impl<'p> Draft<'p> {
    /// `existing` describes the file that is there now, whose owner and permissions the draft takes.
    pub fn new(place: &'p Path, existing: Option<&Metadata>) -> io::Result<Self> {
        if let Some(existing) = existing {
            // A rename asks only the folder for leave, and the superuser is never refused.
            if existing.permissions().readonly() {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
            }
            File::options().write(true).open(place)?;
        }
        let delay = Delay::begin();
        let folder = place.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let file = tempfile::Builder::new().prefix(".xqx-").make_in(folder, |path| File::create_new(path))?;
        let mut has_right_owner = true;
        if let Some(existing) = existing {
            has_right_owner = give_owner(file.as_file(), existing).is_ok();
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self { file, place, has_right_owner, delay })
    }

    pub fn sync(&self) -> io::Result<()> {
        self.file.as_file().sync_all()
    }

    pub fn publish(mut self) -> io::Result<()> {
        if self.has_right_owner {
            return self.file.persist(self.place).map(drop).map_err(|failure| failure.error);
        }
        // Only the superuser can give a file away. Anyone else keeps its owner by writing into it.
        let mut old = File::options().write(true).open(self.place)?;
        self.file.rewind()?;
        let copied = io::copy(self.file.as_file_mut(), &mut old).and_then(|length| old.set_len(length));
        copied.and_then(|()| old.sync_all()).map_err(|error| match self.file.keep() {
            Ok((_, kept)) => io::Error::new(error.kind(), format!("{error}; the whole text is in {}", kept.display())),
            Err(_) => error,
        })
    }
}

impl Write for Draft<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.delay.has_signal() {
            return Err(io::Error::other("interrupted"));
        }
        self.file.as_file_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(unix)]
fn give_owner(file: &File, model: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let own = file.metadata()?;
    if (own.uid(), own.gid()) == (model.uid(), model.gid()) {
        return Ok(());
    }
    fchown(file, Some(model.uid()), Some(model.gid()))
}

#[cfg(not(unix))]
fn give_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
