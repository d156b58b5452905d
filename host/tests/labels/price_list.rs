use glowcast_host::label::{PriceList, Register};

use crate::list;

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
        ("ambiguous", &["1,234", "1.234", "$12,500"]),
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
    for (label, cause) in
        [("0", "address 0"), ("007", "in row 1"), ("65536", "65535"), ("8.000", "not")]
    {
        let error =
            PriceList::from_text(&format!("7,A,1\n{label},B,2"), "p").unwrap_err().to_string();
        assert!(error.contains("row 2") && error.contains(cause), "{error}");
    }
}

#[test]
fn words_are_folded_and_wrapped_and_any_loss_is_told() {
    assert_eq!(
        words("1,Café crème 1.5l,1,,On sale"),
        ("CAFE|CREME|1.5L|ON|SALE".into(), "".into())
    );
    assert_eq!(words("1,Süßkartoffel,1").0, "SUSSKA|RTOFFE|L");
    let (shown, warning) = words("1,one two three four five six seven eight,1,,Sale");
    assert_eq!(shown, "ONE|TWO|THREE|FOUR|FIVE|SIX|SALE");
    assert!(warning.contains("row 1: the name is too long"), "{warning}");
    let (shown, warning) = words("1,Tea 茶,1");
    assert!(shown == "TEA ?" && warning.contains("U+8336"), "{warning}");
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

#[test]
fn any_cells_give_a_list_or_an_error() {
    let cells = ("[0-9.,' $€¢é/-]{0,9}", "[^\";]{0,30}");
    crate::updater::runner(2000)
        .run(&cells, |(price, name)| {
            match PriceList::from_text(
                &format!("label;name;price;unit price\n1;{name};{price};{price}"),
                "p",
            ) {
                Ok(list) => {
                    assert!(list.items[0].words.len() < 8 && !list.items[0].price.text().is_empty())
                }
                Err(error) => assert!(error.to_string().starts_with("p: ")),
            }
            Ok(())
        })
        .unwrap();
}
