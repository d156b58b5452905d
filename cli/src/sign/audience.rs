//! Someone across the room who watches the sign, and records what a receiver hears.

use std::fs::File;
use std::io::BufWriter;

use anyhow::{Context, Result};
use glowcast_sim::sign::Scenario;
use glowcast_sim::sign::meter::Spectrum;
use glowcast_sim::sign::receiver::Optics;
use glowcast_spec::sign::SignParams;
use glowcast_spec::time::{Picos, to_seconds};
use serde_json::{Value, json};

use super::ears::{Ears, describe};
use super::viewer::{News, Viewer};
use crate::report::plot::{self, Labels};
use crate::report::{OutDir, Recording};
use crate::session::{Findings, Session};

const WAV: &str = "received.wav";

pub(crate) struct Audience {
    pub viewer: Viewer,
    optics: Optics,
    ears: Ears,
    recording: Recording<BufWriter<File>>,
    spectrum: Spectrum,
    cannot_write: String,
}

impl Audience {
    pub(crate) fn new(
        sign: &SignParams,
        ears: Ears,
        optics: Optics,
        out: &mut OutDir,
    ) -> Result<Self> {
        Ok(Self {
            viewer: Viewer::new(sign),
            ears,
            optics,
            recording: Recording::new(out.file(WAV)?)?,
            spectrum: Spectrum::default(),
            cannot_write: out.cannot_write(WAV),
        })
    }

    /// Takes in the light since the last call.
    pub(crate) fn attend(&mut self, scenario: &mut Scenario) -> Result<News> {
        self.record(scenario, None)?;
        Ok(self.viewer.look(scenario.retina()))
    }

    /// Ends the session, with the keys of `more` in its report.
    pub(crate) fn finish(
        mut self,
        mut session: Session,
        scenario: &mut Scenario,
        more: Value,
    ) -> Result<()> {
        session.warn(scenario.audio().warnings());
        self.record(scenario, Some(session.engine.now()))?;
        let envelope = self.recording.finish().context(self.cannot_write)?;

        let link = scenario.has_pc().then(|| scenario.link());
        let refresh_hz = scenario.retina().scans() as f64 / to_seconds(session.engine.now());
        let mut findings = Findings::default()
            .figure("Refresh rate", format!("{refresh_hz:.0} Hz"))
            .figure("Lens", describe(self.ears.sight()))
            .report(json!({
                "lens": self.ears.sight().lens.to_string(),
                "refresh_hz": refresh_hz,
                "underruns": link.map(|link| link.underruns),
                "damaged_frames": link.map(|link| link.damaged),
                "pixels": self.viewer.picture.letters(),
            }))
            .report(more);
        if let Some(link) = link {
            findings = findings.figure("Audio underruns", link.underruns);
        }
        findings.files.push((WAV, "The sound, as the receiver heard it"));

        let Optics { distance_m, ambient_lux, .. } = self.optics;
        let who =
            if let Ears::Model(_) = self.ears { "a photodiode" } else { "the receiver design" };
        let caption = format!("What {who} hears, {distance_m} m away in {ambient_lux} lux");
        session.finish(findings, |page| {
            let page = page.audio(&caption, WAV).plot(plot::waveform("Received sound", &envelope)?);
            let labels = Labels { title: "Its spectrum", x: "Hz", y: "dBFS" };
            match &self.spectrum.bins_dbfs()[..] {
                [] => Ok(page),
                bins => Ok(page.plot(plot::line_chart(&labels, &[("Received", bins)])?)),
            }
        })
    }

    fn record(&mut self, scenario: &mut Scenario, end: Option<Picos>) -> Result<()> {
        let samples = self.ears.hear(scenario.retina(), end)?;
        self.spectrum.push(&samples);
        self.recording.push(&samples).with_context(|| self.cannot_write.clone())
    }
}
