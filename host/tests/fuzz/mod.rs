//! What the fuzz tests share. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override their settings.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(997);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// `original` with a few bytes changed, added, dropped or repeated, and perhaps cut short.
pub fn damaged(original: Vec<u8>) -> impl Strategy<Value = Vec<u8>> {
    let marks = prop::sample::select(&b"\0\xff-,;.\"\t\n\r "[..]);
    let byte = prop_oneof![any::<u8>(), marks, b'0'..=b'9'];
    let edits = prop::collection::vec((any::<Index>(), byte, 0..8), 0..6);
    (edits, any::<Option<Index>>()).prop_map(move |(edits, cut)| {
        let mut bytes = original.clone();
        for (at, byte, kind) in edits {
            let at = at.index(bytes.len());
            match kind {
                0 => bytes.insert(at, byte),
                1 if bytes.len() > 1 => _ = bytes.remove(at),
                2 => bytes = [&bytes[..bytes.len().min(at + byte as usize)], &bytes[at..]].concat(),
                _ => bytes[at] = byte,
            }
        }
        bytes.truncate(cut.map_or(bytes.len(), |at| at.index(bytes.len())));
        bytes
    })
}
