//! The talking LED sign: its panel, the receiver that listens to it, and the PC that feeds it.

mod eye;
mod flash;
mod flashes;
mod gather;
mod heat;
mod hub_panel;
mod line;
pub mod meter;
mod panel;
mod pcm1808;
pub mod picture_meter;
pub mod receiver;
mod retina;
mod rig;
mod scans;
mod scenario;
pub mod vco;
mod view;

pub use flash::Flash;
pub use flashes::Flashes;
#[doc(hidden)]
pub use gather::Glow;
pub use hub_panel::HubPanel;
pub use panel::{MatrixPanel, Wiring};
pub use pcm1808::Pcm1808;
pub use retina::Retina;
pub use rig::Rig;
pub use scenario::{Scenario, ScenarioError};
#[doc(hidden)]
pub use view::view;
