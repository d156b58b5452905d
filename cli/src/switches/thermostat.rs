//! `glowcast sim thermostat`.

use std::array;

use anyhow::{Result, ensure};
use glowcast_sim::engine::Engine;
use glowcast_sim::switches::{Lm75, Rig, VIEW, Wiper, set_time};
use glowcast_spec::switches::pins;
use glowcast_spec::switches::thermostat::{NO_SENSOR, POSITIONS, SLIDERS};
use glowcast_spec::time::{MILLISECOND, Picos, SECOND, to_seconds};
use serde_json::json;

use super::front::{ThermostatFront, Window, setting, shades};
use super::{FRAME, Thermostat};
use crate::session::{Findings, Session, SimOptions};

/// Long enough to set the clock, and to see the heat go on and off.
const WATCHED: Picos = 6 * SECOND;
/// The example room starts here, in half degrees, to be heated or cooled. It gains or loses one at each step.
const ROOM_START: [u8; 2] = [36, 52];
const ROOM_STEP: Picos = 400 * MILLISECOND;

#[derive(clap::Args)]
pub(crate) struct ThermostatSim {
    /// Positions 1 to 42 (12 with --compact), or `none`: day temperature, night temperature, start of day, start of night
    /// [default: 21,13,8,39, and a hand that turns the first up]
    #[arg(long, value_name = "A,B,C,D", value_parser = sliders)]
    sliders: Option<[Wiper; SLIDERS]>,
    /// What the sensor reads, 0 to 63, or `none` [default: a small room that the heat warms]
    #[arg(long, value_name = "CELSIUS", value_parser = half_degrees, allow_negative_numbers = true)]
    temperature: Option<u8>,
    /// The time of day, which is set with the buttons in up to 1.5 s
    #[arg(long, value_name = "HH:MM", default_value = "07:15", value_parser = time_of_day)]
    time: (u8, u8),
    /// Decides how the sliders bounce
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    hardware: Thermostat,
}

fn sliders(text: &str) -> Result<[Wiper; SLIDERS], String> {
    let wiper = |word: &str| match word.parse() {
        Ok(position @ 1..=POSITIONS) => Ok(Wiper::On(position)),
        _ if word.eq_ignore_ascii_case("none") => Ok(Wiper::Open),
        _ => Err(format!("`{word}` is no position: give 1 to {POSITIONS}, or `none`")),
    };
    let wipers: Vec<_> = text.split(',').map(str::trim).map(wiper).collect::<Result<_, _>>()?;
    wipers.try_into().map_err(|_| "give four positions, like 21,13,8,39".to_owned())
}

fn half_degrees(text: &str) -> Result<u8, &'static str> {
    match text.parse::<f64>() {
        Ok(celsius @ 0.0..=63.0) => Ok((2.0 * celsius).round() as u8),
        _ if text.eq_ignore_ascii_case("none") => Ok(NO_SENSOR),
        _ => Err("give 0 to 63 degrees Celsius, or `none` for no sensor"),
    }
}

fn time_of_day(text: &str) -> Result<(u8, u8), &'static str> {
    let time = text
        .split_once(':')
        .and_then(|(hours, minutes)| hours.parse().ok().zip(minutes.parse().ok()));
    time.filter(|&(hours, minutes)| hours < 24 && minutes < 60).ok_or("give 00:00 to 23:59")
}

/// Has the sensor find this many half degrees.
fn sense(rig: &mut Rig, engine: &mut Engine, halves: u8) {
    match &mut rig.sensor {
        Some(lm75) => lm75.celsius = (halves != NO_SENSOR).then_some(f64::from(halves) / 2.0),
        None => engine.schedule(engine.now(), pins::TEMPERATURE, halves),
    }
}

impl ThermostatSim {
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let thermostat = self.hardware.design()?;
        let (usual, last) =
            (thermostat.scales().map(|it| it.default_position), thermostat.positions());
        let wipers = self.sliders.unwrap_or(usual.map(Wiper::On));
        let is_within = |wiper: &Wiper| wiper.contacts() >> last == 0;
        ensure!(
            wipers.iter().all(is_within),
            "--sliders: with --compact the positions are 1 to {last}"
        );
        let length = options.seconds.unwrap_or(WATCHED);
        let mut session = Session::start(&thermostat, VIEW, options, length)?;
        if set_time(&mut session.engine, self.time.0, self.time.1) > length {
            session.warn(["the run ends before the clock has been set".to_owned()]);
        }
        let mut rig = Rig::new(thermostat.scanner(), self.seed);
        for (line, wiper) in wipers.into_iter().enumerate() {
            rig.switches.place(0, line, wiper);
        }
        for step in (1..=4).filter(|_| self.sliders.is_none()) {
            let at = 3 * SECOND + u64::from(step) * 150 * MILLISECOND;
            rig.switches.slide(at, 0, Wiper::On(usual[0] + step / thermostat.scales()[0].step));
        }
        let (load, name) =
            if thermostat.cools() { (pins::COOL, "Cooling") } else { (pins::HEAT, "Heat") };
        let mut room = self.temperature.unwrap_or(ROOM_START[usize::from(thermostat.cools())]);
        rig.sensor = thermostat.has_lm75().then(|| Lm75::new(None));
        sense(&mut rig, &mut session.engine, room);

        let (window, mut shown, mut next_frame) = (Window::new(), None, 0);
        let (mut heat, mut switched) = (false, Vec::new());
        session.run(length, |session, until| {
            rig.run(&mut session.engine, until.min(next_frame))?;
            let now = session.engine.now();
            if now != next_frame && now != length {
                return Ok(());
            }
            next_frame += FRAME;
            if heat != load.is_high(session.engine.outputs()) {
                heat = !heat;
                switched.push(json!({ "at": to_seconds(now), "on": heat }));
            }
            if self.temperature.is_none() && now > 0 && now.is_multiple_of(ROOM_STEP) {
                room = if heat != thermostat.cools() { room + 1 } else { room.saturating_sub(1) };
                sense(&mut rig, &mut session.engine, room);
            }
            let contacts = array::from_fn(|line| rig.switches.closed(line));
            let front = ThermostatFront {
                shades: shades(&rig.lcd),
                contacts,
                readings: rig.sliders(),
                is_on: heat,
            };
            if shown.as_ref() != Some(&front) {
                session.show(now, shown.insert(front).paint(&thermostat, &window))?;
            }
            Ok(())
        })?;

        let (sliders, lcd) = (rig.sliders(), rig.lcd.text());
        let settings: [_; SLIDERS] =
            array::from_fn(|slider| setting(&thermostat, slider, sliders[slider]));
        let face = match lcd.split_at(lcd.len() - 2) {
            ("", digits) => digits.to_owned(),
            (time, degrees) => format!("{}:{} {degrees} °C", &time[..2], &time[2..]),
        };
        let findings = Findings::default()
            .figure("Sliders read", settings.join(", "))
            .figure("LCD", face)
            .figure(name, if heat { "on" } else { "off" })
            .report(json!({ "sliders": sliders, "lcd": lcd, load.name(): switched }));
        session.caption = match thermostat.is_compact() {
            true => {
                "The LCD shows the room's temperature, or for 2 s what a button has set. Under each \
                switch is the setting read from it."
            }
            false => {
                "The LCD shows the time and the room's temperature. Beside each slider is the \
                setting read from it."
            }
        };
        session.finish(findings, Ok)
    }
}
