//! Between URIs and paths. Documents are known by path, since one path has many spellings as a URI.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// In lower case.
pub fn scheme_of(uri: &str) -> String {
    uri.split_once(':').map_or("", |(scheme, _)| scheme).to_ascii_lowercase()
}

/// For a URI that names no file, the URI itself, which is a relative path.
///
/// `file://server/share` is `//server/share`, which Windows takes for a path on that server.
pub fn path_of(uri: &str) -> PathBuf {
    let path = (scheme_of(uri) == "file").then(|| without_local_host(&uri["file:".len()..]));
    match path.filter(|path| path.starts_with('/')) {
        Some(path) => from_bytes(percent_decode_str(path).collect()),
        None => PathBuf::from(uri),
    }
}

/// `path` is absolute.
pub fn uri_of(path: &Path) -> String {
    let bytes = to_bytes(path);
    let empty_host = if bytes.starts_with(b"//") { "" } else { "//" };
    format!("file:{empty_host}{}", percent_encode(&bytes, ESCAPED))
}

/// Takes what follows `file:`.
fn without_local_host(rest: &str) -> &str {
    let Some(hosted) = rest.strip_prefix("//") else { return rest };
    let (host, path) = hosted.split_at(hosted.find('/').unwrap_or(hosted.len()));
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost") || is_own_name(host);
    if is_local { path } else { rest }
}

#[cfg(unix)]
fn is_own_name(host: &str) -> bool {
    rustix::system::uname().nodename().to_bytes().eq_ignore_ascii_case(host.as_bytes())
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(unix)]
fn to_bytes(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().to_vec()
}

/// On Windows, the machine's own name is followed by a share, as any other is.
#[cfg(not(unix))]
fn is_own_name(_: &str) -> bool {
    false
}

/// From `/C:/folder` or `//server/share`.
#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    let has_drive = bytes.get(2) == Some(&b':');
    String::from_utf8_lossy(&bytes[usize::from(has_drive)..]).replace('/', "\\").into()
}

#[cfg(not(unix))]
fn to_bytes(path: &Path) -> Vec<u8> {
    let path = path.to_string_lossy().replace('\\', "/");
    if path.starts_with('/') { path } else { format!("/{path}") }.into_bytes()
}
