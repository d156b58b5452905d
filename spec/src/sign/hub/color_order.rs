//! Which color each of a panel's color pins lights.

use std::fmt;
use std::str::FromStr;

/// The colors that a panel really lights from its R, G and B pins, written like `rbg`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ColorOrder([u8; 3]);

impl ColorOrder {
    pub(in crate::sign) const ALL: [Self; 6] = [
        Self([0, 1, 2]),
        Self([0, 2, 1]),
        Self([1, 0, 2]),
        Self([1, 2, 0]),
        Self([2, 0, 1]),
        Self([2, 1, 0]),
    ];

    /// For each pin, its LED: 0 for red, 1 for green and 2 for blue.
    pub fn leds(self) -> [u8; 3] {
        self.0
    }

    /// What to send to a sign that was built for this order, for a panel of the `real` order to
    /// show `wanted`.
    #[doc(hidden)]
    pub fn stand_in(self, real: Self, wanted: [u8; 3]) -> [u8; 3] {
        let mut sent = [0; 3];
        for (built, real) in self.0.into_iter().zip(real.0) {
            sent[usize::from(built)] = wanted[usize::from(real)];
        }
        sent
    }
}

impl Default for ColorOrder {
    fn default() -> Self {
        Self([0, 1, 2])
    }
}

impl fmt::Display for ColorOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|&led| f.write_str(["r", "g", "b"][usize::from(led)]))
    }
}

impl FromStr for ColorOrder {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let names = |order: &Self| {
            let name = order.to_string();
            [&name[..], name.trim_end_matches('b')].iter().any(|it| it.eq_ignore_ascii_case(text))
        };
        Self::ALL.into_iter().find(names).ok_or("write r, g and b in some order, like rbg")
    }
}
