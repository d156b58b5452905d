//! Text on black and a scene in full color, heard by both the design and the optical model.

use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{Color, Connector, HubParams, Modulator, SignParams};
use glowcast_spec::time::{Picos, SECOND};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::receiver::{Beam, Scenario};
use glowcast_testbench::sign;
use glowcast_testbench::sign::receiver::Receiver;

use crate::support::{sinad_db, tone};

/// Its capitals, descenders and dots come and go, and it scrolls round once in the time.
const TEXT: &str = "Big jump is on. Go";
const PIXELS_PER_S: f64 = 220.0;
const LENGTH: Picos = SECOND;

fn playing(sign: &SignParams, color: Color) -> sign::Scenario {
    let stage = Stage::new(sign.columns() as usize, sign.rows() as usize, sign.palette());
    let stage = stage.color(color).scroll(PIXELS_PER_S);
    let show = Show::text(&stage, &Font::built_in(sign.rows() as usize), TEXT).unwrap();
    sign::Scenario::new(sign, Some(show), tone(997.0, -1.0))
}

fn by_design(sign: &SignParams, playing: sign::Scenario, beam: &Beam) -> f64 {
    let mut engine = Engine::new(&ReceiverParams::default(), EngineKind::Model).unwrap();
    let mut scenario = Scenario::new(sign, playing, beam).unwrap();
    scenario.run(&mut engine, LENGTH).unwrap();
    sinad_db(&scenario.rig.take_heard().i2s)
}

fn by_model(sign: &SignParams, color: Color, beam: &Beam) -> f64 {
    let (mut playing, mut sound) = (playing(sign, color), Vec::new());
    let mut receiver = Receiver::facing(&beam.optics, playing.retina()).unwrap();
    playing.run(&mut Engine::new(sign, EngineKind::Model).unwrap(), LENGTH).unwrap();
    receiver.listen(playing.retina());
    receiver.take_audio(&mut sound);
    sinad_db(&sound)
}

fn scrolling_is_not_heard(sign: SignParams) {
    let (sign, mut beam) = (sign.with_modulator(Modulator::Fine), Beam::default());
    // Red has one LED to a pixel, and so the weakest rows. Amber and 2 m are the defaults.
    for (color, distance_m, least_db) in
        [(Color::Red, 1.0, [52.0, 53.0]), (Color::Amber, 2.0, [50.0, 53.0])]
    {
        beam.optics.distance_m = distance_m;
        let [design, model] =
            [by_design(&sign, playing(&sign, color), &beam), by_model(&sign, color, &beam)];
        println!("{distance_m} m: the design {design:.1} dB, the model {model:.1} dB");
        assert!(design > least_db[0] && model > least_db[1]);
    }
}

#[test]
fn scrolling_on_the_matrix_is_not_heard() {
    scrolling_is_not_heard(SignParams::default());
}

#[test]
fn scrolling_on_hub08_is_not_heard() {
    scrolling_is_not_heard(SignParams::hub(HubParams::new(Connector::Hub08, 64, 32).unwrap()));
}

#[test]
fn scrolling_on_hub75_is_not_heard() {
    scrolling_is_not_heard(SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap()));
}

#[test]
fn a_moving_scene_in_full_color_is_heard_at_55_db_from_1_m() {
    let sign = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let (sign, mut beam) =
        (sign.with_modulator(Modulator::Fine).with_depth(8).unwrap(), Beam::default());
    beam.optics.distance_m = 1.0;
    let show = Show::scene(&Stage::new(64, 32, sign.palette()), &Font::built_in(13), TEXT).unwrap();
    let heard_db =
        by_design(&sign, sign::Scenario::new(&sign, Some(show), tone(997.0, -1.0)), &beam);
    assert!(heard_db >= 55.0, "{heard_db} dB");
}
