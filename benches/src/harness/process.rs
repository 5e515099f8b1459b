//! Gives each row a process of its own. A heap that earlier rows have churned makes a pass over
//! boxed nodes up to several times slower, which would flatter us.

use std::env;
use std::process::{Command, Stdio};

use super::outcome::{Amount, Unit};

/// Runs this program again, with the same arguments, for one row.
pub(super) fn measure(row: &str) -> Result<[Amount; 2], String> {
    let run = |program| {
        let mut command = Command::new(program);
        command.args(["--row", row]).args(env::args_os().skip(1)).stderr(Stdio::inherit()).output()
    };
    let output =
        env::current_exe().and_then(run).map_err(|error| format!("cannot start {row}: {error}"))?;
    let amounts = amounts(&String::from_utf8_lossy(&output.stdout));
    amounts.filter(|_| output.status.success()).ok_or(format!("{row} failed: {}", output.status))
}

/// Answers the process that waits in [`measure`].
pub(super) fn report([ours, rival]: [Amount; 2]) {
    println!("{} {} {:?}", ours.value, rival.value, ours.unit);
}

fn amounts(report: &str) -> Option<[Amount; 2]> {
    let [ours, rival, unit] = report.lines().last()?.split(' ').collect::<Vec<_>>()[..] else {
        return None;
    };
    let unit = [Unit::Seconds, Unit::Bytes].into_iter().find(|it| format!("{it:?}") == unit)?;
    let amount = |value: &str| Some(Amount { value: value.parse().ok()?, unit });
    Some([amount(ours)?, amount(rival)?])
}
