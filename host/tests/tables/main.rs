//! Text files, tables and message files, through the crate's public interface.

mod code_pages;
#[path = "../fuzz/mod.rs"]
mod fuzz;
mod messages;
mod table;
mod text;

fn saved(bytes: impl AsRef<[u8]>) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::with_prefix("prix d’été ").unwrap();
    std::fs::write(&file, bytes).unwrap();
    file
}
