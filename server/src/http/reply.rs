//! The kinds of reply.

use std::io::Cursor;

use glowcast_spec::sign::{Frame, SAMPLE_HZ};
use http_body_util::Full;
use hyper::StatusCode;
use hyper::body::Bytes;
use hyper::header::{self, HeaderValue};
use serde_json::{Value, json};

use crate::refusal::Refusal;

pub(super) type Reply = hyper::Response<Full<Bytes>>;

/// The header that holds what to give as `after`, to get what comes next.
const NEXT: &str = "glowcast-next";
const POLICY: &str =
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(super) fn of(content_type: &'static str, body: impl Into<Bytes>) -> Reply {
    let mut reply = Reply::new(Full::new(body.into()));
    let headers = [
        (header::CONTENT_TYPE, content_type),
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    reply.headers_mut().extend(headers.map(|(name, it)| (name, HeaderValue::from_static(it))));
    reply
}

pub(super) fn json(value: &Value) -> Reply {
    of("application/json", format!("{value}\n"))
}

pub(super) fn refusal(Refusal { status, cause }: Refusal) -> Reply {
    let mut reply = json(&json!({ "error": cause }));
    *reply.status_mut() = status;
    if status == StatusCode::UNAUTHORIZED {
        reply.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    reply
}

pub(super) fn png(frame: &Frame, number: u64) -> Reply {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, frame.width() as u32, frame.height() as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let written = encoder
        .write_header()
        .and_then(|mut it| it.write_image_data(frame.pixels().as_flattened()));
    written.expect("a frame has pixels, and memory takes any write");
    numbered(of("image/png", bytes), number)
}

pub(super) fn wav(samples: &[i16], count: u64) -> Reply {
    let sample_format = hound::SampleFormat::Int;
    let spec =
        hound::WavSpec { channels: 1, sample_rate: SAMPLE_HZ, bits_per_sample: 16, sample_format };
    let mut bytes = Cursor::new(Vec::new());
    let written = hound::WavWriter::new(&mut bytes, spec).and_then(|mut writer| {
        samples.iter().try_for_each(|&sample| writer.write_sample(sample))?;
        writer.finalize()
    });
    written.expect("memory takes any write");
    numbered(of("audio/wav", bytes.into_inner()), count)
}

fn numbered(mut reply: Reply, next: u64) -> Reply {
    reply.headers_mut().insert(NEXT, next.into());
    reply
}
