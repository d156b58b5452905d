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
