//! Between URIs and paths. Documents are known by path, since one path has many spellings as a URI.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// For a URI that names no local file, the URI itself, which is a relative path.
pub fn path_of(uri: &str) -> PathBuf {
    let local = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"));
    let path = local.map(|(_, rest)| {
        rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest)
    });
    match path.filter(|path| path.starts_with('/')) {
        Some(path) => from_bytes(percent_decode_str(path).collect()),
        None => PathBuf::from(uri),
    }
}

/// `path` is absolute.
pub fn uri_of(path: &Path) -> String {
    format!("file://{}", percent_encode(&to_bytes(path), ESCAPED))
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(unix)]
fn to_bytes(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().to_vec()
}

/// From `/C:/folder`.
#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes[1..]).into_owned().into()
}

#[cfg(not(unix))]
fn to_bytes(path: &Path) -> Vec<u8> {
    format!("/{}", path.to_string_lossy().replace('\\', "/")).into_bytes()
}
