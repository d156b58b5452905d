//! The sign's brightness through the day.

use chrono::NaiveTime;
use serde::{Deserialize, Serialize};

use crate::refusal::Refusal;

const MAX_SPANS: usize = 24;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Brightness {
    pub percent: u8,
    pub dimming: Vec<Span>,
}

/// A part of each day in which the sign is no brighter than `percent`. It may cross midnight.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Span {
    from: TimeOfDay,
    until: TimeOfDay,
    percent: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct TimeOfDay(NaiveTime);

impl TryFrom<String> for TimeOfDay {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        NaiveTime::parse_from_str(&text, "%H:%M").map(Self).map_err(|_| "give 00:00 to 23:59")
    }
}

impl From<TimeOfDay> for String {
    fn from(TimeOfDay(time): TimeOfDay) -> Self {
        time.format("%H:%M").to_string()
    }
}

impl Default for Brightness {
    fn default() -> Self {
        Self { percent: 100, dimming: Vec::new() }
    }
}

impl Brightness {
    pub fn check(&self) -> Result<(), Refusal> {
        let most = self.dimming.iter().map(|span| span.percent).fold(self.percent, u8::max);
        Err(Refusal::invalid(if most > 100 {
            format!("percent: give 0 to 100, not {most}")
        } else if self.dimming.len() > MAX_SPANS {
            format!("dimming: the limit is {MAX_SPANS} spans")
        } else if self.dimming.iter().any(|span| span.from == span.until) {
            "dimming: a span ends when it begins; for the whole day, set percent".into()
        } else {
            return Ok(());
        }))
    }

    pub fn at(&self, time: NaiveTime) -> u8 {
        let holds = |&&Span { from: TimeOfDay(from), until: TimeOfDay(until), .. }: &&Span| {
            if from < until {
                (from..until).contains(&time)
            } else {
                !(until..from).contains(&time)
            }
        };
        self.dimming.iter().filter(holds).map(|span| span.percent).fold(self.percent, u8::min)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dimmest_span_that_holds_wins_across_midnight_too() {
        let json = r#"{"percent": 80, "dimming": [
            {"from": "22:00", "until": "7:00", "percent": 30},
            {"from": "01:00", "until": "05:00", "percent": 0},
            {"from": "12:00", "until": "13:00", "percent": 100}]}"#;
        let brightness: Brightness = serde_json::from_str(json).unwrap();
        let times = ["21:59", "22:00", "00:00", "01:00", "05:00", "06:59", "07:00", "12:30"];
        let percents = times.map(|time| brightness.at(time.parse().unwrap()));
        assert_eq!(percents, [80, 30, 30, 0, 30, 30, 80, 80]);
    }
}
