//! `glowcast sim messages`.

use anyhow::{Result, ensure};
use glowcast_sim::engine::EngineKind;
use glowcast_sim::messages::{LCD_VIEW, VIEW, Value};
use glowcast_spec::messages::{CHARACTERS, Rom, UNITS, Unit};
use glowcast_spec::time::{Picos, SECOND, to_seconds};
use serde_json::json;

use super::screen::{Lcd, Screen, Segments};
use super::{Board, Built};
use crate::session::{Findings, LONGEST_RUN, Session, SimOptions, seconds};

/// The example's message of three units, one of them with live digits.
const EXAMPLE_MESSAGE: usize = 8;
const EXAMPLE_VALUES: [&str; 6] = ["245", "246", "248", "251", "249", "247"];

#[derive(clap::Args)]
pub(crate) struct Sim {
    /// The message that the controller selects, 0 to 127 [default: the file's first]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(..UNITS as i64))]
    select: Option<u8>,
    /// The live digits. Several values, as in 245,250,261, are sent in turn, and the last stays
    #[arg(long, value_name = "DIGITS", value_delimiter = ',')]
    value: Vec<Value>,
    /// How long each value is sent for
    #[arg(long, value_name = "S", value_parser = seconds, default_value = "1")]
    value_seconds: Picos,
    #[command(flatten)]
    board: Board,
}

impl Sim {
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let (mut design, warnings) = self.board.messages.compile()?;
        if options.engine == EngineKind::Verilator {
            design = self.board.messages.anchor(design)?;
        }
        let (number, timing) = (self.number(design.rom()), design.timing());
        let (units, values) = (design.rom().message(number), self.values());
        let doubts = self.check(number, units, &values)?;

        let units_time = units.len() as u64 * 60 * SECOND / u64::from(timing.units_per_minute());
        let values_time = self.value_seconds.saturating_mul(self.value.len() as u64);
        let length = options.seconds.unwrap_or(units_time.max(values_time).min(LONGEST_RUN));
        let (mut session, mut screen): (_, Box<dyn Screen>) =
            match self.board.showing(design.clone())? {
                Built::Segments(it) => {
                    (Session::start(&it, VIEW, options, length)?, Box::new(Segments::new(timing)))
                }
                Built::Lcd(it) => {
                    (Session::start(&it, LCD_VIEW, options, length)?, Box::<Lcd>::default())
                }
            };
        session.warn(warnings.into_iter().chain(doubts));
        session.show(0, screen.blank())?;

        screen.select(&mut session.engine, number);
        let (mut shown, mut text) = (Vec::new(), " ".repeat(CHARACTERS));
        for (turn, &value) in (1..).zip(&values) {
            screen.set_value(&mut session.engine, value);
            let is_last = turn == values.len() as u64;
            let end =
                if is_last { length } else { length.min(self.value_seconds.saturating_mul(turn)) };
            session.run(end, |session, until| {
                for (at, canvas, now_shown) in screen.run(&mut session.engine, until)? {
                    session.show(at, canvas)?;
                    if std::mem::replace(&mut text, now_shown) != text {
                        shown.push(json!({ "at": to_seconds(at), "text": text }));
                    }
                }
                Ok(())
            })?;
        }

        let findings = Findings::default().figure("Message", number).figure("Last shown", text);
        let (findings, caption) =
            screen.report(findings.report(json!({ "selected": number, "shown": shown })), length);
        session.caption = caption;
        session.finish(findings, Ok)
    }

    fn number(&self, rom: &Rom) -> usize {
        match self.select {
            Some(number) => number.into(),
            None if self.board.messages.is_example() => EXAMPLE_MESSAGE,
            None => rom.units().iter().position(|unit| *unit != Unit::default()).unwrap_or(0),
        }
    }

    /// At least one.
    fn values(&self) -> Vec<Value> {
        match (self.value.is_empty(), self.board.messages.is_example()) {
            (false, _) => self.value.clone(),
            (true, true) => EXAMPLE_VALUES.map(|it| it.parse().expect("it is digits")).into(),
            (true, false) => vec![Value::default()],
        }
    }

    /// Refuses a value that would be shown cut short, and warns of a run that will show less than
    /// was meant.
    fn check(&self, number: usize, units: &[Unit], values: &[Value]) -> Result<Option<String>> {
        let room = units.iter().map(|unit| unit.live_digits().count()).max().unwrap_or(0);
        let digits = values.iter().map(Value::digits).max().unwrap_or(0);
        ensure!(
            room == 0 || digits <= room,
            "--value has {digits} digits, and message {number} has room for {room}"
        );
        Ok(if units == [Unit::default()] {
            Some(format!("there is no message {number}, so the display is blank"))
        } else if room == 0 && !self.value.is_empty() {
            Some(format!("message {number} has no live digits, so --value is not shown"))
        } else if room > 0 && digits == 0 {
            Some(format!("message {number} has live digits, which are blank without --value"))
        } else {
            None
        })
    }
}
