//! The arguments that editors add to a server's command.

use std::ffi::OsStr;

const CLIENT_PROCESS: &str = "--clientProcessId";

/// Whether each of these is an argument that [`Server::run`](crate::Server::run) heeds: `--stdio`,
/// or `--clientProcessId` with its number. Editors add them unasked, so let them pass.
///
/// ```
/// assert!(rag_lsp::are_editor_arguments(&["--stdio", "--clientProcessId=7"]));
/// assert!(rag_lsp::are_editor_arguments(&["--clientProcessId", "7"]));
/// assert!(!rag_lsp::are_editor_arguments(&["--clientProcessId"]));
/// assert!(!rag_lsp::are_editor_arguments(&["--socket=7"]));
/// ```
#[must_use]
pub fn are_editor_arguments(mut arguments: &[impl AsRef<OsStr>]) -> bool {
    while let [first, rest @ ..] = arguments {
        arguments = match leading_process(arguments) {
            Some((_, rest)) => rest,
            None if first.as_ref() == "--stdio" => rest,
            None => return false,
        };
    }
    true
}

/// The process that this one's arguments name as the client.
pub fn client_process() -> Option<u32> {
    let arguments: Vec<_> = std::env::args_os().collect();
    (1..arguments.len()).find_map(|start| Some(leading_process(&arguments[start..])?.0))
}

/// The process that the first arguments name, and the arguments after them.
fn leading_process<T: AsRef<OsStr>>(arguments: &[T]) -> Option<(u32, &[T])> {
    let (first, rest) = arguments.split_first()?;
    let (number, rest) = match first.as_ref().to_str()?.strip_prefix(CLIENT_PROCESS)? {
        "" => (rest.first()?.as_ref().to_str()?, &rest[1..]),
        joined => (joined.strip_prefix('=')?, rest),
    };
    Some((number.parse().ok()?, rest))
}
