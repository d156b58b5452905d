//! What a device says when its pins are abused.

use glowcast_spec::time::{MICROSECOND, Picos};

/// The circuit did something that the real part would not forgive.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at {:.3} us, {what}", *at as f64 / MICROSECOND as f64)]
#[non_exhaustive]
pub struct Violation {
    /// When.
    pub at: Picos,
    /// What happened.
    pub what: String,
}

impl Violation {
    /// Fails with `what` if `broken`.
    #[inline]
    pub(crate) fn when(broken: bool, at: Picos, what: &str) -> Result<(), Self> {
        if broken { Err(Self { at, what: what.to_owned() }) } else { Ok(()) }
    }
}
