use serde_json::{Value, json};

use crate::support::Folder;

const PRICES: &str = "label,name,price\n7,Tea,1.99\n8,Jam,2.50\n9,Rice,0.80\n";

fn texts(label: &Value) -> Vec<&str> {
    label["shown"].as_array().unwrap().iter().map(|it| it["text"].as_str().unwrap()).collect()
}

#[test]
fn a_label_shows_the_patents_example() {
    let folder = Folder::new();
    folder.run("sim label --seconds 2.5 --trace all");
    assert_eq!(texts(&folder.json("out/label/report.json")["labels"][0]), ["ON", "SALE", "2¢"]);
    assert!(folder.read("out/label/waves.gtkw").contains("sda_out"));
}

#[test]
fn a_store_reports_its_lcds_rails_and_absent_labels() {
    let folder = Folder::new();
    folder.write("prices.csv", PRICES);
    let warnings = folder.run("sim store prices.csv --per-rail 2 --absent 8 --seconds 2");
    assert!(warnings.contains("label 8: never answered"), "{warnings}");
    let report = folder.json("out/store/report.json");
    assert_eq!((&report["design"], &report["seconds"]), (&json!("store"), &json!(2.0)));
    assert_eq!(
        report["rails"],
        json!([{ "rail": 1, "labels": [7] }, { "rail": 2, "labels": [9] }])
    );
    assert_eq!(report["never_answered"], json!([8]));
    assert_eq!(texts(&report["labels"][1]), ["RICE", "0.80"]);
}

#[test]
fn only_what_changed_takes_bus_time() {
    let folder = Folder::new();
    folder.write("old.csv", PRICES);
    folder.write("new.csv", PRICES.replace("2.50", "2.75"));
    let [full, part] = ["", " --previous old.csv"].map(|option| {
        folder.run(&format!("sim store new.csv --seconds 4{option}"));
        let report = folder.json("out/store/report.json");
        assert!(texts(&report["labels"][1]).contains(&"2.75"));
        report["bus_seconds"].as_f64().unwrap()
    });
    assert!(part < full / 3.0, "{part} s against {full} s");
}

#[test]
fn a_store_that_cannot_be_is_refused_before_anything_is_written() {
    let folder = Folder::new();
    folder.write("twice.csv", format!("{PRICES}7,Oil,3.00\n"));
    for (line, cause) in [
        ("sim store twice.csv", "twice.csv"),
        ("sim store --damage 2", "from 0 to 1"),
        ("sim store --absent 5", "label 5"),
        ("sim label --text CHOCOLATE", "too wide"),
    ] {
        assert!(folder.refusal(line).contains(cause), "{line}");
    }
    assert!(folder.files("out").is_empty());
}
