use std::fs::File;
use std::io::BufReader;

use crate::support::*;

pub const DRAWS: &str = "proc main() { clearAll(0x102030); setPixel(1, 0, 0xff8000); printi(1); }";

pub fn first_two_pixels(folder: &Folder) -> Vec<u8> {
    let file = BufReader::new(File::open(folder.path("a.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    assert_eq!(reader.info().size(), (640, 480));
    reader.next_row().unwrap().unwrap().data()[..6].to_vec()
}

#[test]
fn the_picture_is_saved() {
    let folder = Folder::with("a.spl", DRAWS);
    assert_eq!(folder.spl(&["run", "a.spl", "--screen", "a.png"]), outcome(0, "1", ""));
    assert_eq!(first_two_pixels(&folder), [0x10, 0x20, 0x30, 0xff, 0x80, 0]);
}

#[test]
fn the_picture_is_saved_after_a_fault() {
    let folder = Folder::with("a.spl", DRAWS.replace("printi(1)", "printi(1 / 0)"));
    let ran = folder.spl(&["run", "a.spl", "--screen", "a.png"]);
    assert_eq!((ran.status, ran.err.lines().next()), (3, Some("error: division by zero")));
    assert_eq!(first_two_pixels(&folder), [0x10, 0x20, 0x30, 0xff, 0x80, 0]);
}

#[test]
fn drawing_without_the_flag_says_once_how_to_see_it() {
    let note = "note: the program draws; add `--screen OUT.png` to see the picture\n";
    assert_eq!(with_input(&["run", "-"], DRAWS), outcome(0, "1", note));
}
