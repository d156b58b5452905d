//! Prices as each country writes them, and as spreadsheets spoil them.

use glowcast_host::label::PriceList;

/// The first price and unit price, and all the warnings.
fn read(text: &str) -> Result<[String; 3], String> {
    let list = PriceList::from_text(text, "p.csv").map_err(|error| error.to_string())?;
    Ok([list.items[0].price.text(), list.items[0].unit_price.text(), list.warnings.join("\n")])
}

fn priced(heading: &str, cell: &str) -> Result<String, String> {
    read(&format!("Label;Name;{heading}\n1;Tea;{cell}")).map(|[price, ..]| price)
}

#[test]
fn each_countrys_way_is_read() {
    let cases: [(&str, &[&str]); 9] = [
        (
            "2500",
            &[
                "¥2,500",
                "￥２，５００",
                "2,500円",
                "₩2,500",
                "2,500원",
                "2.500 ₫",
                "Rp2.500",
                "JPY 2,500",
            ],
        ),
        (
            "2500.00",
            &[
                "$2,500",
                "£2,500",
                "₹2,500/-",
                "2.500 kr.",
                "€ 2.500,-",
                "R$ 2.500",
                "2.500 Ft",
                "2 500:-",
            ],
        ),
        (
            "2500.00",
            &[
                "CHF 2’500.–",
                "2\u{202F}500 ₽",
                "2 500 руб.",
                "2 500 грн",
                "NT$2,500",
                "₦2,500",
                "2,500 dollars",
            ],
        ),
        (
            "3.75",
            &[
                "3,75 zł",
                "3,75 лв.",
                "3€75",
                "3:75 kr",
                "S/. 3.75",
                "3.75元",
                "3,75 $ CAD",
                "£3·75",
                "KES 3.75",
            ],
        ),
        ("3.75", &["٣٫٧٥ د.إ", "\u{200F}3.75\u{A0}\u{200F}₪", "३.७५", "3,75 ₸", "3.75 ש\"ח"]),
        ("123456", &["₹1,23,456", "Rs. 1,23,456.00", "1,23,456"]),
        ("1.250", &["KD 1.250", "1,250 DT", "BHD 1.25"]),
        ("0.50", &["Fr. -.50"]),
        ("75P", &["75p"]),
    ];
    for (shown, cells) in cases {
        for cell in cells {
            assert_eq!(priced("Price", cell).as_deref(), Ok(shown), "{cell}");
        }
    }
}

#[test]
fn what_is_still_in_doubt_is_refused_with_its_cause() {
    let cases: [(&str, &[&str]); 4] = [
        ("ambiguous", &["1.799 €", "€1,799", "$3.499", "1,799 $", "R$ 5,499", "KD 1,250"]),
        (
            "looks like a date",
            &[
                "Mar-49",
                "3-Apr",
                "02. Mai",
                "05.янв",
                "2026-03-04",
                "3/4/26",
                "04.03.2026",
                "3月4日",
                "3/4",
                "12:50",
            ],
        ),
        ("not an amount", &["2K", "2 kgs", "1.2万円", "123,45,678", "A-1", "#VALUE!"]),
        ("negative", &["−3,75 €", "-.50", "($2.00)"]),
    ];
    for (cause, cells) in cases {
        for cell in cells {
            let error = priced("Price", cell).unwrap_err();
            assert!(error.starts_with("p.csv: row 2: ") && error.contains(cause), "{error}");
        }
    }
    assert!(read("1,Tea,2.00,3/4/2026").unwrap_err().contains("looks like a date"));
}

#[test]
fn a_heading_may_name_the_currency() {
    for heading in ["Price (EUR)", "price_usd", "Price in €", "PRICE [£ incl. VAT]", "EUR price"]
    {
        assert_eq!(priced(heading, "2.5").as_deref(), Ok("2.50"), "{heading}");
    }
    assert_eq!(priced("Price (JPY)", "2,500").as_deref(), Ok("2500"));
    assert_eq!(priced("Price (cents)", "75").as_deref(), Ok("75¢"));
    assert_eq!(priced("Price (old);Price", "9;2").as_deref(), Ok("2.00"));
    assert!(priced("Price (EUR);Price (USD)", "2;3").unwrap_err().contains("two columns"));
    for heading in ["Cost price", "Unit price", "Price per kg", "Price ('000)", "Price (thousands)"]
    {
        assert!(priced(heading, "2").unwrap_err().contains("no header"), "{heading}");
    }
    let both = read("Label (no.);Name;Unit price (€/kg);Price (€)\n1;Tea;8,00;2,00");
    assert_eq!(both.unwrap(), ["2.00", "8.00", ""]);
}

#[test]
fn a_price_cut_at_its_comma_is_an_error_that_names_the_row() {
    for row in [
        "2,Sofa,$2,450.00,,",
        "2,Sofa,2,450.00,,",
        "2,Sofa,$2,450.00",
        "2,Sofa,2,050.00",
        "2,Sofa,₹1,23,456,,",
        "2,Tea,3,75 €",
        "2,Tea,3,75,,",
        "2,Saffron,4.00,4,000.00/kg,",
        "2,Cola 1,5,1.89,,",
    ] {
        for other in ["", "\n3,Tea,1.00,,"] {
            let error =
                read(&format!("label,name,price,unit_price,promo\n{row}{other}")).unwrap_err();
            assert!(
                error.starts_with("p.csv: row 2: ") && error.contains("double quotes"),
                "{error}"
            );
        }
    }
}

#[test]
fn a_price_that_may_be_cut_gets_a_warning() {
    for text in ["1,Sofa,2,450.00", "1,Tea,3,75", "label,name,price,note\n1,Sofa,2,450.00"] {
        assert!(read(text).unwrap()[2].contains("is one price"), "{text}");
    }
}

#[test]
fn sound_rows_are_not_doubted_for_their_commas() {
    for (rows, price, unit_price) in [
        ("1,Sofa,\"$2,450.00\",,", "2450.00", ""),
        ("1,Tea,2.50,0.53,,,", "2.50", "0.53"),
        ("1,Tea,$2,$450.00,", "2.00", "450.00"),
        ("1,Tea,2,20/kg,", "2.00", "20.00/KG"),
        ("1,Tea,2,0.50,,\n2,Tea,3,0.75,,", "2.00", "0.50"),
        ("1,Tea,5/-,S/ 2.50/L,", "5.00", "2.50/L"),
    ] {
        let read = read(&format!("label,name,price,unit_price,promo\n{rows}")).unwrap();
        assert!(read[0] == price && unit_price.starts_with(&read[1]), "{rows}: {read:?}");
        assert!(!read[2].contains("quotes"), "{rows}: {read:?}");
    }
    assert_eq!(read("label,name,price,stock\n1,Tea,$2,100").unwrap(), ["2.00", "", ""]);
}
