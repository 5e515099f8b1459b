//! Tells the client how far a long check has come.

use std::time::Duration;

use serde_json::{Value, json};

use super::client::Client;

/// Shorter work is not shown.
const PATIENCE: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Progress {
    /// How many checks have been shown. Each has a token of its own.
    checks: u64,
    is_shown: bool,
    spent: Duration,
    done: usize,
    percentage: usize,
}

impl Progress {
    /// Notes that so many more files are done, and how many are left.
    pub fn advance(&mut self, spent: Duration, done: usize, left: usize, client: &mut Client<'_>) {
        self.spent += spent;
        self.done += done;
        if left == 0 || self.spent < PATIENCE {
            return;
        }
        let total = self.done + left;
        // An edit adds files again, and a percentage may not fall.
        self.percentage = self.percentage.max(100 * self.done / total);
        let message = format!("{} of {total} files", self.done);
        let mut value =
            json!({ "kind": "report", "message": message, "percentage": self.percentage });
        if !std::mem::replace(&mut self.is_shown, true) {
            self.checks += 1;
            client.request("window/workDoneProgress/create", json!({ "token": self.token() }));
            value["kind"] = "begin".into();
            value["title"] = "Checking".into();
        }
        self.send(value, client);
    }

    pub fn end(&mut self, client: &mut Client<'_>) {
        if self.is_shown {
            self.send(json!({ "kind": "end" }), client);
        }
        *self = Progress { checks: self.checks, ..Progress::default() };
    }

    fn send(&self, value: Value, client: &mut Client<'_>) {
        client.notify("$/progress", json!({ "token": self.token(), "value": value }));
    }

    fn token(&self) -> String {
        format!("check-{}", self.checks)
    }
}
