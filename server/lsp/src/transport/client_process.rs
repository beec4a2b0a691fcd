//! Notices that the client's process is gone, even if another still holds the input open.

use std::time::Duration;

use futures::FutureExt;
use futures::future::{self, BoxFuture};

const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// Completes once the process has ended.
///
/// A process that cannot be seen to begin with is not watched: the server may be in a container.
pub(super) fn ended(process_id: Option<i64>) -> BoxFuture<'static, ()> {
    let Some(id) = process_id.filter(|&id| is_alive(id)) else { return future::pending().boxed() };
    Box::pin(async move {
        while is_alive(id) {
            tokio::time::sleep(POLL_INTERVAL).await;
        }
    })
}

#[cfg(unix)]
fn is_alive(id: i64) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let pid = i32::try_from(id).ok().filter(|&id| id > 0).and_then(Pid::from_raw);
    pid.is_some_and(|pid| test_kill_process(pid) != Err(rustix::io::Errno::SRCH))
}

/// Elsewhere only the end of the input tells.
#[cfg(not(unix))]
fn is_alive(_id: i64) -> bool {
    false
}
