//! What is refused, and that a refusal changes nothing.

use std::io::Write;
use std::net::TcpStream;

use serde_json::json;

use super::client::{RED, Reply, Served, begin, png, request, wav};
use crate::running::{Running, eventually};
use crate::support::Folder;

#[test]
fn a_bad_request_names_its_cause_and_changes_nothing() {
    let folder = Folder::new();
    let mut sign = Served::start(&folder, "");
    assert!(sign.running.next_line().starts_with("state: "), "DDP is off");
    let sound = sign.upload("a.wav", &wav(440.0, 0.1));
    sign.tell("PUT /api/playlist", json!({"items": [{"text": "kept", "sound": sound}]}));
    folder.write("secret.png", png(1, 1, RED));
    let snapshot = || {
        (
            folder.read("state/sign.json"),
            folder.files("state"),
            sign.get("status")["revision"].take(),
        )
    };
    let before = snapshot();

    for (item, words) in [
        (json!([]), "JSON object"),
        (json!({}), "exactly one of"),
        (json!({"text": "a", "clock": "24h"}), "exactly one of"),
        (json!({"text": 5}), "text: invalid type"),
        (json!({"text": "a", "colour": "red"}), "unknown field `colour`"),
        (json!({"text": "a", "color": "blurple"}), "color: "),
        (json!({"text": "a", "color": "red", "background": "red"}), "would not be seen"),
        (json!({"text": "a", "scroll": 1e9}), "cannot scroll"),
        (json!({"text": "a", "seconds": -1}), "seconds: "),
        (json!({"text": "a".repeat(4_097)}), "limit of 4096"),
        (json!({"clock": "13h"}), "clock: unknown variant"),
        (json!({"countdown": "soon"}), "countdown: give a time"),
        (json!({"picture": folder.path("secret.png")}), "picture: no file has this id"),
        (json!({"picture": "../secret.png"}), "picture: no file has this id"),
        (json!({"picture": sound}), "a.wav is a sound"),
        (json!({"text": "a", "sound": format!("http://{}/", sign.address)}), "sound: no file"),
    ] {
        sign.ask("POST /api/show", item.to_string()).assert_refused(400, words);
        sign.ask("POST /api/notice", item.to_string()).assert_refused(400, words);
        let playlist = json!({"items": [{"text": "good"}, item]});
        sign.ask("PUT /api/playlist", playlist.to_string()).assert_refused(400, "items[1]");
    }
    let long = json!({"items": vec![json!({"text": "a"}); 101]}).to_string();
    let used = format!("DELETE /api/files/{}", sound.as_str().unwrap());
    for (line, body, status, words) in [
        ("POST /api/show", "{text", 400, "not JSON"),
        ("PUT /api/playlist", &long, 400, "limit is 100"),
        ("PUT /api/brightness", r#"{"percent": 101}"#, 400, "0 to 100"),
        ("PUT /api/brightness", r#"{"dimming": [{"from": "25:00"}]}"#, 400, "dimming[0].from"),
        ("PUT /api/listener", r#"{"distance_m": 0}"#, 400, "distance_m"),
        ("GET /api/frame.png?after=x", "", 400, "after"),
        ("POST /api/files?name=a.png", "", 415, "a.png: the file is empty"),
        ("POST /api/files?name=a.txt", "words", 415, "a.txt: not a picture"),
        (&used, "", 409, "uses this file"),
        ("DELETE /api/files/../sign", "", 404, "no file"),
        ("GET /../secret.png", "", 404, "no such path"),
        ("GET /api/show", "", 405, "POST, DELETE"),
    ] {
        sign.ask(line, body).assert_refused(status, words);
    }
    sign.ask("POST /api/files?name=cut.png", &png(9, 9, RED)[..50])
        .assert_refused(415, "truncated");
    assert_eq!(snapshot(), before);
}

#[test]
fn limits_are_refused_before_the_body_is_sent() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    let promise = |line, bytes| begin(sign.address, line, "", bytes);
    Reply::read(&promise("POST /api/show", (1 << 20) + 1)).assert_refused(413, "1 MiB");
    Reply::read(&promise("POST /api/files", (256 << 20) + 1)).assert_refused(413, "256 MiB");
    sign.ask("POST /api/show", vec![b' '; 3 << 20]).assert_refused(413, "1 MiB");

    let mut chunked = TcpStream::connect(sign.address).unwrap();
    let head = "POST /api/show HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n";
    let chunks = format!("10000\r\n{}\r\n", " ".repeat(1 << 16)).repeat(17);
    chunked.write_all(format!("{head}{chunks}").as_bytes()).unwrap();
    Reply::read(&chunked).assert_refused(413, "1 MiB");

    let stalled = promise("POST /api/files", 100);
    eventually("the upload to begin", || (folder.files("state").len() == 2).then_some(()));
    sign.ask("POST /api/files", "x").assert_refused(503, "another upload");
    drop(stalled);
    eventually("its file to go", || (folder.files("state") == ["lock"]).then_some(()));

    let idle: Vec<_> = (0..65).map(|_| TcpStream::connect(sign.address).unwrap()).collect();
    Reply::read(&idle[64]).assert_refused(503, "64 connections");
}

#[test]
fn other_sites_are_refused_by_origin_and_by_host() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    let show =
        |headers: &str| request(sign.address, "POST /api/show", headers, br#"{"text": "x"}"#);
    show("Origin: https://example.com\r\n").assert_refused(403, "Origin");
    show("Origin: null\r\n").assert_refused(403, "Origin");
    show("Origin: http://127.0.0.1:1\r\n").assert_refused(403, "Origin");
    show("Sec-Fetch-Site: cross-site\r\n").assert_refused(403, "Origin");
    show("Host: example.com\r\nOrigin: http://example.com\r\n").assert_refused(403, "Host");
    assert_eq!(sign.get("status")["revision"], 0);
    show(&format!("Origin: http://{}\r\n", sign.address)).ok();
    request(sign.address, "GET /", "Sec-Fetch-Site: cross-site\r\n", b"").ok();
}

#[test]
fn with_a_token_nothing_is_answered_without_it() {
    const TOKEN: &str = "0123456789abcdef";
    let folder = Folder::new();
    let running =
        Running::spawn(Running::command(&folder, Served::COMMAND).env("GLOWCAST_TOKEN", TOKEN));
    assert!(running.first_line.ends_with(&format!("/?token={TOKEN}\n")));
    let sign = Served::of(running);
    let ask = |line: &str, headers: &str| request(sign.address, line, headers, b"");
    for (method, path) in glowcast_server::routes().chain([("GET", "/"), ("GET", "/?token=0")]) {
        ask(&format!("{method} {path}"), "").assert_refused(401, "token");
    }
    ask("GET /api/status", &format!("Authorization: Bearer {TOKEN}0\r\n"))
        .assert_refused(401, "token");
    ask("GET /api/status", &format!("Authorization: Bearer {TOKEN}\r\n")).ok();
    let page = ask(&format!("GET /?token={TOKEN}"), "").ok();
    let (cookie, _) = page.header("set-cookie").unwrap().split_once(';').unwrap();
    ask("GET /api/status", &format!("Cookie: other=1; {cookie}\r\n")).ok();
}

#[cfg(feature = "tools")]
#[test]
fn an_upload_cannot_make_ffmpeg_open_another_file() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    folder.video("state/private.ts");
    let path = folder.path("state/private.ts");
    let padding = "# so that it is long enough to be taken for a sound\n".repeat(4);
    let concat = format!("ffconcat version 1.0\n{padding}file private.ts\n");
    let hls = format!(
        "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{}\n#EXT-X-ENDLIST\n",
        path.display()
    );
    // The command line does follow such a list, which shows that it is one.
    folder.write("state/list", &concat);
    folder.run("sim sign --video state/list --seconds 0.05");
    for list in [concat, hls] {
        sign.ask("POST /api/files?name=list.m3u8", list).assert_refused(415, "list.m3u8");
    }
}
