//! Runs the installed ffmpeg and ffprobe on one local file.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Child, ChildStderr, ChildStdout, Command, Stdio};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};

/// The end of a message that says that ffmpeg is missing.
pub(crate) const HOW_TO_INSTALL: &str = "install it with `sudo apt install ffmpeg` (Debian, Ubuntu), \
    `brew install ffmpeg` (macOS) or `winget install ffmpeg` (Windows)";

/// The extension for a file from a stranger. ffmpeg reads such a file only as a format that cannot
/// name another file, as a playlist can.
pub const UNTRUSTED_EXTENSION: &str = "upload";
const SELF_CONTAINED: &str = "mov,matroska,avi,asf,flv,mpeg,mpegts,ogg,wav,w64,aiff,caf,au,flac,mp3,\
    aac,ac3,eac3,amr,wv,ape,tta,gif,apng,ico,bmp_pipe,j2k_pipe,jpeg_pipe,jpegxl_pipe,png_pipe,\
    psd_pipe,tiff_pipe,webp_pipe";

/// The most that is kept of a complaint.
const COMPLAINT_BYTES: u64 = 1_024;
/// ffmpeg says this of the timestamps of its output, which raw output does not have.
const HARMLESS: &str = "non monotonically increasing dts";

/// A running ffmpeg or ffprobe, which is ended when this is dropped.
#[derive(Debug)]
pub(crate) struct Process {
    child: Child,
    /// The first error that it printed, or else how it failed.
    complaint: Arc<OnceLock<String>>,
    listener: Option<JoinHandle<()>>,
}

impl Process {
    /// Starts `program` on the file at `path`, with `options` after it, and gives its output.
    pub fn start(program: &str, path: &Path, options: &[&str]) -> io::Result<(Self, ChildStdout)> {
        // With the prefix, no name passes for an option or a URL.
        let mut input = OsString::from("file:");
        input.push(path);
        let mut command = Command::new(program);
        if path.extension().is_some_and(|it| it == UNTRUSTED_EXTENSION) {
            command.args(["-format_whitelist", SELF_CONTAINED]);
        }
        // The list of protocols also binds whatever a playlist names.
        command.args(["-v", "repeat+error", "-protocol_whitelist", "file", "-i"]).arg(&input);
        command.args(options).env("AV_LOG_FORCE_NOCOLOR", "1");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // Ctrl-C is for the caller to handle. If the caller dies, the broken pipe ends this.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);

        let mut child = command.spawn()?;
        let output = child.stdout.take().expect("it is piped");
        let errors = child.stderr.take().expect("it is piped");
        let complaint = Arc::new(OnceLock::new());
        let (heard, prefix) = (Arc::clone(&complaint), format!("{}: ", input.display()));
        let listener = Some(thread::spawn(move || listen(errors, &prefix, &heard)));
        Ok((Self { child, complaint, listener }, output))
    }

    /// Waits for it to end, as it does once its output has, and says whether it succeeded.
    pub fn finish(&mut self) -> bool {
        let status = self.child.wait();
        let _ = self.listener.take().map(JoinHandle::join);
        let failure = match status {
            Ok(status) if status.success() => return true,
            Ok(status) => format!("it ended with {status}"),
            Err(cause) => cause.to_string(),
        };
        self.complaint.get_or_init(|| failure);
        false
    }

    /// The first thing that has gone wrong.
    pub fn complaint(&self) -> Option<&str> {
        self.complaint.get().map(String::as_str)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // These fail only if it has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Keeps the first complaint, less its source. The rest are read too, or the process would stall.
fn listen(errors: ChildStderr, file_prefix: &str, complaint: &OnceLock<String>) {
    let (mut errors, mut bytes) = (BufReader::new(errors), Vec::new());
    while let Ok(1..) = errors.by_ref().take(COMPLAINT_BYTES).read_until(b'\n', &mut bytes) {
        let line = String::from_utf8_lossy(&bytes);
        let mut text = line.strip_prefix(file_prefix).unwrap_or(&line).trim();
        while let Some((_, rest)) = text.strip_prefix('[').and_then(|it| it.split_once("] ")) {
            text = rest;
        }
        if !text.is_empty() && !text.contains(HARMLESS) {
            complaint.get_or_init(|| text.replace(char::is_control, " "));
        }
        bytes.clear();
    }
}
