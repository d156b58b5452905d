//! Runs `hardware/front_end.cir` under ngspice.

use std::f64::consts::TAU;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::process::Command;

use glowcast_spec::time::{NANOSECOND, Picos, from_seconds, to_seconds};
use glowcast_testbench::lockstep::Random;
use glowcast_testbench::sign::Glow;
use rand::{RngExt, SeedableRng};

/// The corners of a file do not place time steps, so each edge is a ramp of two of them.
const RAMP: Picos = 80 * NANOSECOND;
/// What the netlist takes its noise to be held for.
const NOISE_STEP_NS: u64 = 50;
const THRESHOLD_VOLTS: f64 = 1.65;

/// When `light` changes, and to what, up to time `end`.
pub fn edges(flashes: &[Glow], room_amps: f64, end: Picos) -> Vec<(Picos, bool)> {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("front_end.cir"), include_str!("../../../hardware/front_end.cir")).unwrap();
    fs::write(path("bench.cir"), include_str!("bench.cir")).unwrap();
    let run = format!(".param room_ua={} stop={}\n", room_amps * 1e6, to_seconds(end));
    fs::write(path("run.cir"), run).unwrap();
    fs::write(path("light.txt"), light(flashes)).unwrap();
    write_noise(File::create(path("noise.txt")).unwrap(), end).unwrap();

    let mut ngspice = Command::new("ngspice");
    let ran = ngspice.args(["-b", "-r", "out.raw", "bench.cir"]).current_dir(folder.path());
    let ran = ran.output().expect("ngspice is installed: scripts/test installs it");
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    let points = points(&fs::read(path("out.raw")).unwrap());
    assert!(points.last().is_some_and(|it| it[0] > 0.999 * to_seconds(end)), "it stopped early");

    let crossing = |&[[t0, v0], [t1, v1]]: &[[f64; 2]; 2]| {
        let at = t0 + (t1 - t0) * (THRESHOLD_VOLTS - v0) / (v1 - v0);
        ((v0 > THRESHOLD_VOLTS) != (v1 > THRESHOLD_VOLTS)).then(|| (from_seconds(at), v1 > v0))
    };
    points.array_windows().filter_map(crossing).collect()
}

fn light(flashes: &[Glow]) -> String {
    let corners = flashes.iter().flat_map(|&Glow { from, until, amps }| {
        // A flash that is shorter than the ramps keeps its charge.
        let (length, half) = ((until - from).max(RAMP + 1), RAMP / 2);
        let amps = amps * (until - from) as f64 / length as f64;
        let until = from + length;
        [(from - half, 0.0), (from + half, amps), (until - half, amps), (until + half, 0.0)]
    });
    let lines = corners.map(|(at, amps)| format!("{at}e-12 {:e}\n", amps * 1e6));
    format!("0 0\n{}1000 0\n", String::from_iter(lines))
}

/// ngspice's own noise does not repeat from one run to the next.
fn write_noise(file: File, end: Picos) -> std::io::Result<()> {
    let (mut file, mut random) = (BufWriter::new(file), Random::seed_from_u64(1));
    write!(file, "0 0 0 0 0 0 0")?;
    for step in 1..end / NANOSECOND / NOISE_STEP_NS + 3 {
        write!(file, "\n{}e-9", step * NOISE_STEP_NS)?;
        for _ in 0..6 {
            let (radius, turn): (f64, f64) = random.random();
            write!(file, " {:.2}", (-2.0 * (1.0 - radius).ln()).sqrt() * (TAU * turn).cos())?;
        }
    }
    file.flush()
}

/// The seconds and the volts in a raw file of one signal.
fn points(raw: &[u8]) -> Vec<[f64; 2]> {
    const MARK: &[u8] = b"Binary:\n";
    let start = raw.windows(MARK.len()).position(|it| it == MARK).expect("a binary raw file");
    let numbers = raw[start + MARK.len()..].as_chunks().0.iter().map(|&it| f64::from_ne_bytes(it));
    Vec::from_iter(numbers).as_chunks().0.to_vec()
}
