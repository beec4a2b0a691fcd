//! The errors that requests are answered with.

use std::any::Any;

use homing_report::Failure;
use tower_lsp::jsonrpc::{Error, ErrorCode};

/// `RequestFailed` of LSP 3.17, which tower-lsp has no name for.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(crate) fn with_code(code: ErrorCode, message: String) -> Error {
    Error { code, message: message.into(), data: None }
}

/// The request was well formed, but cannot be done; clients show `reason` to the user.
pub(crate) fn failed(reason: impl ToString) -> Error {
    with_code(REQUEST_FAILED, reason.to_string())
}

pub(crate) fn from_failure(failure: Failure) -> Error {
    match failure {
        Failure::Cancelled => Error::request_cancelled(),
        Failure::Refused(reason) => failed(reason.text(homing_ide::settings_advice)),
    }
}

pub(crate) fn panicked(payload: &(dyn Any + Send)) -> Error {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let cause = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    with_code(ErrorCode::InternalError, format!("a fault in Homing itself: {cause}"))
}
