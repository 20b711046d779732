//! Telling JavaScript why the module stopped.

use js_sys::Function;
use wasm_bindgen::prelude::*;

/// Has `callback` told of a panic, whose trap is otherwise the same as that of running out of memory.
#[wasm_bindgen(js_name = onPanic)]
pub fn on_panic(callback: Function) {
    std::panic::set_hook(Box::new(move |info| {
        console_error_panic_hook::hook(info);
        let _ = callback.call1(&JsValue::NULL, &info.to_string().into());
    }));
}
