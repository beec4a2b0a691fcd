//! The adapter: a child process that stands between a command and the real system.

mod arguments;
mod connection;
mod fault;
pub(crate) mod interrupt;
mod process;
mod session;

pub(crate) use arguments::{AdapterArguments, ResetArguments, check_reset_line, parse_line};
pub(crate) use fault::{AdapterError, Fault};
pub(crate) use session::Adapter;
