//! A command's whole talk with an adapter: inputs, resets, and the check at the end.

use std::time::Duration;

use homing_report::words::count;
use homing_syntax::fsm;

use super::arguments::{AdapterArguments, Reset};
use super::caller::Caller;
use super::connection::Connection;
use super::fault::{AdapterError, Fault};
use crate::error::{Error, Result};
use crate::wire;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// Dropping it ends the adapter. Call [`Adapter::finish`] before trusting any of its answers.
pub(crate) struct Adapter<'a> {
    arguments: &'a AdapterArguments,
    reset: Option<Reset>,
    /// With `--stdio`, it answers in place of a process.
    caller: Option<Caller<'a>>,
    /// `None` with a caller, after a restart that failed, and while it is abandoned.
    connection: Option<Connection>,
    /// Whether this process of the adapter has been sent no line yet.
    is_fresh: bool,
    /// Whether it was given up, so that the next reset must start it again.
    is_abandoned: bool,
    inputs: u64,
    resets: u64,
}

impl<'a> Adapter<'a> {
    pub(crate) fn start(
        arguments: &'a AdapterArguments,
        caller: Option<Caller<'a>>,
        reset: Option<Reset>,
    ) -> Result<Self> {
        let mut adapter = Adapter {
            arguments,
            reset,
            caller,
            connection: None,
            is_fresh: true,
            is_abandoned: false,
            inputs: 0,
            resets: 0,
        };
        adapter.open().map_err(Error::new)?;
        Ok(adapter)
    }

    /// Sends an input's name, and returns the name that comes back.
    pub(crate) fn ask(&mut self, input: &str) -> Result<String, AdapterError> {
        self.inputs += 1;
        self.exchange(wire::encode(input)).map_err(|fault| AdapterError {
            moment: format!("at input {}, {}", self.inputs, fsm::show(input)),
            fault,
        })
    }

    /// Brings the system to its initial state, and returns the answer if the reset is a line.
    ///
    /// The adapter must have been started with a reset.
    pub(crate) fn reset(&mut self) -> Result<Option<String>, AdapterError> {
        let done = match self.reset.clone().expect("the command has checked for a reset") {
            Reset::Restart if self.is_fresh => return Ok(None),
            Reset::Restart => self.restart().map(|()| None),
            Reset::Line(line) => {
                let started = if self.is_abandoned { self.open() } else { Ok(()) };
                started.and_then(|()| self.exchange(format!("{line}\n"))).map(Some)
            }
        };
        self.resets += 1;
        done.map_err(|fault| AdapterError { moment: format!("at reset {}", self.resets), fault })
    }

    /// Waits this long, and fails if the adapter prints a line that it was not asked for.
    pub(crate) fn listen(&mut self, patience: Duration) -> Result<(), AdapterError> {
        let heard = self.connection.as_mut().map_or(Ok(()), |it| it.listen(patience));
        heard.map_err(|fault| self.after_inputs(fault))
    }

    /// Ends an adapter that has broken down. The next reset starts it again.
    pub(crate) fn abandon(&mut self) {
        (self.connection, self.is_abandoned, self.is_fresh) = (None, true, false);
    }

    /// Whether the next answer is the first of its process, and so includes the time to start.
    pub(crate) fn is_fresh(&self) -> bool {
        self.is_fresh
    }

    /// How many reset lines were sent, or how often the adapter was started again.
    pub(crate) fn resets(&self) -> u64 {
        self.resets
    }

    /// Ends the adapter, and fails unless it printed exactly one line for each that it was sent.
    pub(crate) fn finish(mut self) -> Result<(), AdapterError> {
        self.close().map_err(|fault| self.after_inputs(fault))
    }

    fn after_inputs(&self, fault: Fault) -> AdapterError {
        AdapterError { moment: format!("after {}", count(self.inputs, "input")), fault }
    }

    /// Sends a line, with its line end, and returns the name that comes back.
    fn exchange(&mut self, line: String) -> Result<String, Fault> {
        self.is_fresh = false;
        if let Some(caller) = &self.caller {
            return caller.ask(&wire::decode(&line), self.arguments.timeout);
        }
        let answer = self.connection.as_mut().ok_or(Fault::Closed)?.exchange(line)?;
        Ok(wire::decode(&answer).into_owned())
    }

    fn restart(&mut self) -> Result<(), Fault> {
        self.close()?;
        self.open()
    }

    fn open(&mut self) -> Result<(), Fault> {
        let AdapterArguments { command, timeout } = self.arguments;
        match &self.caller {
            Some(caller) => caller.start()?,
            None => {
                self.connection =
                    Some(Connection::open(command, timeout.unwrap_or(DEFAULT_TIMEOUT))?)
            }
        }
        (self.is_fresh, self.is_abandoned) = (true, false);
        Ok(())
    }

    fn close(&mut self) -> Result<(), Fault> {
        self.connection.take().map_or(Ok(()), Connection::close)
    }
}
