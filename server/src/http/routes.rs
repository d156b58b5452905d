//! Every path that is answered, and by what.

use std::sync::Arc;

use hyper::body::Incoming;
use hyper::header::{ALLOW, SET_COOKIE};
use hyper::{Method, StatusCode};

use super::Site;
use super::api::{self, Call};
use super::reply::{self, Reply};
use super::request::Request;
use crate::refusal::Refusal;

const API: [(&str, &str, Call); 16] = [
    ("GET", "/api/status", Call::Status),
    ("GET", "/api/frame.png", Call::Frame),
    ("POST", "/api/show", Call::Show),
    ("DELETE", "/api/show", Call::EndShow),
    ("POST", "/api/notice", Call::Notice),
    ("DELETE", "/api/notice", Call::Dismiss),
    ("GET", "/api/playlist", Call::Playlist),
    ("PUT", "/api/playlist", Call::SetPlaylist),
    ("GET", "/api/brightness", Call::Brightness),
    ("PUT", "/api/brightness", Call::SetBrightness),
    ("GET", "/api/files", Call::Files),
    ("POST", "/api/files", Call::Upload),
    ("DELETE", "/api/files/{id}", Call::DeleteFile),
    ("GET", "/api/heard.wav", Call::Heard),
    ("PUT", "/api/listener", Call::SetListener),
    (
        "GET",
        "/api/openapi.json",
        Call::Asset("application/json", include_str!("../../openapi.json")),
    ),
];

macro_rules! page {
    ($path:expr, $file:literal, $kind:literal) => {
        ("GET", $path, Call::Asset($kind, include_str!(concat!("../../page/", $file))))
    };
    ($script:literal) => {
        page!(concat!("/", $script), $script, "text/javascript; charset=utf-8")
    };
}

const PAGE: [(&str, &str, Call); 12] = [
    page!("/", "index.html", "text/html; charset=utf-8"),
    page!("/page.css", "page.css", "text/css; charset=utf-8"),
    page!("/icon.svg", "icon.svg", "image/svg+xml"),
    page!("api.js"),
    page!("brightness.js"),
    page!("compose.js"),
    page!("dom.js"),
    page!("files.js"),
    page!("listen.js"),
    page!("main.js"),
    page!("panel.js"),
    page!("playlist.js"),
];

/// The method and path of each call of the API.
pub fn routes() -> impl Iterator<Item = (&'static str, &'static str)> {
    API.into_iter().map(|(method, path, _)| (method, path))
}

pub(super) async fn answer(site: Arc<Site>, request: hyper::Request<Incoming>) -> Reply {
    let mut request = Request(request);
    let reply = match site.guard.admit(&request) {
        Ok(cookie) => {
            let mut reply = route(&site, &mut request).await;
            reply.headers_mut().extend(cookie.map(|cookie| (SET_COOKIE, cookie)));
            reply
        }
        Err(refusal) => reply::refusal(refusal),
    };
    request.discard();
    reply
}

async fn route(site: &Arc<Site>, request: &mut Request) -> Reply {
    let fits = |pattern: &str| match pattern.strip_suffix("{id}") {
        Some(start) => request.path().starts_with(start),
        None => request.path() == pattern,
    };
    let here: Vec<_> = API.iter().chain(&PAGE).filter(|(_, pattern, _)| fits(pattern)).collect();
    let method = if request.method() == Method::HEAD { "GET" } else { request.method().as_str() };
    if let Some(&&(.., call)) = here.iter().find(|(it, ..)| *it == method) {
        return api::call(site, call, request).await.unwrap_or_else(reply::refusal);
    }
    if here.is_empty() {
        let cause = "there is no such path; /api/openapi.json lists them";
        return reply::refusal(Refusal::new(StatusCode::NOT_FOUND, cause));
    }
    let allowed = here.iter().map(|(method, ..)| *method).collect::<Vec<_>>().join(", ");
    let cause = format!("this path takes only {allowed}");
    let mut reply = reply::refusal(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, cause));
    reply.headers_mut().extend(allowed.parse().ok().map(|allowed| (ALLOW, allowed)));
    reply
}
