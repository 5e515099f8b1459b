//! The server of a small language, through pipes.

mod actions;
mod broken_text;
mod cancellation;
mod client;
mod files;
mod fitting;
mod hierarchies;
mod imports;
mod language;
mod life_cycle;
mod navigation;
mod on_demand;
mod positions;
mod rename;
mod reparsing;

use client::Client;
use serde_json::json;

const URI: &str = "file:///nowhere/a.toy";

/// A client of the whole server, with one document open.
fn editing(text: &str) -> Client {
    let mut client = Client::in_memory(language::server).initialized(json!({}));
    client.open(URI, text);
    client
}
