//! The exported Verilog of the glowcast designs, compiled by Verilator.
//!
//! With the feature `compile`, the build script compiles every variant of every design, and the
//! files that the environment variable `GLOWCAST_VERILOG` names. Use them through
//! `glowcast-testbench`: nothing here is a stable interface.

#![allow(unsafe_code, reason = "this crate is the one boundary with C++")]

mod key;

use std::ffi::c_void;

use glowcast_spec::pins::{Levels, Pin, Pinout};

/// Whether this build holds any designs.
pub const IS_ENABLED: bool = cfg!(feature = "compile");

/// The changes that one call into C++ can log.
const LOG_LENGTH: usize = 256;

// The next four types are declared again in `build/shim.h`.

/// [`Levels`] in two halves, since C++ has no standard 128-bit integer.
#[repr(C)]
#[derive(Clone, Copy, Default)]
struct Wide {
    low: u64,
    high: u64,
}

#[repr(C)]
#[derive(Clone, Copy, Default)]
struct Change {
    edges: u64,
    levels: Wide,
}

#[repr(C)]
struct Outcome {
    logged: usize,
    saw_watched: bool,
}

#[repr(C)]
struct Functions {
    create: unsafe extern "C" fn(offsets: *const u32) -> *mut c_void,
    destroy: unsafe extern "C" fn(*mut c_void),
    drive: unsafe extern "C" fn(*mut c_void, inputs: Wide) -> Wide,
    run: unsafe extern "C" fn(*mut c_void, u64, Wide, log: *mut Change, room: usize) -> Outcome,
}

impl From<Levels> for Wide {
    fn from(levels: Levels) -> Self {
        Self { low: levels as u64, high: (levels >> 64) as u64 }
    }
}

impl From<Wide> for Levels {
    fn from(wide: Wide) -> Self {
        Self::from(wide.high) << 64 | Self::from(wide.low)
    }
}

struct Compiled {
    key: u64,
    /// The inputs but the clock, then the outputs, in the order in which `create` takes offsets.
    ports: &'static [&'static str],
    functions: &'static Functions,
}

static COMPILED: &[Compiled] = include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

/// A running design.
pub struct Instance {
    functions: &'static Functions,
    shim: *mut c_void,
    log: Box<[Change; LOG_LENGTH]>,
}

// SAFETY: each shim owns its Verilator context, and makes it the thread's own before it evaluates.
unsafe impl Send for Instance {}

impl Instance {
    /// The design that was compiled from this Verilog, if one was and `pinout` has all its ports.
    /// It powers up at the first [`drive`](Self::drive).
    pub fn new(verilog: &str, pinout: &Pinout) -> Option<Self> {
        let key = key::key(verilog);
        let Compiled { ports, functions, .. } = COMPILED.iter().find(|it| it.key == key)?;
        let pins = || pinout.inputs.iter().chain(&pinout.outputs).copied();
        let offset = |port: &&str| pins().find(|pin| pin.name() == *port).map(Pin::offset);
        let offsets: Vec<u32> = ports.iter().map(offset).collect::<Option<_>>()?;
        // SAFETY: there is an offset for each port, below 128, and `create` copies them.
        let shim = unsafe { (functions.create)(offsets.as_ptr()) };
        Some(Self { functions, shim, log: Box::new([Change::default(); LOG_LENGTH]) })
    }

    /// Changes the inputs between two edges, and returns the outputs.
    pub fn drive(&mut self, inputs: Levels) -> Levels {
        // SAFETY: the shim came from the same functions, and lives until `drop`.
        unsafe { (self.functions.drive)(self.shim, inputs.into()) }.into()
    }

    /// Runs `edges` clock edges, or up to the first that changes an output in `watch`, and returns
    /// how many it ran. Reports each change of the outputs with the count of edges so far.
    pub fn run(&mut self, edges: u64, watch: Levels, mut report: impl FnMut(u64, Levels)) -> u64 {
        let mut ran = 0;
        while ran < edges {
            let log = self.log.as_mut_ptr();
            // SAFETY: as in `drive`, and `run` writes at most `LOG_LENGTH` changes.
            let outcome = unsafe {
                (self.functions.run)(self.shim, edges - ran, watch.into(), log, LOG_LENGTH)
            };
            let changes = &self.log[..outcome.logged];
            changes.iter().for_each(|change| report(ran + change.edges, change.levels.into()));
            match changes.last() {
                Some(last) if outcome.saw_watched => return ran + last.edges,
                Some(last) if changes.len() == LOG_LENGTH => ran += last.edges,
                _ => break,
            }
        }
        edges
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: as in `drive`, and nothing uses the shim after this.
        unsafe { (self.functions.destroy)(self.shim) }
    }
}
