//! The server does what `openapi.json` says.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::client::{RED, Served, png};
use crate::support::Folder;

/// Follows a reference.
fn resolve<'a>(api: &'a Value, node: &'a Value) -> &'a Value {
    node["$ref"].as_str().map_or(node, |path| api.pointer(&path[1..]).unwrap())
}

/// Checks types, keys and enumerations, which is all that the description relies on.
fn check(api: &Value, schema: &Value, value: &Value) {
    let schema = resolve(api, schema);
    let kinds: &[&str] = match value {
        Value::Null => &["null"],
        Value::Bool(_) => &["boolean"],
        Value::Number(number) if number.is_f64() => &["number"],
        Value::Number(_) => &["integer", "number"],
        Value::String(_) => &["string"],
        Value::Array(_) => &["array"],
        Value::Object(_) => &["object"],
    };
    let allowed = schema["type"].as_array().cloned().unwrap_or(vec![schema["type"].clone()]);
    assert!(kinds.iter().any(|kind| allowed.contains(&json!(kind))), "{value} against {schema}");
    assert!(schema["enum"].as_array().is_none_or(|all| all.contains(value)), "{value}");
    value.as_array().into_iter().flatten().for_each(|item| check(api, &schema["items"], item));
    if let Some(object) = value.as_object().filter(|_| schema["properties"].is_object()) {
        object.iter().for_each(|(key, value)| check(api, &schema["properties"][key], value));
        for key in schema["required"].as_array().into_iter().flatten() {
            assert!(object.contains_key(key.as_str().unwrap()), "{value} lacks {key}");
        }
    }
}

#[test]
fn every_route_is_described_and_answers_its_example_as_described() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    let api = sign.get("openapi.json");
    let file = sign.upload("a.png", &png(1, 1, RED));
    let mut described = BTreeSet::new();
    for (path, methods) in api["paths"].as_object().unwrap() {
        // What is put comes first, so that what is got is not empty.
        for (method, operation) in methods.as_object().unwrap().iter().rev() {
            let line = format!("{} {path}", method.to_uppercase());
            let body = match &operation["requestBody"]["content"] {
                Value::Null => Vec::new(),
                content if content["application/json"].is_null() => png(2, 2, RED),
                content => {
                    let content = &content["application/json"];
                    check(&api, &content["schema"], &content["example"]);
                    content["example"].to_string().into_bytes()
                }
            };
            let reply = sign.ask(&line.replace("{id}", file.as_str().unwrap()), body).ok();
            let response = resolve(&api, &operation["responses"][reply.status.to_string()]);
            let content = &response["content"][reply.header("content-type").unwrap()];
            assert!(content.is_object(), "{line}");
            content.get("schema").into_iter().for_each(|schema| check(&api, schema, &reply.json()));
            described.insert(line);
        }
    }
    let routes = glowcast_server::routes().map(|(method, path)| format!("{method} {path}"));
    assert_eq!(described, routes.collect());
}

#[test]
fn an_item_has_just_the_keys_that_are_described() {
    let folder = Folder::new();
    let sign = Served::start(&folder, "");
    let refusal = sign.ask("POST /api/show", r#"{"colour": 1}"#).json();
    let (_, known) = refusal["error"].as_str().unwrap().split_once("expected").unwrap();
    let api = sign.get("openapi.json");
    let described = api["components"]["schemas"]["Item"]["properties"].as_object().unwrap().keys();
    assert!(known.split('`').skip(1).step_by(2).eq(described), "{known}");
}
