//! Keeps out other sites' pages, and whoever lacks the token.

use std::net::IpAddr;

use hyper::StatusCode;
use hyper::header::{AUTHORIZATION, COOKIE, HOST, HeaderValue, ORIGIN};
use hyper::http::uri::Authority;
use subtle::ConstantTimeEq;

use super::request::Request;
use crate::folder::{Folder, random_name};
use crate::refusal::Refusal;
use crate::{StartError, StateError};

/// Nobody can register a name that ends so, and point it at the sign from a page of theirs.
const PRIVATE_DOMAINS: [&str; 5] = [".local", ".lan", ".home.arpa", ".internal", ".localhost"];
const COOKIE_NAME: &str = "glowcast-token";

/// The token that a server at `address` needs.
pub(crate) fn token_for(
    address: IpAddr,
    given: Option<String>,
    folder: &Folder,
) -> Result<Option<String>, StartError> {
    let token = match given {
        Some(token) => token,
        None if address.to_canonical().is_loopback() => return Ok(None),
        None => match folder.read("token")? {
            Some(bytes) => String::from_utf8_lossy(&bytes).trim().into(),
            None => random_name::<16>()
                .and_then(|token| folder.write("token", token.as_bytes()).map(|()| token))
                .map_err(|cause| StateError::Io { path: folder.join("token"), cause })?,
        },
    };
    let is_plain = token.bytes().all(|it| it.is_ascii_alphanumeric() || b"-_".contains(&it));
    if token.len() >= 16 && is_plain { Ok(Some(token)) } else { Err(StartError::Token) }
}

pub(super) struct Guard {
    token: Option<String>,
}

impl Guard {
    pub fn new(token: Option<String>) -> Self {
        Self { token }
    }

    /// Gives the cookie to set, if the token came in the page's address.
    pub fn admit(&self, request: &Request) -> Result<Option<HeaderValue>, Refusal> {
        let forbidden = |cause| Err(Refusal::new(StatusCode::FORBIDDEN, cause));
        let Some(host) = request.header(HOST).filter(|host| self.is_ours(host)) else {
            return forbidden("the Host header is not a name of this sign; use its address");
        };
        let is_same = |origin: &str| {
            let rest = origin.strip_prefix("http://").or(origin.strip_prefix("https://"));
            rest.is_some_and(|rest| rest.eq_ignore_ascii_case(host))
        };
        // Another site may link to the page, and no more.
        let is_page = request.path() == "/";
        let is_foreign =
            matches!(request.header("sec-fetch-site"), Some("cross-site" | "same-site"));
        if !request.header(ORIGIN).is_none_or(is_same) || (is_foreign && !is_page) {
            return forbidden("the request's Origin is another site");
        }

        let Some(token) = &self.token else { return Ok(None) };
        let is_right = |given: &str| bool::from(given.as_bytes().ct_eq(token.as_bytes()));
        if is_page && request.query("token").is_some_and(|it| is_right(&it)) {
            let cookie = format!("{COOKIE_NAME}={token}; Max-Age=31536000; HttpOnly; SameSite=Lax");
            return Ok(cookie.parse().ok());
        }
        let bearer = request.header(AUTHORIZATION).and_then(|it| it.split_once(' '));
        let bearer = bearer.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
        let cookies = request.header(COOKIE).unwrap_or_default().split(';');
        let cookies =
            cookies.filter_map(|it| it.trim().split_once('=')).filter(|it| it.0 == COOKIE_NAME);
        if bearer.into_iter().chain(cookies).any(|(_, given)| is_right(given.trim())) {
            return Ok(None);
        }
        let cause = "this sign needs its token: open the address that `glowcast serve` printed, \
            or send `Authorization: Bearer TOKEN`";
        Err(Refusal::new(StatusCode::UNAUTHORIZED, cause))
    }

    fn is_ours(&self, host: &str) -> bool {
        let Some(authority) = host.parse::<Authority>().ok().filter(|_| !host.contains('@')) else {
            return false;
        };
        let name = authority.host().trim_matches(['[', ']']).to_ascii_lowercase();
        let is_private = !name.contains('.') || PRIVATE_DOMAINS.iter().any(|it| name.ends_with(it));
        match name.parse::<IpAddr>() {
            Ok(address) => self.token.is_some() || address.to_canonical().is_loopback(),
            Err(_) => name == "localhost" || (self.token.is_some() && is_private),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_address_but_loopback_gets_a_token_that_is_kept() {
        let state = tempfile::tempdir().unwrap();
        let token = |address: &str| {
            token_for(address.parse().unwrap(), None, &Folder::open(state.path()).unwrap()).unwrap()
        };
        assert_eq!([token("127.0.0.1"), token("::1")], [None, None]);
        let first = token("0.0.0.0").unwrap();
        assert_eq!(first.len(), 32);
        assert_eq!([token("192.0.2.1").unwrap(), token("::").unwrap()], [first.clone(), first]);
    }

    #[test]
    fn a_public_name_is_never_ours() {
        let (open, locked) = (Guard::new(None), Guard::new(Some("x".into())));
        for (host, wanted) in [
            ("localhost:8080", [true, true]),
            ("127.0.0.1", [true, true]),
            ("[::1]:1", [true, true]),
            ("192.0.2.1:8080", [false, true]),
            ("Sign.Local", [false, true]),
            ("raspberrypi", [false, true]),
            ("example.com", [false, false]),
            ("localhost.example.com", [false, false]),
            ("127.0.0.1.example.com", [false, false]),
            ("example.com@localhost", [false, false]),
            ("", [false, false]),
        ] {
            assert_eq!([open.is_ours(host), locked.is_ours(host)], wanted, "{host}");
        }
    }
}
