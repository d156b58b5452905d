//! The signs that are compiled for Verilator, run in lockstep and proved.

use std::error::Error;

use super::{
    Arrangement, AudioIn, Connector, Driver, HubParams, Modulator, Rotation, RowSelect, SignParams,
};

/// Between them they have each kind of panel, row select, driver, modulator, depth and source of sound.
pub(super) fn all() -> Result<Vec<SignParams>, Box<dyn Error>> {
    let hub75 = |columns, rows, multiplex: &str, rotation| -> Result<_, Box<dyn Error>> {
        let mut panel = Arrangement::new(columns, rows);
        (panel.multiplex, panel.rotation) = (multiplex.parse()?, rotation);
        Ok(HubParams::arranged(Connector::Hub75, panel)?)
    };
    let quirky = hub75(24, 16, "p10-outdoor-2", Rotation::Upright)?.with_driver(Driver::Fm6126a);
    let quirky = quirky.with_color_order("gbr".parse()?)?.with_dead_time(1500)?;
    let inverted = HubParams::new(Connector::Hub08, 32, 16)?.with_inversion(true, true);
    let plain = HubParams::new(Connector::Hub75, 64, 32)?;
    let outdoor = hub75(40, 20, "qiangli-q8", Rotation::Upright)?.with_driver(Driver::Dp3246);
    let turned = hub75(32, 32, "direct", Rotation::Quarter)?.with_driver(Driver::Fm6127);
    let stepped = HubParams::new(Connector::Hub75, 32, 32)?.with_row_select(RowSelect::Shift)?;

    let mut signs = Modulator::ALL.map(|it| SignParams::default().with_modulator(it)).to_vec();
    signs.extend([
        SignParams::matrix(40, 7)?.with_flash(true),
        SignParams::matrix(8, 27)?.with_modulator(Modulator::Fine),
        SignParams::hub(quirky.with_row_select(RowSelect::Direct)?).with_brightness(40)?,
        SignParams::hub(inverted).with_modulator(Modulator::External),
        SignParams::hub(inverted).with_modulator(Modulator::Fine).with_brightness(10)?,
        SignParams::hub(plain).with_modulator(Modulator::Fine).with_depth(8)?,
        SignParams::hub(outdoor.with_row_select(RowSelect::Shift)?).with_depth(8)?.with_flash(true),
        SignParams::hub(turned.with_row_select(RowSelect::Sm5266)?)
            .with_modulator(Modulator::External),
        SignParams::hub(stepped),
        SignParams::hub(stepped).with_modulator(Modulator::Fine).with_audio_in(AudioIn::I2s)?,
    ]);
    Ok(signs)
}
