//! The language server.
//!
//! One thread reads messages, and one loop starts their handlers in order (`transport`). Each
//! document has a thread that parses and analyses its revisions (`documents`). Requests compute on
//! immutable snapshots in background threads (`session`), and one thread writes (`outbox`).

mod background;
mod capabilities;
mod diagnostics;
mod documentation;
mod documents;
mod errors;
mod features;
mod log;
mod middleware;
mod outbox;
mod params;
mod peer;
mod revision;
mod server;
mod session;
mod settings;
mod support;
mod text;
mod transport;
mod uri;

use std::io;
use std::process::ExitCode;

use crate::outbox::Outbox;
use crate::server::Server;

/// Serves one client on standard input and output, and returns the status to exit with:
/// success if the client asked for a shutdown first. The session ends when `client_process` does.
///
/// A thread may be left waiting on standard input, so the process should end soon after.
pub fn serve_for(client_process: Option<u32>) -> ExitCode {
    log::start();
    let runtime = match tokio::runtime::Builder::new_current_thread().enable_time().build() {
        Ok(runtime) => runtime,
        Err(cause) => {
            eprintln!("error: the language server cannot start: {cause}");
            return ExitCode::FAILURE;
        }
    };
    let outbox = Outbox::new(io::stdout());
    let (service, socket) = Server::service(&outbox);
    let status =
        runtime.block_on(transport::run(io::stdin(), outbox, service, socket, client_process));
    runtime.shutdown_background();
    status
}
