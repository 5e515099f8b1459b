use spl::{Position, Source, SourceError};

use crate::{errors, in_main, source};

const CLEAN: &str = "// Größe in €\nproc main() {\n\tprintc('ä'); printi(+1);\n}\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_way_of_saving_gives_the_clean_text() {
    for line_end in ["\n", "\r\n", "\r"] {
        for end_mark in ["", "\x1a", "\x1a\x1a", "\x1a\r\n"] {
            let text = CLEAN.replace('\n', line_end) + end_mark;
            let marked = format!("\u{feff}{text}");
            let windows = text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect();
            let files = [
                text.clone().into_bytes(),
                marked.clone().into_bytes(),
                windows,
                utf16(&text, u16::to_le_bytes),
                utf16(&text, u16::to_be_bytes),
                utf16(&marked, u16::to_le_bytes),
                utf16(&marked, u16::to_be_bytes),
                [utf16(&marked, u16::to_le_bytes), vec![0x1a]].concat(),
            ];
            for (index, bytes) in
                files.iter().enumerate().filter(|&(index, _)| index < 7 || end_mark.is_empty())
            {
                assert_eq!(
                    Source::decode("a", bytes).unwrap().text(),
                    CLEAN,
                    "{index} {line_end:?} {end_mark:?}"
                );
            }
        }
    }
}

#[test]
fn utf8_and_windows_1252_may_be_mixed() {
    for mark in ["", "\u{feff}"] {
        let bytes =
            [mark.as_bytes(), "'ä' '€' ".as_bytes(), b"'\xe4'\xa0\xa0'\x80' // \xc3"].concat();
        assert_eq!(Source::decode("a", &bytes).unwrap().text(), "'ä' '€' 'ä'\u{a0}\u{a0}'€' // Ã");
    }
}

#[test]
fn each_kind_of_blank_is_one_column() {
    for blank in [' ', '\t', '\x0c', '\u{a0}'] {
        let source = source(&in_main(&format!("{blank}x{blank}:={blank}+1;")));
        let positions: Vec<_> =
            errors(source.text()).iter().map(|error| source.position(error.span.start)).collect();
        assert_eq!(positions, [Position { line: 2, column: 7 }], "{blank:?}");
    }
}

#[test]
fn offsets_and_positions_convert_both_ways() {
    let text = format!("ä\n\n{}\nend", "aä€😀".repeat(200));
    let source = source(&text);
    let mut expected = Position { line: 1, column: 1 };
    for (offset, character) in text.char_indices().chain([(text.len(), '\n')]) {
        assert_eq!(source.position(offset as u32), expected);
        assert_eq!(source.offset(expected), Some(offset as u32));
        expected = match character {
            '\n' => Position { line: expected.line + 1, column: 1 },
            _ => Position { column: expected.column + 1, ..expected },
        };
    }
    for (line, column) in [(0, 1), (1, 0), (1, 3), (5, 1)] {
        assert_eq!(source.offset(Position { line, column }), None);
    }
    assert_eq!(source.position(1), Position { line: 1, column: 1 });
    assert_eq!(source.position(u32::MAX), Position { line: 4, column: 4 });
}

#[test]
fn binary_files_are_refused() {
    let mut random = fastrand::Rng::with_seed(1);
    let compressed: Vec<u8> = (0..5000).map(|_| random.u8(..)).collect();
    let executable = std::fs::read(std::env::current_exe().unwrap()).unwrap();
    for bytes in
        [&compressed[..], &executable[..50_000], &[0; 100], b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"]
    {
        assert_eq!(Source::decode("a", bytes).unwrap_err(), SourceError::Binary);
    }
}

#[test]
fn an_empty_file_and_a_stray_control_character_are_text() {
    for text in ["", "\x1b[2J", &format!("{CLEAN}// \0")] {
        assert_eq!(source(text).text(), text);
    }
}
