use crate::support::Folder;

/// Each entry of `shown`, as its time and its text.
fn shown(folder: &Folder) -> Vec<(f64, String)> {
    let entry =
        |it: &serde_json::Value| (it["at"].as_f64().unwrap(), it["text"].as_str().unwrap().into());
    folder.json("o/report.json")["shown"].as_array().unwrap().iter().map(entry).collect()
}

fn with_oven() -> Folder {
    let folder = Folder::new();
    folder.write("m.csv", "7,OVEN TEMP =###\n20,ONE|TWO|THREE\n");
    folder
}

#[test]
fn a_message_from_a_file_shows_its_value_and_follows_it() {
    let folder = with_oven();
    folder.run("sim messages m.csv --select 7 --value 245,9 --value-seconds 0.5 --out o");
    let [(_, first), (at, second)] = &shown(&folder)[..] else { panic!("{:?}", shown(&folder)) };
    assert_eq!([first, second], ["OVEN TEMP   =245", "OVEN TEMP   =  9"]);
    assert!((0.49..0.51).contains(at), "{at}");
}

#[test]
fn a_file_in_another_code_page_is_read_once_that_is_named() {
    let folder = Folder::new();
    folder.write("m.csv", b"7,M\xB9ka\n");
    assert!(folder.refusal("sim messages m.csv --select 7").contains("windows-1250"));
    let warnings = folder.run("sim messages m.csv --encoding cp1250 --select 7 --out o");
    assert!(warnings.contains("'ą' shows as"), "{warnings}");
    assert_eq!(shown(&folder)[0].1.trim_end(), "MAKA");
    for line in ["build --encoding gbk messages m.csv", "build messages m.csv --encoding gbk"] {
        folder.write("m.csv", b"7,\xB2\xE8\n");
        assert!(folder.refusal(line).contains("cannot show '茶'"), "{line}");
    }
}

#[test]
fn a_long_message_steps_at_the_rate_given() {
    let folder = with_oven();
    folder.run("sim messages m.csv --select 20 --rate 20 --out o");
    let (times, texts): (Vec<f64>, Vec<String>) = shown(&folder).into_iter().unzip();
    assert_eq!(texts, ["ONE", "TWO", "THREE"].map(|text| format!("{text:16}")));
    assert!(times.windows(2).all(|pair| (pair[1] - pair[0] - 3.0).abs() < 0.03), "{times:?}");
}

#[test]
fn options_that_cannot_be_shown_are_refused_or_warned_of() {
    let folder = with_oven();
    for (options, reason) in [
        ("--select 128", "0..128"),
        ("--value 24x", "one to six digits"),
        ("--value 2450", "message 7 has room for 3"),
        ("--rate 61", "the nearest that works is 60"),
    ] {
        let refusal = folder.refusal(&format!("sim messages m.csv {options} --out o"));
        assert!(refusal.contains(reason), "{refusal}");
    }
    let warning = folder.run("sim messages m.csv --select 9 --seconds 0.1 --out o");
    assert!(warning.contains("there is no message 9"), "{warning}");
}

#[cfg(unix)]
#[test]
fn a_file_name_stays_inside_the_comment_of_an_export() {
    let folder = Folder::new();
    folder.write("a\nwire.csv", "1,A\n");
    folder.command("export messages --out o").arg("a\nwire.csv").assert().success();
    for file in folder.files("o") {
        let text = folder.read(&format!("o/{file}"));
        assert!(
            text.contains(r"messages $'a\012wire.csv'") && !text.contains("\nwire.csv"),
            "{file}"
        );
    }
}

#[cfg(feature = "verilator")]
#[test]
fn the_advice_for_verilator_names_the_file_in_full() {
    let folder = with_oven();
    let refusal = folder.refusal("sim messages m.csv --engine verilator --out o");
    assert!(refusal.contains("/m.csv"), "{refusal}");
}
