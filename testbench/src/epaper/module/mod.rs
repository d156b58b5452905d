//! The stimulus and proofs of the writer for a module.

use glowcast_spec::Design;
use glowcast_spec::epaper::module::{BUSY, ModuleParams, PANEL_BUSY};
use glowcast_spec::sign::link::{BAUD, Kind, StatusReader, frame};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos, SECOND};
use rand::RngExt;

use super::ModuleBench;
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};
use crate::proof::{Proof, Proved};
use crate::sign::heckler::Heckler;

struct Desk<'a> {
    design: &'a ModuleParams,
    engine: &'a mut Engine,
    random: &'a mut Random,
    bench: ModuleBench,
    reader: StatusReader,
    number: u8,
    end: Picos,
}

impl<'a> Desk<'a> {
    fn new(
        design: &'a ModuleParams,
        engine: &'a mut Engine,
        random: &'a mut Random,
        end: Picos,
    ) -> Self {
        let mut bench = ModuleBench::new(design);
        bench.line.pause(MICROSECOND);
        bench.module.iter_mut().for_each(|module| module.haste = 200);
        Self { design, engine, random, bench, reader: StatusReader::default(), number: 0, end }
    }

    fn wait(&mut self, span: Picos) {
        let until = self.end.min(self.bench.line.free_at().max(self.engine.now()) + span);
        self.bench.run(self.engine, until).expect("the module accepts what the model does");
        let replies = self.bench.replies.take(until).into_iter();
        let status = replies.filter_map(|byte| self.reader.push(byte)).last();
        self.number = status.map_or(self.number, |it| it.picture.expected);
    }

    fn restart(&mut self) {
        self.bench.line.send(self.engine, &frame(Kind::Restart, 0, &[]));
        self.wait(90 * MICROSECOND);
    }

    /// Sends an update, or only `share` of it.
    fn send(&mut self, code: u8, share: f64) {
        let length = 2 + 2 * (self.design.row_bytes() * self.design.size().1) as usize;
        let bytes =
            Vec::from_iter([code].into_iter().chain((1..length).map(|_| self.random.random())));
        for payload in bytes[..(length as f64 * share / 2.0) as usize * 2].chunks(128) {
            let (number, is_first) = (self.number, self.engine.now() == 0);
            while self.number == number && self.engine.now() < self.end {
                self.bench.line.send(self.engine, &frame(Kind::Picture, number, payload));
                self.wait(90 * MICROSECOND);
            }
            // A busy line would fill the exported testbench before the module is out of reset.
            if is_first {
                self.wait(20 * MILLISECOND);
            }
        }
    }

    fn finish(&mut self) {
        while BUSY.is_high(self.engine.outputs()) && self.engine.now() < self.end {
            self.wait(MILLISECOND);
        }
    }

    /// With no module, and a BUSY that is stuck.
    fn fail(&mut self, code: u8, level: bool) {
        self.finish();
        let module = self.bench.module.take();
        self.engine.schedule(0, PANEL_BUSY, level);
        self.send(code, 1.0);
        self.finish();
        // It is asleep again, as it was.
        self.engine.schedule(0, PANEL_BUSY, true);
        self.bench.module = module;
    }

    /// Mostly asks for what the last update may have allowed, with restarts at any time.
    fn trade(&mut self) {
        let mut code = self.random.random_range(1..=5);
        while self.engine.now() < self.end {
            let is_cut = self.engine.now() > 0 && self.random.random_ratio(1, 5);
            let share = if is_cut { self.random.random() } else { 1.0 };
            self.send(code, share);
            if is_cut || self.random.random_ratio(1, 3) {
                let pause = self.random.random_range(0..30 * MILLISECOND);
                self.wait(pause);
                self.restart();
            }
            self.finish();
            code = match (code, self.random.random_range(0..8)) {
                (_, 0) => code ^ 1 << self.random.random_range(0..8),
                (1, 1..5) => 2,
                (3, 1..5) => 4,
                _ => self.random.random_range(1..=5),
            };
        }
    }
}

impl Exercised for ModuleParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        let is_small = self.patience_ms() < 100;
        Desk::new(self, engine, random, if is_small { 150 } else { 24 } * MILLISECOND).trade();
    }

    /// Uses up what each update allows, with a module and without. Then come frames of every kind.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        let is_small = self.patience_ms() < 100;
        let mut desk =
            Desk::new(self, engine, random, if is_small { 2 * SECOND } else { SECOND / 5 });
        // Codes that are one bit away from a real one.
        let near = (3..8).flat_map(|bit| [2, 5].map(|code| code | 1 << bit)).filter(|_| is_small);
        for code in [5, 1, 2, 2, 2, 2, 2, 2, 3, 4, 4, 2, 4].into_iter().chain(near) {
            desk.send(code, 1.0);
            desk.finish();
        }
        for (code, level) in [(1, false), (3, true)].into_iter().filter(|_| is_small) {
            desk.fail(code, level);
            desk.send(code + 1, 1.0);
        }
        desk.trade();
        let mut run = Engine::run;
        let mut pc = Heckler::new(BAUD, random, &mut run);
        for _ in 0..3 {
            pc.heckle(engine, random, engine.now() + 20 * MILLISECOND);
            pc.flood(engine, random, Kind::Picture, 8);
        }
    }

    fn quickest() -> Self {
        Self::variants().into_iter().min_by_key(Self::patience_ms).unwrap_or_default()
    }
}

impl Proved for ModuleParams {
    fn proofs(&self) -> Vec<Proof> {
        vec![
            Proof::new("warden", include_str!("warden.sv"))
                .of_part("player.warden")
                .broken("five_partials", "partials_left - 3'd1", "partials_left")
                .broken("one_settle", "may_settle <= 1'b0", "may_settle <= may_settle"),
            Proof::new("script", include_str!("script.sv"))
                .of_part("player")
                .cut("scripts.data")
                .cut("ticks.tick")
                .parameter("PATIENCE", self.patience_ms() / 5)
                .broken("only_pixels", "if (kind == 3'd1)", "if (kind[0])")
                .broken("waits_end", "|| patience_tick", "")
                .broken("runs_to_the_end", "restart && (planes != 2'd2)", "restart"),
        ]
    }

    /// The variants differ only in where counters wrap, and in what the scripts hold.
    fn proved_variants() -> Vec<Self> {
        vec![Self::quickest()]
    }
}
