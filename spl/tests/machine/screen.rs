use std::collections::BTreeSet;
use std::io::{Cursor, ErrorKind};

use spl::machine::Screen;

use crate::support::{call, framed, run};

fn screen_after(body: &str) -> Screen {
    let outcome = run(&framed(body), b"");
    assert_eq!(outcome.fault, None);
    outcome.screen
}

fn lit(procedure: &str, shape: &[i32]) -> BTreeSet<(i32, i32)> {
    let screen = screen_after(&call(procedure, &[shape, &[1]].concat()));
    assert!(screen.is_used());
    let mut points = BTreeSet::new();
    for y in 0..Screen::HEIGHT {
        for x in 0..Screen::WIDTH {
            if screen.pixel(x, y) == Some(1) {
                points.insert((x as i32, y as i32));
            }
        }
    }
    points
}

#[test]
fn printing_leaves_the_screen_unused() {
    assert!(!screen_after(&call("printi", &[1])).is_used());
}

#[test]
fn pixels_are_clipped() {
    assert_eq!(lit("setPixel", &[639, 479]), [(639, 479)].into());
    for point in [[640, 0], [-1, 1], [0, 480], [i32::MIN, i32::MAX]] {
        assert_eq!(lit("setPixel", &point), [].into());
    }
}

#[test]
fn a_line_takes_the_nearest_pixels_from_either_end() {
    assert_eq!(lit("drawLine", &[5, 5, 5, 5]), [(5, 5)].into());
    assert_eq!(lit("drawLine", &[0, 0, 3, 1]), [(0, 0), (1, 0), (2, 1), (3, 1)].into());
    assert_eq!(lit("drawLine", &[0, 3, 1, 0]), [(1, 0), (1, 1), (0, 2), (0, 3)].into());
    assert_eq!(lit("drawLine", &[0, 9, 40, 4]), lit("drawLine", &[40, 4, 0, 9]));
}

#[test]
fn a_circle_is_a_closed_outline() {
    assert_eq!(lit("drawCircle", &[9, 9, 0]), [(9, 9)].into());
    for radius in [1, 2, 3, 4, 11, 100, 239] {
        let points = lit("drawCircle", &[320, 240, radius]);
        assert!(points.contains(&(320 + radius, 240)));
        for &(x, y) in &points {
            let distance = f64::from(x - 320).hypot(f64::from(y - 240));
            assert!((distance - f64::from(radius)).abs() <= 0.5);
            let around = (0..9).filter(|n| points.contains(&(x + n % 3 - 1, y + n / 3 - 1)));
            assert!(around.count() >= 3, "a gap at {x}, {y} for radius {radius}");
        }
    }
}

#[test]
fn huge_shapes_are_clipped() {
    let min = i32::MIN;
    let max = i32::MAX;
    assert_eq!(lit("drawLine", &[min, min, max, max]), (0..480).map(|n| (n, n)).collect());
    assert_eq!(lit("drawLine", &[max, 7, min, 7]), (0..640).map(|x| (x, 7)).collect());
    assert_eq!(lit("drawCircle", &[0, max, max]), (0..640).map(|x| (x, 0)).collect());
    for circle in [[0, 0, max], [min, min, max], [max, max, min], [9, 9, -1]] {
        assert_eq!(lit("drawCircle", &circle), [].into());
    }
}

#[test]
fn the_png_holds_the_picture() {
    let screen = screen_after(&(call("clearAll", &[0x7F010203]) + &call("setPixel", &[1, 0, -1])));
    assert_eq!((screen.pixel(639, 479), screen.pixel(640, 0)), (Some(0x010203), None));
    let mut file = Vec::new();
    screen.write_png(&mut file).unwrap();
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; 640 * 480 * 3];
    let frame = reader.next_frame(&mut pixels).unwrap();
    assert_eq!((frame.width, frame.height), (640, 480));
    assert_eq!(pixels[..9], [1, 2, 3, 255, 255, 255, 1, 2, 3]);
    assert_eq!(screen.write_png(&mut [0u8; 99][..]).unwrap_err().kind(), ErrorKind::WriteZero);
}
