//! One life of an adapter's process: a line to it, a line from it, and no line left over.
//!
//! A surplus line shifts every later answer by one, and each of those may still look right. So no
//! answer can be trusted until [`Connection::close`] has read the output to its end.

use std::ffi::OsString;
use std::io::{BufReader, Write};
use std::process::{ChildStdin, ChildStdout, ExitStatus};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::fault::Fault;
use super::interrupt;
use super::process::{Process, was_asked_to_end};
use crate::wire::{self, Line};

/// How long an adapter may take to leave once its input is closed, beyond its time to answer.
const GRACE: Duration = Duration::from_secs(1);
/// How often a wait looks for Ctrl-C or for the child's end. A person does not notice this long.
const POLL: Duration = Duration::from_millis(20);

type Answer = Result<String, Fault>;

pub(super) struct Connection {
    /// `None` once the adapter's input is closed.
    requests: Option<Sender<String>>,
    answers: Receiver<Answer>,
    process: Process,
    timeout: Duration,
    slowest_answer: Duration,
}

/// Times a wait that looks at it every [`POLL`], without the time that this program was suspended.
struct Stopwatch {
    last_look: Instant,
    elapsed: Duration,
}

impl Stopwatch {
    fn start() -> Self {
        Stopwatch { last_look: Instant::now(), elapsed: Duration::ZERO }
    }

    fn elapsed(&mut self) -> Duration {
        let now = Instant::now();
        let gap = now - std::mem::replace(&mut self.last_look, now);
        // After a far longer gap than was asked for, an answer may be there and not yet be read.
        self.elapsed += if gap > 10 * POLL { POLL } else { gap };
        self.elapsed
    }
}

impl Connection {
    pub(super) fn open(command: &[OsString], timeout: Duration) -> Result<Self, Fault> {
        interrupt::watch();
        let (process, stdin, stdout) = Process::start(command)
            .map_err(|error| Fault::Unstartable(command[0].display().to_string(), error))?;
        let (requests, to_send) = mpsc::channel();
        // With no room in the channel, an adapter that prints for ever fills no memory.
        let (answered, answers) = mpsc::sync_channel(0);
        // Pipes have no portable timeout, so these threads may block for ever. Nothing waits for them.
        thread::spawn(move || write_lines(&to_send, stdin));
        thread::spawn(move || read_lines(stdout, &answered));
        let slowest_answer = Duration::ZERO;
        Ok(Connection { requests: Some(requests), answers, process, timeout, slowest_answer })
    }

    /// Sends a line, with its line end, and returns the line that comes back.
    pub(super) fn exchange(&mut self, line: String) -> Answer {
        let mut wait = Stopwatch::start();
        self.requests.as_ref().and_then(|it| it.send(line).ok()).ok_or(Fault::Closed)?;
        loop {
            let received = self.answers.recv_timeout(POLL.min(self.timeout));
            // The signal may have reached the system too, so what comes after it is no evidence.
            if interrupt::is_pending() {
                return Err(Fault::Interrupted);
            }
            match received {
                Ok(Err(Fault::Closed)) | Err(RecvTimeoutError::Disconnected) => {
                    return Err(self.why_closed());
                }
                Ok(answer) => {
                    self.slowest_answer = self.slowest_answer.max(wait.elapsed());
                    return answer;
                }
                Err(_) if wait.elapsed() >= self.timeout => {
                    return Err(Fault::Silent(self.timeout));
                }
                Err(_) => {}
            }
        }
    }

    /// Ends the adapter, and fails if it printed anything after its last answer.
    pub(super) fn close(mut self) -> Result<(), Fault> {
        self.let_leave();
        // The output ends at once, unless the adapter or a process that it started lives on.
        self.listen(5 * POLL + self.time_to_answer())
    }

    /// Fails if the adapter prints anything in this time. That its output ends is no fault here.
    pub(super) fn listen(&self, patience: Duration) -> Result<(), Fault> {
        let mut wait = Stopwatch::start();
        while wait.elapsed() < patience {
            match self.answers.recv_timeout(POLL) {
                Ok(Ok(_) | Err(Fault::ExtraLines | Fault::EndlessLine)) => {
                    return Err(Fault::ExtraLines);
                }
                Ok(Err(_)) | Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        Ok(())
    }

    /// A job that is cancelled signals each of its processes, and the adapter may get its signal
    /// first. So the adapter is blamed only if ours does not follow.
    fn why_closed(&mut self) -> Fault {
        let status = self.let_leave();
        let patience = if status.is_some_and(was_asked_to_end) { GRACE } else { POLL };
        let mut wait = Stopwatch::start();
        while !interrupt::is_pending() {
            if wait.elapsed() >= patience {
                return status.map_or(Fault::Closed, Fault::Ended);
            }
            thread::sleep(POLL);
        }
        Fault::Interrupted
    }

    /// Closes the adapter's input, the first time, and waits a little for it to end.
    fn let_leave(&mut self) -> Option<ExitStatus> {
        self.requests.take()?;
        let mut wait = Stopwatch::start();
        loop {
            // If the answers are shifted, the true last one is still to come.
            let patience = GRACE + 2 * self.time_to_answer();
            match self.process.status() {
                None if wait.elapsed() < patience => thread::sleep(POLL.min(wait.elapsed() / 4)),
                status => return status,
            }
        }
    }

    /// How long to allow for one more answer. Whoever interrupts will not wait for it, and may
    /// kill this program before it has ended the adapter.
    fn time_to_answer(&self) -> Duration {
        if interrupt::is_pending() { Duration::ZERO } else { self.slowest_answer }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.let_leave();
    }
}

/// Closes the adapter's input after the last request.
fn write_lines(requests: &Receiver<String>, mut stdin: ChildStdin) {
    for request in requests {
        // If the adapter has gone, the reading side says so.
        let _ = stdin.write_all(request.as_bytes());
    }
}

/// Passes on each line that the adapter prints, whether it was asked for or not.
fn read_lines(stdout: ChildStdout, answers: &SyncSender<Answer>) {
    let mut stdout = BufReader::new(stdout);
    loop {
        let answer = match wire::read_line(&mut stdout) {
            // Bytes behind the answer came before the next input, so they cannot answer that.
            Ok(Line::Text(_)) if !stdout.buffer().is_empty() => Err(Fault::ExtraLines),
            Ok(Line::Text(line)) => Ok(line),
            Ok(Line::TooLong) => Err(Fault::EndlessLine),
            Ok(Line::End) => Err(Fault::Closed),
            Err(error) => Err(error.into()),
        };
        let is_last = matches!(answer, Err(Fault::Closed | Fault::Unreadable(_)));
        if answers.send(answer).is_err() || is_last {
            return;
        }
    }
}
