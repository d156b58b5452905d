//! Divides a circuit into tasks, puts them in order, and works out which wakes which.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use super::circuit::{Circuit, Edge, Update};
use super::graph::{Graph, Node, Op};
use super::partition::kept_nodes;
use crate::simulation::engine::Slot;

/// The most whose masks are all short immediates on x86-64.
pub(super) const FLAGS_PER_WORD: usize = 31;

/// A bit of the state that asks for something to be done.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flag {
    pub slot: Slot,
    pub mask: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Gives a slot a value, or a memory a word, and wakes its readers.
    Update(Update),
    /// Raises `fired` if the clock has made its edge since it was at the level in `seen`.
    Detect { edge: Edge, seen: Slot, fired: Flag },
}

/// A piece of code that is skipped unless something that it reads has changed.
pub(super) struct Task {
    pub actions: Vec<Action>,
    /// Where it loads the nodes that it does not work out itself.
    pub sources: BTreeMap<Node, Slot>,
}

/// Tasks in the order in which they run. Their flags are consecutive bits from `first_slot` on.
pub(super) struct Schedule {
    pub tasks: Vec<Task>,
    first_slot: Slot,
}

impl Schedule {
    /// Where its flags are.
    pub fn slots(&self) -> Range<Slot> {
        self.first_slot..self.first_slot + self.tasks.len().div_ceil(FLAGS_PER_WORD)
    }
}

/// The registers and memories of one clock edge.
pub(super) struct Domain {
    pub edge: Edge,
    /// The clock's level when it was last looked at.
    pub seen: Slot,
    pub fired: Flag,
    pub schedule: Schedule,
}

pub(super) struct Plan {
    pub graph: Graph,
    /// The whole state at power-up, when every task is awake.
    pub words: Vec<u64>,
    pub logic: Schedule,
    /// In the order in which they run when they fire together.
    pub domains: Vec<Domain>,
    /// The flags to raise when a slot, or the memory that starts there, changes.
    pub readers: HashMap<Slot, Vec<Flag>>,
    /// Raised when an output changes.
    pub moved: Flag,
    /// The slot of each node that has one.
    homes: HashMap<Node, Slot>,
}

impl Plan {
    /// Every node in `shown` gets a slot. The domain of `last`, if it has one, comes last.
    pub fn new(circuit: Circuit, shown: &[Node], outputs: &[Node], last: Option<Edge>) -> Self {
        let kept = kept_nodes(&circuit, shown.iter().copied());
        let Circuit { graph, mut words, updates } = circuit;
        let mut homes: HashMap<_, _> = (0..graph.len())
            .map(Node)
            .filter_map(
                |node| if let Op::Load(slot) = graph.op(node) { Some((node, slot)) } else { None },
            )
            .collect();
        homes.extend(kept.iter().map(|&node| (node, allocate(&mut words, 0))));
        let mut plan = Self {
            moved: Flag { slot: allocate(&mut words, 0), mask: 1 },
            graph,
            words,
            logic: Schedule { tasks: Vec::new(), first_slot: 0 },
            domains: Vec::new(),
            readers: HashMap::new(),
            homes,
        };
        for &output in outputs {
            plan.readers.entry(plan.home(output)).or_default().push(plan.moved);
        }

        let mut logic = plan.logic_tasks(&kept);
        let mut by_edge: BTreeMap<_, Vec<Task>> = BTreeMap::new();
        for (edge, update) in updates {
            let sources = plan.sources(update.operands());
            let task = Task { actions: vec![Action::Update(update)], sources };
            by_edge.entry((Some(edge) == last, edge)).or_default().push(task);
        }
        let mut overwritten = Overwritten::default();
        for ((_, edge), tasks) in by_edge {
            let mut tasks = readers_first(tasks);
            tasks.iter_mut().for_each(|task| overwritten.admit(task, &mut plan.words, &mut logic));
            logic.push(plan.add_domain(edge, tasks));
        }
        plan.logic = plan.schedule(logic);
        plan
    }

    /// The slot of a node that is shown, an input, or a register.
    pub fn home(&self, node: Node) -> Slot {
        self.homes[&node]
    }

    /// One task for all the kept nodes that read the same slots, since they wake together.
    fn logic_tasks(&self, kept: &[Node]) -> Vec<Task> {
        let (mut tasks, mut by_triggers) = (Vec::<Task>::new(), HashMap::new());
        for &node in kept {
            let update = Update::Register { slot: self.home(node), next: node };
            let sources = self.sources(self.graph.op(node).operands().collect());
            let task = Task { actions: vec![Action::Update(update)], sources };
            let index = *by_triggers.entry(self.triggers(&task)).or_insert(tasks.len());
            match tasks.get_mut(index) {
                Some(twin) => twin.actions.extend(task.actions),
                None => tasks.push(task),
            }
        }
        tasks
    }

    /// The nodes with slots that `open` are worked out from.
    fn sources(&self, mut open: Vec<Node>) -> BTreeMap<Node, Slot> {
        let (mut sources, mut seen) = (BTreeMap::new(), BTreeSet::new());
        while let Some(node) = open.pop() {
            match self.homes.get(&node) {
                _ if self.graph.value(node).is_some() || !seen.insert(node) => {}
                Some(&slot) => _ = sources.insert(node, slot),
                None => open.extend(self.graph.op(node).operands()),
            }
        }
        sources
    }

    /// The slots and memories whose changes wake a task.
    fn triggers(&self, task: &Task) -> BTreeSet<Slot> {
        let memory = |action: &Action| match *action {
            Action::Update(Update::Register { next, .. }) if !task.sources.contains_key(&next) => {
                if let Op::Read(memory, _) = self.graph.op(next) {
                    Some(memory.first)
                } else {
                    None
                }
            }
            _ => None,
        };
        task.sources.values().copied().chain(task.actions.iter().filter_map(memory)).collect()
    }

    /// Returns the task that watches the domain's clock.
    fn add_domain(&mut self, edge: Edge, tasks: Vec<Task>) -> Task {
        let fired = match (self.domains.len() % FLAGS_PER_WORD, self.domains.last()) {
            (bit @ 1.., Some(previous)) => Flag { mask: 1 << bit, ..previous.fired },
            _ => Flag { slot: allocate(&mut self.words, 0), mask: 1 },
        };
        let (seen, schedule) = (allocate(&mut self.words, 0), self.schedule(tasks));
        self.domains.push(Domain { edge, seen, fired, schedule });
        let sources = self.sources(vec![edge.clock]);
        Task { actions: vec![Action::Detect { edge, seen, fired }], sources }
    }

    /// Gives each task a flag, and has all that it reads raise it.
    fn schedule(&mut self, tasks: Vec<Task>) -> Schedule {
        let first_slot = self.words.len();
        for sharing in tasks.chunks(FLAGS_PER_WORD) {
            let slot = allocate(&mut self.words, (1 << sharing.len()) - 1);
            for (bit, task) in sharing.iter().enumerate() {
                for trigger in self.triggers(task) {
                    self.readers.entry(trigger).or_default().push(Flag { slot, mask: 1 << bit });
                }
            }
        }
        Schedule { tasks, first_slot }
    }
}

fn allocate(words: &mut Vec<u64>, value: u64) -> Slot {
    words.push(value);
    words.len() - 1
}

fn targets(task: &Task) -> impl Iterator<Item = Slot> {
    task.actions.iter().filter_map(|action| match action {
        Action::Update(update) => Some(update.target()),
        Action::Detect { .. } => None,
    })
}

/// Orders an edge's tasks so that a register is overwritten after all that read it, except
/// where registers read each other in a ring.
fn readers_first(tasks: Vec<Task>) -> Vec<Task> {
    let mut readers: HashMap<Slot, Vec<usize>> = HashMap::new();
    for (index, task) in tasks.iter().enumerate() {
        task.sources.values().for_each(|&slot| readers.entry(slot).or_default().push(index));
    }
    let mut waiting: Vec<_> = tasks.into_iter().map(Some).collect();
    let (mut ordered, mut path) = (Vec::new(), Vec::new());
    for first in 0..waiting.len() {
        path.extend(waiting[first].take());
        while let Some(task) = path.last() {
            let mut its_readers = targets(task).filter_map(|slot| readers.get(&slot)).flatten();
            let reader = its_readers.find_map(|&index| waiting[index].take());
            drop(its_readers);
            match reader {
                Some(reader) => path.push(reader),
                None => ordered.extend(path.pop()),
            }
        }
    }
    ordered
}

/// The registers that earlier tasks have updated in place, each with its copy if it needs one.
/// Logic makes the copy, so it keeps the old value until the edge is over.
#[derive(Default)]
struct Overwritten(HashMap<Slot, Option<Slot>>);

impl Overwritten {
    /// Makes `task` the next to run, reading copies where it would be too late for the originals.
    fn admit(&mut self, task: &mut Task, words: &mut Vec<u64>, logic: &mut Vec<Task>) {
        for (&node, source) in &mut task.sources {
            let Some(copy) = self.0.get_mut(source) else { continue };
            *source = *copy.get_or_insert_with(|| {
                let slot = allocate(words, 0);
                let actions = vec![Action::Update(Update::Register { slot, next: node })];
                logic.push(Task { actions, sources: BTreeMap::from([(node, *source)]) });
                slot
            });
        }
        self.0.extend(targets(task).map(|slot| (slot, None)));
    }
}
