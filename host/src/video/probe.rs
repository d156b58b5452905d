//! What ffprobe says of a file's picture and sound.

use std::collections::HashMap;
use std::time::Duration;

use super::MAX_FRAME_HZ;

/// Makes ffprobe print a section of `key=value` lines for each stream, and one for the file.
pub(super) const OPTIONS: [&str; 4] = [
    "-of",
    "default",
    "-show_entries",
    "format=format_name,start_time,duration\
     :stream=index,codec_type,width,height,sample_aspect_ratio,r_frame_rate,avg_frame_rate,\
     color_transfer,channels,start_time,duration\
     :stream_disposition=default,attached_pic:stream_side_data=rotation",
];

/// Films run at 23.976 frames a second. To halve a rate to less would be seen.
const SMOOTH_HZ: f64 = 23.0;

/// One stream of a file. Its times count from the start of the file's earliest stream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Track {
    pub index: u32,
    pub start: Duration,
    pub end: Option<Duration>,
}

/// A moving picture, once it is turned upright.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footage {
    pub track: Track,
    pub size: (u32, u32),
    /// Its width over its height as it is seen, for its pixels may not be square.
    pub aspect: f64,
    /// The rate at which to take its frames.
    pub frame_hz: f64,
    pub is_hdr: bool,
}

/// The picture and the sound that a player would choose, from what ffprobe printed.
pub(super) fn parse(report: &str) -> (Option<Footage>, Option<Track>) {
    let file = report.split_once("[FORMAT]").map(|(_, it)| Section::new(it)).unwrap_or_default();
    let streams: Vec<_> = report.split("[/STREAM]").map(Section::new).collect();
    let choose = |kind, needs| {
        let usable = streams.iter().filter(|stream| {
            let is_cover = stream.text("DISPOSITION:attached_pic") == "1";
            stream.text("codec_type") == kind && stream.number(needs) > Some(0.0) && !is_cover
        });
        usable.min_by_key(|stream| stream.text("DISPOSITION:default") != "1")
    };
    // ffmpeg would film any text file as it scrolls by on a terminal.
    let picture = choose("video", "width").filter(|_| file.text("format_name") != "tty");
    let sound = choose("audio", "channels");
    (picture.and_then(|it| it.footage(&file)), sound.and_then(|it| it.track(&file)))
}

#[derive(Default)]
struct Section<'a>(HashMap<&'a str, &'a str>);

impl<'a> Section<'a> {
    fn new(lines: &'a str) -> Self {
        Self(lines.lines().filter_map(|line| line.split_once('=')).collect())
    }

    fn text(&self, key: &str) -> &str {
        self.0.get(key).unwrap_or(&"")
    }

    fn number(&self, key: &str) -> Option<f64> {
        self.text(key).parse().ok()
    }

    fn ratio(&self, key: &str) -> Option<f64> {
        let (above, below) = self.text(key).split_once([':', '/'])?;
        let ratio = above.parse::<f64>().ok()? / below.parse::<f64>().ok()?;
        (ratio.is_normal() && ratio > 0.0).then_some(ratio)
    }

    fn track(&self, file: &Self) -> Option<Track> {
        let time = |seconds: Option<f64>| Duration::try_from_secs_f64(seconds?).ok();
        let starts = self.number("start_time").zip(file.number("start_time"));
        let start = time(starts.map(|(own, first)| own - first)).unwrap_or_default();
        let end = time(self.number("duration")).and_then(|length| length.checked_add(start));
        let end = end.or(time(file.number("duration")));
        Some(Track { index: self.text("index").parse().ok()?, start, end })
    }

    fn footage(&self, file: &Self) -> Option<Footage> {
        let side = |key| self.text(key).parse::<u32>().ok().filter(|&side| side > 0);
        let (width, height) = (side("width")?, side("height")?);
        let pixel_aspect = self.ratio("sample_aspect_ratio").unwrap_or(1.0);
        let aspect = f64::from(width) * pixel_aspect / f64::from(height);
        let rotation = self.number("rotation").unwrap_or(0.0);
        let is_turned = (rotation.rem_euclid(180.0) - 90.0).abs() < 1.0;
        Some(Footage {
            track: self.track(file)?,
            size: if is_turned { (height, width) } else { (width, height) },
            aspect: if is_turned { aspect.recip() } else { aspect },
            frame_hz: self.frame_hz(),
            is_hdr: ["smpte2084", "arib-std-b67"].contains(&self.text("color_transfer")),
        })
    }

    /// A multiple or a whole part of a steady rate, so that each frame taken keeps its own time.
    fn frame_hz(&self) -> f64 {
        let is_steady = |hz: &f64| {
            self.ratio("avg_frame_rate").is_none_or(|mean| (mean / hz - 1.0).abs() < 0.001)
        };
        match self.ratio("r_frame_rate").filter(is_steady) {
            Some(hz) if hz <= MAX_FRAME_HZ => hz * (MAX_FRAME_HZ / hz).floor(),
            Some(hz) => Some(hz / (hz / MAX_FRAME_HZ).ceil())
                .filter(|&hz| hz >= SMOOTH_HZ)
                .unwrap_or(MAX_FRAME_HZ),
            None => MAX_FRAME_HZ,
        }
    }
}
