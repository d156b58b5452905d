//! Someone across the room who watches the sign, and records what a receiver hears.

use std::fs::File;
use std::io::BufWriter;

use anyhow::{Context, Result};
use glowcast_sim::sign::Scenario;
use glowcast_sim::sign::meter::Spectrum;
use glowcast_sim::sign::receiver::{Optics, Receiver};
use glowcast_spec::sign::SignParams;
use glowcast_spec::time::to_seconds;
use serde_json::{Value, json};

use super::viewer::{News, Viewer};
use crate::report::plot::{self, Labels};
use crate::report::{OutDir, Recording};
use crate::session::{Findings, Session};

const WAV: &str = "received.wav";

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Receiver")]
pub(crate) struct Room {
    /// From the sign to the receiver [default: 2]
    #[arg(long, value_name = "METERS", allow_negative_numbers = true)]
    distance: Option<f64>,
    /// The room's light, which flickers with the mains [default: 400]
    #[arg(long, value_name = "LUX", allow_negative_numbers = true)]
    ambient: Option<f64>,
    /// Seeds the noise
    #[arg(long, default_value_t)]
    pub seed: u64,
}

impl Room {
    pub(crate) fn optics(&self) -> Optics {
        let mut optics = Optics::default();
        optics.distance_m = self.distance.unwrap_or(optics.distance_m);
        optics.ambient_lux = self.ambient.unwrap_or(optics.ambient_lux);
        optics.seed = self.seed;
        optics
    }
}

pub(crate) struct Audience {
    pub viewer: Viewer,
    optics: Optics,
    receiver: Receiver,
    recording: Recording<BufWriter<File>>,
    spectrum: Spectrum,
    cannot_write: String,
}

impl Audience {
    pub(crate) fn new(sign: &SignParams, room: &Room, out: &mut OutDir) -> Result<Self> {
        let optics = room.optics();
        Ok(Self {
            viewer: Viewer::new(sign),
            receiver: Receiver::new(&optics)?,
            optics,
            recording: Recording::new(out.file(WAV)?)?,
            spectrum: Spectrum::default(),
            cannot_write: out.cannot_write(WAV),
        })
    }

    /// Takes in the light since the last call.
    pub(crate) fn attend(&mut self, scenario: &mut Scenario) -> Result<News> {
        scenario.retina().drain_light().for_each(|(at, leds)| self.receiver.light(at, leds));
        self.record()?;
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
        self.receiver.advance(session.engine.now());
        self.record()?;
        let envelope = self.recording.finish().context(self.cannot_write)?;

        let link = scenario.has_pc().then(|| scenario.link());
        let refresh_hz = scenario.retina().scans() as f64 / to_seconds(session.engine.now());
        let mut findings = Findings::default()
            .figure("Refresh rate", format!("{refresh_hz:.0} Hz"))
            .report(json!({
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
        let caption = format!("What a photodiode hears, {distance_m} m away in {ambient_lux} lux");
        session.finish(findings, |page| {
            let page = page.audio(&caption, WAV).plot(plot::waveform("Received sound", &envelope)?);
            let labels = Labels { title: "Its spectrum", x: "Hz", y: "dBFS" };
            match &self.spectrum.bins_dbfs()[..] {
                [] => Ok(page),
                bins => Ok(page.plot(plot::line_chart(&labels, &[("Received", bins)])?)),
            }
        })
    }

    fn record(&mut self) -> Result<()> {
        let mut samples = Vec::new();
        self.receiver.take_audio(&mut samples);
        self.spectrum.push(&samples);
        self.recording.push(&samples).with_context(|| self.cannot_write.clone())
    }
}
