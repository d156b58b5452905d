//! Why a request was not carried out.

use std::fmt::Display;
use std::io;

use hyper::StatusCode;
use serde::de::DeserializeOwned;

#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct Refusal {
    pub status: StatusCode,
    pub cause: String,
}

impl Refusal {
    pub fn new(status: StatusCode, cause: impl Display) -> Self {
        Self { status, cause: cause.to_string() }
    }

    pub fn invalid(cause: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, cause)
    }

    /// The same request may succeed later.
    pub fn busy(cause: impl Display) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, cause)
    }

    pub fn unsaved(cause: io::Error) -> Self {
        Self::new(
            StatusCode::INSUFFICIENT_STORAGE,
            format!("cannot write to the state folder: {cause}"),
        )
    }

    pub fn at(self, place: impl Display) -> Self {
        Self { cause: format!("{place}: {}", self.cause), ..self }
    }
}

/// Reads a JSON object, with or without a byte order mark. An error names the key that is wrong.
pub(crate) fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Refusal> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let value: serde_json::Value =
        serde_json::from_slice(bytes).map_err(|error| Refusal::invalid(error).at("not JSON"))?;
    if !value.is_object() {
        return Err(Refusal::invalid("give a JSON object, in { and }"));
    }
    serde_path_to_error::deserialize(value).map_err(Refusal::invalid)
}
