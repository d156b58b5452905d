//! A user's text stays text, wherever it is repeated.

use crate::support::Folder;

/// Markup, quotes, the ends of comments, and a terminal's escape. It can name a file.
const TEXT: &str = "<b>&\"'-->]]>`$(x)\x1B[2J\r\x07";

fn assert_inert(text: &str) {
    assert!(!text.contains(|it: char| it.is_control() && it != '\n'), "{text:?}");
}

/// Runs `line` and then `last`. Returns whether it succeeded, and all that it printed.
fn run(folder: &Folder, line: &str, last: &str) -> (bool, String) {
    let output = folder.command(line).arg(last).output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_inert(&printed);
    (output.status.success(), printed)
}

#[test]
fn text_and_file_names_are_never_markup_in_a_report() {
    let folder = Folder::new();
    let (messages, prices) = (format!("{TEXT}.m"), format!("{TEXT}.p"));
    folder.write(&messages, "1,<B>--]]>\n");
    // The LCD lacks these characters, so a warning quotes the file's name.
    folder.write(&prices, "label,name,price\n1,<b>\u{2603},1.00\n");
    for (line, last) in [("messages", &*messages), ("store", &prices), ("sign --text", TEXT)] {
        let line = format!("sim --seconds 0.05 --trace-seconds 0.0001 --out o {line}");
        let (succeeded, printed) = run(&folder, &line, last);
        assert!(succeeded, "{printed}");
        let page = folder.read("o/index.html");
        assert!(!page.to_lowercase().contains("<b>") && !page.contains("]]>"), "{line}");
        assert_inert(&page);
        assert!(!(folder.read("o/waves.gtkw") + &folder.read("o/waves.vcd")).contains("<b>"));
        if last == prices {
            assert!(page.contains("&lt;b&gt;&amp;&quot;'--&gt;]]&gt;"), "{line}");
            assert!(folder.json("o/report.json")["warnings"][0].as_str().unwrap().contains(last));
        }
    }
}

#[test]
fn a_file_name_in_an_export_is_one_quoted_word() {
    let folder = Folder::new();
    folder.write(TEXT, "1,A\n");
    assert!(run(&folder, "export --out o messages", TEXT).0);
    for file in folder.files("o") {
        let text = folder.read(&format!("o/{file}"));
        let word = r"$'\074b\076\046\042\047--\076\135\135\076\140\044\050x\051\033\1332J\015\007'";
        assert!(text.contains(word) && !text.contains("<b>"), "{file}");
    }
}

#[test]
fn no_message_lets_a_terminal_obey_what_it_quotes() {
    let folder = Folder::new();
    for line in ["sim sign --audio", "sim sign --trace", "sim label --text", "export sign --name"] {
        let (succeeded, printed) = run(&folder, line, TEXT);
        assert!(!succeeded && printed.contains("<b>"), "{line}: {printed}");
    }
    assert!(run(&folder, "export appender --out", TEXT).1.contains(r"\u{1b}[2J\r"));
}
