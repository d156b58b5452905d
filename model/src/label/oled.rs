//! Draws the registers on the OLED.

use glowcast_spec::dot_font;
use glowcast_spec::label::lcd::REGISTER_BYTES;
use glowcast_spec::label::oled::{self, BANDS, Column, Ink, Source};
use glowcast_spec::label::{glyphs, records};

use super::archive::Archive;
use super::io::Io;

fn picture(archive: &Archive, [main, second]: [u8; 2]) -> impl Iterator<Item = u8> {
    (0..8).flat_map(move |page| {
        let band = BANDS.iter().rposition(|it| it.0 <= page).expect("the first starts at 0");
        let (top, scale) = BANDS[band];
        oled::band(band).into_iter().map(move |Column { source, bit, ink }| {
            let record = match source {
                Source::Main => main,
                Source::Second => second,
                Source::Text(_) if archive.is_frozen() => records::COUNT,
                Source::Text(nth) => 3 * page as u8 + nth,
            };
            let bytes = archive.data(record)[..REGISTER_BYTES].iter();
            let field =
                (bytes.fold(0, |all, &it| all << 8 | u128::from(it)) >> (68 - bit)) as u16 & 0xFFF;
            let dots = match ink {
                Ink::Glyph(x) => glyphs::character(field).map_or(oled::UNKNOWN, dot_font::columns)
                    [usize::from(x)],
                Ink::Mark(dots) => dots * u8::from(field & glyphs::FLAG != 0),
            };
            if scale == 1 {
                return dots;
            }
            let dot = |row: usize| {
                (8 * (page - top) + row + 1)
                    .checked_sub(scale)
                    .map_or(0, |it| dots >> (it / scale) & 1)
            };
            (0..8).map(|row| dot(row) << row).sum()
        })
    })
}

/// Takes the records that the two LCDs would show. Returns whether the picture arrived.
pub(super) async fn paint(io: &Io, archive: &Archive, shown: [u8; 2]) -> bool {
    io.condition(true).await;
    let mut is_refused = false;
    for byte in oled::preamble().into_iter().chain(picture(archive, shown)) {
        is_refused = io.exchange(byte, |_| true).await.1;
        if is_refused {
            break;
        }
    }
    io.condition(false).await;
    !is_refused
}
