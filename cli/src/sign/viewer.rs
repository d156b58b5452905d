//! Keeps up with what a sign's panel looks like.

use glowcast_sim::sign::Retina;
use glowcast_spec::sign::{Color, Frame, Palette, Picture, SignParams};
use glowcast_spec::time::Picos;

use crate::report::leds::Painter;
use crate::report::{Canvas, Lens};

/// What is new since the last look, with the time at which each began.
pub(crate) struct News {
    pub pictures: Vec<(Picos, Picture)>,
    pub frames: Vec<(Picos, Frame)>,
}

pub(crate) struct Viewer {
    /// The latest of each.
    pub picture: Picture,
    pub frame: Frame,
    palette: Palette,
    lens: Lens,
    painter: Painter,
}

impl Viewer {
    /// It sees a dark panel until its first look.
    pub(crate) fn new(sign: &SignParams) -> Self {
        let size = (sign.columns() as usize, sign.rows() as usize);
        let picture = Picture::from_fn(size.0, size.1, |_, _| Color::Off);
        let (palette, lens) = (sign.palette(), Lens::Glowing);
        let painter = Painter::new(size, palette, lens);
        Self { frame: (&picture).into(), picture, palette, lens, painter }
    }

    /// Frames begin with the first call.
    pub(crate) fn look(&mut self, retina: &mut Retina) -> News {
        retina.keep_frames();
        if retina.expects_planes() && self.lens != Lens::Flat {
            self.lens = Lens::Flat;
            let size = (self.frame.width(), self.frame.height());
            self.painter = Painter::new(size, self.palette, self.lens);
        }
        let news = News { pictures: retina.take_pictures(), frames: retina.take_frames() };
        if let Some((_, latest)) = news.pictures.last() {
            self.picture = latest.clone();
        }
        if let Some((_, latest)) = news.frames.last() {
            self.frame = latest.clone();
        }
        news
    }

    pub(crate) fn paint(&mut self, frame: &Frame) -> Canvas {
        self.painter.paint(frame)
    }

    pub(crate) fn paint_latest(&mut self) -> Canvas {
        self.painter.paint(&self.frame)
    }
}
