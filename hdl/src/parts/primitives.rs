//! The only blocks with hand-written Verilog: what `#[hdl_gen]` cannot say.

use std::fmt::Write;

use glowcast_spec::bits_for;
use rust_hdl::prelude::*;

use super::narrow;

/// A `DFF` with a power-up value other than zero.
#[derive(LogicBlock, Default)]
pub(crate) struct PresetDff<T: Synth> {
    pub d: Signal<In, T>,
    pub q: Signal<Out, T>,
    pub clock: Signal<In, Clock>,
    _preset: T,
}

impl<T: Synth> PresetDff<T> {
    pub fn new(preset: T) -> Self {
        let q = Signal::new_with_default(preset);
        Self { d: Signal::default(), q, clock: Signal::default(), _preset: preset }
    }
}

impl<T: Synth> Logic for PresetDff<T> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            self.q.next = self.d.val();
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    fn hdl(&self) -> Verilog {
        let preset = self._preset.verilog();
        Verilog::Custom(format!("initial q = {preset:x};\nalways @(posedge clock) q <= d;"))
    }

    fn timing(&self) -> Vec<TimingInfo> {
        DFF::<T>::default().timing()
    }
}

/// Makes a clock of a logic level.
#[derive(LogicBlock, Default)]
pub(crate) struct AsClock {
    pub level: Signal<In, Bit>,
    pub clock: Signal<Out, Clock>,
}

impl Logic for AsClock {
    fn update(&mut self) {
        self.clock.next = self.level.val().into();
    }

    fn connect(&mut self) {
        self.clock.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Wrapper(Wrapper { code: "assign clock = level;".into(), cores: String::new() })
    }
}

/// Block RAM with `W`-bit words, addresses of up to `A` bits, and known contents at power-up.
///
/// `read_data` changes on the clock after `read`, and holds until the next. Reading a word in the
/// cycle that writes it is misuse: an iCE40 returns neither the old value nor the new.
#[derive(LogicBlock, Default)]
pub(crate) struct Ram<const W: usize, const A: usize> {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<A>>,
    pub write_data: Signal<In, Bits<W>>,
    pub read: Signal<In, Bit>,
    pub read_address: Signal<In, Bits<A>>,
    pub read_data: Signal<Out, Bits<W>>,
    _words: Vec<u32>,
}

impl<const W: usize, const A: usize> Ram<W, A> {
    /// As many words as `contents`, which must be a power of two.
    pub fn new(contents: impl IntoIterator<Item = u32>) -> Self {
        let words: Vec<u32> = contents.into_iter().collect();
        assert!(words.len().is_power_of_two());
        let address_bits = bits_for(words.len() as u64 - 1);
        Self {
            write_address: narrow(address_bits),
            read_address: narrow(address_bits),
            _words: words,
            ..Self::default()
        }
    }
}

impl<const W: usize, const A: usize> Logic for Ram<W, A> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            if self.read.val() {
                self.read_data.next = self._words[self.read_address.val().index()].to_bits();
            }
            if self.write.val() {
                self._words[self.write_address.val().index()] = self.write_data.val().to_u32();
            }
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        let (top, depth) = (W - 1, self._words.len());
        let mut presets = String::new();
        for (address, word) in self._words.iter().enumerate().filter(|(_, word)| **word != 0) {
            _ = writeln!(presets, "    words[{address}] = {W}'h{word:X};");
        }
        // yosys would make so few bits of flip-flops, and logic cells are scarcer than block RAMs.
        let style = if W * depth <= 64 { ", ram_style = \"block\"" } else { "" };
        Verilog::Custom(format!(
            "\
// No word is read in the cycle that writes it, so no bypass logic is needed.
(* no_rw_check{style} *)
reg [{top}:0] words [0:{last}];

integer i;
initial begin
    read_data = {W}'d0;
    for (i = 0; i < {depth}; i = i + 1) words[i] = {W}'d0;
{presets}end

always @(posedge clock) begin
    if (read) read_data <= words[read_address];
    if (write) words[write_address] <= write_data;
end",
            last = depth - 1,
        ))
    }
}

/// A RAM of bytes with one address for reading and writing, of up to `A` bits.
///
/// `read_data` changes on every clock that does not write. One that outgrows the block RAMs goes in
/// the UP5K's SPRAM, which has no contents at power-up: so never use a word that was not written.
#[derive(LogicBlock, Default)]
pub(crate) struct SinglePortRam<const A: usize> {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Bits<A>>,
    pub write: Signal<In, Bit>,
    pub write_data: Signal<In, Bits<8>>,
    pub read_data: Signal<Out, Bits<8>>,
    _words: Vec<u8>,
}

impl<const A: usize> SinglePortRam<A> {
    /// The largest power of two that the block RAMs of a UP5K or an HX8K hold with some to spare.
    const BLOCK_RAM_BYTES: usize = 8192;

    pub fn new(address_bits: u32) -> Self {
        Self {
            address: narrow(address_bits),
            _words: vec![0; 1 << address_bits],
            ..Self::default()
        }
    }
}

impl<const A: usize> Logic for SinglePortRam<A> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            let word = &mut self._words[self.address.val().index()];
            if self.write.val() {
                *word = self.write_data.val().to_u8();
            } else {
                self.read_data.next = word.to_bits();
            }
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        let style = if self._words.len() > Self::BLOCK_RAM_BYTES {
            "(* ram_style = \"huge\" *)\n"
        } else {
            ""
        };
        Verilog::Custom(format!(
            "\
// No byte is used before it has been written, so none needs a value at power-up.
{style}reg [7:0] bytes [0:{last}];

always @(posedge clock) begin
    if (write) bytes[address] <= write_data;
    else read_data <= bytes[address];
end",
            last = self._words.len() - 1,
        ))
    }
}
