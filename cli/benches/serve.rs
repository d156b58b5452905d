//! Measures `glowcast serve` from outside, for the tables in docs/reference/figures.md.
//!
//!     cargo bench --bench serve             delay, frame rate, and gaps in the sound under load
//!     cargo bench --bench serve -- memory   memory over an hour of the sign's time; Linux only

#![allow(dead_code, reason = "it shares the tests' helpers, and needs only some")]

#[path = "../tests/cli/serve/client.rs"]
mod client;
#[path = "../tests/cli/running.rs"]
mod running;
#[path = "../tests/cli/support.rs"]
mod support;

use std::net::{SocketAddr, UdpSocket};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use ddp_rs::connection::DDPConnection;
use ddp_rs::protocol::{ID, PixelConfig};
use image::RgbImage;
use serde_json::json;

use client::{Served, begin, png, wav};
use running::Running;
use support::Folder;

const SIGNS: [&str; 3] = ["--panel matrix", "--panel hub75", "--panel hub75 --depth 8"];
const DDP: &str = "--ddp 127.0.0.1:0";

fn main() {
    if std::env::args().any(|it| it == "memory") {
        return memory();
    }
    println!(
        "| Sign | Request to light, median | Worst of 60 | DDP frames shown, of 300 in 10 s | Gaps under load |"
    );
    println!("| --- | --- | --- | --- | --- |");
    for options in SIGNS {
        let folder = Folder::new();
        let mut sign = Served::start(&folder, &format!("{DDP} {options}"));
        let (delays, frames) = (delays(&sign), frames_shown(&mut sign));
        drop(sign);
        let [median, worst] = [delays.len() / 2, delays.len() - 1].map(|at| delays[at].as_millis());
        println!(
            "| `{options}` | {median} ms | {worst} ms | {frames} | {} |",
            gaps_under_load(options)
        );
    }
}

fn connect(address: SocketAddr) -> DDPConnection {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    DDPConnection::try_new(address, PixelConfig::default(), ID::Default, socket).unwrap()
}

/// Each frame that the eye on the panel's pins makes, as soon as it has made it.
fn frames(sign: &Served) -> impl Iterator<Item = RgbImage> {
    let mut after = String::from("0");
    std::iter::repeat_with(move || {
        let reply = sign.ask(&format!("GET /api/frame.png?after={after}"), "");
        after = reply.header("glowcast-next").unwrap().into();
        reply.picture()
    })
}

/// From the start of a request until a frame has more of the new color than of the old.
fn delays(sign: &Served) -> Vec<Duration> {
    let mut delays = Vec::new();
    for turn in 0..=60 {
        sleep(Duration::from_millis(200 + 7 * (turn % 10) as u64));
        let (new, start) = (turn % 2, Instant::now());
        let color = ["red", "green"][new];
        sign.tell("POST /api/show", json!({"text": "Hello", "color": color, "sound": "tune"}));
        let light =
            |frame: &RgbImage, led: usize| frame.pixels().map(|it| u32::from(it[led])).sum::<u32>();
        frames(sign).find(|frame| light(frame, new) > light(frame, 1 - new));
        delays.extend((turn > 0).then(|| start.elapsed()));
    }
    delays.sort();
    delays
}

/// Each frame has a bar in the next of 32 places, over a pattern that changes every row.
fn frames_shown(sign: &mut Served) -> usize {
    let mut client = connect(sign.ddp());
    let height = sign.get("status")["sign"]["height"].as_u64().unwrap() as usize;
    let pixels = |number: usize| -> Vec<u8> {
        let green = |at: usize| ((at * 37 + number * 101) % 256) as u8;
        let red = |at: usize| if at % 64 / 2 == number % 32 { 255 } else { 0 };
        (0..64 * height).flat_map(|at| [red(at), green(at), green(at + 99)]).collect()
    };
    thread::scope(|scope| {
        let sending = scope.spawn(|| {
            let start = Instant::now();
            for number in 0..330 {
                sleep((Duration::from_secs(number as u64) / 30).saturating_sub(start.elapsed()));
                client.write(&pixels(number)).unwrap();
            }
        });
        // The eye blends frames that follow each other, so every bar with some light counts.
        let (mut seen, mut newest) = ([false; 400], 0_usize);
        for frame in frames(sign).take_while(|_| !sending.is_finished()) {
            let ahead = newest..newest + 8;
            for number in ahead {
                if (0..height).all(|y| frame[(number as u32 % 32 * 2, y as u32)][0] > 128) {
                    (seen[number], newest) = (true, number);
                }
            }
        }
        seen[15..315].iter().filter(|&&it| it).count()
    })
}

/// On a board that is another process, and so does not wait: 20 s of a flood of DDP, 40 stalled
/// clients, and one upload of 19 MB after another.
fn gaps_under_load(options: &str) -> u64 {
    let folder = Folder::new();
    let _board = Running::start(&folder, &format!("emulate sign --link port {options}"));
    let mut sign = Served::start(&folder, &format!("{DDP} --port port"));
    let (mut flood, large) = (connect(sign.ddp()), wav(440.0, 200.0));
    sign.tell("POST /api/show", json!({"text": "Hello", "sound": sign.upload("a", &large)}));
    let (stop, start) = (AtomicBool::new(false), Instant::now());
    thread::scope(|scope| {
        scope.spawn(|| {
            let levels =
                (0..=255).cycle().step_by(97).take_while(|_| !stop.load(Ordering::Relaxed));
            levels.for_each(|level| drop(flood.write(&[level; 3 * 64 * 32])));
        });
        while start.elapsed().as_secs() < 20 {
            let stall = |line| (0..20).map(move |_| (line, 9));
            let stalled = stall("GET /page.css").chain(stall("POST /api/show"));
            let held: Vec<_> =
                stalled.map(|(line, bytes)| begin(sign.address, line, "", bytes)).collect();
            let id = sign.upload("large", &large);
            sign.ask(&format!("DELETE /api/files/{}", id.as_str().unwrap()), "").ok();
            drop(held);
            sleep(Duration::from_millis(50));
        }
        stop.store(true, Ordering::Relaxed);
    });
    sign.get("status")["underruns"].as_u64().unwrap()
}

/// With a playlist of every kind of item, notices, a stream now and then, and a page that listens.
fn memory() {
    let folder = Folder::new();
    let mut sign = Served::start(&folder, &format!("{DDP} --unpaced --panel hub75"));
    let mut stream = connect(sign.ddp());
    let (picture, sound) =
        (sign.upload("p", &png(640, 320, [9, 200, 90])), sign.upload("s", &wav(440.0, 7.0)));
    let mut items = vec![
        json!({"text": "A text that is long enough to scroll", "sound": "tune"}),
        json!({"picture": picture, "sound": sound}),
        json!({"clock": "seconds"}),
        json!({"countdown": "2100-01-01"}),
    ];
    #[cfg(feature = "tools")]
    {
        folder.video("v.mp4");
        items.push(
            json!({"video": sign.upload("v", &std::fs::read(folder.path("v.mp4")).unwrap())}),
        );
    }
    items.push(json!({"text": "Short", "seconds": 0.5}));
    sign.tell("PUT /api/playlist", json!({ "items": items }));
    println!("| Minutes | Resident memory |\n| --- | --- |");
    for minute in 1..=60 {
        sign.tell("POST /api/notice", json!({"text": minute.to_string(), "sound": "tune"}));
        if minute % 10 == 1 {
            stream.write(&[200; 3 * 64 * 32]).unwrap();
        }
        sign.status_when("a minute", |status| {
            ["heard.wav", "frame.png"]
                .iter()
                .for_each(|it| drop(sign.ask(&format!("GET /api/{it}"), "")));
            sleep(Duration::from_millis(50));
            status["seconds"].as_f64() >= Some(60.0 * f64::from(minute))
        });
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", sign.running.id())).unwrap();
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
        if minute % 10 == 0 || minute == 1 {
            println!("| {minute} | {} |", resident.trim());
        }
    }
}
