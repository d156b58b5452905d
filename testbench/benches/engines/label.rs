//! The shelf label and the appender.

use glowcast_host::label::{Command, Message, Register, Reply, Step};
use glowcast_spec::label::{AppenderParams, LabelParams};
use glowcast_spec::time::{MILLISECOND, Picos, SECOND};
use glowcast_testbench::engine::Engine;
use glowcast_testbench::label::{Bench, Rail, factory_eeprom};

use crate::{Benched, Seen};

const ADDRESS: u16 = 1;
/// A reply has ended once the wire has been quiet for this long.
const QUIET: Picos = 4 * MILLISECOND;

/// The requests that give a label three texts, to show for a second each.
fn requests() -> Vec<Vec<u8>> {
    let (mut commands, mut steps) = (Vec::new(), Vec::new());
    for (number, text) in (1..).zip(["ON", "SALE", "2¢"]) {
        let register = Register::from_text(text).expect("the LCD can show it");
        commands.push(Command::WriteRegister { bank: 0, number, register });
        steps.push(Step { register: number, dwell: 1 });
    }
    commands.extend([Command::WriteSequence { number: 1, steps }, Command::Select([1, 0, 0, 0])]);
    let request = |command| Message { address: ADDRESS, freeze: false, command }.request().bytes;
    commands.into_iter().map(request).collect()
}

/// It starts from its EEPROM, is sent three texts, and steps through them.
impl Benched for LabelParams {
    fn length(&self) -> Picos {
        3 * SECOND
    }

    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let mut bench = Bench::on(engine, factory_eeprom(ADDRESS));
        while bench.now() < end && bench.lcds().showing().is_none() {
            bench.run(end.min(bench.now() + QUIET))?;
        }
        for request in requests() {
            bench.send(&request);
            let mut has_replied = false;
            while bench.now() < end {
                bench.run(end.min(bench.now() + QUIET))?;
                let is_quiet = bench.take_reply().is_empty();
                if has_replied && is_quiet {
                    break;
                }
                has_replied |= !is_quiet;
            }
        }
        bench.run(end)?;
        let shown = bench.take_shown().into_iter();
        let mut texts: Vec<_> =
            shown.map(|(_, [main, _])| Register::from_bytes(&main).text()).collect();
        texts.dedup();
        Ok(format!("{texts:?}"))
    }
}

/// Requests go down to the rail and replies come up, with no pause between them.
impl Benched for AppenderParams {
    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let reply = Reply { address: ADDRESS, status: 0x80, data: Vec::new() }.encode();
        let (mut rail, mut down, mut up) = (Rail::on(engine), 0, 0);
        for request in requests().iter().cycle() {
            if rail.now() >= end {
                break;
            }
            down += rail.pass_down(request).len();
            up += rail.pass_up(&reply).len();
        }
        Ok(format!("{down} bytes down and {up} up"))
    }
}
