//! Where each pixel of a picture is on a chain of panels. The PC does all of this.

use super::names::named;
use super::{Connector, Multiplex};
use crate::ParamError;

/// A driver chip has 16 outputs.
const CHIP_COLUMNS: u32 = 16;
/// The shortest and the longest shift register.
const LINE: (u32, u32) = (32, 256);
/// The fewest and the most rows of a scan.
const SCAN: (u32, u32) = (2, 32);

/// How a chain of panels hangs, seen from the front. The cable enters a panel at its right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wall {
    /// Side by side, from the right.
    #[default]
    Row,
    /// Half of them from the right, and the rest back again below, upside down.
    U,
    /// One above another, from the bottom.
    V,
    /// The same, with every second one upside down for shorter cables.
    Zigzag,
}

named!(Wall, "the walls are row, u, v and zigzag", {
    Row: "row",
    U: "u" | "u-mapper",
    V: "v" | "v-mapper",
    Zigzag: "zigzag" | "v:z" | "v-mapper:z",
});

/// How far the picture is turned clockwise on the wall.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Rotation {
    #[default]
    Upright,
    Quarter,
    Half,
    ThreeQuarters,
}

named!(Rotation, "the picture turns by 0, 90, 180 or 270 degrees", {
    Upright: "0",
    Quarter: "90",
    Half: "180",
    ThreeQuarters: "270",
});

/// What changes places in the picture, before it is turned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mirror {
    /// Nothing.
    #[default]
    Off,
    /// Left and right.
    Horizontal,
    /// Top and bottom.
    Vertical,
}

named!(Mirror, "the mirrors are h (left and right), v (top and bottom) and off", {
    Off: "off" | "none",
    Horizontal: "h" | "horizontal",
    Vertical: "v" | "vertical",
});

/// A chain of like panels, and how a picture lies on it.
///
/// ```
/// use glowcast_spec::sign::{Arrangement, Connector, HubParams, Wall};
///
/// let mut wall = Arrangement::new(32, 16);
/// (wall.chain, wall.wall, wall.multiplex) = (4, Wall::U, "stripe".parse()?);
/// let panel = HubParams::arranged(Connector::Hub75, wall)?;
/// assert_eq!((panel.columns(), panel.rows()), (64, 32));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arrangement {
    /// The width and height of one panel in pixels.
    pub size: (u32, u32),
    /// How many there are.
    pub chain: u32,
    /// How each is wired.
    pub multiplex: Multiplex,
    /// How they hang.
    pub wall: Wall,
    /// How the picture is turned.
    pub rotation: Rotation,
    /// How it is mirrored.
    pub mirror: Mirror,
}

impl Arrangement {
    /// One indoor panel, upright.
    pub fn new(columns: u32, rows: u32) -> Self {
        Self {
            size: (columns, rows),
            chain: 1,
            multiplex: Multiplex::default(),
            wall: Wall::default(),
            rotation: Rotation::default(),
            mirror: Mirror::default(),
        }
    }

    /// The options that select it, but for those that have their defaults.
    pub fn options(&self) -> String {
        let (Self { size: (columns, rows), .. }, plain) = (self, Self::new(0, 0));
        let options = [
            (self.chain != plain.chain).then(|| format!(" --chain {}", self.chain)),
            (self.multiplex != plain.multiplex).then(|| format!(" --multiplex {}", self.multiplex)),
            (self.wall != plain.wall).then(|| format!(" --wall {}", self.wall)),
            (self.rotation != plain.rotation).then(|| format!(" --rotate {}", self.rotation)),
            (self.mirror != plain.mirror).then(|| format!(" --mirror {}", self.mirror)),
        ];
        format!("--size {columns}x{rows}{}", String::from_iter(options.into_iter().flatten()))
    }

    /// Whether the picture is the chain as the gateware sees it.
    pub(super) fn is_straight(&self) -> bool {
        *self == Self { chain: self.chain, ..Self::new(self.size.0, self.size.1) }
    }

    fn bands(&self) -> u32 {
        self.multiplex.folding(self.size.0).bands()
    }

    /// The chain as the gateware sees it: the length of its shift register, and its rows.
    pub(super) fn line(&self) -> (u32, u32) {
        (self.size.0 * self.chain * self.bands(), self.size.1 / self.bands())
    }

    fn wall_size(&self) -> (u32, u32) {
        let (columns, rows) = self.size;
        match self.wall {
            Wall::Row => (columns * self.chain, rows),
            Wall::U => (columns * self.chain / 2, 2 * rows),
            Wall::V | Wall::Zigzag => (columns, rows * self.chain),
        }
    }

    pub(super) fn picture_size(&self) -> (u32, u32) {
        let (width, height) = self.wall_size();
        match self.rotation {
            Rotation::Upright | Rotation::Half => (width, height),
            Rotation::Quarter | Rotation::ThreeQuarters => (height, width),
        }
    }

    /// Where a pixel of the picture is on the [`line`](Self::line). Column 0 is shifted first.
    pub(super) fn places(self) -> impl Fn(u32, u32) -> (u32, u32) {
        let (columns, rows) = self.size;
        let folding = self.multiplex.folding(columns);
        let (bands, scan) = (folding.bands(), rows / folding.bands() / 2);
        move |x, y| {
            let (x, y) = self.on_chain(self.on_wall((x, y)));
            let (half, band) = (y / scan / bands, y / scan % bands);
            let position = folding.position(x % columns, band as u8, columns);
            (x / columns * columns * bands + position, half * scan + y % scan)
        }
    }

    fn on_wall(&self, (x, y): (u32, u32)) -> (u32, u32) {
        let (x, y) = match (self.mirror, self.picture_size()) {
            (Mirror::Off, _) => (x, y),
            (Mirror::Horizontal, (width, _)) => (width - 1 - x, y),
            (Mirror::Vertical, (_, height)) => (x, height - 1 - y),
        };
        let (width, height) = self.wall_size();
        match self.rotation {
            Rotation::Upright => (x, y),
            Rotation::Quarter => (width - 1 - y, x),
            Rotation::Half => (width - 1 - x, height - 1 - y),
            Rotation::ThreeQuarters => (y, height - 1 - x),
        }
    }

    /// As if all the panels hung in a row.
    fn on_chain(&self, (x, y): (u32, u32)) -> (u32, u32) {
        let ((width, _), rows) = (self.wall_size(), self.size.1);
        let (tier, y) = (y / rows, y % rows);
        let (place, is_upside_down) = match self.wall {
            Wall::Row | Wall::V => (tier, false),
            Wall::U => (1 - tier, tier == 1),
            Wall::Zigzag => (tier, (self.chain - tier).is_multiple_of(2)),
        };
        let (x, y) = if is_upside_down { (width - 1 - x, rows - 1 - y) } else { (x, y) };
        (place * width + x, y)
    }

    pub(super) fn check(&self, connector: Connector) -> Result<(), ParamError> {
        let (columns, rows) = self.size;
        ParamError::unless_within("--chain", self.chain, (1, LINE.1 / CHIP_COLUMNS), "")?;
        if connector == Connector::Hub08 && self.bands() > 1 {
            return Err(ParamError::new("a hub08 panel is not multiplexed", "--panel hub75"));
        }
        let (height, heights) = self.nearest_height(connector);
        let stretch = self.chain * self.bands();
        let fits = |&width: &u32| {
            (LINE.0..=LINE.1).contains(&(width * stretch))
                && (width * self.bands()).is_multiple_of(CHIP_COLUMNS)
        };
        let widths = (1..=LINE.1).rev().filter(fits);
        let width = widths.min_by_key(|width| width.abs_diff(columns)).unwrap_or(columns);
        let most_panels = LINE.1 / self.bands() / columns.max(1);
        let (reason, nearest) = if height != rows {
            (heights, format!("{width}x{height}"))
        } else if stretch == 1 && width != columns {
            let reason = format!("a chain has 32 to 256 columns in groups of 16, not {columns}");
            (reason, format!("{width}x{height}"))
        } else if (1..self.chain).contains(&most_panels) {
            let reason = format!(
                "{} of these panels make a shift register of {} columns, and the most is 256",
                self.chain,
                columns * stretch
            );
            (reason, format!("--chain {most_panels}"))
        } else if width != columns {
            let reason = format!(
                "a chain's shift register has 32 to 256 columns, each panel's in groups of 16, and \
                 this one would have {stretch} times {columns}"
            );
            (reason, format!("{width}x{height}"))
        } else if self.wall == Wall::U && self.chain % 2 == 1 {
            let even = if self.chain < most_panels { self.chain + 1 } else { self.chain - 1 };
            let reason = "a U takes an even number of panels, and --size is that of one".into();
            (reason, if even > 0 { format!("--chain {even}") } else { "--wall row".into() })
        } else {
            return self.multiplex.check(self.size);
        };
        Err(ParamError::new(reason, nearest))
    }

    /// The nearest height that such a panel can have, and what to say if that is another.
    fn nearest_height(&self, connector: Connector) -> (u32, String) {
        let (rows, step) = (self.size.1, 2 * self.bands());
        let (heights, listed) = match connector {
            Connector::Hub08 => (vec![16u32, 32], "16 or 32"),
            Connector::Hub75 if self.bands() == 1 => (vec![16, 32, 64], "16, 32 or 64"),
            Connector::Hub75 => {
                let (least, most) = (step * SCAN.0, step * SCAN.1);
                let reason = format!(
                    "a panel that lights {step} rows at once has {least} to {most} in steps of \
                     {step}, not {rows}"
                );
                return ((rows.clamp(least, most) + step / 2) / step * step, reason);
            }
        };
        let nearest = heights.into_iter().min_by_key(|it| it.abs_diff(rows)).unwrap_or(rows);
        let is_outdoor = connector == Connector::Hub75 && rows % 20 == 0 && rows > 0;
        let hint = if is_outdoor { ", unless it is an outdoor one with --multiplex" } else { "" };
        (nearest, format!("a {connector} panel has {listed} rows, not {rows}{hint}"))
    }
}
