//! Engines, device models, scenarios and proofs for the glowcast designs.
//!
//! ```text
//! host -> input levels -> Engine -> output Changes -> devices -> pictures, sound, text
//! ```
//!
//! Whatever a scenario reports was read from the output pins by a model of the device on them.
//!
//! An [`Engine`](engine::Engine) runs a design. Each circuit's module has the devices for its pins,
//! which can watch a design of your own just as well.
//!
//! ```
//! use glowcast_spec::sign::MatrixParams;
//! use glowcast_spec::time::MILLISECOND;
//! use glowcast_testbench::engine::{Engine, EngineKind};
//! use glowcast_testbench::sign::{MatrixPanel, Wiring};
//!
//! let core = MatrixParams::default();
//! let mut engine = Engine::new(&core, EngineKind::Rtl)?;
//! let mut panel = MatrixPanel::new(&core, Wiring::Binary);
//! engine.run(MILLISECOND);
//! engine.drain().try_for_each(|change| panel.see(change))?;
//! let (_, picture) = panel.retina().take_pictures().pop().expect("a whole scan");
//! assert_eq!(picture, core.test_pattern());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod dsp;
pub mod engine;
pub mod epaper;
pub mod label;
#[doc(hidden)]
pub mod lockstep;
pub mod messages;
#[doc(hidden)]
pub mod mutation;
#[doc(hidden)]
pub mod noise;
#[doc(hidden)]
pub mod proof;
pub mod receiver;
pub mod sign;
pub mod station;
pub mod switches;
#[doc(hidden)]
pub mod trace;
pub mod uart;
#[doc(hidden)]
pub mod verilog;
mod violation;

pub use violation::Violation;
