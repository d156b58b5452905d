//! The pattern SRAM, the scan that reads it, and the parallel port that writes it.

use std::ops::Range;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::Layout;

use super::recorder::Recorder;

/// What is on the parallel port in one cycle.
#[derive(Clone, Copy, Default)]
pub(super) struct Port {
    pub bus: u32,
    pub data_strobe: bool,
    pub address_strobe: bool,
    pub write_page: bool,
    pub show_page: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Idle,
    Read,
    Write,
}

pub(super) struct PatternStore {
    layout: Layout,
    segment_bits: u32,
    /// The request for a row at the last three edges, newest in bit 0.
    toggle_history: u8,
    count: u32,
    slot: Slot,
    sram: Vec<u8>,
    held: u8,
    /// The address and page of the write that is waiting.
    pending: Option<(u32, bool)>,
    pub shown_page: bool,
    pub row: u32,
    pub segment: u32,
    pub data: u8,
    pub strobe: bool,
}

impl PatternStore {
    pub fn new(layout: Layout, sram: Vec<u8>) -> Self {
        Self {
            layout,
            segment_bits: layout.segment_bits(),
            toggle_history: 0b100,
            count: 0,
            slot: Slot::Idle,
            sram,
            held: 0,
            pending: None,
            shown_page: false,
            row: 0,
            segment: 0,
            data: 0,
            strobe: false,
        }
    }

    pub fn ready(&self) -> bool {
        self.pending.is_none()
    }

    /// The segment that the next edge reads.
    pub fn fetching(&self) -> Option<u32> {
        (self.slot == Slot::Read).then_some(self.count)
    }

    /// Whether `ready` and `shown_page` stay as they are for as long as these do.
    #[inline]
    pub fn is_calm(&self, toggle: bool, next_row: u32, port: Port) -> bool {
        let starts = !self.has_seen(toggle);
        let lands = self.pending.is_some_and(|(address, _)| {
            let row = address >> self.segment_bits;
            starts && row == next_row || self.slot != Slot::Idle && row == self.row
        });
        !(lands || starts && next_row == 0 && port.show_page != self.shown_page)
    }

    /// The edges until the last segment's strobe is high: none if a row is starting or has just
    /// ended, and for ever at rest.
    #[inline]
    pub fn edges_to_last_strobe(&self, toggle: bool) -> u64 {
        let after_this = 2 * u64::from(self.layout.segments() - 1 - self.count);
        match self.slot {
            _ if !self.has_seen(toggle) => 0,
            Slot::Idle if self.strobe => 0,
            Slot::Idle => u64::MAX,
            Slot::Read => after_this + 2,
            Slot::Write => after_this + 1,
        }
    }

    #[inline]
    fn has_seen(&self, toggle: bool) -> bool {
        self.toggle_history & 0b111 == 0b111 * u8::from(toggle)
    }

    /// The ticks of `edges`, while it [is calm](Self::is_calm). `pins` makes the panel's pins of
    /// a row, a segment and its byte, and `strobe` is the pin that loads them.
    #[inline]
    pub fn pass(
        &mut self,
        edges: Range<u64>,
        (toggle, next_row, port): (bool, u32, Port),
        recorder: &mut Recorder,
        (pins, strobe): (impl Fn(u32, u32, u8) -> Levels, Levels),
    ) {
        let mut at = edges.start;
        while at < edges.end {
            if self.has_seen(toggle) && self.slot == Slot::Read && at + 2 <= edges.end {
                let left = self.layout.segments() - self.count;
                let whole = left.min(((edges.end - at) / 2).try_into().unwrap_or(left));
                let row = usize::from(self.shown_page) * self.sram.len() / 2
                    + (self.row << self.segment_bits) as usize;
                let (first, bytes) = (self.count, &self.sram[row + self.count as usize..]);
                let bytes = &bytes[..whole as usize];
                recorder.load(at + 1, bytes, strobe, |index, byte| {
                    pins(self.row, first + index as u32, byte)
                });
                at += 2 * u64::from(whole);
                (self.segment, self.data) = (first + whole - 1, bytes[bytes.len() - 1]);
                self.strobe = true;
                self.count = self.segment + u32::from(whole < left);
                self.slot = if whole < left { Slot::Read } else { Slot::Idle };
            } else if self.has_seen(toggle) && self.slot == Slot::Idle && !self.strobe {
                return;
            } else {
                self.tick(toggle, next_row, port);
                at += 1;
                let raised = if self.strobe { strobe } else { 0 };
                recorder.show(at, pins(self.row, self.segment, self.data) | raised);
            }
        }
    }

    /// Each change of `toggle` asks for `next_row`.
    #[inline(always)]
    pub fn tick(&mut self, toggle: bool, next_row: u32, port: Port) {
        let was_ready = self.ready();
        self.segment = self.count;
        self.strobe = self.slot == Slot::Write;
        self.step();

        if self.toggle_history & 0b010 != self.toggle_history >> 1 & 0b010 {
            (self.row, self.count, self.slot) = (next_row, 0, Slot::Read);
            if self.row == 0 {
                self.shown_page = port.show_page;
            }
        }
        self.toggle_history = self.toggle_history << 1 | u8::from(toggle);

        if was_ready && port.data_strobe {
            self.held = port.bus as u8;
        }
        if was_ready && port.address_strobe && self.is_on_panel(port.bus) {
            self.pending = Some((port.bus, port.write_page));
        }
    }

    #[inline]
    fn step(&mut self) {
        if self.slot == Slot::Idle {
            return;
        }
        let (address, page_size) =
            (self.row << self.segment_bits | self.count, self.sram.len() / 2);
        let word = |page: bool| usize::from(page) * page_size + address as usize;
        if self.slot == Slot::Read {
            self.data = self.sram[word(self.shown_page)];
            self.slot = Slot::Write;
            return;
        }
        if let Some((_, page)) = self.pending.take_if(|(wanted, _)| *wanted == address) {
            self.sram[word(page)] = self.held;
        }
        if self.count + 1 < self.layout.segments() {
            (self.count, self.slot) = (self.count + 1, Slot::Read);
        } else {
            self.slot = Slot::Idle;
        }
    }

    fn is_on_panel(&self, address: u32) -> bool {
        let bits = self.segment_bits;
        address >> bits < self.layout.rows() && address % (1 << bits) < self.layout.segments()
    }
}
