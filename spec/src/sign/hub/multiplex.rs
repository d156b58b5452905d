//! How an outdoor panel folds its shift register over several rows.

use std::fmt;
use std::str::FromStr;

use super::names::plain;
use crate::ParamError;

/// How a panel folds its shift register. Each half of an outdoor panel is two or four *bands* of
/// rows, and a row of each band is lit at once.
///
/// It is written as a number of rpi-rgb-led-matrix's `--led-multiplexing`, as that number's name,
/// or as a description such as `block=8,order=21,reverse=1`: the shift register takes 8 columns of
/// the second band from the top, then the same 8 of the first from right to left, and so on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Multiplex(Kind);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Kind {
    #[default]
    Direct,
    Known(&'static Mapper),
    Described(Folding),
}

/// The way that the shift register takes through one panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Folding {
    /// The columns that it takes of one band, before it goes to the next.
    pub block: u32,
    bands: u8,
    /// The bands in the order that it takes them, from 0 at the top.
    order: [u8; 4],
    /// A bit for each band that it takes from right to left.
    reversed: u8,
    /// It crosses the whole panel in the first two of `order`, before it starts on the others.
    in_pairs: bool,
}

#[derive(Debug, PartialEq, Eq)]
enum Block {
    /// The panel's width, divided by this.
    Share(u32),
    Columns(u32),
}

#[derive(Debug, PartialEq, Eq)]
struct Mapper {
    number: u8,
    name: &'static str,
    block: Block,
    /// As in a description. A space parts two pairs.
    order: &'static str,
    reverse: &'static str,
    /// The only width and height that it is known for, or 0 for any.
    size: (u32, u32),
}

const fn mapper(
    number: u8,
    name: &'static str,
    (block, order, reverse): (Block, &'static str, &'static str),
    size: (u32, u32),
) -> Mapper {
    Mapper { number, name, block, order, reverse, size }
}

const ANY: (u32, u32) = (0, 0);
static MAPPERS: [Mapper; 17] = [
    mapper(1, "stripe", (Block::Share(1), "21", ""), ANY),
    mapper(2, "checkered", (Block::Share(2), "21", ""), ANY),
    mapper(3, "spiral", (Block::Share(4), "12", "1"), ANY),
    mapper(4, "z-stripe", (Block::Columns(8), "12", ""), (0, 16)),
    mapper(6, "coreman", (Block::Share(2), "12", ""), (0, 32)),
    mapper(7, "kaler-2-scan", (Block::Columns(8), "34 12", "13"), (32, 16)),
    mapper(8, "z-stripe-uneven", (Block::Columns(8), "21", ""), (0, 16)),
    mapper(10, "qiangli-q8", (Block::Columns(4), "21", ""), ANY),
    mapper(11, "inversed-z-stripe", (Block::Columns(8), "21", "1"), (0, 16)),
    mapper(12, "p10-outdoor-1", (Block::Columns(8), "21", "12"), (0, 16)),
    mapper(13, "p10-outdoor-2", (Block::Columns(8), "12", "1"), (0, 16)),
    mapper(14, "p10-outdoor-3", (Block::Columns(8), "12", "2"), (0, 16)),
    mapper(15, "p10-coreman", (Block::Columns(8), "43 21", ""), (32, 16)),
    mapper(17, "flipped-stripe", (Block::Share(1), "12", ""), ANY),
    mapper(18, "p10-half-scan", (Block::Columns(8), "4321", "13"), (32, 16)),
    mapper(20, "p3-outdoor", (Block::Columns(1), "21", ""), ANY),
    mapper(22, "p4-outdoor", (Block::Columns(8), "12", "1"), ANY),
];

/// The code of a described folding among the numbers.
const DESCRIBED: u8 = u8::MAX;
const WIDEST_BLOCK: u32 = 128;

impl Multiplex {
    /// Every one that has a number, but for 0, which folds nothing.
    pub fn numbered() -> impl Iterator<Item = Self> + Clone {
        MAPPERS.iter().map(|mapper| Self(Kind::Known(mapper)))
    }

    /// Its number in rpi-rgb-led-matrix, unless it was described.
    pub fn number(self) -> Option<u8> {
        match self.0 {
            Kind::Direct => Some(0),
            Kind::Known(mapper) => Some(mapper.number),
            Kind::Described(_) => None,
        }
    }

    /// Its way through a panel of this width.
    #[doc(hidden)]
    pub fn folding(self, columns: u32) -> Folding {
        match self.0 {
            Kind::Direct => Folding::new(columns, "1", ""),
            Kind::Described(folding) => folding,
            Kind::Known(Mapper { block, order, reverse, .. }) => match *block {
                Block::Share(parts) => Folding::new(columns / parts, order, reverse),
                Block::Columns(block) => Folding::new(block, order, reverse),
            },
        }
    }

    /// Whether it suits a panel of this size, whose height is known to divide into its bands.
    pub(super) fn check(self, (columns, rows): (u32, u32)) -> Result<(), ParamError> {
        let folding = self.folding(columns);
        if let Kind::Known(&Mapper { size: (width, height), .. }) = self.0
            && !([0, columns].contains(&width) && [0, rows].contains(&height))
        {
            let reason = format!("{self} is known only for other panels than {columns}x{rows}");
            let size = format!("--size {}x{height}", if width == 0 { columns } else { width });
            return Err(match folding.in_pairs {
                true => ParamError::new(reason, size),
                false => ParamError::new(reason, format!("{size}, or --multiplex {folding}")),
            });
        }
        if columns.is_multiple_of(folding.block) {
            return Ok(());
        }
        let blocks = (1..=columns).filter(|&block| columns.is_multiple_of(block));
        let block = blocks.min_by_key(|block| block.abs_diff(folding.block)).unwrap_or(1);
        let reason = format!("{columns} columns do not divide into blocks of {}", folding.block);
        Err(ParamError::new(reason, format!("--multiplex {}", Folding { block, ..folding })))
    }

    /// Its four bytes in a description.
    pub(in crate::sign) fn code(self) -> [u8; 4] {
        let Kind::Described(Folding { block, bands, order, reversed, .. }) = self.0 else {
            return [self.number().unwrap_or(0), 0, 0, 0];
        };
        let order = order.iter().rev().fold(0, |byte, band| byte << 2 | band);
        [DESCRIBED, block as u8, order, bands << 4 | reversed]
    }

    pub(in crate::sign) fn from_code([number, block, order, flags]: [u8; 4]) -> Option<Self> {
        if number != DESCRIBED {
            return number.to_string().parse().ok();
        }
        let order = [0, 2, 4, 6].map(|bit| order >> bit & 3);
        let (block, bands, reversed) = (block.into(), (flags >> 4).min(4), flags & 0xF);
        // Its own text is checked like anyone's.
        Folding { block, bands, order, reversed, in_pairs: false }.to_string().parse().ok()
    }
}

impl Folding {
    fn new(block: u32, order: &str, reverse: &str) -> Self {
        let bands = |text: &str| Vec::from_iter(text.bytes().filter_map(|it| it.checked_sub(b'1')));
        let taken = bands(order);
        Self {
            block,
            bands: taken.len() as u8,
            order: std::array::from_fn(|slot| taken.get(slot).copied().unwrap_or(0)),
            reversed: bands(reverse).iter().fold(0, |mask, band| mask | 1 << band),
            in_pairs: order.contains(' '),
        }
    }

    /// The bands of a half in the order that it takes them, from 0 at the top.
    pub fn order(&self) -> &[u8] {
        &self.order[..usize::from(self.bands)]
    }

    /// Whether it takes this band from right to left.
    pub fn reverses(&self, band: u8) -> bool {
        self.reversed >> band & 1 == 1
    }

    pub(super) fn bands(&self) -> u32 {
        self.bands.into()
    }

    /// How many columns are shifted before that of `x` in `band`, on a panel of this width.
    pub(super) fn position(&self, x: u32, band: u8, columns: u32) -> u32 {
        let slot = self.order().iter().take_while(|&&other| other != band).count() as u32;
        let (block, woven) = (self.block, if self.in_pairs { 2 } else { self.bands() });
        let within = if self.reverses(band) { block - 1 - x % block } else { x % block };
        (slot / woven * columns + x / block * block) * woven + slot % woven * block + within
    }
}

impl fmt::Display for Folding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit = |band| char::from(b'1' + band);
        let order: String = self.order().iter().copied().map(digit).collect();
        let reverse: String = (0..4).filter(|&band| self.reverses(band)).map(digit).collect();
        write!(f, "block={},order={order}", self.block)?;
        if reverse.is_empty() { Ok(()) } else { write!(f, ",reverse={reverse}") }
    }
}

impl fmt::Display for Multiplex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::Direct => f.write_str("direct"),
            Kind::Known(mapper) => f.write_str(mapper.name),
            Kind::Described(folding) => folding.fmt(f),
        }
    }
}

impl FromStr for Multiplex {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.contains('=') {
            return describe(text).map(|folding| Self(Kind::Described(folding)));
        }
        let mut all = [Self::default()].into_iter().chain(Self::numbered());
        let listed = |it: Self| format!("{} ({it})", it.number().unwrap_or(0));
        let list = all.clone().map(listed).collect::<Vec<_>>().join(", ");
        all.find(|it| plain(&it.to_string()) == plain(text) || text.parse().ok() == it.number())
            .ok_or(format!(
                "the mappers are {list}; describe any other like block=8,order=21,reverse=1"
            ))
    }
}

fn describe(text: &str) -> Result<Folding, String> {
    let (mut block, mut order, mut reverse) = (None, "21", "");
    for part in text.split(',') {
        match part.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
            Some(("block", value)) => block = value.parse().ok(),
            Some(("order", value)) => order = value,
            Some(("reverse", value)) => reverse = value,
            _ => return Err(format!("`{part}` is none of block=N, order=21 and reverse=1")),
        }
    }
    let block = block.filter(|block| (1..=WIDEST_BLOCK).contains(block));
    let block =
        block.ok_or(format!("give a block of 1 to {WIDEST_BLOCK} columns, like block=8"))?;
    let bands = "1234".get(..order.len()).filter(|bands| [2, 4].contains(&bands.len()));
    match bands.filter(|bands| bands.chars().all(|band| order.contains(band))) {
        None => Err("the order names each of 2 or 4 bands once, like 21 or 4321".into()),
        Some(bands) if !reverse.chars().all(|band| bands.contains(band)) => {
            Err(format!("reverse names some of the bands {bands}, not {reverse}"))
        }
        Some(_) => Ok(Folding::new(block, order, reverse)),
    }
}
