use std::ffi::OsString;
use std::fs::{self, Permissions};
use std::mem::MaybeUninit;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitCode, Stdio};
use std::time::Duration;
use std::{env, io, ptr, thread};

use anyhow::{Context, Result, anyhow, bail};
use msgd::status::Status;
use msgd_client::Client;
use msgd_format::region::LINK_NAME;
use nix::sys::prctl::set_pdeathsig;
use nix::sys::signal::{Signal, kill};
use nix::unistd::{Pid, getpid, getsid};
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::SignalsInfo;
use signal_hook::iterator::exfiltrator::WithRawSiginfo;

use crate::preload;
use crate::terminal::{self, wrong_call};

/// Serve directories from a private daemon while a command runs
///
/// It needs no root and no set-up. The command has msgctl on its PATH, and its exit status becomes
/// this one's.
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A catalog directory; an earlier one overrides a later one
    #[arg(value_name = "DIR", required_unless_present = "preload")]
    directories: Vec<PathBuf>,
    /// Give live text to programs that call gettext or catgets; with no DIR, from the daemon that runs
    #[arg(long)]
    preload: bool,
    /// Also reach code that is loaded with RTLD_DEEPBIND, as PHP's extensions are
    #[arg(long, requires = "preload")]
    audit: bool,
    /// The command [default: a shell]
    #[arg(last = true)]
    command: Vec<OsString>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    if let Some(wrong) = arguments.directories.iter().find(|directory| !directory.is_dir()) {
        let usage = "name the directories that hold the catalogs, then `--` and the command";
        return Err(wrong_call(format!("{} is not a directory; {usage}", wrong.display())));
    }
    let msgctl = env::current_exe().context("cannot find msgctl's own file")?;
    let library = arguments.preload.then(|| preload::library(&msgctl)).transpose()?;
    let mut command = arguments.command(&msgctl)?;
    let variables = &["LD_PRELOAD", "LD_AUDIT"][..1 + usize::from(arguments.audit)];
    if let Some(library) = library.as_ref().filter(|_| arguments.directories.is_empty()) {
        let client = Client::open();
        if client.is_stale() {
            terminal::warn(crate::daemon::absence(&client));
        }
        preload::set_up(&mut command, library, variables, None)?;
        return Ok(not_run(&command.exec(), &command));
    }
    // With a handler, a signal that `nohup` or a shell has ignored would no longer be so in the command.
    let endings = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|it| !is_ignored(*it));
    let mut signals = SignalsInfo::<WithRawSiginfo>::new(endings.chain([SIGCHLD]))?;
    let mut daemon = PrivateDaemon::start(&msgctl, &arguments.directories)?;
    while !daemon.is_ready()? {
        if let Some(sent) = signals.pending().find(|it| it.si_signo != SIGCHLD) {
            return Ok(ExitCode::from(128 + sent.si_signo as u8));
        }
        thread::sleep(Duration::from_millis(1));
    }

    if let Some(library) = &library {
        preload::set_up(&mut command, library, variables, Some(&daemon.home))?;
    }
    let mut child = match command.env("MSGD_RUNTIME_DIR", &daemon.home).spawn() {
        Ok(child) => child,
        Err(error) => return Ok(not_run(&error, &command)),
    };
    loop {
        if let Some(status) = child.try_wait()? {
            let code = status.code().or(status.signal().map(|signal| 128 + signal));
            return Ok(ExitCode::from(code.unwrap_or(1) as u8));
        }
        for sent in signals.wait().filter(|it| it.si_signo != SIGCHLD) {
            if sent.si_code != libc::SI_KERNEL {
                signal(&child, Signal::try_from(sent.si_signo)?);
            } else if sent.si_signo == SIGHUP && getsid(None) == Ok(getpid()) {
                // What the terminal sends has reached the command already, except for a hang-up,
                // which goes only to the session's leader.
                [Signal::SIGHUP, Signal::SIGCONT].into_iter().for_each(|it| signal(&child, it));
            }
        }
    }
}

impl Arguments {
    fn command(&self, msgctl: &Path) -> Result<Command> {
        let shell = env::var_os("SHELL").filter(|shell| !shell.is_empty()).unwrap_or("sh".into());
        let (program, rest) = self.command.split_first().unwrap_or((&shell, &[]));
        let path = env::var_os("PATH").unwrap_or("/usr/bin:/bin".into());
        let path = msgctl.parent().map(Path::to_owned).into_iter().chain(env::split_paths(&path));
        let mut command = Command::new(program);
        command.args(rest).env("PATH", env::join_paths(path)?);
        Ok(command)
    }
}

/// Reports the error, and gives a shell's status for it.
fn not_run(error: &io::Error, command: &Command) -> ExitCode {
    terminal::fail(&anyhow!("cannot run {}: {error}", command.get_program().display()));
    ExitCode::from(if error.kind() == io::ErrorKind::NotFound { 127 } else { 126 })
}

fn is_ignored(signal: i32) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: with no new action, it only fills in the old one. All zeros are a valid one too.
    unsafe {
        libc::sigaction(signal, ptr::null(), action.as_mut_ptr());
        action.assume_init().sa_sigaction == libc::SIG_IGN
    }
}

fn signal(child: &Child, signal: Signal) {
    let _ = kill(Pid::from_raw(child.id() as i32), signal);
}

struct PrivateDaemon {
    child: Child,
    home: PathBuf,
}

impl PrivateDaemon {
    fn start(msgctl: &Path, directories: &[PathBuf]) -> Result<Self> {
        let home = tempfile::Builder::new().prefix("msgd-run-").tempdir();
        let home = home.context("cannot make a temporary directory; set TMPDIR")?;
        fs::set_permissions(&home, Permissions::from_mode(0o755))?;
        let mut command = Command::new(msgctl);
        command.args(["private-daemon", "--"]).arg(home.path()).args(directories);
        // In its own group, so that Ctrl-C in the command's shell does not stop it.
        command.stdin(Stdio::null()).stdout(Stdio::null()).process_group(0);
        command.env_remove("NOTIFY_SOCKET").env_remove("WATCHDOG_USEC");
        let child = command.spawn().context("cannot start the daemon")?;
        Ok(Self { child, home: home.keep() })
    }

    /// It fails if the daemon has ended or could not publish. Its log has said why.
    fn is_ready(&mut self) -> Result<bool> {
        let status = Status::read(&self.home).ok();
        if self.child.try_wait()?.is_some() || status.as_ref().is_some_and(|it| it.version == 0) {
            bail!("the daemon could not start");
        }
        Ok(status.is_some_and(|status| status.ready))
    }
}

impl Drop for PrivateDaemon {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            signal(&self.child, Signal::SIGTERM);
            signal(&self.child, Signal::SIGCONT);
            let _ = self.child.wait();
        }
        clean_up(&self.home);
    }
}

/// A stopped daemon leaves its region in service, which a private one must not.
fn clean_up(home: &Path) {
    let _ = fs::read_link(home.join(LINK_NAME)).and_then(|it| fs::remove_file(home.join(it)));
    let _ = fs::remove_dir_all(home);
}

/// The daemon of `msgctl run`. It is built in, so that msgctl works without msgd beside it.
#[derive(Debug, clap::Args)]
pub struct DaemonArguments {
    home: PathBuf,
    directories: Vec<PathBuf>,
}

pub fn daemon(DaemonArguments { home, directories }: &DaemonArguments) -> Result<ExitCode> {
    if fs::read_dir(home)?.next().is_some() {
        return Err(wrong_call("this command is for `msgctl run`, which gives it a new directory"));
    }
    terminal::end_quietly_on_closed_pipe(false);
    // Whichever of the two is killed, the other cleans up.
    set_pdeathsig(Signal::SIGTERM)?;
    let code = msgd::main(&msgd::Arguments {
        config: Some("/dev/null".into()),
        catalogs: directories.clone(),
        runtime_dir: Some(home.clone()),
        state_dir: None,
        quiet: true,
    });
    clean_up(home);
    Ok(code)
}
