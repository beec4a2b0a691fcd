//! Runs a request's computation away from the loop that reads messages.

use homing_core::Cancel;
use tower_lsp::jsonrpc::{Error, Result};

use crate::errors;

/// Raises its flag when it is dropped.
#[derive(Default)]
pub(crate) struct CancelOnDrop(pub(crate) Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Cancelling a request drops this future, which raises the flag that `compute` is given.
pub(crate) async fn run<T: Send + 'static>(
    compute: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
) -> Result<T> {
    let wanted = CancelOnDrop::default();
    let (cancel, span) = (wanted.0.clone(), tracing::Span::current());
    let task = tokio::task::spawn_blocking(move || span.in_scope(|| compute(&cancel)));
    task.await.unwrap_or_else(|failure| {
        Err(failure
            .try_into_panic()
            .map_or(Error::request_cancelled(), |it| errors::panicked(&*it)))
    })
}

#[cfg(test)]
mod tests {
    use futures::FutureExt;

    use super::*;

    #[tokio::test]
    async fn dropping_the_future_stops_the_computation() {
        let (stopped, has_stopped) = tokio::sync::oneshot::channel();
        let endless = run(|cancel| {
            while cancel.check().is_ok() {
                std::thread::yield_now();
            }
            Ok(stopped.send(()))
        });
        assert!(endless.now_or_never().is_none());
        assert_eq!(has_stopped.await, Ok(()));
    }
}
