//! The adapter: what stands between a command and the real system. It is a child process, or else
//! the command's own `caller`.

mod arguments;
mod caller;
mod connection;
mod fault;
pub(crate) mod interrupt;
mod process;
mod session;

pub(crate) use arguments::{AdapterArguments, Reset, ResetArguments, check_reset_line, parse_line};
pub(crate) use caller::{CallerArguments, write_for_caller};
pub(crate) use fault::{AdapterError, Fault};
pub(crate) use session::Adapter;
