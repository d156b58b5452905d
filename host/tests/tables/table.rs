use glowcast_host::table::{self, Columns, MAX_FILE_BYTES, MAX_ROWS};
use proptest::prelude::*;

use crate::fuzz::seeded;
use crate::saved;

const PRICES: Columns<3> =
    Columns { names: ["name", "unit_price", "promo"], required: 2, starts_data: None };

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
    let rows = table::read(saved(bytes).path(), &PRICES).map_err(|error| error.to_string())?;
    Ok(rows.iter().map(|row| format!("{}: {}", row.place, row.cells.join("/"))).collect())
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_text() {
    let mut files = vec![b"name,unit_price\nCaf\xE9,2\x80".to_vec()];
    for text in ["name,unit_price\r\nCafé,2€\r\n", "\u{FEFF}name,unit_price\rCafe\u{301},2€"] {
        files.push(text.into());
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    for file in files {
        assert_eq!(read(file).unwrap(), ["row 2: Café/2€/"]);
    }
}

#[test]
fn rows_keep_their_numbers_past_titles_blanks_and_line_breaks() {
    let text =
        "Prices, May\n\nNote; Unit Price ;NAME\n;;\nx;1,5;\"a\n\"\"b\"\"\"\n\n;2;12\" pie;;\n";
    assert_eq!(read(text).unwrap(), ["row 5: a\n\"b\"/1,5/", "row 7 (line 8): 12\" pie/2/"]);
    assert_eq!(read("sep=|\nname|unit_price\na,b|1").unwrap(), ["row 2 (line 3): a,b/1/"]);
    assert_eq!(read("promo\tname\tunit_price\nx\ta\t1").unwrap(), ["row 2: a/1/x"]);
}

#[test]
fn what_would_lose_text_is_refused() {
    let many = format!("name,unit_price\n{}", "a\n".repeat(MAX_ROWS + 1));
    for (bytes, cause) in [
        (&b"name,unit_price\na,\"1\nb,2\n"[..], "row 2: a cell opens with a quote"),
        (b"name,unit_price\n\"a,1\n\"b\",2\n", "row 2: a cell opens with a quote"),
        (b"name,unit_price,\n\na,1,5\n", "row 3: there are 3 cells but only 2"),
        (b"name,unit_price,Name\n", "row 1: the header has two columns named name"),
        (b"name,price\na,1\n", "no header row that names the columns name, unit_price"),
        (b"PK\x03\x04\x14\0", "save it as CSV"),
        (b"\x89PNG\r\n\x1A\n\0\0\0\r", "not text"),
        (b"\xEF\xBB\xBFname\n\xE9", "line 2 is not valid UTF-8"),
        (b"name,unit_price\na\0,1", "line 2 holds the control code 0x00"),
        (many.as_bytes(), "limit of 100000 rows"),
        (&vec![b'a'; MAX_FILE_BYTES as usize + 1], "limit of 4 MiB"),
    ] {
        let error = read(bytes).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn quoted_cells_come_back_as_they_were_written(
        rows in prop::collection::vec(["[aø]([,;\t\"\n aЖ]{0,6}[\"a,])?"; 3], 1..5),
        separator in "[,;\t]",
        ending in "\n|\r\n|\r",
    ) {
        let line = |row: &[String; 3]| {
            row.each_ref().map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).join(&separator)
        };
        let lines = [PRICES.names.join(&separator)].into_iter().chain(rows.iter().map(line));
        let file = saved(Vec::from_iter(lines).join(&ending));
        let read = table::read(file.path(), &PRICES).unwrap();
        prop_assert_eq!(Vec::from_iter(read.into_iter().map(|row| row.cells)), rows);
    }
}
