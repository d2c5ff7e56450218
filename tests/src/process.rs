use std::fs;

/// What `/proc` says about the process with this ID.
#[derive(Clone, Copy, Debug)]
pub struct Process(pub u32);

impl Process {
    fn read(self, name: &str) -> String {
        fs::read_to_string(format!("/proc/{}/{name}", self.0)).expect("the process is there")
    }

    fn of_threads(self, name: &str) -> Vec<String> {
        let threads = fs::read_dir(format!("/proc/{}/task", self.0)).expect("the process is there");
        threads.flatten().filter_map(|it| fs::read_to_string(it.path().join(name)).ok()).collect()
    }

    /// Its own memory in KiB: what is resident and is not a mapped file.
    pub fn memory(self) -> u64 {
        field(&self.read("status"), "RssAnon:")
    }

    /// How many regions it has mapped.
    pub fn regions(self) -> usize {
        let is_region = |line: &&str| line.contains("/dev/shm/msgd-") || line.contains("/region-");
        let is_shared = |line: &&str| line.split(' ').nth(1).is_some_and(|it| it.ends_with('s'));
        self.read("maps").lines().filter(is_region).filter(is_shared).count()
    }

    /// How many descriptors it has open.
    pub fn descriptors(self) -> usize {
        fs::read_dir(format!("/proc/{}/fd", self.0)).expect("the process is there").count()
    }

    /// How many threads it has.
    pub fn threads(self) -> usize {
        self.of_threads("status").len()
    }

    /// How often its threads have left a processor. It stands still only if none of them runs.
    pub fn switches(self) -> u64 {
        let of = |status: &String| {
            field(status, "voluntary_ctxt_switches:") + field(status, "nonvoluntary_ctxt_switches:")
        };
        self.of_threads("status").iter().map(of).sum()
    }

    /// Its children that have this name and have not ended.
    pub fn children(self, name: &str) -> Vec<Self> {
        let all = fs::read_dir("/proc").expect("/proc is mounted").flatten();
        let is_wanted = |child: &Self| {
            fs::read_to_string(format!("/proc/{}/status", child.0)).is_ok_and(|status| {
                status.starts_with(&format!("Name:\t{name}\n"))
                    && field(&status, "PPid:") == u64::from(self.0)
            })
        };
        let all = all.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).map(Self);
        all.filter(is_wanted).filter(|child| child.is_running()).collect()
    }

    /// Whether it is there and has not ended.
    pub fn is_running(self) -> bool {
        let status = fs::read_to_string(format!("/proc/{}/status", self.0));
        status.is_ok_and(|status| !status.contains("State:\tZ"))
    }

    /// Whether all its threads wait for something.
    pub fn is_asleep(self) -> bool {
        self.of_threads("status").iter().all(|status| status.contains("State:\tS"))
    }

    /// Whether a signal has stopped all its threads.
    pub fn is_stopped(self) -> bool {
        self.of_threads("status").iter().all(|status| status.contains("State:\tT"))
    }
}

fn field(status: &str, name: &str) -> u64 {
    let value = status.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next());
    value.and_then(|value| value.parse().ok()).expect("a number in /proc")
}
