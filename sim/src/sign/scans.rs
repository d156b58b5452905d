//! Finds the scans in a panel's flashes, and the picture of each.

use glowcast_spec::sign::Picture;
use glowcast_spec::time::{MILLISECOND, Picos};

use super::line::{Line, Place, Shape};

/// No row's turn lasts this long, and no dark between two flashes of a picture.
const PATIENCE: Picos = MILLISECOND;

/// The flashes of one row of a scan.
#[derive(Clone, Debug)]
struct Turn {
    row: usize,
    began: Picos,
    line: Line,
}

/// Follows a scan that goes down the panel and may skip its blank rows.
#[derive(Clone, Debug)]
pub(super) struct Scans {
    shape: Shape,
    /// The scan under way, and when it began.
    turns: Vec<Turn>,
    began: Picos,
    /// Whether the latches have been loaded since the last flash, and when that ended.
    reloaded: bool,
    dark_since: Picos,
    /// The lit rows of the last picture.
    seen: Option<Vec<Turn>>,
    pub pictures: Vec<(Picos, Picture)>,
    pub count: u64,
}

impl Scans {
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            turns: Vec::new(),
            began: 0,
            reloaded: false,
            dark_since: 0,
            seen: None,
            pictures: Vec::new(),
            count: 0,
        }
    }

    /// Every picture that began before this time has been found.
    pub fn known_until(&self) -> Picos {
        self.began
    }

    pub fn reload(&mut self) {
        self.reloaded = true;
    }

    pub fn flash(&mut self, from: Picos, until: Picos, row: usize, line: &Line) {
        self.stay_dark(from);
        let reloaded = std::mem::take(&mut self.reloaded);
        self.dark_since = until;
        match self.turns.last() {
            Some(last) if last.row == row && !reloaded && from - last.began < PATIENCE => return,
            Some(last) if last.row >= row => self.start_again(from, row),
            _ => {}
        }
        self.turns.push(Turn { row, began: from, line: *line });
    }

    /// No flash began between the last and `now`.
    pub fn stay_dark(&mut self, now: Picos) {
        if !self.turns.is_empty() {
            if now <= self.dark_since + PATIENCE {
                return;
            }
            self.end_scan(self.turns.len(), self.dark_since);
            self.develop(0);
        }
        if self.seen.is_some() {
            self.began = self.began.max(now);
        }
    }

    /// The light goes back up to `row`.
    fn start_again(&mut self, at: Picos, row: usize) {
        // A picture that lies wholly below the one before it began with no such step.
        let first = self.turns.iter().position(|turn| turn.row == row);
        if let Some(first) = first.filter(|&first| first > 0 && self.is_seen(first)) {
            self.end_scan(first, self.turns[first].began);
        }
        self.end_scan(self.turns.len(), at);
    }

    /// The first `turns` were a whole scan, which lasted until `at`.
    fn end_scan(&mut self, turns: usize, at: Picos) {
        self.develop(turns);
        self.turns.drain(..turns);
        self.began = at;
        self.count += 1;
    }

    /// Keeps the picture of the first `turns`, if it is new.
    fn develop(&mut self, turns: usize) {
        if self.is_seen(turns) {
            return;
        }
        let lit: Vec<Turn> = self.lit(turns).cloned().collect();
        let mut lines = vec![&Line::DARK; self.shape.scan_rows];
        lit.iter().rev().for_each(|turn| lines[turn.row] = &turn.line);
        let (width, height) = self.shape.size;
        let picture = Picture::from_fn(width, height, |x, y| {
            let Place { row, column, red } = self.shape.places[y * width + x];
            lines[row].color(column, red)
        });
        self.pictures.push((self.began, picture));
        self.seen = Some(lit);
    }

    fn is_seen(&self, turns: usize) -> bool {
        fn looks(turn: &Turn) -> (usize, &Line) {
            (turn.row, &turn.line)
        }
        self.seen.as_ref().is_some_and(|seen| seen.iter().map(looks).eq(self.lit(turns).map(looks)))
    }

    fn lit(&self, turns: usize) -> impl Iterator<Item = &Turn> {
        self.turns[..turns].iter().filter(|turn| turn.line != Line::DARK)
    }
}

#[cfg(test)]
mod tests {
    use glowcast_spec::time::MICROSECOND;

    use super::*;

    const PERIOD: Picos = 10 * MICROSECOND;

    /// Scans a column of four pixels. A digit loads and flashes that row, `+` flashes it again, and
    /// `_` is 2 ms of dark. Returns each picture after the period in which it began, and the count.
    fn watch(script: &str) -> (String, u64) {
        let (mut scans, mut line) = (Scans::new(Shape::new(8, 4, 4)), Line::DARK);
        line.0[0] = 1;
        let (mut now, mut row) = (0, 0);
        for step in script.chars() {
            if let Some(digit) = step.to_digit(4) {
                row = digit as usize;
                scans.reload();
            }
            if step == '_' {
                now += 200 * PERIOD;
                scans.stay_dark(now);
            } else {
                scans.flash(now, now + PERIOD / 4, row, &line);
                now += PERIOD;
            }
        }
        let pictures = scans.pictures.iter().map(|(at, picture)| {
            let column: String = (0..4).map(|y| picture.row(y)[0].letter()).collect();
            format!("{} {column}", at / PERIOD)
        });
        (pictures.collect::<Vec<_>>().join(", "), scans.count)
    }

    #[test]
    fn a_scan_ends_when_the_light_goes_back_up_however_long_a_row_is_held() {
        assert_eq!(watch("0123"), (String::new(), 0));
        assert_eq!(watch("0+1+3+0+1+3+1+2+1"), ("0 RR.R, 12 .RR.".into(), 3));
    }

    #[test]
    fn one_row_is_a_picture_whether_or_not_it_is_loaded_again() {
        assert_eq!(watch("2+2+2+2"), ("0 ..R.".into(), 3));
        assert_eq!(watch(&format!("2{}", "+".repeat(150))).0, "0 ..R.");
    }

    #[test]
    fn a_picture_below_the_last_is_not_mixed_with_it() {
        assert_eq!(watch("010123232"), ("0 RR.., 4 ..RR".into(), 4));
        assert_eq!(watch("00333").0, "0 R..., 2 ...R");
        assert_eq!(watch("010113131").0, "0 RR.., 4 .R.R");
        assert_eq!(watch("01010130130").0, "0 RR.., 4 RR.R");
        assert_eq!(watch("0130131313").0, "0 RR.R, 6 .R.R");
    }

    #[test]
    fn a_panel_that_goes_dark_is_blank_until_it_flashes_again() {
        assert_eq!(watch("0101__232"), ("0 RR.., 3 ...., 404 ..RR".into(), 3));
        assert_eq!(watch("__"), (String::new(), 0));
    }
}
