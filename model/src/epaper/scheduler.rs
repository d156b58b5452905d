//! Plans each strike, and shifts it out.

use glowcast_spec::epaper::{EpaperParams, LINE_ROWS, MAX_PASSES, Method, pins};
use glowcast_spec::pins::Levels;

use super::loader::{Line, Loader};

/// The data pins, which all lie in the low byte of the outputs.
const GRID: u8 = pins::GRID_DATA.mask() as u8;
const CATHODE: u8 = pins::CATHODE_DATA.mask() as u8;
const ANODE: u8 = pins::ANODE_DATA.mask() as u8;

/// What the timer is to do.
#[derive(Clone, Copy)]
pub(super) struct Strike {
    pub erases: bool,
    pub clocks: u32,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Idle,
    Fetch,
    Judge,
    /// With the edges so far.
    Shift(usize),
    Launch,
    Next,
}

#[derive(Default)]
pub(super) struct Scheduler {
    params: EpaperParams,
    stage: Stage,
    pub is_working: bool,
    pass: u32,
    row: usize,
    slice: u32,
    /// The data pins for each electrode of the shift in hand, and its strike unless it is blank.
    chains: Vec<u8>,
    strike: Option<Strike>,
    /// The margin and the extent that the line in hand will have after this pass.
    span: (usize, usize),
    /// The three data pins and their clock.
    pub pins: Levels,
}

impl Scheduler {
    pub fn new(params: &EpaperParams) -> Self {
        Self { params: *params, ..Self::default() }
    }

    #[inline]
    pub fn grants(&self) -> bool {
        self.stage == Stage::Idle
    }

    /// Whether a tick would do nothing, while the loader and the timer are as they are.
    #[inline]
    pub fn is_waiting(&self, loader_wants: bool, timer_idle: bool) -> bool {
        match self.stage {
            Stage::Idle => loader_wants || !self.is_working,
            Stage::Launch if loader_wants && self.slice == 0 => false,
            Stage::Launch => self.strike.is_some() && !timer_idle,
            _ => false,
        }
    }

    /// Runs up to `limit` edges of the shift in hand, if there is one, and returns how many. Gives
    /// `changed` each of them that changes the pins, counted from 1, and the new levels.
    #[inline]
    pub fn shift_for(&mut self, limit: u64, mut changed: impl FnMut(u64, Levels)) -> u64 {
        let mut ran = 0;
        while ran < limit
            && let Stage::Shift(edges) = self.stage
        {
            let before = self.pins;
            (self.stage, ran) = (self.shift(edges), ran + 1);
            if self.pins != before {
                changed(ran, self.pins);
            }
        }
        ran
    }

    pub fn start_again(&mut self) {
        (self.is_working, self.pass, self.row) = (true, 0, 0);
    }

    /// Returns the strike that this edge fires.
    #[inline]
    pub fn tick(
        &mut self,
        loader: &mut Loader,
        loader_wants: bool,
        timer_idle: bool,
    ) -> Option<Strike> {
        self.stage = match self.stage {
            Stage::Idle if loader_wants || !self.is_working => Stage::Idle,
            Stage::Idle if loader.to_erase != 0 => self.plan_erase(loader.to_erase),
            Stage::Idle => Stage::Fetch,
            Stage::Fetch => Stage::Judge,
            Stage::Judge => self.plan_write(&loader.lines[self.row], loader.brightens),
            Stage::Shift(edges) => self.shift(edges),
            Stage::Launch if loader_wants && self.slice == 0 => Stage::Idle,
            Stage::Launch if self.is_waiting(loader_wants, timer_idle) => Stage::Launch,
            Stage::Launch => return self.launch(loader),
            Stage::Next => {
                self.row = (self.row + 1) % loader.lines.len();
                self.pass += u32::from(self.row == 0);
                self.is_working = self.pass < MAX_PASSES;
                Stage::Idle
            }
        };
        None
    }

    /// Each bit takes two edges: the second puts it on the pins, and the next raises the clock.
    #[inline]
    fn shift(&mut self, edges: usize) -> Stage {
        let clock = pins::SHIFT_CLOCK.mask();
        match self.chains.iter().rev().nth(edges / 2) {
            Some(&data) if edges % 2 == 1 => self.pins = data.into(),
            None if edges % 2 == 1 => {
                self.pins &= !clock;
                return Stage::Launch;
            }
            _ if edges > 0 => self.pins |= clock,
            _ => {}
        }
        Stage::Shift(edges + 1)
    }

    fn launch(&mut self, loader: &mut Loader) -> Option<Strike> {
        let (strike, line) = (self.strike, &mut loader.lines[self.row]);
        let slices_on = line.method == Some(Method::Timed) && self.slice + 2 < self.params.levels();
        self.stage = match strike {
            Some(Strike { erases: true, .. }) => {
                loader.to_erase = 0;
                Stage::Idle
            }
            Some(_) if slices_on => {
                self.slice += 1;
                self.plan_write(line, loader.brightens)
            }
            _ => {
                (line.margin, line.extent) = self.span;
                (line.passes_done, self.slice) = (line.passes_done + 1, 0);
                Stage::Next
            }
        };
        strike
    }

    fn plan_erase(&mut self, text_lines: u32) -> Stage {
        let anode = |place| ANODE * (text_lines.checked_shr(place).unwrap_or(0) & 1) as u8;
        self.chains = (0..self.params.chain()).map(anode).collect();
        self.strike = Some(Strike { erases: true, clocks: self.params.saturation_clocks() });
        Stage::Shift(0)
    }

    fn plan_write(&mut self, line: &Line, brightens: bool) -> Stage {
        let Self { params, pass, slice, .. } = *self;
        let is_due = |method: &Method| line.passes_done == pass && pass < params.passes(*method);
        let method =
            line.method.map(|it| if brightens && it == Method::Skim { Method::Scroll } else { it });
        let Some(method) = method.filter(is_due) else { return Stage::Next };
        let is_written = |level: u32| match method {
            Method::Equal => level > pass,
            Method::Timed => level > slice,
            Method::Binary => level >> pass & 1 == 1,
            _ => level > 0,
        };
        let clocks = match method {
            Method::Full => params.saturation_clocks(),
            Method::Skim | Method::Scroll => {
                params.base_clocks().min(params.saturation_clocks() - pass * params.base_clocks())
            }
            Method::Binary => params.level_clocks() << pass,
            _ => params.level_clocks(),
        };
        let (bits, levels) = (params.pixel_bits(), params.levels());
        let written: u32 =
            (0..1 << bits).map(|level| u32::from(is_written(level.min(levels - 1))) << level).sum();
        self.chains.clear();
        self.chains.resize(params.chain() as usize, 0);
        for (places, &byte) in self.chains.chunks_mut(8 / bits as usize).zip(&line.bytes) {
            let mut pixels = u32::from(byte);
            for data in places {
                let is_on = written >> (pixels & ((1 << bits) - 1)) & 1 == 1;
                (*data, pixels) = (GRID * u8::from(is_on), pixels >> bits);
            }
        }
        let extent = if pass == 0 && !line.adds { 0 } else { line.extent };
        let margin = if pass == 0 { extent } else { line.margin };
        let last = line.bytes.iter().enumerate().rfind(|it| *it.1 != 0);
        let reach =
            last.map_or(0, |(at, byte)| (8 * at + byte.ilog2() as usize) / bits as usize + 1);
        self.span = (margin, extent.max(reach));
        self.chains.iter_mut().take(margin).for_each(|data| *data = 0);
        let has_pixels = self.chains.contains(&GRID);
        self.chains[self.row] |= CATHODE;
        self.chains[self.row / LINE_ROWS as usize] |= ANODE;
        self.strike = has_pixels.then_some(Strike { erases: false, clocks });
        Stage::Shift(0)
    }
}
