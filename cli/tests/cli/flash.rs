//! `glowcast flash`, with stand-ins for the programmers. The PATH holds nothing else, so no test
//! can reach a real board.

use std::fs;
use std::os::unix::fs::symlink;

use crate::support::Folder;

/// A bitstream that fills one bank of this size with zeros, without a checksum.
fn bitstream(columns: u16, rows: u16) -> Vec<u8> {
    let mut bytes = b"\xFF\x00\x00\xFF\x7E\xAA\x99\x7E\x01\x05\x62".to_vec();
    bytes
        .extend([&(columns - 1).to_be_bytes()[..], &[0x72], &rows.to_be_bytes(), &[1, 1]].concat());
    bytes.resize(bytes.len() + usize::from(columns) * usize::from(rows) / 8 + 2, 0);
    [bytes, vec![1, 6, 0]].concat()
}

/// A folder with `up5k.bin`, `hx8k.bin` and these programmers.
fn bench(programmers: &[&str]) -> Folder {
    let folder = Folder::new();
    folder.write("up5k.bin", bitstream(692, 336));
    folder.write("hx8k.bin", bitstream(872, 272));
    fs::create_dir(folder.path("bin")).unwrap();
    for name in programmers {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/fake-programmer");
        symlink(script, folder.path("bin").join(name)).unwrap();
    }
    folder
}

/// What the command prints if it succeeds, or else its message. A complaint makes the tool fail.
fn flash(folder: &Folder, arguments: &[&str], complaint: &str) -> Result<String, String> {
    let mut command = folder.command("flash");
    command.args(arguments).env("PATH", folder.path("bin")).env("COMPLAINT", complaint);
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    match output.status.code() {
        Some(0) => Ok(text(output.stdout)),
        Some(1 | 2) => Err(text(output.stderr)),
        _ => panic!("{output:?}"),
    }
}

#[test]
fn the_builds_output_goes_to_the_programmer_that_is_installed() {
    let loader = "openFPGALoader|-b|ice40_generic|-f|--verify|--file-type|bin";
    for (installed, ran) in
        [(&["openFPGALoader", "iceprog"][..], "iceprog"), (&["openFPGALoader"], loader)]
    {
        let folder = bench(installed);
        let message = flash(&folder, &[], "").unwrap_err();
        assert!(message.contains("`glowcast build sign --board icebreaker`"), "{message}");
        fs::create_dir_all(folder.path("out/sign-icebreaker")).unwrap();
        folder.write("out/sign-icebreaker/sign.bin", bitstream(692, 336));
        flash(&folder, &[], "").unwrap();
        assert_eq!(folder.read("ran"), format!("{ran}|out/sign-icebreaker/sign.bin|"));
    }
}

#[test]
fn a_file_name_stays_one_word_and_never_an_option() {
    for (name, word, quoted) in [
        ("-b", "./-b", "./-b"),
        ("-", "./-", "./-"),
        ("my $x; y.bin", "my $x; y.bin", "'my $x; y.bin'"),
    ] {
        let folder = bench(&["iceprog"]);
        folder.write(name, bitstream(692, 336));
        assert_eq!(
            flash(&folder, &["--dry-run", "--", name], ""),
            Ok(format!("iceprog {quoted}\n"))
        );
        assert!(!folder.path("ran").exists());
        flash(&folder, &["--", name], "").unwrap();
        assert_eq!(folder.read("ran"), format!("iceprog|{word}|"));
    }
}

#[test]
fn only_a_dry_run_works_without_a_programmer_that_knows_the_board() {
    let dry = flash(&bench(&[]), &["up5k.bin", "--dry-run"], "");
    assert_eq!(dry.as_deref(), Ok("iceprog up5k.bin\n"));
    let folder = bench(&["openFPGALoader"]);
    let cu = ["hx8k.bin", "--board=alchitry-cu", "--programmer=openfpgaloader"];
    assert!(flash(&folder, &cu[..2], "").unwrap_err().contains("apt install fpga-icestorm"));
    assert!(flash(&folder, &cu, "").unwrap_err().contains("does not know alchitry-cu"));
    assert!(
        flash(&folder, &["hx8k.bin", "--board=alchitry-cu-v2"], "").unwrap_err().contains("SST26")
    );
}

#[test]
fn an_icesugar_is_written_by_its_own_programmer_alone() {
    let sugar = ["up5k.bin", "--board=icesugar", "--programmer=iceprog"];
    assert!(flash(&bench(&["iceprog"]), &sugar[..2], "").unwrap_err().contains("iCELink drive"));
    let folder = bench(&["iceprog", "icesprog"]);
    assert!(flash(&folder, &sugar, "").unwrap_err().contains("icesugar; use icesprog"));
    flash(&folder, &sugar[..2], "").unwrap();
    assert_eq!(folder.read("ran"), "icesprog|-w|up5k.bin|");
    for (complaint, explanation) in [
        ("iCELink open fail!", "found no board"),
        ("iCELink CMD_RAM_READ failed.", "partly written"),
    ] {
        assert!(flash(&folder, &sugar[..2], complaint).unwrap_err().contains(explanation));
    }
}

#[test]
fn a_wrong_file_never_reaches_the_programmer() {
    let folder = bench(&["iceprog"]);
    folder.write("empty", "");
    folder.write("sign.pcf", "set_io clock 35\n");
    folder.write("short.bin", &bitstream(692, 336)[..9000]);
    fs::File::create(folder.path("huge")).unwrap().set_len(17 << 20).unwrap();
    for (file, cause) in [
        ("hx8k.bin", "the bitstream is for an iCE40 HX8K, and icebreaker has the UP5K"),
        ("empty", "this is not an iCE40 bitstream"),
        ("sign.pcf", "this is not an iCE40 bitstream"),
        ("short.bin", "the bitstream is cut short"),
        ("huge", "the file is larger than the limit of 16 MiB"),
        ("bin", "this is a folder"),
        ("absent", "no such file"),
    ] {
        let message = flash(&folder, &[file], "").unwrap_err();
        assert!(message.starts_with(&format!("error: {file}: {cause}")), "{message}");
    }
    assert!(!folder.path("ran").exists());
}

#[test]
fn a_programmers_complaint_is_shown_and_explained() {
    let folder = bench(&["iceprog", "openFPGALoader"]);
    for (programmer, complaint, explanation) in [
        ("iceprog", "Can't find iCE FTDI USB device (vendor_id 0x0403)", "found no board"),
        ("iceprog", "Found difference between flash and file!", "may be partly written"),
        ("openfpgaloader", "unable to open ftdi device: -3 (device not found)", "found no board"),
        ("openfpgaloader", "unable to open ftdi device: -4 (usb_open() failed)", "no permission"),
        ("openfpgaloader", "Verification failed at 4096", "may be partly written"),
        ("openfpgaloader", "Wait for CDONE \x1B[31mFAIL\x1B[0m", "said \"Wait for CDONE FAIL\""),
        ("openfpgaloader", "Writing: [==   ] 40%\rFail", "may be partly written"),
        ("openfpgaloader", "Error: block protection is set", "may be partly written"),
    ] {
        let message =
            flash(&folder, &["up5k.bin", "--programmer", programmer], complaint).unwrap_err();
        assert!(message.starts_with(complaint) && message.contains(explanation), "{message}");
    }
}
