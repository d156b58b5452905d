use glowcast_spec::label::{LabelParams, records, wire};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::engine::EngineKind;
pub use glowcast_testbench::label::raw::{image, message};
use glowcast_testbench::label::{Bench, Eeprom};

pub type Register = [u8; 10];

pub const OWN: u16 = 0x0102;
pub const BLANK: Register = [0; 10];
/// The status of a label that has nothing to report.
pub const FINE: u8 = 0x80;
/// Enough to load the EEPROM, or to carry out any message and answer it.
pub const SETTLE: Picos = 60 * MILLISECOND;

/// A register that no other `number` and `mark` gives.
pub fn register(number: u8, mark: u8) -> Register {
    std::array::from_fn(|place| if place == 0 { number } else { mark ^ (17 * place as u8) })
}

/// An EEPROM with the address [`OWN`] and these records.
pub fn eeprom_with(records: &[(u8, &[u8])]) -> Eeprom {
    Eeprom::from_bytes(&image(&[records, &[(records::ADDRESS, &OWN.to_be_bytes())]].concat()))
}

pub fn power_up(eeprom: Eeprom) -> Bench {
    Bench::new(&LabelParams::default(), EngineKind::Model, eeprom).unwrap()
}

pub struct Label(pub Bench);

impl Label {
    pub fn boot(eeprom: Eeprom) -> Self {
        let mut label = Self(power_up(eeprom));
        label.wait(SETTLE);
        label
    }

    pub fn with(records: &[(u8, &[u8])]) -> Self {
        Self::boot(eeprom_with(records))
    }

    pub fn power_cycle(self) -> Self {
        let mut eeprom = self.0.into_eeprom();
        eeprom.lose_power(0);
        Self::boot(eeprom)
    }

    pub fn wait(&mut self, span: Picos) {
        self.0.run(self.0.now() + span).unwrap();
    }

    /// Returns whatever the label answers.
    pub fn put(&mut self, bytes: &[u8]) -> Vec<u8> {
        let sent = self.0.send(bytes);
        self.0.run(sent + SETTLE).unwrap();
        self.0.take_reply()
    }

    /// Returns the status of a sound reply that has no data.
    pub fn ask(&mut self, flags: u8, command: u8, data: &[u8]) -> u8 {
        let reply = self.put(&message(OWN, flags, command, data));
        assert_eq!(reply, message(OWN, 0, *reply.get(3).expect("no reply"), &[]));
        reply[3]
    }

    pub fn tell(&mut self, flags: u8, command: u8, data: &[u8]) {
        assert_eq!(self.ask(flags, command, data) & !3, FINE);
    }

    pub fn read(&mut self, record: u8) -> Vec<u8> {
        let reply = self.put(&message(OWN, 0, wire::READ_STATUS, &[record]));
        let data = &reply[4..reply.len() - 1];
        assert_eq!(reply, message(OWN, 0, FINE, data));
        data.to_vec()
    }

    pub fn showing(&self) -> [Register; 2] {
        self.0.lcds().showing().unwrap()
    }

    /// What the LCDs have changed to since the last call.
    pub fn changes(&mut self) -> Vec<[Register; 2]> {
        self.0.take_shown().into_iter().map(|(_, lcds)| lcds).collect()
    }
}
