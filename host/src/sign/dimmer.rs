//! Asks a board for a brightness, and finds out whether it took it.

/// A board that answers the polls between so many requests, and none of them, does not know them.
const MOST_REQUESTS: usize = 40;

/// Every second poll is a request, until the board echoes the tag of one.
pub(super) struct Dimmer {
    percent: u8,
    requests: Vec<u8>,
    has_just_asked: bool,
    /// Whether the board took it, once that is known.
    pub outcome: Option<bool>,
}

impl Dimmer {
    pub fn new(percent: u8) -> Self {
        Self { percent, requests: Vec::new(), has_just_asked: false, outcome: None }
    }

    /// Starts afresh, for a board that has been reset.
    pub fn restart(&mut self) {
        *self = Self::new(self.percent);
    }

    /// The payload for the poll with this new tag, if that is to be a request.
    pub fn ask(&mut self, tag: u8) -> Option<[u8; 2]> {
        let is_open = self.outcome.is_none() && self.requests.len() < MOST_REQUESTS;
        self.has_just_asked = is_open && !self.has_just_asked;
        self.requests.extend(self.has_just_asked.then_some(tag));
        self.has_just_asked.then_some([0, self.percent])
    }

    /// Takes the tag of a status.
    pub fn hear(&mut self, tag: u8) {
        let is_after = |last: &u8| (tag.wrapping_sub(*last) as i8).is_positive();
        if self.requests.contains(&tag) {
            self.outcome.get_or_insert(true);
        } else if self.requests.get(MOST_REQUESTS - 1).is_some_and(is_after) {
            self.outcome.get_or_insert(false);
        }
    }
}
