//! The language server.

use std::process::ExitCode;

/// Serves one client on standard input and output, and returns the status to exit with.
pub fn serve() -> ExitCode {
    eprintln!("homing: the language server is not built yet");
    ExitCode::FAILURE
}
