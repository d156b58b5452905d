//! Reads a request, within limits.

use std::borrow::Cow;

use http_body_util::BodyExt;
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::AsHeaderName;
use hyper::{Method, StatusCode};
use serde::de::DeserializeOwned;
use tokio::time::timeout;

use super::PATIENCE;
use crate::refusal::{self, Refusal};

const MAX_JSON_BYTES: u64 = 1 << 20;

pub(super) struct Request(pub hyper::Request<Incoming>);

impl Request {
    pub fn method(&self) -> &Method {
        self.0.method()
    }

    pub fn path(&self) -> &str {
        self.0.uri().path()
    }

    /// A value that is not text counts as empty.
    pub fn header(&self, name: impl AsHeaderName) -> Option<&str> {
        self.0.headers().get(name).map(|value| value.to_str().unwrap_or_default())
    }

    pub fn query(&self, key: &str) -> Option<Cow<'_, str>> {
        let mut pairs = form_urlencoded::parse(self.0.uri().query()?.as_bytes());
        pairs.find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn number(&self, key: &str) -> Result<Option<u64>, Refusal> {
        let number = self.query(key).map(|text| text.parse()).transpose();
        number.map_err(|_| Refusal::invalid("give a whole number").at(key))
    }

    /// As much as the client has said is still to come.
    pub fn promised_bytes(&self) -> u64 {
        self.0.body().size_hint().lower()
    }

    /// The next part of the body.
    pub async fn part(&mut self) -> Result<Option<Bytes>, Refusal> {
        let frame = timeout(PATIENCE, self.0.body_mut().frame()).await.map_err(|_| {
            let cause = format!("nothing of the body came for {} s", PATIENCE.as_secs());
            Refusal::new(StatusCode::REQUEST_TIMEOUT, cause)
        })?;
        let frame = frame.transpose().map_err(|_| Refusal::invalid("the body is cut short"))?;
        Ok(frame.map(|frame| frame.into_data().unwrap_or_default()))
    }

    pub async fn json<T: DeserializeOwned>(&mut self) -> Result<T, Refusal> {
        let mut bytes = Vec::new();
        while (bytes.len() as u64).saturating_add(self.promised_bytes()) <= MAX_JSON_BYTES {
            match self.part().await? {
                Some(part) => bytes.extend(part),
                None => return refusal::parse(&bytes),
            }
        }
        let cause = format!("a body may have up to {} MiB", MAX_JSON_BYTES >> 20);
        Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, cause))
    }

    /// Reads on for a moment. To close on a client that is still sending would lose it the reply.
    pub fn discard(mut self) {
        if !self.0.body().is_end_stream() {
            let drain = async move { while let Ok(Some(_)) = self.part().await {} };
            tokio::spawn(timeout(PATIENCE / 5, drain));
        }
    }
}
