//! Writes queued pictures through the parallel port.

use glowcast_spec::sign::Layout;

use super::store::Port;

pub(super) struct PictureWriter {
    /// Every address of a page, in the order that the bytes arrive.
    order: Vec<u32>,
    written: usize,
    fetched: Option<u8>,
    addressing: bool,
    finishing: bool,
    newest_page: bool,
}

impl PictureWriter {
    pub fn new(layout: &Layout) -> Self {
        let order =
            layout.write_order().map(|(row, segment)| row << layout.segment_bits() | segment);
        Self {
            order: order.collect(),
            written: 0,
            fetched: None,
            addressing: false,
            finishing: false,
            newest_page: false,
        }
    }

    /// What it holds on the port, if a tick with these would do nothing.
    #[inline]
    pub fn waiting(&self, is_starved: bool, ready: bool, shown_page: bool) -> Option<Port> {
        let goes_on = match self.fetched {
            None => !is_starved,
            Some(_) => ready && shown_page == self.newest_page,
        };
        (!(goes_on || self.addressing || self.finishing && ready)).then(|| self.resting_port())
    }

    #[inline]
    fn resting_port(&self) -> Port {
        Port { write_page: !self.newest_page, show_page: self.newest_page, ..Port::default() }
    }

    /// Returns what it had on the port before this edge.
    #[inline]
    pub fn tick(
        &mut self,
        read: impl FnOnce() -> Option<u8>,
        ready: bool,
        shown_page: bool,
    ) -> Port {
        let (page, mut port) = (self.newest_page, self.resting_port());
        match self.fetched {
            None => self.fetched = read(),
            Some(byte) if ready && !self.finishing && shown_page == page => {
                (port.bus, port.data_strobe) = (byte.into(), true);
                self.fetched = None;
            }
            Some(_) => {}
        }
        if self.addressing {
            (port.bus, port.address_strobe) = (self.order[self.written], true);
            self.written = (self.written + 1) % self.order.len();
            self.finishing = self.written == 0;
        } else if self.finishing && ready {
            (self.finishing, self.newest_page) = (false, !page);
        }
        self.addressing = port.data_strobe;
        port
    }

    /// Call after the tick that it coincides with.
    pub fn restart(&mut self) {
        (self.written, self.fetched, self.addressing) = (0, None, false);
    }
}
