//! The screen. Shapes are traced only where they cross it, so their size costs nothing.

use std::ops::RangeInclusive;
use std::{fmt, io};

/// What a program drew: 640 by 480 pixels, black at first, with the origin at the top left.
#[derive(Clone)]
pub struct Screen {
    pixels: Vec<[u8; 3]>,
    is_used: bool,
}

impl Screen {
    /// The number of pixels in a row.
    pub const WIDTH: u32 = 640;
    /// The number of rows.
    pub const HEIGHT: u32 = 480;

    /// A black screen.
    pub fn new() -> Self {
        Self { pixels: vec![[0; 3]; (Self::WIDTH * Self::HEIGHT) as usize], is_used: false }
    }

    /// Whether a program called a drawing procedure, even if that changed no pixel.
    pub fn is_used(&self) -> bool {
        self.is_used
    }

    /// The colour of a pixel as `0x00RRGGBB`, or `None` off the screen.
    pub fn pixel(&self, x: u32, y: u32) -> Option<u32> {
        let [red, green, blue] = self.pixels[index_of([x.into(), y.into()])?];
        Some(u32::from_be_bytes([0, red, green, blue]))
    }

    /// Writes the picture as a PNG file.
    ///
    /// # Errors
    ///
    /// Those of `output`.
    pub fn write_png(&self, mut output: impl io::Write) -> io::Result<()> {
        // Encoding into memory first lets the stream's error through with its kind intact.
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, Self::WIDTH, Self::HEIGHT);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_depth(png::BitDepth::Eight);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        output.write_all(&file)?;
        output.flush()
    }

    pub(super) fn clear(&mut self, color: i32) {
        self.is_used = true;
        self.pixels.fill(channels(color));
    }

    pub(super) fn set_pixel(&mut self, point: [i32; 2], color: i32) {
        self.is_used = true;
        self.plot(point.map(i64::from), color);
    }

    /// Sets the nearest pixel at each step along the line's longer axis.
    pub(super) fn draw_line(&mut self, from: [i32; 2], to: [i32; 2], color: i32) {
        self.is_used = true;
        let (from, to) = (from.map(i64::from), to.map(i64::from));
        let along = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
        let across = 1 - along;
        let (from, to) = if from[along] <= to[along] { (from, to) } else { (to, from) };
        let run = i128::from(to[along] - from[along]).max(1);
        let rise = i128::from(to[across] - from[across]);
        for position in visible(along, from[along], to[along]) {
            let steps = i128::from(position - from[along]);
            let mut point = [position; 2];
            point[across] = from[across] + (2 * steps * rise + run).div_euclid(2 * run) as i64;
            self.plot(point, color);
        }
    }

    /// Traces the top and bottom quarters by column, and the other two by row.
    /// A negative radius draws nothing.
    pub(super) fn draw_circle(&mut self, center: [i32; 2], radius: i32, color: i32) {
        self.is_used = true;
        let center = center.map(i64::from);
        let radius = i64::from(radius);
        for (along, across) in [(0, 1), (1, 0)] {
            for position in visible(along, center[along] - radius, center[along] + radius) {
                let offset = (position - center[along]).abs();
                let height = nearest_root(radius * radius - offset * offset);
                if offset <= height {
                    for side in [-height, height] {
                        let mut point = [position; 2];
                        point[across] = center[across] + side;
                        self.plot(point, color);
                    }
                }
            }
        }
    }

    fn plot(&mut self, point: [i64; 2], color: i32) {
        if let Some(index) = index_of(point) {
            self.pixels[index] = channels(color);
        }
    }
}

impl Default for Screen {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Screen").field("is_used", &self.is_used).finish_non_exhaustive()
    }
}

/// The extent of the screen along each axis.
const SIZE: [i64; 2] = [Screen::WIDTH as i64, Screen::HEIGHT as i64];

fn index_of([x, y]: [i64; 2]) -> Option<usize> {
    ((0..SIZE[0]).contains(&x) && (0..SIZE[1]).contains(&y)).then(|| (y * SIZE[0] + x) as usize)
}

fn visible(axis: usize, first: i64, last: i64) -> RangeInclusive<i64> {
    first.max(0)..=last.min(SIZE[axis] - 1)
}

fn nearest_root(square: i64) -> i64 {
    let root = square.isqrt();
    root + i64::from(square - root * root > root)
}

fn channels(color: i32) -> [u8; 3] {
    let [_, red, green, blue] = color.to_be_bytes();
    [red, green, blue]
}
