//! The PC's end of the e-paper writer's link. Like the sign's, it does no input or output of its own.

use std::time::Duration;

use glowcast_spec::epaper::{ADDS, BRIGHTEN, END, EpaperParams, Method};

use super::Page;
use crate::sign::{Link, LinkError};

/// Sends a writer the text lines of each page that differ from what it has. The board makes the passes.
pub struct Writer {
    panel: EpaperParams,
    link: Link,
    /// A record for each text line: as it should be, and as it was sent in which connection.
    wanted: Vec<Vec<u8>>,
    sent: (Vec<Vec<u8>>, u64),
    /// Whether skimmed lines are to be finished, and whether the board was last told so.
    brightens: [bool; 2],
}

impl Writer {
    /// A writer for a board that was built as `panel`. Any other is an error.
    pub fn new(panel: &EpaperParams) -> Self {
        Self {
            panel: *panel,
            link: Link::to_device(panel.identity()),
            wanted: Vec::new(),
            sent: (Vec::new(), 0),
            brightens: [false; 2],
        }
    }

    /// Has the panel show `page`, in place of any that has not gone out yet.
    pub fn show(&mut self, page: &Page, method: Method) {
        let record =
            |line| self.panel.record(line as u8, method, |column, row| page.level(column, row));
        self.wanted = (0..self.panel.text_lines()).map(record).collect();
        self.brightens[0] = false;
    }

    /// Adds to the page without erasing it. In each row of pixels, the board takes only what lies to
    /// the right of all that it has written there, and nothing on a line that it has yet to write.
    pub fn add(&mut self, page: &Page, method: Method) {
        self.show(page, method);
        for (line, record) in self.wanted.iter_mut().enumerate() {
            record[1] |= ADDS;
            // A line that has not changed is left to finish its passes.
            if let Some(sent) = self.sent.0.get(line).filter(|sent| sent[2..] == record[2..]) {
                record.clone_from(sent);
            }
        }
    }

    /// Has the board bring all its skimmed lines to saturation.
    pub fn brighten(&mut self) {
        self.brightens[0] = true;
    }

    /// Whether the board has acknowledged the latest page.
    pub fn is_idle(&self) -> bool {
        self.link.is_connected() && self.link.is_idle() && self.is_sent()
    }

    fn is_sent(&self) -> bool {
        self.sent.0 == self.wanted && self.brightens[0] == self.brightens[1]
    }

    /// The next frame to put on the line, if any. `now` counts from any fixed moment.
    ///
    /// # Errors
    /// If the board has stopped answering.
    pub fn transmit(&mut self, now: Duration) -> Result<Option<Vec<u8>>, LinkError> {
        if self.sent.1 != self.link.connections() {
            (self.sent, self.brightens[1]) = ((Vec::new(), self.link.connections()), false);
        }
        if self.link.is_connected() && self.link.wants_picture() && !self.is_sent() {
            let (sent, end) = (&mut self.sent.0, if self.brightens[0] { BRIGHTEN } else { END });
            self.brightens[1] = self.brightens[0];
            let changed = self
                .wanted
                .iter()
                .enumerate()
                .filter(|(line, record)| sent.get(*line) != Some(record));
            let update: Vec<u8> =
                changed.flat_map(|(_, record)| record).chain(&end).copied().collect();
            self.link.queue_bytes(&update);
            sent.clone_from(&self.wanted);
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
