//! The child process that stands between `run` and the real system.

use std::ffi::OsString;
use std::io::{self, BufReader, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crate::wire::{self, Line, MAX_LINE_BYTES};

/// How long an adapter may take to leave once its input is closed.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error(
        "the adapter gave no answer in {0:?}; it must flush each line, and --timeout allows more time"
    )]
    Silent(Duration),
    #[error("the adapter ended without an answer ({0})")]
    Ended(ExitStatus),
    #[error("the adapter closed its output without an answer")]
    Closed,
    #[error("the adapter printed a line that is over the limit of {MAX_LINE_BYTES} bytes")]
    EndlessLine,
    #[error(
        "the adapter printed more than one line for one input; other text belongs on its standard error"
    )]
    ExtraLines,
    #[error("cannot read from the adapter: {0}")]
    Unreadable(#[from] io::Error),
}

/// Dropping it ends the child and reaps it.
pub(crate) struct Adapter {
    child: Child,
    inputs: Option<Sender<String>>,
    outputs: Receiver<Result<String, Fault>>,
    timeout: Duration,
}

impl Adapter {
    pub(crate) fn start(
        program: &OsString,
        arguments: &[OsString],
        timeout: Duration,
    ) -> io::Result<Self> {
        let mut child = Command::new(program)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let (mut stdin, stdout) =
            child.stdin.take().zip(child.stdout.take()).expect("both were asked for");
        let (inputs, to_send) = mpsc::channel::<String>();
        let (answered, outputs) = mpsc::channel();
        // Pipes have no portable timeout, so this thread may block for ever. Nothing waits for it.
        thread::spawn(move || {
            let mut stdout = BufReader::new(stdout);
            for input in to_send {
                // If the adapter has gone, the read says so.
                let _ = stdin.write_all(input.as_bytes());
                let _ = answered.send(match wire::read_line(&mut stdout) {
                    Ok(Line::Text(_)) if !stdout.buffer().is_empty() => Err(Fault::ExtraLines),
                    Ok(Line::Text(line)) => Ok(line),
                    Ok(Line::TooLong) => Err(Fault::EndlessLine),
                    Ok(Line::End) => Err(Fault::Closed),
                    Err(error) => Err(error.into()),
                });
            }
        });
        Ok(Adapter { child, inputs: Some(inputs), outputs, timeout })
    }

    /// Sends an input's name, and returns the name that comes back.
    pub(crate) fn ask(&mut self, input: &str) -> Result<String, Fault> {
        self.inputs
            .iter()
            .try_for_each(|inputs| inputs.send(wire::encode(input)))
            .map_err(|_| Fault::Closed)?;
        match self.outputs.recv_timeout(self.timeout) {
            Ok(Ok(line)) => Ok(wire::decode(&line).into_owned()),
            Ok(Err(Fault::Closed)) | Err(RecvTimeoutError::Disconnected) => {
                Err(self.let_leave().map_or(Fault::Closed, Fault::Ended))
            }
            Ok(Err(fault)) => Err(fault),
            Err(RecvTimeoutError::Timeout) => Err(Fault::Silent(self.timeout)),
        }
    }

    /// Closes the adapter's input, the first time, and waits a little for it to end.
    fn let_leave(&mut self) -> Option<ExitStatus> {
        self.inputs.take()?;
        let start = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if start.elapsed() < GRACE => thread::sleep(Duration::from_millis(2)),
                status => return status.ok().flatten(),
            }
        }
    }
}

impl Drop for Adapter {
    fn drop(&mut self) {
        self.let_leave();
        // Both do nothing to a child that has been reaped.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
