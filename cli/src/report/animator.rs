//! Encodes an [`Animation`] on a thread of its own, while the simulation goes on.

use std::io::Write;
use std::panic::resume_unwind;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use anyhow::{Context, Result};
use glowcast_spec::time::Picos;

use super::Canvas;
use super::animation::Animation;

/// How many canvases may wait, which bounds their memory.
const BACKLOG: usize = 4;

/// An error comes back from a later call than the one that caused it.
pub(crate) struct Animator {
    /// A time with no canvas is the end.
    canvases: SyncSender<(Picos, Option<Canvas>)>,
    thread: Option<JoinHandle<Result<()>>>,
}

impl Animator {
    pub(crate) fn new(writer: impl Write + Send + 'static) -> Self {
        let (canvases, waiting) = sync_channel(BACKLOG);
        let thread = thread::spawn(move || {
            let mut animation = Animation::new(writer);
            for (at, canvas) in waiting {
                let Some(canvas) = canvas else { return animation.finish(at) };
                animation.frame(at, &canvas)?;
            }
            Ok(())
        });
        Self { canvases, thread: Some(thread) }
    }

    /// See [`Animation::frame`].
    pub(crate) fn frame(&mut self, at: Picos, canvas: &Canvas) -> Result<()> {
        self.canvases.send((at, Some(canvas.clone()))).or_else(|_| self.join())
    }

    /// See [`Animation::finish`].
    pub(crate) fn finish(mut self, end: Picos) -> Result<()> {
        // If the thread has gone, it has left the reason.
        let _ = self.canvases.send((end, None));
        self.join()
    }

    fn join(&mut self) -> Result<()> {
        let thread = self.thread.take().context("the animation has already failed")?;
        thread.join().unwrap_or_else(|panic| resume_unwind(panic))
    }
}

#[cfg(test)]
mod tests {
    use glowcast_spec::time::SECOND;

    use super::*;
    use crate::report::small_disk;

    #[test]
    fn an_error_on_the_thread_stops_the_run_or_fails_its_end() {
        let canvas = |width| Canvas::new(width, 1, vec![[0; 3]]);
        let mut animator = Animator::new(Vec::new());
        let error = (1..100).try_for_each(|width| animator.frame(0, &canvas(width))).unwrap_err();
        assert!(error.to_string().contains("differ in size"), "{error}");

        let mut animator = Animator::new(small_disk(10));
        animator.frame(0, &canvas(1)).unwrap();
        assert!(animator.finish(SECOND).is_err());
    }
}
