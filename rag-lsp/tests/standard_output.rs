//! What a language prints does not reach the client. The test starts itself as the server, and
//! has no harness because that would print first.

#[path = "server/client.rs"]
mod client;

use std::process::{Command, ExitCode, Stdio};

use rag_lsp::{Parsed, Server, Source};
use serde_json::{Value, json};

#[rag_core::ast]
mod ast {
    pub struct Nothing;
}

rag_core::language!(mod empty = ast);

fn parse(source: Source<'_>) -> Parsed<ast::Nothing> {
    println!("parsing {}", source.text);
    Ok(ast::Nothing).into()
}

fn main() -> ExitCode {
    if std::env::args().any(|argument| argument == "--serve") {
        return Server::<empty::Language>::new("empty", "empty", parse).run();
    }
    if cfg!(unix) {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.arg("--serve").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let client =
            client::Client::over(server.stdout.take().unwrap(), server.stdin.take().unwrap());
        let mut client = client.initialized(json!({}));
        client.open("untitled:1", "this");
        client.request("shutdown", Value::Null).unwrap();
        client.notify("exit", Value::Null);
        let ending = server.wait_with_output().unwrap();
        assert_eq!((ending.status.code(), &ending.stderr[..]), (Some(0), &b"parsing this\n"[..]));
    }
    ExitCode::SUCCESS
}
