//! The language server.
//!
//! One thread reads messages, one loop starts their handlers in order, each document has a thread
//! that parses and analyses it, and one thread writes. Requests compute on immutable snapshots.

mod capabilities;
mod diagnostics;
mod documentation;
mod documents;
mod errors;
mod features;
mod guard;
mod peer;
mod server;
mod session;
mod settings;
mod text;
mod transport;
mod uri;
mod work;

use std::io;
use std::process::ExitCode;

use crate::server::Server;
use crate::transport::Outbox;

/// Serves one client on standard input and output, and returns the status to exit with:
/// success if the client asked for a shutdown first.
///
/// A thread may be left waiting on standard input, so the process should end soon after.
pub fn serve() -> ExitCode {
    let runtime = match tokio::runtime::Builder::new_current_thread().enable_time().build() {
        Ok(runtime) => runtime,
        Err(cause) => {
            eprintln!("error: the language server cannot start: {cause}");
            return ExitCode::FAILURE;
        }
    };
    let outbox = Outbox::new(io::stdout());
    let (service, socket) = Server::service(&outbox);
    let status = runtime.block_on(transport::run(io::stdin(), outbox, service, socket));
    runtime.shutdown_background();
    status
}

#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
