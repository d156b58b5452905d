//! The station's font: 16 characters across a 64-column sign leave each 3 columns and a gap.

/// The columns that a character takes, with the gap on its left.
pub const CELL_COLUMNS: usize = 4;
/// The rows of a character's cell. Each is shown twice, which fills 16.
pub const CELL_ROWS: usize = 8;

/// ASCII 0x20 to 0x5F. Each octal digit is a row of 3 columns, from the top; the last descends.
#[rustfmt::skip]
const GLYPHS: [u32; 64] = [
    // space     !           "           #           $           %           &           '
    0o000000, 0o222020, 0o550000, 0o575750, 0o362362, 0o512450, 0o252530, 0o220000,
    // (         )           *           +           ,           -           .           /
    0o122210, 0o422240, 0o052500, 0o027200, 0o000024, 0o007000, 0o000020, 0o112440,
    // 0         1           2           3           4           5           6           7
    0o755570, 0o262270, 0o717470, 0o713170, 0o557110, 0o747170, 0o747570, 0o711220,
    // 8         9           :           ;           <           =           >           ?
    0o757570, 0o757170, 0o020200, 0o020024, 0o124210, 0o070700, 0o421240, 0o612020,
    // @         A           B           C           D           E           F           G
    0o257430, 0o257550, 0o656560, 0o344430, 0o655560, 0o746470, 0o746440, 0o345530,
    // H         I           J           K           L           M           N           O
    0o557550, 0o722270, 0o111520, 0o556550, 0o444470, 0o577550, 0o655550, 0o255520,
    // P         Q           R           S           T           U           V           W
    0o656440, 0o255521, 0o656550, 0o342160, 0o722220, 0o555570, 0o555220, 0o557750,
    // X         Y           Z           [           \           ]           ^           _
    0o552550, 0o552220, 0o712470, 0o644460, 0o442110, 0o311130, 0o250000, 0o000007,
];

/// One row of a character's cell, the leftmost column in bit 3. Only the low 6 bits of `code`
/// count, and they are the character's ASCII code less 0x20.
pub fn cell_row(code: u8, row: usize) -> u8 {
    let rows = GLYPHS[usize::from(code) % GLYPHS.len()] << 3;
    (rows >> (3 * (CELL_ROWS - 1 - row)) & 0o7) as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_characters_look_alike() {
        assert_eq!(std::collections::HashSet::from(GLYPHS).len(), GLYPHS.len());
    }

    #[test]
    fn a_cell_has_a_margin_above_and_room_for_a_descender() {
        let rows = |code| std::array::from_fn(|row| cell_row(code - b' ', row));
        assert_eq!(rows(b'L'), [0, 0b100, 0b100, 0b100, 0b100, 0b111, 0, 0]);
        assert_eq!(rows(b','), [0, 0, 0, 0, 0, 0b010, 0b100, 0]);
    }
}
