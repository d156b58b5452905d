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
