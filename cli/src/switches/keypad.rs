//! `glowcast sim keypad`.

use anyhow::Result;
use glowcast_sim::switches::{Rig, VIEW};
use glowcast_spec::switches::Key;
use glowcast_spec::time::{MILLISECOND, Picos};
use serde_json::json;

use super::front::{KeypadFront, Window};
use super::{FRAME, Hardware};
use crate::session::{Findings, Session, SimOptions};

const EXAMPLE: [(u8, u8); 6] = [(1, 1), (3, 2), (3, 2), (6, 4), (2, 5), (8, 5)];
/// From one press to the next: a pace to watch, and the fastest that a short run is squeezed to.
const EASY_PACE: Picos = 400 * MILLISECOND;
const FASTEST_PACE: Picos = 80 * MILLISECOND;

#[derive(clap::Args)]
pub(crate) struct KeypadSim {
    /// A key to press, in rows 1 to 8 and columns 1 to 5. Repeat it for presses one after another
    #[arg(long, value_name = "ROW,COL", value_parser = key)]
    press: Vec<Key>,
    /// Decides how the keys bounce
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    hardware: Hardware,
}

pub(crate) fn key(text: &str) -> Result<Key, &'static str> {
    let key = text
        .split_once(',')
        .and_then(|(row, column)| Key::new(row.trim().parse().ok()?, column.trim().parse().ok()?));
    key.ok_or("write a row from 1 to 8 and a column from 1 to 5, like 3,2")
}

impl KeypadSim {
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let keypad = self.hardware.keypad()?;
        let presses = match self.press.is_empty() {
            true => EXAMPLE.into_iter().filter_map(|(row, column)| Key::new(row, column)).collect(),
            false => self.press.clone(),
        };
        let count = presses.len() as u64;
        let length = options.seconds.unwrap_or(count * EASY_PACE);
        let pace = (length / count).clamp(FASTEST_PACE, EASY_PACE);
        let mut session = Session::start(&keypad, VIEW, options, length)?;
        let mut rig = Rig::new(keypad.scanner(), self.seed);
        for (index, key) in (0..).zip(&presses) {
            rig.switches.press(index * pace + pace / 8, *key, pace / 2);
        }

        let (window, mut shown, mut next_frame) = (Window::new(), None, 0);
        session.run(length, |session, until| {
            rig.run(&mut session.engine, until.min(next_frame))?;
            let now = session.engine.now();
            if now == next_frame || now == length {
                next_frame += FRAME;
                let front = KeypadFront::of(&rig.lcd, &rig.switches);
                if shown.as_ref() != Some(&front) {
                    session.show(now, shown.insert(front).paint(&window))?;
                }
            }
            Ok(())
        })?;

        let keys: Vec<_> = rig.take_keys().iter().map(|key| [key.row(), key.column()]).collect();
        if keys.len() < presses.len() {
            session.warn([format!(
                "{} of {count} presses had been read when the run ended",
                keys.len()
            )]);
        }
        let read: Vec<_> = keys.iter().map(|[row, column]| format!("{row},{column}")).collect();
        let findings = Findings::default()
            .figure("Keys read", read.join(" "))
            .report(json!({ "keys": keys, "lcd": rig.lcd.text() }));
        session.caption = "The LCD shows the row and the column of the last key read.";
        session.finish(findings, Ok)
    }
}
