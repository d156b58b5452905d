//! Text that changes with the time: a clock and a countdown.

use chrono::{DateTime, FixedOffset, Local, NaiveDate, NaiveDateTime, NaiveTime};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Clock {
    #[serde(rename = "24h")]
    TwentyFour,
    #[serde(rename = "12h")]
    Twelve,
    #[serde(rename = "seconds")]
    Seconds,
}

/// A moment. One that is given without a zone is in the server's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Deadline(DateTime<FixedOffset>);

impl TryFrom<String> for Deadline {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if let Ok(moment) = DateTime::parse_from_rfc3339(&text) {
            return Ok(Self(moment));
        }
        let (date, time) = text.split_once(['T', ' ']).unwrap_or((&text, "00:00"));
        let date = date.parse::<NaiveDate>().ok().filter(|_| date.len() == "2030-01-01".len());
        let local = (date.zip(time.parse::<NaiveTime>().ok()))
            .map(|(date, time)| NaiveDateTime::new(date, time).and_local_timezone(Local))
            .ok_or("give a time such as 2030-12-31T23:59, with or without seconds and a zone")?;
        let moment = local.earliest().ok_or("the clocks skip that time, to go to summer time")?;
        Ok(Self(moment.fixed_offset()))
    }
}

impl From<Deadline> for String {
    fn from(Deadline(moment): Deadline) -> Self {
        moment.to_rfc3339()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Dial {
    Clock(Clock),
    Countdown(Deadline),
}

impl Dial {
    pub fn reading(self, now: DateTime<FixedOffset>) -> String {
        let deadline = match self {
            Self::Clock(Clock::TwentyFour) => return now.format("%H:%M").to_string(),
            Self::Clock(Clock::Twelve) => return now.format("%-I:%M%P").to_string(),
            Self::Clock(Clock::Seconds) => return now.format("%H:%M:%S").to_string(),
            Self::Countdown(Deadline(deadline)) => deadline,
        };
        let left = u64::try_from((deadline - now).num_milliseconds()).unwrap_or(0).div_ceil(1000);
        match (left / 86_400, left / 3_600 % 24, left / 60 % 60, left % 60) {
            (0, 0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
            (0, hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
            (days, hours, ..) => format!("{days}d {hours}h"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(text: &str) -> Deadline {
        Deadline::try_from(text.to_owned()).unwrap()
    }

    #[test]
    fn clocks_read_the_local_time() {
        let now = at("2030-03-04T13:05:09+02:00").0;
        let clocks = [Clock::TwentyFour, Clock::Twelve, Clock::Seconds];
        assert_eq!(clocks.map(|it| Dial::Clock(it).reading(now)), ["13:05", "1:05pm", "13:05:09"]);
    }

    #[test]
    fn a_countdown_reaches_zero_on_time_and_stays_there() {
        let dial = Dial::Countdown(at("2031-01-01T01:00:00+01:00"));
        for (now, reading) in [
            ("2030-12-29T20:00:00Z", "2d 4h"),
            ("2030-12-31T00:00:01Z", "23:59:59"),
            ("2030-12-31T23:00:00.5Z", "1:00:00"),
            ("2030-12-31T23:59:59.9Z", "0:01"),
            ("2031-01-01T00:00:00Z", "0:00"),
            ("2032-01-01T00:00:00Z", "0:00"),
        ] {
            assert_eq!(dial.reading(at(now).0), reading, "{now}");
        }
    }

    #[test]
    fn a_deadline_may_leave_out_its_zone_seconds_or_time() {
        for text in ["2030-06-01 00:00:00", "2030-06-01T00:00", "2030-06-01"] {
            assert_eq!(at(text).0.naive_local().to_string(), "2030-06-01 00:00:00");
        }
        for text in ["", "tomorrow", "2030-02-30", "2030-06-01T25:00", "+12030-06-01"] {
            assert!(Deadline::try_from(text.to_owned()).is_err(), "{text}");
        }
    }
}
