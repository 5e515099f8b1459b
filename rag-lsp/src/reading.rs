//! From a file's bytes to the text that an editor would show.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

const LARGEST_FILE: u64 = 256 << 20;

/// Where an editor is sure to count lines and columns as the server does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Agreement {
    Everywhere,
    /// The editor has to guess the encoding, so up to each line's first character beyond ASCII.
    InAscii,
    Nowhere,
}

/// The text has no byte-order mark, since an editor does not count that of a file that it opens.
pub fn read(path: &Path) -> io::Result<(String, Agreement)> {
    // A pipe or a device may never end.
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        let kind =
            if metadata.is_dir() { ErrorKind::IsADirectory } else { ErrorKind::InvalidInput };
        return Err(io::Error::new(kind, "it is no regular file"));
    }
    let mut bytes = Vec::with_capacity(metadata.len().min(LARGEST_FILE) as usize + 1);
    if File::open(path)?.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE {
        let message = format!("it is larger than {} MiB", LARGEST_FILE >> 20);
        return Err(io::Error::new(ErrorKind::FileTooLarge, message));
    }
    Ok(match &bytes[..] {
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        all => match unmarked_utf16(all) {
            Some(unit) => (utf16(all, unit).0, Agreement::Nowhere),
            None => utf8(all),
        },
    })
}

type ByteOrder = fn([u8; 2]) -> u16;

fn utf8(bytes: &[u8]) -> (String, Agreement) {
    match str::from_utf8(bytes) {
        Ok(text) => (text.to_owned(), Agreement::Everywhere),
        Err(_) => (String::from_utf8_lossy(bytes).into_owned(), Agreement::InAscii),
    }
}

fn utf16(bytes: &[u8], order: ByteOrder) -> (String, Agreement) {
    let (pairs, odd) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(order).collect();
    match String::from_utf16(&units) {
        Ok(text) if odd.is_empty() => (text, Agreement::Everywhere),
        _ => (String::from_utf16_lossy(&units), Agreement::Nowhere),
    }
}

/// Programs are largely ASCII, which in UTF-16 has a zero byte on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<ByteOrder> {
    if !bytes.contains(&0) {
        return None;
    }
    let (pairs, _) = bytes.as_chunks();
    [u16::from_le_bytes as ByteOrder, u16::from_be_bytes].into_iter().find(|order| {
        2 * pairs.iter().filter(|&&pair| (1..0x80).contains(&order(pair))).count() > pairs.len()
    })
}
