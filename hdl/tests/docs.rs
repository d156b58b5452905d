//! Keeps the manual's port tables equal to the source. `GLOWCAST_BLESS=1` rewrites them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use glowcast_hdl::Gateware;
use glowcast_hdl::export::{port_table, ports};

const END: &str = "<!-- end -->";

fn pages() -> impl Iterator<Item = PathBuf> {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    let entries =
        ["build", "use"].into_iter().flat_map(move |it| fs::read_dir(docs.join(it)).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
}

fn check<D: Gateware>() {
    let start = format!("<!-- ports: {} -->", D::command());
    let table = format!("\n{}", port_table(&ports(&D::default())));
    let mut found = false;
    for path in pages() {
        let (page, name) =
            (fs::read_to_string(&path).unwrap().replace("\r\n", "\n"), path.display());
        let Some((before, rest)) = page.split_once(&start) else { continue };
        let (old, after) = (rest.split_once(END).filter(|(old, _)| !old.contains("<!--")))
            .unwrap_or_else(|| panic!("{name}: `{start}` has no `{END}`"));
        if env::var_os("GLOWCAST_BLESS").is_some_and(|value| value == "1") {
            fs::write(&path, [before, &start, &table, END, after].concat()).unwrap();
        } else {
            assert_eq!(old, table, "{name} is out of date: run this test with GLOWCAST_BLESS=1");
        }
        found = true;
    }
    assert!(found, "no page in docs/ has `{start}` and `{END}`");
}

// One test for all designs, since two of them may rewrite the same page.
#[test]
fn every_design_has_a_current_port_table() {
    macro_rules! check {
        ($name:ident, $design:ty) => {
            check::<$design>();
        };
    }
    glowcast_spec::for_each_design!(check);
}
