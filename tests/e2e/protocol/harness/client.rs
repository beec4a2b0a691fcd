//! A client that fails its test if the server sent anything that the test did not read.

use std::collections::VecDeque;

use serde_json::{Value, json};

use super::Process;

pub(crate) struct Client {
    pub(crate) process: Process,
    /// The server's capabilities.
    pub(crate) offered: Value,
    unread: VecDeque<Value>,
    last_id: i64,
    has_ended: bool,
}

impl Client {
    pub(crate) fn uninitialized() -> Self {
        let process = Process::start();
        Client {
            process,
            offered: Value::Null,
            unread: VecDeque::new(),
            last_id: 0,
            has_ended: false,
        }
    }

    pub(crate) fn with(capabilities: Value) -> Self {
        Self::initialized(json!({ "capabilities": capabilities }))
    }

    pub(crate) fn initialized(params: Value) -> Self {
        let mut client = Self::uninitialized();
        client.offered = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub(crate) fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.process.write_frame(message.to_string().as_bytes());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// Sends a request and gives its id.
    pub(crate) fn begin(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id.into()
    }

    pub(crate) fn response(&mut self, id: &Value) -> Result<Value, Value> {
        let mut response = self.take(|it| it.get("method").is_none() && it["id"] == *id);
        response.get_mut("result").map(Value::take).ok_or(response["error"].take())
    }

    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        self.response(&id).unwrap()
    }

    #[track_caller]
    pub(crate) fn refusal(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        self.response(&id).unwrap_err()
    }

    /// The parameters of the next notification of this kind.
    pub(crate) fn notification(&mut self, method: &str) -> Value {
        self.take(|it| it["method"] == method)["params"].take()
    }

    /// Answers the server's next request of this kind, and gives its parameters.
    pub(crate) fn answer(&mut self, method: &str, result: Value) -> Value {
        let mut request = self.take(|it| it["method"] == method);
        self.send(json!({ "id": request["id"], "result": result }));
        request["params"].take()
    }

    /// The first message that is `wanted`; others stay unread.
    pub(crate) fn take(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            let message = self.process.read().expect("the server has ended");
            if wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    /// Waits for the server to end by itself.
    pub(crate) fn exit_status(mut self) -> Option<i32> {
        self.wait_for_end()
    }

    fn wait_for_end(&mut self) -> Option<i32> {
        self.has_ended = true;
        self.unread.extend(std::iter::from_fn(|| self.process.read()));
        assert!(self.unread.is_empty(), "unread messages: {:#}", json!(self.unread));
        self.process.wait()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        if !self.has_ended && !std::thread::panicking() {
            assert_eq!(self.request("shutdown", Value::Null), Value::Null);
            self.notify("exit", Value::Null);
            assert_eq!(self.wait_for_end(), Some(0));
        }
    }
}
