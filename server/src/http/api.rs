//! What each call does. `openapi.json` describes them.

use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use glowcast_spec::Design;
use glowcast_spec::sign::{Palette, SignParams};
use hyper::StatusCode;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::time::timeout;

use super::Site;
use super::reply::{self, Reply};
use super::request::Request;
use crate::desk::Desk;
use crate::item::Item;
use crate::library::MAX_FILE_BYTES;
use crate::lock;
use crate::refusal::Refusal;

/// The longest that a request waits for a new frame.
const FRAME_WAIT: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub(super) enum Call {
    /// A built-in file: its type and its content.
    Asset(&'static str, &'static str),
    Status,
    Frame,
    Show,
    EndShow,
    Notice,
    Dismiss,
    Playlist,
    SetPlaylist,
    Brightness,
    SetBrightness,
    Files,
    Upload,
    DeleteFile,
    Heard,
    SetListener,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Playlist {
    items: Vec<Item>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Listener {
    distance_m: f64,
}

pub(super) async fn call(
    site: &Arc<Site>,
    call: Call,
    request: &mut Request,
) -> Result<Reply, Refusal> {
    let desk = &site.desk;
    let warnings = match call {
        Call::Asset(content_type, content) => return Ok(reply::of(content_type, content)),
        Call::Status => return Ok(reply::json(&status(desk))),
        Call::Frame => return frame(desk, request.number("after")?).await,
        Call::Files => return Ok(reply::json(&json!({ "files": desk.library().entries() }))),
        Call::Upload => return upload(site, request).await,
        Call::Heard => {
            desk.check_listener()?;
            let (count, samples) = desk.monitor.heard(request.number("after")?.unwrap_or(0));
            return Ok(reply::wav(&samples, count));
        }
        Call::Playlist => {
            let book = work(site, |desk| Ok(desk.book())).await?;
            return Ok(reply::json(&json!({ "items": book.playlist })));
        }
        Call::Brightness => {
            let book = work(site, |desk| Ok(desk.book())).await?;
            return Ok(reply::json(&json!(book.brightness)));
        }
        Call::Show => {
            let item = request.json().await?;
            work(site, |desk| desk.show(item)).await
        }
        Call::Notice => {
            let item = request.json().await?;
            work(site, move |desk| desk.notice(&item)).await
        }
        Call::SetPlaylist => {
            let Playlist { items } = request.json().await?;
            work(site, |desk| desk.set_playlist(items)).await
        }
        Call::SetBrightness => {
            let change = request.json().await?;
            work(site, |desk| desk.set_brightness(change)).await
        }
        Call::DeleteFile => {
            let id = request.path().trim_start_matches("/api/files/").to_owned();
            work(site, move |desk| desk.delete_file(&id)).await
        }
        Call::EndShow => work(site, Desk::end_show).await,
        Call::Dismiss => desk.dismiss(),
        Call::SetListener => desk.set_distance(request.json::<Listener>().await?.distance_m),
    };
    Ok(reply::json(&json!({ "warnings": warnings? })))
}

/// Runs what may wait for the disk or a decoder on a thread of its own.
async fn work<T: Send + 'static>(
    site: &Arc<Site>,
    job: impl FnOnce(&Desk) -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    let site = Arc::clone(site);
    let done = tokio::task::spawn_blocking(move || job(&site.desk)).await;
    done.map_err(|cause| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, cause))?
}

fn status(desk: &Desk) -> Value {
    let describe = |sign: SignParams| {
        let colors = (sign.palette() != Palette::TrueColor)
            .then(|| sign.palette().colors().iter().map(ToString::to_string).collect::<Vec<_>>());
        json!({ "width": sign.columns(), "height": sign.rows(), "colors": colors, "options": sign.options() })
    };
    let (status, sign) = (lock(&desk.monitor.status).clone(), *lock(&desk.monitor.sign));
    let mut status = json!(status);
    status["sign"] = sign.map(describe).into();
    status["revision"] = desk.revision().into();
    status["max_file_bytes"] = MAX_FILE_BYTES.into();
    status
}

async fn frame(desk: &Desk, after: Option<u64>) -> Result<Reply, Refusal> {
    let mut frames = desk.monitor.frame.subscribe();
    let newer = frames.wait_for(|it| it.as_ref().is_some_and(|(number, _)| Some(*number) != after));
    drop(timeout(FRAME_WAIT, newer).await);
    let latest = frames.borrow().clone();
    let (number, frame) = latest.ok_or_else(|| Refusal::busy("the sign has shown nothing yet"))?;
    Ok(reply::png(&frame, number))
}

async fn upload(site: &Arc<Site>, request: &mut Request) -> Result<Reply, Refusal> {
    let library = site.desk.library();
    library.check_room(request.promised_bytes())?;
    let turn = Arc::clone(&site.upload).try_acquire_owned();
    let turn =
        turn.map_err(|_| Refusal::busy("another upload is under way; try again after it"))?;
    let mut upload = library.begin(request.query("name").unwrap_or("unnamed".into()).into())?;
    let mut bytes = 0;
    while let Some(part) = request.part().await? {
        bytes += part.len() as u64;
        library.check_room(bytes)?;
        upload.file.write_all(&part).map_err(Refusal::unsaved)?;
    }
    let finish = move |desk: &Desk| {
        let _turn = turn;
        desk.add_file(upload)
    };
    let mut reply = reply::json(&json!(work(site, finish).await?));
    *reply.status_mut() = StatusCode::CREATED;
    Ok(reply)
}
