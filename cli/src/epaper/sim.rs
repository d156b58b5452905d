//! `glowcast sim epaper`.

use std::path::PathBuf;

use anyhow::Result;
use glowcast_host::epaper::{Calibration, Document, Page, Picture};
use glowcast_host::sign::Srgb;
use glowcast_host::text::Encoding;
use glowcast_sim::engine::{Engine, EngineKind};
use glowcast_sim::epaper::{Scenario, VIEW};
use glowcast_spec::epaper::{EpaperParams, MAX_PASSES, Method};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos, SECOND, to_seconds};
use serde_json::{Map, json};

use super::Hardware;
use super::paint::paint;
use crate::session::{Findings, Session, SimOptions};

const FRAME: Picos = 40 * MILLISECOND;
/// The animation rests this long on the finished page.
const REST: Picos = SECOND / 2;
const GRAY_METHODS: [Method; 3] = [Method::Equal, Method::Timed, Method::Binary];

#[derive(clap::Args)]
pub(crate) struct Sim {
    /// A PNG, JPEG, GIF, WebP or other image, scaled to fit. White is full brightness
    #[arg(long, value_name = "FILE", conflicts_with = "text_file")]
    image: Option<PathBuf>,
    /// The color behind and around the image, as a gray: white, gray, #rrggbb or any CSS name [default: black]
    #[arg(long, value_name = "COLOR", requires = "image", conflicts_with = "text_file")]
    background: Option<Srgb>,
    /// A text to scroll through
    #[arg(long, value_name = "FILE")]
    text_file: Option<PathBuf>,
    /// The text's encoding, such as windows-1250 [default: told from its bytes]
    #[arg(long, value_name = "NAME", requires = "text_file")]
    encoding: Option<Encoding>,
    /// full, skim, scroll (a skim that settles), or for gray equal, timed or binary [default: scroll for text, equal for a picture]
    #[arg(long, value_name = "M")]
    method: Option<Method>,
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

enum Content {
    Picture(Picture, Calibration),
    /// The pages of a text, in the order shown.
    Text(Vec<Page>),
}

impl Content {
    fn pages(&self, method: Method) -> Vec<Page> {
        match self {
            Self::Picture(picture, levels) if GRAY_METHODS.contains(&method) => {
                vec![picture.page(levels)]
            }
            Self::Picture(picture, _) => vec![picture.page(&Calibration::linear(2))],
            Self::Text(pages) => pages.clone(),
        }
    }
}

impl Sim {
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let wants_gray = self.method.map_or(self.image.is_some(), |it| GRAY_METHODS.contains(&it));
        let is_text = self.text_file.is_some() || (self.image.is_none() && !wants_gray);
        let method = self.method.unwrap_or(if is_text { Method::Scroll } else { Method::Equal });
        let panel = self.hardware.with_default_levels(if wants_gray && !is_text {
            MAX_PASSES + 1
        } else {
            2
        })?;
        let (content, warning) = if is_text { self.text(&panel)? } else { self.picture(&panel)? };

        // A reader scrolls on soon after each page has been skimmed.
        let pages = content.pages(method);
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

    fn text(&self, panel: &EpaperParams) -> Result<(Content, Option<String>)> {
        let document = match &self.text_file {
            Some(path) => Document::open_as(panel, path, self.encoding)?,
            None => Document::new(panel, include_str!("example.txt")),
        };
        let screen = panel.text_lines() as usize;
        let (step, last_top) = (screen.div_ceil(2), document.lines().len().saturating_sub(screen));
        let tops = (0..=last_top.div_ceil(step).min(self.scrolls.into()))
            .map(|scroll| last_top.min(scroll * step));
        Ok((Content::Text(tops.map(|top| document.page(top)).collect()), document.warning()))
    }

    fn picture(&self, panel: &EpaperParams) -> Result<(Content, Option<String>)> {
        let ramp = |column, _| {
            f64::from(column * panel.levels() / panel.columns()) / f64::from(panel.levels() - 1)
        };
        let picture = match &self.image {
            Some(path) => Picture::open_over(panel, path, self.background.unwrap_or_default())?,
            None => Picture::from_fn(panel, ramp),
        };
        let warning = picture.warning();
        Ok((Content::Picture(picture, self.calibration(panel)?), warning))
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
            let page = content.pages(other).pop().expect("there is a page");
            let seconds = to_seconds(self.written(panel, &page, other)?.panel.writing_time());
            findings = findings.figure(&format!("One page by {other}"), format!("{seconds:.3} s"));
            times.insert(other.to_string(), seconds.into());
        }
        let rounded =
            |row: &Vec<f64>| row.iter().map(|it| (it * 1e4).round() / 1e4).collect::<Vec<_>>();
        Ok(findings.report(json!({
            "method": method.to_string(),
            "write_seconds": seconds,
            "method_seconds": times,
            "gray": gray.iter().map(rounded).collect::<Vec<_>>(),
        })))
    }
}
