use glowcast_host::messages::{compile, compile_text};
use glowcast_spec::messages::{Link, LiveDigits};
use proptest::prelude::*;

use crate::fuzz::{damaged, seeded};
use crate::saved;

const FILE: &str =
    "number,text\n7,OVEN TEMP =###\n10,\"BELT JAMMED.|CLEAR IT,|THEN START\"\n20,Parts =######\n";

/// The units of a message with this text, parted by `|`.
fn shown(text: &str) -> String {
    let rom = compile_text(&format!("7,\"{text}\""), "m.csv").unwrap().rom;
    let units = rom.message(7).iter().map(|unit| unit.text().trim_end().to_owned());
    units.collect::<Vec<_>>().join("|")
}

#[test]
fn a_file_needs_no_header() {
    let example = compile(saved(FILE).path()).unwrap();
    assert_eq!((example.warnings.len(), example.rom.message(10).len()), (0, 3));
    for line in ["7,OVEN TEMP =###", "007;Oven temp=###\r\n", "7.0E+00\toven temp =###"] {
        let unit = compile(saved(line).path()).unwrap().rom.units()[7];
        assert_eq!(
            (unit.text().as_str(), unit.live_digits()),
            ("OVEN TEMP   =###", LiveDigits::Three)
        );
        assert_eq!(unit, example.rom.units()[7]);
    }
}

#[test]
fn text_is_folded_and_wraps_at_words() {
    assert_eq!(shown("Clear the belt, then press start"), "CLEAR THE BELT,|THEN PRESS START");
    assert_eq!(shown("a  b | c||d\ne|"), "A  B|C||D|E");
    assert_eq!(shown("“it’s”\u{A0}1–2…"), "\"IT'S\" 1-2...");
    assert_eq!(shown("Twelve chars =###"), "TWELVE CHARS=###");
    assert_eq!(shown("Oven temperature =###"), "OVEN|TEMPERATURE =###");
    assert_eq!(shown("Parts =###### today"), "PARTS    =######|TODAY");
}

#[test]
fn surprises_get_a_warning_with_their_row() {
    let warnings = compile_text("1,T =### C\n2,\n3,Electromechanical", "m.csv").unwrap().warnings;
    assert_eq!(warnings.len(), 3);
    for (row, (warning, cause)) in
        (1..).zip(warnings.iter().zip(["as written", "no text", "split"]))
    {
        assert!(warning.starts_with(&format!("m.csv: row {row}: ")) && warning.contains(cause));
    }
}

#[test]
fn what_the_display_lacks_becomes_the_nearest_with_a_warning() {
    for (text, nearest, told) in [
        ("Kiln 90°C", "KILN 90*C", "'°' shows as \"*\""),
        ("Sma\u{30A} dør", "SMA DOR", "'å' shows as \"A\", 'ø' shows as \"O\""),
        ("±5 µm", "+/-5 UM", "'µ' shows as \"U\""),
        ("1½ m² ≥ 2", "1 1/2 M2 >= 2", "'²' shows as \"2\""),
    ] {
        assert_eq!(shown(text), nearest);
        let warnings = compile_text(&format!("1,{text}"), "m.csv").unwrap().warnings;
        assert!(
            matches!(&warnings[..], [it] if it.contains("row 1") && it.contains(told)),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_comma_that_likely_cut_a_message_gets_a_warning() {
    let warnings =
        |rows| compile_text(&format!("number,text,note\n{rows}"), "m.csv").unwrap().warnings;
    for row in ["1,Wait, then go", "1,WAIT,THEN GO", "1,Max 1,500 rpm", "1,Wait,go,\n2,Go,"] {
        let warnings = warnings(row);
        assert!(
            matches!(&warnings[..], [it] if it.contains("row 2: the text ends at ','")),
            "{row}"
        );
    }
    for rows in [
        "1,WAIT,shown at start",
        "1, WAIT, a note",
        "1,\"WAIT, GO\", a note",
        "1,WAIT,PLC 1\n2,GO,PLC 2",
    ] {
        assert_eq!(warnings(rows), [""; 0]);
    }
}

#[test]
fn errors_name_the_rows() {
    for (text, start) in [
        ("1,A\n\n1,B", "row 3: message 1 is already in row 1"),
        ("2,C\n1,A|B", "row 1: message 2 overlaps message 1 in row 2"),
        ("128,A", "row 1: the message number must be a whole number from 0 to 127"),
        ("7.000,A", "row 1: the message number"),
        ("1.5,A", "row 1: the message number"),
        ("1,A\n,B", "row 2: the message number"),
        ("1,Ωμέγα", "row 1: the display cannot show 'Ω' (U+03A9)"),
        ("1,Стоп", "row 1: the display cannot show 'С' (U+0421)"),
        ("127,A|B", "row 1: the ROM is full"),
        ("1,A, B", "row 1: there are 3 cells"),
        ("1,A\nnumber,text\n2,B", "row 1: this looks like data"),
        ("number,text", "the file has no messages"),
    ] {
        let error = compile_text(text, "m.csv").unwrap_err().to_string();
        assert!(error.starts_with(&format!("m.csv: {start}")), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn punctuation_is_kept_and_never_becomes_a_control_mark(text in "[A=,.][A=,. |]{0,70}") {
        let rom = compile_text(&format!("7,\"{text}\"\n100,NEXT"), "m.csv").unwrap().rom;
        let (last, others) = rom.message(7).split_last().unwrap();
        prop_assert!(others.iter().all(|unit| unit.link() == Link::Continues));
        prop_assert_eq!(last.link(), if others.is_empty() { Link::None } else { Link::Ends });
        prop_assert!(rom.units().iter().all(|unit| unit.live_digits() == LiveDigits::None));
        prop_assert_eq!(shown(&text).replace([' ', '|'], ""), text.replace([' ', '|'], ""));
    }

    #[test]
    fn live_digits_lose_no_text(text in "(A{1,18}| {1,9}|=###|=######|#|\\|){1,12}") {
        let text = format!("A{text}");
        prop_assert_eq!(shown(&text).replace([' ', '|'], ""), text.replace([' ', '|'], ""));
    }

    #[test]
    fn a_damaged_file_compiles_or_is_refused_by_name(bytes in damaged(FILE.into())) {
        let file = saved(bytes);
        if let Err(error) = compile(file.path()) {
            prop_assert!(error.to_string().starts_with(file.path().to_str().unwrap()));
        }
    }

    #[test]
    fn any_error_names_the_file(text in "(sep=|number,text\n|7,)?[17,;\t\"\n\r =#|aé\u{FEFF}]{0,30}") {
        if let Err(error) = compile_text(&text, "m.csv") {
            prop_assert!(error.to_string().starts_with("m.csv: "));
        }
    }
}
