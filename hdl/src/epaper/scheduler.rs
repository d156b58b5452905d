//! Decides which pixel line is written next, and for how long.

use glowcast_spec::bits_for;
use glowcast_spec::epaper::{EpaperParams, MAX_PASSES, Method};
use rust_hdl::prelude::*;

use super::margins::Margins;
use super::{Clocks, MethodCode, Row};
use crate::parts::{Parameter, Ram, narrow, narrow_dff, parameter};

/// What each method does in one pass.
#[derive(LogicBlock, Default)]
struct Recipe {
    pub method: Signal<In, MethodCode>,
    pub pass: Signal<In, Bits<4>>,
    /// The `timed` method strikes a line once for each level.
    pub slice: Signal<In, Bits<4>>,
    pub passes: Signal<Out, Bits<4>>,
    pub has_more_slices: Signal<Out, Bit>,
    pub threshold: Signal<Out, Bits<4>>,
    pub weights: Signal<Out, Bits<4>>,
    pub duration: Signal<Out, Clocks>,
    saturation: Parameter<21>,
    base: Parameter<21>,
    last_base: Parameter<21>,
    per_level: Parameter<21>,
    scroll_passes: Parameter<4>,
    equal_passes: Parameter<4>,
    binary_passes: Parameter<4>,
}

impl Recipe {
    fn new(params: &EpaperParams) -> Self {
        const { assert!(Method::Full as u8 == 1 && Method::Binary as u8 == 6) };
        Self {
            saturation: parameter(params.saturation_clocks()),
            base: parameter(params.base_clocks()),
            last_base: parameter(params.last_base_clocks()),
            per_level: parameter(params.level_clocks()),
            scroll_passes: parameter(params.passes(Method::Scroll)),
            equal_passes: parameter(params.passes(Method::Equal)),
            binary_passes: parameter(params.passes(Method::Binary)),
            ..Self::default()
        }
    }
}

impl Logic for Recipe {
    #[hdl_gen]
    fn update(&mut self) {
        self.passes.next = 1.into();
        self.has_more_slices.next = false;
        self.threshold.next = 0.into();
        self.weights.next = 0xF.into();
        self.duration.next = self.per_level.val();
        match self.method.val().index() {
            1 => self.duration.next = self.saturation.val(),
            2 => self.duration.next = self.base.val(),
            3 => {
                self.passes.next = self.scroll_passes.val();
                self.duration.next = self.base.val();
                if self.pass.val() + 1 == self.scroll_passes.val() {
                    self.duration.next = self.last_base.val();
                }
            }
            4 => {
                self.passes.next = self.equal_passes.val();
                self.threshold.next = self.pass.val();
            }
            5 => {
                self.has_more_slices.next = self.slice.val() + 1 != self.equal_passes.val();
                self.threshold.next = self.slice.val();
            }
            6 => {
                self.passes.next = self.binary_passes.val();
                self.weights.next = bits::<4>(1) << self.pass.val().get_bits::<2>(0);
                self.duration.next = self.per_level.val() << self.pass.val().get_bits::<2>(0);
            }
            _ => self.passes.next = 0.into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    /// Between two pixel lines: the only time that an update can get in.
    Idle,
    Fetch,
    Judge,
    Shift,
    Launch,
    Next,
}

/// After each update it erases, and then makes pass after pass from the top.
///
/// Every pixel line remembers its method and the passes that it has had, and is struck only in the
/// pass that it is due. So lines that an update interrupts go on from where they were once the new
/// ones have caught up, and lines that are finished are never touched. A line with no pixel to
/// write in a pass takes no writing time.
#[derive(LogicBlock, Default)]
pub(super) struct PassScheduler {
    pub clock: Signal<In, Clock>,
    pub loader_wants: Signal<In, Bit>,
    pub granted: Signal<Out, Bit>,
    pub update_ended: Signal<In, Bit>,
    pub renews: Signal<In, Bit>,
    pub renewed_row: Signal<In, Row>,
    pub renewed_method: Signal<In, MethodCode>,
    pub renewed_adds: Signal<In, Bit>,
    pub brightens: Signal<In, Bit>,
    pub must_erase: Signal<In, Bit>,
    /// There are passes still to make.
    pub working: Signal<Out, Bit>,
    pub erases: Signal<Out, Bit>,
    pub row: Signal<Out, Row>,
    pub text_line: Signal<Out, Bits<5>>,
    pub threshold: Signal<Out, Bits<4>>,
    pub weights: Signal<Out, Bits<4>>,
    pub margin: Signal<Out, Bits<9>>,
    pub reach: Signal<In, Bits<9>>,
    pub shift: Signal<Out, Bit>,
    pub shifting: Signal<In, Bit>,
    pub has_pixels: Signal<In, Bit>,
    pub timer_idle: Signal<In, Bit>,
    pub fire: Signal<Out, Bit>,
    pub duration: Signal<Out, Clocks>,
    recipe: Recipe,
    /// For each pixel line, from the top: whether it adds, its method, and the passes that it has had.
    progress: Ram<8, 8>,
    margins: Margins,
    finishes: Signal<Local, Bit>,
    stage: DFF<Stage>,
    has_work: DFF<Bit>,
    erasing: DFF<Bit>,
    pass: DFF<Bits<4>>,
    slice: DFF<Bits<4>>,
    current_row: DFF<Row>,
    current_line: DFF<Bits<5>>,
    line_row: DFF<Bits<4>>,
    begins: Signal<Local, Bit>,
    is_due: Signal<Local, Bit>,
    gives_way: Signal<Local, Bit>,
    launches: Signal<Local, Bit>,
    slices_on: Signal<Local, Bit>,
    last_row: Parameter<8>,
    saturation: Parameter<21>,
}

impl PassScheduler {
    pub fn new(params: &EpaperParams) -> Self {
        const { assert!(MAX_PASSES == 15) };
        Self {
            renewed_row: narrow(params.row_bits()),
            row: narrow(params.row_bits()),
            duration: narrow(bits_for(params.saturation_clocks().into())),
            recipe: Recipe::new(params),
            progress: Ram::new(vec![0; 1 << params.row_bits()]),
            margins: Margins::new(params),
            current_row: narrow_dff(params.row_bits()),
            last_row: parameter(params.rows() - 1),
            saturation: parameter(params.saturation_clocks()),
            ..Self::default()
        }
    }
}

impl Logic for PassScheduler {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            stage,
            has_work,
            erasing,
            pass,
            slice,
            current_row,
            current_line,
            line_row
        );
        clock!(self, clock, progress, margins);
        self.recipe.method.next = self.progress.read_data.val().get_bits::<3>(4);
        if self.brightens.val() && self.progress.read_data.val().get_bits::<3>(4) == 2 {
            self.recipe.method.next = 3.into();
        }
        self.recipe.pass.next = self.pass.q.val();
        self.recipe.slice.next = self.slice.q.val();
        self.granted.next = self.stage.q.val() == Stage::Idle;
        self.working.next = self.has_work.q.val();
        self.erases.next = self.erasing.q.val();
        self.row.next = self.current_row.q.val();
        self.text_line.next = self.current_line.q.val();
        self.threshold.next = self.recipe.threshold.val();
        self.weights.next = self.recipe.weights.val();

        self.begins.next = self.granted.val() && self.has_work.q.val() && !self.loader_wants.val();
        self.is_due.next = self.stage.q.val() == Stage::Judge
            && self.progress.read_data.val().get_bits::<4>(0) == self.pass.q.val()
            && self.pass.q.val() < self.recipe.passes.val();
        self.gives_way.next = self.loader_wants.val() && self.slice.q.val() == 0;
        self.launches.next = self.stage.q.val() == Stage::Launch
            && !self.gives_way.val()
            && (self.timer_idle.val() || !(self.erasing.q.val() || self.has_pixels.val()));
        self.fire.next = self.launches.val() && (self.erasing.q.val() || self.has_pixels.val());
        self.slices_on.next =
            self.fire.val() && !self.erasing.q.val() && self.recipe.has_more_slices.val();
        self.shift.next = (self.begins.val() && self.must_erase.val())
            || self.is_due.val()
            || self.slices_on.val();
        self.duration.next = 0.into();
        if self.erasing.q.val() {
            self.duration.next = self.saturation.val();
        } else if self.fire.val() {
            self.duration.next = self.recipe.duration.val();
        }

        self.progress.read.next = self.stage.q.val() == Stage::Fetch;
        self.progress.read_address.next = self.current_row.q.val();
        self.finishes.next = self.launches.val() && !self.erasing.q.val() && !self.slices_on.val();
        self.progress.write.next = self.renews.val() || self.finishes.val();
        self.margins.row.next = self.current_row.q.val();
        self.margins.fetch.next = self.stage.q.val() == Stage::Fetch;
        self.margins.is_first_pass.next = self.pass.q.val() == 0;
        self.margins.adds.next = self.progress.read_data.val().get_bit(7);
        self.margins.store.next = self.finishes.val();
        self.margins.reach.next = self.reach.val();
        self.margin.next = self.margins.margin.val();
        if self.granted.val() {
            self.progress.write_address.next = self.renewed_row.val();
            self.progress.write_data.next = (bit_cast::<8, 1>(self.renewed_adds.val().into()) << 7)
                | (bit_cast::<8, 3>(self.renewed_method.val()) << 4);
        } else {
            self.progress.write_address.next = self.current_row.q.val();
            self.progress.write_data.next = self.progress.read_data.val() + 1;
        }

        if self.shift.val() {
            self.stage.d.next = Stage::Shift;
        } else if self.begins.val() {
            self.stage.d.next = Stage::Fetch;
        } else if self.stage.q.val() == Stage::Fetch {
            self.stage.d.next = Stage::Judge;
        } else if self.stage.q.val() == Stage::Judge
            || (self.launches.val() && !self.erasing.q.val())
        {
            self.stage.d.next = Stage::Next;
        } else if self.stage.q.val() == Stage::Shift && !self.shifting.val() {
            self.stage.d.next = Stage::Launch;
        } else if self.stage.q.val() == Stage::Next
            || self.launches.val()
            || (self.stage.q.val() == Stage::Launch && self.gives_way.val())
        {
            self.stage.d.next = Stage::Idle;
        }
        if self.begins.val() {
            self.erasing.d.next = self.must_erase.val();
        }
        if self.slices_on.val() {
            self.slice.d.next = self.slice.q.val() + 1;
        } else if self.launches.val() {
            self.slice.d.next = 0.into();
        }

        if self.update_ended.val()
            || (self.stage.q.val() == Stage::Next
                && self.current_row.q.val() == self.last_row.val())
        {
            self.current_row.d.next = 0.into();
            self.current_line.d.next = 0.into();
            self.line_row.d.next = 0.into();
            self.pass.d.next = self.pass.q.val() + 1;
            self.has_work.d.next = self.update_ended.val() || self.pass.q.val() != 14;
            if self.update_ended.val() {
                self.pass.d.next = 0.into();
            }
        } else if self.stage.q.val() == Stage::Next {
            self.current_row.d.next = self.current_row.q.val() + 1;
            self.line_row.d.next = self.line_row.q.val() + 1;
            if self.line_row.q.val() == 8 {
                self.line_row.d.next = 0.into();
                self.current_line.d.next = self.current_line.q.val() + 1;
            }
        }
    }
}
