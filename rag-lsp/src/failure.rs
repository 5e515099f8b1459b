//! Why a piece of work has no result.

use std::panic::{self, AssertUnwindSafe};

use lsp_server::ErrorCode;
use rag_core::ErrorKind;

pub type Answer<T = serde_json::Value> = Result<T, Failure>;

pub struct Failure {
    pub code: ErrorCode,
    pub message: String,
}

impl Failure {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Failure {
        Failure { code, message: message.into() }
    }

    /// A sound request that cannot be met. Editors show the reason.
    pub fn refusal(reason: impl Into<String>) -> Failure {
        Failure::new(ErrorCode::RequestFailed, reason)
    }

    pub fn cancelled() -> Failure {
        Failure::new(ErrorCode::RequestCanceled, "the request was cancelled")
    }

    pub fn is_refusal(&self) -> bool {
        matches!(self.code, ErrorCode::RequestFailed)
    }

    pub fn is_cancellation(&self) -> bool {
        matches!(self.code, ErrorCode::RequestCanceled)
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Failure {
        Failure::new(ErrorCode::InvalidParams, format!("wrong parameters: {error}"))
    }
}

/// Runs the user's code, and survives its panics and the engine's errors.
pub fn contained<T>(work: impl FnOnce() -> T) -> Answer<T> {
    match panic::catch_unwind(AssertUnwindSafe(|| rag_core::catch(work))) {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(error)) if error.kind() == ErrorKind::Cancelled => Err(Failure::cancelled()),
        Ok(Err(error)) => Err(Failure::new(ErrorCode::InternalError, error.to_string())),
        Err(payload) => {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| payload.downcast_ref().copied()).unwrap_or("no message");
            Err(Failure::new(ErrorCode::InternalError, format!("panicked: {text}")))
        }
    }
}
