//! Runs a glowcast design: engines, traces, scenarios, and the devices on its pins.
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
//! use glowcast_sim::engine::{Engine, EngineKind};
//! use glowcast_sim::sign::{MatrixPanel, Wiring};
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
mod i2c;
pub mod label;
pub mod messages;
#[doc(hidden)]
pub mod noise;
pub mod receiver;
pub mod sign;
pub mod station;
pub mod switches;
#[doc(hidden)]
pub mod trace;
pub mod uart;
mod violation;

pub use violation::Violation;

/// The generator behind all noise and every seeded stimulus. Its sequence is fixed, unlike `StdRng`'s.
#[doc(hidden)]
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;
