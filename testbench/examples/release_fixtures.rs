//! Writes what a release stores and sends into a folder, for `tests/released` to hold later ones to.
//!
//! `scripts/release-fixtures` runs it in a checkout of that release, so it uses only released functions.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use glowcast_hdl::export::export;
use glowcast_host::audio::Audio;
use glowcast_host::label::{PriceList, Updater};
use glowcast_host::sign::{Link, MAX_FLASH_BYTES, Show, Stored};
use glowcast_spec::Design;
use glowcast_spec::label::LabelParams;
use glowcast_spec::sign::{Color, Picture, SignParams};
use glowcast_spec::time::{MICROSECOND, to_duration};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::label::{Store, factory_eeprom};
use glowcast_testbench::sign::Rig;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const HALF_SCALE: i16 = 16_384;

fn picture() -> Picture {
    Picture::from_fn(64, 16, |x, y| Color::ALL[(x / 3 + y) % 4])
}

fn flash() -> Result<Vec<u8>> {
    let (sign, show) = (SignParams::default().with_flash(true), Show::still(picture()));
    let mut audio = Audio::from_samples(vec![HALF_SCALE; 480]);
    Ok(Stored::new(&sign, Some(&show), &mut audio, MAX_FLASH_BYTES)?.bytes().to_vec())
}

fn eeprom() -> Result<Vec<u8>> {
    let list = PriceList::from_text("101,Milk,1.99,0.53/L,Sale", "prices.csv")?;
    let mut store = Store::new(&LabelParams::default(), EngineKind::Model);
    store.fit(1, factory_eeprom(101))?;
    store.update(&mut Updater::new(&list, None))?;
    Ok(store.label(0).eeprom().bytes().to_vec())
}

/// Lines of a time in microseconds, `>` for the PC or `<` for the sign, and bytes in hexadecimal.
fn link() -> Result<String> {
    let sign = SignParams::default();
    let (mut engine, mut rig) = (Engine::new(&sign, EngineKind::Model)?, Rig::new(&sign));
    let (mut link, mut log, mut has_content) = (Link::default(), String::new(), false);
    for microseconds in (0..50_000).step_by(500) {
        let now = microseconds * MICROSECOND;
        rig.run(&mut engine, now)?;
        let heard = rig.replies.take(now);
        link.receive(&heard)?;
        if link.board().is_some() && !has_content {
            has_content = link.show(&picture());
            link.play(&[HALF_SCALE; 480], true);
        }
        let said = if rig.line.free_at() <= now { link.transmit(to_duration(now))? } else { None };
        let said = said.unwrap_or_default();
        rig.line.send(&mut engine, &said);
        for (way, bytes) in [('<', heard), ('>', said)].into_iter().filter(|it| !it.1.is_empty()) {
            let hex: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
            writeln!(log, "{microseconds} {way} {hex}")?;
        }
    }
    Ok(log)
}

/// For each variant of each design, its options and then the ports of its Verilog.
fn ports() -> Result<String> {
    let mut list = String::new();
    macro_rules! add {
        ($name:ident, $design:ty) => {
            for design in <$design>::variants() {
                let export = export(&design)?;
                let start = format!("module {} (", export.module);
                let lines = export.text.lines().skip_while(|line| *line != start).skip(1);
                writeln!(list, "{} {}", <$design>::NAME, design.options())?;
                for line in lines.take_while(|line| *line != ");") {
                    let port = line.split("//").next().unwrap_or(line).trim().trim_end_matches(',');
                    let words = port.split_whitespace().filter(|it| !["wire", "reg"].contains(it));
                    if !port.is_empty() {
                        writeln!(list, "  {}", Vec::from_iter(words).join(" "))?;
                    }
                }
                list.push('\n');
            }
        };
    }
    glowcast_spec::for_each_design!(add);
    Ok(list)
}

fn main() -> Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("give the folder to write to")?);
    fs::write(folder.join("flash.bin"), flash()?)?;
    fs::write(folder.join("eeprom.bin"), eeprom()?)?;
    fs::write(folder.join("link.txt"), link()?)?;
    Ok(fs::write(folder.join("ports.txt"), ports()?)?)
}
