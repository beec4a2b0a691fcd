//! A child process that is ended together with everything that it started.

use std::ffi::OsString;
use std::io;
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// The process that runs now, for a signal's handler to find. A command has one at a time.
static CURRENT: Mutex<Weak<Mutex<Child>>> = Mutex::new(Weak::new());

/// Dropping it ends the child's process group, and reaps the child.
pub(super) struct Process(Arc<Mutex<Child>>);

impl Process {
    pub(super) fn start(command: &[OsString]) -> io::Result<(Self, ChildStdin, ChildStdout)> {
        let mut builder = Command::new(&command[0]);
        builder.args(&command[1..]).stdin(Stdio::piped()).stdout(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut builder, 0);
        // The lock is taken first, so that no signal finds a child that is not yet listed.
        let mut current = lock(&CURRENT);
        let mut child = builder.spawn()?;
        let (stdin, stdout) =
            child.stdin.take().zip(child.stdout.take()).expect("both were asked for");
        let child = Arc::new(Mutex::new(child));
        *current = Arc::downgrade(&child);
        Ok((Process(child), stdin, stdout))
    }

    /// How the child ended, if it has.
    pub(super) fn status(&self) -> Option<ExitStatus> {
        lock(&self.0).try_wait().ok().flatten()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let mut current = lock(&CURRENT);
        end(&mut lock(&self.0));
        *current = Weak::new();
    }
}

/// Ends the current process, if there is one, and then this program.
pub(super) fn end_current_and_exit(status: i32) -> ! {
    // The lock stays taken, so the main thread can neither start a child nor report this one's end.
    let current = lock(&CURRENT);
    if let Some(child) = current.upgrade() {
        end(&mut lock(&child));
    }
    std::process::exit(status)
}

/// Whether a process ended by SIGHUP, SIGINT or SIGTERM, or says so in its status as a shell does.
pub(super) fn was_asked_to_end(status: ExitStatus) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::process::ExitStatusExt;

        use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

        let signal = status.signal().or(status.code().map(|code| code - 128));
        matches!(signal, Some(SIGHUP | SIGINT | SIGTERM))
    }
    #[cfg(not(unix))]
    {
        const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
        status.code() == Some(STATUS_CONTROL_C_EXIT.cast_signed())
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn end(child: &mut Child) {
    end_group(child);
    // Both do nothing to a child that has been reaped.
    let _ = child.kill();
    let _ = child.wait();
}

/// Asks the group to end, and kills what is left of it soon after.
#[cfg(unix)]
fn end_group(child: &mut Child) {
    use std::time::{Duration, Instant};

    use rustix::process::{Pid, Signal, kill_process_group, test_kill_process_group};

    /// Enough for a handler to close a connection or remove a file, and too short to annoy.
    const CLEAN_UP_TIME: Duration = Duration::from_millis(250);

    let (group, start) = (Pid::from_child(child), Instant::now());
    let mut is_alive = kill_process_group(group, Signal::TERM).is_ok();
    while is_alive && start.elapsed() < CLEAN_UP_TIME {
        std::thread::sleep(Duration::from_millis(1));
        // The child counts as a member of its group until it is reaped.
        let _ = child.try_wait();
        is_alive = test_kill_process_group(group).is_ok();
    }
    if is_alive {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

/// Windows has no such groups. It finds a process's descendants only while that process runs.
#[cfg(not(unix))]
fn end_group(child: &mut Child) {
    if let Ok(None) = child.try_wait() {
        let _ =
            Command::new("taskkill").args(["/T", "/F", "/PID", &child.id().to_string()]).output();
    }
}
