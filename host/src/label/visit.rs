//! Brings one label up to date: probe, read, write what differs, read that back, thaw.

use std::collections::VecDeque;

use glowcast_spec::label::wire::{BANK_REGISTERS, status};

use super::{Command, Item, Message, Outcome, Register, Reply};

/// With 1% of bytes damaged, about one probe in eight fails, so eight in a row hardly ever do.
pub(super) const PROBE_TRIES: u32 = 8;
/// Other messages are longer, and giving up on one leaves a label half done.
const TRIES: u32 = 16;
/// How often a visit starts again, after a sound reply that should not have come.
const RESTARTS: u32 = 8;

/// The numbers are places in [`Visit::wanted`].
#[derive(Clone, Copy, PartialEq)]
enum Task {
    Probe,
    Read(usize),
    /// Writes a blank where the unit price goes.
    Clear,
    Write(usize),
    Verify(usize),
    Thaw,
}

#[derive(Default)]
pub(super) struct Visit {
    address: u16,
    /// For a label with LCDs, and for one with pixels. Its probe says which is `wanted`.
    choices: [Vec<Command>; 2],
    wanted: Vec<Command>,
    tasks: VecDeque<Task>,
    stale: Vec<usize>,
    /// Whether the label is frozen, or is to be.
    freeze: bool,
    failures: u32,
    restarts: u32,
    has_answered: bool,
    has_written: bool,
    pub rail: Option<u16>,
    /// Whether the wire has been seen to damage a message.
    pub saw_damage: bool,
    /// Whether a write may have landed elsewhere.
    pub may_have_strayed: bool,
}

impl Visit {
    pub fn new(item: &Item) -> Self {
        let (choices, tasks) =
            ([false, true].map(|it| item.commands_for(it)), [Task::Probe].into());
        Self { address: item.address, choices, tasks, ..Self::default() }
    }

    pub fn is_retrying(&self) -> bool {
        self.failures > 0
    }

    pub fn message(&self) -> Message {
        let (command, freeze) = match self.tasks[0] {
            Task::Probe => (Command::PROBE, false),
            Task::Read(at) | Task::Verify(at) => {
                let record = self.wanted[at].record().expect("an item's commands write records");
                (Command::ReadRecord(record), self.freeze)
            }
            Task::Clear => (static_register(1, Register::default()), self.freeze),
            Task::Write(at) => (self.wanted[at].clone(), self.freeze),
            Task::Thaw => (Command::ReadStatus, false),
        };
        Message { address: self.address, freeze, command }
    }

    /// Takes the reply to [`message`](Self::message). Gives the outcome once the visit is over.
    pub fn answer(&mut self, reply: Option<&Reply>) -> Option<Outcome> {
        let task = self.tasks[0];
        let Some(reply) = reply.filter(|it| it.address == self.address) else {
            self.failures += 1;
            self.may_have_strayed |= matches!(task, Task::Clear | Task::Write(_));
            return match self.has_answered {
                true => (self.failures == TRIES).then_some(Outcome::Lost),
                false => (self.failures == PROBE_TRIES).then_some(Outcome::NeverAnswered),
            };
        };
        self.saw_damage |= std::mem::take(&mut self.failures) > 0;
        self.has_answered = true;
        self.tasks.pop_front();
        if !self.accept(task, reply) {
            // The label may have taken the message for another, so all that is known is in doubt.
            self.saw_damage = true;
            self.may_have_strayed |= matches!(task, Task::Clear | Task::Write(_) | Task::Verify(_));
            (self.tasks, self.restarts) = ([Task::Probe].into(), self.restarts + 1);
            self.stale.clear();
            return (self.restarts == RESTARTS).then_some(Outcome::Faulty);
        }
        if self.tasks.is_empty() {
            self.plan();
        }
        let done = if self.has_written { Outcome::Updated } else { Outcome::Unchanged };
        self.tasks.is_empty().then_some(done)
    }

    /// Returns whether `reply` is one that the task's message could get.
    fn accept(&mut self, task: Task, reply: &Reply) -> bool {
        let is_frozen = reply.status & status::FROZEN != 0;
        let trouble = reply.status & (status::REFUSED | status::FAULT);
        if task == Task::Probe {
            // A label that an earlier update left frozen may be half written, and must stay frozen.
            self.freeze |= is_frozen;
            self.rail = reply.rail();
            self.wanted.clone_from(&self.choices[usize::from(reply.status & status::PIXELS != 0)]);
            self.tasks.extend((0..self.wanted.len()).map(Task::Read));
            return trouble == status::REFUSED;
        }
        self.freeze &= task != Task::Thaw;
        self.has_written |= matches!(task, Task::Write(_));
        let is_expected = trouble == 0 && is_frozen == self.freeze;
        let Some(record) = reply.record(self.rail).filter(|_| is_expected) else { return false };
        match task {
            Task::Read(at) => {
                self.stale.extend((record != self.wanted[at].parts().1).then_some(at));
                true
            }
            Task::Verify(at) => record == self.wanted[at].parts().1,
            _ => record.is_empty(),
        }
    }

    fn plan(&mut self) {
        let stale = std::mem::take(&mut self.stale);
        self.freeze |= stale.len() > 1;
        // A frozen label shows its price and its unit price. However the update is cut short, an
        // old one of the two must not stand beside a new one.
        let is_stale = |bank| {
            let record = static_register(bank, Register::default()).record();
            stale.iter().any(|&at| self.wanted[at].record() == record)
        };
        let clears = is_stale(0) && is_stale(1);
        self.tasks.extend(clears.then_some(Task::Clear));
        self.tasks.extend(stale.iter().copied().map(Task::Write));
        self.tasks.extend(stale.into_iter().map(Task::Verify));
        self.tasks.extend(self.freeze.then_some(Task::Thaw));
    }
}

fn static_register(bank: u8, register: Register) -> Command {
    Command::WriteRegister { bank, number: BANK_REGISTERS, register }
}
