//! What a label of either kind looks like.

use anyhow::Result;
use glowcast_host::label::Register;
use glowcast_sim::label::{Pixels, Store, read_oled};
use glowcast_spec::label::{LabelParams, oled};
use glowcast_spec::time::Picos;

use super::shelf::{ACROSS, Shelf, Tag};
use crate::report::{Canvas, Dots};

const GLASS: [[u8; 3]; 4] = [[24, 26, 30], [4, 5, 8], [10, 12, 18], [176, 226, 255]];
/// Between two OLEDs, in their pixels.
const APART: usize = 12;

#[derive(Clone, PartialEq)]
pub(super) enum Look {
    Lcds([Register; 2]),
    Oled(Box<Pixels>),
}

impl Look {
    /// Runs one label for `span`. Returns how it looks now, at time 0, and each change after that.
    pub(super) fn watch(
        store: &mut Store,
        design: &LabelParams,
        label: usize,
        span: Picos,
    ) -> Result<Vec<(Picos, Self)>> {
        Ok(match design.has_oled() {
            true => store
                .watch_oled(label, span)?
                .into_iter()
                .map(|(at, it)| (at, Self::Oled(it.into())))
                .collect(),
            false => {
                let look = |lcds: [_; 2]| Self::Lcds(lcds.each_ref().map(Register::from_bytes));
                store.watch(label, span)?.into_iter().map(|(at, it)| (at, look(it))).collect()
            }
        })
    }

    /// Every line, from the top. The last two are the main register's and the second's.
    pub(super) fn lines(&self) -> Vec<String> {
        match self {
            Self::Lcds(lcds) => lcds.iter().map(Register::text).collect(),
            Self::Oled(pixels) => read_oled(pixels).into(),
        }
    }

    pub(super) fn main_text(&self) -> String {
        self.lines().into_iter().nth_back(1).unwrap_or_default()
    }
}

/// Labels of one kind side by side, each with its address and its rail.
pub(super) fn paint(shelf: &Shelf, labels: &[(&Look, (u16, u16))]) -> Canvas {
    let (mut tags, mut oleds) = (Vec::new(), Vec::new());
    for (look, (address, rail)) in labels {
        match look {
            Look::Lcds(lcds) => {
                tags.push(Tag { caption: format!("#{address}\nrail {rail}"), lcds: *lcds })
            }
            Look::Oled(pixels) => oleds.push(pixels),
        }
    }
    if oleds.is_empty() {
        return shelf.paint(&tags);
    }
    let (wide, tall) = (oled::SIZE.0 + APART, oled::SIZE.1 + APART);
    let size =
        (oleds.len().min(ACROSS) * wide - APART, oleds.len().div_ceil(ACROSS) * tall - APART);
    Dots { colors: GLASS, pitch: if oleds.len() == 1 { 5 } else { 3 } }.paint(size, |x, y| {
        let row = oleds.get(y / tall * ACROSS + x / wide)?.get(y % tall)?;
        row.checked_shr((x % wide) as u32).map(|it| it & 1 == 1)
    })
}
