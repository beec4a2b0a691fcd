//! The one writer of the output, on a thread of its own so that a slow client blocks nothing else.

use std::io::{self, Write};

use homing_core::Cancel;
use serde::Serialize;
use tokio::sync::{mpsc, oneshot};
use tower_lsp::jsonrpc::{Request, Response};
use tower_lsp::lsp_types::{MessageType, ShowMessageParams};

/// A message that is ready to write.
pub(crate) struct Frame(Vec<u8>);

impl Frame {
    /// Serialises `params` straight to bytes, which tower-lsp's client would do by way of a `Value`.
    pub(crate) fn notification(method: &str, params: impl Serialize) -> Self {
        #[derive(Serialize)]
        struct Notification<'a, P> {
            jsonrpc: &'a str,
            method: &'a str,
            params: P,
        }
        Frame::of(&Notification { jsonrpc: "2.0", method, params })
    }

    fn of(message: &impl Serialize) -> Self {
        Frame(serde_json::to_vec(message).expect("messages have only strings as keys"))
    }

    fn write_to(&self, output: &mut impl Write) -> io::Result<()> {
        output.write_all(format!("Content-Length: {}\r\n\r\n", self.0.len()).as_bytes())?;
        output.write_all(&self.0)?;
        output.flush()
    }
}

enum Outgoing {
    Response(Response),
    Request(Request),
    Frames { frames: Vec<Frame>, stale: Cancel },
    Flush(oneshot::Sender<()>),
}

/// Messages are written in the order in which they are handed in.
#[derive(Clone)]
pub(crate) struct Outbox(mpsc::UnboundedSender<Outgoing>);

impl Outbox {
    pub(crate) fn new(output: impl Write + Send + 'static) -> Self {
        let (sender, queue) = mpsc::unbounded_channel();
        std::thread::spawn(move || write_all(queue, output));
        Outbox(sender)
    }

    /// Writes the frames unless `stale` has been raised by the time that their turn comes.
    pub(crate) fn publish(&self, frames: Vec<Frame>, stale: Cancel) {
        self.send(Outgoing::Frames { frames, stale });
    }

    /// Shows a message to the user.
    pub(crate) fn show(&self, typ: MessageType, message: String) {
        let frame = Frame::notification("window/showMessage", ShowMessageParams { typ, message });
        self.publish(vec![frame], Cancel::default());
    }

    pub(crate) fn respond(&self, response: Response) {
        self.send(Outgoing::Response(response));
    }

    pub(crate) fn forward(&self, request: Request) {
        self.send(Outgoing::Request(request));
    }

    /// Waits until everything handed in so far is written, or never can be.
    pub(crate) async fn flush(&self) {
        let (done, written) = oneshot::channel();
        self.send(Outgoing::Flush(done));
        written.await.ok();
    }

    /// Waits until a write has failed.
    pub(crate) async fn broken(&self) {
        self.0.closed().await;
    }

    fn send(&self, message: Outgoing) {
        // A broken output ends the session through `broken`.
        self.0.send(message).ok();
    }
}

fn write_all(
    mut queue: mpsc::UnboundedReceiver<Outgoing>,
    mut output: impl Write,
) -> io::Result<()> {
    while let Some(message) = queue.blocking_recv() {
        match message {
            Outgoing::Response(response) => Frame::of(&response).write_to(&mut output)?,
            Outgoing::Request(request) => Frame::of(&request).write_to(&mut output)?,
            Outgoing::Frames { stale, .. } if stale.check().is_err() => {}
            Outgoing::Frames { frames, .. } => {
                frames.iter().try_for_each(|frame| frame.write_to(&mut output))?;
            }
            Outgoing::Flush(done) => done.send(()).unwrap_or_default(),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_that_went_stale_in_the_queue_are_dropped() {
        let (sender, queue) = mpsc::unbounded_channel();
        let outbox = Outbox(sender);
        let stale = Cancel::default();
        outbox.publish(vec![Frame::notification("old", 1)], stale.clone());
        outbox.publish(vec![Frame::notification("new", 2)], Cancel::default());
        stale.cancel();
        drop(outbox);

        let mut output = Vec::new();
        write_all(queue, &mut output).unwrap();
        let expected =
            "Content-Length: 43\r\n\r\n{\"jsonrpc\":\"2.0\",\"method\":\"new\",\"params\":2}";
        assert_eq!(String::from_utf8(output).unwrap(), expected);
    }
}
