//! `glowcast sim epaper`.

use anyhow::{Result, ensure};
use glowcast_host::epaper::{Calibration, Page};
use glowcast_host::sign::Srgb;
use glowcast_sim::engine::{Engine, EngineKind};
use glowcast_sim::epaper::{Scenario, VIEW};
use glowcast_spec::epaper::{EpaperParams, MAX_PASSES, Method};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos, SECOND, to_seconds};
use serde_json::{Map, json};

use super::content::{Content, Source, Way};
use super::module::Plan;
use super::paint::{gray_report, paint};
use super::{Built, Hardware};
use crate::session::{Findings, Session, SimOptions};

pub(super) const FRAME: Picos = 40 * MILLISECOND;
/// The animation rests this long on the finished page.
pub(super) const REST: Picos = SECOND / 2;

#[derive(clap::Args)]
pub(crate) struct Sim {
    #[command(flatten)]
    source: Source,
    /// The most times to scroll a text, by half a screen each
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u16).range(..=1000))]
    scrolls: u16,
    /// Makes the panel's brightness follow its writing time to this power, from 0.2 to 5
    #[arg(long, value_name = "G", default_value_t = 1.0, value_parser = gamma)]
    gamma: f64,
    /// Measures the panel's levels first, and picks them by that table
    #[arg(long)]
    calibrate: bool,
    #[command(flatten)]
    hardware: Hardware,
}

fn gamma(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|gamma| (0.2..=5.0).contains(gamma))
        .ok_or("give a number from 0.2 to 5")
}

impl Sim {
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let way = self.source.way();
        let levels = if way.is_gray() && !self.source.is_text() { MAX_PASSES + 1 } else { 2 };
        let panel = match self.hardware.with_default_levels(levels)? {
            Built::Passive(panel) => panel,
            Built::Module(module) => {
                ensure!(
                    self.gamma == 1.0 && !self.calibrate,
                    "--gamma and --calibrate are for the passive panel"
                );
                let plan =
                    Plan::new(&module, &self.source, self.hardware.levels(), self.scrolls.into())?;
                return plan.simulate(options);
            }
        };
        let method = way.on_the_passive_panel()?;
        let (mut content, warning) =
            self.source.read(&panel, self.scrolls.into(), Srgb::default())?;
        if let Content::Picture(_, levels) = &mut content {
            *levels = self.calibration(&panel)?;
        }

        // A reader scrolls on soon after each page has been skimmed.
        let pages = content.pages(way);
        let page_time = |us: u32| u64::from(panel.rows() * us) * MICROSECOND + 100 * MILLISECOND;
        let pace = page_time(panel.timing().base_us).div_ceil(FRAME) * FRAME;
        let expected = pages.len() as u64 * pace + page_time(panel.timing().saturation_us) + REST;
        let mut session =
            Session::start(&panel, VIEW, options, options.seconds.unwrap_or(expected))?;
        session.warn(warning);
        let mut scenario = self.scenario(&panel);
        let (mut waiting, mut painted, mut end) = (pages.iter(), None, options.seconds);
        while end.is_none_or(|end| session.engine.now() < end) {
            let now = session.engine.now();
            if let Some(page) = now.is_multiple_of(pace).then(|| waiting.next()).flatten() {
                scenario.pc.show(page, method);
            }
            let until = end.unwrap_or(Picos::MAX).min(now + FRAME);
            session.run(until, |session, until| Ok(scenario.run(&mut session.engine, until)?))?;
            if painted.replace(scenario.panel.strikes()) != Some(scenario.panel.strikes()) {
                session.show(until, paint(&scenario.panel.gray()))?;
            }
            if waiting.len() == 0 && scenario.is_done(&session.engine) {
                end.get_or_insert(until + REST);
            }
        }
        if waiting.len() > 0 || !scenario.is_done(&session.engine) {
            session.warn(["the run ended before the panel was finished".to_owned()]);
        }
        let findings = self.findings(&panel, &content, method, &scenario)?;
        session.caption = "The panel as it is written. A pixel brightens with its writing time, so \
            a page that is only skimmed is faint.";
        session.finish(findings, |page| Ok(page.image("display.png", "The panel at the end.")))
    }

    fn calibration(&self, panel: &EpaperParams) -> Result<Calibration> {
        if !self.calibrate {
            return Ok(Calibration::linear(panel.levels()));
        }
        let wedge = Page::from_fn(panel, |column, row| {
            if row == 0 && column < panel.levels() { column as u8 } else { 0 }
        });
        let measured = self.written(panel, &wedge, Method::Equal)?.panel.gray();
        Ok(Calibration::measured(measured[0][..panel.levels() as usize].to_vec()))
    }

    fn scenario(&self, panel: &EpaperParams) -> Scenario {
        let mut scenario = Scenario::new(panel);
        scenario.panel.gamma = self.gamma;
        scenario
    }

    /// Another panel, on which the model has written one page.
    fn written(&self, panel: &EpaperParams, page: &Page, method: Method) -> Result<Scenario> {
        let mut scenario = self.scenario(panel);
        scenario.pc.show(page, method);
        scenario.finish(&mut Engine::new(panel, EngineKind::Model)?)?;
        Ok(scenario)
    }

    fn findings(
        &self,
        panel: &EpaperParams,
        content: &Content,
        method: Method,
        scenario: &Scenario,
    ) -> Result<Findings> {
        let (gray, seconds) = (scenario.panel.gray(), to_seconds(scenario.panel.writing_time()));
        let mut findings =
            Findings::default().figure("Writing", format!("{seconds:.3} s by {method}"));
        if let Content::Picture(picture, _) = content {
            let errors = picture
                .brightness()
                .iter()
                .zip(gray.iter().flatten())
                .map(|(wanted, got)| (wanted - got).abs());
            let error = errors.sum::<f64>() / picture.brightness().len() as f64;
            findings = findings
                .figure("Mean error", format!("{:.1}% of white", 100.0 * error))
                .report(json!({ "mean_error": error }));
        }
        let mut times = Map::new();
        for other in Method::ALL {
            let page = content.pages(Way::Patent(other)).pop().expect("there is a page");
            let seconds = to_seconds(self.written(panel, &page, other)?.panel.writing_time());
            findings = findings.figure(&format!("One page by {other}"), format!("{seconds:.3} s"));
            times.insert(other.to_string(), seconds.into());
        }
        Ok(findings.report(json!({
            "method": method.to_string(),
            "write_seconds": seconds,
            "method_seconds": times,
            "gray": gray_report(&gray),
        })))
    }
}
