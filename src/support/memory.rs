//! How much memory this process may still take.

use std::fs::read_to_string;
use std::path::Path;

use crate::support::error::OutOfMemory;

/// Bytes available to the process: the least of what the machine and each enclosing control group have left.
/// Infinite where the system does not say.
pub fn available() -> f64 {
    let machine = read_to_string("/proc/meminfo").ok().and_then(|text| field(&text, "MemAvailable:"));
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let left_in_groups = control_groups(&groups, Path::new("/sys/fs/cgroup"));
    machine.map_or(f64::INFINITY, |kibibytes| kibibytes * 1024.0).min(left_in_groups)
}

/// `memberships` has a line `id:controllers:path` per hierarchy, with no controllers for version 2.
fn control_groups(memberships: &str, root: &Path) -> f64 {
    let mut least = f64::INFINITY;
    for line in memberships.lines() {
        let (mount, limit, usage, cache, path) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", path] => (root.to_owned(), "memory.max", "memory.current", "inactive_file", path),
            [_, controllers, path] if controllers.split(',').any(|c| c == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file", path)
            }
            _ => continue,
        };
        for group in Path::new(path.trim_start_matches('/')).ancestors() {
            let read = |name: &str| read_to_string(mount.join(group).join(name)).ok();
            let number = |name: &str| read(name)?.trim().parse::<f64>().ok();
            if let Some(limit) = number(limit) {
                let reclaimable = read("memory.stat").and_then(|text| field(&text, cache)).unwrap_or(0.0);
                least = least.min(limit - (number(usage).unwrap_or(0.0) - reclaimable).max(0.0));
            }
        }
    }
    least.max(0.0)
}

/// The number that follows `name` and white space at the start of a line.
pub(super) fn field(text: &str, name: &str) -> Option<f64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(name).filter(|rest| rest.starts_with([' ', '\t'])))?;
    rest.split_whitespace().next()?.parse().ok()
}

/// `length` copies of `value`, for allocations that may be large. If the system refuses, the work unwinds without a
/// message, and its context reports a limit.
pub fn filled<T: Clone>(value: T, length: usize) -> Vec<T> {
    let mut cells = Vec::new();
    if cells.try_reserve_exact(length).is_err() {
        std::panic::resume_unwind(Box::new(OutOfMemory));
    }
    cells.resize(length, value);
    cells
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_enclosing_group_decides() {
        let root = std::env::temp_dir().join(format!("rankdrop-groups-{}", std::process::id()));
        std::fs::create_dir_all(root.join("outer/inner")).unwrap();
        for (name, text) in [
            ("outer/memory.max", "1000\n"),
            ("outer/memory.current", "400\n"),
            ("outer/memory.stat", "anon 300\ninactive_file 100\n"),
            ("outer/inner/memory.max", "max\n"),
        ] {
            std::fs::write(root.join(name), text).unwrap();
        }
        assert_eq!(control_groups("0::/outer/inner\n", &root), 700.0);
        assert_eq!(control_groups("0::/elsewhere\n", &root), f64::INFINITY);
        std::fs::remove_dir_all(root).unwrap();
    }
}
