//! Tells the format of a file from its content.

use image::ImageFormat;

#[derive(Clone, Copy)]
pub(super) enum Format {
    BuiltIn(ImageFormat),
    /// One that ffmpeg reads, by name.
    Rare(&'static str),
    /// What the file is, and what to do instead.
    Refused {
        kind: &'static str,
        advice: &'static str,
    },
}

const EXPORT: &str = "export it as a PNG or JPEG";
const HEIC: Format = refused("a HEIC photo");
const RAW: Format = refused("a camera's raw file");
const POSTSCRIPT: Format = refused("a PostScript or EPS drawing");
const VIDEO: Format = Format::Refused { kind: "a video", advice: "a sign plays one with --video" };
const PAGE: Format =
    Format::Refused { kind: "a web page", advice: "save the image itself from the browser" };

/// Each signature, after the place where it is.
const SIGNATURES: [(usize, &[u8], Format); 28] = [
    (4, b"ftypavi", Format::Rare("AVIF")),
    (0, b"\xff\x0a", Format::Rare("JPEG XL")),
    (4, b"JXL ", Format::Rare("JPEG XL")),
    (4, b"jP  ", Format::Rare("JPEG 2000")),
    (0, b"\xff\x4f\xff\x51", Format::Rare("JPEG 2000")),
    (0, b"8BPS", Format::Rare("Photoshop")),
    (0, b"\x76\x2f\x31\x01", Format::Rare("OpenEXR")),
    (0, b"DDS ", Format::Rare("DDS")),
    (0, b"\x0a\x05\x01", Format::Rare("PCX")),
    (0, b"\x01\xda", Format::Rare("SGI")),
    (0, b"\x59\xa6\x6a\x95", Format::Rare("Sun raster")),
    (0, b"/* XPM */", Format::Rare("XPM")),
    (0, b"#define ", Format::Rare("XBM")),
    // A phone's HEIC is a grid of tiles, of which most versions of ffmpeg give one or none.
    (4, b"ftyphe", HEIC),
    (4, b"ftypmif1", HEIC),
    (4, b"ftypmsf1", HEIC),
    (4, b"ftypcrx", RAW),
    (0, b"II*\0\x10\0\0\0CR", RAW),
    (0, b"%PDF", refused("a PDF document")),
    (0, b"%!PS", POSTSCRIPT),
    (0, b"\xc5\xd0\xd3\xc6", POSTSCRIPT),
    (0, b"\xd7\xcd\xc6\x9a", refused("a WMF drawing")),
    (40, b" EMF", refused("an EMF drawing")),
    (0, b"gimp xcf", refused("a GIMP XCF file")),
    (0, b"icns", refused("an Apple ICNS icon")),
    (4, b"ftyp", VIDEO),
    (0, b"\x1a\x45\xdf\xa3", VIDEO),
    (8, b"AVI ", VIDEO),
];

/// How far into a text to look for its first tag.
const MARKUP_BYTES: usize = 4_096;

const fn refused(kind: &'static str) -> Format {
    Format::Refused { kind, advice: EXPORT }
}

impl Format {
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let built_in = image::guess_format(bytes).ok().filter(|&format| name(format).is_some());
        let signed = SIGNATURES.iter().find(|(at, signature, _)| {
            // A camera's raw file starts as a TIFF does. Further in, an image may hold any bytes.
            (*at == 0 || built_in.is_none())
                && bytes.get(*at..).is_some_and(|rest| rest.starts_with(signature))
        });
        (signed.map(|&(.., format)| format))
            .or(built_in.map(Self::BuiltIn))
            .or_else(|| markup(bytes))
            .or(is_tga(bytes).then_some(Self::BuiltIn(ImageFormat::Tga)))
    }
}

/// The name of a format, if it is built in.
pub(super) fn name(format: ImageFormat) -> Option<&'static str> {
    Some(match format {
        ImageFormat::Png => "PNG",
        ImageFormat::Jpeg => "JPEG",
        ImageFormat::Gif => "GIF",
        ImageFormat::WebP => "WebP",
        ImageFormat::Bmp => "BMP",
        ImageFormat::Tiff => "TIFF",
        ImageFormat::Ico => "ICO",
        ImageFormat::Pnm => "PNM",
        ImageFormat::Qoi => "QOI",
        ImageFormat::Tga => "TGA",
        _ => return None,
    })
}

/// Either may hold the other, so the first tag decides.
fn markup(bytes: &[u8]) -> Option<Format> {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(MARKUP_BYTES)]).to_lowercase();
    let tags = [("<svg", refused("an SVG drawing")), ("<html", PAGE), ("<!doctype html", PAGE)];
    let found = tags.into_iter().filter_map(|(tag, format)| Some((text.find(tag)?, format)));
    found.min_by_key(|&(at, _)| at).map(|(_, format)| format)
}

/// TGA has no signature, but few values are valid for its palette, its type and its depth.
fn is_tga(bytes: &[u8]) -> bool {
    matches!(bytes.get(1..3), Some([1, 1 | 9] | [0, 2 | 3 | 10 | 11]))
        && matches!(bytes.get(16), Some(8 | 15 | 16 | 24 | 32))
}
