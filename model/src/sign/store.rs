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

/// A byte that has gone into the SRAM.
pub(super) struct Landed {
    pub page: bool,
    pub row: u32,
    pub segment: u32,
    pub byte: u8,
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
    /// The bits of a write's address that the scan must match.
    compared: u32,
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
    pub fn new(layout: Layout, sram: Vec<u8>, compared_bits: u32) -> Self {
        Self {
            layout,
            segment_bits: layout.segment_bits(),
            compared: (1 << compared_bits) - 1,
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

    /// Whether no write can land until another row starts.
    #[inline]
    pub fn is_calm(&self) -> bool {
        self.pending.is_none() || self.slot == Slot::Idle
    }

    /// Whether a tick that starts no row would do nothing.
    #[inline]
    pub fn rests(&self, port: Port) -> bool {
        let is_written = self.ready() && (port.data_strobe || port.address_strobe);
        self.slot == Slot::Idle && !self.strobe && !is_written
    }

    /// The edges until the last segment's strobe is high: none while it is, and for ever at rest.
    #[inline]
    pub fn edges_to_last_strobe(&self) -> u64 {
        let after_this = 2 * u64::from(self.layout.segments() - 1 - self.count);
        match self.slot {
            Slot::Idle if self.strobe => 0,
            Slot::Idle => u64::MAX,
            Slot::Read => after_this + 2,
            Slot::Write => after_this + 1,
        }
    }

    /// The ticks of `edges`, in which no row starts and it [is calm](Self::is_calm). `pins` makes
    /// the panel's pins of a segment and its byte, and `strobe` is the pin that loads them.
    #[inline]
    pub fn pass(
        &mut self,
        edges: Range<u64>,
        recorder: &mut Recorder,
        (pins, strobe): (impl Fn(u32, u8) -> Levels, Levels),
    ) {
        let mut at = edges.start;
        while at < edges.end && (self.slot != Slot::Idle || self.strobe) {
            if self.slot == Slot::Read && at + 2 <= edges.end {
                let left = self.layout.segments() - self.count;
                let whole = left.min(((edges.end - at) / 2).try_into().unwrap_or(left));
                let first = self.count;
                let bytes = &self.sram[self.word(self.shown_page, self.address())..];
                let bytes = &bytes[..whole as usize];
                recorder
                    .load(at + 1, bytes, strobe, |index, byte| pins(first + index as u32, byte));
                at += 2 * u64::from(whole);
                (self.segment, self.data) = (first + whole - 1, bytes[bytes.len() - 1]);
                self.strobe = true;
                self.count = self.segment + u32::from(whole < left);
                self.slot = if whole < left { Slot::Read } else { Slot::Idle };
            } else {
                self.step();
                at += 1;
                let raised = if self.strobe { strobe } else { 0 };
                recorder.show(at, pins(self.segment, self.data) | raised);
            }
        }
    }

    /// `start` asks for a row of a page.
    #[inline(always)]
    pub fn tick(&mut self, start: Option<(u32, bool)>, port: Port) -> Option<Landed> {
        let was_ready = self.ready();
        let landed = self.step();
        if let Some((row, page)) = start {
            (self.row, self.shown_page, self.count, self.slot) = (row, page, 0, Slot::Read);
        }
        if was_ready && port.data_strobe {
            self.held = port.bus as u8;
        }
        if was_ready && port.address_strobe && self.is_on_panel(port.bus) {
            self.pending = Some((port.bus, port.write_page));
        }
        landed
    }

    #[inline]
    fn step(&mut self) -> Option<Landed> {
        (self.segment, self.strobe) = (self.count, self.slot == Slot::Write);
        if self.slot == Slot::Read {
            self.data = self.sram[self.word(self.shown_page, self.address())];
            self.slot = Slot::Write;
        }
        if !self.strobe {
            return None;
        }
        let (scanned, compared) = (self.address(), self.compared);
        if self.count + 1 < self.layout.segments() {
            (self.count, self.slot) = (self.count + 1, Slot::Read);
        } else {
            self.slot = Slot::Idle;
        }
        let (address, page) = self.pending.take_if(|it| (it.0 ^ scanned) & compared == 0)?;
        let word = self.word(page, address);
        self.sram[word] = self.held;
        let (row, segment) = (address >> self.segment_bits, self.segment);
        Some(Landed { page, row, segment, byte: self.held })
    }

    #[inline]
    fn address(&self) -> u32 {
        self.row << self.segment_bits | self.count
    }

    #[inline]
    fn word(&self, page: bool, address: u32) -> usize {
        usize::from(page) * self.sram.len() / 2 + address as usize
    }

    fn is_on_panel(&self, address: u32) -> bool {
        let bits = self.segment_bits;
        address >> bits < self.layout.rows() && address % (1 << bits) < self.layout.segments()
    }
}
