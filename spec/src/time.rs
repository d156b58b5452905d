//! Simulated time, in picoseconds since power-up.
//!
//! Clock cycles would not do: the sign's carrier is asynchronous to its oscillator.

use std::time::Duration;

/// A moment or a span of simulated time. It overflows after 213 days.
pub type Picos = u64;

/// One nanosecond.
pub const NANOSECOND: Picos = 1_000;
/// One microsecond.
pub const MICROSECOND: Picos = 1_000 * NANOSECOND;
/// One millisecond.
pub const MILLISECOND: Picos = 1_000 * MICROSECOND;
/// One second.
pub const SECOND: Picos = 1_000 * MILLISECOND;

/// The oscillator of every design that does not say otherwise.
pub const OSCILLATOR_HZ: u32 = 12_000_000;

/// `time` in seconds.
pub fn to_seconds(time: Picos) -> f64 {
    time as f64 / SECOND as f64
}

/// The picosecond nearest to `seconds`, saturating at both ends.
pub fn from_seconds(seconds: f64) -> Picos {
    (seconds * SECOND as f64).round() as Picos
}

/// `time` as a [`Duration`], rounded down to a nanosecond.
pub fn to_duration(time: Picos) -> Duration {
    Duration::from_nanos(time / NANOSECOND)
}

/// The whole periods of a clock that fit in `span`.
pub const fn cycles_in(span: Duration, clock_hz: u32) -> u64 {
    (span.as_nanos() * clock_hz as u128 / 1_000_000_000) as u64
}
