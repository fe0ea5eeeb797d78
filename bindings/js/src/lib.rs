//! The WebAssembly module, which the package's TypeScript functions call.

use std::collections::HashMap;
use std::ops::Range;

use js_sys::{Array, Error, Object, Reflect, TypeError, Uint8Array};
use wasm_bindgen::prelude::*;
use xqx::{Document, Node, Position, Syntax};
use xqx_calls::{Content, Message, Misuse, Request, Settings, Value};

/// Always a `TypeError`, since a `RangeError` is how an engine says that its stack is full.
fn exception(misuse: Misuse) -> Error {
    let (Misuse::Type(message) | Misuse::Value(message)) = misuse;
    TypeError::new(&message).into()
}

fn content(value: &JsValue) -> Content<'static> {
    match value.as_string() {
        Some(text) => Content::Text(text.into()),
        None => Content::Bytes(value.unchecked_ref::<Uint8Array>().to_vec().into()),
    }
}

fn settings(options: &Object) -> Result<Settings, Error> {
    let entries = Object::entries(options).into_iter().map(JsCast::unchecked_into::<Array>);
    let given = entries.map(|entry| (entry.get(0), entry.get(1))).filter(|(_, value)| !value.is_null_or_undefined());
    let given = given.map(|(name, value)| {
        let flag = value.as_bool().map(Value::Flag);
        let value = flag.or(value.as_f64().map(Value::Number)).or(value.as_string().map(Value::Text));
        (name.as_string().unwrap_or_default(), value.unwrap_or(Value::Other))
    });
    Settings::default().with(given).map_err(exception)
}

fn object<const N: usize>(fields: [(&str, JsValue); N]) -> JsValue {
    let object = Object::new();
    for (name, value) in fields {
        // A new plain object takes any property.
        let _ = Reflect::set(&object, &name.into(), &value);
    }
    object.into()
}

fn diagnostic(Message { name, diagnostic }: Message) -> JsValue {
    object([
        ("severity", diagnostic.severity().to_string().into()),
        ("code", diagnostic.code().into()),
        ("message", diagnostic.message().into()),
        ("name", (&name).into()),
        ("line", diagnostic.position().line.into()),
        ("column", diagnostic.position().column.into()),
        ("help", diagnostic.help().into()),
        ("report", diagnostic.render(&name, false).into()),
    ])
}

/// Gives `{ output, diagnostics }`. The input and its companion are strings or byte arrays.
#[wasm_bindgen]
pub fn convert(
    call: &str,
    input: &JsValue,
    companion: &JsValue,
    name: &str,
    options: &Object,
) -> Result<JsValue, Error> {
    let request = Request {
        call: call.parse().map_err(exception)?,
        input: content(input),
        companion: (!companion.is_undefined()).then(|| content(companion)),
        name,
        settings: settings(options)?,
    };
    let answer = request.answer();
    let output = match answer.output {
        Some(Content::Text(text)) => JsValue::from_str(&text),
        Some(Content::Bytes(bytes)) => Uint8Array::from(&*bytes).into(),
        None => JsValue::UNDEFINED,
    };
    let diagnostics: Array = answer.messages.into_iter().map(diagnostic).collect();
    Ok(object([("output", output), ("diagnostics", diagnostics.into())]))
}

/// The nodes of a query as JSON, which an engine turns into objects far faster than calls from here do.
/// It is an empty list if the query has an error.
#[wasm_bindgen]
pub fn outline(input: &JsValue, options: &Object) -> Result<String, Error> {
    let Settings { options, syntax } = settings(options)?;
    let document = xqx_calls::read(&content(input), syntax.unwrap_or(Syntax::XQuery), &options).ok();
    // Nodes that start at one place lie inside one another, and so differ in size.
    let identity = |node: Node| (node.name(), node.position(), node.descendants().size_hint().0);
    let extents = document.iter().flat_map(Document::extents);
    let extents: HashMap<_, _> = extents.map(|(node, extent)| (identity(node), extent)).collect();

    let position = |at: Position| format!(r#"{{"line":{},"column":{}}}"#, at.line, at.column);
    let nodes = document.iter().flat_map(Document::nodes).map(|node| match extents.get(&identity(node)) {
        Some(Range { start, end }) => {
            format!(
                r#"{{"name":"{}","extent":{{"start":{},"end":{}}}}}"#,
                node.name(),
                position(*start),
                position(*end)
            )
        }
        None => format!(r#"{{"name":"{}"}}"#, node.name()),
    });
    Ok(format!("[{}]", nodes.collect::<Vec<_>>().join(",")))
}
