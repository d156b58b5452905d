//! The board's end of a virtual serial port.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

use rustix::fs::{Mode, OFlags};
use rustix::io::FdFlags;
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions};

/// A pseudo-terminal that programs may open and close as a [`Port`](super::Port). It never waits.
#[derive(Debug)]
pub struct Pty {
    near: File,
    /// Held open, or the line would hang up whenever a program closed it.
    far: OwnedFd,
    path: PathBuf,
}

impl Pty {
    /// Makes a new one.
    ///
    /// # Errors
    /// If the system has none to give.
    pub fn open() -> io::Result<Self> {
        let near = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        rustix::io::fcntl_setfd(&near, FdFlags::CLOEXEC)?;
        pty::grantpt(&near)?;
        pty::unlockpt(&near)?;
        let path = PathBuf::from(OsString::from_vec(pty::ptsname(&near, [])?.into_bytes()));
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let far = rustix::fs::open(&path, flags, Mode::empty())?;
        let mut settings = termios::tcgetattr(&far)?;
        settings.make_raw();
        termios::tcsetattr(&far, OptionalActions::Now, &settings)?;
        rustix::io::ioctl_fionbio(&near, true)?;
        Ok(Self { near: near.into(), far, path })
    }

    /// The name for a program to open.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// At most `limit` of the bytes that programs have sent.
    ///
    /// # Errors
    /// If the system fails.
    pub fn read(&mut self, limit: usize) -> io::Result<Vec<u8>> {
        // A real port forgets its exclusive mode when a killed program's files are closed, and this
        // one would not. A live `Port` still keeps others out with its lock.
        termios::ioctl_tiocnxcl(&self.far)?;
        let mut bytes = vec![0; limit];
        let count = or_nothing(self.near.read(&mut bytes))?;
        bytes.truncate(count);
        Ok(bytes)
    }

    /// Sends `bytes`. As on a wire, those that nobody makes room for are lost.
    ///
    /// # Errors
    /// If the system fails.
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        or_nothing(self.near.write(bytes)).map(drop)
    }
}

fn or_nothing(count: io::Result<usize>) -> io::Result<usize> {
    count.or_else(|error| match error.kind() {
        ErrorKind::WouldBlock | ErrorKind::Interrupted => Ok(0),
        _ => Err(error),
    })
}
