//! `send` against `emulate`, over a pseudo-terminal. Tests wait for events, and never for a time.

use std::time::{Duration, Instant};

use glowcast_host::font::Font;
use glowcast_host::port::Pty;
use glowcast_host::sign::{Pattern, Show, Stage};
use glowcast_spec::sign::{Color, Connector, HubParams, SignParams};

use crate::running::Running;
use crate::support::Folder;

type Pixels = Vec<String>;

fn board(folder: &Folder, options: &str) -> Running {
    Running::start(folder, format!("emulate sign --link port --pictures log {options}").trim())
}

/// Every picture so far, once `enough` is content with them.
fn shown(folder: &Folder, enough: impl Fn(&[Pixels]) -> bool) -> Vec<Pixels> {
    let start = Instant::now();
    loop {
        let log = folder.read("log");
        let whole = log.split_inclusive('\n').filter(|line| line.ends_with('\n'));
        let entries = whole.map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let pictures: Vec<Pixels> = entries
            .map(|mut entry| serde_json::from_value(entry["pixels"].take()).unwrap())
            .collect();
        if enough(&pictures) {
            return pictures;
        }
        assert!(start.elapsed().as_secs() < 120, "hung after {:#?}", pictures.last());
        std::thread::sleep(Duration::from_millis(20));
    }
}

fn stage(sign: &SignParams) -> Stage {
    Stage::new(sign.columns() as usize, sign.rows() as usize, sign.palette())
}

fn still(sign: &SignParams, text: &str) -> Pixels {
    let show = Show::text(&stage(sign), &Font::built_in(sign.rows() as usize), text).unwrap();
    show.picture_at(Duration::ZERO).letters()
}

fn write_tone(folder: &Folder, milliseconds: u32) {
    let format = hound::SampleFormat::Int;
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 48_000,
        bits_per_sample: 16,
        sample_format: format,
    };
    let mut wav = hound::WavWriter::create(folder.path("tone.wav"), spec).unwrap();
    for at in 0..48 * milliseconds {
        let phase = f64::from(at) / 48.0 * std::f64::consts::TAU;
        wav.write_sample((16_384.0 * phase.sin()) as i16).unwrap();
    }
    wav.finalize().unwrap();
}

fn figure(report: &str, name: &str) -> u64 {
    report.lines().find_map(|line| line.trim().strip_prefix(name)?.trim().parse().ok()).unwrap()
}

#[test]
fn a_wall_tells_send_what_it_is_and_other_settings_need_no_new_build() {
    let (folder, wall) = (Folder::new(), "--size 32x16 --chain 2 --multiplex spiral --wall u");
    let _board = board(&folder, &format!("--panel hub75 {wall} --color-order gbr --row-select 5"));
    let square = SignParams::hub(HubParams::new(Connector::Hub75, 32, 32).unwrap());
    let appears = |options: &str, wanted: &Pixels| {
        let output = folder.command(&format!("send {options}")).assert().success();
        shown(&folder, |pictures| pictures.last() == Some(wanted));
        String::from_utf8(output.get_output().stdout.clone()).unwrap()
    };
    let upright = still(&square, "F7");
    assert!(appears("--port port --text F7", &upright).contains(wall));

    // Amber is red and green. With red and blue taken for each other, that is cyan.
    let turn = |row: &String| row.chars().rev().collect::<String>().replace('A', "C");
    let turned = upright.iter().rev().map(turn).collect();
    let said = appears("--port port --text F7 --rotate 180 --color-order grb", &turned);
    assert!(said.contains(&format!("build with {wall} --rotate 180 --color-order grb")), "{said}");

    let rows = Show::pattern(&square, Pattern::Rows).picture_at(Duration::ZERO).letters();
    assert!(appears("test rows --port port", &rows).contains("--row-select"));
    folder.run("send test mappers --port port --hold 0.02");
    let right = Show::badge(&square, "3").picture_at(Duration::ZERO).letters();
    shown(&folder, |pictures| pictures.contains(&right));
    let refusal = folder.refusal("send test --port port --multiplex 0");
    assert!(refusal.contains("a new build with --size 32x16 --chain 2 --wall u"), "{refusal}");
}

#[test]
fn a_sound_is_heard_whole_and_ctrl_c_keeps_the_recording() {
    let folder = Folder::new();
    write_tone(&folder, 300);
    let board = board(&folder, "--record heard.wav");
    assert_eq!(folder.path("port").read_link().unwrap().to_str(), Some(board.first_line.trim()));
    folder.run("send --port port --text Hi --background red --audio tone.wav");
    board.signal("INT");
    assert_eq!(board.end().0, Some(0));
    assert_eq!(folder.files(""), ["heard.wav", "log", "tone.wav"]);

    // A busy machine may leave gaps in the tone, so its cycles are counted and not timed.
    let wav = hound::WavReader::open(folder.path("heard.wav")).unwrap();
    let samples = wav.into_samples::<i16>().map(Result::unwrap);
    let mut peaks: Vec<bool> =
        samples.filter(|s| s.unsigned_abs() > 12_000).map(|s| s > 0).collect();
    peaks.dedup();
    assert!((595..=615).contains(&peaks.len()), "{} half cycles", peaks.len());
}

#[test]
fn every_line_is_shown_in_order_at_the_boards_size_on_a_bad_line() {
    let (folder, sign) = (Folder::new(), SignParams::matrix(40, 7).unwrap());
    let _board = board(&folder, "--size 40x7 --lose 0.003 --corrupt 0.003 --seed 1");
    let lines: Vec<String> = (0..40).map(|number| format!("Nº{number}")).collect();
    let mut send = folder.command("send --port port --hold 0.001");
    let output = send.write_stdin(lines.join("\r\n") + "\r\n\r\n").assert().success();
    let report = String::from_utf8_lossy(&output.get_output().stdout);
    assert!(figure(&report, "Damaged frames") > 0 && figure(&report, "Frames sent again") > 0);

    let mut expected = vec![sign.test_pattern().letters()];
    expected.extend(lines.iter().map(|line| still(&sign, line)));
    assert_eq!(shown(&folder, |all| all.last() == expected.last()), expected);
}

#[test]
fn a_send_that_is_killed_in_mid_stream_leaves_no_wrong_picture_and_the_next_works() {
    let (folder, sign) = (Folder::new(), SignParams::default());
    write_tone(&folder, 5000);
    let _board = board(&folder, "--lose 0.0003 --corrupt 0.0003");
    let moving = stage(&sign).color(Color::Green).scroll(200.0);
    let moving = Show::text(&moving, &Font::built_in(16), "Moving").unwrap();
    let steps = (0..200).map(|step| moving.picture_at(Duration::from_millis(5 * step)).letters());
    let mut sent: Vec<Pixels> = steps.chain([sign.test_pattern().letters()]).collect();

    for (signal, code) in [("INT", Some(130)), ("KILL", None)] {
        let before = shown(&folder, |_| true).len();
        let line = "send --port port --text Moving --color green --scroll 200 --audio tone.wav";
        let first = Running::start(&folder, line);
        shown(&folder, |all| all.len() > before + 10);
        assert!(folder.refusal("send --port port --text x").contains("port: the port is busy"));
        first.signal(signal);
        assert_eq!(first.end().0, code);

        folder.run(&format!("send --port port --text {signal}"));
        sent.push(still(&sign, signal));
        let all = shown(&folder, |all| all.last() == sent.last());
        assert_eq!(all.iter().find(|picture| !sent.contains(picture)), None);
    }
}

#[test]
fn scrolling_goes_on_until_its_seconds_are_up_or_the_board_is_unplugged() {
    let folder = Folder::new();
    let board = board(&folder, "");
    folder.run("send --port port --text Hi --scroll 50 --seconds 0.05");
    let send = Running::start(&folder, "send --port port --text Hi --scroll 50");
    drop(board);
    let (code, text) = send.end();
    assert!(code == Some(1) && text.contains("port: the port has gone"), "{text}");
}

#[test]
fn a_sign_with_an_external_modulator_takes_text_and_refuses_sound() {
    let folder = Folder::new();
    write_tone(&folder, 10);
    let _board = board(&folder, "--modulator external");
    assert!(folder.refusal("send --port port --audio tone.wav").contains("cannot play --audio"));
    assert!(folder.refusal("send --port port --brightness 5").contains("external carrier's duty"));
    folder.run("send --port port --text Hi");
    shown(&folder, |all| all.last() == Some(&still(&SignParams::default(), "Hi")));
}

#[test]
fn a_wrong_port_or_file_is_named() {
    let (folder, silent) = (Folder::new(), Pty::open().unwrap());
    folder.write("notes", "mine");
    for (line, message) in [
        ("send --port none --text Hi", "none: no such port"),
        ("send --port notes --text Hi", "notes: this is not a serial port"),
        (&format!("send --port {} --text Hi", silent.path().display()), "no sign answers"),
        ("send --port none --audio a.wav", "a.wav: no such file"),
        ("send --port none --image a.png", "a.png: no such file"),
        ("send --port none --font notes", "notes: not a BDF font"),
        ("emulate sign --link notes", "cannot make the link notes"),
        ("emulate sign --lose 2", "from 0 to 1"),
    ] {
        let error = folder.refusal(line);
        assert!(error.contains(message), "{line}: {error}");
    }
    assert_eq!(folder.read("notes"), "mine");
}

#[test]
fn the_board_stops_after_its_seconds_and_replaces_a_stale_link() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("gone", folder.path("port")).unwrap();
    let (code, text) = board(&folder, "--seconds 0.05 --record heard.wav").end();
    assert!(code == Some(0) && !text.contains('\x1B'), "{text}");
    let samples = hound::WavReader::open(folder.path("heard.wav")).unwrap().len();
    assert!((2350..=2400).contains(&samples), "{samples}");
}

#[test]
fn a_sign_of_depth_8_takes_any_color_and_a_brightness() {
    let folder = Folder::new();
    let _board = board(&folder, "--panel hub75 --depth 8");
    folder.run("send --port port --text . --color white --background #ff8c20");
    shown(&folder, |all| all.last().is_some_and(|it| it[0] == "A".repeat(64)));
    folder.run("send --port port --brightness 50");
    shown(&folder, |all| all.last().is_some_and(|it| it[0] == "R".repeat(64)));
}

#[test]
fn dimming_too_far_for_the_sound_is_warned_of() {
    let folder = Folder::new();
    write_tone(&folder, 10);
    let _board = board(&folder, "");
    for (percent, warns) in [(100, false), (10, true), (0, true)] {
        let line = format!("send --port port --text ace --audio tone.wav --brightness {percent}");
        assert_eq!(folder.run(&line).contains("too little light"), warns, "{percent}%");
    }
}

#[cfg(feature = "tools")]
#[test]
fn a_video_is_sent_to_its_last_frame() {
    let folder = Folder::new();
    folder.video("clip.mp4");
    let _board = board(&folder, "--panel hub75 --depth 8");
    folder.run("send --port port --video clip.mp4");
    shown(&folder, |all| all.last().is_some_and(|it| it[16] == "B".repeat(64)));
}
