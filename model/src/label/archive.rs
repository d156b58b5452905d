//! The records, and their two copies in the EEPROM.

use glowcast_spec::label::records::{ADDRESS, COUNT, FREEZE, LEN, VERSION};
use glowcast_spec::label::wire::MAX_DATA;
use glowcast_spec::sign::link::checksum;

use super::eeprom::Eeprom;
use super::io::Io;

const COPY_A: usize = 0;
const COPY_B: usize = 1;
const BODY: usize = LEN - 4;

pub(super) struct Archive {
    io: Io,
    eeprom: Eeprom,
    /// One more than is ever written, for a step that names no register.
    records: [[u8; LEN]; COUNT as usize + 1],
}

impl Archive {
    pub fn new(io: &Io, pause_steps: u32) -> Self {
        let eeprom = Eeprom { io: io.clone(), pause_steps: pause_steps.into() };
        Self { io: io.clone(), eeprom, records: [[0; LEN]; _] }
    }

    /// How many bytes of data a record says that it has.
    pub fn count(&self, record: u8) -> u8 {
        self.records[usize::from(record)][1]
    }

    /// A record from its data on.
    pub fn data(&self, record: u8) -> &[u8] {
        &self.records[usize::from(record)][2..]
    }

    pub fn is_frozen(&self) -> bool {
        self.count(FREEZE) > 0
    }

    pub async fn boot(&mut self) {
        self.eeprom.recover().await;
        self.io.steps(1).await;
        for record in 0..COUNT {
            self.load(record).await;
        }
        self.publish_address();
    }

    /// Returns whether it could be read back.
    pub async fn commit(&mut self, record: u8, data: &[u8]) -> bool {
        self.fill(record, data).await;
        for copy in [COPY_B, COPY_A] {
            self.store(record, copy).await;
        }
        let is_kept = self.load(record).await;
        self.publish_address();
        is_kept
    }

    fn publish_address(&self) {
        let data = self.data(ADDRESS);
        self.io.lock().address = u16::from_be_bytes([data[0], data[1]]);
    }

    /// Returns whether copy A was sound.
    async fn load(&mut self, record: u8) -> bool {
        if self.fetch(record, COPY_A).await {
            return true;
        }
        if self.fetch(record, COPY_B).await {
            self.store(record, COPY_A).await;
        } else {
            self.fill(record, &[]).await;
        }
        false
    }

    async fn fill(&mut self, record: u8, data: &[u8]) {
        let mut bytes = [0; LEN];
        bytes[1] = data.len() as u8;
        bytes[2..][..data.len().min(MAX_DATA)].copy_from_slice(data);
        for (place, byte) in bytes.into_iter().enumerate() {
            self.io.steps(1).await;
            self.records[usize::from(record)][place] = byte;
        }
    }

    async fn store(&mut self, record: u8, copy: usize) {
        let mut bytes = self.records[usize::from(record)];
        bytes[0] = VERSION;
        let crc = checksum(&bytes[..BODY]);
        bytes[BODY..].copy_from_slice(&crc);
        self.io.steps(1).await;
        self.eeprom.write(2 * usize::from(record) + copy, &bytes).await;
        self.io.steps(1).await;
    }

    async fn fetch(&mut self, record: u8, copy: usize) -> bool {
        let mut count = 0;
        self.io.steps(1).await;
        let arrived = |place: usize, byte| {
            self.records[usize::from(record)][place] = byte;
            count += 1;
        };
        self.eeprom.read(2 * usize::from(record) + copy, arrived).await;
        self.io.steps(1).await;
        let (body, crc) = self.records[usize::from(record)].split_at(BODY);
        count == LEN && crc == checksum(body)
    }
}
