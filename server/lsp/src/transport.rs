//! Carries messages between the streams and the service, and decides when the session is over.
//!
//! This stands in for tower-lsp's `Server`, which stops at the first bad frame, outlives `exit`, and
//! lets a few slow requests hold up the rest.

mod client_process;
pub(crate) mod frames;
mod message;

use std::io::{BufReader, Read};
use std::process::ExitCode;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tokio::time::timeout;
use tower_lsp::jsonrpc::{Request, Response};
use tower_lsp::{ClientSocket, LanguageServer};
use tower_service::Service;

use self::message::Incoming;
use crate::middleware::Middleware;
use crate::outbox::Outbox;

/// How long unanswered requests may go on once the session is over.
const ANSWER_GRACE: Duration = Duration::from_millis(500);
/// How long a client that has stopped reading can keep the process alive.
const FLUSH_GRACE: Duration = Duration::from_secs(2);
/// A client that writes faster than the loop can work is made to wait, and memory stays bounded.
const READ_AHEAD_MESSAGES: usize = 64;
const READ_BUFFER_BYTES: usize = 64 << 10;

/// Serves until `exit`, the end of the input, a broken output or the end of the client's process.
pub(crate) async fn run<S: LanguageServer>(
    input: impl Read + Send + 'static,
    outbox: Outbox,
    service: Middleware<S>,
    socket: ClientSocket,
    client_id: Option<u32>,
) -> ExitCode {
    let mut inbox = spawn_reader(input);
    let (mut calls_to_client, mut answers) = socket.split();
    let mut dispatcher =
        Dispatcher { service, outbox, unanswered: JoinSet::new(), shut_down: false };
    let mut client_ended = client_process::ended(client_id.map(i64::from));
    loop {
        tokio::select! {
            message = inbox.recv() => match message {
                None => break,
                Some(Incoming::Call(call)) if call.method() == "exit" => break,
                Some(Incoming::Call(call)) => {
                    if call.method() == "initialize" && client_id.is_none() {
                        let process_id = call.params().and_then(|it| it["processId"].as_i64());
                        client_ended = client_process::ended(process_id);
                    }
                    dispatcher.start(call);
                }
                Some(Incoming::Answer(answer)) => answers.send(answer).await.unwrap_or_default(),
                Some(Incoming::Bad(error)) => dispatcher.outbox.respond(error),
            },
            Some(call) = calls_to_client.next() => dispatcher.outbox.forward(call),
            Some(_) = dispatcher.unanswered.join_next() => {}
            () = dispatcher.outbox.broken() => break,
            () = &mut client_ended => break,
        }
    }
    dispatcher.finish().await
}

fn spawn_reader(input: impl Read + Send + 'static) -> mpsc::Receiver<Incoming> {
    let (sender, inbox) = mpsc::channel(READ_AHEAD_MESSAGES);
    std::thread::spawn(move || {
        let mut input = BufReader::with_capacity(READ_BUFFER_BYTES, input);
        while let Ok(frame) = frames::read_frame(&mut input) {
            let message = frame.map_or_else(Incoming::unreadable, |body| Incoming::decode(&body));
            if sender.blocking_send(message).is_err() {
                break;
            }
        }
    });
    inbox
}

struct Dispatcher<S> {
    service: Middleware<S>,
    outbox: Outbox,
    unanswered: JoinSet<()>,
    shut_down: bool,
}

impl<S: LanguageServer> Dispatcher<S> {
    /// Runs a handler up to its first await before the next message is looked at. Edits therefore
    /// apply in order, and a request sees exactly the edits that were sent before it.
    fn start(&mut self, call: Request) {
        let is_shutdown = call.method() == "shutdown";
        let mut handler = self.service.call(call);
        let outbox = self.outbox.clone();
        let respond = move |response: Option<Response>| {
            response.into_iter().for_each(|response| outbox.respond(response));
        };
        match (&mut handler).now_or_never() {
            Some(Ok(response)) => {
                self.shut_down |= is_shutdown && response.as_ref().is_some_and(Response::is_ok);
                respond(response);
            }
            None => drop(self.unanswered.spawn(handler.map(move |Ok(response)| respond(response)))),
        }
    }

    async fn finish(mut self) -> ExitCode {
        self.await_answers().await;
        // tower-lsp answers whatever is still running as cancelled.
        self.start(Request::build("exit").finish());
        self.await_answers().await;
        timeout(FLUSH_GRACE, self.outbox.flush()).await.ok();
        if self.shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    async fn await_answers(&mut self) {
        let all_answered = async { while self.unanswered.join_next().await.is_some() {} };
        timeout(ANSWER_GRACE, all_answered).await.ok();
    }
}
