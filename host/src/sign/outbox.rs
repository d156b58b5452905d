//! The frames for one of the board's queues that it has not yet acknowledged.

use std::collections::VecDeque;

use glowcast_spec::sign::link::{Kind, Queue, frame};

struct Pending {
    kind: Kind,
    payload: Vec<u8>,
    /// The room that it takes on the board, in that queue's units.
    size: usize,
}

/// Sends in order while the board has room, and goes back to the first frame that was lost.
#[derive(Default)]
pub(super) struct Outbox {
    pending: VecDeque<Pending>,
    /// How many of `pending` are on their way.
    sent: usize,
    /// How many of `pending` have gone out at all, and so may be acknowledged.
    ever_sent: usize,
    /// The sequence number of the first of `pending`, not wrapped.
    first: u64,
    free: usize,
    /// For each unanswered poll: its tag, and the sequence number that it followed.
    checkpoints: VecDeque<(u8, u64)>,
    pub resent: u64,
}

impl Outbox {
    /// Numbers the frames from where the board stands, and sends them all afresh.
    pub fn resume_at(&mut self, queue: Queue) {
        (self.first, self.free) = (queue.expected.into(), queue.free);
        (self.sent, self.ever_sent) = (0, 0);
        self.checkpoints.clear();
    }

    pub fn push(&mut self, kind: Kind, payload: Vec<u8>, size: usize) {
        self.pending.push_back(Pending { kind, payload, size });
    }

    pub fn clear(&mut self) {
        self.pending.clear();
        (self.sent, self.ever_sent) = (0, 0);
    }

    pub fn all_sent(&self) -> bool {
        self.sent == self.pending.len()
    }

    pub fn all_acknowledged(&self) -> bool {
        self.pending.is_empty()
    }

    /// The size of all that the board has not acknowledged.
    pub fn backlog(&self) -> usize {
        self.pending.iter().map(|pending| pending.size).sum()
    }

    /// The size of all that is still to be sent.
    pub fn unsent(&self) -> usize {
        self.pending.range(self.sent..).map(|pending| pending.size).sum()
    }

    /// The board's free space, less all that is queued for it.
    pub fn room(&self) -> usize {
        self.free.saturating_sub(self.backlog())
    }

    /// The next frame for the wire, if the board has room for it and fewer than `most_in_flight`
    /// are on their way. That must be far fewer than there are sequence numbers.
    pub fn send(&mut self, most_in_flight: usize) -> Option<Vec<u8>> {
        let next = self.pending.get(self.sent).filter(|_| self.sent < most_in_flight)?;
        let needed: usize = self.pending.range(..=self.sent).map(|pending| pending.size).sum();
        if needed > self.free {
            return None;
        }
        let number = self.first + self.sent as u64;
        self.sent += 1;
        self.ever_sent = self.ever_sent.max(self.sent);
        Some(frame(next.kind, number as u8, &next.payload))
    }

    /// Notes that a poll has followed everything sent so far.
    pub fn checkpoint(&mut self, tag: u8) {
        self.checkpoints.push_back((tag, self.first + self.sent as u64));
    }

    fn acknowledged_by(&self, queue: Queue) -> usize {
        queue.expected.wrapping_sub(self.first as u8).into()
    }

    /// False if `queue` acknowledges what was never sent, which means that the board was reset.
    pub fn is_in_step(&self, queue: Queue) -> bool {
        self.acknowledged_by(queue) <= self.ever_sent
    }

    /// Takes in a status that [is in step](Self::is_in_step).
    pub fn hear(&mut self, tag: u8, queue: Queue) {
        let acknowledged = self.acknowledged_by(queue);
        self.pending.drain(..acknowledged);
        self.first += acknowledged as u64;
        self.sent = self.sent.saturating_sub(acknowledged);
        self.ever_sent -= acknowledged;
        self.free = queue.free;

        // The line keeps order, so a frame that its poll has overtaken is lost. No timer is needed.
        if let Some(answered) = self.checkpoints.iter().position(|&(sent, _)| sent == tag) {
            let (_, due) = self.checkpoints[answered];
            self.checkpoints.drain(..=answered);
            if self.first < due {
                self.resent += std::mem::take(&mut self.sent) as u64;
                self.checkpoints.clear();
            }
        }
    }
}
