//! The ports of a design, packed so that every engine reports them alike.

/// The levels of all the inputs, or of all the outputs, of a design. A [`Pin`] picks out one port.
pub type Levels = u128;

/// The levels of all the inputs, or all the outputs, from a moment on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    /// The moment: a time in picoseconds for an engine, and a count of clock edges for a model.
    pub at: u64,
    /// The levels.
    pub levels: Levels,
}

/// The name of an input that says that the clock is steady. On a board it is no pin: the design
/// then runs straight from the PLL, and this is the PLL's lock.
pub const LOCKED: &str = "locked";

/// A port, and its place in [`Levels`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    name: &'static str,
    offset: u32,
    width: u32,
}

impl Pin {
    pub(crate) const fn first(name: &'static str, width: u32) -> Self {
        Self { name, offset: 0, width }
    }

    /// The port packed after this one.
    pub(crate) const fn then(self, name: &'static str, width: u32) -> Self {
        let offset = self.offset + self.width;
        assert!(width <= u64::BITS && offset + width <= Levels::BITS);
        Self { name, offset, width }
    }

    /// The same port on a design that needs only its low `width` bits.
    pub(crate) const fn narrowed(self, width: u32) -> Self {
        assert!(width <= self.width);
        Self { width, ..self }
    }

    /// Its name in Verilog and in waveforms.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// Its lowest bit in [`Levels`].
    #[doc(hidden)]
    pub const fn offset(self) -> u32 {
        self.offset
    }

    /// How many wires it has.
    pub const fn width(self) -> u32 {
        self.width
    }

    /// Its bits in [`Levels`].
    #[inline]
    pub const fn mask(self) -> Levels {
        ((1 << self.width) - 1) << self.offset
    }

    /// Its value in `levels`.
    #[inline]
    pub const fn get(self, levels: Levels) -> u64 {
        ((levels & self.mask()) >> self.offset) as u64
    }

    /// Whether any of its wires is high in `levels`.
    #[inline]
    pub const fn is_high(self, levels: Levels) -> bool {
        levels & self.mask() != 0
    }

    /// Levels with `value` on this port and every other port low.
    #[inline]
    pub fn put(self, value: impl Into<Levels>) -> Levels {
        value.into() << self.offset & self.mask()
    }

    /// `levels` with `value` on this port.
    #[inline]
    pub fn set(self, levels: Levels, value: impl Into<Levels>) -> Levels {
        levels & !self.mask() | self.put(value)
    }
}

/// Every port of a design but its clock.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pinout {
    /// What it reads.
    pub inputs: Vec<Pin>,
    /// What it drives.
    pub outputs: Vec<Pin>,
    /// The inputs at power-up, before anything drives them.
    pub idle: Levels,
    /// The outputs that are safe only when high, which a board pulls up.
    pub rest_high: Levels,
    /// An output and an input that share one pin of a board.
    pub open_drain: Option<OpenDrain>,
}

impl Pinout {
    pub(crate) fn new(
        inputs: Vec<Pin>,
        outputs: Vec<Pin>,
        idle: Levels,
        rest_high: Levels,
    ) -> Self {
        Self { inputs, outputs, idle, rest_high, open_drain: None }
    }
}

/// A pin that is pulled low or left free, and is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenDrain {
    /// Its name on a board.
    pub name: &'static str,
    /// Low to pull it low.
    pub output: Pin,
    /// Its level.
    pub input: Pin,
}
