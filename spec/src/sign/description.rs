//! What a sign tells a PC about its panels. `docs/reference/link.md` has the layout.

use super::link::{STATUS_LEN, checksum};
use super::{
    Arrangement, ColorOrder, Connector, Driver, HubParams, Mirror, Multiplex, Rotation, RowSelect,
    SignParams, Wall,
};

/// Its first byte, which no status has.
const MARK: u8 = 0x5A;
const VERSION: u8 = 1;

/// Its bytes before the CRC, unless the status says all that a PC could use.
pub fn description(sign: &SignParams) -> Option<[u8; STATUS_LEN - 4]> {
    let hub = sign.hub_panel()?;
    let Arrangement { size: (columns, rows), chain, multiplex, wall, rotation, mirror } =
        hub.arrangement();
    let is_plain = hub.is_straight()
        && (chain, hub.color_order()) == (1, ColorOrder::default())
        && (hub.row_select(), hub.driver()) == (RowSelect::Binary, Driver::Plain);
    let [number, block, order, bands] = multiplex.code();
    let colors = ColorOrder::ALL.iter().take_while(|&&it| it != hub.color_order()).count() as u8;
    let chips = (hub.row_select() as u8) << 5 | (hub.driver() as u8) << 3;
    (!is_plain).then_some([
        MARK,
        VERSION << 4 | hub.connector() as u8,
        (columns - 1) as u8,
        (rows - 1) as u8,
        chain as u8,
        number,
        block,
        order,
        bands,
        (wall as u8) << 4 | (rotation as u8) << 2 | mirror as u8,
        chips | colors,
        u8::from(hub.inverts_oe()) << 6
            | u8::from(hub.inverts_data()) << 5
            | hub.dead_clocks() as u8,
    ])
}

/// The panel that `bytes` describe, if their mark and CRC are right. It is `Err` if this release
/// knows no such panel.
pub(super) fn parse(bytes: &[u8; STATUS_LEN]) -> Option<Result<HubParams, Unknown>> {
    let (body, crc) = bytes.split_first_chunk()?;
    (bytes[0] == MARK && crc == checksum(body)).then(|| panel(body).ok_or(Unknown))
}

/// A description from a later release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unknown;

fn panel(body: &[u8; STATUS_LEN - 4]) -> Option<HubParams> {
    fn pick<T: Copy>(all: &[T], code: u8) -> Option<T> {
        all.get(usize::from(code)).copied()
    }
    let [_, kind, columns, rows, chain, multiplex @ .., hanging, chips, pins] = *body;
    let arrangement = Arrangement {
        size: (u32::from(columns) + 1, u32::from(rows) + 1),
        chain: chain.into(),
        multiplex: Multiplex::from_code(multiplex)?,
        wall: pick(Wall::ALL, hanging >> 4)?,
        rotation: pick(Rotation::ALL, hanging >> 2 & 3)?,
        mirror: pick(Mirror::ALL, hanging & 3)?,
    };
    let connector = pick(&[Connector::Hub08, Connector::Hub75], kind ^ VERSION << 4)?;
    let hub = HubParams::arranged(connector, arrangement).ok()?;
    let hub = hub.with_color_order(pick(&ColorOrder::ALL, chips & 7)?).ok()?;
    let hub = hub.with_row_select(pick(RowSelect::ALL, chips >> 5)?).ok()?;
    let hub = hub.with_dead_time(u32::from(pins & 0x1F) * 1000 / 12).ok()?;
    let hub = hub.with_driver(pick(Driver::ALL, chips >> 3 & 3)?);
    Some(hub.with_inversion(pins & 1 << 5 != 0, pins & 1 << 6 != 0))
}
