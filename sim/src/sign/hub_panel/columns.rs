//! The chips that drive a panel's columns.

use glowcast_spec::sign::{Driver, HubParams};

use crate::sign::line::{Line, MOST_COLUMNS};

/// Their data sheets' command that latches a row.
const LATCHING_CLOCKS: u32 = 3;

/// The registers of a chip that takes commands: the clocks of the latch pulse that writes each,
/// and the value that is known to work.
fn registers(driver: Driver) -> &'static [(u32, u16)] {
    match driver {
        Driver::Fm6126a => &[(11, 0b0111_1111_1111_1111), (12, 0b0000_0000_0100_0000)],
        Driver::Fm6127 => {
            &[(10, 0b0101_1111_0000_0000), (11, 0b1111_1111_1100_1110), (12, 0b1110_0000_0110_0010)]
        }
        Driver::Dp3246 => &[(11, 0b0000_0000_1111_1111), (12, 0b1111_1111_0000_0000)],
        _ => &[],
    }
}

#[derive(Clone, Debug)]
pub(super) struct ColumnChips {
    length: usize,
    color_pins: u8,
    /// The LEDs of a column that each value of the six color pins stands for.
    leds: [u8; 64],
    /// A ring of the columns shifted in, and the place of the next.
    shifted: [u8; MOST_COLUMNS],
    next: usize,
    latches: Line,
    clocks_in_latch: u32,
    registers: &'static [(u32, u16)],
    /// A bit for each register that some chip has not been given.
    unset: u8,
}

impl ColumnChips {
    /// They hold anything.
    pub fn new(params: &HubParams, length: usize) -> Self {
        let leds = std::array::from_fn(|pins| leds_of(params, pins as u8));
        let registers = registers(params.driver());
        let mut chips = Self {
            length,
            color_pins: params.color_pins(),
            leds,
            shifted: std::array::from_fn(|column| leds[column * 37 % 64]),
            next: 0,
            latches: Line::DARK,
            clocks_in_latch: 0,
            registers,
            unset: (1 << registers.len()) - 1,
        };
        chips.latches = chips.chain();
        chips
    }

    /// Whether the latch pin does nothing until it falls. Otherwise the latches are open while it is high.
    pub fn take_commands(&self) -> bool {
        !self.registers.is_empty()
    }

    /// The LEDs that they turn on.
    pub fn outputs(&self) -> &Line {
        if self.unset == 0 { &self.latches } else { &Line::DARK }
    }

    #[inline]
    pub fn clock(&mut self, pins: usize, latch: bool) {
        self.shifted[self.next % MOST_COLUMNS] = self.leds[pins];
        self.next = self.next.wrapping_add(1);
        self.clocks_in_latch += u32::from(latch);
    }

    /// The latch pin falls. Returns whether that loads the latches.
    pub fn end_pulse(&mut self) -> bool {
        let clocks = std::mem::take(&mut self.clocks_in_latch);
        if let Some(register) = self.registers.iter().position(|it| it.0 == clocks) {
            let word = self.registers[register].1;
            let wanted = (0..16).rev().cycle().map(|bit| self.color_pins * (word >> bit & 1) as u8);
            let is_set = self.chain().0[..self.length].iter().copied().eq(wanted.take(self.length));
            self.unset = self.unset & !(1 << register) | u8::from(!is_set) << register;
        }
        let loads = !self.take_commands() || clocks == LATCHING_CLOCKS;
        if loads {
            self.latches = self.chain();
        }
        loads
    }

    /// What the shift registers hold, from the oldest.
    fn chain(&self) -> Line {
        let (wrapped, oldest) =
            self.shifted.split_at(self.next.wrapping_sub(self.length) % MOST_COLUMNS);
        let (mut line, unwrapped) = (Line::DARK, self.length.min(oldest.len()));
        line.0[..unwrapped].copy_from_slice(&oldest[..unwrapped]);
        line.0[unwrapped..self.length].copy_from_slice(&wrapped[..self.length - unwrapped]);
        line
    }
}

/// The LEDs of a column that these levels of the color pins turn on.
fn leds_of(params: &HubParams, pins: u8) -> u8 {
    let on = if params.inverts_data() { !pins } else { pins } & params.color_pins();
    let led = |pin: u8| pin / 3 * 3 + params.color_order().leds()[usize::from(pin % 3)];
    (0..6).map(|pin| (on >> pin & 1) << led(pin)).sum()
}
