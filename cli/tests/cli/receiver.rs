use crate::support::Folder;

#[test]
fn the_example_is_heard_on_both_outputs_except_while_the_beam_is_blocked() {
    let folder = Folder::new();
    let line = "sim receiver --seconds 0.2 --block 0.1,0.15 --chatter 80000 --out o";
    assert_eq!(folder.run(line), "");
    let files = [
        "display.gif",
        "display.png",
        "index.html",
        "received.wav",
        "report.json",
        "sigma-delta.wav",
    ];
    assert_eq!(folder.files("o"), files);

    let report = folder.json("o/report.json");
    let changes = report["muted"].as_array().unwrap().iter();
    let changes = changes.map(|it| ((it["at"].as_f64().unwrap() * 100.0) as u32, it["on"] == true));
    assert_eq!(changes.collect::<Vec<_>>(), [(0, true), (0, false), (10, true), (15, false)]);
    for file in ["o/received.wav", "o/sigma-delta.wav"] {
        let wav = hound::WavReader::open(folder.path(file)).unwrap();
        let sound: Vec<i16> = wav.into_samples().map(Result::unwrap).collect();
        let peak = |from: usize, to| sound[from..to].iter().map(|it| it.unsigned_abs()).max();
        assert!(peak(0, 4_800) > Some(4_000) && peak(5_000, 7_200) < Some(20), "{file}");
    }
}

#[test]
fn the_sign_takes_the_panel_options_of_sim_sign() {
    let folder = Folder::new();
    let panel = "--panel hub75 --size 32x16 --brightness 50 --invert-oe";
    assert_eq!(folder.run(&format!("sim receiver {panel} --text HI --seconds 0.1 --out o")), "");
    let report = folder.json("o/report.json");
    let rows = report["pixels"].as_array().unwrap();
    assert_eq!((rows[0].as_str().unwrap().len(), rows.len()), (32, 16));
    assert_eq!(report["muted"].as_array().unwrap().last().unwrap()["on"], false);
}

#[test]
fn a_sign_that_is_out_of_range_is_a_warning() {
    let warning = Folder::new().run("sim receiver --distance 100 --seconds 0.01");
    assert!(warning.contains("the squelch never opened"), "{warning}");
}

#[test]
fn nonsense_is_refused_with_the_reason() {
    let folder = Folder::new();
    for (options, reason) in [
        ("--glitch-ns 301", "the nearest that works is 300 ns"),
        ("--block 2,1", "a time and a later one"),
        ("--block -1,1", "a time and a later one"),
        ("--block 0,1 --chatter inf", "the chatter must be from 0 to 10000000 Hz"),
        ("--chatter 5", "--block"),
        ("--ppm NaN", "within 10000 ppm"),
        ("--ppm 1e308", "of each other, not 1e308\n"),
        ("--fm6126a", "need --panel hub08 or hub75"),
        ("--distance 0", "the distance must be"),
    ] {
        let message = folder.refusal(&format!("sim receiver {options}"));
        assert!(message.contains(reason), "{options}: {message}");
    }
    assert_eq!(folder.files(""), [""; 0]);
}
