use glowcast_testbench::sign::meter::tone_in_audio;
use serde_json::json;

use crate::support::Folder;

fn write_tone(folder: &Folder, name: &str, seconds: f64) {
    let format = hound::SampleFormat::Int;
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 44_100,
        bits_per_sample: 16,
        sample_format: format,
    };
    let mut wav = hound::WavWriter::create(folder.path(name), spec).unwrap();
    for index in 0..(seconds * 44_100.0) as u32 {
        let phase = std::f64::consts::TAU * 997.0 * f64::from(index) / 44_100.0;
        wav.write_sample((16_384.0 * phase.sin()) as i16).unwrap();
    }
}

#[test]
fn text_is_read_back_from_the_pins_on_both_engines() {
    let folder = Folder::new();
    for engine in ["model", "rtl"] {
        let content = "--text HI --size 16x6 --color red --background green";
        assert_eq!(
            folder.run(&format!("sim sign {content} --seconds 0.002 --engine {engine} --out o")),
            ""
        );
        let report = folder.json("o/report.json");
        assert_eq!((&report["engine"], &report["cycles"]), (&json!(engine), &json!(24_000)));
        let pixels = [
            "GGGGRGRGRRRGGGGG",
            "GGGGRGRGGRGGGGGG",
            "GGGGRRRGGRGGGGGG",
            "GGGGRGRGGRGGGGGG",
            "GGGGRGRGRRRGGGGG",
            "GGGGGGGGGGGGGGGG",
        ];
        assert_eq!(report["pixels"], json!(pixels));
    }
    assert_eq!(
        folder.files("o"),
        ["display.gif", "display.png", "index.html", "received.wav", "report.json"]
    );
}

#[test]
fn a_sound_file_is_received_whole_and_at_its_own_level() {
    let folder = Folder::new();
    write_tone(&folder, "tone.wav", 0.3);
    for modulator in ["basic", "fine", "external"] {
        folder.run(&format!("sim sign --audio tone.wav --modulator {modulator} --out o"));
        let wav = hound::WavReader::open(folder.path("o/received.wav")).unwrap();
        let heard: Vec<f32> =
            wav.into_samples::<i16>().map(|s| f32::from(s.unwrap()) / 32_768.0).collect();
        let tone = tone_in_audio(&heard[1000..14_000], 997.0).unwrap();
        assert!(
            (tone.deviation_hz / 22_050.0 - 1.0).abs() < 0.01 && tone.sinad_db > 35.0,
            "{tone:?}"
        );
        assert!(heard[heard.len() - 480..].iter().all(|sample| sample.abs() < 0.05));
    }
}

#[test]
fn bad_input_is_named_and_leaves_no_files() {
    let folder = Folder::new();
    folder.write("empty.wav", "");
    folder.write("notes.wav", "These are only words, and no sound at all.");
    for (options, cause) in [
        ("--audio gone.wav", "gone.wav"),
        ("--audio empty.wav", "empty"),
        ("--audio notes.wav", "notes.wav"),
        ("--size 128x16", "cannot be scanned in time"),
        ("--size big", "like 64x16"),
        ("--text A --color blue", "blue"),
        ("--seconds -1", "more than 0"),
        ("--seconds nan", "more than 0"),
        ("--trace nope", "no signal `nope`"),
        ("--distance 0", "distance"),
    ] {
        let message = folder.refusal(&format!("sim sign {options} --out o"));
        assert!(message.contains(cause), "{options}: {message}");
        assert_eq!(folder.files("o"), [""; 0]);
    }
}

#[test]
fn a_missing_character_is_a_warning() {
    let folder = Folder::new();
    // It is no character, so no installed font can have it.
    let warnings = folder.run("sim sign --text \u{FDD0} --seconds 0.01 --out o");
    assert!(warnings.contains("U+FDD0"), "{warnings}");
    let report = folder.json("o/report.json");
    assert!(report["pixels"].to_string().contains('A'));
    assert_eq!(report["warnings"].as_array().unwrap().len(), 1);
}

#[test]
fn a_blank_picture_is_a_warning_only_with_sound_and_plain_text_never() {
    let folder = Folder::new();
    write_tone(&folder, "tone.wav", 0.1);
    image::RgbImage::new(4, 4).save(folder.path("black.png")).unwrap();
    let run = |content| folder.run(&format!("sim sign {content} --seconds 0.01 --out o"));
    assert_eq!([run("--text Hi --audio tone.wav"), run("--image black.png")], ["", ""]);
    assert!(run("--image black.png --audio tone.wav").contains("blank"));
    assert!(!folder.json("o/report.json")["pixels"].to_string().contains(char::is_alphabetic));
}

#[test]
fn a_dimmed_sign_looks_dimmer_and_has_the_same_pixels() {
    let folder = Folder::new();
    let [full, half, tenth] = [100, 50, 10].map(|percent| {
        folder.run(&format!("sim sign --text HI --color red --brightness {percent} --out o"));
        let image = image::open(folder.path("o/display.png")).unwrap().into_rgb8();
        let reddest = image.pixels().map(|pixel| pixel[0]).max().unwrap();
        (reddest, folder.json("o/report.json")["pixels"].clone())
    });
    assert!(full.0 > 250 && full.0 - 20 > half.0 && half.0 - 50 > tenth.0, "{half:?} {tenth:?}");
    assert_eq!(tenth.1, full.1);
}

#[test]
fn the_demo_writes_a_page_with_its_animation_sound_and_waves() {
    let folder = Folder::new();
    assert_eq!(folder.run("demo"), "");
    let page = folder.read("out/demo/index.html");
    for file in folder.files("out/demo").iter().filter(|file| *file != "index.html") {
        assert!(page.contains(&format!("\"{file}\"")), "{file}");
    }
    assert_eq!(folder.files("out/demo").len(), 7);
    assert_eq!(folder.json("out/demo/report.json")["underruns"], 0);
}

#[test]
fn content_from_flash_shows_what_a_pc_would_send() {
    let folder = Folder::new();
    folder.run("sim sign --text HI --out pc");
    folder.run("sim sign --text HI --flash --out flash");
    let (pc, flash) = (folder.json("pc/report.json"), folder.json("flash/report.json"));
    assert_eq!(flash["pixels"], pc["pixels"]);
    assert!(flash["underruns"].is_null());
}

#[test]
fn a_hub75_panel_shows_all_eight_colors_and_a_matrix_refuses_its_options() {
    let folder = Folder::new();
    let pixel =
        |x: u32, _| image::Rgb([1, 2, 4].map(|led| if (x / 4) & led == 0 { 0u8 } else { 255 }));
    image::RgbImage::from_fn(32, 16, pixel).save(folder.path("bars.png")).unwrap();
    let panel = "--panel hub75 --size 32x16 --color-order brg --fm6126a --brightness 50";
    folder.run(&format!("sim sign {panel} --image bars.png --seconds 0.01 --out o"));
    assert_eq!(
        folder.json("o/report.json")["pixels"],
        json!(vec!["....RRRRGGGGAAAABBBBMMMMCCCCWWWW"; 16])
    );
    assert!(folder.refusal("sim sign --fm6126a").contains("need --panel hub08 or hub75"));
}

#[test]
fn a_sign_with_a_receiver_and_an_adc_hears_its_own_light() {
    let folder = Folder::new();
    write_tone(&folder, "tone.wav", 0.5);
    let options = "--panel hub75 --with-receiver --audio-in i2s --distance 3 --lens 45mm";
    folder.run(&format!("sim sign {options} --audio tone.wav --seconds 0.5 --out o"));
    let wav = hound::WavReader::open(folder.path("o/received.wav")).unwrap();
    let sound =
        Vec::from_iter(wav.into_samples::<i16>().map(|it| f32::from(it.unwrap()) / 32_768.0));
    // The ADC is silent for its first 191 ms.
    let heard = tone_in_audio(&sound[250 * 48..], 997.0).unwrap();
    assert!(heard.sinad_db > 40.0, "{heard:?}");
}
