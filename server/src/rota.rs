//! The items that take turns on the sign. Each is made ready while the one before it plays.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::thread;

use crate::book::Source;
use crate::item::Item;
use crate::refusal::Refusal;
use crate::studio::{Piece, Studio};

type Made = Result<Piece, Refusal>;
type Order = (Studio, Item, Sender<Made>);

pub(crate) struct Rota {
    pub source: Source,
    items: Vec<Item>,
    /// The index of the item whose turn is next, and that item once it has been ordered.
    next: usize,
    ordered: Option<Receiver<Made>>,
    loader: Sender<Order>,
}

impl Rota {
    pub fn new() -> Self {
        let (loader, orders) = channel::<Order>();
        thread::spawn(move || {
            while let Ok(order) = orders.recv() {
                // Only the newest is still wanted.
                let (studio, item, to) = orders.try_iter().last().unwrap_or(order);
                let _ = to.send(studio.make(&item));
            }
        });
        Self {
            source: Source::Welcome,
            items: vec![Item::welcome()],
            next: 0,
            ordered: None,
            loader,
        }
    }

    /// Takes other items, at least one, and starts from the first.
    pub fn replace(&mut self, source: Source, items: Vec<Item>) {
        (self.source, self.items) = (source, items);
        self.go_to(0);
    }

    pub fn go_to(&mut self, index: usize) {
        (self.next, self.ordered) = (index % self.items.len(), None);
    }

    /// Where an item is: at `likely`, or else its first place.
    pub fn find(&self, item: &Item, likely: usize) -> Option<usize> {
        let stayed = (self.items.get(likely) == Some(item)).then_some(likely);
        stayed.or_else(|| self.items.iter().position(|other| other == item))
    }

    pub fn is_next(&self, item: &Item) -> bool {
        self.items[self.next] == *item
    }

    /// Has the next item made, unless that has been asked for.
    pub fn order(&mut self, studio: &Studio) {
        self.ordered.get_or_insert_with(|| {
            let (to, made) = channel();
            // If the loader has gone, `take` says so.
            let _ = self.loader.send((studio.clone(), self.items[self.next].clone(), to));
            made
        });
    }

    /// Drops what was made for another sign.
    pub fn cancel(&mut self) {
        self.ordered = None;
    }

    /// The next item and its index, if it is ready.
    pub fn take(&mut self) -> Option<(usize, Made)> {
        let made = match self.ordered.as_ref()?.try_recv() {
            Ok(made) => made,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => {
                self.loader = Self::new().loader;
                Err(Refusal::invalid("its decoder crashed"))
            }
        };
        let index = self.next;
        self.go_to(index + 1);
        Some((index, made))
    }
}
