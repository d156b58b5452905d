use crate::support::Folder;

#[test]
fn a_users_message_reaches_the_sign_with_the_sliders_value_and_sound() {
    let folder = Folder::new();
    folder.write("list.csv", "number,text\n6,Pump speed =###\n");
    assert_eq!(
        folder.run("sim station list.csv --press 2,1 --slider 7,42 --seconds 0.5 --out o"),
        ""
    );
    let report = folder.json("o/report.json");
    let shown: Vec<_> =
        report["shown"].as_array().unwrap().iter().map(|entry| &entry["text"]).collect();
    assert_eq!([shown[0], shown[shown.len() - 1]], ["PUMP SPEED  =  7", "PUMP SPEED  = 42"]);
    assert_eq!(report["lcd"], "06  42");
    assert!(report["pixels"][2].as_str().unwrap().starts_with("RAARRARARARARAAR"), "{report}");

    let heard =
        hound::WavReader::open(folder.path("o/received.wav")).unwrap().into_samples::<i16>();
    assert!(heard.map(Result::unwrap).skip(4800).any(|sample| sample > 8000));
}

#[test]
fn with_no_key_given_it_shows_the_files_own_message_and_a_key_with_none_is_a_warning() {
    let folder = Folder::new();
    folder.write("list.csv", "33,Door open\n");
    assert_eq!(folder.run("sim station list.csv --seconds 0.1 --out o"), "");
    assert_eq!(folder.json("o/report.json")["shown"][0]["text"], "DOOR OPEN       ");
    assert!(
        folder
            .run("sim station list.csv --press 8,5 --seconds 0.01 --out o")
            .contains("no message 40")
    );
}
