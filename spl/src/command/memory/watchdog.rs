//! Linux grants memory that it does not have, and kills the process that touches it. A thread
//! watches the use, and gives up just before that.

use std::path::Path;
use std::sync::{LazyLock, Once};
use std::time::Duration;
use std::{fs, thread};

use rustix::process::{Resource, getrlimit};

/// More than any shape of source costs for each of its bytes.
const WORST_COST: u64 = 10_000;
/// Any process may have this much.
const MODEST: u64 = 16 << 20;
const INTERVAL: Duration = Duration::from_millis(5);
/// More than is touched between two looks.
const MARGIN: u64 = 32 << 20;

/// Starts the thread, unless a source of this size is sure to fit.
pub fn watch_if_scarce(source_bytes: usize) {
    static ALLOWANCE: LazyLock<Option<u64>> = LazyLock::new(allowance);
    static STARTED: Once = Once::new();
    let need = source_bytes as u64 * WORST_COST;
    if need > MODEST
        && let Some(allowance) = *ALLOWANCE
        && need > allowance
        // Under a tighter cap the allocator is refused first, and a thread would take from it.
        && getrlimit(Resource::As).current.is_none_or(|cap| cap > allowance)
    {
        STARTED.call_once(|| drop(thread::Builder::new().spawn(move || watch(allowance))));
    }
}

fn watch(allowance: u64) {
    while used() <= allowance {
        thread::sleep(INTERVAL);
    }
    super::give_up();
}

/// What the machine, the process's control groups and `ulimit -m` leave it.
fn allowance() -> Option<u64> {
    let machine = fs::read_to_string("/proc/meminfo").ok()?;
    let swap = field(&machine, "SwapFree:").unwrap_or(0) << 10;
    let free = (field(&machine, "MemAvailable:")? << 10) + swap;
    let room = room_in_groups(swap).map_or(free, |room| room.min(free)) + used();
    // The page tables take their share too.
    let safe = room - room / 256 - MARGIN.min(room / 8);
    Some(safe.min(getrlimit(Resource::Rss).current.unwrap_or(u64::MAX)))
}

/// The least room in the process's control groups and those above them, of either version.
fn room_in_groups(free_swap: u64) -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let rooms = groups.lines().filter_map(|line| {
        let (root, limit, taken, group) = match line.split_once(':')?.1.split_once(":/")? {
            ("", group) => ("/sys/fs/cgroup", "memory.max", "anon ", group),
            ("memory", group) => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss ", group)
            }
            _ => return None,
        };
        let room_in = |group: &Path| {
            let number = |file: &str, name: &str| {
                field(&fs::read_to_string(Path::new(root).join(group).join(file)).ok()?, name)
            };
            let swap = number("memory.swap.max", "").map_or(free_swap, |most| most.min(free_swap));
            Some(number(limit, "")?.saturating_sub(number("memory.stat", taken)?) + swap)
        };
        Path::new(group).ancestors().filter_map(room_in).min()
    });
    rooms.min()
}

fn used() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    ["RssAnon:", "VmSwap:"].into_iter().filter_map(|name| field(&status, name)).sum::<u64>() << 10
}

/// The number behind `name` at the start of a line.
fn field(text: &str, name: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(name))?;
    rest.split_whitespace().next()?.parse().ok()
}
