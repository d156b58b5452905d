//! The HTTP thread, and the limits on its connections.

mod api;
mod guard;
mod reply;
mod request;
mod routes;

use std::convert::Infallible;
use std::io::{self, Write};
use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Semaphore, oneshot};
use tokio::time::{sleep, timeout};

use crate::desk::Desk;
use guard::Guard;
pub(crate) use guard::token_for;
pub use routes::routes;

const MAX_CONNECTIONS: usize = 64;
const MAX_HEAD_BYTES: usize = 32 << 10;
/// For a request's head, and between two parts of its body.
const PATIENCE: Duration = Duration::from_secs(10);
/// A connection takes no new request after the first of these, and has the second to finish.
const LIFETIME: [Duration; 2] = [Duration::from_secs(60), Duration::from_secs(600)];
/// Threads for requests that decode or save. An upload can hold only one of them.
const WORKERS: usize = 3;

/// What every request can reach.
struct Site {
    desk: Desk,
    guard: Guard,
    /// One upload at a time.
    upload: Arc<Semaphore>,
}

pub(crate) struct Listener {
    pub address: SocketAddr,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl Listener {
    pub fn start(
        socket: std::net::TcpListener,
        desk: Desk,
        token: Option<String>,
    ) -> io::Result<Self> {
        let address = socket.local_addr()?;
        socket.set_nonblocking(true)?;
        let mut runtime = tokio::runtime::Builder::new_current_thread();
        let runtime = runtime.enable_all().max_blocking_threads(WORKERS).build()?;
        let socket = runtime.block_on(async { TcpListener::from_std(socket) })?;
        let site = Site { desk, guard: Guard::new(token), upload: Semaphore::new(1).into() };
        runtime.spawn(accept(socket, site.into()));
        let (stop, stopped) = oneshot::channel();
        let thread = thread::spawn(move || drop(runtime.block_on(stopped)));
        Ok(Self { address, running: Some((stop, thread)) })
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

async fn accept(socket: TcpListener, site: Arc<Site>) {
    let places = Arc::new(Semaphore::new(MAX_CONNECTIONS));
    loop {
        let Ok((stream, _)) = socket.accept().await else {
            // It is out of file descriptors, or the client has gone already.
            sleep(Duration::from_millis(10)).await;
            continue;
        };
        match Arc::clone(&places).try_acquire_owned() {
            Ok(place) => {
                let site = Arc::clone(&site);
                tokio::spawn(async move {
                    converse(stream, site).await;
                    drop(place);
                });
            }
            Err(_) => drop(turn_away(stream)),
        }
    }
}

fn turn_away(stream: TcpStream) -> io::Result<()> {
    let body = format!(r#"{{"error":"the sign has its limit of {MAX_CONNECTIONS} connections"}}"#);
    let head =
        "HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\ncontent-type: application/json";
    let reply = format!("{head}\r\ncontent-length: {}\r\n\r\n{body}", body.len());
    stream.into_std()?.write_all(reply.as_bytes())
}

async fn converse(stream: TcpStream, site: Arc<Site>) {
    // Without it replies are only later.
    let _ = stream.set_nodelay(true);
    let service = service_fn(move |request| {
        let site = Arc::clone(&site);
        async { Ok::<_, Infallible>(routes::answer(site, request).await) }
    });
    let mut builder = http1::Builder::new();
    builder.timer(TokioTimer::new()).header_read_timeout(PATIENCE).max_buf_size(MAX_HEAD_BYTES);
    let mut connection =
        pin!(builder.half_close(true).serve_connection(TokioIo::new(stream), service));
    if timeout(LIFETIME[0], connection.as_mut()).await.is_err() {
        connection.as_mut().graceful_shutdown();
        let _ = timeout(LIFETIME[1], connection).await;
    }
}
