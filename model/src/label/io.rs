//! What the program and its clock tell each other.

use std::future::poll_fn;
use std::sync::{Arc, Mutex, MutexGuard};
use std::task::Poll;

use glowcast_spec::label::pins;
use glowcast_spec::pins::{Levels, Pin};

/// What the program is waiting for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wait {
    /// This many steps, at least one.
    Steps(u64),
    /// A step in which the transmitter is idle.
    Transmitter,
    /// A step with a message held or a tick owed.
    Work,
}

pub(super) struct Shared {
    pub wait: Wait,
    pub outputs: Levels,
    /// The synchronized inputs, as this step finds them.
    pub inputs: Levels,
    pub send: Option<u8>,
    /// A sound message for this label, until the program has dealt with it.
    pub message: Option<Vec<u8>>,
    pub ticks_owed: u8,
    pub address: u16,
}

#[derive(Clone)]
pub(super) struct Io(Arc<Mutex<Shared>>);

impl Io {
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(Shared {
            wait: Wait::Steps(1),
            outputs: pins::SCL.mask() | pins::SDA_OUT.mask(),
            inputs: 0,
            send: None,
            message: None,
            ticks_owed: 0,
            address: 0,
        })))
    }

    pub fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().expect("nothing panics while it holds the lock")
    }

    pub fn set(&self, pin: Pin, level: bool) {
        let mut shared = self.lock();
        shared.outputs = pin.set(shared.outputs, level);
    }

    pub async fn steps(&self, count: u64) {
        self.until(Wait::Steps(count)).await;
    }

    pub async fn until(&self, wait: Wait) {
        self.lock().wait = wait;
        let mut resumed = false;
        poll_fn(|_| {
            if std::mem::replace(&mut resumed, true) { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
    }
}
