//! Someone across the room with a receiver, recording what it hears.

use std::fs::File;
use std::io::BufWriter;

use anyhow::{Context, Result};
use glowcast_spec::time::Picos;
use glowcast_testbench::sign::Retina;
use glowcast_testbench::sign::meter::Spectrum;
use glowcast_testbench::sign::receiver::{Optics, Receiver};

use crate::report::plot::{self, Labels};
use crate::report::{OutDir, Page, Recording};
use crate::session::Findings;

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
    /// Seeds the receiver's noise
    #[arg(long, default_value_t)]
    seed: u64,
}

pub(crate) struct Listener {
    optics: Optics,
    receiver: Receiver,
    recording: Recording<BufWriter<File>>,
    spectrum: Spectrum,
    cannot_write: String,
}

impl Listener {
    pub(crate) fn new(room: &Room, out: &mut OutDir) -> Result<Self> {
        let mut optics = Optics::default();
        optics.distance_m = room.distance.unwrap_or(optics.distance_m);
        optics.ambient_lux = room.ambient.unwrap_or(optics.ambient_lux);
        optics.seed = room.seed;
        Ok(Self {
            receiver: Receiver::new(&optics)?,
            optics,
            recording: Recording::new(out.file(WAV)?)?,
            spectrum: Spectrum::default(),
            cannot_write: out.cannot_write(WAV),
        })
    }

    /// Hears the light that the panel has given since the last call.
    pub(crate) fn hear(&mut self, retina: &mut Retina) -> Result<()> {
        retina.drain_light().for_each(|(at, leds)| self.receiver.light(at, leds));
        let mut samples = Vec::new();
        self.receiver.take_audio(&mut samples);
        self.spectrum.push(&samples);
        self.recording.push(&samples).with_context(|| self.cannot_write.clone())
    }

    /// Ends the recording at time `end`, and returns what adds it to the page.
    pub(crate) fn finish(
        mut self,
        end: Picos,
        findings: &mut Findings,
    ) -> Result<impl FnOnce(Page) -> Result<Page> + use<>> {
        let mut samples = Vec::new();
        self.receiver.advance(end);
        self.receiver.take_audio(&mut samples);
        let pushed = self.recording.push(&samples);
        let envelope = pushed.and_then(|()| self.recording.finish()).context(self.cannot_write)?;
        findings.files.push((WAV, "The sound, as the receiver heard it"));

        let Optics { distance_m, ambient_lux, .. } = self.optics;
        let caption = format!("What a photodiode hears, {distance_m} m away in {ambient_lux} lux");
        Ok(move |page: Page| {
            let page = page.audio(&caption, WAV).plot(plot::waveform("Received sound", &envelope)?);
            let labels = Labels { title: "Its spectrum", x: "Hz", y: "dBFS" };
            match &self.spectrum.bins_dbfs()[..] {
                [] => Ok(page),
                bins => Ok(page.plot(plot::line_chart(&labels, &[("Received", bins)])?)),
            }
        })
    }
}
