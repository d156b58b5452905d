//! The fonts that are installed, for the characters that the built-in font lacks.

use std::sync::{LazyLock, OnceLock};

use fontdb::{Database, FaceInfo, ID, Stretch, Style};
use harfrust::Script;
use harfrust::unicode::script;
use skrifa::{FontRef, MetadataProvider};

use super::outline::Outline;

/// Families that read well at a few pixels. They are tried first, in this order.
const PREFERRED: [&str; 6] = ["DejaVu Sans", "Noto Sans", "Segoe UI", "Arial", "Sans", "Gothic"];

/// They are listed when a character is first missing, and each is read when it is first needed.
static INSTALLED: LazyLock<(Database, Vec<Installed>)> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    // The last resort of macOS has a box for everything.
    let mut faces =
        Vec::from_iter(database.faces().filter(|it| !it.post_script_name.contains("LastResort")));
    faces.sort_by_cached_key(|face| rank(face));
    let installed = |face: &FaceInfo| Installed {
        id: face.id,
        characters: OnceLock::new(),
        outline: OnceLock::new(),
    };
    let faces = faces.into_iter().map(installed).collect();
    (database, faces)
});

struct Installed {
    id: ID,
    /// In order.
    characters: OnceLock<Vec<u32>>,
    outline: OnceLock<Option<Outline>>,
}

/// The best font that has all of `characters`.
pub(super) fn find(characters: &[char]) -> Option<&'static Outline> {
    // What a font has for a control code or a private character is its own affair.
    if characters.iter().any(|&it| it.is_control() || script(it.into()) == Script::UNKNOWN) {
        return None;
    }
    let (database, faces) = &*INSTALLED;
    faces.iter().find_map(|face| {
        let listed = face
            .characters
            .get_or_init(|| database.with_face_data(face.id, listed).unwrap_or_default());
        if !characters.iter().all(|&it| listed.binary_search(&it.into()).is_ok()) {
            return None;
        }
        let read = || {
            database.with_face_data(face.id, |bytes, index| Outline::new(bytes.to_vec(), index))?
        };
        let outline = face.outline.get_or_init(|| read().filter(Outline::has_outlines)).as_ref()?;
        characters.iter().all(|&it| outline.has(it)).then_some(outline)
    })
}

fn listed(bytes: &[u8], index: u32) -> Vec<u32> {
    let Ok(font) = FontRef::from_index(bytes, index) else { return Vec::new() };
    let mut characters = Vec::from_iter(font.charmap().mappings().map(|(character, _)| character));
    characters.sort_unstable();
    characters
}

/// Upright and regular faces come first. The name settles ties, so that every run chooses alike.
fn rank(face: &FaceInfo) -> impl Ord + use<> {
    let family = face.families.first().map_or("", |(name, _)| name);
    let preference = PREFERRED.iter().position(|it| family.contains(it)).unwrap_or(PREFERRED.len());
    let is_odd = face.style != Style::Normal || face.stretch != Stretch::Normal;
    (is_odd, face.weight.0.abs_diff(400), preference, family.len(), face.post_script_name.clone())
}
