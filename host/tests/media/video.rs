//! Video, in files that ffmpeg makes for each test.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use glowcast_host::sign::{Show, Stage};
use glowcast_host::video::Video;
use glowcast_spec::sign::{Color, Connector, HubParams, Palette, SAMPLE_HZ, SignParams};

use crate::studio::Studio;
use crate::support::{assert_says, drain, error_db, file, letters_at, true_color, without_ffmpeg};

/// Black, and white for a moment from each multiple of `every_s` but the first.
fn flashes(rate: &str, seconds: f64, every_s: f64) -> String {
    let when = format!("gt(t,0.5)*lt(mod(t+0.0001,{every_s}),0.2)");
    format!("color=black:32x16:r={rate}:d={seconds},negate=enable='{when}'")
}

/// Silence, and a beep from each multiple of `every_s` but the first.
fn beeps(rate_hz: u32, seconds: f64, every_s: f64) -> String {
    let level =
        format!("if(gt(t,0.5)*lt(mod(t,{every_s}),0.02),0.8*cos(2*PI*1000*mod(t,{every_s})))");
    format!("aevalsrc='{level}':s={rate_hz}:d={seconds}")
}

fn show(stage: Stage, path: &Path) -> Show {
    Show::video(&stage, &Video::open(path).unwrap()).unwrap()
}

/// The milliseconds at which the flashes begin, those at which the beeps do, and the warnings.
fn play(path: &Path) -> ([Vec<u64>; 2], Vec<String>) {
    let video = Video::open(path).unwrap();
    let show = Show::video(&true_color(2, 1), &video).unwrap();
    let mut audio = video.sound().unwrap().unwrap();
    let (mut seen, mut heard) = (Vec::new(), Vec::new());
    let mut block = [0; SAMPLE_HZ as usize / 1_000];
    for now in 0.. {
        let (t, count) = (Duration::from_millis(now), audio.read(&mut block).unwrap());
        let is_loud = block[..count].iter().any(|sample| sample.unsigned_abs() > 10_000);
        let is_white = show.frame_at(t).pixels()[0][0] > 128;
        for (is_on, onsets) in [(is_white, &mut seen), (is_loud, &mut heard)] {
            if is_on && onsets.last().is_none_or(|last| now - last > 500) {
                onsets.push(now);
            }
        }
        if count == 0 && show.has_ended(t) {
            break;
        }
    }
    ([seen, heard], [show.playback_warnings(), audio.warnings()].concat())
}

#[track_caller]
fn assert_in_step(path: &Path, count: usize, most_ms: u64) {
    let ([seen, heard], warnings) = play(path);
    assert_eq!(warnings, [""; 0], "{path:?}");
    let apart = seen.iter().zip(&heard).map(|(seen, &heard)| seen.abs_diff(heard)).max();
    let is_right = [seen.len(), heard.len()] == [count; 2] && apart <= Some(most_ms);
    assert!(is_right, "{path:?}: seen at {seen:?}, heard at {heard:?}");
}

#[test]
fn picture_and_sound_are_in_step_after_ten_minutes() {
    let sources = [&*flashes("30000/1001", 601.0, 60.06), &beeps(11_025, 601.0, 60.06)];
    assert_in_step(&Studio::new().make(&sources, "-c:v mpeg4 -c:a flac long.mkv"), 10, 2);
}

#[test]
fn they_are_in_step_in_each_container_and_at_each_rate() {
    let studio = Studio::new();
    for (rate, options) in [
        ("24", "-c:v mpeg4 -bf 2 -c:a aac a.mp4"),
        ("25", "-c:v mpeg2video -bf 2 -c:a mp2 a.ts"),
        ("60", "-c:v mpeg4 -c:a pcm_s16le a.mov"),
        ("7", "-c:v mpeg4 -c:a pcm_s16le a.avi"),
    ] {
        let path = studio.make(&[&flashes(rate, 2.5, 1.0), &beeps(44_100, 2.5, 1.0)], options);
        assert_in_step(&path, 2, if options.ends_with("ts") { 12 } else { 2 });
    }
}

#[test]
fn a_stream_that_starts_late_keeps_its_place() {
    let studio = Studio::new();
    let (picture, sound) = (flashes("25", 3.5, 3.0), beeps(48_000, 3.5, 3.0));
    let late = [format!("{picture},trim=1.6"), format!("{sound},atrim=1.61")];
    for sources in [[&*late[0], &sound], [&picture, &late[1]]] {
        studio.make(&sources, "-copyts -c:v mpeg2video -c:a flac -r 25 late.mkv");
        assert_in_step(&studio.path("late.mkv"), 1, 2);
        let options = "-copyts -i late.mkv -c:v copy -c:a s302m -ac 2 -strict -2 late.ts";
        assert_in_step(&studio.make(&[], options), 1, 2);
    }
}

#[test]
fn a_stream_cut_between_key_frames_is_in_step() {
    let studio = Studio::new();
    let sources = [&*flashes("25", 4.5, 4.0), &beeps(48_000, 4.5, 4.0)];
    let whole = fs::read(studio.make(&sources, "-g 50 -sc_threshold 1000000000 a.ts")).unwrap();
    fs::write(studio.path("cut.ts"), &whole[whole.len() / 5 / 188 * 188..]).unwrap();
    let ([seen, heard], _) = play(&studio.path("cut.ts"));
    assert!(seen.len() == 1 && seen[0].abs_diff(heard[0]) <= 2, "{seen:?} {heard:?}");
}

#[test]
fn sound_that_drifts_follows_its_timestamps() {
    // 500 ppm slow, which is 15 ms by the beep.
    let sound = beeps(8_004, 31.0, 30.0) + ",asettb=1/1000000,asetrate=8000,asetpts=N/8004/TB";
    let sources = [&*flashes("25", 31.0, 30.0), &sound];
    assert_in_step(&Studio::new().make(&sources, "-c:v ffv1 -c:a pcm_s16le a.mkv"), 1, 4);
}

#[test]
fn uneven_frames_and_gaps_in_the_sound_keep_their_times() {
    let picture = flashes("50", 3.5, 1.0) + ",select='lt(mod(n,50),3)+eq(mod(n,50),17)'";
    let sound = beeps(48_000, 3.5, 1.0) + ",aselect='not(between(t,1.3,1.7))'";
    assert_in_step(
        &Studio::new().make(&[&picture, &sound], "-c:v ffv1 -c:a pcm_s16le a.mkv"),
        3,
        2,
    );
}

#[test]
fn a_change_of_format_part_way_loses_no_time() {
    let studio = Studio::new();
    let sources = [&*flashes("25", 2.4, 1.0), &beeps(48_000, 2.4, 1.0)];
    let parts = ["-ac 1 a.ts", "-ac 2 -s 64x32 b.ts"]
        .map(|options| fs::read(studio.make(&sources, options)).unwrap());
    fs::write(studio.path("joined.ts"), parts.concat()).unwrap();
    assert_in_step(&studio.path("joined.ts"), 4, 2);
}

#[test]
fn the_sound_keeps_its_level_and_never_waits_for_the_picture() {
    let studio = Studio::new();
    let tone = "aevalsrc='0.8*sin(2*PI*997*t)|0.2*sin(2*PI*997*t)':s=44100:d=5";
    let path = studio.make(&["testsrc=160x120:d=5", tone], "-c:v mpeg4 -c:a flac a.mkv");
    let video = Video::open(&path).unwrap();
    let _unwatched = Show::video(&true_color(8, 8), &video).unwrap();
    let samples = drain(&mut video.sound().unwrap().unwrap());
    assert_eq!(samples.len(), 240_000);
    assert!(error_db(&samples, 997.0, 0.5) < -80.0, "{}", error_db(&samples, 997.0, 0.5));
}

#[test]
fn sound_in_opposite_phase_is_heard() {
    let studio = Studio::new();
    let tone = "aevalsrc='0.5*sin(2*PI*997*t)|-0.5*sin(2*PI*997*t)':s=48000:d=0.5";
    let path = studio.make(&["color=d=0.5", tone], "-c:v mpeg4 -c:a pcm_f32le a.mkv");
    let mut audio = Video::open(&path).unwrap().sound().unwrap().unwrap();
    assert!(error_db(&drain(&mut audio), 997.0, 0.5) < -80.0);
    assert_says(audio.warnings().concat(), "opposite phase");
}

#[test]
fn a_silent_video_plays_once_and_holds_its_last_frame() {
    let studio = Studio::new();
    let path =
        studio.make(&["color=red:8x8:r=10:d=1,negate=enable='gt(t,0.85)'"], "-c:v ffv1 a.mkv");
    assert!(Video::open(&path).unwrap().sound().unwrap().is_none());
    let show = show(Stage::new(1, 1, Palette::Rgb), &path);
    assert_eq!(show.cycle(), Some(Duration::from_secs(1)));
    assert_says(&show.warnings()[0], "--depth 8");
    let states = [899, 900, 999, 1_000, 9_000].map(|at| {
        format!("{} {}", letters_at(&show, at).concat(), show.has_ended(Duration::from_millis(at)))
    });
    assert_eq!(states, ["R false", "C false", "C false", "C true", "C true"]);
}

#[test]
fn a_ready_frame_is_never_early_and_catches_up() {
    let studio = Studio::new();
    let counter = "color=black:2x2:r=30:d=8,format=gbrp,geq=r=N:g=0:b=0";
    let show = show(true_color(1, 1), &studio.make(&[counter], "-c:v ffv1 a.nut"));
    let number = || show.ready_frame_at(Duration::from_secs(5)).pixels()[0][0];
    let start = Instant::now();
    while number() < 150 {
        assert!(start.elapsed() < Duration::from_secs(30));
    }
    assert_eq!([number(), show.frame_at(Duration::ZERO).pixels()[0][0]], [150; 2]);
    assert_says(show.playback_warnings().concat(), "behind");
}

#[test]
fn no_more_than_thirty_frames_a_second_are_shown() {
    let studio = Studio::new();
    for (rate, shown) in [(24, 24), (40, 30), (50, 25), (120, 30)] {
        let counter = format!("color=black:2x2:r={rate}:d=2,format=gbrp,geq=r=N:g=0:b=0");
        let show = show(true_color(1, 1), &studio.make(&[&counter], "-c:v png a.mov"));
        let mut frames: Vec<_> =
            (0..1_000).map(|at| show.frame_at(Duration::from_millis(at))).collect();
        frames.dedup();
        assert_eq!(frames.len(), shown, "{rate}");
    }
}

#[test]
fn the_picture_keeps_its_shape_and_is_turned_upright() {
    let studio = Studio::new();
    let stage = Stage::new(4, 4, Palette::Rgb).background(Color::Blue);
    let halves = "color=red:32x32:d=0.1,drawbox=x=16:c=lime:t=fill,setsar=2";
    let wide = studio.make(&[halves], "-c:v mpeg4 wide.mp4");
    assert_eq!(letters_at(&show(stage, &wide), 0), ["BBBB", "RRGG", "RRGG", "BBBB"]);

    // The track header's matrix, set as a phone sets it for a quarter turn clockwise.
    let mut bytes = fs::read(&wide).unwrap();
    let matrix = bytes.windows(4).rposition(|name| name == b"tkhd").unwrap() + 44;
    bytes[matrix..][..20]
        .copy_from_slice([0, 1 << 16, 0, -1 << 16, 0].map(i32::to_be_bytes).as_flattened());
    fs::write(&wide, bytes).unwrap();
    assert_eq!(letters_at(&show(stage, &wide), 0), ["BRRB", "BRRB", "BGGB", "BGGB"]);
}

#[test]
fn the_picture_is_scaled_in_linear_light() {
    let studio = Studio::new();
    let stripes = "color=black:640x320:d=0.04,format=gbrp,geq=r='255*mod(X,2)':g=100:b=0";
    let show = show(true_color(2, 1), &studio.make(&[stripes], "-c:v png a.mov"));
    assert_eq!(show.frame_at(Duration::ZERO).pixels(), [[188, 100, 0]; 2]);
}

#[test]
fn the_time_that_was_too_dark_for_the_sound_is_told() {
    let studio = Studio::new();
    let sign = SignParams::hub(HubParams::new(Connector::Hub75, 32, 16).unwrap());
    let sign = sign.with_depth(8).unwrap();
    let path = studio.make(&[&flashes("25", 2.0, 1.0)], "-c:v ffv1 a.mkv");
    let show = show(true_color(32, 16).carrying_sound(&sign), &path);
    show.frame_at(Duration::MAX);
    assert_says(show.playback_warnings().concat(), "for 1.80 s the picture had too little light");
}

#[test]
fn a_name_is_only_a_name() {
    let studio = Studio::new();
    let original = studio.make(&["color=red:8x8:d=0.1"], "-c:v ffv1 a.mkv");
    for name in ["-i", "pipe:0", "concat:a|b", "$(true) 'é' %d;.txt"] {
        fs::copy(&original, studio.path(name)).unwrap();
        let show = show(Stage::new(1, 1, Palette::Rgb), &studio.path(name));
        assert_eq!(letters_at(&show, 0), ["R"], "{name}");
    }
}

#[test]
fn a_playlist_cannot_reach_the_network() {
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let (studio, address) = (Studio::new(), server.local_addr().unwrap());
    let list = format!(
        "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nhttp://{address}/a.ts\n#EXT-X-ENDLIST\n"
    );
    fs::write(studio.path("a.m3u8"), list).unwrap();
    assert_says(Video::open(&studio.path("a.m3u8")).unwrap_err(), "not on whitelist 'file'");
    assert!(server.accept().is_err());
}

#[test]
fn each_unusable_file_is_refused_with_its_cause() {
    let studio = Studio::new();
    let whole = fs::read(studio.make(&["testsrc=d=1"], "-c:v mpeg4 a.mp4")).unwrap();
    let written = |name, bytes: &[u8]| {
        fs::write(studio.path(name), bytes).map(|()| studio.path(name)).unwrap()
    };
    let cover = "-map 0 -map 1 -c:v png -disposition:v attached_pic cover.flac";
    for (path, cause) in [
        (studio.path("gone.mp4"), "gone.mp4: no such file"),
        (studio.path(""), "a folder"),
        (written("empty.mp4", b""), "the file is empty"),
        (written("words", b"Only words."), "not a video that ffmpeg can decode: Invalid data"),
        (written("words.txt", &b"Only words.\n".repeat(200)), "no moving picture"),
        (written("cut.mp4", &whole[..whole.len() / 2]), "moov atom not found"),
        (studio.make(&["sine=d=1"], "a.wav"), "no moving picture"),
        (studio.make(&["sine=d=1", "color=d=0.04"], cover), "no moving picture"),
        #[cfg(unix)]
        ("/dev/null".into(), "a file and not a pipe"),
    ] {
        assert_says(Video::open(&path).unwrap_err(), cause);
    }
}

#[test]
fn a_truncated_file_plays_as_far_as_it_can_with_a_warning() {
    let studio = Studio::new();
    let path = studio.make(&["testsrc=64x32:d=4", "sine=d=4"], "-c:v ffv1 -c:a flac a.mkv");
    let whole = fs::read(&path).unwrap();
    fs::write(&path, &whole[..whole.len() / 2]).unwrap();
    let (show, t) = (show(true_color(8, 4), &path), Duration::from_secs(3));
    let mut audio = Video::open(&path).unwrap().sound().unwrap().unwrap();
    assert!((72_000..120_000).contains(&drain(&mut audio).len()));
    assert_ne!(show.frame_at(Duration::ZERO), show.frame_at(t));
    assert!(show.has_ended(t));
    assert_says(show.playback_warnings().concat(), "pictures may be lost; ffmpeg says: File ended");
    assert_says(audio.warnings().concat(), "sound may be lost; ffmpeg says: File ended");
}

#[cfg(target_os = "linux")]
#[test]
fn the_decoders_end_when_they_are_dropped() {
    let studio = Studio::new();
    let path = studio.make(&["testsrc=160x120:d=9", "sine=d=9"], "-c:v mpeg4 -c:a flac a.mkv");
    let decoders = || {
        let children = fs::read_to_string("/proc/thread-self/children").unwrap();
        children.split_whitespace().count()
    };
    let video = Video::open(&path).unwrap();
    let playing = (Show::video(&true_color(8, 8), &video).unwrap(), video.sound().unwrap());
    assert_eq!(decoders(), 2);
    drop(playing);
    assert_eq!(decoders(), 0);
}

#[test]
fn without_ffmpeg_the_error_says_how_to_install_it() {
    without_ffmpeg("video::without_ffmpeg", || {
        assert_says(Video::open(&file("Any file.")).unwrap_err(), "apt install ffmpeg");
    });
}
