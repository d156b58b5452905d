//! GTKWave's `.gtkw` file: which signals to show, and where to look first.

use std::io::Write;

use glowcast_spec::time::Picos;

use super::Signals;
use super::vcd_file::{Traced, VcdFile};

/// GTKWave's flags for the lines that follow them.
const COMMENT: &str = "@200";
const BIT: &str = "@28";
const HEX: &str = "@22";
/// At zoom `-z`, GTKWave draws `2^z` time steps in 200 pixels, and this window has about 1100.
const ZOOM_FRAMES: f64 = 5.5;

/// How to lay out a design's waves.
#[derive(Clone, Copy, Debug)]
pub struct View {
    /// Headings, each with the paths of its signals. Those that were not traced are left out.
    pub(crate) groups: &'static [(&'static str, &'static [&'static str])],
    /// The window opens around the first change of the first of these that has one.
    pub(crate) focus: &'static [&'static str],
    /// How much time the window shows.
    pub(crate) span: Picos,
}

impl View {
    /// The signals that it shows.
    pub fn signals(&self) -> Signals {
        Signals::Named(self.paths().map(str::to_owned).collect())
    }

    fn paths(&self) -> impl Iterator<Item = &'static str> {
        self.groups.iter().flat_map(|(_, paths)| paths.iter().copied())
    }
}

pub(super) fn compose<W: Write>(file: &VcdFile<W>, vcd_name: &str, view: &View) -> String {
    let path = |traced: &Traced| traced.wire.path.join(".");
    let find = |wanted: &&str| file.traced.iter().find(|traced| path(traced) == *wanted);
    let focus = view.focus.iter().filter_map(find).find_map(|traced| traced.first_change);
    let marker = focus.unwrap_or(0);
    let zoom = -(view.span as f64 / ZOOM_FRAMES).log2();
    // Without a `[savefile]`, GTKWave looks for the dump in the current folder, not beside this.
    let stem = vcd_name.trim_end_matches(".vcd");
    let mut text = format!(
        "[dumpfile] \"{vcd_name}\"\n[savefile] \"{stem}.gtkw\"\n[timestart] {}\n\
         [size] 1600 900\n*{zoom:.3} {marker}\n[signals_width] 280\n",
        marker.saturating_sub(view.span / 3),
    );

    let mut groups: Vec<(&str, Vec<&Traced>)> = (view.groups.iter())
        .map(|(heading, paths)| (*heading, paths.iter().filter_map(find).collect()))
        .collect();
    // Hundreds of signals would bury the view, and GTKWave's tree has them anyway.
    if file.traced.len() <= 64 {
        let is_listed = |traced: &&Traced| view.paths().any(|listed| listed == path(traced));
        groups.push(("Other", file.traced.iter().filter(|traced| !is_listed(traced)).collect()));
    }
    for (heading, signals) in groups.iter().filter(|(_, signals)| !signals.is_empty()) {
        text += &format!("{COMMENT}\n-{heading}\n");
        for traced in signals {
            let (top, path) = (&file.top, path(traced));
            text += &match traced.wire.width {
                1 => format!("{BIT}\n{top}.{path}\n"),
                width => format!("{HEX}\n{top}.{path}[{}:0]\n", width - 1),
            };
        }
    }
    text
}
