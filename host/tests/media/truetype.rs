//! Writes a tiny TrueType font, whose glyphs are rectangles.

/// A character, its advance, and each rectangle's left, bottom, right and top. The em is 1000.
type Glyph = (char, i32, &'static [[i32; 4]]);

/// They are glyphs 1 and up, in the order of their characters.
const GLYPHS: [Glyph; 11] = [
    (' ', 200, &[]),
    ('(', 200, &[[0, 0, 100, 100]]),
    (')', 200, &[[0, 400, 100, 500]]),
    ('H', 400, &[[0, 0, 100, 500], [200, 0, 300, 500], [100, 200, 200, 300]]),
    ('I', 300, &[[0, 0, 100, 500]]),
    // A column and a half wide.
    ('W', 300, &[[0, 0, 150, 500]]),
    // Astride two columns, and too thin to light either.
    ('l', 300, &[[80, 0, 110, 500]]),
    ('\u{301}', 0, &[[-300, 600, -200, 700]]),
    ('א', 200, &[[0, 0, 100, 200]]),
    ('ב', 200, &[[0, 0, 100, 400]]),
    // The ligature of `II`.
    ('\u{E000}', 400, &[[0, 0, 300, 100]]),
];
const H: i32 = 4;
const I: i32 = 5;
const LIGATURE: i32 = 11;

fn words(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u16).to_be_bytes()).collect()
}

fn outline(rectangles: &[[i32; 4]]) -> Vec<u8> {
    let points = rectangles.iter().flat_map(|&[l, b, r, t]| [[l, b], [l, t], [r, t], [r, b]]);
    let points = Vec::from_iter(points);
    let Some(left) = points.iter().map(|it| it[0]).min() else { return Vec::new() };
    let count = rectangles.len() as i32;
    let steps = |axis: usize| {
        let before = [0].into_iter().chain(points.iter().map(|it| it[axis]));
        words(&Vec::from_iter(points.iter().zip(before).map(|(it, before)| it[axis] - before)))
    };
    let ends = Vec::from_iter((1..=count).map(|contour| 4 * contour - 1));
    let sides = |axis: usize| points.iter().map(move |it| it[axis]);
    let [right, top] = [0, 1].map(|axis| sides(axis).max().unwrap());
    let head = words(&[count, left, sides(1).min().unwrap(), right, top]);
    [head, words(&ends), words(&[0]), vec![1; points.len()], steps(0), steps(1)].concat()
}

/// Besides its glyphs it kerns `HI` by a tenth of an em, and joins `II`.
pub fn font() -> Vec<u8> {
    let count = GLYPHS.len() as i32 + 1;
    let (mut glyf, mut loca, mut hmtx) = (Vec::new(), vec![0, 0], vec![500, 0]);
    let mut cmap = vec![0, 1, 3, 10, 0, 12, 12, 0, 0, 4 + 12 * count, 0, 0, 0, count - 1];
    for (number, (character, advance, rectangles)) in (1..).zip(GLYPHS) {
        glyf.extend(outline(rectangles));
        loca.push(glyf.len() as i32 / 2);
        hmtx.extend([advance, rectangles.first().map_or(0, |it| it[0])]);
        cmap.extend([0, character as i32, 0, character as i32, 0, number]);
    }
    let gsub = [
        &words(&[1, 0, 10, 30, 44, 1])[..],
        b"DFLT",
        &words(&[8, 4, 0, 0, 0xFFFF, 1, 0, 1]),
        b"liga",
        &words(&[8, 0, 1, 0]),
        &words(&[1, 4, 4, 0, 1, 8]),
        &words(&[1, 8, 1, 14, 1, 1, I, 1, 4, LIGATURE, 2, I]),
    ];
    let head = [&[1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, 1000][..], &[0; 17]].concat();
    let hhea = [&[1, 0, 800, -200][..], &[0; 13], &[count]].concat();
    let tables = [
        (b"GSUB", gsub.concat()),
        (b"cmap", words(&cmap)),
        (b"glyf", glyf),
        (b"head", words(&head)),
        (b"hhea", words(&hhea)),
        (b"hmtx", words(&hmtx)),
        (b"kern", words(&[0, 1, 0, 20, 1, 1, 6, 0, 0, H, I, 100])),
        (b"loca", words(&loca)),
        (b"maxp", words(&[1, 0, count, 12, 3, 0, 0, 2, 0, 0, 0, 0, 8, 3, 0, 0])),
        // A program that does nothing, so that the outlines are not hinted automatically.
        (b"prep", vec![0xB0, 0, 0x21, 0xB0, 0, 0x21]),
    ];
    let (mut directory, mut data) = (words(&[1, 0, tables.len() as i32, 0, 0, 0]), Vec::new());
    for (tag, table) in &tables {
        directory.extend(*tag);
        let offset = 12 + 16 * tables.len() + data.len();
        directory.extend(words(&[0, 0, 0, offset as i32, 0, table.len() as i32]));
        data.extend(table);
        data.resize(data.len().next_multiple_of(4), 0);
    }
    [directory, data].concat()
}
