//! Stand-ins for labels, a message at a time. The command's tests use them too.

use std::collections::BTreeMap;

use glowcast_host::label::{Command, Message, Reply};
use glowcast_spec::label::records;
use glowcast_spec::label::wire::{EVERYONE, status};

#[derive(Clone, Debug, Default)]
pub struct Label {
    pub rail: Option<u16>,
    pub records: BTreeMap<u8, Vec<u8>>,
    pub is_frozen: bool,
}

/// Labels by their addresses.
pub type Shelf = BTreeMap<u16, Label>;

/// The record that `command` writes, and its data.
pub fn written(command: &Command) -> Option<(u8, Vec<u8>)> {
    let bytes = Message { address: 0, freeze: false, command: command.clone() }.encode();
    Some((command.record()?, bytes[4..bytes.len() - 1].to_vec()))
}

/// What comes back when `bytes` reach the shelf.
pub fn hear(shelf: &mut Shelf, bytes: &[u8]) -> Vec<u8> {
    let Some(message) = Message::decode(bytes) else { return vec![] };
    if message.address != EVERYONE {
        return shelf.get_mut(&message.address).map_or(vec![], |it| it.obey(&message).encode());
    }
    if let Command::SetAddress(address) = message.command
        && let Some(new) = shelf.remove(&EVERYONE)
    {
        shelf.insert(address, new);
    }
    shelf.values_mut().for_each(|label| drop(label.obey(&message)));
    vec![]
}

impl Label {
    fn obey(&mut self, Message { address, freeze, command }: &Message) -> Reply {
        let (mut state, mut data) = (status::REPLY, vec![]);
        match (command, written(command)) {
            (Command::ReadStatus, _) => self.is_frozen = *freeze,
            (Command::ReadRecord(record @ ..=records::ADDRESS), _) => {
                self.is_frozen = *freeze;
                data = self.records.get(record).cloned().unwrap_or_default();
            }
            (_, Some((record @ ..records::ADDRESS, data))) => {
                self.is_frozen = *freeze || (self.is_frozen && record != records::SELECTION);
                self.records.insert(record, data);
            }
            _ => state |= status::REFUSED,
        }
        data.extend(self.rail.into_iter().flat_map(u16::to_be_bytes));
        Reply {
            address: *address,
            status: state | (u8::from(self.is_frozen) * status::FROZEN),
            data,
        }
    }
}
