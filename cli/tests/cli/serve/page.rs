//! The page in headless Chromium, through WebDriver.
//!
//! With `GLOWCAST_SCREENSHOTS=DIR`, the last test leaves the page there at two widths.

use std::net::SocketAddr;
use std::process::Command;

use serde_json::{Value, json};

use super::client::{GREEN, RED, Served, png, request, wav};
use crate::running::{Running, eventually};
use crate::support::Folder;

const TAB: &str = "\u{e004}";
const ENTER: &str = "\u{e007}";
const END: &str = "\u{e010}";
const HOME: &str = "\u{e011}";

struct Browser {
    address: SocketAddr,
    session: String,
    _driver: Running,
}

impl Browser {
    fn open(folder: &Folder, sign: &Served) -> Self {
        let mut driver = Running::spawn(Command::new("chromedriver").arg("--port=0"));
        let mut lines = std::iter::repeat_with(|| driver.next_line());
        let port =
            lines.find_map(|line| Some(line.split_once("successfully on port ")?.1.to_owned()));
        let address =
            format!("127.0.0.1:{}", port.unwrap().trim_end_matches(['.', '\n'])).parse().unwrap();
        // It opens only our own page, and as root it does not start with its sandbox.
        let flags = "--headless --no-sandbox --disable-gpu --disable-dev-shm-usage --mute-audio \
            --no-proxy-server --disable-component-update --disable-background-networking";
        let mut args: Vec<_> = flags.split(' ').map(String::from).collect();
        args.push("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1".into());
        args.push(format!("--user-data-dir={}", folder.path("profile").display()));
        let wanted = json!({"goog:chromeOptions": { "args": args }, "goog:loggingPrefs": {"browser": "SEVERE"}});
        let mut browser = Self { address, session: "/session".into(), _driver: driver };
        let started = browser.post("", json!({"capabilities": { "alwaysMatch": wanted }}));
        browser.session = format!("/session/{}", started["sessionId"].as_str().unwrap());
        browser.post("/url", json!({"url": format!("http://{}/", sign.address)}));
        browser.until("return document.querySelector('#state.live') !== null");
        browser
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        let line = format!("POST {}{path}", self.session);
        request(self.address, &line, "", body.to_string().as_bytes()).ok().json()["value"].take()
    }

    fn run(&self, script: &str) -> Value {
        self.post("/execute/sync", json!({"script": script, "args": []}))
    }

    #[track_caller]
    fn until(&self, script: &str) {
        eventually(script, || (self.run(script) == true).then_some(()));
    }

    /// Gives an element the focus, and types.
    #[track_caller]
    fn keys(&self, selector: &str, text: &str) {
        let focus = "it.focus(); return document.activeElement === it";
        self.until(&format!("const it = document.querySelector({}); {focus}", json!(selector)));
        let strokes = |key| ["keyDown", "keyUp"].map(|kind| json!({"type": kind, "value": key}));
        let strokes: Vec<_> = text.chars().flat_map(strokes).collect();
        self.post(
            "/actions",
            json!({"actions": [{"type": "key", "id": "keys", "actions": strokes}]}),
        );
    }

    fn choose_file(&self, path: &std::path::Path) {
        let found = self.post("/element", json!({"using": "css selector", "value": "#upload"}));
        let id = found.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.post(&format!("/element/{id}/value"), json!({ "text": path }));
    }

    fn says(&self, id: &str, words: &str) {
        self.until(&format!(
            "return document.getElementById('{id}').textContent.includes({})",
            json!(words)
        ));
    }

    fn devtools(&self, command: &str, params: Value) -> Value {
        self.post("/goog/cdp/execute", json!({"cmd": command, "params": params}))
    }

    /// Waits for a pixel that meets a condition on `r`, `g`, `b` and its height `y`, from 0 to 1.
    fn until_drawn(&self, canvas: &str, condition: &str) {
        self.until(&format!(
            "const it = document.getElementById('{canvas}');
             const all = it.getContext('2d').getImageData(0, 0, it.width, it.height).data;
             return all.some((r, at) => {{
                 const [g, b, y] = [all[at + 1], all[at + 2], at / 4 / it.width / it.height];
                 return at % 4 == 0 && all[at + 3] > 200 && {condition};
             }});"
        ));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        request(self.address, &format!("DELETE {}", self.session), "", b"");
    }
}

#[test]
fn everything_can_be_done_by_keyboard_and_text_stays_text() {
    const MARKUP: &str = "<img src=x onerror=alert(1)>";
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    let page = Browser::open(&folder, &sign);

    page.run("document.getElementById('color').value = '#00ff00'");
    page.keys("#text", &format!("{MARKUP}{ENTER}"));
    sign.shows_only(GREEN);
    page.until_drawn("leds", "g > 240 && r < 30");
    page.says("playing", MARKUP);

    page.keys("#listen", ENTER);
    page.until_drawn("scope", "r > 240 && y < 0.4");
    page.keys("#distance", END);
    sign.status_when("the move", |status| status["listener"]["distance_m"] == 50.0);
    page.keys("#listen", ENTER);

    page.keys("#seconds", &format!("30{TAB}{TAB}{ENTER}"));
    page.says("playlist", MARKUP);
    // The right arrow, twice.
    page.keys("[name=kind]", "\u{e014}\u{e014}");
    page.keys("#add", ENTER);
    page.says("playlist", "Clock");
    page.keys("[aria-label='Move up: Clock']", ENTER);
    page.until("return document.querySelector('#playlist .title').textContent == 'Clock'");
    let items = sign.get("playlist")["items"].take();
    assert!(
        items[0]["clock"] == "24h" && items[1]["text"] == MARKUP && items[1]["seconds"] == 30.0
    );

    folder.write("<b>.png", png(8, 8, RED));
    folder.write("tone.wav", wav(440.0, 1.0));
    for name in ["<b>.png", "tone.wav"] {
        page.choose_file(&folder.path(name));
        page.says("files", name);
    }
    sign.shows_only(RED);
    sign.status_when("the sound", |status| {
        status["playing"]["item"]["sound"].as_str().is_some_and(|it| it != "tune")
    });

    page.keys("#dim-add", ENTER);
    page.says("dimming", "22:00 to 07:00");
    page.keys("#brightness", HOME);
    sign.status_when("darkness", |status| status["brightness"] == 0);
    assert_eq!(page.run("return document.querySelectorAll('main img, main b').length"), 0);
    assert_eq!(page.post("/se/log", json!({"type": "browser"})), json!([]));

    page.run(
        "const dataTransfer = new DataTransfer();
         dataTransfer.items.add(new File(['words'], 'notes.txt'));
         document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));",
    );
    page.says("message", "notes.txt: not a picture");
    drop(sign);
    page.says("state", "does not answer");
}

#[test]
fn it_fits_a_phone_and_a_desktop_and_names_every_control() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "--panel hub75 --depth 8");
    sign.upload(&"a-long-name".repeat(20), &png(1, 1, RED));
    let page = Browser::open(&folder, &sign);
    page.until_drawn("leds", "r > 240");
    let unnamed = "return [...document.querySelectorAll('input, select, button')]
        .filter((it) => !it.labels.length && !it.ariaLabel && !it.textContent).length";
    assert_eq!(page.run(unnamed), 0);
    page.keys("#listen", ENTER);
    page.until_drawn("scope", "r > 240 && y < 0.4");
    for (name, width, height) in [("phone", 360, 1700), ("desktop", 1040, 1320)] {
        let screen = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500});
        page.devtools("Emulation.setDeviceMetricsOverride", screen);
        let overflow =
            "const root = document.documentElement; return [root.scrollWidth, root.clientWidth]";
        let widths = page.run(overflow);
        assert!(widths[0] == widths[1] && widths[0].as_u64() <= Some(width), "{name}: {widths}");
        if let Some(folder) = std::env::var_os("GLOWCAST_SCREENSHOTS") {
            sign.wait(0.5);
            let shot = page.devtools("Page.captureScreenshot", json!({}));
            let bytes = page.run(&format!(
                "return Array.from(atob({}), (it) => it.charCodeAt(0))",
                shot["data"]
            ));
            let bytes: Vec<u8> = serde_json::from_value(bytes).unwrap();
            std::fs::write(std::path::Path::new(&folder).join(format!("{name}.png")), bytes)
                .unwrap();
        }
    }
}
