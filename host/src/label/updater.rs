//! Updates a store. It has no port and no clock, so the same code drives a wire and a simulation.

use std::collections::{HashMap, VecDeque};

use super::visit::Visit;
use super::{Item, PriceList, Request};

/// Each pass repairs the few strays of the one before, so a wire that works needs two or three.
const MOST_PASSES: u32 = 8;

/// How the update of a label ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Its turn has not come.
    Pending,
    /// Its row is as in the previous list, so it was not asked.
    Skipped,
    /// It was read, and was right already.
    Unchanged,
    /// It was written, and read back right.
    Updated,
    /// No sound reply came from it.
    NeverAnswered,
    /// It answered, and then stopped. It may be left frozen.
    Lost,
    /// It answers, but does not keep what it is sent. It may be left frozen.
    Faulty,
}

impl Outcome {
    /// Whether the label is taken to show its row.
    pub fn is_right(self) -> bool {
        matches!(self, Self::Skipped | Self::Unchanged | Self::Updated)
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Pending => "not reached",
            Self::Skipped => "skipped",
            Self::Unchanged => "unchanged",
            Self::Updated => "updated",
            Self::NeverAnswered => "never answered",
            Self::Lost => "stopped answering",
            Self::Faulty => "does not keep what it is sent",
        })
    }
}

/// What became of one label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LabelReport {
    /// Its address.
    pub address: u16,
    /// Its rail, if it has answered through an appender.
    pub rail: Option<u16>,
    /// How its update ended.
    pub outcome: Outcome,
}

/// What an update has done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// In the order of the price list.
    pub labels: Vec<LabelReport>,
    /// The addresses of those that never answered.
    pub never_answered: Vec<u16>,
    /// The messages sent, retries included.
    pub messages: u64,
    /// The messages that were sent again for want of a sound reply.
    pub retries: u64,
}

/// How far an update is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Counts from 1. Later passes check the labels again, after damage on the wire.
    pub pass: u32,
    /// The labels that this pass has dealt with.
    pub done: usize,
    /// The labels in this pass.
    pub total: usize,
}

/// Makes labels show a price list. Send each [`next_request`](Self::next_request), and give
/// [`answer`](Self::answer) whatever comes back.
pub struct Updater {
    items: Vec<Item>,
    labels: Vec<LabelReport>,
    places: HashMap<u16, usize>,
    /// The places of the labels that this pass has yet to visit.
    queue: VecDeque<usize>,
    visit: Option<(usize, Visit)>,
    sent: Option<Request>,
    progress: Progress,
    /// Whether every label has to be read again after this pass.
    is_in_doubt: bool,
    messages: u64,
    retries: u64,
}

impl Updater {
    /// Labels whose rows are the same in `previous` are trusted, unless the wire proves noisy.
    pub fn new(list: &PriceList, previous: Option<&PriceList>) -> Self {
        let old = previous.iter().flat_map(|it| &it.items).map(|item| (item.address, item));
        let old: HashMap<_, _> = old.collect();
        let labels = Vec::from_iter(list.items.iter().map(|item| {
            let is_same = old.get(&item.address) == Some(&item);
            let outcome = if is_same { Outcome::Skipped } else { Outcome::Pending };
            LabelReport { address: item.address, rail: None, outcome }
        }));
        let is_pending = |&at: &usize| labels[at].outcome == Outcome::Pending;
        let queue: VecDeque<_> = (0..labels.len()).filter(is_pending).collect();
        Self {
            items: list.items.clone(),
            places: labels.iter().map(|label| label.address).zip(0..).collect(),
            labels,
            progress: Progress { pass: 1, done: 0, total: queue.len() },
            queue,
            visit: None,
            sent: None,
            is_in_doubt: false,
            messages: 0,
            retries: 0,
        }
    }

    /// What to send next, or nothing once the update is over. A request that was given no answer
    /// counts as having met silence.
    pub fn next_request(&mut self) -> Option<Request> {
        self.answer(&[]);
        if self.visit.is_none() {
            let pass = self.progress.pass + 1;
            if self.queue.is_empty() && self.is_in_doubt && pass <= MOST_PASSES {
                (self.queue, self.is_in_doubt) = ((0..self.items.len()).collect(), false);
                self.progress = Progress { pass, done: 0, total: self.queue.len() };
            }
            self.visit = self.queue.pop_front().map(|at| (at, Visit::new(&self.items[at])));
        }
        let (_, visit) = self.visit.as_ref()?;
        self.messages += 1;
        self.retries += u64::from(visit.is_retrying());
        self.sent = Some(visit.message().request());
        self.sent.clone()
    }

    /// Takes all that was heard after the last request: nothing, its echo, a reply, or damage.
    pub fn answer(&mut self, heard: &[u8]) {
        let (Some(request), Some((at, visit))) = (self.sent.take(), &mut self.visit) else {
            return;
        };
        let (label, reply) = (&mut self.labels[*at], request.reply_in(heard));
        // Another label that answers has acted on a damaged message, whatever that had become.
        let stranger = reply.as_ref().filter(|it| it.address != label.address);
        self.is_in_doubt |= stranger.is_some_and(|it| self.places.contains_key(&it.address));
        let Some(outcome) = visit.answer(reply.as_ref()) else { return };

        // Later passes meet damage too, but a damaged read does no harm without a sign of it.
        self.is_in_doubt |= visit.may_have_strayed || (visit.saw_damage && self.progress.pass == 1);
        let is_new =
            matches!(label.outcome, Outcome::Pending | Outcome::Skipped | Outcome::NeverAnswered);
        if outcome != Outcome::NeverAnswered {
            label.rail = visit.rail;
        }
        label.outcome = match (label.outcome, outcome) {
            (Outcome::Updated, Outcome::Unchanged) => Outcome::Updated,
            (_, Outcome::NeverAnswered) if !is_new => Outcome::Lost,
            _ => outcome,
        };
        self.progress.done += 1;
        self.visit = None;
    }

    /// How far it is.
    pub fn progress(&self) -> Progress {
        self.progress
    }

    /// What it has done so far.
    pub fn report(&self) -> Report {
        let silent = self.labels.iter().filter(|label| label.outcome == Outcome::NeverAnswered);
        Report {
            labels: self.labels.clone(),
            never_answered: silent.map(|label| label.address).collect(),
            messages: self.messages,
            retries: self.retries,
        }
    }
}
