//! The PC's end of the link to a writer for an SSD1680 module.

use std::collections::VecDeque;
use std::time::Duration;

use glowcast_spec::epaper::module::{ModuleParams, Update};

use super::Page;
use crate::sign::{Link, LinkError};

/// Sends pages, each after the one before. Their levels run from 0 for black to 3 for white.
pub struct ModuleWriter {
    module: ModuleParams,
    link: Link,
    /// The first has been sent, in which connection, once there is one.
    waiting: VecDeque<Vec<u8>>,
    sent_in: Option<u64>,
    /// The last page, if it had only black and white.
    last: Option<Vec<u8>>,
}

impl ModuleWriter {
    /// A writer for a board that was built as `module`. Any other is an error.
    pub fn new(module: &ModuleParams) -> Self {
        let link = Link::to_device(module.identity());
        Self { module: *module, link, waiting: VecDeque::new(), sent_in: None, last: None }
    }

    /// Has the module show `page`. A partial update with no page before it is a full one.
    pub fn show(&mut self, page: &Page, update: Update) {
        let high = self.plane(page, 1);
        let (update, planes) = match (update, self.last.take()) {
            (Update::Gray, _) => (update, [self.plane(page, 0), high.clone()]),
            (Update::Partial, Some(old)) => (update, [high.clone(), old]),
            (Update::Partial, None) => (Update::Full, [high.clone(), high.clone()]),
            _ => (update, [high.clone(), high.clone()]),
        };
        self.waiting.push_back([&[update as u8, 0], &planes.concat()[..]].concat());
        self.last = (update != Update::Gray).then_some(high);
    }

    /// One bit of each level. Columns that only fill a byte are white.
    fn plane(&self, page: &Page, bit: u8) -> Vec<u8> {
        let ((columns, rows), bytes) = (self.module.size(), self.module.row_bytes());
        let pixel = |x, y| if x < columns { page.level(x, y) >> bit & 1 } else { 1 };
        (0..rows * bytes)
            .map(|at| (0..8).fold(0, |byte, x| byte << 1 | pixel(at % bytes * 8 + x, at / bytes)))
            .collect()
    }

    /// Whether the board has acknowledged every page.
    pub fn is_idle(&self) -> bool {
        self.link.is_connected() && self.waiting.is_empty()
    }

    /// The next frame to put on the line, if any. `now` counts from any fixed moment.
    ///
    /// # Errors
    /// If the board has stopped answering.
    pub fn transmit(&mut self, now: Duration) -> Result<Option<Vec<u8>>, LinkError> {
        let connection = self.link.is_connected().then(|| self.link.connections());
        if connection.is_some() && self.sent_in == connection && self.link.is_idle() {
            (_, self.sent_in) = (self.waiting.pop_front(), None);
        }
        if let Some(update) =
            self.waiting.front().filter(|_| connection.is_some() && self.sent_in != connection)
        {
            self.link.queue_bytes(update);
            self.sent_in = connection;
        }
        self.link.transmit(now)
    }

    /// Takes bytes from the line.
    ///
    /// # Errors
    /// If they come from another kind of board.
    pub fn receive(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        self.link.receive(bytes)
    }
}
