//! From the counters to one wire a row and one a segment.

use glowcast_spec::sign::MatrixParams;
use rust_hdl::prelude::*;

use super::{Row, Segment};
use crate::parts::{Parameter, narrow, parameter};

/// The decoder of the patent's box 60. `row` changes only after `lit` has fallen, so no other row
/// glitches on.
#[derive(LogicBlock, Default)]
pub(super) struct RowDecoder {
    pub row: Signal<In, Row>,
    pub lit: Signal<In, Bit>,
    pub row_n: Signal<Out, Bits<32>>,
    all_off: Parameter<32>,
}

impl RowDecoder {
    pub fn new(params: &MatrixParams) -> Self {
        Self {
            row: narrow(params.layout().row_bits()),
            row_n: narrow(params.rows()),
            all_off: parameter((1u64 << params.rows()) - 1),
            ..Self::default()
        }
    }
}

impl Logic for RowDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.row_n.next =
            self.all_off.val() ^ (bit_cast::<32, 1>(self.lit.val().into()) << self.row.val());
    }
}

/// The decoder of the patent's box 68.
#[derive(LogicBlock, Default)]
pub(super) struct SegmentDecoder {
    pub segment: Signal<In, Segment>,
    pub select: Signal<Out, Bits<32>>,
}

impl SegmentDecoder {
    pub fn new(params: &MatrixParams) -> Self {
        Self { segment: narrow(params.layout().segment_bits()), select: narrow(params.segments()) }
    }
}

impl Logic for SegmentDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.select.next = bits::<32>(1) << self.segment.val();
    }
}
