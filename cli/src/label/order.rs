//! `glowcast send override` and `glowcast send freeze`: one order, to one label or to all.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use glowcast_host::label::{Bus, Command, Message};
use glowcast_spec::label::wire::{EVERYONE, status};

use crate::console;

/// No label answers a broadcast, so there is no telling which missed one.
const BROADCASTS: usize = 3;

#[derive(clap::Args)]
struct Audience {
    /// One label, which then answers [default: all, and none answers]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    label: Option<u16>,
    /// The serial port of the labels' wire
    #[arg(long, value_name = "PATH")]
    port: PathBuf,
}

impl Audience {
    fn tell(&self, command: Command) -> Result<()> {
        let (mut bus, port) = (Bus::open(&self.port)?, self.port.display());
        let message = Message { address: self.label.unwrap_or(EVERYONE), freeze: false, command };
        let Some(label) = self.label else {
            (0..BROADCASTS).try_for_each(|_| bus.exchange(&message.request()).map(drop))?;
            console::say(format_args!("{port}: sent to every label, {BROADCASTS} times"));
            return Ok(());
        };
        let reply =
            bus.ask(&message)?.with_context(|| format!("{port}: label {label} does not answer"))?;
        let is_refused = reply.status & status::REFUSED != 0;
        ensure!(
            !is_refused,
            "{port}: label {label} does not know this command: build and flash it again"
        );
        ensure!(
            reply.status & status::FAULT == 0,
            "{port}: label {label} does not keep what it is sent"
        );
        console::say(format_args!("{port}: label {label} has done so"));
        Ok(())
    }
}

/// By what a price list puts in each.
#[derive(clap::ValueEnum, Clone, Copy)]
enum Sequence {
    /// The price, or on the second LCD the unit price
    #[value(alias = "price")]
    Static,
    /// Sequence A: the name, the promo and the price
    #[value(alias = "a")]
    Name,
    /// Sequence B: the column second_lcd and the unit price
    #[value(alias = "b")]
    Second,
    /// Sequence C: the column shopper_button
    #[value(alias = "c")]
    Shopper,
    /// Sequence D: the column staff_button
    #[value(alias = "d")]
    Staff,
}

/// Have shelf labels show another of their sequences for 30 seconds, such as the stock counts
#[derive(clap::Args)]
pub(crate) struct Override {
    /// What the main LCD shows
    #[arg(long, value_name = "SEQUENCE", value_enum, ignore_case = true)]
    main: Sequence,
    /// What the second LCD shows
    #[arg(long, value_name = "SEQUENCE", value_enum, ignore_case = true, default_value = "static")]
    second: Sequence,
    #[command(flatten)]
    audience: Audience,
}

impl Override {
    /// The buttons go on as a price list sets them.
    pub(crate) fn run(&self) -> Result<()> {
        let selection = [self.main, self.second, Sequence::Shopper, Sequence::Staff];
        self.audience.tell(Command::Modify(selection.map(|it| it as u8)))
    }
}

/// Hold shelf labels on two of their registers, until they are thawed or updated
#[derive(clap::Args)]
pub(crate) struct Freeze {
    /// A register of bank 0 for the main LCD, and one of bank 1 for the second. 13 has the prices
    #[arg(long, value_name = "MAIN,SECOND", default_value = "13,13", value_parser = registers)]
    registers: [u8; 2],
    /// Let them go on instead
    #[arg(long, conflicts_with = "registers")]
    thaw: bool,
    #[command(flatten)]
    audience: Audience,
}

fn registers(text: &str) -> Result<[u8; 2], &'static str> {
    let register = |it: &str| it.trim().parse().ok().filter(|it| (1..=13).contains(it));
    let (main, second) = text.split_once(',').unwrap_or((text, "13"));
    register(main)
        .zip(register(second))
        .map(<[u8; 2]>::from)
        .ok_or("give two registers from 1 to 13, like 1,13")
}

impl Freeze {
    pub(crate) fn run(&self) -> Result<()> {
        self.audience.tell(if self.thaw {
            Command::ReadStatus
        } else {
            Command::FreezeOn(self.registers)
        })
    }
}
