use serde_json::json;

use crate::support::Folder;

#[test]
fn the_thermostat_reports_its_sliders_its_lcd_and_its_heat() {
    let folder = Folder::new();
    folder.run(
        "sim thermostat --sliders 42,1,none,17 --time 9:05 --temperature 28.5 --seconds 1 --out o",
    );
    let report = folder.json("o/report.json");
    assert_eq!(report["sliders"], json!([42, 1, null, 17]));
    assert_eq!(report["lcd"], "090528");
    assert_eq!(report["heat"][0]["on"], true);
}

#[test]
fn the_keypad_reports_its_presses_in_order() {
    let folder = Folder::new();
    folder.run("sim keypad --press 8,5 --press 1,1 --press 1,1 --seconds 0.3 --trace all --out o");
    assert_eq!(folder.json("o/report.json")["keys"], json!([[8, 5], [1, 1], [1, 1]]));
    assert!(folder.read("o/waves.gtkw").contains("lines_0.counter"));
}

#[test]
fn what_cannot_work_is_refused_with_the_reason() {
    for (line, reason) in [
        ("sim thermostat --sliders 1,2,3,43", "`43` is no position"),
        ("sim thermostat --sliders 1,2,3", "four positions"),
        ("sim thermostat --time 24:00", "00:00 to 23:59"),
        ("sim thermostat --temperature NaN", "0 to 63"),
        ("sim keypad --press 9,1", "a row from 1 to 8"),
        ("sim keypad --clock-hz 0", "the clock must be"),
        ("export thermostat --t2-us 100", "the nearest that works is 176 us"),
        ("export switch-scanner --count-ratio 5", "the nearest that works is 4/1"),
    ] {
        let message = Folder::new().refusal(line);
        assert!(message.contains(reason), "{line}: {message}");
    }
}
