//! The `receiver` design: the beam that reaches it, and the devices that play its outputs.
//!
//! ```text
//! sign -> light -> Beam -> comparator -> receiver -+-> I2S DAC ---> 48 kHz samples
//!                                                  +-> RC filter -> 48 kHz samples
//! ```

mod beam;
mod companion;
mod i2s_dac;
mod rc_filter;
mod rig;
mod scenario;
#[cfg(test)]
mod tests;

use glowcast_spec::time::MICROSECOND;

use crate::trace::View;
pub use beam::{Beam, BeamError};
pub use companion::Companion;
pub use rig::{Heard, Rig};
pub use scenario::Scenario;

/// The receiver's waves, opened where its squelch does.
#[doc(hidden)]
pub const VIEW: View = View {
    groups: &[
        ("Light", &["light", "edges.rose", "edges.fell", "polarity.start"]),
        ("Flywheel", &["flywheel.beat", "flywheel.missing", "flywheel.crowded", "bridge.ago"]),
        ("Sound", &["first_shot.pulse", "muted", "squelch.gain", "dc_block.sample"]),
        ("Outputs", &["bclk", "lrclk", "sdata", "sigma_delta"]),
    ],
    focus: &["muted", "light"],
    span: 60 * MICROSECOND,
};
