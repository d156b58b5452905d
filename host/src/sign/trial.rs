//! Panels that the PC takes a sign to have, whatever it was built for.

use glowcast_spec::ParamError;
use glowcast_spec::sign::{Arrangement, ColorOrder, Frame, HubParams, SignParams};

#[derive(Clone, Copy)]
pub(super) struct Trial {
    built: HubParams,
    tried: HubParams,
}

impl Trial {
    pub fn new(
        built: HubParams,
        panels: Arrangement,
        colors: ColorOrder,
    ) -> Result<Self, ParamError> {
        Ok(Self { built, tried: built.rearranged(panels)?.with_color_order(colors)? })
    }

    /// The sign with those panels, unless it has been built anew.
    pub fn on(&self, sign: &SignParams) -> Option<SignParams> {
        (sign.hub_panel()? == self.built).then(|| sign.retold(self.tried))
    }

    /// What the `built` sign must get for the `tried` one to show `frame`, if that differs.
    pub fn recolor(built: &SignParams, tried: &SignParams, frame: &Frame) -> Option<Frame> {
        let (built, real) = (built.hub_panel()?.color_order(), tried.hub_panel()?.color_order());
        let pixel = |x: usize, y| built.stand_in(real, frame.row(y)[x]);
        (built != real).then(|| Frame::from_fn(frame.width(), frame.height(), pixel))
    }
}
