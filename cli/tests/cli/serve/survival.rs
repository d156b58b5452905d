//! A kill, a pulled cable and a crowd.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use serde_json::json;

use super::client::{GREEN, RED, Served, begin, png, wav};
use super::content::heard;
use super::ddp::connect;
use crate::running::{Running, eventually};
use crate::support::Folder;

#[test]
fn a_kill_at_any_moment_loses_nothing_that_was_acknowledged() {
    let folder = Folder::new();
    let mut sign = Served::start(&folder, "");
    let picture = sign.upload("a%20%26%20b.png", &png(4, 4, RED));
    sign.tell("PUT /api/brightness", json!({"percent": 99}));
    let playlist = |n: usize| json!({"items": vec![json!({"picture": picture, "seconds": n as f64 + 1.0}); 100]});
    for round in 0..12 {
        sign.tell("PUT /api/playlist", playlist(2 * round));
        let (body, mut upload) =
            (playlist(2 * round + 1).to_string(), begin(sign.address, "POST /api/files", "", 9));
        let mut change = begin(sign.address, "PUT /api/playlist", "", body.len());
        upload.write_all(b"half").and_then(|()| change.write_all(body.as_bytes())).unwrap();
        thread::sleep(std::time::Duration::from_micros(60 * (round * round) as u64));
        drop(sign);
        sign = Served::start(&folder, "");
        assert!([playlist(2 * round), playlist(2 * round + 1)].contains(&sign.get("playlist")));
        assert_eq!(folder.files("state").len(), 4, "{:?}", folder.files("state"));
    }
    sign.shows_only(RED);
    assert_eq!(sign.get("brightness")["percent"], 99);
    assert_eq!(sign.get("files")["files"][0]["name"], "a & b.png");
}

#[test]
fn a_state_that_cannot_be_used_is_refused_and_left_alone() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    assert!(folder.refusal(Served::COMMAND).contains("another `glowcast serve`"));
    let taken = folder.refusal(&format!("serve --listen {}", sign.address));
    assert!(taken.contains("cannot listen for HTTP"), "{taken}");
    sign.running.signal("TERM");
    assert_eq!(sign.running.end().0, Some(0));
    for (state, words) in [
        ("{", "not JSON"),
        ("{}", "no version"),
        (r#"{"version": 2}"#, "version 2"),
        (r#"{"version": 1, "playlist": [{"text": 1}]}"#, "playlist[0].text"),
    ] {
        folder.write("state/sign.json", state);
        let refusal = folder.refusal(Served::COMMAND);
        assert!(refusal.contains("sign.json") && refusal.contains(words), "{refusal}");
        assert_eq!(folder.read("state/sign.json"), state);
    }
}

#[test]
fn version_1_of_the_state_opens_and_an_item_whose_file_is_lost_is_passed_over() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("state")).unwrap();
    let state = r#"{"version": 1, "show": null, "brightness": {"percent": 100, "dimming": []},
        "playlist": [{"picture": "0000000000000000"}, {"picture": "0123456789abcdef"}]}"#;
    folder.write("state/sign.json", format!("\u{feff}{}", state.replace('\n', "\r\n")));
    let entry =
        r#"{"version": 1, "id": "0123456789abcdef", "name": "a", "kind": "picture", "bytes": 9}"#;
    folder.write("state/0123456789abcdef.json", entry);
    folder.write("state/0123456789abcdef.upload", png(4, 4, GREEN));
    let sign = Served::start(&folder, "");
    sign.shows_only(GREEN);
    assert!(sign.get("status")["trouble"].as_str().unwrap().starts_with("item 1 cannot be played"));
}

#[test]
fn a_board_is_found_late_and_found_again_even_as_another_panel() {
    let folder = Folder::new();
    let sign = Served::of(Running::start(&folder, &format!("{} --port port", Served::COMMAND)));
    sign.status_when("the complaint", |status| status["trouble"].is_string());
    sign.tell("POST /api/show", json!({"text": "Hi", "color": "green", "sound": "tune"}));
    sign.ask("POST /api/notice", r#"{"text": "!"}"#).assert_refused(503, "not connected");
    for (round, (options, height)) in
        [("", 16), ("", 16), ("--panel hub75", 32)].into_iter().enumerate()
    {
        let board = Running::start(
            &folder,
            &format!("emulate sign --link port --pictures {round} {options}"),
        );
        eventually("green on the board", || {
            folder.read(&round.to_string()).contains('G').then_some(())
        });
        sign.frame_when("its size", |frame| frame.height() == height);
        sign.ask("GET /api/heard.wav", "").assert_refused(409, "emulated");
        drop(board);
        sign.status_when("the loss", |status| status["connected"] == false);
    }
}

#[test]
fn slow_clients_an_upload_and_a_flood_make_no_gap_in_the_sound() {
    let folder = Folder::new();
    let mut sign = Served::start(&folder, "--ddp 127.0.0.1:0");
    let mut flood = connect(sign.ddp());
    let sound = sign.upload("tone.wav", &wav(1_000.0, 60.0));
    sign.tell("POST /api/show", json!({"text": "HHH", "sound": sound}));
    eventually("the tone", || (heard(&sign, 1_000.0).0 > 0.99).then_some(()));

    let _never_read: Vec<_> =
        (0..20).map(|_| begin(sign.address, "GET /api/heard.wav", "", 0)).collect();
    let _never_sent: Vec<_> =
        (0..20).map(|_| begin(sign.address, "POST /api/show", "", 9)).collect();
    let stop = AtomicBool::new(false);
    let status = thread::scope(|scope| {
        scope.spawn(|| {
            let frames = [RED, GREEN].map(|color| color.repeat(64 * 16));
            let wanted = frames.iter().cycle().take_while(|_| !stop.load(Ordering::Relaxed));
            wanted.for_each(|frame| drop(flood.write(frame)));
        });
        let crowd =
            scope.spawn(|| (sign.upload("large.wav", &wav(50.0, 200.0)), sign.wait(1.0))).join();
        stop.store(true, Ordering::Relaxed);
        crowd.unwrap().1
    });
    assert!(status["streaming"] == true && status["underruns"] == 0, "{status}");
    assert!(heard(&sign, 1_000.0).0 > 0.9);
}
