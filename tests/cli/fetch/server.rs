//! A stand-in for Zenodo on loopback, which misbehaves to order.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use md5::{Digest, Md5};
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::json;

/// What the server does with one request for a file.
#[derive(Clone, Copy)]
pub enum Fault {
    /// Closes the connection after this many bytes.
    Cut(usize),
    /// Sends this many bytes, and then nothing until the client leaves.
    Stall(usize),
    IgnoreRange,
    /// Answers with the bytes from 0, and calls them a range.
    WrongRange,
    Corrupt,
    /// A status line and any headers, with a page of text.
    Answer(&'static str),
}

impl Fault {
    pub fn redirect(location: &str) -> Self {
        Self::Answer(format!("302 Found\r\nLocation: {location}").leak())
    }
}

pub struct Server {
    pub url: String,
    state: Arc<Mutex<State>>,
}

struct State {
    files: Vec<(String, Vec<u8>)>,
    faults: VecDeque<Fault>,
    starts: Vec<usize>,
    /// The head of the request on each connection, which is empty if the handshake failed.
    requests: Vec<Vec<String>>,
}

impl Server {
    /// Serves `files` as record 7. The first requests for files meet `faults`.
    pub fn start(files: Vec<(String, Vec<u8>)>, faults: &[Fault]) -> Self {
        Self::start_on("127.0.0.1", None, files, faults)
    }

    /// The same at another address of the loopback, and with HTTPS if `tls` is given.
    pub fn start_on(
        host: &str,
        tls: Option<Arc<ServerConfig>>,
        files: Vec<(String, Vec<u8>)>,
        faults: &[Fault],
    ) -> Self {
        let listener = TcpListener::bind((host, 0)).unwrap();
        let scheme = if tls.is_some() { "https" } else { "http" };
        let url = format!("{scheme}://{}", listener.local_addr().unwrap());
        let state = Arc::new(Mutex::new(State {
            files,
            faults: faults.iter().copied().collect(),
            starts: Vec::new(),
            requests: Vec::new(),
        }));
        let server = Self { url: url.clone(), state: state.clone() };
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let mut state = state.lock().unwrap();
                // A client may hang up at any time.
                let _ = match tls.clone().map(|tls| ServerConnection::new(tls).unwrap()) {
                    Some(connection) => state.serve(StreamOwned::new(connection, stream), &url),
                    None => state.serve(stream, &url),
                };
            }
        });
        server
    }

    /// The first byte that each request for a file asked for.
    pub fn starts(&self) -> Vec<usize> {
        self.state.lock().unwrap().starts.clone()
    }

    /// The lines of each connection's request, in lower case.
    pub fn requests(&self) -> Vec<Vec<String>> {
        self.state.lock().unwrap().requests.clone()
    }
}

impl State {
    fn serve(&mut self, mut stream: impl Read + Write, url: &str) -> std::io::Result<()> {
        let lines = BufReader::new(&mut stream).lines().map_while(Result::ok);
        let request: Vec<String> =
            lines.take_while(|line| !line.is_empty()).map(|line| line.to_lowercase()).collect();
        self.requests.push(request.clone());
        let path = request.first().and_then(|line| line.split(' ').nth(1)).unwrap_or_default();
        if path == "/api/records/7" {
            let listed = self.files.iter().enumerate().map(|(index, (key, bytes))| {
                let (checksum, link) =
                    (format!("md5:{:x}", Md5::digest(bytes)), format!("{url}/files/{index}"));
                json!({"key": key, "size": bytes.len(), "checksum": checksum, "links": {"self": link}})
            });
            return send(
                &mut stream,
                "200 OK",
                json!({"id": 7, "files": Vec::from_iter(listed)}).to_string().as_bytes(),
                None,
            );
        }
        let Some(index) = path.strip_prefix("/files/") else {
            return send(&mut stream, "404 Not Found", b"{}", None);
        };
        let mut bytes = self.files[index.parse::<usize>().unwrap()].1.clone();
        let range = request
            .iter()
            .find_map(|line| line.strip_prefix("range: bytes=")?.strip_suffix('-')?.parse().ok());
        let start = range.unwrap_or(0);
        self.starts.push(start);
        let size = bytes.len();
        let partial =
            |start| format!("206 Partial Content\r\nContent-Range: bytes {start}-{}/{size}", size - 1);
        let head = range.map_or("200 OK".to_owned(), partial);
        match self.faults.pop_front() {
            None => send(&mut stream, &head, &bytes[start..], None),
            Some(Fault::Cut(sent)) => send(&mut stream, &head, &bytes[start..], Some(sent)),
            Some(Fault::Stall(sent)) => {
                send(&mut stream, &head, &bytes[start..], Some(sent))?;
                stream.read(&mut [0]).map(drop)
            }
            Some(Fault::IgnoreRange) => send(&mut stream, "200 OK", &bytes, None),
            Some(Fault::WrongRange) => send(&mut stream, &partial(0), &bytes, None),
            Some(Fault::Corrupt) => {
                bytes[size - 1] ^= 1;
                send(&mut stream, &head, &bytes[start..], None)
            }
            Some(Fault::Answer(head)) => send(&mut stream, head, b"<html>Come back later</html>", None),
        }
    }
}

fn send(stream: &mut impl Write, head: &str, body: &[u8], only: Option<usize>) -> std::io::Result<()> {
    write!(stream, "HTTP/1.1 {head}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n", body.len())?;
    stream.write_all(&body[..only.unwrap_or(body.len())])?;
    stream.flush()
}
