//! Steps the sequences, and shifts out the LCDs.

use glowcast_spec::label::lcd::{self, REGISTER_BYTES};
use glowcast_spec::label::pins::{LCD_CLOCK, LCD_DATA, LCD_LOAD, LED};
use glowcast_spec::label::wire::{BANK_REGISTERS, HOLD};
use glowcast_spec::label::{TICK_HZ, records};

use super::archive::Archive;
use super::io::Io;

/// The sequences of the main LCD, the second, and the two buttons.
pub(super) type Selection = [u8; 4];

#[derive(Clone, Copy, Default, PartialEq)]
enum Dwell {
    #[default]
    NotStarted,
    Ticks(u32),
    Hold,
}

#[derive(Clone, Copy, Default)]
struct Player {
    step: u8,
    dwell: Dwell,
}

#[derive(Default)]
pub(super) struct Display {
    players: [Player; 2],
    /// The sequence that a button has started.
    interlude: Option<u8>,
}

fn is_sequence(number: &u8) -> bool {
    (1..=4).contains(number)
}

impl Display {
    /// Spends a tick, in which these buttons went down. Returns whether an LCD has moved on.
    pub fn tick(&mut self, pressed: u8, selection: Selection, is_frozen: bool) -> bool {
        let is_held = self.players.iter().any(|player| player.dwell == Dwell::Hold);
        let mut moves = false;
        for player in &mut self.players {
            match player.dwell {
                Dwell::Ticks(left @ 2..) => player.dwell = Dwell::Ticks(left - 1),
                Dwell::Hold if pressed == 0 => {}
                Dwell::NotStarted => {}
                _ => {
                    (*player, moves) =
                        (Player { step: (player.step + 1) % 16, ..Player::default() }, true)
                }
            }
        }
        let offered = selection[if pressed & 1 == 1 { 2 } else { 3 }];
        if pressed != 0 && !is_held && !is_frozen && is_sequence(&offered) {
            (self.players[0], self.interlude, moves) = (Player::default(), Some(offered), true);
        }
        moves
    }

    /// Returns the records that it showed.
    pub async fn refresh(&mut self, io: &Io, archive: &Archive, selection: Selection) -> [u8; 2] {
        let (mut led, mut shown) = (false, [0; 2]);
        for (lcd, selected) in [(0, selection[0]), (1, selection[1])] {
            shown[usize::from(lcd)] = self.pick(io, archive, lcd, selected).await;
            let bytes = &archive.data(shown[usize::from(lcd)])[..REGISTER_BYTES];
            led |= bytes[0] & lcd::LED != 0;
            for bit in 0..8 * REGISTER_BYTES {
                io.steps(1).await;
                io.set(LCD_DATA, bytes[bit / 8] << (bit % 8) & 0x80 != 0);
                for level in [true, false] {
                    io.steps(1).await;
                    io.set(LCD_CLOCK, level);
                }
            }
        }
        io.steps(1).await;
        io.set(LCD_LOAD, true);
        io.set(LED, led);
        io.steps(1).await;
        io.set(LCD_LOAD, false);
        shown
    }

    /// The record that an LCD is to show.
    async fn pick(&mut self, io: &Io, archive: &Archive, lcd: u8, selected: u8) -> u8 {
        let player = &mut self.players[usize::from(lcd)];
        let sequence = loop {
            io.steps(1).await;
            let interlude = self.interlude.filter(|_| lcd == 0);
            let sequence = Some(interlude.unwrap_or(selected))
                .filter(|it| is_sequence(it) && !archive.is_frozen());
            let steps = sequence
                .map_or(0, |it| archive.count(records::SEQUENCES + it - 1).saturating_sub(1));
            if player.step >= steps {
                *player = Player::default();
                if interlude.is_some() {
                    self.interlude = None;
                    continue;
                }
            }
            break sequence.filter(|_| steps > 0);
        };
        let Some(sequence) = sequence else {
            let chosen = archive.data(records::FREEZE)[0] >> (4 - 4 * lcd) & 0xF;
            return lcd * BANK_REGISTERS + chosen.wrapping_sub(1).min(BANK_REGISTERS - 1);
        };

        io.steps(1).await;
        let entries = archive.data(records::SEQUENCES + sequence - 1);
        let entry = entries.get(usize::from(player.step) + 1).copied().unwrap_or(0);
        if player.dwell == Dwell::NotStarted {
            player.dwell = match entry & 0xF {
                HOLD => Dwell::Hold,
                halves => Dwell::Ticks((u32::from(halves) + 1) * TICK_HZ / 2),
            };
        }
        match entry >> 4 {
            number @ 1..=BANK_REGISTERS => (sequence - 1) % 2 * BANK_REGISTERS + number - 1,
            _ => records::COUNT,
        }
    }
}
