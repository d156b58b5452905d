//! Full disks, folders that cannot be written, closed pipes and signals.

use std::fs;
use std::io::{self, Read};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use crate::support::Folder;

/// Each command that writes to a folder, and one of its files. `$out` is the folder.
const WRITERS: [(&str, &str); 5] = [
    ("sim sign --seconds 0.2 --out $out", "index.html"),
    ("demo --out $out", "display.gif"),
    ("export appender --out $out", "appender.v"),
    ("build appender --out $out", "appender.bin"),
    ("emulate sign --seconds 0.2 --record $out/heard.wav", "heard.wav"),
];

/// Runs glowcast from a shell, after `setup`. The folders `o` and `tmp` are its output and TMPDIR.
fn glowcast(folder: &Folder, setup: &str, line: &str) -> Command {
    fs::create_dir_all(folder.path("tmp")).unwrap();
    let mut command = Command::new("sh");
    command.args(["-ec", &format!("{setup}\nexec \"$0\" {line}"), env!("CARGO_BIN_EXE_glowcast")]);
    command.current_dir(folder.path("")).env("out", "o").env("TMPDIR", folder.path("tmp"));
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn refusal(mut command: Command) -> String {
    let Output { status, stderr, .. } = command.output().unwrap();
    let message = String::from_utf8(stderr).unwrap();
    assert_eq!(status.code(), Some(1), "{command:?}: {message}");
    message
}

/// A folder `o` with an earlier run's `file`, and one of the user's.
fn used_folder(file: &str) -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("o")).unwrap();
    folder.write(&format!("o/{file}"), "old");
    folder.write("o/~notes", "mine");
    folder
}

fn assert_untouched(folder: &Folder, file: &str) {
    assert_eq!(folder.files("o"), [file, "~notes"]);
    assert_eq!([folder.read(&format!("o/{file}")), folder.read("o/~notes")], ["old", "mine"]);
    assert_eq!(folder.files("tmp"), [""; 0]);
}

fn wait_until(has_happened: impl Fn() -> bool) {
    let start = Instant::now();
    while !has_happened() {
        assert!(start.elapsed().as_secs() < 120, "hung");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Signals glowcast alone, and returns its exit code.
fn end_with(signal: &str, child: Child) -> Option<i32> {
    let script = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    child.wait_with_output().unwrap().status.code()
}

#[test]
fn a_full_disk_is_an_error_that_leaves_the_folder_as_it_was() {
    for (line, file) in WRITERS {
        let folder = used_folder(file);
        let message = refusal(glowcast(&folder, "ulimit -f 1", line));
        let place = if line.starts_with("build") { "tmp/glowcast-" } else { "o/" };
        assert!(message.contains("cannot write") && message.contains(place), "{line}: {message}");
        assert_untouched(&folder, file);
    }
}

#[test]
fn a_full_disk_leaves_only_whole_lines_in_the_log_of_pictures() {
    let folder = Folder::new();
    let message =
        refusal(glowcast(&folder, "ulimit -f 1", "emulate sign --seconds 1 --pictures log"));
    assert!(message.contains("cannot write log"), "{message}");
    assert_eq!(folder.read("log"), "");
}

/// Not even root can write in a folder that has been removed.
#[test]
fn a_folder_that_cannot_be_written_is_named_before_any_work() {
    for (line, _) in WRITERS {
        let setup = "mkdir gone; cd gone; rmdir ../gone; out=.; PATH=";
        let message = refusal(glowcast(&Folder::new(), setup, line));
        assert!(message.contains("error: cannot write in the folder ."), "{line}: {message}");
    }
}

#[test]
fn a_link_or_a_pipe_is_never_replaced_nor_written_through() {
    for (line, file) in WRITERS.into_iter().filter(|(line, _)| !line.starts_with("build")) {
        let folder = used_folder("old");
        let path = folder.path(&format!("o/{file}"));
        symlink("~notes", &path).unwrap();
        let message = refusal(glowcast(&folder, "", line));
        assert!(message.contains(&format!("o/{file}: a symbolic link has that name")), "{message}");
        assert!(path.is_symlink());

        let message = refusal(glowcast(&folder, &format!("rm o/{file}; mkfifo o/{file}"), line));
        assert!(message.contains("a pipe or a device has that name"), "{message}");
        fs::remove_file(path).unwrap();
        assert_untouched(&folder, "old");
    }
}

#[test]
fn an_earlier_trace_is_kept_and_not_passed_off_as_this_runs() {
    let folder = used_folder("waves.vcd");
    let warnings = folder.run("sim sign --seconds 0.01 --out o");
    assert_eq!(warnings, "warning: o/waves.vcd is not from this run, and was kept\n");
    assert_eq!([folder.read("o/waves.vcd"), folder.read("o/~notes")], ["old", "mine"]);
    assert!(!folder.read("o/index.html").contains("waves"));
}

#[test]
fn closed_pipes_change_neither_the_work_nor_the_exit_code() {
    let folder = Folder::new();
    let quiet = [("--help", 0), ("list", 0), ("completions zsh", 0), ("sim", 2), ("flash no", 1)];
    let writers = [WRITERS[0], WRITERS[2], WRITERS[4]];
    for (line, code) in writers.map(|(line, _)| (line, 0)).into_iter().chain(quiet) {
        let (_, pipe) = io::pipe().unwrap();
        let mut command = glowcast(&folder, "", line);
        let status = command.stdout(pipe.try_clone().unwrap()).stderr(pipe).status().unwrap();
        assert_eq!(status.code(), Some(code), "{line}");
    }
    assert!(writers.iter().all(|(_, file)| folder.path("o").join(file).exists()));
}

#[test]
fn completions_that_do_not_fit_the_disk_are_an_error() {
    let message = refusal(glowcast(&Folder::new(), "ulimit -f 1", "completions bash >script"));
    assert!(message.contains("cannot write to standard output"), "{message}");
}

#[test]
fn a_signal_in_mid_run_leaves_the_folder_as_it_was() {
    for (signal, line) in [("INT", "sim sign --seconds 3600 --out o"), ("TERM", "demo --out o")] {
        let folder = used_folder("display.gif");
        let child = glowcast(&folder, "", line).spawn().unwrap();
        wait_until(|| folder.files("o").len() > 3);
        assert_eq!(end_with(signal, child), Some(130));
        assert_untouched(&folder, "display.gif");
    }
}

#[test]
fn a_signal_during_a_build_ends_the_tool_and_its_children_and_removes_their_files() {
    for signal in ["INT", "TERM"] {
        let folder = used_folder("appender.bin");
        // The pipe `alive` ends when this stand-in and its child both have.
        let yosys = "#!/bin/sh\nmkdir \"$TMPDIR/abc\"\nexec >../../alive\n(sleep 100; echo survived) &\nwait\n";
        folder.write("yosys.sh", yosys);
        fs::set_permissions(folder.path("yosys.sh"), PermissionsExt::from_mode(0o755)).unwrap();
        // A copy, since another test's child may have inherited the original, open for writing.
        let setup = "cp yosys.sh yosys; mkfifo alive; PATH=$PWD:$PATH";
        let child = glowcast(&folder, setup, "build appender --out o").spawn().unwrap();
        wait_until(|| folder.path("alive").exists());
        let (mut alive, mut said) = (fs::File::open(folder.path("alive")).unwrap(), String::new());

        assert_eq!(end_with(signal, child), Some(130));
        alive.read_to_string(&mut said).unwrap();
        assert_eq!(said, "");
        assert_untouched(&folder, "appender.bin");
    }
}
