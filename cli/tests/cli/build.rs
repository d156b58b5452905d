use crate::support::Folder;

#[test]
fn a_missing_tool_is_named_with_its_package() {
    let folder = Folder::new();
    let output = folder.command("build sign --out o").env("PATH", "").output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(1) && message.contains("yosys"), "{message}");
    assert_eq!(folder.files("o"), [""; 0]);
}

#[test]
fn a_core_is_refused_with_the_command_that_exports_it() {
    let folder = Folder::new();
    let message = folder.refusal("build led-interface --board hx8k-breakout --out o");
    assert!(message.contains("`glowcast export led-interface`"), "{message}");
    assert_eq!(folder.files(""), [""; 0]);
}

#[test]
fn a_fault_in_a_pin_file_from_windows_is_named_by_its_line() {
    let folder = Folder::new();
    let text = "\u{FEFF}# Grüße\r\nset_io latch 4\r\nset_io oe_n 4\r\n";
    folder.write("my.pcf", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(
        folder.refusal("build sign --pins my.pcf"),
        "error: my.pcf: line 3: pin 4 is already used by `latch`, on line 2\n"
    );
    assert_eq!(folder.files(""), ["my.pcf"]);
}

#[test]
fn content_that_cannot_be_stored_is_refused_before_any_tool_runs() {
    let folder = Folder::new();
    for (options, cause) in [
        ("--scroll 0.1 --board icestick", "4 MiB of flash, which holds 40."),
        ("--modulator external", "timed by its sound"),
    ] {
        let mut command = folder.command(&format!("build sign --text HI {options} --out o"));
        let message = String::from_utf8(command.env("PATH", "").output().unwrap().stderr).unwrap();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(folder.files(""), [""; 0]);
}

#[cfg(feature = "tools")]
#[test]
fn a_sign_with_content_fits_the_icestick_in_one_file_by_giving_up_the_fine_modulator() {
    let folder = Folder::new();
    // yosys by itself fails in a temporary folder with a space.
    std::fs::create_dir(folder.path("tëmp dir")).unwrap();
    let mut command = folder.command("build sign --text HI --board icestick --out o");
    command.env("TMPDIR", folder.path("tëmp dir")).assert().success();
    assert!(folder.read("o/sign.pcf").contains("--modulator basic"));
    let file = std::fs::read(folder.path("o/sign.bin")).unwrap();
    assert!(file[0x3_0000..].starts_with(b"GLOW\x01\x00\x08\x10"));
    assert!(folder.read("o/sign.pcf").contains("flash_in 68"));
}
