//! The options for a HUB panel that the PC can apply by itself.

use glowcast_spec::sign::{Arrangement, ColorOrder, Mirror, Multiplex, Rotation, Wall};

use crate::designs::Size;

// It is listed under the heading that comes before it.
#[derive(clap::Args, Default, PartialEq)]
pub(crate) struct Layout {
    /// How many panels of --size are chained [default: 1]
    #[arg(long, value_name = "N")]
    chain: Option<u32>,
    /// How an outdoor panel is wired: a number of rpi-rgb-led-matrix's --led-multiplexing, its name (such as stripe), or like block=8,order=21,reverse=1
    #[arg(long, value_name = "MAPPER")]
    multiplex: Option<Multiplex>,
    /// How the chain hangs: row, u, v or zigzag [default: row]
    #[arg(long, value_name = "SHAPE")]
    wall: Option<Wall>,
    /// Turn the picture clockwise by 90, 180 or 270
    #[arg(long, value_name = "DEGREES")]
    rotate: Option<Rotation>,
    /// Mirror the picture: h swaps left and right, v top and bottom
    #[arg(long, value_name = "AXIS")]
    mirror: Option<Mirror>,
    /// The colors that the R, G and B pins really light [default: rgb]
    #[arg(long, value_name = "ORDER")]
    pub color_order: Option<ColorOrder>,
}

impl Layout {
    /// `panels`, with whatever was given in place of its own.
    pub(super) fn over(&self, mut panels: Arrangement, size: Option<Size>) -> Arrangement {
        panels.size = size.map_or(panels.size, |Size(columns, rows)| (columns, rows));
        panels.chain = self.chain.unwrap_or(panels.chain);
        panels.multiplex = self.multiplex.unwrap_or(panels.multiplex);
        panels.wall = self.wall.unwrap_or(panels.wall);
        panels.rotation = self.rotate.unwrap_or(panels.rotation);
        panels.mirror = self.mirror.unwrap_or(panels.mirror);
        panels
    }
}
