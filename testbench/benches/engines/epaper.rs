//! The e-paper writer.

use glowcast_host::epaper::{Document, ModuleWriter};
use glowcast_spec::epaper::module::{ModuleParams, Update};
use glowcast_spec::epaper::{EpaperParams, Method};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::engine::Engine;
use glowcast_testbench::epaper::{ModuleBench, Scenario};

use crate::{Benched, Seen, steps};

/// From one page to the next: soon after the first has been skimmed.
const PACE: Picos = 600 * MILLISECOND;

/// A PC sends a page full of text, and then scrolls it by half a screen.
impl Benched for EpaperParams {
    fn length(&self) -> Picos {
        2 * PACE
    }

    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let line = |number| format!("{number}. Pigment drifts to the glass, and stays. ");
        let document = Document::new(self, &(1..=60).map(line).collect::<String>());
        let (mut scenario, half) = (Scenario::new(self), self.text_lines().div_ceil(2) as usize);
        for until in steps(end) {
            if engine.now().is_multiple_of(PACE) {
                let page = document.page((engine.now() / PACE) as usize * half);
                scenario.pc.show(&page, Method::Scroll);
            }
            scenario.run(engine, until)?;
        }
        Ok(format!("{} strikes", scenario.panel.strikes()))
    }
}

/// A PC skims a page of text, and lets it settle.
impl Benched for ModuleParams {
    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let page =
            Document::new(&self.surface(), &"Pigment drifts, and stays. ".repeat(30)).page(0);
        let (mut bench, mut pc) = (ModuleBench::new(self), ModuleWriter::new(self));
        [Update::Skim, Update::Settle].into_iter().for_each(|update| pc.show(&page, update));
        bench.serve(engine, &mut pc, end)?;
        Ok(format!("{:?}", bench.module.as_ref().map(|it| it.updates())))
    }
}
