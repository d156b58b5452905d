//! Writes a plan as one Cranelift function.

mod task;
mod value;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Function, InstBuilder, MemFlagsData, Value};
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};

use super::plan::{FLAGS_PER_WORD, Flag, Plan, Schedule, Task};
use crate::simulation::engine::Slot;

/// What the function returns if edges go on causing edges. No run leaves so many cycles undone.
pub(super) const OSCILLATES: u64 = u64::MAX;
/// Each wave takes an edge through one more derived clock, and no sane chain of them is this long.
const MAX_WAVES: i64 = 1000;
/// How many flags of a word are tested at once, from coarse to fine. A task is about as cheap as
/// the branch round it, so they run in pairs.
const SEARCH: [usize; 2] = [4, 2];

/// Writes a function of the state and a number of cycles:
///
/// ```text
/// loop {
///     run the logic that is awake
///     if some clocks have fired  { run what is awake in their domains; continue }
///     if no cycles are left, or an output has moved  { return the cycles left }
///     if nothing is awake in the main domain  { return 0: no cycle would change anything }
///     count a cycle, and run what is awake in the main domain
/// }
/// ```
///
/// It makes cycles only if `ticks`, and the main domain is then the plan's last.
pub(super) fn emit(
    plan: &Plan,
    ticks: bool,
    function: &mut Function,
    target: TargetFrontendConfig,
) {
    let mut context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(function, &mut context);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let &[state, cycles] = builder.block_params(entry) else { unreachable!("it has two") };
    let [left, waves, awake] = [I64; 3].map(|ty| builder.declare_var(ty));
    builder.def_var(left, cycles);

    let mut emitter = Emitter { plan, builder, state, left, waves, awake, scanning: None };
    emitter.main_loop(ticks);
    emitter.builder.seal_all_blocks();
    emitter.builder.finalize(target);
}

struct Emitter<'a> {
    plan: &'a Plan,
    builder: FunctionBuilder<'a>,
    /// The address of slot 0.
    state: Value,
    /// The cycles still to run.
    left: Variable,
    /// How many more times edges may follow each other in this cycle.
    waves: Variable,
    /// The flags of the slot `scanning`, while their tasks can still raise each other's.
    awake: Variable,
    scanning: Option<Slot>,
}

impl Emitter<'_> {
    fn main_loop(&mut self, ticks: bool) {
        let plan = self.plan;
        let [settle, last_edge] = [(); 2].map(|()| self.builder.create_block());
        self.allow_waves();
        self.enter(settle);
        self.run_awake(&plan.logic, true);

        let mut fired_slots: Vec<_> = plan.domains.iter().map(|domain| domain.fired.slot).collect();
        fired_slots.dedup();
        let (any_fired, settled) = (self.any_of(fired_slots), self.builder.create_block());
        self.go_on_if(any_fired, settled);
        self.count_wave();
        if let Some((last, others)) = plan.domains.split_last() {
            for domain in others {
                let next = self.builder.create_block();
                self.go_on_if_taken(domain.fired, next);
                self.run_awake(&domain.schedule, false);
                self.enter(next);
            }
            self.go_on_if_taken(last.fired, settle);
            self.enter(last_edge);
            self.run_awake(&last.schedule, false);
        }
        self.builder.ins().jump(settle, &[]);

        self.builder.switch_to_block(settled);
        match plan.domains.last().filter(|_| ticks) {
            Some(main) => self.start_cycle(&main.schedule, last_edge),
            None => self.return_constant(0),
        }
    }

    fn start_cycle(&mut self, main: &Schedule, edge: Block) {
        let [stop, leap] = [(); 2].map(|()| self.builder.create_block());
        let left = self.builder.use_var(self.left);
        self.go_on_if(left, stop);
        let moved = self.load(self.plan.moved.slot);
        let is_still = self.builder.ins().icmp_imm_u(IntCC::Equal, moved, 0);
        self.go_on_if(is_still, stop);
        let any_awake = self.any_of(main.slots());
        self.go_on_if(any_awake, leap);
        let fewer = self.builder.ins().iadd_imm_s(left, -1);
        self.builder.def_var(self.left, fewer);
        self.allow_waves();
        self.builder.ins().jump(edge, &[]);

        self.builder.switch_to_block(stop);
        self.builder.ins().return_(&[left]);
        self.builder.switch_to_block(leap);
        self.return_constant(0);
    }

    fn allow_waves(&mut self) {
        let all = self.builder.ins().iconst(I64, MAX_WAVES);
        self.builder.def_var(self.waves, all);
    }

    fn count_wave(&mut self) {
        let [go_on, give_up] = [(); 2].map(|()| self.builder.create_block());
        let waves = self.builder.use_var(self.waves);
        let fewer = self.builder.ins().iadd_imm_s(waves, -1);
        self.builder.def_var(self.waves, fewer);
        self.builder.ins().brif(fewer, go_on, &[], give_up, &[]);
        self.builder.switch_to_block(give_up);
        self.return_constant(OSCILLATES);
        self.builder.switch_to_block(go_on);
    }

    /// Runs the tasks whose flags are up, and lowers those. With `chains`, a task may wake a later
    /// one for this same pass, as logic does; otherwise it wakes tasks for the next.
    fn run_awake(&mut self, schedule: &Schedule, chains: bool) {
        for (slot, tasks) in schedule.slots().zip(schedule.tasks.chunks(FLAGS_PER_WORD)) {
            let (awake, after_word) = (self.load(slot), self.builder.create_block());
            self.go_on_if(awake, after_word);
            self.builder.def_var(self.awake, awake);
            let zero = self.constant(0);
            self.store(slot, zero);
            self.scanning = chains.then_some(slot);
            self.search(tasks, 0, &SEARCH);
            self.scanning = None;
            self.enter(after_word);
        }
    }

    /// Runs those of `tasks` that are awake, and some that are not, which does no harm. Their flags
    /// start at `first_bit`, and are tested in runs of each of `lengths` in turn.
    fn search(&mut self, tasks: &[Task], first_bit: usize, lengths: &[usize]) {
        let Some((&length, shorter)) = lengths.split_first() else {
            return tasks.iter().for_each(|task| self.task(task));
        };
        for (bit, run) in (first_bit..).step_by(length).zip(tasks.chunks(length)) {
            let (awake, after) = (self.builder.use_var(self.awake), self.builder.create_block());
            let any_awake = self.builder.ins().band_imm_u(awake, ((1_i64 << run.len()) - 1) << bit);
            self.go_on_if(any_awake, after);
            self.search(run, bit, shorter);
            self.enter(after);
        }
    }

    /// Lowers a flag, or goes to `otherwise` if it is down.
    fn go_on_if_taken(&mut self, flag: Flag, otherwise: Block) {
        let flags = self.load(flag.slot);
        let is_up = self.builder.ins().band_imm_u(flags, flag.mask as i64);
        self.go_on_if(is_up, otherwise);
        let others = self.builder.ins().bxor_imm_u(flags, flag.mask as i64);
        self.store(flag.slot, others);
    }

    fn any_of(&mut self, slots: impl IntoIterator<Item = Slot>) -> Value {
        let words: Vec<_> = slots.into_iter().map(|slot| self.load(slot)).collect();
        let merged = words.into_iter().reduce(|all, word| self.builder.ins().bor(all, word));
        merged.unwrap_or_else(|| self.constant(0))
    }

    fn go_on_if(&mut self, condition: Value, otherwise: Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, next, &[], otherwise, &[]);
        self.builder.switch_to_block(next);
    }

    /// Falls into a block, and goes on writing there.
    fn enter(&mut self, block: Block) {
        self.builder.ins().jump(block, &[]);
        self.builder.switch_to_block(block);
    }

    fn return_constant(&mut self, value: u64) {
        let value = self.constant(value);
        self.builder.ins().return_(&[value]);
    }

    fn constant(&mut self, value: u64) -> Value {
        self.builder.ins().iconst(I64, value as i64)
    }

    fn load(&mut self, slot: Slot) -> Value {
        let offset = self.offset(slot);
        self.builder.ins().load(I64, MemFlagsData::trusted(), self.state, offset)
    }

    fn store(&mut self, slot: Slot, value: Value) {
        let offset = self.offset(slot);
        self.builder.ins().store(MemFlagsData::trusted(), value, self.state, offset);
    }

    /// Every access goes through here, which is what keeps the code inside the state.
    fn offset(&self, slot: Slot) -> i32 {
        assert!(slot < self.plan.words.len());
        i32::try_from(slot * size_of::<u64>()).expect("memories are limited in size")
    }
}
