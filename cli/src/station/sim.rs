//! `glowcast sim station`.

use anyhow::Result;
use glowcast_host::audio::Audio;
use glowcast_sim::station::{Scenario, VIEW, text_of};
use glowcast_sim::switches::Wiper;
use glowcast_spec::messages::{Link, Rom, Unit};
use glowcast_spec::station::{SLIDER_LINE, StationParams, message_of};
use glowcast_spec::switches::Key;
use glowcast_spec::time::{MILLISECOND, Picos, SECOND, to_seconds};
use serde_json::json;

use super::Hardware;
use super::desk::Desk;
use crate::session::{Session, SimOptions};
use crate::sign::{self, Audience, Ears, Room, Sound};
use crate::switches::{self, front::Window};

const EXAMPLE_MESSAGES: [u8; 2] = [7, 12];
const EXAMPLE_SLIDE: std::ops::RangeInclusive<u8> = 18..=29;
/// How long a key is held, and the least time between two moves of the slider.
const TOUCH: Picos = 200 * MILLISECOND;
/// The least time for each press: enough for it and its release to be read.
const FASTEST_PACE: Picos = 80 * MILLISECOND;

#[derive(clap::Args)]
pub(crate) struct Sim {
    /// A key to press; row by row, they pick messages 1 to 40. Repeat it to spread several over the run
    #[arg(long, value_name = "ROW,COL", value_parser = switches::key)]
    press: Vec<Key>,
    /// The slider's position, 1 to 42. Give several to spread them over the run
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', value_parser = clap::value_parser!(u8).range(1..=42))]
    slider: Vec<u8>,
    #[command(flatten)]
    sound: Sound,
    #[command(flatten)]
    hardware: Hardware,
    #[command(flatten)]
    room: Room,
}

impl Sim {
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let (messages, warnings) = self.hardware.messages.compile()?;
        let station = StationParams::new(messages, self.hardware.modulator)?;
        let audio = self.sound.open()?.unwrap_or_else(Audio::tune);
        let length = options.seconds.unwrap_or(sign::length_of(station.sign(), &audio).max(SECOND));
        let mut session = Session::start(&station, VIEW, options, length)?;
        session.warn(warnings);
        let (mut scenario, optics) =
            (Scenario::new(&station, audio, self.room.seed), self.room.optics());
        let ears = Ears::facing(scenario.sign.retina(), &optics, None, options.engine)?;
        let mut audience = Audience::new(station.sign(), ears, optics, &mut session.out)?;
        let (rom, keys) = (station.messages().rom(), self.keys(station.messages().rom()));
        let unused =
            keys.iter().map(|&key| message_of(key)).filter(|&number| is_blank(rom, number));
        session.warn(
            unused.map(|number| format!("there is no message {number}, so the sign is blank")),
        );
        self.plan(&mut scenario, keys, length);

        let (window, mut shown) = (Window::new(), Vec::new());
        let (mut painted, mut next_frame) = (None, 0);
        audience.viewer.look(scenario.sign.retina());
        sign::play(station.sign(), &mut session, options, length, |session, until| {
            scenario.run(&mut session.engine, until)?;
            for (at, picture) in audience.attend(&mut scenario.sign)?.pictures {
                let text = text_of(&picture).filter(|text| !shown.is_empty() || text.trim() != "");
                shown.extend(text.map(|text| json!({ "at": to_seconds(at), "text": text })));
            }
            if until >= next_frame || until >= length {
                next_frame = until + switches::FRAME;
                let newest = (until >= length).then(|| scenario.sign.retina().glimpse()).flatten();
                let frame = newest.map_or_else(|| audience.viewer.frame.clone(), |it| it.1);
                let scene = (frame, Desk::of(&scenario));
                if painted.as_ref() != Some(&scene) {
                    let sign = audience.viewer.paint(&scene.0);
                    session.show(until, sign.above(&scene.1.paint(&window, sign.size().0)))?;
                    painted = Some(scene);
                }
            }
            Ok(scenario.sign.audio_ended())
        })?;
        let report = json!({ "shown": shown, "lcd": scenario.lcd.text() });
        session.caption = "A key picks the message, and the slider sets its digits. The sign's \
            light carries the sound below.";
        audience.finish(session, &mut scenario.sign, report)
    }

    /// With none given, the keys of the first two messages, or of two of the example's with live digits.
    fn keys(&self, rom: &Rom) -> Vec<Key> {
        let is_chosen = |number: u8| match self.hardware.messages.is_example() {
            true => EXAMPLE_MESSAGES.contains(&number),
            false => {
                !is_blank(rom, number)
                    && rom.units()[usize::from(number) - 1].link() != Link::Continues
            }
        };
        let chosen: Vec<Key> =
            Key::all().filter(|&key| is_chosen(message_of(key))).take(2).collect();
        let found = [self.press.clone(), chosen].into_iter().find(|keys| !keys.is_empty());
        found.unwrap_or_else(|| Key::all().take(1).collect())
    }

    fn plan(&self, scenario: &mut Scenario, keys: Vec<Key>, length: Picos) {
        let pace = (length / keys.len() as u64).max(FASTEST_PACE);
        for (index, key) in (0..).zip(keys) {
            scenario.switches.press(index * pace, key, TOUCH.min(pace / 2));
        }
        let positions =
            if self.slider.is_empty() { EXAMPLE_SLIDE.collect() } else { self.slider.clone() };
        let pace = (length / positions.len() as u64).max(TOUCH);
        scenario.switches.place(0, SLIDER_LINE, Wiper::On(positions[0]));
        for (index, position) in (0..).zip(positions).skip(1) {
            scenario.switches.slide(index * pace, SLIDER_LINE, Wiper::On(position));
        }
    }
}

fn is_blank(rom: &Rom, number: u8) -> bool {
    rom.units()[usize::from(number)] == Unit::default()
}
