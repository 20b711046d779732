//! Blobs, callbacks and values, between JavaScript and the library.

use std::io;
use std::ops::ControlFlow;

use js_sys::{Array, ArrayBuffer, Function, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

use crate::Stage;
use crate::formats::ReadAt;

const UNREADABLE: &str = "the browser cannot read it, perhaps because it was moved or changed; open it again";

pub(super) type Result<T> = std::result::Result<T, JsError>;

pub(super) fn from_json<T: DeserializeOwned>(json: &str) -> Result<T> {
    Ok(serde_json::from_slice(json.as_bytes())?)
}

pub(super) fn to_js(value: &impl Serialize) -> Result<JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// Passes on each stage and share. It never cancels: the page ends the worker for that.
pub(super) fn reporter(callback: &Function) -> impl Fn(Stage, f64) -> ControlFlow<()> + Sync {
    move |stage, share| {
        let _ = callback.call2(&JsValue::NULL, &to_js(&stage).unwrap_or_default(), &share.into());
        ControlFlow::Continue(())
    }
}

impl ReadAt for Uint8Array {
    fn size(&self) -> io::Result<u64> {
        Ok(self.length().into())
    }

    fn read_exact_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let end = offset.checked_add(buffer.len() as u64).filter(|&end| end <= self.length().into());
        self.subarray(offset as u32, end.ok_or(io::ErrorKind::UnexpectedEof)? as u32).copy_to(buffer);
        Ok(())
    }
}

/// Only a worker can wait for a blob's bytes.
impl ReadAt for Blob {
    fn size(&self) -> io::Result<u64> {
        Ok(Blob::size(self) as u64)
    }

    fn read_exact_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let slice = self.slice_with_f64_and_f64(offset as f64, offset as f64 + buffer.len() as f64);
        let read = slice.and_then(|slice| FileReaderSync::new()?.read_as_array_buffer(&slice));
        let read = read.map_err(|_| io::Error::other(UNREADABLE))?;
        let bytes = Uint8Array::new(&read);
        if bytes.length() as usize != buffer.len() {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        bytes.copy_to(buffer);
        free(&read);
        Ok(())
    }
}

#[wasm_bindgen]
extern "C" {
    type MessageChannel;
    type MessagePort;

    #[wasm_bindgen(constructor)]
    fn new() -> MessageChannel;
    #[wasm_bindgen(method, getter)]
    fn port1(this: &MessageChannel) -> MessagePort;
    #[wasm_bindgen(method, getter)]
    fn port2(this: &MessageChannel) -> MessagePort;
    #[wasm_bindgen(method)]
    fn close(this: &MessagePort);
    #[wasm_bindgen(method, js_name = postMessage)]
    fn post_message(this: &MessagePort, message: &JsValue, transfer: &Array);
}

/// Frees a buffer now, by sending it to a port that is closed. Left to Chromium's collector, hundreds of
/// megabytes pile up while a large file is read, and more still after `ArrayBuffer.transfer(0)`.
fn free(buffer: &ArrayBuffer) {
    thread_local! {
        static NOWHERE: MessagePort = {
            let channel = MessageChannel::new();
            channel.port2().close();
            channel.port1()
        };
    }
    NOWHERE.with(|port| port.post_message(&JsValue::NULL, &Array::of1(buffer)));
}
