//! Holds simulated time to the wall clock.

use std::time::{Duration, Instant};

use glowcast_spec::time::{Picos, to_duration};

/// Lost time beyond this is written off: racing to make it up would drain the board's audio queue
/// faster than a sender could answer.
const LONGEST_DEBT: Duration = Duration::from_millis(10);
/// The speed is judged over spans this long, so that one hiccup is not reported.
const SPAN: Duration = Duration::from_secs(2);
const SLOW: f64 = 0.9;

pub(crate) struct Pace {
    start: Instant,
    written_off: Duration,
    /// The wall time and the simulated time at which this span began.
    span: (Duration, Duration),
    reported: bool,
}

impl Pace {
    pub(crate) fn start() -> Self {
        let zero = Duration::ZERO;
        Self { start: Instant::now(), written_off: zero, span: (zero, zero), reported: false }
    }

    /// Sleeps until simulated time `now` is due. The first time that the simulation proves too
    /// slow, returns its share of real time.
    pub(crate) fn wait_for(&mut self, now: Picos) -> Option<f64> {
        let (lead, slow) = self.judge(self.start.elapsed(), to_duration(now));
        std::thread::sleep(lead);
        slow
    }

    fn judge(&mut self, wall: Duration, simulated: Duration) -> (Duration, Option<f64>) {
        self.written_off = self.written_off.max(wall.saturating_sub(simulated + LONGEST_DEBT));
        let mut slow = None;
        if wall - self.span.0 >= SPAN {
            let share = (simulated - self.span.1).div_duration_f64(wall - self.span.0);
            slow = Some(share).filter(|&share| share < SLOW && !self.reported);
            self.reported |= slow.is_some();
            self.span = (wall, simulated);
        }
        ((simulated + self.written_off).saturating_sub(wall), slow)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_waits_when_ahead_writes_off_a_stall_and_reports_slowness_once() {
        let (mut pace, ms) = (Pace::start(), Duration::from_millis);
        assert_eq!(pace.judge(ms(1), ms(5)), (ms(4), None));
        assert_eq!(pace.judge(ms(106), ms(6)), (ms(0), None));
        assert_eq!(pace.judge(ms(107), ms(20)), (ms(3), None));
        assert_eq!(pace.judge(ms(2000), ms(1910)).1, None);
        assert_eq!(pace.judge(ms(4000), ms(2910)).1, Some(0.5));
        assert_eq!(pace.judge(ms(6000), ms(3000)).1, None);
    }
}
