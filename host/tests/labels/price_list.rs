use glowcast_host::label::{PriceList, Register};
use proptest::prelude::*;

use crate::fuzz::{damaged, seeded};
use crate::list;

const EXAMPLE: &str = include_str!("../../src/label/example.csv");

fn priced(cell: &str) -> Result<String, String> {
    let list = PriceList::from_text(&format!("label;name;price\n1;Tea;{cell}"), "p.csv");
    list.map(|it| it.items[0].price.text()).map_err(|error| error.to_string())
}

fn words(row: &str) -> (String, String) {
    let list = list(row);
    let words = Vec::from_iter(list.items[0].words.iter().map(Register::text));
    (words.join("|"), list.warnings.join("\n"))
}

#[test]
fn prices_read_as_people_write_them() {
    let cases: [(&str, &[&str]); 7] = [
        (
            "1.90",
            &["1.9", "1,90", "$1.90", "1,90\u{a0}€", "EUR 1,90", "1.9000", "Fr. 1.90", "01.90"],
        ),
        ("1234.56", &["1,234.56", "1.234,56 €", "1 234,56", "CHF 1'234.56", "1234.560"]),
        ("2.00", &["2", "2,-", "2.", "kr 2,00", "Fr.2"]),
        ("0.99", &[".99", "$.99", "0,990"]),
        ("0.125", &["0.125"]),
        ("99¢", &["99¢", "99 c"]),
        ("1200", &["¥1200", "1200 JPY"]),
    ];
    for (shown, cells) in cases {
        cells.iter().for_each(|cell| assert_eq!(priced(cell).as_deref(), Ok(shown), "{cell}"));
    }
}

#[test]
fn a_doubtful_price_is_an_error_that_names_its_row() {
    let cases: [(&str, &[&str]); 5] = [
        ("ambiguous", &["1,234", "1.234", "12,500 €"]),
        ("too wide", &["12345.67", "1,234,567", "1.9900000001"]),
        ("negative", &["-1.99", "(1.99)", "1.99-", "$-2"]),
        ("not an amount", &["free", "1.2.3", "2 for 1", "1e3", "2 lbs", "12,34.56", "5%", "1.99x"]),
        ("missing", &[""]),
    ];
    for (cause, cells) in cases {
        for cell in cells {
            let error = priced(cell).unwrap_err();
            assert!(error.starts_with("p.csv: row 2: ") && error.contains(cause), "{error}");
        }
    }
}

#[test]
fn a_bad_address_is_an_error_that_names_its_row() {
    for (label, cause) in [
        ("0", "address 0"),
        ("007", "in row 1"),
        ("65536", "65535"),
        ("8.000", "not"),
        ("1E3", "not"),
    ] {
        let error =
            PriceList::from_text(&format!("7,A,1\n{label},B,2"), "p").unwrap_err().to_string();
        assert!(error.contains("row 2") && error.contains(cause), "{error}");
    }
}

#[test]
fn words_are_folded_and_wrapped_and_any_loss_is_told() {
    assert_eq!(words("1,Oat milk 1.5l,1,,On sale"), ("OAT|MILK|1.5L|ON|SALE".into(), "".into()));
    assert_eq!(words("1,Jo\u{AD}e´s \u{200B}• tea…,1"), ("JOE'S|*|TEA...".into(), "".into()));
    assert_eq!(words("1,Süßkartoffel,1").0, "SUSSKA|RTOFFE|L");
    let (shown, warning) = words("1,one two three four five six seven eight,1,,Sale");
    assert_eq!(shown, "ONE|TWO|THREE|FOUR|FIVE|SIX|SALE");
    assert!(warning.contains("row 1: the name is too long"), "{warning}");
    let (shown, warning) = words("1,Tea 茶,1");
    assert!(shown == "TEA ?" && warning.contains("U+8336"), "{warning}");
}

#[test]
fn lost_accents_are_told_once_and_other_alphabets_in_each_row() {
    let (shown, warning) = words("1,Bla\u{30A}bær,1\n2,Tea,1\n3,Smør,1\n4,Þorskur,1");
    assert_eq!(shown, "BLABAE|R");
    assert_eq!(
        warning,
        "prices.csv: row 1: the LCD has only A to Z, so 'å' shows as A; likewise in 2 more rows"
    );
    let warnings = list("1,Γάλα,1\n2,Чай,1").warnings;
    assert!(matches!(&warnings[..], [a, b] if a.contains("U+0393") && b.contains("U+0427")));
}

#[test]
fn a_unit_price_keeps_its_unit_if_there_is_room() {
    let list = list("1,A,1,$0.25/oz\n2,B,1,\"12,50 €/kg\"\n3,C,1");
    let shown = Vec::from_iter(list.items.iter().map(|item| item.unit_price.text()));
    assert_eq!(shown, ["0.25/OZ", "12.50", ""]);
    assert!(matches!(&list.warnings[..], [only] if only.contains("row 2")));
}

#[test]
fn the_example_has_no_warnings() {
    assert_eq!(PriceList::example().warnings, [""; 0]);
}

/// A published crate has no `examples/` beside it.
#[test]
fn the_checkouts_examples_are_sound_and_its_price_list_is_the_built_in_one() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    if examples.is_dir() {
        assert_eq!(std::fs::read_to_string(examples.join("prices.csv")).unwrap(), EXAMPLE);
        let messages = glowcast_host::messages::compile(&examples.join("messages.csv")).unwrap();
        assert_eq!(messages.warnings, [""; 0]);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_cells_give_a_list_or_an_error(price in "[0-9.,' $€¢é/-]{0,9}", name in "[^\";]{0,30}") {
        let text = format!("label;name;price;unit price\n1;{name};{price};{price}");
        match PriceList::from_text(&text, "p") {
            Ok(list) => {
                prop_assert!(list.items[0].words.len() < 8 && !list.items[0].price.text().is_empty());
            }
            Err(error) => prop_assert!(error.to_string().starts_with("p: ")),
        }
    }

    #[test]
    fn an_amount_keeps_its_value_in_any_convention(
        (whole, cents) in (0..10_000, 0..100),
        marks in prop::sample::select(vec![("", "."), (",", "."), (".", ","), (" ", ","), ("'", ".")]),
        (before, after) in prop_oneof![("[$£]|EUR |kr |", ""), ("", " €| kr|")],
    ) {
        let (group, point) = marks;
        let grouped = match whole {
            ..1000 => whole.to_string(),
            _ => format!("{}{group}{:03}", whole / 1000, whole % 1000),
        };
        let cell = format!("{before}{grouped}{point}{cents:02}{after}");
        prop_assert_eq!(priced(&cell), Ok(format!("{whole}.{cents:02}")));
    }

    #[test]
    fn an_amount_that_is_shown_has_the_digits_that_were_written(cell in "[0-9.,' $¢¥c-]{1,9}") {
        let digits = |text: &str| text.replace(|it: char| !it.is_ascii_digit(), "");
        if let Ok(shown) = priced(&cell) {
            let (shown, written) = (digits(&shown), digits(&cell));
            prop_assert_eq!(shown.trim_matches('0'), written.trim_matches('0'));
        }
    }

    #[test]
    fn a_damaged_list_is_refused_or_can_be_sent(bytes in damaged(EXAMPLE.into())) {
        match PriceList::from_text(&String::from_utf8_lossy(&bytes), "p") {
            Ok(list) => {
                let mut commands = list.items.iter().flat_map(|item| item.commands());
                prop_assert!(commands.all(|command| command.record().is_some()));
            }
            Err(error) => prop_assert!(error.to_string().starts_with("p: ")),
        }
    }
}
