//! Asks a board for a brightness, and finds out whether it took it.

/// A board that answers so many of the polls between requests, and no request, does not know them.
const MOST_POLLS_ANSWERED: usize = 40;

/// Every second poll is a request, until the board echoes the tag of one.
pub(super) struct Dimmer {
    percent: u8,
    /// For each tag that is on its way, whether it is a request's.
    is_request: [Option<bool>; 256],
    has_just_asked: bool,
    polls_answered: usize,
    /// Whether the board took it, once that is known.
    pub outcome: Option<bool>,
}

impl Dimmer {
    pub fn new(percent: u8) -> Self {
        let is_request = [None; 256];
        Self { percent, is_request, has_just_asked: false, polls_answered: 0, outcome: None }
    }

    /// Starts afresh, for a board that has been reset.
    pub fn restart(&mut self) {
        *self = Self::new(self.percent);
    }

    /// The payload for the poll with this new tag, if that is to be a request.
    pub fn ask(&mut self, tag: u8) -> Option<[u8; 2]> {
        self.has_just_asked = self.outcome.is_none() && !self.has_just_asked;
        self.is_request[usize::from(tag)] = Some(self.has_just_asked);
        self.has_just_asked.then_some([0, self.percent])
    }

    /// Takes the tag of a status.
    pub fn hear(&mut self, tag: u8) {
        let Some(is_request) = self.is_request[usize::from(tag)].take() else { return };
        self.polls_answered += usize::from(!is_request);
        if is_request || self.polls_answered >= MOST_POLLS_ANSWERED {
            self.outcome.get_or_insert(is_request);
        }
    }
}
