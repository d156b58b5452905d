use crate::support::Folder;

#[test]
fn a_design_in_the_wrong_place_is_shown_the_right_one() {
    for (line, advice) in [
        ("sim appender", "`glowcast sim store`"),
        ("sim led-interface", "try `glowcast export led-interface`\n"),
        ("build store", "`glowcast sim store`"),
        ("keypad", "`glowcast sim keypad`"),
        ("send sign --port p", "leave the word out"),
        ("sim sgn", "'sign'"),
        ("export xyz", "`glowcast list`"),
    ] {
        let message = Folder::new().refusal(line);
        assert!(message.contains(advice), "{line}: {message}");
    }
}

#[cfg(all(unix, feature = "tools"))]
#[test]
fn bash_completes_a_design_and_an_option() {
    let script = r#"eval "$("$0" completions bash)"
        COMP_WORDS=(glowcast sim th) COMP_CWORD=2; _glowcast glowcast th sim; echo "$COMPREPLY"
        COMP_WORDS=(glowcast sim sign --pan) COMP_CWORD=3; _glowcast glowcast --pan sign; echo "$COMPREPLY""#;
    let mut bash = assert_cmd::Command::new("bash");
    bash.args(["-c", script, env!("CARGO_BIN_EXE_glowcast")])
        .assert()
        .stdout("thermostat\n--panel\n");
}
