//! What a label does, in order.

use glowcast_spec::label::pins::BUTTONS_N;
use glowcast_spec::label::wire::{self, BANK_REGISTERS, EVERYONE, MAX_DATA, OVERHEAD, status};
use glowcast_spec::label::{LabelParams, OVERRIDE_SECONDS, TICK_HZ, records};

use super::archive::Archive;
use super::display::{Display, Selection};
use super::io::{Io, Wait};
use super::oled;

enum Request {
    Status(Option<u8>),
    Write(u8),
    Override,
}

struct Label {
    io: Io,
    archive: Archive,
    display: Display,
    /// The sequences that stand for now, and for how many more ticks.
    overriding: Option<(Selection, u32)>,
    buttons_down: u8,
    /// With an OLED: whether its last picture arrived.
    painted: Option<bool>,
}

pub(super) async fn run(io: Io, params: LabelParams) {
    let archive = Archive::new(&io, params.pause_steps());
    let mut label = Label {
        io,
        archive,
        display: Display::default(),
        overriding: None,
        buttons_down: 0,
        painted: params.has_oled().then_some(true),
    };
    label.archive.boot().await;
    label.refresh().await;
    loop {
        label.io.until(Wait::Work).await;
        let message = label.io.lock().message.clone();
        match message {
            Some(message) => label.handle(&message).await,
            None => label.spend_tick().await,
        }
    }
}

fn selection_of(data: &[u8]) -> Selection {
    [data[0] >> 4, data[0] & 0xF, data[1] >> 4, data[1] & 0xF]
}

impl Label {
    fn selection(&self) -> Selection {
        self.overriding.map_or(selection_of(self.archive.data(records::SELECTION)), |(it, _)| it)
    }

    async fn refresh(&mut self) {
        self.io.steps(1).await;
        let selection = self.selection();
        let shown = self.display.refresh(&self.io, &self.archive, selection).await;
        if let Some(painted) = &mut self.painted {
            *painted = oled::paint(&self.io, &self.archive, shown).await;
        }
    }

    async fn spend_tick(&mut self) {
        let down = {
            let mut shared = self.io.lock();
            shared.ticks_owed -= 1;
            !BUTTONS_N.get(shared.inputs) as u8 & 0b11
        };
        let pressed = down & !std::mem::replace(&mut self.buttons_down, down);
        let is_frozen = self.archive.is_frozen();
        let mut moves = self.display.tick(pressed, self.selection(), is_frozen);
        self.overriding = self.overriding.map(|(selection, left)| (selection, left - 1));
        if self.overriding.take_if(|(_, left)| *left == 0).is_some() {
            (self.display, moves) = (Display::default(), true);
        }
        if (moves || self.painted == Some(false)) && !is_frozen {
            self.refresh().await;
        }
    }

    async fn handle(&mut self, message: &[u8]) {
        let (flags, command, data) = (message[2], message[3], &message[4..message.len() - 1]);
        let (mut state, mut asked) = (status::REPLY, None);
        match self.decode(flags, command, data) {
            None => state |= status::REFUSED,
            Some(request) => {
                if let Request::Status(record) = request {
                    asked = record;
                }
                if !self.carry_out(request, flags & wire::FREEZE != 0, command, data).await {
                    state |= status::FAULT;
                }
            }
        }
        if message[..2] == EVERYONE.to_be_bytes() {
            self.io.steps(1).await;
        } else {
            state |= if self.archive.is_frozen() { status::FROZEN } else { 0 };
            state |= if self.overriding.is_some() { status::OVERRIDDEN } else { 0 };
            state |= if self.painted.is_some() { status::PIXELS } else { 0 };
            self.reply(state, asked).await;
        }
        self.io.lock().message = None;
    }

    fn decode(&self, flags: u8, command: u8, data: &[u8]) -> Option<Request> {
        let number = data.first().map_or(0, |byte| byte & 0xF);
        Some(match (command, data.len(), number) {
            (wire::READ_STATUS, 0, _) => Request::Status(None),
            (wire::READ_STATUS, 1, _) if data[0] <= records::ADDRESS => {
                Request::Status(Some(data[0]))
            }
            (wire::WRITE_REGISTER, MAX_DATA, 1..=BANK_REGISTERS) => {
                Request::Write(u8::from(flags & wire::BANK != 0) * BANK_REGISTERS + number - 1)
            }
            (wire::WRITE_SEQUENCE, 1..=9, 1 | 2) | (wire::WRITE_SEQUENCE, 1..=5, 3 | 4) => {
                Request::Write(records::SEQUENCES + number - 1)
            }
            (wire::MODIFY, 2, _) => Request::Override,
            (wire::SELECT, 2, _) => Request::Write(records::SELECTION),
            (wire::SET_ADDRESS, 2, _) if self.io.lock().address == EVERYONE => {
                Request::Write(records::ADDRESS)
            }
            (wire::FREEZE_ON, 1, _) => Request::Write(records::FREEZE),
            _ => return None,
        })
    }

    /// Returns whether all that it wrote could be read back.
    async fn carry_out(
        &mut self,
        request: Request,
        freeze: bool,
        command: u8,
        data: &[u8],
    ) -> bool {
        let was_frozen = self.archive.is_frozen();
        if matches!(command, wire::WRITE_SEQUENCE | wire::MODIFY | wire::SELECT) {
            self.display = Display::default();
        }
        if let Request::Override = request {
            self.overriding = Some((selection_of(data), OVERRIDE_SECONDS * TICK_HZ));
        }
        let mut is_kept = true;
        if freeze && !was_frozen {
            is_kept &= self.commit(records::FREEZE, &[0], true).await;
        } else if matches!(request, Request::Override) && !was_frozen {
            self.refresh().await;
        }
        if let Request::Write(record) = request {
            let shows = !self.archive.is_frozen() || record == records::FREEZE;
            is_kept &= self.commit(record, data, shows).await;
        }
        if was_frozen && !freeze && matches!(command, wire::READ_STATUS | wire::SELECT) {
            is_kept &= self.commit(records::FREEZE, &[], true).await;
        }
        is_kept
    }

    async fn commit(&mut self, record: u8, data: &[u8], then_refresh: bool) -> bool {
        self.io.steps(1).await;
        let is_kept = self.archive.commit(record, data).await;
        if then_refresh {
            self.refresh().await;
        }
        is_kept
    }

    /// Returns in the first step after the last stop bit.
    async fn reply(&mut self, state: u8, asked: Option<u8>) {
        let data =
            |record| self.archive.data(record)[..MAX_DATA].get(..self.archive.count(record).into());
        let data = asked.and_then(data).unwrap_or_default();
        let [high, low] = self.io.lock().address.to_be_bytes();
        let mut bytes = [&[high, low, (OVERHEAD + data.len()) as u8, state], data].concat();
        bytes.push(bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_sub(byte)));
        self.io.steps(1).await;
        for byte in bytes {
            self.io.until(Wait::Transmitter).await;
            self.io.lock().send = Some(byte);
        }
        self.io.until(Wait::Transmitter).await;
    }
}
