//! A 24-hour clock, and the buttons that set it.

use glowcast_spec::switches::thermostat::POLL_HZ;
use rust_hdl::prelude::*;

use super::inputs::Button;
use crate::parts::Ticker;

/// Starts at 00:00. Setting the minutes starts the minute afresh, and never carries into the hours.
#[derive(LogicBlock, Default)]
pub(super) struct TimeOfDay {
    pub clock: Signal<In, Clock>,
    pub set_hour_n: Signal<In, Bit>,
    pub set_minute_n: Signal<In, Bit>,
    pub hours: Signal<Out, Bits<5>>,
    pub minutes: Signal<Out, Bits<6>>,
    /// Each is high for one cycle, and a press only with `polled`.
    pub polled: Signal<Out, Bit>,
    pub hour_pressed: Signal<Out, Bit>,
    pub minute_pressed: Signal<Out, Bit>,
    poll: Ticker,
    minute_timer: Ticker,
    hour_button: Button,
    minute_button: Button,
    hour: DFF<Bits<5>>,
    minute: DFF<Bits<6>>,
}

impl TimeOfDay {
    pub fn new(clock_hz: u32) -> Self {
        Self {
            poll: Ticker::new(clock_hz / POLL_HZ),
            minute_timer: Ticker::new(60 * POLL_HZ),
            hour_button: Button::new(),
            minute_button: Button::new(),
            ..Self::default()
        }
    }
}

impl Logic for TimeOfDay {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, hour, minute);
        clock!(self, clock, poll, minute_timer, hour_button, minute_button);
        self.poll.enable.next = true;
        self.poll.restart.next = false;
        self.hour_button.raw_n.next = self.set_hour_n.val();
        self.hour_button.poll.next = self.poll.tick.val();
        self.minute_button.raw_n.next = self.set_minute_n.val();
        self.minute_button.poll.next = self.poll.tick.val();
        self.minute_timer.enable.next = self.poll.tick.val() && !self.minute_button.pressed.val();
        self.minute_timer.restart.next = self.minute_button.pressed.val();

        if self.minute_button.pressed.val() || self.minute_timer.tick.val() {
            self.minute.d.next = self.minute.q.val() + 1;
            if self.minute.q.val() == 59 {
                self.minute.d.next = 0.into();
            }
        }
        if self.hour_button.pressed.val()
            || (self.minute_timer.tick.val() && self.minute.q.val() == 59)
        {
            self.hour.d.next = self.hour.q.val() + 1;
            if self.hour.q.val() == 23 {
                self.hour.d.next = 0.into();
            }
        }
        self.polled.next = self.poll.tick.val();
        self.hour_pressed.next = self.hour_button.pressed.val();
        self.minute_pressed.next = self.minute_button.pressed.val();
        self.hours.next = self.hour.q.val();
        self.minutes.next = self.minute.q.val();
    }
}
