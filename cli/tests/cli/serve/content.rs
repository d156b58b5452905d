//! What is asked for is what the panel's pins show, and what the photodiode hears.

use std::f64::consts::TAU;

use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::sign::{Color, Palette};
use serde_json::{Value, json};

use super::client::{AMBER, GREEN, RED, Served, is_near, png, wav};
use crate::running::eventually;
use crate::support::Folder;

/// The share of the last tenth of a second's power that is at `hz`, and that tone's amplitude.
pub fn heard(sign: &Served, hz: f64) -> (f64, f64) {
    let wav = sign.ask("GET /api/heard.wav", "").ok().body;
    let samples: Vec<i16> = hound::WavReader::new(&wav[..]).unwrap().samples().flatten().collect();
    let (mut sine, mut cosine, mut power) = (0.0, 0.0, 1e-12);
    for (at, &sample) in samples.iter().rev().take(4_800).enumerate() {
        let (level, phase) = (f64::from(sample) / 32_768.0, TAU * hz * at as f64 / 48e3);
        sine += level * phase.sin() / 2_400.0;
        cosine += level * phase.cos() / 2_400.0;
        power += level * level / 2_400.0;
    }
    (sine.hypot(cosine).powi(2) / power, sine.hypot(cosine))
}

fn is_playing(source: &'static str, text: &'static str) -> impl Fn(&Value) -> bool {
    move |status| status["playing"]["source"] == source && status["playing"]["item"]["text"] == text
}

#[test]
fn text_is_read_back_from_the_pins_pixel_for_pixel() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    let done = sign.tell("POST /api/show", json!({"text": "Hi", "color": "#00ff00"}));
    assert_eq!(done, json!({"warnings": []}));
    let stage = Stage::new(64, 16, Palette::RedGreen).color(Color::Green);
    let wanted =
        Show::text(&stage, &Font::built_in(16), "Hi").unwrap().frame_at(Default::default());
    let frame = sign.shows_only(GREEN);
    assert!(frame.pixels().zip(wanted.pixels()).all(|(seen, &wanted)| is_near(seen.0, wanted)));
    assert_eq!(frame.dimensions(), (64, 16));

    let done = sign.tell("POST /api/show", json!({"text": "Hi", "color": "crimson"}));
    assert_eq!(done["warnings"], json!(["this panel cannot show #dc143c, and shows red for it"]));
    sign.shows_only(RED);
    sign.ask("DELETE /api/show", "").ok();
    sign.shows_only(AMBER);
}

#[test]
fn a_picture_in_full_color_carries_a_sound_that_fades_with_distance() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "--panel hub75 --depth 8");
    let picture = sign.upload("sky.png", &png(128, 64, [90, 160, 220]));
    let sound = sign.upload("tone.wav", &wav(1_000.0, 20.0));
    sign.tell("POST /api/show", json!({"picture": picture, "sound": sound}));
    sign.shows_only([90, 160, 220]);
    let (_, amplitude) =
        eventually("the tone", || Some(heard(&sign, 1_000.0)).filter(|it| it.0 > 0.999));
    assert!((amplitude - 0.5).abs() < 0.02, "{amplitude}");

    sign.tell("PUT /api/listener", json!({"distance_m": 500}));
    assert_eq!(sign.wait(0.3)["listener"]["distance_m"], 500.0);
    assert!(heard(&sign, 1_000.0).1 < 0.05);
    sign.tell("PUT /api/listener", json!({"distance_m": 1}));
    eventually("the tone again", || (heard(&sign, 1_000.0).0 > 0.999).then_some(()));
}

#[test]
fn items_take_turns_and_a_notice_pauses_one() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    let items = json!([{"text": "A", "color": "red", "seconds": 0.5}, {"text": "B", "color": "green", "seconds": 0.5}]);
    sign.tell("PUT /api/playlist", json!({ "items": items }));
    [RED, GREEN, RED].into_iter().for_each(|color| drop(sign.shows_only(color)));

    // The sound is high for its first 0.3 s only, so if it were started again that would be heard.
    let mut tones = wav(500.0, 60.0);
    tones[44..][..28_800].copy_from_slice(&wav(2_000.0, 0.3)[44..]);
    let long = json!({"text": "C", "color": "green", "sound": sign.upload("tones.wav", &tones)});
    sign.tell("PUT /api/playlist", json!({ "items": [long] }));
    eventually("the low tone", || (heard(&sign, 500.0).0 > 0.9).then_some(()));
    sign.tell("POST /api/notice", json!({"text": "!", "color": "red", "seconds": 1}));
    sign.shows_only(RED);
    eventually("silence", || (heard(&sign, 500.0).1 < 0.01).then_some(()));
    sign.shows_only(GREEN);
    eventually("the low tone again", || {
        assert!(heard(&sign, 2_000.0).1 < 0.1, "the sound began again");
        (heard(&sign, 500.0).0 > 0.9).then_some(())
    });

    // An edit leaves the item that is playing alone.
    sign.tell("PUT /api/playlist", json!({"items": [{"text": "D", "seconds": 1000}, long]}));
    let status = sign.wait(0.2);
    assert!(is_playing("playlist", "C")(&status) && status["playing"]["index"] == 1, "{status}");
    assert_eq!(status["underruns"], 0);
}

#[test]
fn notices_queue_up_to_a_limit_and_can_be_dismissed() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    let notice = |text| json!({"text": text, "seconds": 1000});
    sign.tell("POST /api/notice", notice("first"));
    sign.status_when("the notice", is_playing("notice", "first"));
    (0..16).for_each(|_| drop(sign.tell("POST /api/notice", notice("later"))));
    sign.ask("POST /api/notice", notice("one more").to_string()).assert_refused(429, "16 notices");
    sign.tell("POST /api/show", json!({"text": "beneath"}));
    assert!(is_playing("notice", "first")(&sign.wait(0.1)));
    sign.ask("DELETE /api/notice", "").ok();
    sign.status_when("the show", is_playing("show", "beneath"));
}

#[test]
fn a_clock_ticks_and_a_countdown_that_has_ended_shows_zero() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    sign.tell("POST /api/show", json!({"clock": "seconds", "color": "green"}));
    let first = sign.shows_only(GREEN);
    sign.frame_when("the next second", |frame| *frame != first);
    sign.tell("POST /api/show", json!({"countdown": "2001-01-01T00:00", "color": "red"}));
    let zero = sign.shows_only(RED);
    sign.tell("POST /api/show", json!({"text": "0:00", "color": "green"}));
    let is_lit = |pixel: &image::Rgb<u8>| pixel.0 != [0; 3];
    assert!(sign.shows_only(GREEN).pixels().map(is_lit).eq(zero.pixels().map(is_lit)));
}

#[test]
fn the_time_of_day_dims_the_light() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    sign.tell("POST /api/show", json!({"text": "Hi", "color": "red"}));
    sign.shows_only(RED);
    let spans = [("06:00", "18:00"), ("18:00", "06:00")];
    let dimming = spans.map(|(from, until)| json!({"from": from, "until": until, "percent": 50}));
    sign.tell("PUT /api/brightness", json!({ "dimming": dimming }));
    // Half the light, in sRGB.
    sign.shows_only([188, 0, 0]);
    assert_eq!(sign.get("brightness"), json!({"percent": 100, "dimming": dimming}));
}

#[cfg(feature = "tools")]
#[test]
fn a_video_plays_with_its_own_sound_and_then_gives_way() {
    let folder = Folder::new();
    folder.video("clip.mp4");
    let sign = Served::start(&folder, "--panel hub75");
    let video = sign.upload("clip.mp4", &std::fs::read(folder.path("clip.mp4")).unwrap());
    let items = json!([{ "video": video }, {"text": "A", "color": "green", "seconds": 0.3}]);
    sign.tell("PUT /api/playlist", json!({ "items": items }));
    [RED, [0, 0, 255], GREEN, RED].into_iter().for_each(|color| drop(sign.shows_only(color)));
    eventually("its tone", || (heard(&sign, 1_000.0).0 > 0.9).then_some(()));
}
