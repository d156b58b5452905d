//! Puts content on an SSD1680 module.

use anyhow::{Context, Result};
use glowcast_host::epaper::{ModuleWriter, Page};
use glowcast_host::sign::Srgb;
use glowcast_sim::epaper::{MODULE_VIEW, ModuleBench};
use glowcast_spec::epaper::Method;
use glowcast_spec::epaper::module::{ModuleParams, Update};
use glowcast_spec::time::{Picos, SECOND, to_seconds};
use serde_json::json;

use super::content::{Source, Way};
use super::paint::{gray_report, paint};
use super::sim::{FRAME, REST};
use crate::session::{Findings, Session, SimOptions};

/// Each page, and how it goes up.
pub(super) struct Plan {
    module: ModuleParams,
    pub updates: Vec<(Page, Update)>,
    pub warning: Option<String>,
}

impl Plan {
    /// Unless more is asked for, it keeps to the module's own waveforms. Text is black on white.
    pub(super) fn new(
        module: &ModuleParams,
        source: &Source,
        levels: Option<u32>,
        scrolls: usize,
    ) -> Result<Self> {
        let usual = if levels == Some(4) { Way::Patent(Method::Equal) } else { Way::Partial };
        let (way, surface) = (source.method.unwrap_or(usual), module.surface());
        let (content, warning) = source.read(&surface, scrolls, Srgb([u8::MAX; 3]))?;
        let update = match way {
            Way::Partial => Update::Partial,
            Way::Patent(Method::Full) => Update::Full,
            _ if way.is_gray() => Update::Gray,
            _ => Update::Skim,
        };
        let shade = |level: u8| match (source.is_text(), way.is_gray()) {
            (true, _) => 3 - level,
            (false, true) => level,
            (false, false) => 3 * level,
        };
        let shaded = |page: Page| (Page::from_fn(&surface, |x, y| shade(page.level(x, y))), update);
        let mut updates = Vec::from_iter(content.pages(way).into_iter().map(shaded));
        let settled = updates.last().map(|(page, _)| (page.clone(), Update::Settle));
        updates.extend(settled.filter(|_| way == Way::Patent(Method::Scroll)));
        Ok(Self { module: *module, updates, warning })
    }

    pub(super) fn writer(&self) -> ModuleWriter {
        let mut writer = ModuleWriter::new(&self.module);
        self.updates.iter().for_each(|(page, update)| writer.show(page, *update));
        writer
    }

    pub(super) fn simulate(self, options: &SimOptions) -> Result<()> {
        let expected = (2 + self.updates.len() as u64) * SECOND;
        let mut session = Session::start(
            &self.module,
            MODULE_VIEW,
            options,
            options.seconds.unwrap_or(expected),
        )?;
        let (mut bench, mut pc) = (ModuleBench::new(&self.module), self.writer());
        session.warn(self.warning);
        let (mut gray, mut is_done, mut end) = (Vec::new(), false, options.seconds);
        while end.is_none_or(|end| session.engine.now() < end) {
            let until = end.unwrap_or(Picos::MAX).min(session.engine.now() + FRAME);
            session.run(until, |session, until| {
                is_done = bench.serve(&mut session.engine, &mut pc, until)?;
                Ok(())
            })?;
            let now = bench.module.as_ref().context("the bench has no module")?.gray(until);
            if now != gray {
                gray = now;
                session.show(until, paint(&gray))?;
            }
            end = end.or(is_done.then_some(until + REST));
        }
        session.warn((!is_done).then(|| "the run ended before the panel was finished".to_owned()));
        let module = bench.module.context("the bench has no module")?;
        let times = Vec::from_iter(module.updates().iter().map(|&it| to_seconds(it)));
        let (total, longest) = (times.iter().sum::<f64>(), to_seconds(module.longest_drive()));
        let findings = Findings::default()
            .figure("Writing", format!("{total:.2} s in {} updates", times.len()))
            .figure("Longest drive one way", format!("{longest:.2} s"))
            .report(json!({ "write_seconds": total, "update_seconds": times, "gray": gray_report(&gray) }));
        session.caption = "The module as it is written. The speed of its pixels, and the waveforms \
            stored in it, are assumed.";
        session.finish(findings, |page| Ok(page.image("display.png", "The module at the end.")))
    }
}
