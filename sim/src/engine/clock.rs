//! When a clock's edges fall.

use glowcast_spec::time::{Picos, SECOND};

/// A period as an exact fraction of picoseconds, so that a long run never drifts.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    picos: Divisor,
    edges: Divisor,
}

/// Divides by multiplying, which is several times faster.
#[derive(Clone, Copy, Debug)]
struct Divisor {
    value: u64,
    /// 2^64 over the value, rounded down.
    reciprocal: u64,
}

impl Divisor {
    fn new(value: u64) -> Self {
        Self { value, reciprocal: u64::MAX / value }
    }

    #[inline]
    fn divide(self, number: u64) -> u64 {
        // The estimate is right, or one short.
        let estimate = ((u128::from(number) * u128::from(self.reciprocal)) >> 64) as u64;
        estimate + u64::from(number - estimate * self.value >= self.value)
    }
}

impl Clock {
    /// One of this frequency.
    pub fn new(hz: u32) -> Self {
        let (mut common, mut rest) = (SECOND, u64::from(hz));
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
        Self { picos: Divisor::new(SECOND / common), edges: Divisor::new(u64::from(hz) / common) }
    }

    /// The time of a rising edge, counted from 1, rounded down.
    #[inline]
    pub fn time_of(self, edge: u64) -> Picos {
        match edge.checked_mul(self.picos.value) {
            Some(product) => self.edges.divide(product),
            None => {
                (u128::from(edge) * u128::from(self.picos.value) / u128::from(self.edges.value))
                    as Picos
            }
        }
    }

    /// How many edges have come by `time`, one at that very time included.
    #[inline]
    pub fn edges_by(self, time: Picos) -> u64 {
        match time.saturating_add(1).checked_mul(self.edges.value) {
            Some(product) => self.picos.divide(product - 1),
            None => {
                let product = (u128::from(time) + 1) * u128::from(self.edges.value);
                ((product - 1) / u128::from(self.picos.value)) as u64
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_is_counted_from_its_own_picosecond_on() {
        for hz in [32_768, 12_000_000, 99_999_989] {
            let clock = Clock::new(hz);
            for edge in (1..100).chain([u64::from(hz) * 86_400 + 1]) {
                let at = clock.time_of(edge);
                assert_eq!((clock.edges_by(at - 1), clock.edges_by(at)), (edge - 1, edge));
            }
            assert_eq!(clock.time_of(u64::from(hz) * 86_400), 86_400 * SECOND);
        }
    }
}
