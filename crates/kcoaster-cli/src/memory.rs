//! How much memory this process may use.

use std::path::Path;

/// The default of `--max-memory`, in bytes: half of the memory that this process may use.
///
/// That is the least of the physical memory, the limits of its control group and the groups above
/// it (v1 or v2), and its limits on address space and data. Where none can be learned, it is taken
/// to be 8 GiB.
pub fn default_max_memory() -> usize {
    let limits = [physical(), control_group(Path::new("/")), resource_limit()];
    let least = limits.into_iter().flatten().min().unwrap_or(8 << 30);
    usize::try_from(least).unwrap_or(usize::MAX) / 2
}

#[cfg(target_os = "linux")]
fn physical() -> Option<u64> {
    let info = std::fs::read_to_string("/proc/meminfo").ok()?;
    let total = info.lines().find_map(|line| line.strip_prefix("MemTotal:"))?;
    total.split_whitespace().next()?.parse::<u64>().ok()?.checked_mul(1024)
}

#[cfg(not(target_os = "linux"))]
fn physical() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.total_memory()).filter(|&bytes| bytes > 0)
}

#[cfg(unix)]
fn resource_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|kind| getrlimit(kind).current).min()
}

#[cfg(not(unix))]
fn resource_limit() -> Option<u64> {
    None
}

/// The tightest limit on the way up from this process's group. A container may see its own group
/// mounted as the top one, which the way up reaches too.
fn control_group(root: &Path) -> Option<u64> {
    let groups = std::fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let read = |group| std::fs::read_to_string(root.join(mount).join(group).join(file)).ok();
        let way_up = Path::new(group.trim_start_matches('/')).ancestors();
        way_up.filter_map(|group| read(group)?.trim().parse::<u64>().ok()).min()
    };
    groups.lines().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, content) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, content).unwrap();
        }
        control_group(root.path())
    }

    #[test]
    fn a_parent_group_limits_its_children() {
        let files = [
            ("proc/self/cgroup", "0::/a/b/c\n"),
            ("sys/fs/cgroup/a/b/c/memory.max", "max\n"),
            ("sys/fs/cgroup/a/b/memory.max", "9000\n"),
            ("sys/fs/cgroup/a/memory.max", "5000\n"),
        ];
        assert_eq!(limit(&files), Some(5000));
        assert_eq!(limit(&files[..2]), None);
    }

    #[test]
    fn a_version_1_container_sees_its_group_at_the_top() {
        let files = [
            ("proc/self/cgroup", "5:cpu,cpuacct:/docker/x\n4:memory:/docker/x\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n"),
        ];
        assert_eq!(limit(&files), Some(7000));
    }
}
