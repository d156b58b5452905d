//! The station at work: someone at its switches, and a PC that streams its sound.

use glowcast_host::audio::Audio;
use glowcast_spec::messages::{CHARACTERS, Cell};
use glowcast_spec::sign::{Color, Picture};
use glowcast_spec::station::font::{CELL_COLUMNS, CELL_ROWS, cell_row};
use glowcast_spec::station::{StationParams, pins};
use glowcast_spec::time::Picos;

use crate::engine::Engine;
use crate::sign::{self, ScenarioError};
use crate::switches::{Lcd, Switches};

/// The devices on a station's pins. Plan the moves of its switches, then run it.
#[non_exhaustive]
pub struct Scenario {
    /// The PC and the panel.
    pub sign: sign::Scenario,
    /// The keypad, and the slider on [`SLIDER_LINE`](glowcast_spec::station::SLIDER_LINE).
    pub switches: Switches,
    /// The message's number and the slider's position.
    pub lcd: Lcd,
}

impl Scenario {
    /// `seed` decides how the switches bounce.
    pub fn new(station: &StationParams, audio: Audio, seed: u64) -> Self {
        Self {
            sign: sign::Scenario::new(station.sign(), None, audio),
            switches: Switches::new(pins::CONDUCTORS, pins::RETURNS, seed),
            lcd: Lcd::new(pins::CONDUCTORS, pins::BACKPLANE, pins::CONDUCTORS.width()),
        }
    }

    /// Runs up to time `until`.
    ///
    /// # Errors
    /// See [`ScenarioError`].
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), ScenarioError> {
        let lcd_pins = pins::CONDUCTORS.mask() | pins::BACKPLANE.mask();
        self.sign.run_with(engine, until, |engine, rig, until| {
            self.switches.run(engine, until)?;
            let (changes, mut before) = (engine.drain(), None);
            for change in changes.as_slice() {
                if before.replace(change.levels & lcd_pins) != Some(change.levels & lcd_pins) {
                    self.lcd.see(*change)?;
                }
            }
            self.lcd.wait(until)?;
            rig.watch(changes, until)
        })
    }
}

/// The 16 characters that a station's sign shows, if `picture` is exactly some text.
pub fn text_of(picture: &Picture) -> Option<String> {
    let shows = |position: usize, code: u8| {
        (0..2 * CELL_ROWS).all(|row| {
            let is_ink = |column| cell_row(code, row / 2) >> (CELL_COLUMNS - 1 - column) & 1 != 0;
            let wanted =
                (0..CELL_COLUMNS).map(|x| if is_ink(x) { Color::Amber } else { Color::Red });
            wanted.eq(picture.row(row)[position * CELL_COLUMNS..][..CELL_COLUMNS].iter().copied())
        })
    };
    let read = |position| (0..64).find(|&code| shows(position, code)).map(Cell::from_byte);
    let fits = (picture.width(), picture.height()) == (CHARACTERS * CELL_COLUMNS, 2 * CELL_ROWS);
    fits.then(|| (0..CHARACTERS).map(|position| read(position).map(Cell::character)).collect())?
}
