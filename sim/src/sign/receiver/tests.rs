use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND};

use super::lights::{flashes, photograph};
use super::*;
use crate::sign::meter::{ToneFigures, tone_in_audio};
use crate::sign::vco::test_tone;

/// The LEDs lit in each row by amber text on a green background, and by plain text on a
/// sign that scans its dark rows.
const BACKGROUND: [u32; 16] = [64, 64, 90, 128, 71, 83, 112, 77, 64, 101, 69, 95, 128, 80, 64, 64];
const PLAIN_TEXT: [u32; 16] = [0, 0, 26, 14, 9, 12, 31, 18, 10, 12, 15, 11, 28, 6, 0, 0];

/// What is heard up to `end` while `carrier` scans `rows`.
fn listen(optics: &Optics, rows: &[u32], carrier: &[(Picos, bool)], end: Picos) -> Vec<f32> {
    let (mut receiver, mut audio) = (Receiver::new(optics).unwrap(), Vec::new());
    for (edge, &(at, lit)) in carrier.iter().enumerate() {
        receiver.light(at, if lit { rows[edge / 2 % rows.len()] } else { 0 });
    }
    receiver.light(carrier.last().map_or(0, |edge| edge.0), 0);
    receiver.advance(end);
    receiver.take_audio(&mut audio);
    audio
}

fn hear_tone(optics: &Optics, rows: &[u32], tone_hz: f64) -> ToneFigures {
    let audio = listen(optics, rows, &test_tone(tone_hz, 150), 150 * MILLISECOND);
    tone_in_audio(&audio, tone_hz).unwrap()
}

fn sinad_db(distance_m: f64, light: &[(Picos, u32)], tone_hz: f64) -> f64 {
    let optics = Optics { distance_m, ..Optics::default() };
    let (mut receiver, mut audio) = (Receiver::new(&optics).unwrap(), Vec::new());
    light.iter().for_each(|&(at, leds)| receiver.light(at, leds));
    receiver.take_audio(&mut audio);
    tone_in_audio(&audio, tone_hz).unwrap().sinad_db
}

/// The nanoseconds from each flash to its pulse, for flashes of these LEDs and lengths in turn.
fn delays_ns(distance_m: f64, flashes: &[(u32, u64)]) -> Vec<f64> {
    let optics = Optics { distance_m, ..Optics::default() };
    let sight = Sight::of(&optics, USUAL_PANEL).unwrap();
    let mut front_end = FrontEnd::new(&optics, &sight);
    let delays = (0..2_000).zip(flashes.iter().cycle()).map(|(nth, &(leds, ns))| {
        let (from, amps) = (nth * 10 * MICROSECOND, f64::from(leds) * sight.weakest_amps());
        let at = front_end.trigger(Glow { from, until: from + ns * NANOSECOND, amps });
        (at.expect("a flash was lost") - from) as f64 / 1e3
    });
    delays.collect()
}

fn peak(audio: &[f32]) -> f32 {
    audio.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[test]
fn rows_of_different_brightness_are_not_heard() {
    let figures = hear_tone(&Optics::default(), &BACKGROUND, 997.0);
    assert!(figures.sinad_db > 70.0, "{figures:?}");
    assert!((figures.deviation_hz / 39_305.0 - 1.0).abs() < 0.005, "{figures:?}");
}

#[test]
fn the_start_of_a_flash_is_timed_whatever_its_strength() {
    let delays = delays_ns(2.0, &[(400, 3_500), (4, 3_500), (17, 700), (100, 1_000)]);
    let mean = |first: usize| delays[first..].iter().step_by(4).sum::<f64>() / 500.0;
    assert!((1..4).all(|nth| (mean(nth) - mean(0)).abs() < 15.0), "{:?}", [0, 1, 2, 3].map(mean));
}

#[test]
fn three_leds_are_timed_between_rows_of_hundreds() {
    let delays = delays_ns(2.0, &[(400, 3_400), (3, 3_400)]);
    let errors = delays.chunks(2).map(|pair| (pair[1] - pair[0]).powi(2));
    let rms = (errors.sum::<f64>() / 1_000.0).sqrt();
    assert!((20.0..60.0).contains(&rms), "{rms} ns");
}

#[test]
fn a_photograph_is_hardly_heard() {
    // Its shortest flashes make their pulses early.
    let sinad_db = sinad_db(1.0, &photograph(), 997.0);
    assert!(sinad_db > 58.0, "{sinad_db} dB");
}

#[test]
fn a_missing_flash_is_bridged_and_a_weak_one_adds_only_its_jitter() {
    for (leds, least_db) in [(0, 65.0), (1, 47.0)] {
        let light = flashes(997.0, |nth| (if nth % 7 == 6 { leds } else { 100 }, 3_000));
        let sinad_db = sinad_db(2.0, &light, 997.0);
        assert!(sinad_db > least_db, "{leds} LEDs: {sinad_db} dB");
    }
}

#[test]
fn a_light_that_stays_on_does_not_blind_it() {
    let mut light = vec![(0, 200), (20 * MILLISECOND, 0)];
    light.extend(photograph().into_iter().map(|(at, leds)| (at + 30 * MILLISECOND, leds)));
    assert!(sinad_db(1.0, &light, 997.0) > 58.0);
}

#[test]
fn the_top_of_the_band_comes_through() {
    let figures = hear_tone(&Optics::default(), &BACKGROUND, 14_000.0);
    assert!((figures.deviation_hz / 39_305.0 - 1.0).abs() < 0.05, "{figures:?}");
}

#[test]
fn a_run_of_dark_rows_is_bridged() {
    let figures = hear_tone(&Optics::default(), &PLAIN_TEXT, 997.0);
    assert!(figures.sinad_db > 45.0, "{figures:?}");
}

#[test]
fn the_sound_worsens_with_distance() {
    let [near, middle, far] = [2.0, 15.0, 30.0].map(|distance_m| {
        hear_tone(&Optics { distance_m, ..Optics::default() }, &BACKGROUND, 997.0).sinad_db
    });
    assert!(near > middle + 10.0 && middle > 35.0 && far < middle - 10.0, "{near} {middle} {far}");
}

#[test]
fn bright_light_and_a_slow_photodiode_each_add_noise_and_daylight_saturates_it() {
    let office = Optics { distance_m: 8.0, lens: Some(Lens::Mm45), ..Optics::default() };
    let sinad_db = |optics| hear_tone(&optics, &BACKGROUND, 997.0).sinad_db;
    let [usual, bright, slow] =
        [(400.0, 1e6), (5_000.0, 1e6), (400.0, 200e3)].map(|(ambient_lux, photodiode_hz)| {
            sinad_db(Optics { ambient_lux, photodiode_hz, ..office.clone() })
        });
    assert!(bright < usual - 3.0 && slow < usual - 3.0, "{usual} {bright} {slow}");
    let daylight = Optics { ambient_lux: 20_000.0, ..office };
    assert_eq!(peak(&listen(&daylight, &BACKGROUND, &test_tone(997.0, 20), 20 * MILLISECOND)), 0.0);
}

#[test]
fn a_close_sign_in_a_dark_room_does_not_overload_it() {
    let optics = Optics { distance_m: 0.1, ambient_lux: 0.0, ..Optics::default() };
    assert!(hear_tone(&optics, &BACKGROUND, 997.0).sinad_db > 80.0);
}

#[test]
fn no_light_gives_silence_at_48_khz() {
    for ambient_lux in [0.0, 400.0, 120_000.0] {
        let optics = Optics { ambient_lux, ..Optics::default() };
        let audio = listen(&optics, &[], &[], 250 * MILLISECOND);
        assert_eq!((audio.len(), peak(&audio)), (12_000, 0.0));
    }
}

#[test]
fn a_carrier_comes_and_goes_without_a_thump() {
    let carrier: Vec<_> = (1_000..5_000).map(|n| (n * 5 * MICROSECOND, n % 2 == 0)).collect();
    let audio = listen(&Optics::default(), &BACKGROUND, &carrier, 50 * MILLISECOND);
    assert!(peak(&audio) < 0.01, "{}", peak(&audio));
}

#[test]
fn a_faster_carrier_reads_positive() {
    let carrier: Vec<_> = (0..500).map(|n| (n * 4 * MICROSECOND, n % 2 == 0)).collect();
    let audio = listen(&Optics::default(), &BACKGROUND, &carrier, 2 * MILLISECOND);
    assert!((audio[64] - 25.0 / 44.1).abs() < 0.02, "{}", audio[64]);
}

#[test]
fn the_sound_depends_on_the_seed_and_not_on_how_time_is_divided() {
    let (carrier, end) = (test_tone(997.0, 10), 10 * MILLISECOND);
    let (mut receiver, mut audio) = (Receiver::new(&Optics::default()).unwrap(), Vec::new());
    for &(at, lit) in &carrier {
        receiver.advance(at - MICROSECOND);
        receiver.take_audio(&mut audio);
        receiver.light(at, if lit { 64 } else { 0 });
    }
    let difference = |seed| {
        let whole = listen(&Optics { seed, ..Optics::default() }, &[64], &carrier, end);
        peak(&audio.iter().zip(whole).map(|(a, b)| a - b).collect::<Vec<_>>())
    };
    assert!(audio.len() >= 478 && difference(0) < 1e-6 && difference(1) > 1e-4);
}

#[test]
fn nonsense_optics_are_refused_with_the_reason() {
    let refusal = |optics| Receiver::new(&optics).unwrap_err().to_string();
    assert_eq!(
        refusal(Optics { distance_m: 0.0, ..Optics::default() }),
        "the distance must be from 0.1 to 1000 m, not 0"
    );
    assert!(refusal(Optics { distance_m: 1e308, ..Optics::default() }).ends_with("not 1e308"));
    assert!(refusal(Optics { distance_m: 1e-300, ..Optics::default() }).ends_with("not 1e-300"));
    assert!(refusal(Optics { ambient_lux: f64::NAN, ..Optics::default() }).contains("ambient"));
    assert!(refusal(Optics { mains_hz: -50.0, ..Optics::default() }).contains("mains"));
    assert!(refusal(Optics { photodiode_hz: 0.0, ..Optics::default() }).contains("bandwidth"));
}
