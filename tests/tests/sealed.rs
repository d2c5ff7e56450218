//! Lookups make no allocation and no system call. This is a program of its own, because it counts
//! with the global allocator and a signal handler.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::{fs, thread};

use msgd_client::{Client, Fields, Languages, args};
use msgd_tests::{Site, wait_until};

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);
static SYSTEM_CALLS: AtomicUsize = AtomicUsize::new(0);
/// The edition of the catalog that the sealed thread last read.
static SEEN: AtomicUsize = AtomicUsize::new(0);
const LAST: usize = 20;

thread_local!(static IS_SEALED: Cell<bool> = const { Cell::new(false) });

struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(IS_SEALED.get().into(), SeqCst);
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// From now on, the kernel answers this thread's system calls with a signal, which counts them.
fn seal() {
    extern "C" fn count(_: i32) {
        SYSTEM_CALLS.fetch_add(1, SeqCst);
    }
    let step = |code: u32, jt, k| libc::sock_filter { code: code as u16, jt, jf: 0, k };
    let mut filter = [
        step(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0),
        step(libc::BPF_JMP | libc::BPF_JEQ, 2, libc::SYS_rt_sigreturn as u32),
        step(libc::BPF_JMP | libc::BPF_JEQ, 1, libc::SYS_exit as u32),
        step(libc::BPF_RET, 0, libc::SECCOMP_RET_TRAP),
        step(libc::BPF_RET, 0, libc::SECCOMP_RET_ALLOW),
    ];
    let program = libc::sock_fprog { len: filter.len() as u16, filter: filter.as_mut_ptr() };
    // SAFETY: the handler only adds to an atomic, and the kernel copies the program.
    unsafe {
        libc::signal(libc::SIGSYS, count as *const () as libc::sighandler_t);
        assert_eq!(libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0), 0);
        assert_eq!(libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER, &program), 0);
    }
    IS_SEALED.set(true);
}

/// Looks up in every way that is promised to be free, and returns the edition.
fn look(client: &Client, german: &Languages) -> usize {
    let buffer = &mut [0; 200];
    black_box(client.get("A_WIDE").map(|message| message.language()));
    black_box(client.line(0x0801_8012, args!["bolts", 3]).to_buffer(buffer));
    black_box(client.line("A_WIDE", args![1.5]).fields(Fields::TEXT).to_buffer(&mut buffer[..9]));
    black_box(client.pin().speaking(german).line("A_WIDE", args!["x", 1]).to_buffer(buffer));
    black_box(client.line(0x0FFF_8002, args![]).to_buffer(buffer));
    black_box(client.line("NO_SUCH", args![]).to_buffer(buffer));
    black_box(client.line(0x0801_109A, args!["shared"]).write_to(&mut buffer[..]).is_ok());
    black_box((client.lend(0x0801_8012), client.version(), client.is_stale()));
    client.get(0x0801_800A).and_then(|message| message.text().parse().ok()).unwrap_or(0)
}

#[test]
fn lookups_make_no_allocation_and_no_system_call_across_publishes() {
    let site = Site::new();
    let save = |edition: usize| {
        let messages = format!("EDITION <{edition}>\nWIDE <!8AS !4UL unit!%S>");
        site.save("catalogs/a.msg", format!(".FACILITY A,1\n.SEVERITY ERROR\n{messages}\n"));
    };
    save(1);
    site.save("catalogs/de/a.msg", ".FACILITY A,1\nWIDE <!AS: !UL>/ERROR\n");
    let _daemon = site.start();
    let (client, german) = (site.client(), "de".parse().unwrap());

    thread::spawn(move || {
        seal();
        while SEEN.load(SeqCst) != LAST {
            SEEN.store(look(&client, &german), SeqCst);
        }
        // One of each, to show that they would have been counted.
        black_box((Box::new(0), std::os::unix::process::parent_id()));
        SEEN.store(LAST + 1, SeqCst);
        // SAFETY: nothing waits for this thread, and it holds no lock.
        unsafe { libc::syscall(libc::SYS_exit, 0) };
    });
    for edition in 1..LAST {
        wait_until("the sealed thread reads the edit", || SEEN.load(SeqCst) == edition);
        save(edition + 1);
    }
    wait_until("the sealed thread ends", || SEEN.load(SeqCst) == LAST + 1);
    assert_eq!((ALLOCATIONS.load(SeqCst), SYSTEM_CALLS.load(SeqCst)), (1, 1));
}

#[test]
fn the_mapping_is_read_only_and_cannot_be_made_writable() {
    let site = Site::new();
    let _daemon = site.start();
    let _client = site.client();
    let region = fs::read_link(site.path("run/region")).unwrap();
    let maps = fs::read_to_string("/proc/self/maps").unwrap();
    let lines: Vec<_> =
        maps.lines().filter(|line| line.ends_with(region.to_str().unwrap())).collect();
    assert!(matches!(lines[..], [line] if line.contains(" r--s ")), "{lines:?}");

    let start = usize::from_str_radix(lines[0].split('-').next().unwrap(), 16).unwrap();
    // SAFETY: it is the client's mapping, and wider access would do it no harm.
    let result = unsafe { libc::mprotect(start as _, 1, libc::PROT_READ | libc::PROT_WRITE) };
    assert_eq!((result, std::io::Error::last_os_error().raw_os_error()), (-1, Some(libc::EACCES)));
}
