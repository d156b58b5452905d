//! What commit b0d645c stored and sent still works. `scripts/release-fixtures` made the files.

use glowcast_host::label::{PriceList, Register, Updater};
use glowcast_spec::label::LabelParams;
use glowcast_spec::sign::flash::CONTENT_OFFSET;
use glowcast_spec::sign::link::{Status, StatusReader};
use glowcast_spec::sign::{Color, Picture, SignParams};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos, SECOND};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::label::{Eeprom, Store};
use glowcast_testbench::sign::Rig;

const ENGINES: [EngineKind; 2] = [EngineKind::Model, EngineKind::Rtl];

/// The picture is stripes, and the sound is half of full scale for at least 2 ms.
fn assert_shows_and_plays(rig: &mut Rig) {
    let stripes = Picture::from_fn(64, 16, |x, y| Color::ALL[(x / 3 + y) % 4]);
    assert_eq!(rig.retina().take_pictures().pop().unwrap().1, stripes);
    let starts = Vec::from_iter(rig.retina().drain_light().filter(|it| it.1 > 0).map(|it| it.0));
    let hz = |run: &[Picos]| 244.0 * SECOND as f64 / (run[244] - run[0]) as f64;
    let highest = starts.windows(245).map(hz).fold(0.0, f64::max);
    assert!((highest - 122_050.0).abs() < 20.0, "{highest} Hz");
}

#[test]
fn its_flash_image_plays() {
    let sign = SignParams::default().with_flash(true);
    for kind in ENGINES {
        let (mut engine, mut rig) = (Engine::new(&sign, kind).unwrap(), Rig::new(&sign));
        let content = include_bytes!("b0d645c/flash.bin");
        rig.flash.as_mut().unwrap().memory = [&vec![0xFF; CONTENT_OFFSET], &content[..]].concat();
        rig.run(&mut engine, 20 * MILLISECOND).unwrap();
        assert_shows_and_plays(&mut rig);
    }
}

#[test]
fn its_label_shows_its_row_and_is_left_as_it_is_by_the_same_list() {
    let image = include_bytes!("b0d645c/eeprom.bin");
    for kind in ENGINES {
        let mut store = Store::new(&LabelParams::new(1_200_000).unwrap(), kind);
        store.fit(1, Eeprom::from_bytes(image)).unwrap();
        let shown = store.watch(0, 3 * SECOND).unwrap().into_iter();
        let texts =
            Vec::from_iter(shown.map(|it| it.1.map(|lcd| Register::from_bytes(&lcd).text())));
        assert_eq!(texts, ["MILK", "SALE", "1.99"].map(|main| [main, "0.53/L"]));

        let list = PriceList::from_text("101,Milk,1.99,0.53/L,Sale", "prices.csv").unwrap();
        store.update(&mut Updater::new(&list, None)).unwrap();
        assert_eq!(store.label(0).eeprom().bytes(), image);
    }
}

/// The times and bytes that went one way in its exchange with a sign.
fn exchange(way: &str) -> Vec<(Picos, Vec<u8>)> {
    let lines = include_str!("b0d645c/link.txt").lines().map(|it| Vec::from_iter(it.split(' ')));
    let bytes = |hex: &str| {
        (0..hex.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap())
            .collect()
    };
    let lines = lines.filter(|words| words[1] == way);
    lines.map(|words| (words[0].parse::<Picos>().unwrap() * MICROSECOND, bytes(words[2]))).collect()
}

fn statuses(bytes: impl IntoIterator<Item = u8>) -> Vec<Status> {
    let mut reader = StatusReader::default();
    bytes.into_iter().filter_map(|byte| reader.push(byte)).collect()
}

#[test]
fn its_sender_gets_the_picture_and_the_sound_through_and_the_same_answers() {
    let sign = SignParams::default();
    let recorded = statuses(exchange("<").into_iter().flat_map(|it| it.1));
    assert!(recorded.len() > 5 && recorded.iter().all(|it| it.sign == Some(sign)), "{recorded:?}");
    for kind in ENGINES {
        let (mut engine, mut rig) = (Engine::new(&sign, kind).unwrap(), Rig::new(&sign));
        for (at, bytes) in exchange(">") {
            rig.run(&mut engine, at).unwrap();
            rig.line.send(&mut engine, &bytes);
        }
        rig.run(&mut engine, 60 * MILLISECOND).unwrap();
        assert_shows_and_plays(&mut rig);
        // How much room a queue has depends on the very cycle.
        let gist = |it: &Status| (it.identity, it.tag, it.audio.expected, it.picture.expected);
        let answers = statuses(rig.replies.take(engine.now()));
        assert!(answers.iter().map(gist).take(recorded.len()).eq(recorded.iter().map(gist)));
    }
}
