//! Records both outputs of a receiver, and shows the sign above a level meter.

use std::fs::File;
use std::io::BufWriter;

use anyhow::{Context, Result};
use glowcast_sim::receiver::{Beam, Scenario};
use glowcast_sim::sign::meter::Spectrum;
use glowcast_spec::sign::{Color, Frame, Picture, SignParams};
use glowcast_spec::time::{MILLISECOND, Picos, to_seconds};
use serde_json::json;

use crate::report::leds::Painter;
use crate::report::plot::{self, Labels};
use crate::report::{Lens, Recording};
use crate::session::{Findings, Session};
use crate::sign::Viewer;

const I2S_WAV: &str = "received.wav";
const SIGMA_DELTA_WAV: &str = "sigma-delta.wav";
const FRAME: Picos = 20 * MILLISECOND;
/// The meter's left end, below full scale.
const METER_DB: f32 = 48.0;

/// The sound of one output.
struct Track {
    recording: Recording<BufWriter<File>>,
    spectrum: Spectrum,
    cannot_write: String,
}

impl Track {
    fn new(session: &mut Session, file: &'static str) -> Result<Self> {
        let recording = Recording::new(session.out.file(file)?)?;
        let cannot_write = session.out.cannot_write(file);
        Ok(Self { recording, spectrum: Spectrum::default(), cannot_write })
    }

    fn push(&mut self, samples: &[f32]) -> Result<()> {
        self.spectrum.push(samples);
        self.recording.push(samples).with_context(|| self.cannot_write.clone())
    }
}

pub(super) struct Listener {
    i2s: Track,
    sigma_delta: Track,
    muted: Vec<(Picos, bool)>,
    viewer: Viewer,
    /// For the end of the run: a picture that is too new to have had a frame.
    glimpse: Option<(Picos, Frame)>,
    meter: Painter,
    /// The loudest sample since the last frame, and the time of the next.
    peak: f32,
    next_frame: Picos,
    shown_peak: f32,
}

impl Listener {
    pub fn new(sign: &SignParams, session: &mut Session) -> Result<Self> {
        let size = (sign.columns() as usize, sign.rows() as usize);
        let mut listener = Self {
            i2s: Track::new(session, I2S_WAV)?,
            sigma_delta: Track::new(session, SIGMA_DELTA_WAV)?,
            muted: Vec::new(),
            viewer: Viewer::new(sign),
            glimpse: None,
            meter: Painter::new(size, sign.palette(), Lens::Glowing),
            peak: 0.0,
            next_frame: 0,
            shown_peak: 0.0,
        };
        listener.show(session)?;
        Ok(listener)
    }

    /// Takes in the sound and the pictures since the last call.
    pub fn attend(&mut self, session: &mut Session, scenario: &mut Scenario) -> Result<()> {
        let heard = scenario.rig.take_heard();
        self.i2s.push(&heard.i2s)?;
        self.sigma_delta.push(&heard.sigma_delta)?;
        self.muted.extend(heard.muted);
        self.peak = heard.i2s.iter().fold(self.peak, |peak, sample| peak.max(sample.abs()));
        let news = self.viewer.look(scenario.sign.retina());
        if !news.pictures.is_empty() || !news.frames.is_empty() {
            self.glimpse = scenario.sign.retina().glimpse();
        }
        if session.engine.now() >= self.next_frame { self.show(session) } else { Ok(()) }
    }

    /// The meter's first LED is `muted`, in red. The rest are the level of the I2S output.
    fn show(&mut self, session: &mut Session) -> Result<()> {
        let (width, peak_db) = (self.viewer.picture.width(), 20.0 * self.peak.log10());
        let is_muted = self.muted.last().is_some_and(|&(_, muted)| muted);
        let meter = Picture::from_fn(width, 1, |x, _| {
            match METER_DB * ((x + 1) as f32 / width as f32 - 1.0) {
                _ if x == 0 && is_muted => Color::Red,
                db if x == 0 || db > peak_db => Color::Off,
                db if db > -6.0 => Color::Amber,
                _ => Color::Green,
            }
        });
        let (sign, meter) = (self.viewer.paint_latest(), self.meter.paint(&(&meter).into()));
        self.shown_peak = std::mem::take(&mut self.peak);
        self.next_frame += FRAME;
        session.show(session.engine.now(), sign.above(&meter))
    }

    pub fn finish(mut self, mut session: Session, beam: &Beam) -> Result<()> {
        let is_new = self.glimpse.take().map(|(_, frame)| self.viewer.frame = frame).is_some();
        if is_new || session.engine.now() + FRAME > self.next_frame {
            // Little or none of the last frame's sound may have come.
            self.peak = self.peak.max(self.shown_peak);
            self.show(&mut session)?;
        }
        let envelope = self.i2s.recording.finish().context(self.i2s.cannot_write)?;
        self.sigma_delta.recording.finish().context(self.sigma_delta.cannot_write)?;
        if self.muted.iter().all(|&(_, muted)| muted) {
            session.warn(["the squelch never opened: try less --distance or more lit LEDs".into()]);
        }

        let ends = self.muted.iter().skip(1).map(|&(at, _)| at).chain([session.engine.now()]);
        let spans = self.muted.iter().zip(ends).filter(|((_, muted), _)| *muted);
        let muted_ms = to_seconds(spans.map(|((from, _), to)| to - from).sum()) * 1e3;
        let change = |&(at, on): &(Picos, bool)| json!({ "at": to_seconds(at), "on": on });
        let mut findings =
            Findings::default().figure("Muted", format!("{muted_ms:.1} ms")).report(json!({
                "muted": self.muted.iter().map(change).collect::<Vec<_>>(),
                "pixels": self.viewer.picture.letters(),
            }));
        findings.files.push((I2S_WAV, "The sound on the I2S pins"));
        findings.files.push((SIGMA_DELTA_WAV, "The sound on the sigma-delta pin"));

        let (meters, lux) = (beam.optics.distance_m, beam.optics.ambient_lux);
        let [i2s, sigma_delta] =
            [self.i2s.spectrum, self.sigma_delta.spectrum].map(|it| it.bins_dbfs());
        session.caption = "The sign, and under it the level of the sound that the receiver \
            recovers. The first LED turns red while it is muted.";
        session.finish(findings, |page| {
            let page = page
                .audio(&format!("From an I2S DAC, {meters} m away in {lux} lux"), I2S_WAV)
                .audio("From an RC filter on the sigma-delta pin", SIGMA_DELTA_WAV)
                .plot(plot::waveform("Received sound", &envelope)?);
            if i2s.is_empty() {
                return Ok(page);
            }
            let labels = Labels { title: "Its spectrum", x: "Hz", y: "dBFS" };
            let series = [("I2S", &i2s[..]), ("Sigma-delta", &sigma_delta[..])];
            Ok(page.plot(plot::line_chart(&labels, &series)?))
        })
    }
}
