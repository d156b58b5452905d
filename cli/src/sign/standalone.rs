//! The sign with its content in the board's flash.

use anyhow::{Context, Result};
use glowcast_bsp::Board;
use glowcast_host::audio::Audio;
use glowcast_host::sign::Stored;
use glowcast_spec::sign::{Modulator, SignParams};

use super::Hardware;
use super::content::Content;
use crate::console;
use crate::designs::SignOptions;

// The options of `build sign`. Any content implies `--flash`.
#[derive(clap::Args)]
pub(crate) struct Standalone {
    #[command(flatten)]
    content: Content,
    #[command(flatten)]
    pub hardware: Hardware,
}

impl SignOptions for Standalone {
    fn design(&self) -> Result<SignParams> {
        let sign = self.hardware.design()?;
        if self.content.is_given() { with_flash(sign) } else { Ok(sign) }
    }
}

impl Standalone {
    /// The sign to try first, if the user left the choice of a modulator open. Stored plans are
    /// made for one modulator, so they leave none.
    pub(crate) fn finer(&self) -> Result<Option<SignParams>> {
        let sign = self.design()?.with_modulator(Modulator::Fine);
        let has_plans = sign.plays_plans() && self.content.is_given();
        Ok((self.hardware.modulator.is_none() && !has_plans && !sign.has_adc()).then_some(sign))
    }

    /// What goes after the bitstream, if anything.
    pub(crate) fn stored(&self, board: Board) -> Result<Option<Stored>> {
        let sign = self.design()?;
        if !self.content.is_given() {
            return Ok(None);
        }
        anyhow::ensure!(
            !(sign.has_adc() && self.content.has_audio_file()),
            "with --audio-in i2s the sound comes from the ADC, so a stored one would never be heard"
        );
        let (stored, warnings) = store(&self.content, &sign, board.flash_bytes())
            .with_context(|| format!("cannot store the content on {board}"))?;
        warnings.iter().for_each(console::warn);
        Ok(Some(stored))
    }
}

pub(super) fn with_flash(sign: SignParams) -> Result<SignParams> {
    anyhow::ensure!(
        sign.plays_audio(),
        "content in flash is timed by its sound, which --modulator {} does not play",
        sign.modulator()
    );
    Ok(sign.with_flash(true))
}

/// The content as it goes in the flash, and its warnings.
pub(super) fn store(
    content: &Content,
    sign: &SignParams,
    flash_bytes: usize,
) -> Result<(Stored, Vec<String>)> {
    anyhow::ensure!(
        !content.has_video(),
        "--video plays from a PC and cannot go in flash; play it with `glowcast send`, or store a \
         GIF with --image and its sound with --audio"
    );
    let audio = if sign.has_adc() { None } else { content.audio()? };
    let (show, mut audio) = (content.show(sign)?, audio.unwrap_or_else(Audio::silence));
    let stored = Stored::new(sign, show.as_ref(), &mut audio, flash_bytes)?;
    let warnings = show.iter().flat_map(|show| show.warnings().to_vec()).chain(audio.warnings());
    Ok((stored, warnings.collect()))
}
